"""A region as the runs of cells that it covers, row by row."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.shapes import rings_of
from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Floats, Ints, Polylines
from plotroom.display.scanlines import crossing_count, spans
from plotroom.display.style import check_range

MAX_RUNS = 5_000_000
_ROW = 2**32
_FARTHEST = 2**30


@dataclass(frozen=True, eq=False)
class Runs:
    """Square cells whose sides lie at multiples of `cell`. Combine regions with `|`, `&` and `-`.

    >>> field, pond = (Runs.of(shapely.box(*box), cell=1) for box in [(0, 0, 9, 5), (2, 1, 4, 3)])
    >>> dry = field - pond
    >>> dry.area, dry.contains([1, 3], 2).tolist(), float(dry.distance(5, 2.5))
    (41.0, [True, False], 1.0)
    """

    cell: float
    _edges: Ints = field(repr=False)
    """Each cell at which a run starts or that follows its end, as row * _ROW + column, sorted."""

    @classmethod
    def of(cls, shape: BaseGeometry, *, cell: float) -> "Runs":
        """Return the cells whose centres lie in some polygons, which may overlap.

        A centre on a west or south side is inside, so that neighbours never share a cell.
        """
        check_range("the size of a cell", cell, 1e-100, 1e100)
        rings = rings_of(shapely.orient_polygons(shape))
        if not np.abs(rings.points).max(initial=0) < _FARTHEST * cell:
            raise InputError(f"cells of {cell:g} are too small for these coordinates")
        rings = Polylines(rings.points / cell, rings.offsets)
        if crossing_count(rings) > 2 * MAX_RUNS:
            raise InputError(f"cells of {cell:g} pass the limit of {MAX_RUNS:,} runs; enlarge them")
        rows, left, right = spans(rings, "nonzero")
        columns = np.ceil(np.column_stack([left, right]) - 0.5).astype(np.int64)
        # Where one run ends as the next starts, or a run holds no centre, two edges cancel.
        edges, counts = np.unique(rows[:, None] * _ROW + columns, return_counts=True)
        return cls(cell, edges[counts % 2 == 1])

    def __len__(self) -> int:
        return len(self._edges) // 2

    def __or__(self, other: "Runs") -> "Runs":
        return self._combined(other, np.logical_or)

    def __and__(self, other: "Runs") -> "Runs":
        return self._combined(other, np.logical_and)

    def __sub__(self, other: "Runs") -> "Runs":
        return self._combined(other, np.greater)

    @property
    def cells(self) -> int:
        return int(np.diff(self._edges)[::2].sum())

    @property
    def area(self) -> float:
        return float(self.cells * self.cell**2)

    @property
    def table(self) -> Ints:
        """For each run, its row, its first column and the column after its last."""
        rows, columns = _parted(self._edges)
        return np.column_stack([rows[::2], columns[::2], columns[1::2]])

    def contains(self, x: ArrayLike, y: ArrayLike) -> Bools:
        """Say whether each place lies in one of the cells."""
        column, row = (np.floor(each).astype(np.int64) for each in self._in_cells(x, y))
        return self._covers(row * _ROW + column)

    def distance(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Return how far each place is from the region's edge, whether inside or outside it."""
        inside = self.contains(x, y)
        across, up = (each.ravel() for each in self._in_cells(x, y))
        best = np.full(len(up), np.inf)
        if not len(self):
            return best.reshape(inside.shape)
        lowest, highest = _parted(self._edges[[0, -1]])[0]
        for step in (1, -1):
            # Rows are searched outwards, until they are further off than the best so far.
            open_, rows = np.arange(len(up)), np.floor(up).clip(lowest, highest).astype(np.int64)
            while len(open_):
                rise = np.maximum(np.abs(up[open_] - rows - 0.5) - 0.5, 0)
                run = self._along_row(across[open_], rows, inside.ravel()[open_])
                best[open_] = np.minimum(best[open_], np.hypot(run, rise))
                going = (rise < best[open_]) & (rows >= lowest) & (rows <= highest)
                open_, rows = open_[going], rows[going] + step
        return np.asarray(best.reshape(inside.shape) * self.cell)

    def outline(self) -> BaseGeometry:
        """Return the cells as polygons."""
        rows, columns = _parted(self._edges)
        sides = [np.column_stack([columns, rows, columns, rows + 1])]
        raised = Runs(self.cell, self._edges + _ROW)
        for row, first, after in ((self - raised).table.T, (raised - self).table.T):
            sides.append(np.column_stack([first, row, after, row]))
        lines = shapely.linestrings(np.vstack(sides).reshape(-1, 2, 2) * self.cell)
        faces = shapely.get_parts(shapely.polygonize(lines))
        within = shapely.get_coordinates(shapely.point_on_surface(faces))
        return shapely.MultiPolygon(list(shapely.simplify(faces[self.contains(*within.T)], 0)))

    def _combined(self, other: "Runs", rule: Callable[[Bools, Bools], Bools]) -> "Runs":
        if other.cell != self.cell:
            raise InputError(f"cells of {self.cell:g} cannot be combined with {other.cell:g}")
        edges = np.union1d(self._edges, other._edges)
        covered = rule(self._covers(edges), other._covers(edges))
        return Runs(self.cell, edges[np.diff(covered, prepend=False)])

    def _covers(self, cells: Ints) -> Bools:
        return np.asarray(np.searchsorted(self._edges, cells, side="right") % 2 == 1)

    def _in_cells(self, x: ArrayLike, y: ArrayLike) -> Floats:
        places = np.array(np.broadcast_arrays(x, y), dtype=np.float64) / self.cell
        if not (np.abs(places) < _FARTHEST).all():
            raise InputError(f"a place must lie within {_FARTHEST:,} cells of the origin")
        return places

    def _along_row(self, across: Floats, rows: Ints, inside: Bools) -> Floats:
        """Return how far along each row lies a cell that is on the other side of the edge."""
        after = np.searchsorted(self._edges, rows * _ROW + np.floor(across).astype(int), "right")
        edge_rows, columns = _parted(self._edges.take([after - 1, after], mode="clip"))
        nearest = np.where(edge_rows == rows, np.abs(columns - across), np.inf).min(axis=0)
        return np.where((after % 2 == 1) == inside, nearest, 0)


def _parted(edges: Ints) -> tuple[Ints, Ints]:
    rows = (edges + _ROW // 2) // _ROW
    return rows, edges - rows * _ROW
