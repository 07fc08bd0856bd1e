"""A frame on the sheet: the ground within it, and the coordinates along its sides."""

from dataclasses import dataclass

import numpy as np

from plotroom.analysis.maps.lettering import Lettering
from plotroom.analysis.maps.scales import multiples, numerals, round_step
from plotroom.display.items import Item, Marks, Strokes
from plotroom.display.polylines import Box, Floats, Point

_NODES = 320


@dataclass(frozen=True)
class Frame:
    """`box` is on the page, and shows the ground about `centre`."""

    box: Box
    centre: Point
    scales: Point
    """Millimetres to one unit of x and of y. The second is negative where y grows downwards."""
    lettering: Lettering

    @property
    def extent(self) -> Box:
        """The ground within the frame."""
        return Box.around(self.to_map(self.box.ring)) or self.box

    def to_page(self, points: Floats) -> Floats:
        return (points - self.centre) * self.scales + self.box.centre

    def to_map(self, points: Floats) -> Floats:
        return (points - self.box.centre) / self.scales + self.centre

    def nodes(self) -> tuple[Floats, Floats]:
        """Return the columns and rows of the page at which to sample a surface."""
        (x0, y0, x1, y1), sheet = self.box, self.lettering.sheet
        if sheet.cell:
            width, height = sheet.cell
            return np.arange(x0 + width / 2, x1, width), np.arange(y0 + height / 2, y1, height)
        pitch = max(x1 - x0, y1 - y0, min(sheet.size) / 2) / _NODES
        across, up = (np.linspace(a, b, 2 + int((b - a) / pitch)) for a, b in ((x0, x1), (y0, y1)))
        return across, up

    def ticks(self) -> tuple[Floats, Floats]:
        """Return the coordinates to mark along each side, no closer than their numbers allow."""
        extent, letters = self.extent, self.lettering
        sideways, upwards = np.abs(self.scales)
        usual = max(max(self.box.width, self.box.height) / 9, 2.5 * letters.line())
        step = round_step(usual / sideways)
        while True:
            across = multiples(step, extent.x0, extent.x1)
            widest = max(map(letters.width, numerals(across)), default=0)
            if step * sideways >= widest + 2 * letters.space:
                break
            step = round_step(step * 1.01)
        if sideways != upwards or step * upwards > self.box.height / 1.5:
            step = round_step(max(extent.height / 8, 2 * letters.line() / upwards))
        return across, multiples(step, extent.y0, extent.y1)

    def items(self, *, beneath: bool = True, beside: bool = True) -> list[Item]:
        """Return the frame and its ticks, with numbers on the sides that are asked for."""
        letters, cell = self.lettering, self.lettering.sheet.cell
        x0, y0, x1, y1 = self.box
        if cell:
            x0, y0, x1, y1 = x0 - cell[0] / 2, y0 - cell[1] / 2, x1 + cell[0] / 2, y1 + cell[1] / 2
        across, up = self.ticks()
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
        below, left = y0 - letters.line() * (1 if cell else 0.9), x0 - letters.space * 1.2
        for x, numeral in zip(xs, numerals(across), strict=True):
            # A number that overhangs a corner would run into the next frame's, or the legend.
            if beneath and min(x - x0, x1 - x) > letters.width(numeral) / 2 - letters.space:
                items.append(letters.text(numeral, x, below, align="centre"))
        if beside:
            numbered = zip(ys, numerals(up), strict=True)
            items += [letters.text(numeral, left, y, align="right") for y, numeral in numbered]
        return items
