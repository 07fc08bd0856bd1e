"""Harvard's GRID: a map of any layer of cells, or of arithmetic on layers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from plotroom.analysis.inputs.expressions import evaluate
from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.classing import MAX_CLASSES, Classes, Classing
from plotroom.analysis.matrices.cells import Cells, CellStyle
from plotroom.analysis.matrices.drawn import drawn
from plotroom.analysis.matrices.printed import printed
from plotroom.analysis.products import Product
from plotroom.analysis.reports import rows_of, written
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Floats

MAX_CATEGORIES = 26


def check_alike(grids: Sequence[Grid]) -> None:
    """Refuse grids whose cells are not the same ground."""
    first = grids[0]
    for grid in grids[1:]:
        if grid.values.shape != first.values.shape:
            sizes = ("{} x {}".format(*each.values.shape) for each in (first, grid))
            raise InputError("the layers must be of one size, not {} and {}".format(*sizes))
        if not np.allclose(grid.edges, first.edges, rtol=0, atol=0.01 * min(first.cell)):
            raise InputError(
                "the layers do not cover the same ground; --corner and --cell place them"
            )


def combine(expression: str, layers: Mapping[str, Grid]) -> Grid:
    """Return arithmetic on named layers.

    >>> combine("(a > 1) * b", {"a": Grid([[1, 2]]), "b": Grid([[5, 6]])}).values.tolist()
    [[0.0, 6.0]]
    """
    check_alike(grids := list(layers.values()))
    named = {name.casefold(): grid for name, grid in layers.items()}

    def lookup(name: str) -> Floats:
        if name.casefold() not in named:
            raise unknown("layer", name, layers)
        return named[name.casefold()].values

    values = lookup(expression) if expression.casefold() in named else evaluate(expression, lookup)
    if values.dtype.kind == "U":
        raise InputError("a layer holds numbers, not words")
    return grids[0].holding(np.broadcast_to(values, grids[0].values.shape), expression)


def known_values(grid: Grid) -> Floats:
    values = grid.values[np.isfinite(grid.values)]
    if not len(values):
        raise InputError("no cell has a value")
    return values


def statistics(grid: Grid) -> dict[str, float]:
    values = known_values(grid)
    figures = values.mean(), values.std(), values.min(), values.max()
    return dict(zip(("mean", "deviation", "lowest", "highest"), map(float, figures), strict=True))


def classed(grid: Grid, classes: Classes, title: str, subtitle: str = "") -> Cells:
    return Cells(grid, classes.index(grid.values), classes.names(), True, title, subtitle)


def coded(
    grid: Grid, names: Mapping[float, str], title: str, subtitle: str = "", *, ordered: bool
) -> Cells:
    """Return cells whose values are the codes of classes. Other values are left blank."""
    codes = np.array(sorted(names), dtype=np.float64)
    if len(codes) > MAX_CATEGORIES:
        raise InputError(
            f"there are {len(codes)} categories, and {MAX_CATEGORIES} can be told apart"
        )
    index = np.searchsorted(codes, grid.values).clip(0, len(codes) - 1)
    index = np.where(codes[index] == grid.values, index, -1)
    return Cells(
        grid,
        index,
        [names[code] for code in sorted(names)],
        ordered and len(codes) <= MAX_CLASSES,
        title,
        subtitle,
    )


def pages_of(maps: Sequence[Cells], sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
    return Drawing(
        [(printed if sheet.cell else drawn)(cells, sheet, CellStyle.of(style)) for cells in maps]
    )


def map_cells(
    grid: Grid,
    *,
    classes: int | None = None,
    classing: Classing | None = None,
    levels: Sequence[float] | None = None,
    categories: bool = False,
) -> "CellMap":
    """Divide a grid's values into classes. Ten whole numbers or fewer are classes as they stand.

    With `categories`, each value is a kind of its own, in no order.
    """
    values, title = known_values(grid), grid.name or "Cells"
    distinct, asked = np.unique(values), (classes, classing, levels) != (None, None, None)
    if categories or (not asked and len(distinct) <= MAX_CLASSES and not (distinct % 1).any()):
        names = {value: written(value) for value in distinct[: MAX_CATEGORIES + 1].tolist()}
        return CellMap(grid, coded(grid, names, title, ordered=not categories))
    divided = Classes.of(
        values, MAX_CLASSES if classes is None else classes, classing or "equal", levels
    )
    return CellMap(grid, classed(grid, divided, title))


@dataclass(frozen=True, eq=False)
class CellMap(Product):
    grid: Grid
    _cells: Cells = field(repr=False)

    def report(self) -> dict[str, Any]:
        (rows, columns), cells = self.grid.values.shape, self._cells
        shape = {"rows": rows, "columns": columns, "holes": int(np.isnan(self.grid.values).sum())}
        return (
            shape
            | statistics(self.grid)
            | {"classes": rows_of({"class": cells.names, "cells": cells.counts})}
        )

    def _grid(self) -> Grid:
        return self.grid

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        return pages_of([self._cells], sheet, style)
