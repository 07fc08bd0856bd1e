"""`plotroom zones map`."""

from typing import Any

import click

from plotroom.analysis.zones.maps.choropleth import map_zones
from plotroom.cli.flags import flag_set
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.sheets import style_flags
from plotroom.cli.zones.source import (
    THEME_FLAGS,
    ZONE_STYLE_FLAGS,
    ZoneSource,
    with_layers,
    zone_flags,
)
from plotroom.display.errors import about

_EXAMPLE = "zones map counties.shp --z '100 * poor / people' -o poor.hpgl"

_own_flags = flag_set(
    "choices",
    dict,
    *THEME_FLAGS,
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_own_flags
@zone_flags
@handover_flags("each zone's value and class", ".csv", ".geojson")
@style_flags(*ZONE_STYLE_FLAGS)
@output_flags
def map(
    path: str,
    choices: dict[str, Any],
    source: ZoneSource,
    handover: Handover,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Shade zones by a value, or mark it with dots or circles. With none, draw their outlines."""
    handover.check(outputs, path, source.table)
    zones, projection = source.read(path)
    theme = with_layers(choices, zones, projection)
    with about(path), working("classing"):
        result = map_zones(zones, **theme)
    handover.hand_over_product(outputs, result, style, projection)
