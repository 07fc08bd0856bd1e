"""The finished sheet: border, title, one frame or several, and the legend beside them."""

import math
from collections.abc import Callable, Iterable, Sequence

from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import Lettering
from plotroom.display.drawing import Page, Sheet
from plotroom.display.errors import InputError, warn
from plotroom.display.fit import Placement
from plotroom.display.items import Area, Item, Raster, Strokes
from plotroom.display.polylines import Box, Floats, Point

_TITLE_SIZE, _SUBTITLE_SIZE = 2.2, 1.15
_LEGEND_SPACES = 26
_MOST_HEADINGS = 6
# A sliver of a map is given some ground on either side.
_NARROWEST = 0.3


class MapLayout:
    """Fits maps of some `extent` on a sheet, as large as they will go: one for each caption.

    The scale is the same both ways, unless the map is a `graph`, which has a line for the name of
    each axis. `reduce` turns the largest scale that fits into the one to use. A picture that is no
    plan may do without the frame, and without the legend, and a stereo pair stands `abreast`.
    """

    def __init__(
        self,
        sheet: Sheet,
        extent: Box,
        *,
        title: str,
        subtitle: str = "",
        captions: Sequence[str] = ("",),
        y_down: bool = False,
        graph: bool = False,
        reduce: Callable[[float], float] = float,
        framed: bool = True,
        keyed: bool = True,
        abreast: bool = False,
        graticule: Callable[[Floats], Floats] | None = None,
    ) -> None:
        self.sheet, self.lettering = sheet, Lettering(sheet)
        self._extent = extent if graph else _widened(extent)
        self._captions, self._y_down, self._graph = captions, y_down, graph
        self._reduce, self._framed, self._abreast = reduce, framed, abreast
        self._graticule = graticule
        letters, page = self.lettering, Box(0, 0, *sheet.size)
        self._border = None if sheet.cell else page.grown(-0.02 * min(sheet.size))
        self._inner = inner = self._border.grown(-2.6 * letters.space) if self._border else page
        self._below = letters.line() * ((2 if sheet.cell else 1.4) + graph)
        self._above = letters.line() * (1 if sheet.cell else 1.3) * any(captions)

        headings = self._headings(title, subtitle)
        top = inner.y1 - sum(letters.line(size) for _, size in headings) - letters.line()
        width, gutter = _LEGEND_SPACES * letters.space * keyed, 4 * letters.space * keyed
        room = Box(inner.x0, inner.y0 + self._below, inner.x1 - gutter - width, top)
        # The numbers beside the frame depend on its size, and its size on their width.
        left = 0.0
        while True:
            self.frames = self._arranged(room._replace(x0=room.x0 + left))
            widest = max(map(letters.width, self.frames[0].marks(1)[1]), default=0)
            if (needed := widest + 2 * letters.space) <= left or not framed:
                break
            left = needed
        side = max(frame.box.x1 for frame in self.frames) + gutter
        self.legend = Legend(letters, self._on_grid(Box(side, inner.y0, side + width, top)))

        self._titles: list[Item] = []
        widest = max((letters.width(*heading) for heading in headings), default=0)
        x, y = min(self.frames[0].box.x0, inner.x1 - widest), inner.y1
        for line, size in headings:
            self._titles.append(letters.text(line, x, y - letters.line(size) / 2, size=size))
            y -= letters.line(size)

    @property
    def centring(self) -> Placement:
        """What `page` does to share the spare room between the top and the bottom."""
        spare = min(self.frames[-1].box.y0 - self._below - self._inner.y0, self.legend.room)
        return Placement(shift=(0, -max(spare, 0) / 2 if self._border else 0))

    def page(self, items: Iterable[Item]) -> Page:
        """Return the sheet, with the maps' items in their frames. Shading goes down first."""
        if self.legend.room < -1e-6:
            warn("the legend is too long for the sheet; use fewer classes or a larger paper")
        everything = [*items, *self._furniture(), *self._titles, *self.legend.items]
        if self._border:
            everything = list(map(self.centring.item, everything))
            everything.append(Strokes.of([self._border.ring]))
        everything.sort(key=lambda item: not isinstance(item, Area | Raster))
        return Page(self.sheet.size, everything)

    def _arranged(self, room: Box) -> list[Frame]:
        """Return frames in the rows and columns that give the largest scale."""
        letters, extent, count = self.lettering, self._extent, len(self._captions)
        gap = 4 * letters.space, letters.line() * (2 if self.sheet.cell else 0.9)

        def slot(columns: int) -> Point:
            rows = math.ceil(count / columns)
            width = (room.width + gap[0]) / columns - gap[0]
            height = (room.height + gap[1]) / rows - gap[1] - self._above
            return self._whole_cells(width, height)

        def scale_of(columns: int) -> float:
            return min(slot(columns)[0] / extent.width, slot(columns)[1] / extent.height)

        columns = count if self._abreast else max(range(1, count + 1), key=scale_of)
        (width, height), scale = slot(columns), scale_of(columns)
        if min(width, height) < 8 * letters.space:
            size = "{:.0f} x {:.0f} mm".format(*self.sheet.size)
            raise InputError(f"a sheet of {size} is too small for {count} map{'s' * (count > 1)}")
        if self._graph:
            height = self._whole_cells(width, min(height, 0.7 * width))[1]
            scales = width / extent.width, height / extent.height
        else:
            scale = self._reduce(scale)
            scales = scale, -scale if self._y_down else scale
            spare = self.sheet.cell or (0, 0)
            needed = extent.width * scale + spare[0] * 0.99, extent.height * scale + spare[1] * 0.99
            width, height = self._whole_cells(*needed)
        x = room.x0 + (room.width + gap[0] - columns * (width + gap[0])) / 2
        frames = []
        for row, column in (divmod(index, columns) for index in range(count)):
            left = x + column * (width + gap[0])
            top = room.y1 - self._above - row * (height + gap[1] + self._above)
            left, top = self._whole_cells(left, top)
            box = Box(left, top - height, left + width, top)
            frames.append(Frame(box, extent.centre, scales, letters, self._graticule))
        return frames

    def _furniture(self) -> list[Item]:
        letters, items = self.lettering, []
        for frame, caption in zip(self.frames, self._captions, strict=True):
            box = frame.box
            lowest = not any(f.box.x0 == box.x0 and f.box.y0 < box.y0 for f in self.frames)
            if self._framed:
                items += frame.items(beneath=lowest, beside=box.x0 == self.frames[0].box.x0)
            if caption:
                y = box.y1 + letters.line() * (1.5 if self.sheet.cell else 0.9)
                words = letters.shortened(caption, box.width, 1.15)
                items.append(letters.text(words, box.x0, y, size=1.15))
        return items

    def _whole_cells(self, x: float, y: float) -> Point:
        if not self.sheet.cell:
            return x, y
        width, height = self.sheet.cell
        return math.floor(x / width + 1e-6) * width, math.floor(y / height + 1e-6) * height

    def _on_grid(self, box: Box) -> Box:
        return Box(*self._whole_cells(box.x0, box.y0), *self._whole_cells(box.x1, box.y1))

    def _headings(self, title: str, subtitle: str) -> list[tuple[str, float]]:
        letters, room = self.lettering, self._inner.width
        size = _TITLE_SIZE if letters.width(title, _TITLE_SIZE) <= room else 1.5
        lines = [(line, size) for line in letters.wrap(title, room, size)]
        lines += [(line, _SUBTITLE_SIZE) for line in letters.wrap(subtitle, room, _SUBTITLE_SIZE)]
        if len(lines) > _MOST_HEADINGS:
            raise InputError(
                f"the title takes {len(lines)} lines, and there is room for {_MOST_HEADINGS};"
                " give a shorter --title"
            )
        return lines


def _widened(extent: Box) -> Box:
    longer = max(extent.width, extent.height)
    if not (math.isfinite(longer) and longer > 1e-12 * max(map(abs, extent))):
        raise InputError("the data cover no ground, so there is nothing to map")
    (x, y), least = extent.centre, _NARROWEST * longer
    width, height = max(extent.width, least), max(extent.height, least)
    return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
