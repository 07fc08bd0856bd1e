"""`plotroom zones convert`."""

import click

from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.zones.source import SAVED_ZONES, ZONE_STYLE_FLAGS, ZoneSource, zone_flags

_EXAMPLE = "zones convert counties.shp --save counties.chains --save counties.csv"


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@zone_flags
@ending_flags(*SAVED_ZONES, style=ZONE_STYLE_FLAGS)
def convert(path: str, source: ZoneSource, ending: Ending) -> None:
    """Convert among polygon, point-dictionary, chain, DIME and SYMAP forms, in the same units."""
    if not ending.handover.save:
        raise click.UsageError("Name a file to write with --save.", click.get_current_context())
    ending.check(path, source.table)
    zones, projection = source.read(path, flat=False)
    ending.hand_over(zones, projection)
