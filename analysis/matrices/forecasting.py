"""Tobler's DISAGG and EXTRAP: how each cell's future hangs on its neighbours' present."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import ndimage
from scipy.linalg import pinvh

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.table import MAX_CELLS
from plotroom.analysis.matrices.cell_maps import check_alike, map_cells
from plotroom.analysis.matrices.filters import Series, check_steps
from plotroom.analysis.products import Product
from plotroom.analysis.reports import Columns, readable, tabulated
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats, frozen
from plotroom.display.style import check_range

MAX_SIDE = 31
_EMPTY, _VALUES_AT_ONCE = 1e-5, 4_000_000


def _observations(grids: Sequence[Grid], size: tuple[int, int]) -> Iterator[Floats]:
    """Yield rows of a window's cells, the next matrix's centre, and the row and column from 1."""
    (high, wide), top, left = size, size[0] // 2, size[1] // 2
    for before, after in pairwise(grids):
        windows = sliding_window_view(before.values, size)
        step = max(1, _VALUES_AT_ONCE // (windows.shape[1] * high * wide))
        for start in range(0, len(windows), step):
            some = windows[start : start + step]
            row, column = np.indices(some.shape[:2]).reshape(2, -1) + np.array(
                [[start + top], [left]]
            )
            rows = np.column_stack(
                [some.reshape(len(row), -1), after.values[row, column], row + 1, column + 1]
            )
            lived_in = np.maximum(np.abs(before.values[row, column]), np.abs(rows[:, -3])) >= _EMPTY
            yield rows[lived_in & np.isfinite(rows).all(axis=1)]


def fit_neighbourhood(grids: Sequence[Grid], *, size: Sequence[float] = (3, 3)) -> "Neighbourhood":
    """Estimate the weights of a window, rows by columns, that turn each matrix into the next.

    Cells count where the window fits and either matrix has something. There is no constant.
    """
    if len(grids) < 2:
        raise InputError("two matrices or more are needed, the earliest first")
    check_alike(grids)
    high, wide = window = int(size[0]), int(size[-1])
    for side, most in zip(window, grids[0].values.shape, strict=True):
        check_range("a side of the window", side, 1, min(MAX_SIDE, most))
    terms = high * wide
    products, count, total = np.zeros((terms + 1, terms + 1)), 0, 0.0
    for rows in _observations(grids, window):
        products += rows[:, :-2].T @ rows[:, :-2]
        count, total = count + len(rows), total + rows[:, -3].sum()
    if count <= terms:
        raise InputError(f"{count} cells are too few for {terms} weights; use a smaller window")
    inverse, rank = pinvh(products[:-1, :-1], rtol=1e-13, return_rank=True)
    if rank < terms:
        warn("the neighbours vary so much alike that other weights would fit as well as these")
    weights = inverse @ products[:-1, -1]
    unexplained = max(products[-1, -1] - weights @ products[:-1, -1], 0)
    spread = products[-1, -1] - total**2 / count
    errors = np.sqrt(np.diag(inverse).clip(0) * unexplained / (count - rank))
    r2 = float(1 - unexplained / spread) if spread > 0 else np.nan
    return Neighbourhood(weights.reshape(window), errors.reshape(window), count, r2, grids)


@dataclass(frozen=True, eq=False)
class Neighbourhood(Product):
    """`weights` are laid out as the window is, with its northern row first."""

    weights: Floats
    standard_errors: Floats
    n: int
    r2: float
    _grids: Sequence[Grid] = field(repr=False)

    def report(self) -> dict[str, Any]:
        figures = {"n": self.n, "r2": self.r2, "sum_of_weights": float(self.weights.sum())}
        return figures | {
            "weights": self.weights.tolist(),
            "standard_errors": self.standard_errors.tolist(),
        }

    def summary(self) -> str:
        rows = [["", *(f"{weight:.6f}" for weight in row)] for row in self.weights]
        figures = {
            key: value for key, value in self.report().items() if not isinstance(value, list)
        }
        return f"{readable(figures)}\n\n{tabulated(['weights', *[''] * len(rows[0][1:])], rows)}"

    def _columns(self) -> Columns:
        (high, wide), terms = self.weights.shape, self.weights.size
        if self.n * (terms + 4) > MAX_CELLS:
            raise InputError(f"the table would pass the limit of {MAX_CELLS:,} cells")
        columns = np.vstack(list(_observations(self._grids, (high, wide)))).T
        centre = high // 2 * wide + wide // 2
        around = {
            f"row{k // wide - high // 2:+}_column{k % wide - wide // 2:+}": columns[k]
            for k in range(terms)
            if k != centre
        }
        own = {
            "before": columns[centre],
            "after": columns[-3],
            "row": columns[-2].astype(int),
            "column": columns[-1].astype(int),
        }
        return {"serial": np.arange(1, self.n + 1), **around, **own}

    def _grid(self) -> Grid:
        return Grid(self.weights, name="Weight")

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        high, wide = self.weights.shape
        usual = {
            "title": "Weights of the neighbours",
            "first": (-(wide // 2), high // 2),
            "histogram": False,
        }
        return map_cells(self._grid(), classes=6, classing="natural").draw(
            sheet, **usual | dict(style)
        )


def forecast(
    grid: Grid,
    weights: Sequence[ArrayLike],
    *,
    times: Sequence[float] = (1,),
    start: float = 0,
    compound: bool = False,
) -> Series:
    """Return a matrix for each of the `times`, from one whose own time is `start`.

    The `weights` are up to three windows, A, B and C, which make A + B t + C t² at a time t after
    the start. With `compound`, each step starts from the last forecast instead. Cells that are
    empty, or where the window does not fit, stay empty, and none falls below 0.
    """
    windows = [frozen(each, np.float64) for each in weights]
    shape = windows[0].shape if windows else ()
    if not (
        0 < len(windows) <= 3
        and len(shape) == 2
        and all(w.shape == shape and np.isfinite(w).all() for w in windows)
    ):
        raise InputError("the weights must be one to three matrices of one size, with no holes")
    for side, most in zip(shape, grid.values.shape, strict=True):
        check_range("a side of the window", side, 1, min(MAX_SIDE, most))
    check_steps(len(times), grid, "times")
    (high, wide), (rows, columns) = shape, grid.values.shape
    fits = np.zeros((rows, columns), dtype=bool)
    fits[high // 2 : rows - (high - 1) // 2, wide // 2 : columns - (wide - 1) // 2] = True
    grids, values = [], grid.values
    for time in times:
        check_range("a time", time - start, -1e9, 1e9)
        window = sum(
            (each * (time - start) ** power for power, each in enumerate(windows)), np.zeros(shape)
        )
        after = ndimage.correlate(np.nan_to_num(values), window, mode="constant").clip(0)
        grids.append(grid.holding(after * (fits & (values != 0)) + 0 * values))
        values, start = (grids[-1].values, time) if compound else (values, start)
    return Series(grids, "Forecast", [{"time": float(time)} for time in times])
