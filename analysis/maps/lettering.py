"""Measuring and placing words on a sheet, whether it has a pen's freedom or a printer's grid."""

import math
import textwrap
from dataclasses import dataclass

from plotroom.display.drawing import Sheet
from plotroom.display.items import Align, Text
from plotroom.display.letter import characters_of, text_width
from plotroom.display.polylines import Point
from plotroom.display.style import Pen

BLACK, RED, GREEN, BLUE, BROWN, VIOLET = (Pen(number) for number in range(1, 7))


@dataclass(frozen=True)
class Lettering:
    """Sizes are multiples of the sheet's ordinary lettering. On a grid there is only one size."""

    sheet: Sheet

    def height(self, size: float = 1) -> float:
        usual = max(self.sheet.text_height, min(self.sheet.size) / 85)
        return (
            self.sheet.text_height if self.sheet.cell else max(usual * size, self.sheet.text_height)
        )

    def line(self, size: float = 1) -> float:
        """Return the distance between baselines."""
        return self.sheet.cell[1] if self.sheet.cell else 1.9 * self.height(size)

    @property
    def space(self) -> float:
        """The usual gap between a word and what it names."""
        return self.sheet.cell[0] if self.sheet.cell else self.height()

    def width(self, string: str, size: float = 1) -> float:
        if self.sheet.cell:
            return len(characters_of(string)) * self.sheet.cell[0]
        return text_width(string, self.height(size))

    def snap(self, x: float, y: float) -> Point:
        """Return the centre of the cell that holds a point, if there are cells."""
        if not self.sheet.cell:
            return x, y
        width, height = self.sheet.cell
        return (math.floor(x / width + 1e-6) + 0.5) * width, (
            math.floor(y / height + 1e-6) + 0.5
        ) * height

    def text(
        self,
        string: str,
        x: float,
        y: float,
        *,
        size: float = 1,
        align: Align = "left",
        pen: Pen = BLACK,
    ) -> Text:
        """Return one line of text, with the middle of its capitals at `y`."""
        if not self.sheet.cell:
            return Text(string, (x, y), self.height(size), align=align, valign="middle", pen=pen)
        width, height = self.sheet.cell
        start = x - {"left": 0, "centre": 0.5, "right": 1}[align] * self.width(string)
        column, row = self.snap(start + width / 2, y)
        return Text(string, (column - 0.4 * width, row - 0.3 * height), self.height(), pen=pen)

    def wrap(self, string: str, room: float, size: float = 1) -> list[str]:
        """Break a string into lines no wider than `room`."""
        string = " ".join("".join(c if c.isprintable() else " " for c in string).split())
        for columns in range(max(1, min(len(string), int(2 * room / self.space))), 0, -1):
            lines = textwrap.wrap(string, columns, break_on_hyphens=False)
            if all(self.width(line, size) <= room for line in lines):
                break
        return lines

    def shortened(self, string: str, room: float, size: float = 1) -> str:
        """Return a string on one line, cut short with dots if it is wider than `room`."""
        first, *rest = self.wrap(string, room, size) or [""]
        if not rest:
            return first
        return self.wrap(string, room - self.width("...", size), size)[0] + "..."
