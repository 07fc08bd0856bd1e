"""`plotroom zones convert`."""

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

_EXAMPLE = "zones convert counties.shp --save counties.chains --save counties.csv"


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@zone_flags
@handover_flags(*SAVED_ZONES)
@style_flags(*ZONE_STYLE_FLAGS)
@output_flags
def convert(
    path: str, source: ZoneSource, handover: Handover, style: dict[str, Any], outputs: Outputs
) -> None:
    """Convert among polygon, point-dictionary, chain, DIME and SYMAP forms, in the same units."""
    if not handover.save:
        raise click.UsageError("Name a file to write with --save.", click.get_current_context())
    handover.check(outputs, path, source.table)
    zones, projection = source.read(path, flat=False)
    handover.hand_over_product(outputs, zones, style, projection)
