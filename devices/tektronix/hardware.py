"""Where the terminal's own characters and dashes can stand in for drawn ones."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.profile import TerminalProfile
from plotroom.display.items import Item, Strokes, Text
from plotroom.display.letter import ACROSS, DOWN, LINE_SPACING
from plotroom.display.style import Dash

# A character is two thirds of its cell wide, so neighbours stay clear at the tightest pitch.
_PITCHES, _HEIGHTS = (0.9, 1.2), (0.9, 1.2)
_MOST_DRIFT = 1.0
_PERIOD_FACTOR, _DUTY_SLACK = 1.5, 0.15


class Word(NamedTuple):
    """Characters to type from one address."""

    x: int
    y: int
    cell: tek.Cell
    string: str


def typeset(text: Text, profile: TerminalProfile) -> list[Word] | None:
    """Return how to type a text with every character in its place, or None if it must be drawn."""
    rows = text.string.split("\n")
    typeable = all(row.isascii() and row.isprintable() for row in rows)
    if not (text.pitch and typeable) or text.angle % 360 or text.slant:
        return None
    pitch, height = text.pitch / profile.unit, text.height / profile.unit
    cells = [
        cell
        for cell in tek.CELLS[: None if profile.enhanced else 1]
        if _PITCHES[0] <= pitch / cell.width <= _PITCHES[1]
        and _HEIGHTS[0] <= height / cell.capital <= _HEIGHTS[1]
    ]
    if not cells:
        return None
    cell = min(cells, key=lambda cell: abs(cell.width - pitch))
    x, y = (value / profile.unit for value in text.anchor)
    if text.valign != "baseline":
        y += height * (DOWN[text.valign] * (1 + LINE_SPACING * (len(rows) - 1)) - 1)
    words: list[Word] = []
    for number, row in enumerate(rows):
        left = x - ACROSS[text.align] * (len(row) - 1 / 3) * pitch + (pitch - cell.width) / 3
        words += _words(row, left, y - number * LINE_SPACING * height, pitch, cell, profile.step)
    on_screen = all(
        0 <= word.x < tek.WIDTH - (len(word.string) - 1) * cell.width and 0 <= word.y < tek.HEIGHT
        for word in words
    )
    return words if on_screen else None


def _words(row: str, x: float, y: float, pitch: float, cell: tek.Cell, step: int) -> list[Word]:
    """Split a row wherever the terminal's own spacing would carry a character out of place."""
    words: list[Word] = []
    start = 0
    for index, character in enumerate(row):
        if character == " ":
            continue
        wanted = x + index * pitch
        if words and abs(words[-1].x + (index - start) * cell.width - wanted) <= _MOST_DRIFT * step:
            words[-1] = words[-1]._replace(string=row[start : index + 1])
        else:
            words.append(Word(round(wanted / step) * step, round(y / step) * step, cell, character))
            start = index
    return words


def line_styles(items: Iterable[Item], unit: float) -> dict[Dash, int]:
    """Return the terminal's style for each dash that has one. No two dashes share a style."""
    steps: dict[Dash, list[Strokes]] = {}
    for item in items:
        if isinstance(item, Strokes) and item.dash and len(item.lines):
            steps.setdefault(item.dash, []).append(item)
    styles = {}
    for style, pattern in list(enumerate(tek.LINE_STYLES))[1:]:
        misfits = {dash: _misfit([part / unit for part in dash], pattern) for dash in steps}
        best = min(misfits, key=misfits.__getitem__, default=None)
        if best is None or best in styles or misfits[best] > math.log(_PERIOD_FACTOR):
            continue
        # Some terminals start the pattern afresh with each vector, which makes a curve solid.
        length = sum(item.lines.steps.sum() for item in steps[best])
        vectors = sum(len(item.lines.points) - len(item.lines) for item in steps[best])
        if misfits[best] < 1e-6 or length >= 2 * sum(best) * vectors:
            styles[best] = style
    return styles


def _misfit(dash: list[float], pattern: tuple[int, ...]) -> float:
    """Return the log of the ratio of two patterns' periods, or infinity if their shapes differ."""
    period, own = sum(dash), sum(pattern)
    if len(dash) != len(pattern) or not period:
        return math.inf
    if any(abs(a / period - b / own) > _DUTY_SLACK for a, b in zip(dash, pattern, strict=True)):
        return math.inf
    return abs(math.log(period / own))
