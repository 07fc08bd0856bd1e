"""The choices that every map offers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, Self

from plotroom.analysis.maps.scales import MAX_LEVELS
from plotroom.display.errors import InputError, unknown
from plotroom.display.style import check_range

MAX_SLICES = 9


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The base of every set of choices that a `draw` method takes as keywords."""

    @classmethod
    def of(cls, choices: Mapping[str, Any]) -> Self:
        names = [each.name for each in fields(cls)]
        for name in choices.keys() - names:
            raise unknown("choice of style", name, names)
        return cls(**choices)


@dataclass(frozen=True, kw_only=True)
class MapStyle(Choices):
    """A choice left as None is made by the map."""

    title: str | None = None
    units: str = ""
    """The units of x and y, for the scale bar."""
    levels: Sequence[float] | None = None
    interval: float | None = None
    shade: bool | None = None
    """Whether the bands between contours are shaded. On a printer they always are."""
    points: bool | None = None
    reach: float | None = None
    """How far from the data the surface is drawn; by default, as their spacing suggests."""
    y_down: bool = False
    symbols: Literal["tones", "wrigley"] = "tones"
    """How a printer shows the bands: as greys, or by Wrigley's figures and dots."""
    section: Sequence[float] | None = None
    """The ends of a section: x, y, x, y."""
    slices: Sequence[float] | None = None
    """Where to cut a surface that has a third coordinate."""

    def __post_init__(self) -> None:
        if self.interval is not None:
            check_range("the contour interval", self.interval, 1e-300)
        if self.levels is not None:
            check_range("the number of levels", len(self.levels), 1, MAX_LEVELS)
            for level in self.levels:
                check_range("a level", level)
            if self.interval is not None:
                raise InputError("give either levels or an interval, not both")
        if self.slices is not None:
            check_range("the number of slices", len(self.slices), 1, MAX_SLICES)
        for value in (
            *(() if self.section is None else self.section),
            *(() if self.slices is None else self.slices),
        ):
            check_range("a section's end or a slice", value, -1e100, 1e100)
        ends = self.section
        if ends is not None and (len(ends) != 4 or list(ends[:2]) == list(ends[2:])):
            raise InputError("a section needs two different ends, as x, y, x, y")
        if self.symbols not in ("tones", "wrigley"):
            raise unknown("set of symbols", self.symbols, ("tones", "wrigley"))
