"""Tobler's SLOPE, MAVE and DYAD: each makes a series of matrices of one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage
from scipy.sparse.linalg import svds

from plotroom.analysis.inputs.grid import MAX_GRID_CELLS, Grid
from plotroom.analysis.inputs.grid_writing import numbered_grid_files
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.maps.classing import MAX_CLASSES, Classes
from plotroom.analysis.matrices.cell_maps import classed, known_values, pages_of, statistics
from plotroom.analysis.products import Product
from plotroom.analysis.reports import readable
from plotroom.analysis.terrain.contouring import even_levels
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

MAX_STEPS = 200
_BINOMIAL = (1.0, 2.0, 1.0)
_SMALL = 300


@dataclass(frozen=True, eq=False)
class Series(Product):
    """Matrices one after another: a page and a saved file for each."""

    grids: Sequence[Grid]
    _title: str
    _facts: Sequence[Mapping[str, Any]] = field(repr=False)
    _one_scale: bool = True
    _details: Mapping[str, Any] = field(default_factory=dict, repr=False)

    def report(self) -> dict[str, Any]:
        return {"steps": self._steps(), **self._details}

    def summary(self) -> str:
        return readable({"steps": self._steps()})

    def files(self, path: Path, projection: Projection | None = None) -> dict[Path, bytes]:
        return numbered_grid_files(self.grids, path)

    def _steps(self) -> list[dict[str, Any]]:
        return [
            {**facts, **statistics(grid)}
            for grid, facts in zip(self.grids, self._facts, strict=True)
        ]

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        ranges = np.array([(np.nanmin(grid.values), np.nanmax(grid.values)) for grid in self.grids])
        maps = []
        for grid, facts, own in zip(self.grids, self._facts, ranges, strict=True):
            ends = ranges.ravel() if self._one_scale else own
            classes = Classes.of(
                ends,
                levels=even_levels(ends, most=MAX_CLASSES - 1).values[: MAX_CLASSES - 1].tolist()
                or [ends.min()],
            )
            name, value = next(iter(facts.items()))
            maps.append(classed(grid, classes, self._title, f"{name.capitalize()}: {value:.10g}"))
        return pages_of(maps, sheet, style)


def check_steps(count: int, grid: Grid, what: str) -> None:
    check_range(
        f"the number of {what}",
        count,
        1,
        max(1, min(MAX_STEPS, 4 * MAX_GRID_CELLS // grid.values.size)),
    )


def gradient(grid: Grid, *, repeats: int = 1) -> Series:
    """Return the size of the gradient, and then the gradient of that, and so on."""
    check_steps(repeats, grid, "repeats")
    grids = [grid]
    for _ in range(repeats):
        # A single row or column has a slope along it, though none across.
        rises = [
            rise
            for rise, count in zip(grids[-1].gradient(), grid.values.shape[::-1], strict=True)
            if count > 1
        ]
        grids.append(
            grid.holding(np.sqrt(sum(rise**2 for rise in rises) + 0 * grid.values), "Gradient")
        )
        known_values(grids[-1])
    return Series(grids[1:], "Gradient", [{"repeat": n + 1} for n in range(repeats)], False)


def smooth(grid: Grid, *, passes: int = 1, every: bool = False) -> Series:
    """Apply the binomial filter over the known cells. Keep the last pass, or `every` one.

    >>> smooth(Grid([[9, 0], [0, 0]])).grids[0].values.tolist()
    [[4.0, 2.0], [2.0, 1.0]]
    """
    check_range("the number of passes", passes, 1, 10_000)
    check_steps(passes if every else 1, grid, "passes")

    def filtered(values: Floats) -> Floats:
        for axis in (0, 1):
            values = ndimage.correlate1d(values, _BINOMIAL, axis, mode="constant")
        return values

    known = np.isfinite(grid.values)
    weights = np.where(known, filtered(known * 1.0), np.nan)
    values = grid.values
    grids = list[Grid]()
    for _ in range(passes):
        values = filtered(np.nan_to_num(values)) / weights
        grids = [*grids * every, grid.holding(values)]
    return Series(
        grids, "Binomial smoothing", [{"pass": n + 1} for n in range(passes)][-len(grids) :]
    )


def dyads(grid: Grid, *, count: int = 3, each: bool = False) -> Series:
    """Return the running sums of the outer products that best fit a matrix, or else `each` product.

    They are its singular value decomposition, with nothing centred. The report has the vectors.
    """
    values = grid.values
    if np.isnan(values).any() or not values.any():
        raise InputError("dyads need a value in every cell, and not all of them 0")
    check_steps(count, grid, "dyads")
    count = min(count, *values.shape)
    if min(values.shape) > max(_SMALL, 4 * count):
        left, sizes, right = svds(
            values, count, v0=np.random.default_rng(0).random(min(values.shape))
        )
    else:
        left, sizes, right = np.linalg.svd(values, full_matrices=False)
    order = np.argsort(-sizes, kind="stable")[:count]
    signs = np.where(left.sum(axis=0) < 0, -1, 1)
    f = (left * sizes * signs).T[order]
    g = (right * signs[:, None])[order]
    squares = sizes[order] ** 2
    grids = [
        grid.holding(np.outer(f[k], g[k]) if each else f[: k + 1].T @ g[: k + 1])
        for k in range(count)
    ]
    shares = np.cumsum(squares) / (values**2).sum()
    facts = [
        {"dyad" if each else "dyads": k + 1, "eigenvalue": squares[k], "cumulative": shares[k]}
        for k in range(count)
    ]
    return Series(grids, "Dyads", facts, not each, {"f": f, "g": g})
