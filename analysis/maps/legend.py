"""The panel beside a map: keys, notes and the scale bar, stacked from the top."""

from collections.abc import Callable, Sequence

import numpy as np

from plotroom.analysis.maps.lettering import BLACK, Lettering
from plotroom.analysis.maps.scales import numerals, round_step
from plotroom.analysis.maps.shading import Fill
from plotroom.display.items import Area, Item, Marks, Raster, Strokes, Symbol
from plotroom.display.polylines import Box, Point, Polylines
from plotroom.display.style import Pen

_SAMPLE_WIDTH = 6
"""The width of a swatch or a sample line, in spaces."""


class Legend:
    """Each method adds an entry below the last. On a grid, entries keep to whole rows."""

    def __init__(self, lettering: Lettering, box: Box) -> None:
        self.items: list[Item] = []
        self.box = box
        self._letters = lettering
        self._top = box.y1
        self._entries = 0

    @property
    def room(self) -> float:
        """The height that is still free."""
        return self._top - self.box.y0

    def gap(self) -> None:
        """Leave a line between groups of entries."""
        if self._entries != len(self.items):
            self._entries = len(self.items)
            self._row(1 if self._letters.sheet.cell else 0.8)

    def heading(self, string: str) -> None:
        letters = self._letters
        first, *rest = letters.wrap(string, self.box.width, 1.2) or [""]
        for line in filter(None, [first, letters.shortened(" ".join(rest), self.box.width, 1.2)]):
            self.items.append(letters.text(line, self.box.x0, self._row(1.2), size=1.2))
        self._top -= letters.line() * (1 if letters.sheet.cell else 0.3)
        self._entries = len(self.items)

    def note(self, string: str) -> None:
        for line in self._letters.wrap(string, self.box.width):
            self.items.append(self._letters.text(line, self.box.x0, self._row()))

    def figure(self, name: str, value: str) -> None:
        """Add a name at the left and its value at the right, cutting the name short if need be."""
        y, letters = self._row(), self._letters
        value = letters.shortened(value, 0.75 * self.box.width)
        name = letters.shortened(name, self.box.width - letters.width(value) - letters.space)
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
        self.sample(label, lambda place: [Marks(np.array([place]), symbol, size, pen=pen)], size)

    def sample(self, label: str, draw: Callable[[Point], Sequence[Item]], size: float = 0) -> None:
        """Add a symbol of some height, which `draw` makes about a point."""
        letters = self._letters
        y = self._row(1 if letters.sheet.cell else max(1, size / letters.line() + 0.2))
        self.items += draw(letters.snap((self.box.x0 + self._sample_end) / 2, y))
        self._label(label, y)

    def swatches(self, labels: Sequence[str], fills: Sequence[Fill]) -> None:
        """Add a column of shaded boxes with the first at the bottom, as tall as room allows."""
        letters = self._letters
        tall = letters.line() * (2 if letters.sheet.cell else 1.4)
        height = tall if len(fills) * tall <= self.room / 2.4 else letters.line()
        top, room = self._top, self.box.x1 - self._label_start
        # Long labels take a second line, and all the boxes grow to match.
        lines = [self._two_lines(label, room) for label in labels]
        height = max(height, letters.line() * max(map(len, lines)))
        for label, fill in reversed(list(zip(lines, fills, strict=True))):
            box = Box(self.box.x0, self._top - height, self._sample_end, self._top)
            if letters.sheet.cell:
                self.items.append(Raster(np.zeros((1, 1), np.float32), box, (fill.shade,)))
            else:
                self.items += fill.items(Polylines.of([box.ring]))
            for number, line in enumerate(label):
                y = box.centre[1] + letters.line() * ((len(label) - 1) / 2 - number)
                self.items.append(letters.text(line, self._label_start, y))
            self._top -= height
        if not letters.sheet.cell:
            left, right = self.box.x0, self._sample_end
            rules = [
                [(left, y), (right, y)] for y in np.linspace(top, self._top, len(fills) + 1)[1:-1]
            ]
            self.items.append(Strokes.of([Box(left, self._top, right, top).ring, *rules]))

    def north(self) -> None:
        """Add an arrow that points up the sheet."""
        letters = self._letters
        if letters.sheet.cell:
            self.note("North is at the top.")
            return
        x, unit = (self.box.x0 + self._sample_end) / 2, letters.height()
        self.items.append(letters.text("N", x, self._row(), align="centre"))
        tip, self._top = self._top, self._top - 5 * unit
        left, right = (
            [(x, tip), (x + side * unit, self._top), (x, self._top + unit)] for side in (-1, 1)
        )
        self.items += [Area.of([left]), Strokes.of([[*left, *right[1::-1]], [left[2], left[0]]])]

    def block(self, rows: Sequence[tuple[str, str]], foot: float) -> None:
        """Add a ruled title block of names and values. It stands on `foot` if it has the room."""
        letters, (x0, _, x1, _) = self._letters, self.box
        if letters.sheet.cell:
            for name, value in rows:
                self.figure(name, value)
            return
        height, inset = 1.25 * letters.line(), 0.6 * letters.space
        middle = x0 + max(letters.width(name) for name, _ in rows) + 2 * inset
        top = min(self._top, foot + len(rows) * height)
        rules = top - height * np.arange(len(rows) + 1)
        for (name, value), y in zip(rows, rules - height / 2, strict=False):
            value = letters.shortened(value, x1 - middle - 1.5 * inset)
            self.items += [
                letters.text(name, x0 + inset, y),
                letters.text(value, middle + inset, y),
            ]
        self._top = float(rules[-1])
        lines = [[(x0, y), (x1, y)] for y in rules[1:-1]] + [[(middle, top), (middle, self._top)]]
        self.items.append(Strokes.of([Box(x0, self._top, x1, top).ring, *lines]))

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
        self.note(f"Scale in {units or 'units of x and y'}")

    @property
    def _sample_end(self) -> float:
        spaces = _SAMPLE_WIDTH if self._letters.sheet.cell else _SAMPLE_WIDTH - 1
        return self.box.x0 + spaces * self._letters.space

    @property
    def _label_start(self) -> float:
        return self._sample_end + self._letters.space * (1 if self._letters.sheet.cell else 1.2)

    def _two_lines(self, label: str, room: float) -> list[str]:
        first, *rest = self._letters.wrap(label, room + 1e-6) or [""]
        return [first, self._letters.shortened(" ".join(rest), room)] if rest else [first]

    def _label(self, label: str, y: float) -> None:
        x = self._label_start
        first, *rest = self._two_lines(label, self.box.x1 - x)
        self.items.append(self._letters.text(first, x, y))
        self.items += [self._letters.text(line, x, self._row()) for line in rest]

    def _row(self, size: float = 1) -> float:
        """Take a line's height, and return its middle."""
        height = self._letters.line(size)
        self._top -= height
        return self._top + height / 2
