"""Values at the nodes of a regular grid."""

import math
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from plotroom.display.errors import InputError
from plotroom.display.polylines import Box, Floats, Point, frozen
from plotroom.display.style import check_range

MAX_GRID_CELLS = 25_000_000
# A place this many cells beyond the edge is on it, but for rounding.
_SLACK = 1e-9


@dataclass(frozen=True, eq=False)
class Grid:
    """`values` has the northern row first, as on a page, and NaN for a hole.

    A value stands at a node, which is also the centre of its cell. `origin` is the south-west node.

    >>> grid = Grid([[3, 4], [1, 2]], origin=(100, 200), cell=(10, 10))
    >>> grid.y.tolist(), float(grid.at(105, 200))
    ([210.0, 200.0], 1.5)
    """

    values: Floats = field(repr=False)
    _: KW_ONLY
    origin: Point = (0.0, 0.0)
    cell: Point = (1.0, 1.0)
    """The spacing of the columns, and that of the rows."""
    name: str = ""
    """What the values measure."""
    crs: str | None = None
    """The coordinate system, in any form that PROJ knows."""

    def __post_init__(self) -> None:
        values = frozen(self.values, np.float64)
        if values.ndim != 2 or not values.size:
            raise InputError(f"a grid needs rows and columns, not the shape {values.shape}")
        check_size(*values.shape)
        if (np.abs(values) > 1e100).any():
            raise InputError("a grid's values must lie within 1e100 of zero; use NaN for a hole")
        cell = tuple(np.broadcast_to(np.asarray(self.cell, dtype=float), 2).tolist())
        for start, step in zip(self.origin, cell, strict=True):
            check_range("a grid's origin", start, -1e100, 1e100)
            check_range("the size of a cell", step, max(1e-100, 1e-12 * abs(start)), 1e100)
        object.__setattr__(self, "values", values)
        object.__setattr__(self, "origin", tuple(map(float, self.origin)))
        object.__setattr__(self, "cell", cell)

    @classmethod
    def over(cls, extent: Box, cell: float) -> "Grid":
        """Return a grid of holes whose nodes, at multiples of `cell`, cover an extent."""
        check_range("the size of a cell", cell, 1e-100, 1e100)
        check_size(extent.height / cell + 1, extent.width / cell + 1)
        west, south = (math.floor(low / cell + _SLACK) for low in (extent.x0, extent.y0))
        east, north = (math.ceil(high / cell - _SLACK) for high in (extent.x1, extent.y1))
        holes = np.full((north - south + 1, east - west + 1), np.nan)
        return cls(holes, origin=(west * cell, south * cell), cell=(cell, cell))

    @property
    def x(self) -> Floats:
        """The easting of each column."""
        return self.origin[0] + self.cell[0] * np.arange(self.values.shape[1], dtype=np.float64)

    @property
    def y(self) -> Floats:
        """The northing of each row, so the greatest is first."""
        rows = np.arange(self.values.shape[0] - 1, -1, -1, dtype=np.float64)
        return self.origin[1] + self.cell[1] * rows

    @property
    def extent(self) -> Box:
        """The rectangle through the outermost nodes."""
        return Box(*self.origin, float(self.x[-1]), float(self.y[0]))

    @property
    def edges(self) -> Box:
        """The rectangle round the outermost cells."""
        (x0, y0, x1, y1), (across, up) = self.extent, self.cell
        return Box(x0 - across / 2, y0 - up / 2, x1 + across / 2, y1 + up / 2)

    def holding(self, values: ArrayLike, name: str | None = None) -> "Grid":
        """Return other values at the same nodes."""
        shaped = np.reshape(np.asarray(values, dtype=np.float64), self.values.shape)
        return replace(self, values=shaped, name=self.name if name is None else name)

    def gradient(self) -> tuple[Floats, Floats]:
        """Return the rise to the east and to the north, by central differences.

        At an edge or beside a hole they are one-sided.
        """

        def along(values: Floats, step: float) -> Floats:
            rises = np.diff(values, axis=1, prepend=np.nan, append=np.nan) / step
            before, after = rises[:, :-1], rises[:, 1:]
            return np.where(
                np.isnan(before), after, np.where(np.isnan(after), before, (before + after) / 2)
            )

        return along(self.values, self.cell[0]), -along(self.values.T, self.cell[1]).T

    def at(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Return bilinear values, with NaN outside the nodes and wherever a hole would count."""
        rows, columns = self.values.shape
        left, east = _between((np.asarray(x, float) - self.origin[0]) / self.cell[0], columns)
        above, south = _between((self.y[0] - np.asarray(y, float)) / self.cell[1], rows)
        total = np.zeros(np.broadcast_shapes(east.shape, south.shape))
        for row, row_share in ((above, 1 - south), (np.minimum(above + 1, rows - 1), south)):
            for column, share in ((left, 1 - east), (np.minimum(left + 1, columns - 1), east)):
                weight = row_share * share
                total += np.where(weight == 0, 0, weight * self.values[row, column])
        return total


def check_size(rows: float, columns: float) -> None:
    if not rows * columns <= MAX_GRID_CELLS:
        raise InputError(
            f"a grid of {rows:,.0f} x {columns:,.0f} passes the limit of {MAX_GRID_CELLS:,} cells;"
            " use larger cells"
        )


def _between(steps: Floats, count: int) -> tuple[np.ndarray, Floats]:
    """Return the node before each place, and how far on the place is: NaN if it is outside."""
    steps = np.where(np.isfinite(steps), steps, -1)
    steps = np.where(np.abs(steps - np.rint(steps)) < _SLACK, np.rint(steps), steps)
    inside = (steps >= 0) & (steps <= count - 1)
    before = np.where(inside, steps, 0).astype(np.intp)
    return before, np.where(inside, steps - before, np.nan)
