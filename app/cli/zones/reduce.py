"""`plotroom zones reduce`."""

from typing import Any

import click

from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.zones.source import SAVED_ZONES, ZONE_STYLE_FLAGS, ZoneSource, zone_flags
from plotroom.display.errors import about

_EXAMPLE = "zones reduce counties.shp --detail 4 --save simple.geojson"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--detail", type=int, metavar="1-10", help="From a caricature to every point."),
    flag("--tolerance", type=float, metavar="N", help="Or how far a line may move."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_own_flags
@zone_flags
@ending_flags(*SAVED_ZONES, style=ZONE_STYLE_FLAGS)
def reduce(path: str, choices: dict[str, Any], source: ZoneSource, ending: Ending) -> None:
    """Thin the boundaries, keeping neighbours joined."""
    ending.check(path, source.table)
    zones, projection = source.read(path)
    with about(path), working("reducing"):
        result = zones.reduce(**choices)
    ending.hand_over(result, projection)
