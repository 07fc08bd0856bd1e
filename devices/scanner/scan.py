"""What a scanner delivers: for each ink on the sheet, the cells that hold it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.image import check_size
from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Floats, Point, as_points
from plotroom.display.style import Colour, check_range

Progress = Callable[[str, float], None]
"""Is told the step under way and how much of it is done, from 0 to 1."""


NEGATIVE = "light lines on a dark ground"


def unwatched(_step: str, _share: float) -> None:
    """The `Progress` of work that nobody is waiting for."""


def check_dpi(dpi: float) -> None:
    check_range("the resolution in dots per inch", dpi, 1, 100_000)


@dataclass(frozen=True)
class Ink:
    bitmap: Bitmap
    colour: Colour | None = None


@dataclass(frozen=True)
class Scan:
    """A sheet as square cells of ink or paper, `dpi` to the inch.

    `notes` say what was assumed or found in reading it.
    """

    inks: tuple[Ink, ...]
    dpi: float
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_dpi(self.dpi)

    @classmethod
    def of(cls, cells: ArrayLike, dpi: float) -> "Scan":
        """Return the scan of an array that is true where there is ink, with row 0 at the top."""
        inked = np.asarray(cells, dtype=bool)
        if inked.ndim != 2 or not inked.size:
            raise InputError(f"a scan needs rows and columns, not the shape {inked.shape}")
        check_size(inked.shape[1], inked.shape[0])
        return cls((Ink(Bitmap.of(inked)),), dpi)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self.inks[0].bitmap.rows, self.inks[0].bitmap.columns

    @property
    def cell(self) -> float:
        """The side of a cell in millimetres."""
        return 25.4 / self.dpi

    @property
    def size(self) -> Point:
        """The sheet's width and height in millimetres."""
        return self.shape[1] * self.cell, self.shape[0] * self.cell

    def cells(self) -> Bools:
        """Return an array that is true where there is any ink, with row 0 at the top."""
        return all_ink(self).cells()

    def to_sheet(self, cells: ArrayLike) -> Floats:
        """Turn (column, row) from the top left corner into millimetres from the lower left."""
        return (as_points(cells) * (1, -1) + (0, self.shape[0])) * self.cell


def all_ink(scan: Scan) -> Bitmap:
    """Return the cells that hold any ink. It may be the scan's own bitmap, so leave it as it is."""
    first, *others = (ink.bitmap for ink in scan.inks)
    union = first.copy() if others else first
    for other in others:
        union.words[:] |= other.words
    return union
