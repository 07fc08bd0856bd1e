"""Getting a page onto continuous paper: as it is, scaled down, or cut into strips."""

import math
from typing import NamedTuple

import numpy as np

from plotroom.devices.printer.chain import Chain
from plotroom.devices.printer.lettering import is_typed
from plotroom.devices.printer.profile import MAX_FORMS, PrinterProfile
from plotroom.display.drawing import Page, bounds_of
from plotroom.display.errors import InputError, warn
from plotroom.display.fit import Placement
from plotroom.display.items import Item, Marks, Text
from plotroom.display.listing import Lines, tidied, trimmed, width_of
from plotroom.display.polylines import Box, Point

MAX_CELLS = 5_000_000

_SLACK = 1e-4
_MARK_EVERY = 6


class Layout(NamedTuple):
    """How a page's items get onto a grid of (rows, columns) whose lower left is the origin."""

    placement: Placement
    shape: tuple[int, int]


def lay_out(page: Page, profile: PrinterProfile, strips: int, *, fill: bool) -> Layout | None:
    """Place a page at the top of a form, or return None if it is blank.

    Unless it has to be scaled it moves by whole cells, so what was on the grid stays on it. With
    `fill` it is made as wide as the strips allow.
    """
    if (ink := Box.union(_reach(item, profile.cell) for item in page.items)) is None:
        return None
    (width, height), form = profile.cell, profile.form.lines
    widest = profile.columns if strips == 1 else strips * _strip_width(profile)
    room = widest * width, MAX_FORMS * form * height
    scale = min(room[0] / max(ink.width, _SLACK), room[1] / max(ink.height, _SLACK))
    if not fill and scale < 1 - _SLACK / widest:
        warn(
            f"scaled down to {100 * scale:.3g}%: the drawing is {ink.width:.0f} x"
            f" {ink.height:.0f} mm and the paper is {room[0]:.0f} mm wide; see --strips"
        )
    elif not fill:
        scale = 1.0
    x0, y0, x1, y1 = np.array(ink) * scale / (width, height, width, height)
    columns = profile.columns
    if x1 - x0 > columns + _SLACK:
        columns = _whole((x1 - x0) / _strip_width(profile)) * _strip_width(profile)
    left = _left_edge(x0, x1, columns)
    top: float = _whole(page.size[1] / height)
    forms = max(_whole((y1 - y0) / form), 1)
    if scale != 1 or y1 > top + _SLACK or _whole((top - y0) / form) > forms:
        top = _whole(y1) if scale == 1 and _whole(y1) - y0 <= forms * form else y1
    rows = forms * form
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"the picture would be {columns:,} columns by {rows:,} lines, and the limit is"
            f" {MAX_CELLS:,} cells; use fewer strips"
        )
    return Layout(Placement(scale, (-left * width, (rows - top) * height)), (rows, columns))


def cut_into_strips(lines: Lines, profile: PrinterProfile, chain: Chain) -> list[Lines]:
    """Return a wide page as strips, headed by their numbers, with marks beside each join."""
    lines, width = trimmed(lines), _strip_width(profile)
    count = math.ceil(width_of(lines) / width)
    mark = chain.first_of("+*")
    strips = []
    for strip in range(count):
        left, right = mark if strip else " ", mark if strip < count - 1 else " "
        cut: Lines = [chain.line([f" STRIP {strip + 1} OF {count}"]), []]
        for number, line in enumerate(lines):
            passes = tidied(" " + text[strip * width : (strip + 1) * width] for text in line)
            if number % _MARK_EVERY == 0 or number == len(lines) - 1:
                first = passes[0][1:] if passes else ""
                passes = tidied([left + first.ljust(width) + right, *passes[1:]])
            cut.append(passes)
        strips.append(cut)
    return strips


def strips_needed(lines: Lines, profile: PrinterProfile) -> int:
    width = width_of(lines)
    return 1 if width <= profile.columns else math.ceil(width / _strip_width(profile))


def _strip_width(profile: PrinterProfile) -> int:
    """Return the columns of a strip that lie between its joining marks."""
    return profile.columns - 2


def _whole(cells: float) -> int:
    return math.ceil(cells - _SLACK)


def _left_edge(x0: float, x1: float, columns: int) -> float:
    """Return where the grid starts: at 0 if the ink allows, and otherwise to centre the ink."""
    if x0 >= -_SLACK and x1 <= columns + _SLACK:
        return 0
    centred = (x0 + x1 - columns) / 2
    whole = round(centred)
    return whole if whole <= x0 + _SLACK and x1 <= whole + columns + _SLACK else centred


def _reach(item: Item, cell: Point) -> Box | None:
    """Return the box that an item needs. Characters find room of their own round an anchor."""
    if isinstance(item, Text) and is_typed(item, cell):
        return Box(*item.anchor, *item.anchor) if item.string.strip() else None
    if isinstance(item, Marks) and is_typed(item, cell):
        return Box.around(item.points)
    return bounds_of(item)
