"""A finished map of any continuous surface: contoured with a pen, shaded on a printer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from plotroom.analysis.maps.bands import printed_bands, shade_regions
from plotroom.analysis.maps.base import Map, Surface
from plotroom.analysis.maps.contours import Relief, draw_contours, explain_contours
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BROWN
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.overlays import Places, View, footprints
from plotroom.analysis.maps.scales import numerals
from plotroom.analysis.maps.shading import Fill, graded_fills, signed_fill, wrigley_fills
from plotroom.analysis.maps.style import MapStyle
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Text
from plotroom.display.polylines import Floats

_CONTOURS, _SHADED, _PRINTED = 16, 11, 9
_MOST_CLASSES, _MOST_PRINTED, _MOST_SYMBOLS = 12, 10, 20


@dataclass(frozen=True)
class Zones:
    """Bands that are shaded for what they mean, such as significance, whatever the contours."""

    bounds: Sequence[float]
    names: Sequence[str]
    grades: Sequence[int]
    """From -2 to 2, for each band from the lowest."""


@dataclass(frozen=True, kw_only=True)
class SurfaceMap(Map):
    """One surface for each caption, all at the same levels."""

    surfaces: Sequence[Surface]
    limits: tuple[float, float] | None = None
    """The ends of a scale that has ends, such as probability."""
    shaded: bool = False
    zones: Zones | None = None

    def body(self, views: Sequence[View], over: Sequence[list[Item]], legend: Legend) -> list[Item]:
        style, letters = views[0].style, views[0].lettering
        reliefs = [
            Relief(*view.sample(surface), view.ground)
            for view, surface in zip(views, self.surfaces, strict=True)
        ]
        shown = np.concatenate([relief.shown[np.isfinite(relief.shown)] for relief in reliefs])
        if not len(shown):
            raise InputError("none of the surface lies within reach of the data; raise --reach")
        shade = bool(self.shaded or self.zones) if style.shade is None else style.shade
        most = _PRINTED if letters.sheet.cell else _SHADED if shade or views[1:] else _CONTOURS
        if self.limits and letters.sheet.cell and style.symbols == "wrigley":
            # His symbols stand for the same probabilities on every map.
            shown = np.array(self.limits)
        levels = Levels.choose(shown, most, style, self.limits)
        bounds, fills = np.empty(0), list[Fill]()
        if shade or letters.sheet.cell:
            bounds, fills = self._key(self._shaded_levels(levels, reliefs, style), views[0], legend)
        if letters.sheet.cell:
            parted = not (style.symbols == "wrigley" or self.limits or self.zones or views[1:])
            return [
                printed_bands(view.frame, relief.shown, bounds, fills, parted=parted)
                for view, relief in zip(views, reliefs, strict=True)
            ]
        items: list[Item] = []
        hollows = False
        for view, relief, above in zip(views, reliefs, over, strict=True):
            margin = 0.3 * letters.height()
            clear = footprints([item for item in above if isinstance(item, Text)], margin)
            clear += [each.surroundings(view) for each in self.overlays if isinstance(each, Places)]
            names, avoid = shapely.union_all(clear), footprints(above, margin)
            contours = draw_contours(
                relief if names.is_empty else replace(relief, ground=relief.ground - names),
                levels,
                pen=BROWN,
                text_height=letters.height(0.9),
                detail=letters.sheet.detail,
                avoid=avoid,
            )
            items += contours.items
            hollows |= contours.hollows
            if fills:
                bands = [relief.band(*pair) for pair in pairwise([-np.inf, *bounds, np.inf])]
                marks = shapely.union_all(avoid).buffer(margin / 2, 1)
                items += shade_regions(bands, fills, contours.labelled | names | marks, letters)
        explain_contours(legend, levels, letters, hollows=hollows)
        return items

    def _shaded_levels(self, levels: Levels, reliefs: Sequence[Relief], style: MapStyle) -> Levels:
        """Merge classes that few of several frames reach, which would leave the rest all pale."""
        if not self.limits or style.symbols == "wrigley" or style.levels is not None:
            return levels
        usual = np.median([np.nanmax(relief.shown) for relief in reliefs])
        return replace(levels, values=levels.values[: max(4, (levels.values < usual).sum())])

    def _key(self, levels: Levels, view: View, legend: Legend) -> tuple[Floats, list[Fill]]:
        """Add the key to the shading, and return the bounds of its classes and their fills."""
        letters = view.lettering
        if self.zones:
            fills = [signed_fill(grade, letters) for grade in self.zones.grades]
            legend.swatches(self.zones.names, fills)
            legend.gap()
            return np.array(self.zones.bounds), fills
        if letters.sheet.cell and view.style.symbols == "wrigley":
            levels = levels.thinned(_MOST_SYMBOLS)
            middle = len(levels.values) // 2
            fills = wrigley_fills(len(levels.values) + 1, middle + 1)
            legend.swatches(levels.class_names(), fills)
            legend.gap()
            if levels.step and len(levels.values):
                legend.figure("Reference contour", numerals(levels.values)[middle])
                legend.figure("Contour interval", numerals([levels.step])[0])
        else:
            levels = levels.thinned(_MOST_PRINTED if letters.sheet.cell else _MOST_CLASSES)
            fills = graded_fills(len(levels.values) + 1, letters)
            legend.swatches(levels.class_names(), fills)
        legend.gap()
        return levels.values, fills
