"""Reading a square table of distances, which may have names and may be only half filled in."""

import os

import numpy as np

from plotroom.analysis.inputs.delimited import without_totals
from plotroom.analysis.inputs.matrix import decimal_mark, parse_numbers, split_rows
from plotroom.analysis.inputs.numbers import DecimalMark, is_missing, is_number
from plotroom.analysis.inputs.text import lines_of_text, text_of
from plotroom.analysis.points.sphere import check_pairs
from plotroom.display.errors import InputError, about
from plotroom.display.files import read_bytes
from plotroom.display.polylines import Floats


def read_distances(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: DecimalMark | None = None
) -> tuple[Floats, list[str] | None]:
    """Return the matrix, with NaN where a row stops short, and the names of its rows or columns."""

    def is_word(cell: str) -> bool:
        return not (is_number(cell.strip()) or is_missing(cell.strip()))

    with about(os.fspath(path)):
        rows, separator = split_rows(lines_of_text(text_of(read_bytes(path), encoding)), decimal)
        names, rows = None, list(without_totals(rows, "line"))
        for _, cells in rows:
            while cells[1:] and not cells[-1].strip():
                cells.pop()
        while rows and (is_word(rows[0][1][-1]) or rows[0][1][0].strip().lower() == "name"):
            # With no diagonal, the first row of a lower half is a name alone.
            if (
                len(rows[0][1]) == 1
                and rows[1:]
                and len(rows[-1][1]) == len(rows)
                and is_word(rows[-1][1][0])
            ):
                break
            names, rows = [cell.strip() for cell in rows[0][1]], rows[1:]
        check_pairs(count := len(rows))
        if not rows:
            raise InputError("it has no rows of numbers")
        if any(is_word(cells[0]) for _, cells in rows) or len(names or ()) == count + 1:
            names = [cells[0].strip() for _, cells in rows]
            rows = [(n, cells[1:]) for n, cells in rows]
        decimal = decimal or decimal_mark(rows, separator)
        matrix = np.full((count, count), np.nan)
        for row, (line, cells) in enumerate(rows):
            values = parse_numbers(cells, line, decimal)
            if not row <= len(values) <= count:
                raise InputError(
                    f"line {line} has {len(values)} distances, and there are {count} places"
                )
            matrix[row, : len(values)] = values
            if abs(matrix[row, row]) > 0:
                raise InputError(f"line {line}: a place's distance from itself must be 0")
        return matrix, names if len(names or ()) == count else None
