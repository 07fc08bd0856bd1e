"""A map of which of several surfaces is highest, such as the likeliest category."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from plotroom.analysis.maps.bands import shade_regions
from plotroom.analysis.maps.base import Map, Surface
from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLACK
from plotroom.analysis.maps.overlays import View, footprints
from plotroom.analysis.maps.shading import distinct_fills
from plotroom.display.items import Item, Raster, Strokes
from plotroom.display.polylines import Polylines
from plotroom.display.simplify import simplify


@dataclass(frozen=True, kw_only=True)
class ClassMap(Map):
    """Each of `scores` serves one caption, and gives a last axis with a score for each class."""

    scores: Sequence[Surface]
    classes: Sequence[str]

    def body(self, views: Sequence[View], over: Sequence[list[Item]], legend: Legend) -> list[Item]:
        letters = views[0].lettering
        sampled = [view.sample(score) for view, score in zip(views, self.scores, strict=True)]
        winners = [
            Relief(x, y, scores.argmax(axis=-1).astype(float), view.ground).shown
            for view, (x, y, scores) in zip(views, sampled, strict=True)
        ]
        present = [k for k in range(len(self.classes)) if any((w == k).any() for w in winners)]
        fills = distinct_fills(len(self.classes), letters)
        if present:
            keyed = present[::-1]
            legend.swatches([self.classes[k] for k in keyed], [fills[k] for k in keyed])
            legend.gap()
        if letters.sheet.cell:
            shades = tuple(fill.shade for fill in fills)
            return [
                Raster(winner.astype(np.float32), view.frame.box, shades)
                for view, winner in zip(views, winners, strict=True)
            ]
        items: list[Item] = []
        for view, (x, y, scores), above in zip(views, sampled, over, strict=True):
            second, best = np.moveaxis(np.partition(scores, -2, axis=-1)[..., -2:], -1, 0)
            regions, borders = [], []
            for k in present:
                lead = scores[..., k] - np.where(scores[..., k] == best, second, best)
                relief = Relief(x, y, lead, view.ground)
                regions.append(relief.band(0, np.inf))
                borders.append(relief.lines(0))
            clear = shapely.union_all(footprints(above, 0)).buffer(0.2 * letters.height(), 2)
            items += shade_regions(regions, [fills[k] for k in present], clear, letters)
            # Every border has a class on either side, so the last class adds no new one.
            lines = simplify(Polylines.join(borders[:-1]), letters.sheet.detail / 2)
            items.append(Strokes(lines, pen=BLACK))
        return items
