"""Drawing a contour sheet, on which other things may be drawn as well."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.bands import BandStyle, keyed_bands
from plotroom.analysis.maps.contours import Relief, draw_contours, explain_contours
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLACK, BROWN
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.overlays import footprints
from plotroom.analysis.maps.plan import Plan, PlanStyle
from plotroom.analysis.maps.scales import numerals
from plotroom.analysis.maps.shapes import lines_of, lines_off
from plotroom.analysis.terrain.spots import draw_spots
from plotroom.display.drawing import Page
from plotroom.display.errors import unknown
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Floats


@dataclass(frozen=True, kw_only=True)
class ContourStyle(PlanStyle):
    shade: bool = False
    bands: BandStyle = "tones"
    crosses: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.bands not in get_args(BandStyle):
            raise unknown("style of bands", self.bands, get_args(BandStyle))


@dataclass(eq=False)
class Draft:
    """A contour sheet in the making."""

    plan: Plan
    style: ContourStyle
    relief: Relief
    levels: Levels
    spots: Floats
    range: tuple[float, float]
    name: str

    def page(
        self,
        over: Sequence[Item] = (),
        clear: BaseGeometry | None = None,
        explain: Callable[[Legend], None] = lambda legend: None,
        figures: Sequence[tuple[str, str]] = (),
    ) -> Page:
        """Return the sheet with more drawn `over` it. No contour is drawn on `clear` ground."""
        plan, legend, letters, levels = self.plan, self.plan.legend, self.plan.letters, self.levels
        decimals = self._decimals()
        marks, taken = draw_spots(self.spots, decimals, plan)
        taken = taken | clear if clear else taken
        legend.heading(self.name)
        items: list[Item] = []
        if letters.sheet.cell:
            items += keyed_bands(self.relief, levels, plan.frame, legend, taken, self.style.bands)
        else:
            crosses = plan.crosses(taken) if self.style.crosses else []
            drawn = draw_contours(
                self.relief,
                levels,
                pen=BROWN,
                text_height=letters.height(0.9),
                detail=letters.sheet.detail,
                avoid=footprints([*crosses, *over], 0),
                clear=taken,
                topographic=True,
            )
            if self.style.shade:
                items += keyed_bands(
                    self.relief, levels, plan.frame, legend, taken | drawn.labelled
                )
            items += [*drawn.items, *crosses, edge_of(self.relief, plan)]
            over = [_without(item, drawn.labelled) for item in over]
            explain_contours(legend, levels, letters, hollows=drawn.hollows)
        if marks:
            legend.mark("Spot height", "dot", 0.35 * letters.height(), BLACK)
        explain(legend)
        low, high = (f"{value:.{decimals}f}" for value in self.range)
        block = (
            [("Interval", numerals([levels.step])[0])]
            if levels.step and not letters.sheet.cell
            else []
        )
        return plan.page([*items, *marks, *over], figures, [*block, ("Range", f"{low} to {high}")])

    def _decimals(self) -> int:
        """Return how many decimals a height is lettered with: none if it needs none."""
        low, high = self.range
        most = int(np.clip(np.ceil(2.3 - np.log10(high - low or 1)), 0, 12))
        heights = np.r_[low, high, self.spots[:, 2]]
        return next(n for n in range(most + 1) if (heights.round(n) == heights.round(most)).all())


def _without(item: Item, ground: BaseGeometry) -> Item:
    if not isinstance(item, Strokes):
        return item
    return replace(item, lines=lines_off(item.lines, ground))


def edge_of(relief: Relief, plan: Plan) -> Strokes:
    """Return the edge of the ground, except where the frame already draws it."""
    inside = shapely.box(*plan.frame.box.grown(-plan.letters.height() / 10))
    return Strokes(lines_of(shapely.line_merge(relief.ground.boundary & inside)))
