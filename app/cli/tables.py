"""What the commands that analyse a table share: its flags, the map's flags, and the report."""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from plotroom.analysis.inputs import Table, read_table
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.messages import printable, working
from plotroom.display.drawing import Drawing, Sheet


@dataclass(frozen=True)
class TableSource:
    """How the user asked for a table to be read."""

    x: str | None = None
    y: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    def read(self, path: str) -> Table:
        marks = {"point": ".", "comma": ",", None: None}
        with working(f"reading {path}"):
            return read_table(path, encoding=self.encoding, decimal=marks[self.decimal])  # type: ignore[arg-type]


@dataclass(frozen=True)
class Styled:
    """A result's way of drawing itself, with the user's choices of style filled in."""

    method: Callable[..., Drawing]
    style: dict[str, Any]

    def draw(self, sheet: Sheet) -> Drawing:
        return self.method(sheet, **self.style)


def number_list(_context: object, _flag: object, text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(part) for part in text.split(",")]
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a list of numbers such as 5,5.5,6.") from None


table_flags = flag_set(
    "source",
    TableSource,
    flag("--x", metavar="COLUMN", help="The column of eastings.  [x, or the like]"),
    flag("--y", metavar="COLUMN", help="The column of northings.  [y, or the like]"),
    flag("--encoding", metavar="CODE", help="The table's character code, such as cp850."),
    flag("--decimal", type=choice("point", "comma"), help="The decimal mark, if it is unclear."),
)

map_flags = flag_set(
    "style",
    dict,
    flag("--title", metavar="TEXT", help="The map's title."),
    flag("--units", metavar="TEXT", help="The units of x and y, for the scale bar."),
    flag("--levels", metavar="A,B,...", callback=number_list, help="The contours to draw."),
    flag("--interval", type=float, metavar="N", help="The step between contours."),
    flag("--shade/--no-shade", help="Shade the bands between contours.  [off]"),
    flag("--points/--no-points", help="Mark the data points.  [on]"),
    flag("--reach", type=float, metavar="N|inf", help="How far from the data to draw."),
    flag("--y-down/--y-up", help="Whether y grows southwards.  [up]"),
)

report_flag = click.option(
    "--report", type=Path, metavar="FILE.json", help="Write every statistic as JSON."
)


def report_file(path: Path | None, report: dict[str, Any]) -> dict[Path, bytes]:
    """Return the report's file, if one was asked for. What is not finite is written as null."""

    def finite(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: finite(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return list(map(finite, value))
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return {path: json.dumps(finite(report), indent=2).encode() + b"\n"} if path else {}


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], *, err: bool) -> None:
    """Print columns aligned at the right, and a blank line."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    for row in (header, *rows):
        cells = (cell.rjust(width) for cell, width in zip(row, widths, strict=True))
        click.echo(printable("  ".join(cells)), err=err)
    click.echo(err=err)
