"""Tables on punched cards, cut into fields by a FORTRAN format."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from plotroom.analysis.inputs.numbers import Exact
from plotroom.analysis.inputs.table import Table
from plotroom.display.errors import InputError

MAX_FIELDS = 2000
_FIELD = re.compile(r"(?:E[SN]|[AIFEDG])(\d+)(?:\.\d+(?:E\d+)?)?")
_CONTROL = re.compile(r"T[LR]?\d+|B[NZ]|S[PS]?|[XP]")
_FORMAT = re.compile(r"\([-0-9AIFEDGXTLRPSNBZ.,/() ]+\)", re.IGNORECASE)
_HEAD = 5


def format_card(lines: Sequence[str]) -> tuple[int, str] | None:
    """Return the number and text of a card near the top that holds a format, as decks often do."""
    for number, line in enumerate(lines[:_HEAD], 1):
        text = line[:72].strip()
        if _FORMAT.fullmatch(text) and re.search(r"[FEDG]\d+\.\d|I\d", text.upper()):
            return number, text
    return None


def parse_cards(lines: Sequence[str], format: str, names: Sequence[str] | None, skip: int) -> Table:
    """Return the fields of each card. With fewer `names` than fields, a card holds several rows.

    A blank field is missing, where FORTRAN would read 0.
    """
    format = format.upper().replace(" ", "")
    format = format if format.startswith("(") else f"({format})"
    values, texts, is_text = _readers(format)
    if not names:
        numeric, words = iter("xyz"), iter(["name"])
        names = [next(words if each else numeric, str(n)) for n, each in enumerate(is_text, 1)]
    if len(is_text) % len(names):
        raise InputError(f"{len(names)} names were given for the format's {len(is_text)} fields")
    rows, numbers = [], []
    for number, record in _records(lines, skip, format.count("/") + 1):
        fields = [(field or "").strip() for field in texts.read(record)]
        try:
            read = values.read(record)
        except (ValueError, IndexError, OverflowError) as error:
            raise InputError(
                f"card {number}: {record[:40].rstrip()!r} does not fit {format};"
                " correct it, or pass over it with --skip"
            ) from error
        cells = [
            field if text or not field else Exact(value)
            for field, value, text in zip(fields, read, is_text, strict=True)
        ]
        for field, text in zip(fields, is_text, strict=True):
            if not text and re.search(r"[\d.][\s,]+[-\d.]", field):
                raise InputError(f"card {number}: {field!r} is not one number; check {format}")
        for start in range(0, len(cells), len(names)):
            if any(row := cells[start : start + len(names)]):
                rows.append(row)
                numbers.append(number)
    if not rows:
        raise InputError("there are no data cards")
    return Table(list(names), list(zip(*rows, strict=True)), numbers, ".", unit="card")


def _readers(format: str) -> tuple[Any, Any, list[bool]]:
    """Return a reader of the values, one of the fields as punched, and which fields are text."""
    from fortranformat import FortranRecordReader

    refusal = f"{format[:60]!r} is not a FORTRAN format such as (A4,3F8.2)"
    if not (_FORMAT.fullmatch(format) and _FIELD.search(format)):
        raise InputError(refusal)
    if odd := re.search(r"[A-Z][\d.]*", _CONTROL.sub(",", _FIELD.sub(",", format))):
        raise InputError(f"{odd[0]} in the format is not an A, I, F, E, D or G field with a width")
    if _field_bound(format) > MAX_FIELDS:
        raise InputError(f"the format passes the limit of {MAX_FIELDS:,} fields or columns")
    if re.search(r"\d/|\d\([^)]*/", _FIELD.sub("F", format)):
        raise InputError("a repeated / is not supported; write the format out in full")
    try:
        # The library would take a G field that is no number for text.
        values = FortranRecordReader(format.replace("G", "E"))
        kinds = values.read("\n".join([" " * MAX_FIELDS] * (format.count("/") + 1)))
        texts = FortranRecordReader(_FIELD.sub(r"A\1", re.sub(r"-?\d+P,?", "", format)))
    except Exception as error:
        # The library has no one class for its errors.
        raise InputError(refusal) from error
    if not kinds:
        raise InputError(refusal)
    return values, texts, [isinstance(kind, str) for kind in kinds]


def _field_bound(format: str) -> int:
    """Return the most fields, or the widest, that a format could come to, without expanding it."""
    repeats, total = [1], 0
    for count, bracket, width in re.findall(r"(\d*)(?:([()])|[A-Z]+(\d*)(?:\.\d+)?)", format):
        times = repeats[-1] * int(count[:9] or 1)
        if bracket == "(":
            repeats.append(times)
        elif bracket:
            repeats = repeats[:-1] or [1]
        else:
            total = max(total + times, int(width[:9] or 0))
    return total


def _records(lines: Sequence[str], skip: int, size: int) -> Iterator[tuple[int, str]]:
    last = max((n for n, line in enumerate(lines, 1) if line.strip()), default=0)
    for start in range(skip, last, size):
        cards = lines[start : min(start + size, last)]
        if len(cards) < size:
            raise InputError(f"card {start + 1}: the format takes {size} cards, and the deck ends")
        if any("\t" in card for card in cards):
            raise InputError(f"card {start + 1}: a tab hides which columns are meant; use spaces")
        if "".join(cards).strip():
            yield start + 1, "\n".join(card.ljust(MAX_FIELDS) for card in cards)
