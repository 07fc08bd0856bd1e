"""GRID's printed page: blocks of characters in a border of numbers, over a key and a histogram."""

import math
import string
import textwrap

import numpy as np

from plotroom.analysis.matrices.cells import Cells, CellStyle
from plotroom.analysis.symap.symbols import standard_greys
from plotroom.display.drawing import Page, Sheet
from plotroom.display.errors import InputError
from plotroom.display.listing import Lines, page_of, passes_of

MAX_CHARACTERS = 5_000_000
_DOT, _DOT_BLOCK = "O/", (5, 4)
_DOT_ORDER = (7, 12, 6, 13, 8, 11, 2, 17, 1, 18, 3, 16, 5, 14, 9, 10, 0, 19, 4, 15)
_LONGEST_BAR, _WIDEST_BLOCK = 60, 10


def printed(cells: Cells, sheet: Sheet, style: CellStyle) -> Page:
    assert sheet.cell
    columns, form = (
        round(size / pitch) for size, pitch in zip(sheet.size, sheet.cell, strict=True)
    )
    across, down = cells.numbers(style)
    margin = (max(3, *(len(str(n)) for n in down[[0, -1]])) + 1) * style.numbers
    count = len(cells.names)
    symbols = standard_greys(count) if cells.ordered else list(string.ascii_uppercase[:count])
    row, column = _sampling(
        cells, style, columns - 2 * margin, max(form - 16 - count, form // 2), sheet.cell
    )
    if len(row) * len(column) > MAX_CHARACTERS:
        raise InputError(
            f"the map passes the limit of {MAX_CHARACTERS:,} characters; use a smaller block"
        )
    index = cells.index[row][:, column]
    strikes = np.array([*symbols, ""], dtype=object)[index]
    if style.dots:
        place = np.argsort(_DOT_ORDER)[
            np.arange(len(row))[:, None] % 4 * 5 + np.arange(len(column)) % 5
        ]
        strikes = np.where(place <= index, _DOT, "").astype(object)
    sides = [
        f"{down[r]:0{margin - 1}}" if own and margin else ""
        for r, own in zip(row, _middles(row), strict=True)
    ]
    body = [
        passes_of([*side.ljust(margin), *line, " ", *side])
        for side, line in zip(sides, strikes.tolist(), strict=True)
    ]
    ends = _column_numbers(across[column], _middles(column), margin) if style.numbers else []
    titles = [
        each
        for text in (style.title or cells.title, cells.subtitle)
        for each in textwrap.wrap(_safe(text), columns)
    ]
    lines = [
        *map(passes_of, titles),
        [],
        *ends,
        *body,
        *ends,
        [],
        *_key(cells, symbols, style, columns),
    ]
    return page_of(lines, sheet.cell, columns, form)


def _safe(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def _sampling(
    cells: Cells, style: CellStyle, width: int, height: int, pitch: tuple[float, float]
) -> tuple[np.ndarray, np.ndarray]:
    """Return the row that each printed line shows, and the column that each character does."""
    rows, columns = cells.index.shape
    tall = cells.grid.cell[1] / cells.grid.cell[0] * pitch[0] / pitch[1]
    if block := _DOT_BLOCK if style.dots else style.block:
        wide, high = block
    elif columns <= width:
        # A line to a row may run over the form: no row is lost while the width allows.
        wide = max(
            1, min(width // columns, math.floor(max(1, height // rows) / tall + 0.5), _WIDEST_BLOCK)
        )
        high = max(1, min(round(wide * tall), height // rows))
    else:
        wide = width / columns
        high = min(wide * tall, 1)
    down, across = (
        ((np.arange(max(round(n * each), 1)) + 0.5) / each).astype(int).clip(0, n - 1)
        for n, each in ((rows, high), (columns, wide))
    )
    return down, across


def _middles(taken: np.ndarray) -> np.ndarray:
    """Say which of the lines or characters is the middle one of its cell."""
    first, last = np.searchsorted(taken, taken), np.searchsorted(taken, taken, "right")
    return np.asarray(np.arange(len(taken)) == (first + last - 1) // 2)


def _column_numbers(numbers: np.ndarray, shown: np.ndarray, margin: int) -> Lines:
    """Return numbers that are each written downwards."""
    digits = max(3, *(len(str(n)) for n in numbers[[0, -1]]))
    written = [
        f"{n:0{digits}}" if own else " " * digits for n, own in zip(numbers, shown, strict=True)
    ]
    return [
        [],
        *(passes_of([*" " * margin, *(each[k] for each in written)]) for k in range(digits)),
        [],
    ]


def _key(cells: Cells, symbols: list[str], style: CellStyle, columns: int) -> Lines:
    counts, names = cells.counts.tolist(), [_safe(name)[: columns // 3] for name in cells.names]
    width = max(5, *map(len, names))
    bar = min(_LONGEST_BAR, columns - width - 26) / max(*counts, 1) * style.histogram
    lines = [passes_of(f"{'LEVEL':{width}}  {'SYMBOL':10}{'CELLS':>10}")]
    for level, (name, symbol, count) in enumerate(zip(names, symbols, counts, strict=True)):
        swatch = ([_DOT] * (level + 1) + [""] * 10)[:10] if style.dots else [symbol] * 8 + ["", ""]
        lines.append(
            passes_of(
                [
                    *f"{name:{width}}  ",
                    *swatch,
                    *f"{count:10}  ",
                    *[symbol] * math.ceil(count * bar),
                ]
            )
        )
    return lines
