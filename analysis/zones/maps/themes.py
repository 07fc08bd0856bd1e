"""The ways of showing a value in each zone. Each returns its items, and adds its key."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.classing import Classes, hatchings
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLACK, BLUE, Lettering
from plotroom.analysis.maps.proportional import circles
from plotroom.analysis.maps.scales import multiples, numerals, round_step
from plotroom.analysis.maps.shading import Fill, distinct_fills
from plotroom.analysis.reports import written
from plotroom.analysis.zones.maps.canvas import Canvas
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Marks
from plotroom.display.polylines import Floats, Ints
from plotroom.display.style import Hatch, Shade

MAX_DOTS, MAX_CATEGORIES = 200_000, 24
LIGHTEST, DARKEST = 0.05, 0.9
_TONES, _PRINTED_TONES = 200, 16
_NO_DATA = Fill(Shade(0, strikes="?", colour=(226, 226, 226)))


@dataclass(frozen=True)
class Theme:
    canvas: Canvas
    legend: Legend
    clear: BaseGeometry

    @property
    def _letters(self) -> Lettering:
        return self.canvas.frame.lettering

    def classed(self, values: Floats, classes: Classes) -> list[Item]:
        return self._keyed(
            classes.index(values), classes.names(), hatchings(len(classes), self._letters)
        )

    def categories(self, words: np.ndarray) -> list[Item]:
        names = sorted(set(words.tolist()) - {""}, reverse=True)
        if len(names) > MAX_CATEGORIES:
            raise InputError(
                f"there are {len(names)} categories, and {MAX_CATEGORIES} can be told apart"
            )
        index = np.array([names.index(word) if word else -1 for word in words.tolist()])
        return self._keyed(index, names, distinct_fills(len(names), self._letters)[::-1])

    def classless(self, values: Floats, exponent: float, pen_width: float) -> list[Item]:
        """Tobler's crossed lines, whose ink covers a share that rises with the value."""
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        steps = _PRINTED_TONES if self._letters.sheet.cell else _TONES

        def step_of(each: Floats) -> Ints:
            return np.nan_to_num(
                np.rint(steps * ((each - low) / (high - low or 1)) ** exponent), nan=-1
            ).astype(np.int64)

        def fill(step: int) -> Fill:
            cover = LIGHTEST + (DARKEST - LIGHTEST) * step / steps
            hatch = Hatch(pen_width / cover * (1 + np.sqrt(1 - cover)), 0, cross=True)
            return Fill(Shade(cover, hatch), replace(BLUE, width=pen_width))

        samples = (
            multiples(round_step((high - low) / 6), low, high) if low < high else np.array([low])
        )
        self.legend.swatches(numerals(samples), [fill(step) for step in step_of(samples)])
        return self._shaded(step_of(values), [fill(step) for step in range(steps + 1)])

    def dots(self, values: Floats, unit: float | None, seed: int) -> list[Item]:
        letters, cell = self._letters, self._letters.sheet.cell
        size = cell[0] if cell else 0.27 * letters.height()
        whole = shapely.transform(self.canvas.zones.polygons, self.canvas.frame.to_page)
        room = 0.14 * shapely.area(whole).sum() / (np.prod(cell) if cell else size**2 * 1.5)
        unit = unit or round_step(np.nansum(values) / min(room, MAX_DOTS / 2) or 1)
        counts = np.floor(np.nan_to_num(values) / unit + 0.5) * (
            shapely.area(self.canvas.polygons) > 0
        )
        if counts.sum() > MAX_DOTS:
            raise InputError(
                f"a dot for {unit:g} makes {counts.sum():,.0f} dots, and the limit is {MAX_DOTS:,}"
            )
        places = _scattered(whole, counts.astype(np.int64), np.random.default_rng(seed))
        places = places[
            shapely.contains_xy(shapely.box(*self.canvas.frame.box) - self.clear, *places.T)
        ]
        self.legend.mark(f"One dot for {written(float(unit))}", "dot", size, BLUE)
        return [Marks(places, "dot", size, pen=BLUE), *self._missing(np.isnan(values))]

    def circles(self, values: Floats) -> list[Item]:
        area = float(shapely.area(self.canvas.polygons).sum())
        items = circles(self.canvas.centres, values, area, self.canvas.frame, self.legend)
        return [*items, *self._missing(np.isnan(values))]

    def _keyed(self, index: Ints, names: list[str], fills: list[Fill]) -> list[Item]:
        counts = np.bincount(index[index >= 0], minlength=len(names))
        counted = [f"{name} ({count})" for name, count in zip(names, counts, strict=True)]
        self.legend.swatches(counted if (counts != 1).any() else names, fills)
        return self._shaded(index, fills)

    def _shaded(self, index: Ints, fills: list[Fill]) -> list[Item]:
        items = self.canvas.shaded(
            np.where(index < 0, len(fills), index), [*fills, _NO_DATA], self.clear
        )
        if self._letters.sheet.cell and (index < 0).any():
            self.legend.swatches([f"No data ({(index < 0).sum()})"], [_NO_DATA])
            return items
        return [*items, *self._missing(index < 0)]

    def _missing(self, lacking: np.ndarray) -> list[Item]:
        if not lacking.any():
            return []
        size, places = 0.8 * self._letters.space, self.canvas.centres[lacking]
        places = places[np.isfinite(places[:, 0])]
        self.legend.mark(f"No data ({lacking.sum()})", "cross", size, BLACK)
        return [Marks(places[~shapely.contains_xy(self.clear, *places.T)], "cross", size)]


def _scattered(polygons: np.ndarray, counts: Ints, random: np.random.Generator) -> Floats:
    """Return so many places in each polygon, spread at random but evenly."""
    places = [np.empty((0, 2))]
    for polygon, count in zip(polygons[counts > 0], counts[counts > 0], strict=True):
        triangles = shapely.get_parts(
            shapely.constrained_delaunay_triangles(shapely.make_valid(polygon))
        )
        # The triangles are laid end to end, and a dot falls in each equal stretch of their area.
        sizes = np.cumsum(shapely.area(triangles))
        chosen = np.searchsorted(
            sizes, (np.arange(count) + random.random(count)) / count * sizes[-1]
        )
        corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[chosen, :3]
        places.append((random.dirichlet((1, 1, 1), count)[..., None] * corners).sum(axis=1))
    return np.vstack(places)
