"""Printed pages as they look: type struck through a ribbon onto fanfold paper."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from plotroom.devices.options import WriteOptions
from plotroom.devices.printer.face import PITCH, WEIGHT, set_type
from plotroom.devices.printer.profile import PrinterProfile
from plotroom.display.drawing import Drawing, Page
from plotroom.display.items import Area, Item, Strokes
from plotroom.display.listing import listing_of
from plotroom.display.polylines import Box, Point, Polylines
from plotroom.display.style import Pen, Shade

# 132 columns in the middle of paper 14 7/8 inches wide leave this much on each side.
_MARGIN = 21.2725
_HALF_INCH = 12.7
_HOLE = 3.97

_RIBBON = (24, 24, 32)
_BAR = Shade(0.1, colour=(214, 236, 214))
_BEHIND = Shade(0.6, colour=(112, 116, 120))
_RULING = Pen(3, (136, 188, 144), 0.18)
_PERFORATION = Pen(2, (176, 176, 170), 0.15)


def portray(drawing: Drawing, profile: PrinterProfile, options: WriteOptions) -> Drawing:
    """Return each page on green-bar paper or, for any other look, on plain paper."""
    greenbar = options.look in ("auto", "greenbar")
    return Drawing([_on_paper(page, profile, greenbar=greenbar) for page in drawing.pages])


def _on_paper(page: Page, profile: PrinterProfile, *, greenbar: bool) -> Page:
    listing = listing_of(page)
    if listing is None and page.items:
        return page
    lines, cell = listing or ([], profile.cell)
    size = page.size[0] + 2 * _MARGIN, page.size[1]
    form = profile.form.lines * profile.cell[1]
    items = list(_stationery(size, form, cell)) if greenbar else []
    if lines:
        ribbon = Pen(1, _RIBBON, WEIGHT * cell[0] / PITCH)
        items.append(Strokes(set_type(lines, cell, (_MARGIN, size[1])), pen=ribbon))
    return Page(size, items)


def _stationery(size: Point, form: float, cell: Point) -> Iterator[Item]:
    """Yield what is on the paper before it is printed: bars, line numbers, holes, perforations."""
    width, height = size
    left, right = _MARGIN - 2, width - _MARGIN + 2
    tops = np.arange(height, 0.1, -form)
    for top in tops.tolist():
        foot = max(top - form, 0)
        bars = [
            Box(left, max(y - _HALF_INCH, foot), right, y).ring
            for y in np.arange(top, foot + 0.1, -2 * _HALF_INCH).tolist()
        ]
        yield Area.of(bars, _BAR, pen=_RULING)
        yield Strokes(
            _line_numbers(top, round((top - foot) / cell[1]), cell[1], width), pen=_RULING
        )
    yield Strokes.of([[(x, 0), (x, height)] for x in (left, right)], pen=_RULING)
    tears = [[(x, 0), (x, height)] for x in (_HALF_INCH, width - _HALF_INCH)]
    tears += [[(0, y), (width, y)] for y in tops[1:].tolist()]
    yield Strokes.of(tears, pen=_PERFORATION, dash=(1.6, 0.9))
    turn = np.linspace(0, 2 * np.pi, 21)
    hole = np.column_stack([np.cos(turn), np.sin(turn)]) * (_HOLE / 2)
    for x in (_HALF_INCH / 2, width - _HALF_INCH / 2):
        heights = np.arange(height - _HALF_INCH / 2, _HOLE, -_HALF_INCH)
        yield Area.of([hole + np.array([x, y]) for y in heights], _BEHIND, pen=_PERFORATION)


@lru_cache(maxsize=8)
def _line_numbers(top: float, count: int, spacing: float, width: float) -> Polylines:
    numbers, cell = [[f"{number:3}"] for number in range(1, count + 1)], (1.6, spacing)
    sides = _HALF_INCH + 0.5, width - _MARGIN + 2.2
    return Polylines.join(set_type(numbers, cell, (x, top)) for x in sides)
