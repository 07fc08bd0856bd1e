"""Reading a table from a file."""

import os

from plotroom.analysis.inputs.delimited import parse_delimited
from plotroom.analysis.inputs.numbers import DecimalMark
from plotroom.analysis.inputs.table import Table
from plotroom.display.errors import about, unknown
from plotroom.display.files import decode_text, read_bytes


def read_table(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: DecimalMark | None = None
) -> Table:
    """Return the table in a file. The separator, the header and the decimal mark are found."""
    if decimal not in (None, ".", ","):
        raise unknown("decimal mark", str(decimal), ".,")
    with about(os.fspath(path)):
        return parse_delimited(decode_text(read_bytes(path), encoding), decimal)
