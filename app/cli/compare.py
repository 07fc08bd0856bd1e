"""`plotroom compare`."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from copy import copy
from functools import partial
from pathlib import Path
from typing import Any

import click

from plotroom.cli.help import command
from plotroom.cli.main import BAD_INPUT, PLOTS_DIFFER
from plotroom.cli.messages import printable, say, working
from plotroom.cli.outputs import Outputs
from plotroom.cli.source import Source, source_flags
from plotroom.comparison import compare as library
from plotroom.comparison.folders import Pair, compare_folders
from plotroom.comparison.readings import Fills, read_and_judge
from plotroom.comparison.report import Report
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError
from plotroom.display.files import write_whole


def _regions(_context: object, _flag: object, texts: Sequence[str]) -> list[list[float]]:
    try:
        corners = (map(float, text.split(",")) for text in texts)
        return [[x0, y0, x1, y1] for x0, y0, x1, y1 in corners]
    except ValueError:
        raise click.BadParameter("write it as X0,Y0,X1,Y1 in mm, such as 200,5,270,15.") from None


@command("compare golden.hpgl new.hpgl --diff difference.png")
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@click.option("--tolerance", type=float, metavar="MM", help="How far ink may stray.  [0.1]")
@click.option("--fit", is_flag=True, help="Shift, scale and turn B to line up with A.")
@click.option("--ignore", multiple=True, metavar="X0,Y0,X1,Y1", callback=_regions,
              help="A region to leave out, in mm from lower left. May be repeated.")  # fmt: skip
@click.option("--diff", metavar="FILE", help="Draw the difference: a picture, or an .html report.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@source_flags
def compare(
    first: str,
    second: str,
    diff: str | None,
    as_json: bool,
    source: Source,
    tolerance: float | None,
    fit: bool,
    ignore: list[list[float]],
) -> int:
    """Find where plot B differs from plot A, or do so for every plot in two folders.

    Vector plots are compared as ink on paper, listings cell by cell, and anything against an image
    as pixels. The exit status is 0 if they are equal and 1 if they differ.
    """
    folders = Path(first).is_dir()
    wants_report = diff is not None and Path(diff).suffix.lower() in (".html", ".htm")
    _check(first, second, diff, wants_report=wants_report)
    picture = Outputs(output=[diff]) if diff and not wants_report else None
    report = Report(first, second) if wants_report else None
    read = partial(_read, source)
    judge = working("comparing")(
        partial(library.compare, tolerance=tolerance, fit=fit, ignore=ignore)
    )
    if folders:
        judge(Drawing(), Drawing())  # Bad terms are refused once, not for every file.
        pairs = compare_folders(Path(first), Path(second), read, judge)
        status, findings, lines = _tally(pairs, report)
    else:
        judged = read_and_judge(partial(read, first), partial(read, second), judge)
        found = judged.comparison
        status, findings, lines = 0 if found else PLOTS_DIFFER, found.as_dict(), [str(found)]
        if report:
            report.add(Pair.of(second, judged))
        if picture:
            picture.write(found)
    if report and diff:
        write_whole({Path(diff): report.html()})
    if as_json:
        click.echo(json.dumps(findings, indent=2))
    else:
        click.echo("\n".join(map(printable, "\n".join(lines).split("\n"))))
    return status


def _read(source: Source, name: str, fills: Fills) -> Drawing:
    """Read a plot, taking an SVG file's fills as given here unless --fills says how."""
    own = copy(source)
    own.settings = {"fills": fills} | source.settings
    return own.read(name)


def _check(first: str, second: str, diff: str | None, *, wants_report: bool) -> None:
    if Path(first).is_dir() != Path(second).is_dir():
        folder, other = (first, second) if Path(first).is_dir() else (second, first)
        raise InputError(f"{folder} is a folder and {other} is not; give two plots or two folders")
    if first == second == "-":
        raise InputError("only one of the plots can come from standard input")
    if diff and Path(first).is_dir() and not wants_report:
        raise InputError(f"{diff}: two folders are compared into a report; end its name with .html")
    if diff and Path(diff).resolve() in (Path(first).resolve(), Path(second).resolve()):
        raise InputError(f"{diff}: it is one of the plots compared; give --diff another name")


def _tally(pairs: Iterable[Pair], report: Report | None) -> tuple[int, dict[str, Any], list[str]]:
    """Return the exit status, the JSON and the lines to print for two folders."""
    counts: Counter[str] = Counter()
    records, lines = [], []
    for pair in pairs:
        counts[pair.status] += 1
        records.append(pair.as_dict())
        if pair.error:
            say(pair.error)
        elif pair.status != "equal":
            lines.append(f"{printable(pair.name)}: {pair}")
        if report:
            report.add(pair)
    lines.append(", ".join(f"{count} {status}" for status, count in counts.items()))
    equal = set(counts) == {"equal"}
    status = BAD_INPUT if "unreadable" in counts else 0 if equal else PLOTS_DIFFER
    return status, {"equal": equal, "files": records}, lines
