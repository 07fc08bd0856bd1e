"""`plotroom zones map`."""

from typing import Any

import click

from plotroom.analysis.zones.maps.choropleth import map_zones
from plotroom.cli.flags import flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.zones.source import (
    THEME_FLAGS,
    ZONE_STYLE_FLAGS,
    ZoneSource,
    with_layers,
    zone_flags,
)
from plotroom.display.errors import about

_EXAMPLE = "zones map counties.shp --z '100 * poor / people' -o poor.hpgl"

_own_flags = flag_set("choices", dict, *THEME_FLAGS)


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_own_flags
@zone_flags
@ending_flags("each zone's value and class", ".csv", ".geojson", style=ZONE_STYLE_FLAGS)
def map(path: str, choices: dict[str, Any], source: ZoneSource, ending: Ending) -> None:
    """Shade zones by a value, or mark it with dots or circles. With none, draw their outlines."""
    ending.check(path, source.table)
    zones, projection = source.read(path)
    theme = with_layers(choices, zones, projection)
    with about(path), working("classing"):
        result = map_zones(zones, **theme)
    ending.hand_over(result, projection)
