"""How things are inked: pens, dash patterns, hatches and shades."""

import math
from dataclasses import dataclass
from numbers import Integral

from plotroom.display.errors import InputError

Colour = tuple[int, int, int]
"""Red, green and blue, each from 0 to 255."""

WHITE: Colour = (255, 255, 255)

CAROUSEL: dict[str, Colour] = {
    "black": (0, 0, 0),
    "red": (204, 32, 40),
    "green": (0, 132, 68),
    "blue": (24, 72, 184),
    "brown": (148, 84, 36),
    "violet": (132, 48, 160),
    "orange": (236, 128, 0),
    "turquoise": (0, 148, 168),
}
"""The inks of pens 1 to 8, where nothing says otherwise."""

MAX_PEN_WIDTH = 100.0

Dash = tuple[float, ...]
"""Lengths in millimetres, alternately drawn and skipped. A drawn length of 0 is a dot."""

SOLID: Dash = ()
DOTTED: Dash = (0.0, 1.0)
DASHED: Dash = (2.5, 1.5)
DASH_DOT: Dash = (4.0, 1.2, 0.0, 1.2)


def check_range(name: str, value: float, low: float = -math.inf, high: float = math.inf) -> None:
    """Refuse a value that is not a finite number from `low` to `high`."""
    if not (low <= value <= high and math.isfinite(value)):
        if math.isinf(high):
            wanted = "a finite number" if math.isinf(low) else f"at least {low:g}"
        else:
            wanted = f"from {low:g} to {high:g}"
        raise InputError(f"{name} must be {wanted}, not {value}")


def _checked(colour: Colour | None) -> Colour | None:
    if colour is None:
        return None
    if len(colour) != 3 or not all(isinstance(v, Integral) and 0 <= int(v) < 256 for v in colour):
        raise InputError(f"a colour is three whole numbers from 0 to 255, not {colour!r}")
    return int(colour[0]), int(colour[1]), int(colour[2])


def blend(start: Colour, end: Colour, share: float) -> Colour:
    """Return the colour `share` of the way from `start` to `end`."""
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(start, end, strict=True))
    return red, green, blue


def tone_of(colour: Colour) -> float:
    """Return how dark a colour looks, from 0 for white to 1 for black."""
    red, green, blue = colour
    return 1 - (299 * red + 587 * green + 114 * blue) / 255_000


@dataclass(frozen=True)
class Pen:
    """A numbered pen. Its colour, width in mm and speed in cm/s count where a device can choose."""

    number: int = 1
    colour: Colour | None = None
    width: float = 0.3
    speed: float | None = None

    def __post_init__(self) -> None:
        check_range("a pen's number", self.number, 0, 2**31)
        check_range("a pen's width", self.width, 0, MAX_PEN_WIDTH)
        if self.speed is not None:
            check_range("a pen's speed", self.speed, 0.01, 1000)
        object.__setattr__(self, "number", int(self.number))
        object.__setattr__(self, "colour", _checked(self.colour))

    @property
    def ink(self) -> Colour:
        """The pen's own colour, or else the usual one for its number."""
        return self.colour or list(CAROUSEL.values())[max(self.number - 1, 0) % len(CAROUSEL)]


@dataclass(frozen=True)
class Hatch:
    """Parallel lines `spacing` millimetres apart; with `cross`, a second set at right angles."""

    spacing: float
    angle: float = 45.0
    cross: bool = False

    def __post_init__(self) -> None:
        check_range("a hatch's spacing", self.spacing, 1e-9)
        check_range("a hatch's angle", self.angle)


@dataclass(frozen=True)
class Shade:
    """A tone from 0 (bare paper) to 1 (solid ink), with hints that a device uses if it can.

    `strikes` are the characters that a line printer prints on top of one another.
    """

    tone: float = 1.0
    hatch: Hatch | None = None
    strikes: str | None = None
    colour: Colour | None = None

    def __post_init__(self) -> None:
        check_range("a tone", self.tone, 0, 1)
        object.__setattr__(self, "colour", _checked(self.colour))

    def tint(self, pen: Pen) -> Colour:
        """Return the flat colour that stands for this shade in a picture."""
        return self.colour or blend(WHITE, pen.ink, self.tone)
