"""The finished sheet: border, title, a frame with coordinates, and room for the legend."""

import math
from collections.abc import Iterable

import numpy as np

from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import Lettering
from plotroom.analysis.maps.scales import multiples, numerals, round_step
from plotroom.display.drawing import Page, Sheet
from plotroom.display.errors import InputError, warn
from plotroom.display.items import Area, Item, Marks, Raster, Strokes
from plotroom.display.polylines import Box, Floats

_TITLE_SIZE, _SUBTITLE_SIZE = 2.2, 1.15
_LEGEND_SPACES = 26
# A sliver of a map is given some ground on either side.
_NARROWEST = 0.3


class MapLayout:
    """Fits a map of some `extent` on a sheet, at one scale both ways and as large as it will go."""

    def __init__(
        self, sheet: Sheet, extent: Box, *, title: str, subtitle: str = "", y_down: bool = False
    ) -> None:
        self.sheet, self.lettering, self.y_down = sheet, Lettering(sheet), y_down
        letters, page = self.lettering, Box(0, 0, *sheet.size)
        self._border = None if sheet.cell else page.grown(-0.02 * min(sheet.size))
        inner = self._border.grown(-2.6 * letters.space) if self._border else page
        extent = _widened(extent)

        ticks = numerals(multiples(round_step(extent.height / 12), extent.y0, extent.y1))
        left = max(map(letters.width, ticks)) + 2 * letters.space
        legend_width, gutter = _LEGEND_SPACES * letters.space, 5 * letters.space
        headings = self._headings(title, subtitle, inner.width)
        above = sum(letters.line(size) for _, size in headings) + letters.line()
        below = letters.line() * (2 if sheet.cell else 1)
        room = inner.width - left - gutter - legend_width, inner.height - above - below
        if min(room) < 10 * letters.space:
            width, height = sheet.size
            raise InputError(f"a sheet of {width:.0f} x {height:.0f} mm is too small for a map")
        self.scale = min(room[0] / extent.width, room[1] / extent.height)
        """Millimetres to one unit of the map."""

        width, height = extent.width * self.scale, extent.height * self.scale
        x = inner.x0 + left + (room[0] - width) / 2
        # The frame takes up some spare height, and the rest is shared above and below.
        height = min(room[1], 1.3 * height)
        head = inner.y1 - (0 if sheet.cell else (room[1] - height) / 2)
        top = head - above
        self.frame = self._on_grid(Box(x, top - height, x + width, top))
        self._centre = extent.centre
        side = self.frame.x1 + gutter
        self.legend = Legend(letters, self._on_grid(Box(side, inner.y0, side + legend_width, top)))

        self._titles: list[Item] = []
        y = head
        for line, size in headings:
            start = min(self.frame.x0, inner.x1 - letters.width(line, size))
            self._titles.append(letters.text(line, start, y - letters.line(size) / 2, size=size))
            y -= letters.line(size)

    @property
    def extent(self) -> Box:
        """The ground within the frame."""
        return Box.around(self.to_map(self.frame.ring)) or self.frame

    def to_page(self, points: Floats) -> Floats:
        return (points - self._centre) * self._factors + self.frame.centre

    def to_map(self, points: Floats) -> Floats:
        return (points - self.frame.centre) / self._factors + self._centre

    def page(self, items: Iterable[Item]) -> Page:
        """Return the sheet, with the map's items in its frame. Shading goes down first."""
        if self.legend.room < -1e-6:
            warn("the legend is too long for the sheet; use fewer classes or a larger paper")
        everything = [*items, *self._frame(), *self._titles, *self.legend.items]
        if self._border:
            everything.append(Strokes.of([self._border.ring]))
        everything.sort(key=lambda item: not isinstance(item, Area | Raster))
        return Page(self.sheet.size, everything)

    @property
    def _factors(self) -> Floats:
        return np.array([self.scale, -self.scale if self.y_down else self.scale])

    def _on_grid(self, box: Box) -> Box:
        """Return the nearest box of whole cells, if there are cells."""
        if not self.sheet.cell:
            return box
        sizes = self.sheet.cell * 2
        return Box(*(round(side / size) * size for side, size in zip(box, sizes, strict=True)))

    def _headings(self, title: str, subtitle: str, room: float) -> list[tuple[str, float]]:
        letters = self.lettering
        size = _TITLE_SIZE if letters.width(title, _TITLE_SIZE) <= room else 1.5
        lines = [(line, size) for line in letters.wrap(title, room, size)]
        lines += [(line, _SUBTITLE_SIZE) for line in letters.wrap(subtitle, room, _SUBTITLE_SIZE)]
        if len(lines) > 6:
            raise InputError(f"the title takes {len(lines)} lines, and there is room for 6")
        return lines

    def _ticks(self) -> tuple[Floats, Floats]:
        """Return the coordinates to mark along each side, no closer than their numbers allow."""
        extent, letters = self.extent, self.lettering
        step = round_step(max(extent.width, extent.height) / 9)
        while True:
            across = multiples(step, extent.x0, extent.x1)
            widest = max(map(letters.width, numerals(across)), default=0)
            if step * self.scale >= widest + 2 * letters.space:
                return across, multiples(step, extent.y0, extent.y1)
            step = round_step(step * 1.01)

    def _frame(self) -> list[Item]:
        letters, cell = self.lettering, self.sheet.cell
        x0, y0, x1, y1 = self.frame
        if cell:
            x0, y0, x1, y1 = x0 - cell[0] / 2, y0 - cell[1] / 2, x1 + cell[0] / 2, y1 + cell[1] / 2
        across, up = self._ticks()
        xs = self.to_page(np.column_stack([across, across]))[:, 0]
        ys = self.to_page(np.column_stack([up, up]))[:, 1]
        items: list[Item] = [Strokes.of([Box(x0, y0, x1, y1).ring])]
        if cell:
            places = [(x, y) for x in xs for y in (y0, y1)] + [(x, y) for y in ys for x in (x0, x1)]
            items.append(Marks(np.array(places), "plus", letters.space))
        else:
            tick = 0.6 * letters.height()
            lines = [[(x, y), (x, y + d)] for x in xs for y, d in ((y0, -tick), (y1, tick))]
            lines += [[(x, y), (x + d, y)] for y in ys for x, d in ((x0, -tick), (x1, tick))]
            items.append(Strokes.of(lines))
        beneath = y0 - letters.line() * (1 if cell else 0.9)
        for x, numeral in zip(xs, numerals(across), strict=True):
            items.append(letters.text(numeral, x, beneath, align="centre"))
        beside = x0 - letters.space * (0.5 if cell else 1)
        for y, numeral in zip(ys, numerals(up), strict=True):
            items.append(letters.text(numeral, beside, y, align="right"))
        return items


def _widened(extent: Box) -> Box:
    longer = max(extent.width, extent.height)
    if not (math.isfinite(longer) and longer > 1e-12 * max(map(abs, extent))):
        raise InputError("the data cover no ground, so there is nothing to map")
    (x, y), least = extent.centre, _NARROWEST * longer
    width, height = max(extent.width, least), max(extent.height, least)
    return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
