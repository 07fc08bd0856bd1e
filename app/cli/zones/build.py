"""`plotroom zones build`."""

import click

from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.zones.source import SAVED_ZONES, ZONE_STYLE_FLAGS, ZoneSource, zone_flags

_EXAMPLE = "zones build lines.geojson --snap 2 --sliver 50 --save zones.geojson"


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@zone_flags
@ending_flags(*SAVED_ZONES, style=ZONE_STYLE_FLAGS)
def build(path: str, source: ZoneSource, ending: Ending) -> None:
    """Make clean zones of polygons, loose lines or a traced sheet."""
    ending.check(path, source.table)
    zones, projection = source.read(path)
    ending.hand_over(zones, projection)
