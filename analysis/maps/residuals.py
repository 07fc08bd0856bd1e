"""A map of signed values at points, such as residuals, as circles in proportion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plotroom.analysis.maps.base import Map
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLUE, RED
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.overlays import View
from plotroom.analysis.maps.scales import numerals, roundest
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Floats, Polylines

_MOST_CIRCLES = 1500
_COVER = 0.12
_PRINTED = ("B", "b", "-", "+", "a", "A")
_CIRCLE = np.exp(2j * np.pi * np.arange(25) / 24).view(float).reshape(-1, 2)


@dataclass(frozen=True, kw_only=True)
class ResidualMap(Map):
    """A circle's area shows the size of each of `values`. Those above zero hold a cross."""

    values: Floats

    def body(self, views: Sequence[View], over: Sequence[list[Item]], legend: Legend) -> list[Item]:
        (view,) = views
        # The largest come last, so that they are what a printer keeps of two in one cell.
        order = np.argsort(np.abs(self.values), kind="stable")[-_MOST_CIRCLES:]
        places, values = view.frame.to_page(self.sites[order]), self.values[order]
        draw = _printed if view.lettering.sheet.cell else _drawn
        items = draw(view, places, values, legend)
        if len(order) < len(self.values):
            legend.note(f"The largest {len(order):,} of {len(self.values):,} are shown.")
        legend.gap()
        return items


def _drawn(view: View, places: Floats, values: Floats, legend: Legend) -> list[Item]:
    height, largest = view.lettering.height(), float(np.abs(values).max()) or 1.0
    total = math.pi * np.abs(values).sum() / largest or 1.0
    biggest = min(max(math.sqrt(_COVER * view.ground.area / total), 0.6 * height), 2 * height)

    def radii(sizes: Floats) -> Floats:
        return np.maximum(biggest * np.sqrt(np.abs(sizes) / largest), 0.12 * height)

    big, small = (roundest(share * 0.6 * largest, share * largest) for share in (1, 0.25))
    samples = np.array([big, small, -small, -big])
    for value, numeral in zip(samples[:, None], numerals(samples), strict=True):
        legend.sample(
            numeral if value < 0 else f"+{numeral}",
            lambda at, v=value: _circles(np.array([at]), radii(v), v),  # type: ignore[misc]
            2 * float(radii(value)[0]),
        )
    return _circles(places, radii(values), values)


def _circles(places: Floats, radii: Floats, values: Floats) -> list[Item]:
    rings, above = places[:, None] + radii[:, None, None] * _CIRCLE, values > 0
    crosses = [Polylines.of_segments(rings[above, k], rings[above, k + 12]) for k in (0, 6)]
    return [
        Strokes(Polylines.of(rings[~above]), pen=BLUE),
        Strokes(Polylines.join([Polylines.of(rings[above]), *crosses]), pen=RED),
    ]


def _printed(view: View, places: Floats, values: Floats, legend: Legend) -> list[Item]:
    letters = view.lettering
    spread = float(np.sqrt(np.mean(values**2))) or 1.0
    levels = Levels(np.arange(-2, 3, dtype=np.float64) * roundest(0.7 * spread, 1.1 * spread))
    for symbol, name in reversed(list(zip(_PRINTED, levels.class_names(), strict=True))):
        legend.sample(name, lambda at, s=symbol: [letters.text(s, *at, align="centre")])  # type: ignore[misc]
    classes = np.searchsorted(levels.values, values, side="right")
    cells = {letters.snap(*place): _PRINTED[k] for place, k in zip(places, classes, strict=True)}
    return [letters.text(symbol, *cell, align="centre") for cell, symbol in cells.items()]
