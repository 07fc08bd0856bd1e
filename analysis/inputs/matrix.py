"""A bare matrix in text: rows of numbers, perhaps under a title or with names round them."""

import csv
import re
from collections.abc import Sequence
from itertools import chain, islice

import numpy as np

from plotroom.analysis.inputs.grid import check_size
from plotroom.analysis.inputs.numbers import DecimalMark, is_number, marks_shown, parse_number
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats

_SAMPLE = 20


def parse_matrix(lines: Sequence[str], decimal: DecimalMark | None) -> Floats:
    """Return the rows as they stand, with NaN for each cell that is blank or marked missing."""
    rows, separator = split_rows(lines, decimal)
    first = next((at for at, (_, cells) in enumerate(rows) if _is_row(cells)), None)
    if first is None:
        raise InputError("it has no rows of numbers")
    above, rows = rows[:first], rows[first:]
    if rows[1:] and _numbers_the_columns(rows[0][1]):
        above, rows = rows[:1], rows[1:]
    check_size(len(rows), width := len(rows[0][1]))
    # R and pandas name each row, and leave the header's first cell empty or out.
    heads = above[-1][1] if above else []
    named = (len(heads) == width and not heads[0]) or len(heads) == width - 1 > 4
    if named := named and len({cells[0] for _, cells in rows}) == len(rows):
        warn(f"line {rows[0][0]}: took the first column for the names of the rows")
    decimal = decimal or decimal_mark(rows, separator)
    for number, cells in rows:
        if len(cells) != width:
            raise InputError(
                f"line {number} has {len(cells)} values and line {rows[0][0]} has {width};"
                " write NA for a hole"
            )
    values = np.array([parse_numbers(cells[named:], number, decimal) for number, cells in rows])
    trailing = width > 1 and not any(cells[-1] for _, cells in rows)
    return values[:, :-1] if trailing else values


def split_rows(
    lines: Sequence[str], decimal: DecimalMark | None
) -> tuple[list[tuple[int, list[str]]], str]:
    """Return the number and the cells of each line that has any, and what parts them."""
    kept = [
        (number, line)
        for number, line in enumerate(lines, 1)
        if line.strip(" \t,;") and not line.lstrip().startswith(("#", "```", "sep="))
    ]
    separator = _separator([line for _, line in kept[-_SAMPLE:]], decimal)
    return [
        (number, cells) for number, line in kept if (cells := _cells(line, separator))
    ], separator


def parse_numbers(cells: Sequence[str], line: int, decimal: DecimalMark | None) -> Floats:
    """Return one line's values. With no mark declared, a lone comma is a decimal mark."""
    if decimal != "," and "_" not in "".join(cells):
        try:
            values = np.array(cells, dtype=np.float64)
            if not np.isinf(values).any():
                return values
        except ValueError:
            pass
    parsed = [
        parse_number(cell.strip(), decimal or ("," if "," in cell else ".")) for cell in cells
    ]
    for place, (cell, value) in enumerate(zip(cells, parsed, strict=True), 1):
        if value is None or abs(value) == np.inf:
            raise InputError(f"line {line}, value {place}: {cell[:40]!r} is not a number")
    return np.array(parsed, dtype=np.float64)


def _separator(lines: Sequence[str], decimal: DecimalMark | None) -> str:
    for mark in "\t;|":
        if any(mark in line.strip() for line in lines):
            return mark
    spaced = any(re.search(r"\d +[-+\d]", line) for line in lines)
    return "," if not spaced and decimal != "," and any("," in line for line in lines) else " "


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.replace('"', "").split()
    if '"' not in line:
        return line.rstrip(" ").split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]


def _is_row(cells: Sequence[str]) -> bool:
    words = [cell.strip() for cell in cells[:_SAMPLE]]
    values = [any(parse_number(word, mark) is not None for mark in (".", ",")) for word in words]
    numbers = sum(map(is_number, words))
    # A row with a slip in it is still a row, and must not pass for a title.
    return (all(values[1:]) and (values[0] or numbers > 0)) or numbers > max(2, len(words) / 2 - 1)


def _numbers_the_columns(cells: Sequence[str]) -> bool:
    counts = ([str(n + first) for n in range(len(cells) - 1)] for first in (0, 1))
    return len(cells) > 2 and not cells[0] and list(cells[1:]) in counts


def decimal_mark(rows: Sequence[tuple[int, list[str]]], separator: str) -> DecimalMark:
    """Return the mark that the cells prove. If they leave it in doubt, that is an error."""

    def marked(mark: str) -> list[str]:
        found = (cells for _, cells in rows if mark in "".join(cells))
        return [cell.strip() for cell in islice(chain.from_iterable(found), 2000) if mark in cell]

    commas, points = marked(","), marked(".")
    if not commas and separator != ";":
        return "."
    shown = marks_shown([*commas, *points])
    if not shown and (doubtful := commas if separator != ";" else points):
        raise InputError(
            f"in {doubtful[0]!r} the mark could part decimals or thousands;"
            " say which with --decimal point or --decimal comma"
        )
    return "." if "." in shown else ","
