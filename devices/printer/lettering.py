"""Where the characters of a text fall on the grid of cells."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from plotroom.devices.printer.chain import Chain
from plotroom.devices.printer.slopes import SLACK
from plotroom.display.items import Item, Marks, Text
from plotroom.display.listing import BASELINE, INSET
from plotroom.display.polylines import Point

Placed = dict[tuple[int, int], str]
"""Strikes by (row, column), with row 0 at the bottom. A blank within a text has no strikes."""

# Lettering this many lines high can be read when it is drawn with characters.
_LARGE = 5
_UPRIGHT = 60


def is_typed(item: Item, cell: Point) -> bool:
    """Say whether an item is printed as characters at its anchors, whatever its own size."""
    if isinstance(item, Text):
        return item.height < _LARGE * cell[1]
    return isinstance(item, Marks) and item.size < _LARGE * cell[1]


def closed_up(items: Iterable[Item], cell: Point) -> Iterator[Item]:
    """Yield the items, with a label that came in fixed-pitch pieces set as one run of cells.

    Left at their own anchors, the pieces would part or collide, as the printer has another pitch.
    """
    first, length = None, 0
    for item in items:
        if not (isinstance(item, Text) and item.pitch and is_typed(item, cell)):
            yield item
            continue
        if item.angle or item.align != "left" or "\n" in item.string:
            yield item
            continue
        if first and (first.pitch, first.valign) == (item.pitch, item.valign):
            across, up = (
                (b - a) / item.pitch for a, b in zip(first.anchor, item.anchor, strict=True)
            )
            column = round(across)
            if max(abs(across - column), abs(up)) < 0.05 and 0 <= column <= length + 1:
                length = max(length, column + len(item.string))
                yield replace(item, anchor=(first.anchor[0] + column * cell[0], first.anchor[1]))
                continue
        first, length = item, len(item.string)
        yield item


def place(text: Text, chain: Chain, cell: Point, shape: tuple[int, int]) -> Placed:
    """Return a text's cells, moved or folded if need be to keep within a grid of `shape`.

    It always reads left to right or downwards, over the stretch that the lettering would take.
    """
    rows = [chain.spell(row, fixed=bool(text.pitch)) for row in text.string.split("\n")]
    cosine, sine = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
    upright = abs(sine) > math.sin(math.radians(_UPRIGHT))
    room = shape[0] if upright else shape[1]
    rows = [row[at : at + room] for row in rows for at in range(0, max(len(row), 1), room)]
    x, y = text.anchor[0] / cell[0], text.anchor[1] / cell[1]
    # Both axes are turned to run the way that the text is read: along it, then from line to line.
    along, onward = (-y, x * math.copysign(1, sine)) if upright else (x, -y)
    backwards = sine > 0 if upright else cosine < 0
    share = {"left": 0.0, "centre": 0.5, "right": 1.0}[text.align]
    share = 1 - share if backwards else share
    above = {"baseline": 1 - BASELINE, "middle": len(rows) / 2, "top": BASELINE}[text.valign]
    if backwards and not upright:
        above = len(rows) - above
    # Rounding is towards the upper or right cell, as for everything else on the page.
    first = _nearest(onward - above, up=upright and sine > 0)
    placed: Placed = {}
    for number, row in enumerate(rows):
        start = _nearest(along - share * len(row) + (2 * share - 1) * INSET, up=not upright)
        for offset, strikes in enumerate(row):
            line, position = first + number, start + offset
            if upright:
                placed[-position - 1, line if sine > 0 else -line - 1] = strikes
            else:
                placed[-line - 1, position] = strikes
    return _slid_within(placed, shape)


def _nearest(value: float, *, up: bool) -> int:
    return math.floor(value + 0.5 + (SLACK if up else -SLACK))


def _slid_within(placed: Placed, shape: tuple[int, int]) -> Placed:
    inked = [where for where, strikes in placed.items() if strikes] or list(placed)
    if not inked:
        return placed
    up, right = (
        min(max(0, -min(values)), size - 1 - max(values))
        for values, size in zip(zip(*inked, strict=True), shape, strict=True)
    )
    return {(row + up, column + right): strikes for (row, column), strikes in placed.items()}
