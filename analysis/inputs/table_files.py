"""Reading a table from a file, whatever its kind."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace

from plotroom.analysis.inputs.cards import format_card, parse_cards
from plotroom.analysis.inputs.delimited import parse_delimited
from plotroom.analysis.inputs.features import parse_features
from plotroom.analysis.inputs.numbers import DecimalMark
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.inputs.workbooks import parse_workbook
from plotroom.display.errors import InputError, about, unknown, warn
from plotroom.display.files import decode_text, marked_encoding, read_bytes

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_table(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    worksheet: str | None = None,
    cards: str | None = None,
    columns: Sequence[str] | None = None,
    skip: int = 0,
) -> Table:
    """Return the table in delimited text, a workbook, GeoJSON points or cards, told by content.

    `cards` is a FORTRAN format, `columns` gives the columns names, and `skip` passes over lines
    at the top of a text file.
    """
    if decimal not in (None, ".", ","):
        raise unknown("decimal mark", str(decimal), ".,")
    if skip < 0:
        raise InputError(f"the number of lines to skip must be at least 0, not {skip}")
    with about(os.fspath(path)):
        data = read_bytes(path)
        if data.startswith(_OLD_OFFICE):
            raise InputError("it is an old or encrypted Excel file; save it as .xlsx or CSV")
        if data.startswith(b"PK\x03\x04"):
            return _renamed(parse_workbook(data, worksheet, decimal), columns)
        if worksheet:
            raise InputError("it is not a workbook, so it has no worksheets")
        text = _decoded(data, encoding)
        if "\x00" in text:
            raise InputError("it is not a text table: it holds binary data; save it as CSV")
        if re.search(r'\A\s*\{\s*"|"type"\s*:\s*"FeatureCollection"', text[:1000]):
            return _renamed(parse_features(text, decimal), columns)
        lines = text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n").split("\n")
        if not cards and (found := format_card(lines)):
            cards, skip = found[1], max(skip, found[0])
        lines[:skip] = [""] * min(skip, len(lines))
        if cards:
            return parse_cards(lines, cards, columns, skip)
        return _renamed(parse_delimited(lines, decimal), columns)


def _decoded(data: bytes, encoding: str | None) -> str:
    """Return the text, saying so if its character code had to be guessed."""
    if encoding or marked_encoding(data) or b"\x00" in data:
        return decode_text(data, encoding)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        start = error.start
    code, text = "UTF-8", data.decode(errors="replace")
    # A stray byte among good UTF-8 is damage, and no sign of another code.
    if len(text) - len(text.encode("ascii", "ignore")) <= 2 * text.count("\ufffd"):
        code, text = "Windows-1252", decode_text(data)
    line = data.count(b"\n", 0, start) + 1
    word = re.split(rb"[\r\n\t,;]", data[start : start + 24])[0].decode(code, "replace")
    warn(f"line {line}: read {word!r} as {code}; if that is wrong, give --encoding, such as cp1251")
    return text


def _renamed(table: Table, names: Sequence[str] | None) -> Table:
    if names and len(names) != len(table.names):
        raise InputError(f"{len(names)} names were given for its {len(table.names)} columns")
    return replace(table, names=list(names)) if names else table
