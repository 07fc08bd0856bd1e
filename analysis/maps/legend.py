"""The panel beside a map: keys, notes and the scale bar, stacked from the top."""

from collections.abc import Callable, Sequence

import numpy as np

from plotroom.analysis.maps.lettering import BLACK, Lettering
from plotroom.analysis.maps.scales import numerals, round_step
from plotroom.display.items import Area, Item, Marks, Raster, Strokes, Symbol
from plotroom.display.polylines import Box, Polylines
from plotroom.display.style import Pen, Shade

_SAMPLE_WIDTH = 6
"""The width of a swatch or a sample line, in spaces."""


class Legend:
    """Each method adds an entry below the last. On a grid, entries keep to whole rows."""

    def __init__(self, lettering: Lettering, box: Box) -> None:
        self.items: list[Item] = []
        self.box = box
        self._letters = lettering
        self._top = box.y1

    @property
    def room(self) -> float:
        """The height that is still free."""
        return self._top - self.box.y0

    def gap(self) -> None:
        self._row()

    def heading(self, string: str) -> None:
        for line in self._letters.wrap(string, self.box.width, 1.2)[:3]:
            self.items.append(self._letters.text(line, self.box.x0, self._row(1.2), size=1.2))

    def note(self, string: str) -> None:
        for line in self._letters.wrap(string, self.box.width):
            self.items.append(self._letters.text(line, self.box.x0, self._row()))

    def figure(self, name: str, value: str) -> None:
        """Add a name at the left and its value at the right."""
        y, letters = self._row(), self._letters
        self.items += [
            letters.text(name, self.box.x0, y),
            letters.text(value, self.box.x1, y, align="right"),
        ]

    def line(self, label: str, draw: Callable[[Polylines], Strokes]) -> None:
        """Add a sample of a kind of line, which `draw` makes from a plain one."""
        y, inset = self._row(), self._letters.space / 2 if self._letters.sheet.cell else 0
        self.items.append(
            draw(Polylines.of([[(self.box.x0 + inset, y), (self._sample_end - inset, y)]]))
        )
        self._label(label, y)

    def mark(self, label: str, symbol: Symbol, size: float, pen: Pen) -> None:
        y = self._row()
        middle = self._letters.snap((self.box.x0 + self._sample_end) / 2, y)
        self.items.append(Marks(np.array([middle]), symbol, size, pen=pen))
        self._label(label, y)

    def swatches(self, labels: Sequence[str], shades: Sequence[Shade], pen: Pen) -> None:
        """Add a column of shaded boxes with the first at the bottom, as tall as room allows."""
        letters = self._letters
        roomy = len(shades) * 2 * letters.line() <= self.room / 2
        height = letters.line() * ((2 if letters.sheet.cell else 1.4) if roomy else 1)
        top = self._top
        for label, shade in reversed(list(zip(labels, shades, strict=True))):
            box = Box(self.box.x0, self._top - height, self._sample_end, self._top)
            if letters.sheet.cell:
                self.items.append(Raster(np.zeros((1, 1), np.float32), box, (shade,), pen=pen))
            else:
                self.items.append(Area.of([box.ring], shade, pen=pen))
            self._label(label, box.centre[1])
            self._top -= height
        if not letters.sheet.cell:
            left, right = self.box.x0, self._sample_end
            rules = [
                [(left, y), (right, y)] for y in np.linspace(top, self._top, len(shades) + 1)[1:-1]
            ]
            self.items.append(Strokes.of([Box(left, self._top, right, top).ring, *rules]))

    def scale_bar(self, scale: float, units: str) -> None:
        """Add a bar for a map drawn at `scale` millimetres to one of its units."""
        letters = self._letters
        longest = 0.8 * self.box.width / scale
        length = round_step(longest / 2.0001)
        written = numerals([0, length])
        left, right = self.box.x0, self.box.x0 + length * scale
        y = self._row()
        if letters.sheet.cell:
            ends = np.array([letters.snap(left, y), letters.snap(right + letters.space / 2, y)])
            self.items += [Strokes.of([ends]), Marks(ends, "plus", letters.space)]
        else:
            rise = letters.height() / 4
            stops = np.linspace(left, right, 5 if f"{length:e}"[:3] == "2.0" else 6)
            blocks = [
                Box(a, y - rise, b, y + rise).ring
                for a, b in zip(stops[::2], stops[1::2], strict=False)
            ]
            self.items += [
                Area.of(blocks, pen=BLACK),
                Strokes.of([Box(left, y - rise, right, y + rise).ring]),
            ]
        y = self._row()
        far = letters.text(written[1], right, y, align="centre")
        self.items += [letters.text("0", left, y), far]
        self.note(f"Scale in {units}" if units else "Scale in the units of x and y")

    @property
    def _sample_end(self) -> float:
        spaces = _SAMPLE_WIDTH if self._letters.sheet.cell else _SAMPLE_WIDTH - 1
        return self.box.x0 + spaces * self._letters.space

    def _label(self, label: str, y: float) -> None:
        x = self._sample_end + self._letters.space * 1.2
        first, *rest = self._letters.wrap(label, self.box.x1 - x) or [""]
        self.items.append(self._letters.text(first, x, y))
        self.items += [self._letters.text(line, x, self._row()) for line in rest]

    def _row(self, size: float = 1) -> float:
        """Take a line's height, and return its middle."""
        height = self._letters.line(size)
        self._top -= height
        return self._top + height / 2
