"""`plotroom zones build`."""

from typing import Any

import click

from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.sheets import style_flags
from plotroom.cli.zones.source import (
    SAVED_ZONES,
    ZONE_STYLE_FLAGS,
    ZoneSource,
    zone_flags,
)

_EXAMPLE = "zones build lines.geojson --snap 2 --sliver 50 --save zones.geojson"


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@zone_flags
@handover_flags(*SAVED_ZONES)
@style_flags(*ZONE_STYLE_FLAGS)
@output_flags
def build(
    path: str, source: ZoneSource, handover: Handover, style: dict[str, Any], outputs: Outputs
) -> None:
    """Make clean zones of polygons, loose lines or a traced sheet."""
    handover.check(outputs, path, source.table)
    zones, projection = source.read(path)
    handover.hand_over_product(outputs, zones, style, projection)
