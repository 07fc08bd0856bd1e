"""A finished map of any continuous surface: contoured with a pen, shaded on a printer."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.contours import Relief, draw_contours, heavy
from plotroom.analysis.maps.ground import ground_near
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.lettering import BLACK, BLUE, BROWN, GREEN
from plotroom.analysis.maps.scales import MAX_LEVELS, multiples, numerals, round_step
from plotroom.analysis.maps.shading import graded_shades
from plotroom.analysis.maps.shapes import rings_of
from plotroom.display.drawing import Page, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Area, Item, Marks, Raster, Strokes
from plotroom.display.polylines import Box, Floats
from plotroom.display.simplify import simplify
from plotroom.display.style import check_range

_NODES = 320
_CONTOURS, _CLASSES = 16, 9
_MOST_CLASSES = 16
# More data points than these would bury the map.
_MOST_MARKS, _MOST_CELLS_MARKED = 3000, 0.15


@dataclass(frozen=True, kw_only=True)
class MapStyle:
    """The choices that every map of a surface offers."""

    title: str | None = None
    units: str = ""
    """The units of x and y, for the scale bar."""
    levels: Sequence[float] | None = None
    interval: float | None = None
    shade: bool = False
    """Whether the bands between contours are shaded. On a printer they always are."""
    points: bool = True
    reach: float | None = None
    """How far from the data the surface is drawn; by default, as their spacing suggests."""
    y_down: bool = False

    def __post_init__(self) -> None:
        if self.interval is not None:
            check_range("the contour interval", self.interval, 1e-300)
        if self.levels is not None:
            check_range("the number of levels", len(self.levels), 1, MAX_LEVELS)
            for level in self.levels:
                check_range("a level", level)
            if self.interval is not None:
                raise InputError("give either levels or an interval, not both")


@dataclass(frozen=True, kw_only=True)
class SurfaceMap:
    """`evaluate` gives the surface at arrays of x and y; `sites` are the data it came from."""

    evaluate: Callable[[Floats, Floats], Floats]
    sites: Floats
    name: str
    title: str
    subtitle: str = ""
    figures: Sequence[tuple[str, str]] = ()
    """Statistics for the legend, each a name and a value."""
    style: MapStyle = MapStyle()  # noqa: RUF009

    def page(self, sheet: Sheet) -> Page:
        style = self.style
        near = ground_near(self.sites, style.reach)
        extent = Box(*near.bounds)
        extent = extent.grown(0.02 * max(extent.width, extent.height))
        title = self.title if style.title is None else style.title
        layout = MapLayout(sheet, extent, title=title, subtitle=self.subtitle, y_down=style.y_down)
        ground = shapely.transform(near, layout.to_page)
        shapely.prepare(ground)
        layout.legend.heading(self.name)
        items = self._printed(layout, ground) if sheet.cell else self._drawn(layout, ground)
        if self.figures:
            layout.legend.gap()
        for name, value in self.figures:
            layout.legend.figure(name, value)
        layout.legend.gap()
        layout.legend.scale_bar(layout.scale, style.units)
        return layout.page(items)

    def _relief(
        self, layout: MapLayout, ground: BaseGeometry, x: Floats, y: Floats
    ) -> tuple[Relief, Floats]:
        """Return the surface at a grid of places on the page, and again with NaN off the ground."""
        across, up = np.meshgrid(x, y)
        places = layout.to_map(np.column_stack([across.ravel(), up.ravel()]))
        values = self.evaluate(places[:, 0], places[:, 1]).reshape(across.shape)
        shown = np.where(shapely.contains_xy(ground, across, up), values, np.nan)
        if np.isnan(shown).all():
            raise InputError("the reach is too short for any of the surface to show")
        return Relief(x, y, values, ground), shown

    def _levels(self, shown: Floats, most: int) -> tuple[Floats, float | None]:
        """Return the levels that fall within the map, and their interval if it is even."""
        low, high = float(np.nanmin(shown)), float(np.nanmax(shown))
        if self.style.levels is not None:
            levels, step = np.unique(np.array(self.style.levels, dtype=float)), None
        elif high - low <= 1e-10 * max(abs(low), abs(high)):
            levels, step = np.empty(0), None
        else:
            step = self.style.interval or round_step((high - low) / most)
            levels = multiples(step, low, high)
        return levels[(levels > low) & (levels < high)], step

    def _drawn(self, layout: MapLayout, ground: BaseGeometry) -> list[Item]:
        frame, legend, sheet = layout.frame, layout.legend, layout.sheet
        pitch = max(frame.width, frame.height) / _NODES
        x = np.linspace(frame.x0, frame.x1, math.ceil(frame.width / pitch))
        y = np.linspace(frame.y0, frame.y1, math.ceil(frame.height / pitch))
        relief, shown = self._relief(layout, ground, x, y)
        levels, step = self._levels(shown, _CLASSES + 2 if self.style.shade else _CONTOURS)
        every = step and step * (4 if f"{step:e}"[:3] in ("2.5", "5.0") else 5)
        index = [
            bool(every and abs(level / every - round(level / every)) < 1e-6) for level in levels
        ]

        size = 0.6 * layout.lettering.height()
        marked = self.style.points and len(self.sites) <= _MOST_MARKS
        sites = layout.to_page(self.sites) if marked else np.empty((0, 2))
        items, under_labels = draw_contours(
            relief,
            levels,
            index=index,
            pen=BROWN,
            text_height=layout.lettering.height(0.9),
            detail=sheet.detail,
            avoid=[shapely.box(*(site - size / 2), *(site + size / 2)) for site in sites],
        )
        if self.style.shade:
            items += self._bands(layout, relief, levels, under_labels)
            legend.gap()
        spacing = f", every {numerals([step])[0]}" if step else ""
        legend.line(
            f"Contour{spacing}" if len(levels) else "No contour falls here",
            lambda line: Strokes(line, pen=BROWN),
        )
        if every and any(index):
            legend.line(f"Index, every {numerals([every])[0]}", lambda line: heavy(line, BROWN))
        dash = (0.5 * layout.lettering.height(),) * 2
        legend.line("Limit of nearby data", lambda line: Strokes(line, dash=dash))
        items.append(Strokes(simplify(rings_of(ground), sheet.detail / 2), pen=BLACK, dash=dash))
        if marked:
            legend.mark("Data point", "plus", size, BLUE)
            items.append(Marks(sites, "plus", size, pen=BLUE))
        return items

    def _bands(
        self, layout: MapLayout, relief: Relief, levels: Floats, clear: BaseGeometry
    ) -> list[Item]:
        levels = _thinned(levels)
        shades = graded_shades(len(levels) + 1, layout.sheet)
        layout.legend.swatches(_class_names(levels), shades, GREEN)
        areas: list[Item] = []
        for (low, high), shade in zip(pairwise([-np.inf, *levels, np.inf]), shades, strict=True):
            band = relief.band(low, high)
            # Under a label the colour carries on, but hatching would get in the way.
            for part, tone in ((band, 0.0), (band.difference(clear), shade.tone)):
                rings = simplify(rings_of(part), layout.sheet.detail / 2)
                areas.append(Area(rings, replace(shade, tone=tone), pen=GREEN))
        return areas

    def _printed(self, layout: MapLayout, ground: BaseGeometry) -> list[Item]:
        frame, cell = layout.frame, layout.sheet.cell
        assert cell
        x = np.arange(frame.x0 + cell[0] / 2, frame.x1, cell[0])
        y = np.arange(frame.y0 + cell[1] / 2, frame.y1, cell[1])
        _, shown = self._relief(layout, ground, x, y)
        levels = _thinned(self._levels(shown, _CLASSES)[0])
        classes = np.where(np.isnan(shown), np.nan, np.searchsorted(levels, shown, side="right"))
        # A contour is a line of blanks, on its higher side, unless that would wipe out the band.
        around = np.pad(classes, 1, constant_values=np.nan)
        lower_beside = (around[1:-1, :-2] < classes) | (around[1:-1, 2:] < classes)
        lower_above = (around[:-2, 1:-1] < classes) | (around[2:, 1:-1] < classes)
        blank = lower_beside | lower_above
        for each in range(len(levels) + 1):
            if (band := classes == each).any() and blank[band].mean() < 0.5:
                classes[band & blank] = np.nan
        shades = graded_shades(len(levels) + 1, layout.sheet)
        layout.legend.gap()
        layout.legend.swatches(_class_names(levels), shades, BLACK)
        items: list[Item] = [Raster(classes.astype(np.float32), frame, tuple(shades))]
        if self.style.points and len(self.sites) <= _MOST_CELLS_MARKED * np.isfinite(shown).sum():
            layout.legend.gap()
            layout.legend.mark("Data point", "star", cell[0], BLACK)
            items.append(Marks(layout.to_page(self.sites), "star", cell[0]))
        return items


def _thinned(levels: Floats) -> Floats:
    """Return every level, or every second or third, so that the classes can be told apart."""
    return levels[:: math.ceil((len(levels) + 1) / _MOST_CLASSES)]


def _class_names(levels: Floats) -> list[str]:
    written = numerals(levels)
    if not written:
        return ["all values"]
    return [
        f"below {written[0]}",
        *(f"{a} to {b}" for a, b in pairwise(written)),
        f"above {written[-1]}",
    ]
