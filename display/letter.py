"""Text and marks as pen strokes."""

import math
import unicodedata
from functools import cache, lru_cache

import numpy as np

from plotroom.display.errors import warn
from plotroom.display.font import CAP_HEIGHT, STAND_IN, Glyph, glyph
from plotroom.display.items import Marks, Symbol, Text
from plotroom.display.polylines import Floats, Polylines, offsets_of

LINE_SPACING = 1.7
"""The distance between baselines, in capital heights."""

# On a fixed pitch, a glyph takes the left two thirds of its cell, as on HP's plotters.
_CELL, _BODY = 21.0, 14.0

ACROSS = {"left": 0.0, "centre": 0.5, "right": 1.0}
"""How far along a line its anchor is."""
DOWN = {"top": 0.0, "middle": 0.5}
"""How far down a block of lines its anchor is."""


def rotation(degrees: float) -> Floats:
    """Return the matrix that turns (x, y) rows anticlockwise: `points @ rotation(30)`."""
    cosine, sine = (round(part(math.radians(degrees)), 15) for part in (math.cos, math.sin))
    return np.array([[cosine, sine], [-sine, cosine]])


def characters_of(string: str) -> list[str]:
    """Split a string into characters, each with the combining accents that follow it."""
    if string.isascii():
        return list(string)
    characters: list[str] = []
    for point in unicodedata.normalize("NFC", string):
        if characters and unicodedata.combining(point) and len(characters[-1]) < 4:
            characters[-1] += point
        else:
            characters.append(point)
    return characters


@cache
def _cell_glyph(character: str) -> Glyph:
    lines = (glyph(character) or STAND_IN).lines
    if box := lines.bounds:
        squeeze = _BODY / max(box.width, _BODY)
        lines = lines.with_points(
            (lines.points - (box.centre[0], 0)) * (squeeze, 1) + (_BODY / 2, 0)
        )
    return Glyph(lines, _CELL)


def text_width(string: str, height: float) -> float:
    """Return the width of the longest line of proportional lettering."""
    rows = (characters_of(row) for row in string.split("\n"))
    longest = max(sum((glyph(character) or STAND_IN).advance for character in row) for row in rows)
    return longest * height / CAP_HEIGHT


def letter(text: Text, *, quiet: bool = False) -> Polylines:
    """Return the strokes of a text. A missing glyph is drawn as a crossed box, with a warning."""
    if not quiet:
        for character in sorted(set(characters_of(text.string)) - {"\n"}):
            if glyph(character) is None:
                code = f"U+{ord(character[0]):04X}"
                warn(f"no glyph for {character!r} ({code}); drawn as a crossed box")
    return (_remembered if len(text.string) <= _SHORT else _strokes)(text)


def _strokes(text: Text) -> Polylines:
    rows = [characters_of(row) for row in text.string.split("\n")]
    leading = LINE_SPACING * CAP_HEIGHT
    block_height = CAP_HEIGHT + leading * (len(rows) - 1)
    y = 0.0 if text.valign == "baseline" else DOWN[text.valign] * block_height - CAP_HEIGHT
    parts, places = [], []
    for row in rows:
        glyphs = [_cell_glyph(c) if text.pitch else glyph(c) or STAND_IN for c in row]
        width = sum(each.advance for each in glyphs) - (_CELL - _BODY if text.pitch else 0)
        x = -ACROSS[text.align] * width
        for each in glyphs:
            if len(each.lines):
                parts.append(each.lines)
                places.append((x, y))
            x += each.advance
        y -= leading
    lines = Polylines.join(parts)
    if not parts:
        return lines
    points = lines.points + np.repeat(places, [len(part.points) for part in parts], axis=0)
    up = text.height / CAP_HEIGHT
    across = text.pitch / _CELL if text.pitch else up
    shape = np.array([[across, 0], [up * math.tan(math.radians(text.slant)), up]])
    return lines.with_points(points @ (shape @ rotation(text.angle)) + text.anchor)


# A text is lettered once to find its bounds, and again soon after to draw it. Only short ones are
# kept, or an emulator that ran for long would fill the memory.
_remembered, _SHORT = lru_cache(maxsize=1024)(_strokes), 150


def _polygon(corners: int, start: float = 0) -> Floats:
    angles = np.radians(start) + np.arange(corners + 1) % corners * (2 * np.pi / corners)
    return np.column_stack([np.cos(angles), np.sin(angles)])


@cache
def _symbol(name: Symbol, rings: int) -> Polylines:
    """Return a symbol within the square from -1 to 1. A dot is filled with that many rings."""
    plus = np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]], dtype=float)
    cross = np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]], dtype=float)
    shapes: dict[Symbol, list[Floats]] = {
        "dot": [_polygon(16) * ring / rings for ring in range(rings, 0, -1)],
        "plus": [*plus],
        "cross": [*cross],
        "star": [*plus, *(cross * math.sqrt(0.5))],
        "circle": [_polygon(24)],
        "square": [np.sign(_polygon(4, 45))],
        "triangle": [_polygon(3, 90)],
        "diamond": [_polygon(4)],
    }
    return Polylines.of(shapes[name])


def stamp(marks: Marks) -> Polylines:
    """Return the strokes of a set of marks. A dot no wider than the pen is one touch of it."""
    if marks.symbol == "dot" and marks.size <= marks.pen.width:
        return Polylines.of_dots(marks.points)
    shape = _symbol(marks.symbol, min(math.ceil(marks.size / max(marks.pen.width, 0.1)), 100))
    points = marks.points[:, None] + shape.points * (marks.size / 2)
    return Polylines(points.reshape(-1, 2), offsets_of(np.tile(shape.counts, len(marks.points))))
