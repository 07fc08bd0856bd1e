"""What the commands that use a table share: its flags, the map's flags, and the report."""

import json
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from plotroom.analysis.inputs import Sites, Table, read_table
from plotroom.analysis.inputs.numbers import DecimalMark
from plotroom.analysis.reports import finite, tabulated
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.messages import printable, working
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import about

DECIMAL_MARKS: dict[str | None, DecimalMark] = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class TableSource:
    """How the user asked for a table to be read."""

    x: str | None = None
    y: str | None = None
    degrees: bool | None = None
    crs: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    worksheet: str | None = None
    cards: str | None = None
    columns: Sequence[str] | None = None
    skip: int = 0

    def read(self, path: str) -> Table:
        with working(f"reading {path}"):
            return read_table(
                path,
                encoding=self.encoding,
                decimal=DECIMAL_MARKS.get(self.decimal),
                worksheet=self.worksheet,
                cards=self.cards,
                columns=self.columns,
                skip=self.skip,
            )

    def sites(self, path: str, numbers: Sequence[str | None], labels: Sequence[str] = ()) -> Sites:
        """Return the rows that have all the named columns. A name of None is passed over."""
        table, named = self.read(path), [name for name in numbers if name is not None]
        with about(path), working(f"reading {path}"):
            return Sites.of(
                table, named, labels, x=self.x, y=self.y, degrees=self.degrees, crs=self.crs
            )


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


def numbers_of(*counts: int) -> Callable[[object, object, str | None], tuple[float, ...] | None]:
    """Return the callback of a flag that takes so many finite numbers, joined by commas."""

    def parse(context: object, flag: object, text: str | None) -> tuple[float, ...] | None:
        if (numbers := number_list(context, flag, text)) is None:
            return None
        if len(numbers) not in counts or not all(abs(number) < 1e100 for number in numbers):
            wanted = " or ".join(map(str, counts))
            raise click.BadParameter(f"{text!r} is not {wanted} numbers joined by commas.")
        return tuple(numbers)

    return parse


def name_list(
    _context: object, _flag: object, given: str | Sequence[str] | None
) -> list[str] | None:
    """Return names that were joined by commas, or given in several flags."""
    texts = [given] if isinstance(given, str) else given or ()
    return [name.strip() for text in texts for name in text.split(",") if name.strip()] or None


def _order(_context: object, _flag: object, text: str | None) -> int | str | None:
    try:
        return text if text is None or text == "auto" else int(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is neither a whole number nor 'auto'.") from None


AXIS_FLAGS = (
    flag("--x", metavar="COLUMN", help="The column of eastings.  [x, or the like]"),
    flag("--y", metavar="COLUMN", help="The column of northings.  [y, or the like]"),
)
TEXT_FLAGS = (
    flag("--encoding", metavar="CODE", help="The file's character code, such as cp850."),
    flag("--decimal", type=choice("point", "comma"), help="The decimal mark, if it is unclear."),
)
TITLE_FLAG = flag("--title", metavar="TEXT", help="The map's title.")
UNITS_FLAG = flag("--units", metavar="TEXT", help="The units of x and y, for the scale bar.")
LEVEL_FLAGS = (
    flag("--levels", metavar="A,B,...", callback=number_list, help="The contours to draw."),
    flag("--interval", type=float, metavar="N", help="The step between contours."),
)

_FILE_FLAGS = (
    *TEXT_FLAGS,
    flag("--worksheet", metavar="NAME", help="The sheet of a workbook.  [the first]"),
    flag("--cards", metavar="FORMAT", help="Read cards by a FORTRAN format such as (A4,3F8.2)."),
    flag("--columns", metavar="A,B,...", callback=name_list, help="Names for the columns."),
    flag("--skip", type=int, metavar="N", help="Pass over the first N lines or cards."),
)
text_table_flags = flag_set("source", TableSource, *_FILE_FLAGS)
table_flags = flag_set(
    "source",
    TableSource,
    *AXIS_FLAGS,
    flag("--degrees/--no-degrees", help="They are longitude and latitude.  [if so named]"),
    flag("--crs", metavar="CODE", help="The projection for degrees.  [their UTM zone]"),
    *_FILE_FLAGS,
)

map_flags = flag_set(
    "style",
    dict,
    flag("--map", "maps", multiple=True, metavar="NAME,...", callback=name_list,
         help="The maps to draw, a page each, or 'all'. They are listed below."),
    TITLE_FLAG,
    UNITS_FLAG,
    *LEVEL_FLAGS,
    flag("--shade/--no-shade", help="Shade the bands between contours."),
    flag("--points/--no-points", help="Mark the data points.  [if there is room]"),
    flag("--reach", type=float, metavar="N|inf", help="How far from the data to draw."),
    flag("--y-down/--y-up", help="Whether y grows southwards.  [up]"),
    flag("--symbols", type=choice("tones", "wrigley"), help="Printers: how to show the bands."),
)  # fmt: skip

SIGNIFICANCE_FLAG = flag("--significance", type=float, metavar="P", help="For the tests.  [0.05]")
FORM_FLAGS = (
    flag("--order", metavar="N|auto", callback=_order, help="The order of the surface.  [1]"),
    flag("--form", type=choice("polynomial", "fourier"), help="The kind of terms.  [polynomial]"),
    flag("--wavelengths", metavar="X,Y", callback=number_list,
         help="Fourier: the longest waves.  [1.25 times the map]"),
)  # fmt: skip

w_flag = click.option("--w", metavar="COLUMN", help="A third coordinate, such as depth or time.")
slices_flag = click.option(
    "--slices", metavar="A,B,...", callback=number_list, help="Where to cut the third coordinate."
)
report_flag = click.option(
    "--report", type=Path, metavar="FILE.json", help="Write every statistic as JSON."
)


def report_file(path: Path | None, report: dict[str, Any]) -> dict[Path, bytes]:
    """Return the report's file, if one was asked for. What is not finite is written as null."""
    return {path: json.dumps(finite(report), indent=2).encode() + b"\n"} if path else {}


def print_lines(text: str, *, err: bool) -> None:
    """Print text safely, spelling out what the terminal's character code lacks."""
    code = (sys.stderr if err else sys.stdout).encoding or "utf-8"
    lines = "\n".join(map(printable, text.split("\n")))
    click.echo(lines.encode(code, "backslashreplace").decode(code), err=err)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], *, err: bool) -> None:
    """Print aligned columns, and a blank line."""
    print_lines(tabulated(header, rows) + "\n", err=err)
