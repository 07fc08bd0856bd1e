"""A figure's text in single strokes, measured as it will be drawn."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from plotroom.display.drawing import bounds_of
from plotroom.display.font import CAP_HEIGHT, glyph
from plotroom.display.items import Strokes, Text
from plotroom.display.letter import rotation, text_width
from plotroom.display.polylines import Box, Point, Polylines
from plotroom.display.region import Region
from plotroom.display.style import Pen, tone_of
from plotroom.mpl.mathtext import Sign, formula
from plotroom.mpl.painter import BLACK, Paint, Painter

CAPITAL = CAP_HEIGHT / 32
"""A capital's height in ems. At this, the stroke font is as wide as matplotlib's usual one."""

_DESCENDER, _LINE_GAP = 7 / 32, 0.3
_ITALIC = 12.0
_PALE = 0.15
# Symbols that the stroke font has under another name.
_STAND_INS = {
    "ϵ": "ε",
    "ϕ": "φ",
    "ϑ": "θ",
    "⋅": "·",
    "∗": "*",
    "∼": "~",
    "∏": "Π",
    "∣": "|",
    "∘": "o",
}
_STAND_INS |= {"\u0302": "^", "\u0303": "~", "\u0304": "-", "\u20d7": "→", "\u0307": "."}


class Label(NamedTuple):
    """One line of text. `size` is in points, and `anchor` is the left end of its baseline."""

    string: str
    size: float
    is_maths: bool
    slanted: bool = False
    anchor: Point = (0.0, 0.0)
    angle: float = 0.0
    paint: Paint = Paint(BLACK)
    in_legend: bool = False
    tick: Point | None = None
    """Where it hangs from, if it names a tick below an axis."""


class StrokeLettering:
    """Letters at `point` millimetres to the point, with no capital lower than `smallest`."""

    def __init__(self, painter: Painter, point: float, smallest: float) -> None:
        self._painter, self._point, self._smallest = painter, point, smallest

    def _em(self, label: Label) -> float:
        return max(label.size * self._point, self._smallest / CAPITAL)

    def line_metrics(self, label: Label) -> tuple[float, float, float]:
        """Return the ascent and the descent of a line, and the gap between lines."""
        em = self._em(label)
        return CAPITAL * em, _DESCENDER * em, _LINE_GAP * em

    def measure(self, label: Label) -> tuple[float, float, float]:
        """Return a label's width, its whole height, and how much of that is below the baseline."""
        # No line is lower than any other, so that a row of labels shares a baseline.
        ascent, descent, _ = self.line_metrics(label)
        if not label.is_maths:
            return text_width(label.string, ascent), ascent + descent, descent
        width, height, depth = np.array(formula(label.string)[:3]) * self._em(label)
        ascent, descent = max(ascent, height - depth), max(descent, depth)
        return width, ascent + descent, descent

    def draw(self, label: Label, clip: Region | None) -> None:
        """Letter a label, on a patch cleared of hatching so that it can be read."""
        em, turn = self._em(label), rotation(label.angle)
        width, height, descent = self.measure(label)
        ring = Box(0, -descent, width, height - descent).grown(0.12 * em).ring @ turn + label.anchor
        box = Box.around(ring)
        if not (box and box.meets(self._painter.page) and label.string.strip()):
            return
        self._painter.cover(Region.of(Polylines.of([ring])), clip, shading_only=True)
        # Pale lettering was meant to stand on a dark ground, which has just been cleared.
        pen = Pen(1, BLACK if tone_of(label.paint.colour) < _PALE else label.paint.colour)
        parts: list[Text | Strokes] = [
            Text(label.string, (0, 0), CAPITAL, slant=_ITALIC * label.slanted)
        ]
        for part in _parts(label.string) if label.is_maths else parts:
            if isinstance(part, Text):
                x, y = np.array(part.anchor) * em @ turn + label.anchor
                part = replace(part, anchor=(x, y), height=part.height * em, angle=label.angle)
            else:
                part = Strokes(part.lines.with_points(part.lines.points * em @ turn + label.anchor))
            if bounds_of(part):
                self._painter.add(replace(part, pen=pen), clip)


def _parts(source: str) -> Iterator[Text | Strokes]:
    """Yield the letters and rules of a formula one em high."""
    laid_out = formula(source)
    for sign in laid_out.signs:
        if len(sign.outline):
            yield _stroked(sign)
    for rule in laid_out.rules:
        yield Strokes.of([[(rule.x0, rule.centre[1]), (rule.x1, rule.centre[1])]])


def _stroked(sign: Sign) -> Text | Strokes:
    character = _STAND_INS.get(sign.character, sign.character)
    own, box = glyph(character), sign.outline.bounds
    if not (own and own.lines.bounds and box):
        return Strokes(sign.outline)
    if sign.ordinary and sign.advance > 0 and character != "√":
        slant = _ITALIC * sign.slanted
        middle = sign.x + sign.advance / 2 - 0.05 * sign.size * sign.slanted
        return Text(character, (middle, sign.y), CAPITAL * sign.size, slant=slant, align="centre")
    # Roots, tall brackets and accents are stretched to the room that was made for them.
    ink = own.lines.bounds
    stretch = box.width / max(ink.width, 1), box.height / max(ink.height, 1)
    return Strokes(own.lines.with_points((own.lines.points - ink.centre) * stretch + box.centre))
