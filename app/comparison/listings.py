"""Comparing listings cell by cell. The order of the strikes in a cell makes no difference."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from plotroom.comparison.findings import COMMON, EXTRA, MISSING, Findings, Flaws
from plotroom.devices.printer.cells import page_cells
from plotroom.devices.printer.face import set_type, type_of
from plotroom.display.drawing import Page
from plotroom.display.items import Item, Strokes
from plotroom.display.listing import Listing, listing_of, passes_of
from plotroom.display.polylines import Box, Point
from plotroom.display.style import Pen

Cells = dict[tuple[int, int], str]
"""The strikes at each (line, column), from 0 at the top left."""

_CELLS_NAMED = 5


def is_printed(page: Page) -> bool:
    """Say whether a page holds printed lines and nothing else."""
    return not page.items or listing_of(page) is not None


def compare_listings(a: Page, b: Page, *, fit: bool, ignore: Sequence[Box]) -> Findings:
    """Find the strikes that only one page has. With `fit`, the margins may differ."""
    expected, actual = page_cells(a), page_cells(b)
    cell, top = (listing_of(a) or listing_of(b) or Listing([], (1, 1))).cell, a.size[1]
    if fit and expected and actual:
        down, across = (np.min([*expected], axis=0) - np.min([*actual], axis=0)).tolist()
        actual = {(line + down, column + across): s for (line, column), s in actual.items()}
    missing: Cells = {}
    extra: Cells = {}
    for spot in sorted({spot for spot, _ in expected.items() ^ actual.items()}):
        x, y = _box(spot, cell, top).centre
        if not any(box.holds(Box(x, y, x, y)) for box in ignore):
            ours, theirs = Counter(expected.get(spot, "")), Counter(actual.get(spot, ""))
            for found, strikes in ((missing, ours - theirs), (extra, theirs - ours)):
                if strikes:
                    found[spot] = "".join(strikes.elements())

    def picture() -> list[Item]:
        layers = (
            (expected, Pen(1, COMMON)),
            (missing, Pen(2, MISSING, 0.45)),
            (extra, Pen(4, EXTRA)),
        )
        return [_printed(cells, cell, top, pen) for cells, pen in layers]

    changed = sorted({*missing, *extra})
    notes = [
        f"line {line + 1}, column {column + 1}: {_said(expected.get((line, column)))} became"
        f" {_said(actual.get((line, column)))}"
        for line, column in changed[:_CELLS_NAMED]
    ]
    if len(changed) > _CELLS_NAMED:
        notes.append(f"{len(changed):,} cells differ in all")
    return Findings(_flaws(missing, cell, top), _flaws(extra, cell, top), picture, notes)


def _said(strikes: str | None) -> str:
    return repr(strikes) if strikes else "a blank"


def _box(spot: tuple[int, int], cell: Point, top: float) -> Box:
    (line, column), (width, height) = spot, cell
    return Box(column * width, top - (line + 1) * height, (column + 1) * width, top - line * height)


def _flaws(cells: Cells, cell: Point, top: float) -> Flaws:
    length = {each: type_of(each).steps.sum() for each in set("".join(cells.values()))}
    amounts = np.array([sum(map(length.__getitem__, strikes)) for strikes in cells.values()])
    return Flaws.of(np.reshape([_box(spot, cell, top) for spot in cells], (-1, 4)), amounts)


def _printed(cells: Cells, cell: Point, top: float, pen: Pen) -> Strokes:
    if not cells:
        return Strokes.of([])
    rows, columns = np.max([*cells], axis=0) + 1
    lines = [
        passes_of([cells.get((line, column), "") for column in range(columns)])
        for line in range(rows)
    ]
    return Strokes(set_type(lines, cell, (0, top)), pen=pen)
