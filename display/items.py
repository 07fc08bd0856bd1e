"""The five things that can stand on a page. Lengths are millimetres and angles are degrees."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, fields
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Box, Floats, Point, Polylines, as_points, frozen
from plotroom.display.style import SOLID, Dash, Pen, Shade, check_range

FillRule = Literal["evenodd", "nonzero"]
Align = Literal["left", "centre", "right"]
VerticalAlign = Literal["baseline", "middle", "top"]
Symbol = Literal["dot", "plus", "cross", "star", "circle", "square", "triangle", "diamond"]

MAX_LENGTH = 1e6
"""The longest side of a page, and the largest letter or mark: a kilometre."""

_PEN, _SOLID_INK = Pen(), Shade()


def _check_choice(what: str, value: str, choices: object) -> None:
    if value not in get_args(choices):
        raise unknown(what, str(value), get_args(choices))


class _EqualByValue:
    """Equality for dataclasses that hold arrays."""

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return False
        names = [field.name for field in fields(self)]  # type: ignore[arg-type]
        pairs = ((getattr(self, name), getattr(other, name)) for name in names)
        return all(
            np.array_equal(a, b, equal_nan=True) if isinstance(a, np.ndarray) else a == b
            for a, b in pairs
        )


@dataclass(frozen=True)
class Strokes:
    """Lines drawn with one pen in one style."""

    lines: Polylines
    _: KW_ONLY
    pen: Pen = _PEN
    dash: Dash = SOLID

    def __post_init__(self) -> None:
        if not isinstance(self.lines, Polylines):
            raise InputError("Strokes takes Polylines; use Strokes.of for a list of lines")
        object.__setattr__(self, "dash", tuple(map(float, self.dash)))
        if len(self.dash) % 2:
            raise InputError(f"a dash needs a gap after each drawn length, unlike {self.dash}")
        for length in self.dash:
            check_range("a dash's length", length, 0)

    @classmethod
    def of(cls, lines: Iterable[ArrayLike], *, pen: Pen = _PEN, dash: Dash = SOLID) -> "Strokes":
        """Return strokes along separate lists of (x, y) points."""
        return cls(Polylines.of(lines), pen=pen, dash=dash)


@dataclass(frozen=True)
class Area:
    """A shaded region with no outline. By the default rule, a ring inside another is a hole."""

    rings: Polylines
    shade: Shade = _SOLID_INK
    _: KW_ONLY
    pen: Pen = _PEN
    rule: FillRule = "evenodd"

    def __post_init__(self) -> None:
        if not isinstance(self.rings, Polylines):
            raise InputError("Area takes Polylines; use Area.of for a list of rings")
        _check_choice("fill rule", self.rule, FillRule)
        object.__setattr__(self, "rings", self.rings.closed())

    @classmethod
    def of(
        cls, rings: Iterable[ArrayLike], shade: Shade = _SOLID_INK, *, pen: Pen = _PEN
    ) -> "Area":
        """Return the area within separate lists of (x, y) points."""
        return cls(Polylines.of(rings), shade, pen=pen)


@dataclass(frozen=True)
class Text:
    """Lettering, `height` being that of a capital. A line feed starts a new line.

    `slant` leans the letters to the right. With a `pitch` every character advances by that much,
    as on a device's own fixed grid; without one, each takes its natural width.
    """

    string: str
    anchor: Point
    height: float = 3.0
    _: KW_ONLY
    angle: float = 0.0
    slant: float = 0.0
    align: Align = "left"
    valign: VerticalAlign = "baseline"
    pitch: float | None = None
    pen: Pen = _PEN

    def __post_init__(self) -> None:
        x, y = self.anchor
        object.__setattr__(self, "anchor", (float(x), float(y)))
        for value in (x, y, self.angle):
            check_range("a text's position and angle", value)
        check_range("a text's height", self.height, 0, MAX_LENGTH)
        check_range("a text's slant", self.slant, -89.9, 89.9)
        check_range("a text's pitch", self.pitch or 0, 0, MAX_LENGTH)
        _check_choice("alignment", self.align, Align)
        _check_choice("vertical alignment", self.valign, VerticalAlign)


@dataclass(frozen=True, eq=False)
class Marks(_EqualByValue):
    """One symbol, `size` across, centred on each of the (x, y) points."""

    points: Floats
    symbol: Symbol = "plus"
    size: float = 2.0
    _: KW_ONLY
    pen: Pen = _PEN

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", as_points(self.points))
        _check_choice("symbol", self.symbol, Symbol)
        check_range("a mark's size", self.size, 0, MAX_LENGTH)


@dataclass(frozen=True, eq=False)
class Raster(_EqualByValue):
    """A grid that fills `box`. Row 0 is at the bottom, and a cell of NaN is empty.

    The cells are tones from 0 to 1 or, if there are `shades`, whole numbers that index them.
    """

    cells: NDArray[np.float32]
    box: Box
    shades: tuple[Shade, ...] = ()
    _: KW_ONLY
    pen: Pen = _PEN

    def __post_init__(self) -> None:
        cells, box = frozen(self.cells, np.float32), Box(*map(float, self.box))
        if cells.ndim != 2 or not cells.size:
            raise InputError(f"a raster needs rows and columns, not the shape {cells.shape}")
        as_points(box.ring)
        if not (box.width > 0 and box.height > 0):
            raise InputError(f"a raster's box must have a width and a height, unlike {tuple(box)}")
        top = len(self.shades) - 1 if self.shades else 1
        bad = (cells < 0) | (cells > top)
        if self.shades:
            bad |= cells > np.floor(cells)
        if bad.any():
            kind = "whole numbers" if self.shades else "tones"
            raise InputError(f"a raster's cells are {kind} from 0 to {top}, not {cells[bad][0]}")
        object.__setattr__(self, "cells", cells)
        object.__setattr__(self, "box", box)
        object.__setattr__(self, "shades", tuple(self.shades))

    @property
    def tones(self) -> NDArray[np.float32]:
        """The tone of each cell, NaN where it is empty."""
        if not self.shades:
            return self.cells
        table = np.array([shade.tone for shade in self.shades] + [np.nan], dtype=np.float32)
        return table[np.nan_to_num(self.cells, nan=-1).astype(np.intp)]

    def sample(self, x: Floats, y: Floats) -> NDArray[np.float32]:
        """Return the cell under each point, NaN outside the box. `x` and `y` broadcast."""
        rows, columns = self.cells.shape
        column = np.floor((x - self.box.x0) * (columns / self.box.width))
        row = np.floor((y - self.box.y0) * (rows / self.box.height))
        inside = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        index = row.clip(0, rows - 1).astype(np.intp), column.clip(0, columns - 1).astype(np.intp)
        return np.where(inside, self.cells[index], np.float32("nan"))


Item = Strokes | Area | Text | Marks | Raster
