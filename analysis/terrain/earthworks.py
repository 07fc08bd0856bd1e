"""Cut and fill between two surfaces."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.bands import printed_bands, shade_regions
from plotroom.analysis.maps.contours import draw_contours, heavy
from plotroom.analysis.maps.lettering import BLACK, BROWN
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.plan import Plan, PlanStyle
from plotroom.analysis.maps.scales import numerals
from plotroom.analysis.maps.shading import signed_fill
from plotroom.analysis.maps.shapes import lines_of
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import written
from plotroom.analysis.terrain.contouring import even_levels
from plotroom.analysis.terrain.draft import edge_of
from plotroom.analysis.terrain.land import Land, check_cells, relief_of
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, warn
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import check_range


def volume(before: Grid, after: Grid | float) -> "Earthworks":
    """Measure the earth to cut and to fill in making one surface into another, or into a level.

    Each cell is four triangles about its centre, and each is integrated exactly.

    >>> works = volume(Grid([[0, 4], [0, 4]], cell=(10, 10)), 1)
    >>> works.cut, works.fill
    (112.5, 12.5)
    """
    check_cells(before)
    if isinstance(after, Grid):
        heights = after.at(*np.meshgrid(before.x, before.y))
    else:
        check_range("the level", after, -1e100, 1e100)
        heights = np.full(before.values.shape, float(after))
    change = before.holding(heights - before.values, "Change of height")
    z = change.values
    corners = z[:-1, :-1], z[:-1, 1:], z[1:, 1:], z[1:, :-1]
    whole = np.isfinite(centres := sum(corners, np.zeros(1)) / 4)
    if not whole.any():
        raise InputError("the two surfaces share no cell")
    if (lost := np.isnan(heights) & np.isfinite(before.values)).any():
        warn(f"left out {lost.sum():,} nodes for which the second surface has no height")
    sums = np.zeros((2, 2))
    for k in range(4):
        triangle = np.sort([corners[k][whole], corners[k - 1][whole], centres[whole]], axis=0)
        sums += [_above_zero(*-triangle[::-1]), _above_zero(*triangle)]
    (cut, cut_area), (fill, fill_area) = (sums * before.cell[0] * before.cell[1] / 4).tolist()
    return Earthworks(cut, fill, cut_area, fill_area, change)


def _above_zero(low: Floats, middle: Floats, high: Floats) -> tuple[float, float]:
    """Return the volume and area above zero of triangles of unit area with these corners."""
    mean = (low + middle + high) / 3
    tip, notch = (middle <= 0) & (high > 0), (middle > 0) & (low < 0)
    whole = (low >= 0) & (middle > 0)
    peak = high[tip] ** 2 / ((high - low) * (high - middle))[tip]
    dent = low[notch] ** 2 / ((high - low) * (middle - low))[notch]
    size = mean[whole | notch].sum() + (peak * high[tip]).sum() / 3 - (dent * low[notch]).sum() / 3
    return size, (whole | notch).sum() + peak.sum() - dent.sum()


@dataclass(frozen=True, eq=False)
class Earthworks(Product):
    """`change` is the second surface less the first, so it is above zero where there is fill."""

    cut: float
    fill: float
    cut_area: float
    fill_area: float
    change: Grid = field(repr=False)

    @property
    def trace(self) -> Polylines:
        """The line between cut and fill, with the fill on its left."""
        return relief_of(self.change).lines(0)

    def report(self) -> dict[str, Any]:
        return {
            "cut": self.cut,
            "fill": self.fill,
            "net": self.fill - self.cut,
            "cut_area": self.cut_area,
            "fill_area": self.fill_area,
            "trace_length": float(self.trace.lengths.sum()),
        }

    def _grid(self) -> Grid:
        return self.change

    def _features(self) -> Features:
        return ((line, {"level": 0.0}) for line in self.trace)

    def _crs(self) -> str | None:
        return self.change.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        land = Land.of(self.change)
        plan = Plan(sheet, land.extent, PlanStyle.of(style), title="Cut and fill", crs=self._crs())
        relief, legend, letters = land.relief(plan), plan.legend, plan.letters
        slight = 1e-4 * np.nanmax(np.abs(self.change.values)) or 1.0
        bounds = np.array([-slight, slight])
        fills = [signed_fill(grade, letters) for grade in (1, 0, -1)]
        legend.heading("Earthworks")
        legend.swatches(["Cut", "Unchanged", "Fill"], fills)
        legend.gap()
        items: list[Item] = [printed_bands(plan.frame, relief.shown, bounds, fills, parted=False)]
        if not sheet.cell:
            depths = even_levels(self.change.values, most=12)
            lines = draw_contours(
                relief,
                Levels(depths.values[depths.values != 0]),
                pen=BROWN,
                text_height=letters.height(0.9),
                detail=sheet.detail,
            )
            regions = [
                relief.band(*pair) for pair in ((-np.inf, -slight), bounds, (slight, np.inf))
            ]
            # Where cut meets fill the two edges coincide, and one line does for both.
            edges = [shapely.MultiLineString(list(relief.lines(bound))) for bound in bounds]
            trace = lines_of(shapely.line_merge(edges[0] | (edges[1] - edges[0].buffer(0.2))))
            items = [*shade_regions(regions, fills, lines.labelled, letters), *lines.items]
            items += [heavy(simplify(trace, sheet.detail), BLACK), edge_of(relief, plan)]
            legend.line("Trace of cut and fill", lambda line: heavy(line, BLACK))
            if depths.step:
                legend.line(
                    f"Change, every {numerals([depths.step])[0]}",
                    lambda line: Strokes(line, pen=BROWN),
                )
        report = self.report()
        return Drawing(
            [
                plan.page(
                    items,
                    block=[(k.capitalize(), written(report[k])) for k in ("cut", "fill", "net")],
                )
            ]
        )
