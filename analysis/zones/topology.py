"""Zones that cover their ground without overlapping, and the chains between them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.expressions import Values, numbers_of, rows_where, values_of
from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.joins import joined
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.inputs.shapes import Geometries, Shapes
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.maps.scales import round_step
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.analysis.saving import typed_columns
from plotroom.analysis.zones.chains import OUTSIDE, Chains, rings_in
from plotroom.analysis.zones.faces import holders
from plotroom.analysis.zones.form_writing import FORM_SUFFIXES, form_files
from plotroom.analysis.zones.reduction import reduced
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.polylines import Box, Floats, Ints
from plotroom.display.scanlines import fill_mask
from plotroom.display.style import check_range

DETAIL_LEVELS = 10


@dataclass(frozen=True, eq=False)
class Zones(Product):
    """A polygon and a row of the `table` for each zone, from `build_zones` or `read_zones`."""

    polygons: Geometries = field(repr=False)
    table: Table
    key: str
    """The column that names the zones."""
    crs: str | None = None
    _facts: Mapping[str, Any] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.polygons)

    @property
    def keys(self) -> Sequence[str]:
        return self.table.texts(self.key)

    @cached_property
    def chains(self) -> Chains:
        return Chains.of(self.polygons)

    @cached_property
    def areas(self) -> Floats:
        return shapely.area(self.polygons)

    @property
    def extent(self) -> Box:
        return Box(*shapely.total_bounds(self.polygons).tolist())

    def values(self, expression: str) -> Values:
        """Return a column, or arithmetic on columns and each zone's `area`."""
        return values_of(self.table, expression, {"area": self.areas})

    def numbers(self, expression: str) -> Floats:
        return numbers_of(self.table, expression, {"area": self.areas})

    def where(self, test: str) -> "Zones":
        """Return the zones that pass a test such as `people > 500 and state = "Ohio"`."""
        rows = np.flatnonzero(rows_where(self.table, test, {"area": self.areas}))
        if not self.areas[rows].any():
            raise InputError(f"no zone has any ground where {test}")
        return Zones(self.polygons[rows], self.table.take(rows), self.key, self.crs)

    def join(self, table: Table, on: Sequence[str] | str | None = None) -> "Zones":
        """Return the zones with another table's columns. `on` is the key, or a pair of keys."""
        return replace(self, table=joined(self.table, table, [on] if isinstance(on, str) else on))

    def locate(self, x: ArrayLike, y: ArrayLike) -> Ints:
        """Return the zone at each place, or -1. A place on a boundary is in the smaller zone."""
        across, up = np.broadcast_arrays(x, y)
        points = np.asarray(shapely.points(across.ravel(), up.ravel()))
        return holders(self.polygons, points)[0].reshape(across.shape)

    def dissolve(
        self, by: str | None = None, *, sums: Sequence[str] = (), means: Sequence[str] = ()
    ) -> "Zones":
        """Merge the zones that share a value, adding up `sums` and weighting `means` by area."""
        labels = self.values(by) if by else np.full(len(self), "all")
        names, groups = np.unique(labels, return_inverse=True)
        columns: dict[str, Any] = {
            (key := self.table.find(by or "") or "zone"): [_whole(n) for n in names.tolist()]
        }
        columns["zones"] = np.bincount(groups)
        columns |= {name: total_by(groups, self.numbers(name), len(names)) for name in sums}
        columns |= {
            f"mean {name}" if name in columns else name: mean_by(
                groups, self.numbers(name), self.areas, len(names)
            )
            for name in means
        }
        return Zones(
            self.chains.relabelled(groups).polygons(len(names)),
            Table.of(columns, "zone"),
            key,
            self.crs,
        )

    def reduce(self, *, detail: int | None = None, tolerance: float | None = None) -> "Zones":
        """Thin the boundaries to a `tolerance` or a level of `detail`, leaving no gap or overlap.

        Level 1 allows a fortieth of the diagonal, each level halves that, and 10 moves nothing.
        """
        if (detail is None) == (tolerance is None):
            raise InputError("give either a level of detail or a tolerance")
        if tolerance is None:
            check_range("the level of detail", level := detail or 0, 1, DETAIL_LEVELS)
            tolerance = (
                math.hypot(self.extent.width, self.extent.height)
                / 20
                / 2**level
                * (level < DETAIL_LEVELS)
            )
        chains = replace(self.chains, lines=reduced(self.chains.lines, tolerance))
        facts = {"tolerance": tolerance, "points_before": len(self.chains.lines.points)}
        return replace(self, polygons=chains.polygons(len(self)), _facts=facts)

    def grid(self, value: str | None = None, *, cell: float | None = None) -> Grid:
        """Return the value, or else the number from 1, of the zone at the centre of each cell."""
        box = self.extent
        grid = Grid.over(
            box, round_step(max(box.width, box.height) / 300) if cell is None else cell
        )
        values = np.arange(1.0, len(self) + 1) if value is None else self.numbers(value)
        cells, (rings, owners) = np.full(grid.values.shape, np.nan), rings_in(self.polygons)
        rings = rings.with_points((rings.points - grid.edges[:2]) / grid.cell)
        for chosen in np.split(np.arange(len(rings)), np.flatnonzero(np.diff(owners)) + 1):
            own = rings.take(chosen)
            (west, south), (east, north) = np.floor(
                [own.points.min(0), own.points.max(0) + 1]
            ).astype(int)
            window = cells[::-1][south:north, west:east]
            window[
                fill_mask(own.with_points(own.points - (west, south)), "evenodd", window.shape)
            ] = values[owners[chosen[0]]]
        return replace(grid, values=cells, name=value or "Zone", crs=self.crs)

    def shapes(self) -> Shapes:
        return Shapes(self.polygons, self.table, self.crs)

    def report(self) -> dict[str, Any]:
        chains, parts = self.chains, shapely.get_parts(self.polygons[self.areas > 0])
        return {
            "zones": len(self),
            "parts": len(parts),
            "holes": int(shapely.get_num_interior_rings(parts).sum()),
            "chains": len(chains),
            "nodes": len(chains.nodes[0]),
            "points": len(chains.lines.points),
            "area": float(self.areas.sum()),
            "boundary_length": float(chains.lines.lengths.sum()),
            "shared_length": float(chains.lines.lengths[chains.right != OUTSIDE].sum()),
            **self._facts,
        }

    def files(self, path: Path, projection: Projection | None = None) -> dict[Path, bytes]:
        if path.suffix.lower() not in FORM_SUFFIXES:
            return super().files(path, projection)
        shapes = self.shapes()
        shapes = (
            shapes.moved(projection.inverse, "EPSG:4326")
            if projection and path.suffix.lower() != ".sym"
            else shapes
        )
        return form_files(shapes, self.keys, path)

    def _columns(self) -> Columns:
        return typed_columns(self.table)

    def _features(self) -> Features:
        return zip(self.polygons, rows_of(self._columns()), strict=True)

    def _crs(self) -> str | None:
        return self.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        from plotroom.analysis.zones.maps.choropleth import map_zones

        return map_zones(self).draw(sheet, **style)


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def total_by(groups: Ints, values: Floats, count: int) -> Floats:
    """Return each group's sum, which is missing only if all its values are."""
    known = np.bincount(groups, np.isfinite(values), count) > 0
    return np.where(known, np.bincount(groups, np.nan_to_num(values), count), np.nan)


def mean_by(groups: Ints, values: Floats, weights: Floats, count: int) -> Floats:
    whole = np.bincount(groups, weights * np.isfinite(values), count)
    return total_by(groups, values * weights, count) / np.where(whole > 0, whole, np.nan)
