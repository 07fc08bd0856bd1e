"""Cells in classes, ready to be printed or drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.plan import SheetStyle
from plotroom.display.errors import InputError
from plotroom.display.polylines import Ints
from plotroom.display.style import check_range


@dataclass(frozen=True, kw_only=True)
class CellStyle(SheetStyle):
    block: Sequence[float] | None = None
    """The characters across a printed cell, and down it. By default the map fits the paper."""
    numbers: bool = True
    first: Sequence[float] | None = None
    """The numbers of the top left cell's column and row. Rows count down from it."""
    dots: bool = False
    histogram: bool = True

    def __post_init__(self) -> None:
        for name, pair, least, most in (
            ("block", self.block, 1, 50),
            ("first", self.first, -1e6, 1e6),
        ):
            if pair is not None and (len(pair) != 2 or any(each % 1 for each in pair)):
                raise InputError(f"{name} takes two whole numbers")
            for each in pair or ():
                check_range(name, each, least, most)


@dataclass(frozen=True, eq=False)
class Cells:
    """`index` has each cell's class, or -1. Classes that are not `ordered` get unlike fills."""

    grid: Grid = field(repr=False)
    index: Ints = field(repr=False)
    names: Sequence[str]
    ordered: bool
    title: str
    subtitle: str = ""

    @property
    def counts(self) -> Ints:
        return np.bincount(self.index[self.index >= 0], minlength=len(self.names))

    def numbers(self, style: CellStyle) -> tuple[Ints, Ints]:
        """Return the number of each column, and of each row from the top."""
        rows, columns = self.index.shape
        left, top = map(int, style.first or (1, rows))
        return left + np.arange(columns), top - np.arange(rows)
