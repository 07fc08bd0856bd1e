"""`plotroom zones overlay`."""

from dataclasses import replace
from typing import Any

import click

from plotroom.analysis.zones import overlaying
from plotroom.analysis.zones.building import build_zones
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.zones.source import (
    SAVED_ZONES,
    ZONE_STYLE_FLAGS,
    ZoneSource,
    alongside,
    zone_flags,
)
from plotroom.display.errors import about

_EXAMPLE = "zones overlay tracts.shp wards.shp --sum people --onto --save wards.csv"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--sum", "sums", multiple=True, metavar="VALUE", help="A value to share out."),
    flag("--mean", "means", multiple=True, metavar="VALUE", help="A rate to carry over."),
    flag("--onto/--no-onto", help="Gather the values into the second's zones.  [off]"),
    flag("--second-key", metavar="COLUMN", help="The column that names the second's zones."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="FIRST")
@click.argument("other", metavar="SECOND")
@_own_flags
@zone_flags
@ending_flags(*SAVED_ZONES, style=ZONE_STYLE_FLAGS)
def overlay(
    path: str, other: str, choices: dict[str, Any], source: ZoneSource, ending: Ending
) -> None:
    """Cut two sets of zones into their least common units."""
    ending.check(path, other, source.table)
    zones, projection = replace(source, sliver=0).read(path)
    shapes = source.shapes(other)
    with about(other), working("building"):
        shapes = alongside(shapes, zones.crs, projection)
        second = build_zones(shapes, key=choices.pop("second_key", None), snap=source.snap)
    with about(path), working("cutting"):
        result = overlaying.overlay(zones, second, sliver=source.sliver, **choices)
    ending.hand_over(result, projection)
