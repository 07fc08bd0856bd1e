"""The settings that instructions change, in groups. A new group holds the defaults."""

from dataclasses import dataclass, field

from plotroom.display.polylines import Point
from plotroom.display.style import Colour

# Percentages of one pattern, alternately drawn and skipped.
_PATTERNS: dict[int, tuple[float, ...]] = {
    1: (0, 100),
    2: (50, 50),
    3: (70, 30),
    4: (80, 10, 0, 10),
    5: (70, 10, 10, 10),
    6: (50, 10, 10, 10, 10, 10),
    7: (70, 10, 0, 10, 0, 10),
    8: (50, 10, 0, 10, 10, 10, 0, 10),
}

_COLOURS: list[Colour] = [
    (255, 255, 255), (0, 0, 0), (255, 0, 0), (0, 255, 0),
    (255, 255, 0), (0, 0, 255), (255, 0, 255), (0, 255, 255),
]  # fmt: skip


@dataclass
class Lines:
    type: int | None = None
    """None is solid."""
    earlier_type: int | None = None
    length: float = 4.0
    length_in_mm: bool = False
    patterns: dict[int, tuple[float, ...]] = field(default_factory=dict)
    ticks: Point = (0.5, 0.5)
    symbol: tuple[bytes, int] = (b"", 0)
    """The byte that SM gave, and the character set at the time."""
    chords_by_deviation: bool = False
    speeds: dict[int | None, float] = field(default_factory=dict)
    """By pen, or under None for all."""

    def pattern(self, number: int) -> tuple[float, ...]:
        return self.patterns.get(number) or _PATTERNS[number]


@dataclass
class Fills:
    type: int = 1
    options: dict[int, tuple[float | None, float]] = field(default_factory=dict)
    """The spacing in plotter units, or the shade, and the angle; by type in HP-GL/2."""
    thickness: float = 0.3
    anchor: Point = (0.0, 0.0)


@dataclass
class Font:
    character_set: int = 0
    points: float = 11.5
    per_inch: float = 9.0
    proportional: bool = False


@dataclass
class Lettering:
    size: Point | None = None
    """None leaves the size to HP-GL/2's font."""
    size_is_relative: bool = True
    direction: Point = (1.0, 0.0)
    direction_is_relative: bool = False
    slant: float = 0.0
    origin: int = 1
    extra_space: Point = (0.0, 0.0)
    path: int = 0
    feeds_backwards: bool = False
    fonts: tuple[Font, Font] = field(default_factory=lambda: (Font(), Font()))
    alternate: bool = False
    draws_terminator: bool = True
    stored: bytes = b""

    @property
    def font(self) -> Font:
        return self.fonts[self.alternate]


@dataclass
class Palette:
    """HP-GL/2's pens."""

    size: int = 8
    colours: dict[int, Colour] = field(default_factory=dict)
    ranges: tuple[float, ...] = (0, 255) * 3
    widths: dict[int | None, float] = field(default_factory=dict)
    """By pen, or under None for all."""
    widths_are_relative: bool = False

    def wrapped(self, number: int) -> int:
        return number and (number - 1) % (self.size - 1) + 1

    def colour(self, number: int) -> Colour:
        return self.colours.get(number) or _COLOURS[number and (number - 1) % 7 + 1]


@dataclass
class Status:
    error: int = 0
    error_mask: int = 223
    initialised: bool = True
    corners_changed: bool = False
    digitising: bool = False
    digitised: tuple[float, float, bool] | None = None
    point_ready: bool = False
    lever_up: bool = False
