"""Reading a table from a file, whatever its kind."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from plotroom.analysis.inputs.cards import format_card, parse_cards
from plotroom.analysis.inputs.delimited import parse_delimited
from plotroom.analysis.inputs.features import is_geojson, parse_features
from plotroom.analysis.inputs.numbers import DecimalMark
from plotroom.analysis.inputs.shapefiles import is_shapefile, parse_shapefile
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.inputs.text import lines_of_text, text_of
from plotroom.analysis.inputs.workbooks import parse_workbook
from plotroom.display.errors import InputError, about, unknown
from plotroom.display.files import read_bytes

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
    """Return the table in delimited text, a workbook, cards, or a GeoJSON or shapefile of points.

    `cards` is a FORTRAN format, `columns` gives the columns names, and `skip` passes over lines
    at the top of a text file.
    """
    with about(os.fspath(path)):
        if is_shapefile(data := read_bytes(path)):
            return _renamed(parse_shapefile(data, Path(path), encoding).points(), columns)
        return parse_table(
            data,
            encoding=encoding,
            decimal=decimal,
            worksheet=worksheet,
            cards=cards,
            columns=columns,
            skip=skip,
        )


def parse_table(
    data: bytes,
    *,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    worksheet: str | None = None,
    cards: str | None = None,
    columns: Sequence[str] | None = None,
    skip: int = 0,
) -> Table:
    if decimal not in (None, ".", ","):
        raise unknown("decimal mark", str(decimal), ".,")
    if skip < 0:
        raise InputError(f"the number of lines to skip must be at least 0, not {skip}")
    if data.startswith(_OLD_OFFICE):
        raise InputError("it is an old or encrypted Excel file; save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        return _renamed(parse_workbook(data, worksheet, decimal), columns)
    if worksheet:
        raise InputError("it is not a workbook, so it has no worksheets")
    text = text_of(data, encoding)
    if is_geojson(text):
        return _renamed(parse_features(text, decimal), columns)
    lines = lines_of_text(text)
    if not cards and (found := format_card(lines)):
        cards, skip = found[1], max(skip, found[0])
    lines[:skip] = [""] * min(skip, len(lines))
    if cards:
        return parse_cards(lines, cards, columns, skip)
    return _renamed(parse_delimited(lines, decimal), columns)


def _renamed(table: Table, names: Sequence[str] | None) -> Table:
    if names and len(names) != len(table.names):
        raise InputError(f"{len(names)} names were given for its {len(table.names)} columns")
    return replace(table, names=list(names)) if names else table
