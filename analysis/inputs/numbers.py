"""Numbers as they are written in tables, with either decimal mark."""

import math
import re
from collections.abc import Iterable
from numbers import Real
from typing import Literal

DecimalMark = Literal[".", ","]

_MISSING = frozenset(["", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", ".", "?"])
_TIDY = str.maketrans("−\u00a0\u202f’０１２３４５６７８９．－＋", "-  '0123456789.-+")
_EXPONENT = r"(?:[eEdD][-+]?[0-9]+)?"


class Exact(str):
    """A cell that its file held as a number, so that no decimal mark is in doubt."""

    __slots__ = ()


class Unread(str):
    """A cell from another table, where its column could not be read as numbers, and `why`."""

    why = ""


def cell_text(value: object) -> str:
    """Return a value that its file or program had already typed, as a table's cell."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Real):
        return Exact(value) if value == value else ""
    if isinstance(value, Exact):
        return value
    return "" if value is None else str(value).strip()


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+|[0-9]+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+){_EXPONENT}")


_WRITTEN = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {
    ".": str.maketrans("dD", "ee", ", '"),
    ",": str.maketrans("dD,", "ee.", ". '"),
}


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


def parse_number(cell: str, mark: DecimalMark) -> float | None:
    """Return a cell's value, NaN if it is marked missing, or None if it is not a number.

    >>> parse_number("1.234,5", ","), parse_number("−2e3", "."), parse_number("12 m", ".")
    (1234.5, -2000.0, None)
    """
    if is_missing(cell):
        return math.nan
    if isinstance(cell, Exact):
        return float(cell)
    cell = cell.translate(_TIDY)
    return float(cell.translate(_PLAIN[mark])) if _WRITTEN[mark].fullmatch(cell) else None


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell.translate(_TIDY)) for pattern in _WRITTEN.values())


def marks_shown(cells: Iterable[str]) -> set[DecimalMark]:
    """Return the decimal marks that cells prove, by being numbers only when read that way."""
    shown: set[DecimalMark] = set()
    for cell in cells:
        point, comma = (parse_number(cell, mark) is not None for mark in (".", ","))
        if point != comma:
            shown.add("." if point else ",")
    return shown
