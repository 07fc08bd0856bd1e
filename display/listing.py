"""Printed lines, and how a page of them stands in the display list.

Each pass of each line is one fixed-pitch `Text`. Its pitch is the cell's width, and its height
is that of lettering whose lines are a cell apart, so the page itself says what its grid is.
"""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from plotroom.display.drawing import Page
from plotroom.display.items import Text
from plotroom.display.letter import LINE_SPACING
from plotroom.display.polylines import Point

Line = list[str]
"""The passes printed on one line, in order, each from column 0. None is blank or ends in one."""

Lines = list[Line]
"""A page from its top line down."""

# Where a character's anchor lies in its cell. Any glyph then stays within the cell.
INSET, BASELINE = 1 / 6, 0.2

_SLACK = 1e-4


class Listing(NamedTuple):
    """A page of a listing, on the grid of cells that it was printed on."""

    lines: Lines
    cell: Point


def cells_of(line: Line) -> list[str]:
    """Return the strikes in each column.

    >>> cells_of(["AB D", " -"])
    ['A', 'B-', '', 'D']
    """
    return ["".join(column).replace(" ", "") for column in zip_longest(*line, fillvalue="")]


def passes_of(cells: Sequence[str]) -> Line:
    """Return the fewest passes that print the strikes of each column.

    >>> passes_of(["A", "B-", "", "D"])
    ['AB D', ' -']
    """
    return tidied("".join(strikes) for strikes in zip_longest(*cells, fillvalue=" "))


def tidied(passes: Iterable[str]) -> Line:
    """Return the passes that print anything, without their trailing blanks."""
    return [kept for text in passes if (kept := text.rstrip(" "))]


def trimmed(lines: Lines) -> Lines:
    """Return a page without the blank lines at its foot."""
    return lines[: max((number for number, line in enumerate(lines, 1) if line), default=0)]


def width_of(lines: Lines) -> int:
    return max((len(text) for line in lines for text in line), default=0)


def page_of(lines: Lines, cell: Point, columns: int, form_lines: int) -> Page:
    """Return printed lines as a page, at least `columns` wide and one form long."""
    width, height = cell
    rows = max(len(lines), form_lines)
    items = []
    for number, line in enumerate(lines):
        y = (rows - 1 - number + BASELINE) * height
        for text in line:
            string = text.lstrip(" ")
            x = (len(text) - len(string) + INSET) * width
            items.append(Text(string, (x, y), height / LINE_SPACING, pitch=width))
    return Page((max(columns, width_of(lines)) * width, rows * height), items)


def listing_of(page: Page) -> Listing | None:
    """Undo `page_of`. Return None for a page that is blank, or holds anything but printed lines."""
    first = page.items[0] if page.items else None
    if not (isinstance(first, Text) and first.pitch and first.height):
        return None
    width, height = first.pitch, first.height * LINE_SPACING
    if min(width, height) < 0.5:
        return None
    style = first.pitch, first.height, 0, 0, "left", "baseline"
    lines: Lines = []
    for item in page.items:
        if not isinstance(item, Text) or not item.string.isprintable():
            return None
        if (item.pitch, item.height, item.angle, item.slant, item.align, item.valign) != style:
            return None
        across = item.anchor[0] / width - INSET
        down = (page.size[1] - item.anchor[1]) / height - 1 + BASELINE
        column, number = round(across), round(down)
        on_grid = max(abs(across - column), abs(down - number)) < _SLACK
        if not (
            on_grid and number >= 0 and 0 < item.anchor[0] < page.size[0] and item.anchor[1] > 0
        ):
            return None
        lines += [[] for _ in range(number + 1 - len(lines))]
        lines[number] += tidied([" " * column + item.string])
    return Listing(lines, (width, height))
