"""The plot that the subroutines draw on."""

from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.fit import Placement
from plotroom.display.items import Item, Strokes, Text
from plotroom.display.polylines import Box, Point
from plotroom.display.style import Pen, check_range

INCH = 25.4

_MARGIN = 0.25 * INCH
# Twice this, and the margins, still fit the largest page.
_FURTHEST = 19_000


class Paper:
    """The pen and what it has drawn. It keeps millimetres, and is told the program's own inches."""

    def __init__(self) -> None:
        self.origin: Point = (0.0, 0.0)
        self.factor = 1.0
        self.position: Point = (0.0, 0.0)
        self.after_text: Point = (0.0, 0.0)
        self._least: Point = (0.0, 0.0)
        self._pen = Pen()
        self._items: list[Item] = []
        self._lines: list[list[Point]] = []
        self._down = False

    def place(self, x: float, y: float) -> Point:
        """Return where on the paper a program's point is."""
        unit = INCH * self.factor
        place = self.origin[0] + float(x) * unit, self.origin[1] + float(y) * unit
        for name, value in zip("xy", place, strict=True):
            check_range(f"{name}, in inches from the start,", value / INCH, -_FURTHEST, _FURTHEST)
        return place

    def inches(self, place: Point) -> Point:
        """Return what the program calls a place on the paper."""
        unit = INCH * self.factor
        return (place[0] - self.origin[0]) / unit, (place[1] - self.origin[1]) / unit

    def go(self, x: float, y: float, *, down: bool) -> None:
        place = self.place(x, y)
        if down and self._down:
            self._lines[-1].append(place)
        elif down:
            self._lines.append([self.position, place])
        self.position, self._down = place, down
        self._least = min(self._least[0], place[0]), min(self._least[1], place[1])

    def letter(self, string: str, x: float, y: float, height: float, angle: float) -> None:
        size = height * INCH * self.factor
        text = Text(string, self.place(x, y), size, angle=angle, pitch=size, pen=self._pen)
        self._lift()
        if string.strip():
            self._items.append(text)

    def take(self, pen: Pen) -> None:
        self._lift()
        self._pen = pen

    def page(self) -> Page:
        """Return a page that holds the ink and the pen's starting point."""
        items = [*self._items, *self._strokes()]
        ink = Page((1, 1), items).bounds or Box(0, 0, 0, 0)
        # Programs found the paper's edge by running the raised pen into the carriage's stop.
        left, bottom = (
            low - _MARGIN if low < 0 and low <= least else least
            for low, least in zip(ink[:2], self._least, strict=True)
        )
        size = ink.x1 + _MARGIN - left, ink.y1 + _MARGIN - bottom
        return Placement(shift=(-left + 0.0, -bottom + 0.0)).page(Page(size, items), size)

    def _strokes(self) -> list[Strokes]:
        lines = Strokes.of(self._lines).lines.without_repeats()
        return [Strokes(lines, pen=self._pen)] if self._lines else []

    def _lift(self) -> None:
        self._items += self._strokes()
        self._lines, self._down = [], False


class Job:
    """What `plots` returns. Give it to `plotroom.write`, during the plot or after its end."""

    def __init__(self, paper: Paper) -> None:
        self._paper = paper

    def draw(self, sheet: Sheet | None = None, /) -> Drawing:
        """Return the display list so far. It is at true size, whatever the sheet."""
        return Drawing([self._paper.page()])
