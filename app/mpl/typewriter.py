"""A figure's text for a printer, where every character fills one cell whatever its size."""

from itertools import groupby

import numpy as np

from plotroom.display.drawing import bounds_of
from plotroom.display.items import Text
from plotroom.display.letter import characters_of, rotation
from plotroom.display.polylines import Box, Point, Polylines
from plotroom.display.region import Region
from plotroom.mpl.lettering import Label
from plotroom.mpl.mathtext import Sign, formula
from plotroom.mpl.painter import Painter

# In rows. A character's middle is then half its ascent up, which is where matplotlib looks for it.
_ASCENT, _DESCENT = 0.6, 0.2
_MOST_STAGGER = 4
_ON_EVERY_CHAIN = str.maketrans({"−": "-", "×": "x", "⋅": "*", "∑": "sum", "∫": "int", "∞": "inf"})


class Typewriter:
    """Measures and places labels in cells. `height` is that of a capital."""

    def __init__(self, painter: Painter, cell: Point, height: float) -> None:
        self._painter, self._cell, self._height = painter, cell, height
        self._ticks: list[Box] = []

    def line_metrics(self, label: Label) -> tuple[float, float, float]:
        """Return the ascent and the descent of a line, and the gap between lines."""
        row = self._cell[1]
        return _ASCENT * row, _DESCENT * row, (1 - _ASCENT - _DESCENT) * row

    def measure(self, label: Label) -> tuple[float, float, float]:
        """Return a label's width, its whole height, and how much of that is below the baseline."""
        ascent, descent, _ = self.line_metrics(label)
        return len(characters_of(_typed(label))) * self._cell[0], ascent + descent, descent

    def draw(self, label: Label, clip: Region | None) -> None:
        """Type a label, whole or not at all, about the middle of the room that was made for it."""
        string, (width, _, _), (column, row) = _typed(label), self.measure(label), self._cell
        x, y = np.array([width / 2, _ASCENT * row / 2]) @ rotation(label.angle) + label.anchor
        upright = abs(label.angle % 180 - 90) < 30
        if label.tick is not None:
            x, y, upright = *self._under_tick(label.tick, width), False
        sample = label.in_legend and self._painter.latest and bounds_of(self._painter.latest)
        if (
            sample
            and abs(sample.centre[1] - y) < row
            and not isinstance(self._painter.latest, Text)
        ):
            y = sample.centre[1]  # A legend's words must share a row with the sample they name.
        half = (column / 2, width / column * row / 2) if upright else (width / 2, row / 2)
        box = Box(x - half[0], y - half[1], x + half[0], y + half[1])
        hidden = clip is not None and not clip.contains(np.array(x), np.array(y))
        if string.strip() and box.meets(self._painter.page) and not hidden:
            self._painter.cover(Region.of(Polylines.of([box.ring])), None, shading_only=True)
            x, y = np.clip((x, y), 0, self._painter.page[2:])
            self._painter.add(
                Text(
                    string,
                    (x, y),
                    self._height,
                    angle=90 * upright,
                    align="centre",
                    valign="middle",
                )
            )

    def _under_tick(self, top: Point, width: float) -> Point:
        """Place a tick's label. A printer cannot slant crowded ones, so they are staggered."""
        (x, y), (column, row) = top, self._cell
        reach = (width + 1.5 * column) / 2
        for down in range(_MOST_STAGGER):
            middle = y - (down + 0.5) * row
            box = Box(x - reach, middle - row / 4, x + reach, middle + row / 4)
            if not any(map(box.meets, self._ticks)):
                break
        self._ticks.append(box)
        return x, middle


def _typed(label: Label) -> str:
    """Return a label on one line, with powers after ^, indices after _, and fractions with /."""
    if not label.is_maths:
        return label.string.translate(_ON_EVERY_CHAIN)
    laid_out = formula(label.string)
    return _in_line(laid_out.signs, laid_out.rules).translate(_ON_EVERY_CHAIN)


def _in_line(signs: list[Sign], rules: list[Box]) -> str:
    def bar_of(sign: Sign) -> Box | None:
        bars = (rule for rule in rules if rule.x0 <= sign.x + sign.advance / 2 <= rule.x1)
        return max(bars, key=lambda rule: rule.width, default=None)

    typed = ""
    for bar, group in groupby(signs, key=bar_of):
        part = list(group)
        if bar is None:
            typed += _with_scripts(part)
            continue
        inner = [rule for rule in rules if rule != bar]
        sides = [s for s in part if s.y > bar.y0], [s for s in part if s.y <= bar.y0]
        typed += "/".join(_bracketed(_in_line(side, inner)) for side in sides if side)
    return typed


def _with_scripts(signs: list[Sign]) -> str:
    base = max(signs, key=lambda sign: sign.size if sign.ordinary else 0)

    def script(sign: Sign) -> str:
        if not sign.ordinary or sign.size > 0.9 * base.size or abs(sign.y - base.y) < 0.02:
            return ""
        return "^" if sign.y > base.y else "_"

    typed = ""
    for mark, group in groupby(signs, key=script):
        part = list(group)
        # An accent has no advance, and no cell of its own to stand in.
        word = "".join(sign.character for sign in part if sign.advance)
        typed += mark + _bracketed(_with_scripts(part)) if mark else word
    return typed.replace("^∘", "°").replace("√", "sqrt ")


def _bracketed(word: str) -> str:
    return word if len(word) == 1 or word.lstrip("−-").replace(".", "").isalnum() else f"({word})"
