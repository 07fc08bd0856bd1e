"""`plotroom zones neighbours`."""

from typing import Any

import click

from plotroom.analysis.zones import adjacency
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.zones.source import ZONE_STYLE_FLAGS, ZoneSource, zone_flags
from plotroom.display.errors import about

_EXAMPLE = "zones neighbours counties.shp --save pairs.csv"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--corners/--no-corners", help="Count zones that meet only at a point.  [off]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_own_flags
@zone_flags
@ending_flags("the pairs", ".csv", ".geojson", style=ZONE_STYLE_FLAGS)
def neighbours(path: str, choices: dict[str, Any], source: ZoneSource, ending: Ending) -> None:
    """List the zones that touch each zone."""
    ending.check(path, source.table)
    zones, projection = source.read(path)
    with about(path), working("building"):
        result = adjacency.neighbours(zones, **choices)
    ending.hand_over(result, projection)
