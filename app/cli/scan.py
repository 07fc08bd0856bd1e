"""`plotroom scan`."""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
import numpy as np

from plotroom.analysis.inputs.table import Table, plain_name
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.help import command
from plotroom.cli.messages import printable, say
from plotroom.cli.outputs import DEVICE_FLAGS, DRAWING_FLAGS, FILE_FLAGS, PICTURE_FLAGS, Outputs
from plotroom.cli.source import content_of
from plotroom.cli.tables import TableSource, print_table, report_file, report_flag
from plotroom.devices import scanner
from plotroom.devices.scanner.scan import Progress, Scan, unwatched
from plotroom.display.errors import InputError, about
from plotroom.display.polylines import Floats

_CELLS, _MILLIMETRES = ("column", "row"), ("sheet_x", "sheet_y")
_NAMES = ("name", "label", "id")
_LISTED = 5


@dataclass(frozen=True)
class _Points:
    """The rows of a file of label points or control points."""

    path: str
    table: Table

    def has(self, *names: str) -> bool:
        return set(map(plain_name, names)) <= set(map(plain_name, self.table.names))

    def pairs(self, x: str, y: str) -> Floats:
        points = np.column_stack([self.table.numbers(x), self.table.numbers(y)])
        for row, axis in np.argwhere(np.isnan(points)):
            raise InputError(
                f"line {self.table.lines[row]}, column {(x, y)[axis]!r}: it has no number; give one"
            )
        return points

    def on_sheet(self, scan: Scan) -> Floats | None:
        if self.has(*_CELLS):
            return scan.to_sheet(self.pairs(*_CELLS))
        return self.pairs(*_MILLIMETRES) if self.has(*_MILLIMETRES) else None

    def on_map(self) -> Floats:
        try:
            names = self.table.coordinate_names()
        except InputError:
            listed = ", ".join(self.table.names[:30])
            raise InputError(f"no columns are named x and y, among: {listed}") from None
        return self.pairs(*names)

    def fit(self, scan: Scan) -> "scanner.ControlFit":
        with about(self.path):
            if (on_sheet := self.on_sheet(scan)) is None:
                raise InputError("no columns are named column and row, or sheet_x and sheet_y")
            return scanner.fit_control(on_sheet, self.on_map())

    def labels(self, scan: Scan, fit: "scanner.ControlFit | None") -> tuple[Floats, list[str]]:
        with about(self.path):
            name = next(filter(self.has, _NAMES), None)
            if name is None:
                raise InputError("no column is named name, label or id")
            names = list(self.table.texts(name))
            if "" in names:
                line = self.table.lines[names.index("")]
                raise InputError(f"line {line}, column {name!r}: it is blank; fill it in")
            if (points := self.on_sheet(scan)) is None:
                points = fit.to_sheet(self.on_map()) if fit else self.on_map()
            return points, names


_reading_flags = flag_set(
    "reading",
    dict,
    flag("--dpi", type=float, metavar="N", help="The image's resolution.  [as it states, or 96]"),
    flag("--page", type=int, metavar="N", help="The page of a TIFF or a stream.  [1]"),
    flag("--threshold", type=float, metavar="TONE",
         help="Take as ink what is darker than this, from 0 to 1.  [follows the light]"),
    flag("--negative/--positive", help="Whether lines are lighter than the ground.  [found]"),
    flag("--ink", "inks", multiple=True, metavar="COLOUR",
         help="An ink on the sheet. Repeat it for each, or give one to merge them all.  [found]"),
)  # fmt: skip
_size_flags = flag_set(
    "sizes",
    dict,
    flag("--width", type=float, metavar="MM", help="The width of the lines.  [measured]"),
    flag("--speck", type=float, metavar="MM", help="Drop blobs under this.  [0.65 widths]"),
    flag("--spur", type=float, metavar="MM", help="Prune twigs under this.  [0.9 widths]"),
    flag("--gap", type=float, metavar="MM", help="Bridge breaks up to this.  [1.5 widths]"),
    flag("--solid", type=float, metavar="MM", help="Thicker ink is an area.  [4 widths]"),
    flag("--tolerance", type=float, metavar="MM", help="Douglas-Peucker's.  [half a cell]"),
)
_point_flags = flag_set(
    "tables",
    TableSource,
    flag("--encoding", metavar="CODE", help="The point files' character code, such as cp850."),
    flag("--decimal", type=choice("point", "comma"), help="Their decimal mark, if it is unclear."),
)
_picture_flags = (each for each in PICTURE_FLAGS if each.name != "dpi")
_output_flags = flag_set(
    "outputs", Outputs, *FILE_FLAGS, *DEVICE_FLAGS, *_picture_flags, *DRAWING_FLAGS
)


@command("scan sheet.tif -o sheet.hpgl --save sheet.geojson")
@click.argument("name", metavar="IMAGE", required=False)
@click.option("--port", metavar="PORT", help="Take a stream of drum turns from a serial line.")
@_reading_flags
@_size_flags
@click.option("--label-points", "labels", metavar="CSV", help="Name the faces: name, column, row.")
@click.option("--control", metavar="CSV", help="Points of known place: column, row, x, y.")
@_point_flags
@click.option("--save", type=Path, metavar="FILE.geojson", help="Write lines and polygons as data.")
@report_flag
@_output_flags
def scan(
    name: str | None,
    port: str | None,
    labels: str | None,
    control: str | None,
    save: Path | None,
    report: Path | None,
    reading: dict[str, Any],
    sizes: dict[str, float],
    tables: TableSource,
    outputs: Outputs,
) -> None:
    """Trace a scanned sheet into lines, dots, solid patches and polygons.

    IMAGE is a PNG, JPEG, TIFF or PBM file, or a stream of drum turns.
    """
    from plotroom.devices.scanner.report import report_of

    if bool(name) == bool(port):
        raise click.UsageError("Name either an image or a --port.", click.get_current_context())
    if save and save.suffix.lower() not in (".geojson", ".json"):
        raise InputError(f"{save}: a tracing is saved as .geojson; use -o for pictures")
    label_points = labels and _Points(labels, tables.read(labels))
    control_points = control and _Points(control, tables.read(control))
    subject = "standard input" if name == "-" else name or port
    stream = _received(port, outputs.options.baud) if port else b""
    with about(subject), _shown() as progress:
        sheet = scanner.read_scan(stream or content_of(str(name)), **reading, progress=progress)
    fit = control_points.fit(sheet) if control_points else None
    naming = label_points.labels(sheet, fit) if label_points else None
    with about(subject), _shown() as progress:
        tracing = scanner.trace(sheet, **sizes, progress=progress)
        progress("building polygons", 0)
        faces, strays = scanner.find_faces(tracing), None
        if naming:
            faces, strays = scanner.name_faces(faces, *naming)
        found = report_of(sheet, tracing, faces, strays, fit)
        saved = {save: scanner.to_geojson(tracing, faces, control=fit)} if save else {}
    outputs.write(tracing.draw(), also=saved | report_file(report, found))
    _print(found, err=outputs.use_standard_output)
    if control_points:
        _print_control(found["control"], control_points.table, err=outputs.use_standard_output)


def _received(port: str, baud: int | None) -> bytes:
    from plotroom.devices.line.port import DEFAULT_BAUD, SerialLine
    from plotroom.devices.scanner.receive import receive_sheet

    with SerialLine(port, baud or DEFAULT_BAUD) as line:
        say(f"waiting for a sheet on {port} at {line.baud} baud; Ctrl-C gives up")
        with _shown() as progress:
            return receive_sheet(line, progress)


@contextmanager
def _shown() -> Iterator[Progress]:
    """On a terminal, show a bar for the step under way."""
    if not sys.stderr.isatty():
        yield unwatched
        return
    from rich import console, progress

    columns = "{task.description:<30}", progress.BarColumn(), progress.TimeElapsedColumn()
    screen = console.Console(stderr=True)
    with progress.Progress(*columns, console=screen, transient=True) as bar:
        task = bar.add_task("reading", total=1)
        yield lambda step, share: bar.update(task, description=step, completed=min(share, 0.99))


def _print(found: dict[str, Any], *, err: bool) -> None:
    def line(text: str = "") -> None:
        click.echo(printable(text), err=err)

    def some(title: str, texts: list[str]) -> None:
        line(f"{title:<16}{len(texts):,}")
        for text in texts[:_LISTED] + ["... --report lists them all"] * (len(texts) > _LISTED):
            line(f"  {text}")

    def at(place: dict[str, Any]) -> str:
        return f"column {place['column']:.0f}, row {place['row']:.0f}"

    size = "{:.1f} x {:.1f} mm".format(*found["size_mm"])
    line(f"{found['columns']:,} x {found['rows']:,} cells at {found['dpi']:g} dpi, {size}")
    for note in found["notes"]:
        line(f"note: {note}")
    if not found["inks"]:
        return
    line()
    counts = ["lines", "rings", "points", "dots", "patches"]
    rows = [
        [str(pen), ink["colour"], f"{ink['width_mm']:.2f}", f"{ink['length_mm'] / 1000:,.2f}"]
        + [f"{ink[count]:,}" for count in counts]
        for pen, ink in enumerate(found["inks"], 1)
    ]
    print_table(["pen", "ink", "width mm", "length m", *counts], rows, err=err)
    line(f"{'faces':<16}{found['faces']:,}")
    if "unnamed" not in found:
        line(f"{'dangling ends':<16}{len(found['dangles']):,}")
        return
    some("dangling ends", list(map(at, found["dangles"])))
    some("unnamed faces", [f"{at(f)}: {f['area_mm2']:,.1f} mm²" for f in found["unnamed"]])
    some("named twice", [f"{at(f)}: {', '.join(f['names'][:9])}" for f in found["named_twice"]])
    some("in no face", found["stray_labels"])


def _print_control(control: dict[str, Any], table: Table, *, err: bool) -> None:
    rows = [
        [str(line), *(f"{part:.4g}" for part in (x, y, math.hypot(x, y)))]
        for line, (x, y) in zip(table.lines, control["residuals"], strict=True)
    ]
    click.echo(err=err)
    if len(rows) == 3:
        click.echo("Three control points always fit exactly; a fourth would test them.", err=err)
        return
    print_table(["control, line", "residual x", "residual y", "distance"], rows, err=err)
    click.echo(f"root mean square residual {control['rms']:.4g}", err=err)
