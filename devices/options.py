"""The choices that readers and writers offer. Each format heeds those that mean something to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, Self, get_args, get_origin

from plotroom.display.errors import unknown
from plotroom.display.style import check_range


@dataclass(frozen=True, kw_only=True)
class _Options:
    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Self:
        """Return the options that a caller's keywords name, all checked."""
        known = {each.name: each.type for each in fields(cls)}
        for name, value in keywords.items():
            if name not in known:
                raise unknown("option", name, known)
            if get_origin(known[name]) is Literal and value not in get_args(known[name]):
                raise unknown(name, str(value), get_args(known[name]))
        return cls(**keywords)


@dataclass(frozen=True, kw_only=True)
class ReadOptions(_Options):
    fills: Literal["outline", "hatch", "ignore"] = "outline"
    """What becomes of an SVG shape's fill."""
    encoding: str | None = None
    """The character code of a listing, where it cannot be told."""
    record_length: int | None = None
    """The length of a listing's fixed records, control byte included, where it cannot be told."""

    def __post_init__(self) -> None:
        if self.record_length is not None:
            check_range("the record length", self.record_length, 2, 32760)


@dataclass(frozen=True, kw_only=True)
class WriteOptions(_Options):
    magnify: float | Literal["fit"] | None = None
    """A factor on true size, or "fit" for as large as the paper allows."""
    centre: bool = False
    """Whether the ink is moved to the middle of the paper."""
    dpi: float | None = None
    """The resolution of a PNG, or of the emulated scanner."""
    pixels: int | None = None
    """The longer side of a PNG, instead of its resolution."""
    look: Literal["auto", "plain", "tube", "greenbar"] = "auto"
    """How a picture of a device's output looks."""
    optimize: bool = True
    """Whether strokes are reordered to shorten a pen's travel."""
    pens: Mapping[int | str, int] = field(default_factory=dict)
    """The plotter's pen for a pen number, colour name or "#rrggbb" of the drawing."""
    pen_speeds: Mapping[int, float] = field(default_factory=dict)
    """The speed in cm/s of each of the plotter's pens. Pen 0 stands for all the others."""
    relative: bool = False
    """Whether HP-GL lines are written as differences, which takes fewer bytes."""
    smooth: bool = False
    """Whether a plotter that can do so draws third-order curves through the points of lines."""
    hardware: bool = True
    """Whether a terminal's own dashes and characters are used where they fit."""
    baud: int | None = None
    """The speed of a terminal's line, so that fill bytes can cover the time an erase takes."""
    strips: int | None = None
    """How many widths of printer paper a drawing may spread over."""
    ramp: Literal["auto", "symap", "long"] = "auto"
    """The printer's grey scale."""
    dither: bool | None = None
    """Whether the printer diffuses a tone's rounding error. By default, only in photographs."""

    def __post_init__(self) -> None:
        if self.magnify is not None and self.magnify != "fit":
            if isinstance(self.magnify, str):
                raise unknown("magnification", self.magnify, ["fit", "a number"])
            check_range("the magnification", self.magnify, 1e-6, 1e6)
        limits = {"dpi": 100_000, "pixels": 200_000, "baud": 4_000_000, "strips": 100}
        for name, most in limits.items():
            if (value := getattr(self, name)) is not None:
                check_range(name, value, 1, most)
