"""CNGRP: grouping like with like, so long as they touch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from plotroom.analysis.inputs.arrays import checked
from plotroom.analysis.inputs.shapes import Shapes
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.maps.plan import PlanStyle
from plotroom.analysis.points.dendrogram import dendrogram
from plotroom.analysis.points.linkage import joins_of
from plotroom.analysis.points.sphere import distinct_names
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, readable, rows_of
from plotroom.analysis.zones.building import build_zones
from plotroom.analysis.zones.maps.choropleth import map_zones
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats, Ints
from plotroom.display.style import check_range

MAX_UNCONSTRAINED = 20_000
_MOST_STEPS, _MOST_SHADED = 12, 24


def group(
    variables: Mapping[str, ArrayLike],
    *,
    groups: int = 5,
    touching: ArrayLike | None = None,
    standardise: bool = False,
    names: Sequence[str] | None = None,
    polygons: ArrayLike | None = None,
    crs: str | None = None,
) -> "Grouping":
    """Join the two groups whose centroids are nearest, again and again.

    `touching` lists the pairs of rows that may join, from 0; without it, any may. With `polygons`
    for the rows, the `groups` can be mapped.

    >>> group({"z": [0, 1, 4, 10]}).joins[:, 2].round(4).tolist()
    [1.0, 12.25, 69.4444]
    """
    check_range("the number of variables", len(variables), 1)
    check_range("the number of groups", groups, 1)
    values, pairs = np.column_stack(checked(variables)), None
    if touching is not None:
        pairs = np.asarray(touching, dtype=np.int64).reshape(-1, 2)
        if not ((pairs >= 0) & (pairs < len(values))).all():
            raise InputError(f"the pairs that touch must be of rows from 0 to {len(values) - 1}")
    elif len(values) > MAX_UNCONSTRAINED:
        raise InputError(
            f"without contiguity every pair is compared, so the limit is {MAX_UNCONSTRAINED:,} rows"
        )
    spread = np.where(values.std(axis=0) > 0, values.std(axis=0), 1) if standardise else 1
    joins = joins_of(values / spread, pairs)
    if (parts := len(values) - len(joins)) > groups:
        warn(f"the rows lie in {parts} parts that do not touch, so there are as many groups")
    shapes = None if polygons is None else np.asarray(polygons, dtype=object)
    return Grouping(
        joins,
        min(max(groups, parts), len(values)),
        dict(zip(variables, values.T, strict=True)),
        distinct_names(names, len(values)),
        shapes,
        crs,
    )


@dataclass(frozen=True, eq=False)
class Grouping(Product):
    """A row of `joins` is two groups, by their lowest rows; their squared distance; their size."""

    joins: Floats = field(repr=False)
    count: int
    _variables: Mapping[str, Floats] = field(repr=False)
    names: list[str] = field(repr=False)
    _polygons: np.ndarray | None = field(repr=False)
    crs: str | None

    @cached_property
    def groups(self) -> Ints:
        """Each row's group, from 1."""
        rows = len(self.names)
        low, high = self.joins[: rows - self.count, :2].astype(np.int64).T
        links = sparse.csr_array((np.ones(len(low)), (low, high)), (rows, rows))
        return connected_components(links)[1].astype(np.int64) + 1

    def report(self) -> dict[str, Any]:
        (low, high), (distances, sizes) = self.joins[:, :2].astype(int).T, self.joins[:, 2:].T
        names = np.array(self.names)
        within = np.cumsum(distances)
        counts = np.bincount(self.groups)[1:]
        steps = {
            "left": len(names) - 1 - np.arange(len(low)),
            "first": names[low],
            "second": names[high],
            "size": sizes.astype(int),
            "distance": distances,
        }
        steps |= {
            "within": within,
            "between": distances.sum() - within,
            "share": within / (distances.sum() or 1),
        }
        means = {
            f"mean {name}": np.bincount(self.groups, values)[1:] / counts
            for name, values in self._variables.items()
        }
        return {
            "n": len(names),
            "groups": rows_of({"size": counts, **means}),
            "steps": rows_of(steps),
        }

    def summary(self) -> str:
        report = self.report()
        return readable(
            {
                "n": report["n"],
                "groups": report["groups"],
                "last_steps": report["steps"][-_MOST_STEPS:],
            }
        )

    def _columns(self) -> Columns:
        return {"name": self.names, "group": self.groups}

    def _features(self) -> Features | None:
        return (
            None
            if self._polygons is None
            else zip(self._polygons, rows_of(self._columns()), strict=True)
        )

    def _crs(self) -> str | None:
        return self.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        pages = [dendrogram(self.joins, self.names, self.groups, sheet, PlanStyle.of(style))]
        if self._polygons is None:
            return Drawing(pages)
        table = Table.of(
            {
                "group": [f"Group {each:{len(str(self.count))}}" for each in self.groups],
                "number": self.groups,
            }
        )
        zones = build_zones(Shapes(self._polygons, table, self.crs), key="group")
        value = np.array(zones.keys) if self.count <= _MOST_SHADED else None
        mapped = map_zones(zones, value, name="Groups", labels="number")
        return Drawing([*mapped.draw(sheet, **style).pages, *pages])
