"""Tables in Excel workbooks."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

from plotroom.analysis.inputs.delimited import Row, table_of_rows
from plotroom.analysis.inputs.numbers import DecimalMark, cell_text
from plotroom.analysis.inputs.table import MAX_CELLS, Table
from plotroom.display.errors import InputError, unknown, warn

MAX_UNPACKED_BYTES = 256 * 2**20
_MOST_ROWS = 2**20


def parse_workbook(data: bytes, worksheet: str | None, decimal: DecimalMark | None) -> Table:
    """Return the table on a worksheet: by default, the first visible one that holds any."""
    try:
        _check_size(data)
        name, rows, others = _read(data, worksheet)
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # openpyxl passes on whatever its zip, XML and number parsers raise.
        cause = " ".join(str(error).split())[:80] or type(error).__name__
        raise InputError(f"it is not a sound .xlsx workbook ({cause}); save it again") from error
    if others:
        warn(f"read the worksheet {name!r}; --worksheet chooses from: {', '.join(others[:30])}")
    return table_of_rows(rows, decimal, "\t", unit="row")


def _check_size(data: bytes) -> None:
    # zipfile never unpacks more than a member declares, so the declared sizes are a true bound.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB;"
                " save the table as CSV"
            )
        if not any(name.endswith("workbook.xml") for name in archive.namelist()):
            raise InputError("it is a zip archive but not an .xlsx workbook; save it as CSV")


def _read(data: bytes, wanted: str | None) -> tuple[str, list[Row], list[str]]:
    import openpyxl

    with warnings.catch_warnings():
        # They concern styles and extensions, which do not touch the values.
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets: list[Any] = [each for each in book.worksheets if each.sheet_state == "visible"]
        if wanted:
            sheets = [s for s in book.worksheets if s.title.casefold() == wanted.casefold()]
            if not sheets:
                raise unknown("worksheet", wanted, book.sheetnames)
        for index, sheet in enumerate(sheets):
            # Some programs declare a wrong size, and rows beyond it would be lost.
            sheet.reset_dimensions()
            rows = _rows(sheet.iter_rows(values_only=True))
            if sum(len(cells) > 1 for _, cells in rows) > 1 or sheet is sheets[-1]:
                return sheet.title, rows, [each.title for each in sheets[index + 1 :]]
    raise InputError("the workbook has no visible worksheet")


def _rows(source: Iterable[Sequence[object]]) -> list[Row]:
    rows, count = [], 0
    for number, values in enumerate(source, 1):
        count += len(values)
        if count > MAX_CELLS or number > _MOST_ROWS:
            raise InputError(f"row {number}: past the limit of {MAX_CELLS:,} cells or Excel's rows")
        cells = list(map(cell_text, values))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows
