"""`plotroom info`."""

import json
from dataclasses import asdict

import click

from plotroom.api.reading import source_device
from plotroom.cli.help import command
from plotroom.cli.messages import duration, printable, working
from plotroom.cli.source import Source, source_flags
from plotroom.devices.profile_files import load_profile
from plotroom.display.errors import about, collect_warnings
from plotroom.summary import Summary, summarise


@command("info map.hpgl --device hp7550a --json")
@click.argument("name", metavar="IN")
@click.option("--device", metavar="NAME", help="The device to estimate the time for.")
@click.option("--paper", metavar="NAME", help="The paper in that device.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@source_flags
def info(name: str, device: str | None, paper: str | None, as_json: bool, source: Source) -> None:
    """Measure a plot, and estimate how long it takes to draw as it stands."""
    profile = load_profile(device, paper) if device else None
    with collect_warnings() as warnings:
        drawing = source.read(name, likely=profile)
        profile = profile or source_device(drawing) or load_profile("hp7475a")
        with about(name), working(f"measuring {name}"):
            summary = summarise(drawing, profile)
    if as_json:
        click.echo(json.dumps(asdict(summary) | {"warnings": warnings}, indent=2))
        return
    for label, value in _rows(summary) + [("warning", warning) for warning in warnings]:
        click.echo(f"{label:<10}{printable(value)}")


def _rows(summary: Summary) -> list[tuple[str, str]]:
    size = " of {:.1f} x {:.1f} mm".format(*summary.page_mm) if summary.page_mm else ""
    ink = "none"
    if box := summary.bounds_mm:
        ink = f"{box.width:.1f} x {box.height:.1f} mm, from ({box.x0:.1f}, {box.y0:.1f})"
    return [
        ("format", str(summary.format)),
        ("pages", f"{summary.pages}{size}"),
        ("ink", ink),
        ("pens", ", ".join(map(str, summary.pens)) or "none"),
        ("strokes", f"{summary.strokes:,}"),
        ("pen down", f"{summary.pen_down_mm / 1000:,.3f} m"),
        ("pen up", f"{summary.pen_up_mm / 1000:,.3f} m"),
        ("time", f"about {duration(summary.seconds)} on the {summary.device}"),
    ]
