"""`plotroom zones dissolve`."""

from typing import Any

import click

from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.zones.source import SAVED_ZONES, ZONE_STYLE_FLAGS, ZoneSource, zone_flags
from plotroom.display.errors import about

_EXAMPLE = "zones dissolve counties.shp --by state --sum people --save states.shp"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--by", metavar="VALUE", help="A column, or arithmetic.  [merge them all]"),
    flag("--sum", "sums", multiple=True, metavar="VALUE", help="A value to add up."),
    flag("--mean", "means", multiple=True, metavar="VALUE", help="A value to weight by area."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_own_flags
@zone_flags
@ending_flags(*SAVED_ZONES, style=ZONE_STYLE_FLAGS)
def dissolve(path: str, choices: dict[str, Any], source: ZoneSource, ending: Ending) -> None:
    """Merge the zones that share a value."""
    ending.check(path, source.table)
    zones, projection = source.read(path)
    with about(path), working("building"):
        result = zones.dissolve(**choices)
    ending.hand_over(result, projection)
