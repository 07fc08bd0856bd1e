"""How steep the ground is, and which way it faces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
import shapely

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.bands import keyed_bands, shade_regions
from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.maps.lettering import BROWN
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.plan import Plan, PlanStyle
from plotroom.analysis.maps.shading import distinct_fills
from plotroom.analysis.products import Features, Product
from plotroom.analysis.terrain.contouring import even_levels
from plotroom.analysis.terrain.draft import edge_of
from plotroom.analysis.terrain.land import Land, check_cells, relief_of
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, unknown
from plotroom.display.items import Item, Raster, Strokes
from plotroom.display.polylines import Polylines
from plotroom.display.simplify import simplify

Measure = Literal["percent", "degrees", "aspect"]
_NAMES = {"percent": "Slope, per cent", "degrees": "Slope, degrees", "aspect": "Faces towards"}
_QUARTERS = ("North", "East", "South", "West")


def slope(
    grid: Grid,
    measure: Measure = "percent",
    *,
    levels: Sequence[float] | None = None,
    interval: float | None = None,
) -> "SlopeMap":
    """Measure the slope at each node (Stanger's equation 14), or the bearing that it faces.

    >>> float(slope(Grid([[4, 7], [0, 3]], cell=(10, 10))).grid.values[0, 0])
    50.0
    """
    if measure not in get_args(Measure):
        raise unknown("measure", measure, get_args(Measure))
    check_cells(grid)
    east, north = grid.gradient()
    steepness = np.hypot(east, north)
    if measure == "aspect":
        if levels is not None or interval is not None:
            raise InputError("an aspect map shows the four quarters, so it takes no levels")
        bearings = np.where(steepness > 0, np.degrees(np.arctan2(-east, -north)) % 360, np.nan)
        return SlopeMap(grid.holding(bearings, _NAMES[measure]), measure, Levels(np.empty(0)), grid)
    values = 100 * steepness if measure == "percent" else np.degrees(np.arctan(steepness))
    # A cliff or two would otherwise take most of the classes.
    usual = np.nanquantile(values, (0, 0.98)) if levels is None and interval is None else values
    chosen = even_levels(usual, levels, interval, most=8)
    return SlopeMap(grid.holding(values, _NAMES[measure]), measure, chosen, grid)


@dataclass(frozen=True, eq=False)
class SlopeMap(Product):
    grid: Grid
    measure: Measure
    _levels: Levels
    _heights: Grid

    def report(self) -> dict[str, Any]:
        values = self.grid.values[np.isfinite(self.grid.values)]
        if self.measure == "aspect":
            names, classes, figures = list(_QUARTERS), ((values + 45) // 90 % 4).astype(int), {}
        else:
            names = self._levels.class_names()
            classes = np.searchsorted(self._levels.values, values, "right")
            figures = {"mean": float(values.mean()), "greatest": float(values.max())}
        shares = np.bincount(classes, minlength=len(names)) / max(len(values), 1)
        rows = [
            {"class": name, "share": share}
            for name, share in zip(names, shares.tolist(), strict=True)
        ]
        return {"measure": self.measure, **figures, "classes": rows}

    def _grid(self) -> Grid:
        return self.grid

    def _features(self) -> Features | None:
        if self.measure == "aspect":
            return None
        relief = relief_of(self.grid)
        return [
            (line, {"level": level})
            for level in self._levels.values
            for line in relief.lines(level)
        ]

    def _crs(self) -> str | None:
        return self.grid.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        title = "Aspect" if self.measure == "aspect" else "Slopes"
        land = Land.of(self._heights, 3) if self.measure == "aspect" else Land.of(self.grid, 2)
        plan = Plan(sheet, land.extent, PlanStyle.of(style), title=title, crs=self.grid.crs)
        plan.legend.heading(self.grid.name)
        relief = land.relief(plan)
        if self.measure == "aspect":
            items, lines = _quarters(relief, plan)
            figures = []
        else:
            items = keyed_bands(relief, self._levels, plan.frame, plan.legend, shapely.Polygon())
            lines = Polylines.join(map(relief.lines, self._levels.values))
            figures = [
                (key.capitalize(), f"{self.report()[key]:.3g}") for key in ("mean", "greatest")
            ]
        if not sheet.cell:
            items += [Strokes(simplify(lines, sheet.detail), pen=BROWN), edge_of(relief, plan)]
        return Drawing([plan.page(items, figures)])


def _quarters(relief: Relief, plan: Plan) -> tuple[list[Item], Polylines]:
    """Return the ground that faces each way, shaded, and the lines between."""
    north, east = np.gradient(relief.values, relief.y, relief.x)
    fills = distinct_fills(4, plan.letters)
    plan.legend.swatches(_QUARTERS[::-1], fills[::-1])
    level = np.hypot(north, east) <= 1e-9 * np.abs(relief.values).max()
    if plan.letters.sheet.cell:
        quarter = np.where(level, np.nan, np.argmax([-north, -east, north, east], axis=0))
        cells = (quarter + relief.shown * 0).astype(np.float32)
        return [Raster(cells, plan.frame.box, tuple(fill.shade for fill in fills))], Polylines.of()
    rising, falling = (
        Relief(relief.x, relief.y, np.where(level, np.nan, each), relief.ground)
        for each in (-north - east, east - north)
    )
    (north_east, south_west), (north_west, south_east) = (
        (each.band(0, np.inf), each.band(-np.inf, 0)) for each in (rising, falling)
    )
    regions = [
        north_east & north_west,
        north_east & south_east,
        south_west & south_east,
        south_west & north_west,
    ]
    lines = Polylines.join([rising.lines(0), falling.lines(0)])
    return shade_regions(regions, fills, shapely.Polygon(), plan.letters), lines
