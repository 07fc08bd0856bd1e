"""A frame on the sheet: the ground within it, and the coordinates along its sides."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from plotroom.analysis.maps.lettering import Lettering
from plotroom.analysis.maps.scales import multiples, numerals, round_step
from plotroom.display.items import Item, Marks, Strokes
from plotroom.display.polylines import Box, Floats, Point

_NODES, _METRES_A_DEGREE = 320, 111_000


@dataclass(frozen=True)
class Frame:
    """`box` is on the page, and shows the ground about `centre`."""

    box: Box
    centre: Point
    scales: Point
    """Millimetres to one unit of x and of y. The second is negative where y grows downwards."""
    lettering: Lettering
    graticule: Callable[[Floats], Floats] | None = None
    """Gives longitude and latitude, to be marked where the coordinates would mean nothing."""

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

    def marks(self, axis: int, far: bool = False) -> tuple[Floats, list[str]]:
        """Return the places and names of the ticks at the bottom or left, or on the `far` side."""
        if self.graticule is None:
            ticks = self.ticks()[axis]
            return self.to_page(np.column_stack([ticks, ticks]))[:, axis], numerals(ticks)
        corners = np.reshape(self.box, (2, 2))
        side = np.linspace(corners[0], corners[1], _NODES)
        side[:, 1 - axis] = corners[int(far), 1 - axis]
        degrees = self.graticule(self.to_map(side))[:, axis]
        # Off the earth, or where a side touches a parallel and turns back, nothing is marked.
        if (
            not np.isfinite(degrees).all()
            or (np.diff(degrees := np.unwrap(degrees, period=360)) <= 0).any()
        ):
            return np.empty(0), []
        step = round_step(max(self.extent.width, self.extent.height) / _METRES_A_DEGREE / 7)
        ticks = multiples(step, degrees[0], degrees[-1])
        names = [
            f"{abs(each):g}°" + (("WE", "SN")[axis][each > 0] if each % 180 else "")
            for each in ((ticks + 180) % 360 - 180).round(9).tolist()
        ]
        plain = [name.replace("°", "") for name in names] if self.lettering.sheet.cell else names
        return np.interp(ticks, degrees, side[:, axis]), plain

    def items(self, *, beneath: bool = True, beside: bool = True) -> list[Item]:
        """Return the frame and its ticks, with numbers on the sides that are asked for."""
        letters, cell = self.lettering, self.lettering.sheet.cell
        x0, y0, x1, y1 = self.box
        if cell:
            x0, y0, x1, y1 = x0 - cell[0] / 2, y0 - cell[1] / 2, x1 + cell[0] / 2, y1 + cell[1] / 2
        tick = 0.6 * letters.height()
        lines = [
            [(x, y), (x, y + way * tick)]
            for y, way in ((y0, -1), (y1, 1))
            for x in self.marks(0, way > 0)[0]
        ]
        lines += [
            [(x, y), (x + way * tick, y)]
            for x, way in ((x0, -1), (x1, 1))
            for y in self.marks(1, way > 0)[0]
        ]
        items: list[Item] = [
            Strokes.of([Box(x0, y0, x1, y1).ring]),
            Marks(np.array([line[0] for line in lines]), "plus", letters.space)
            if cell
            else Strokes.of(lines),
        ]
        below, left = y0 - letters.line() * (1 if cell else 0.9), x0 - letters.space * 1.2
        for x, numeral in zip(*self.marks(0), strict=True):
            # A number that overhangs a corner would run into the next frame's, or the legend.
            if beneath and min(x - x0, x1 - x) > letters.width(numeral) / 2 - letters.space:
                items.append(letters.text(numeral, x, below, align="centre"))
        if beside:
            numbered = zip(*self.marks(1), strict=True)
            items += [letters.text(numeral, left, y, align="right") for y, numeral in numbered]
        return items
