"""`plotroom zones reduce`."""

from typing import Any

import click

from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.sheets import style_flags
from plotroom.cli.zones.source import (
    SAVED_ZONES,
    ZONE_STYLE_FLAGS,
    ZoneSource,
    zone_flags,
)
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
@handover_flags(*SAVED_ZONES)
@style_flags(*ZONE_STYLE_FLAGS)
@output_flags
def reduce(
    path: str,
    choices: dict[str, Any],
    source: ZoneSource,
    handover: Handover,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Thin the boundaries, keeping neighbours joined."""
    handover.check(outputs, path, source.table)
    zones, projection = source.read(path)
    with about(path), working("reducing"):
        result = zones.reduce(**choices)
    handover.hand_over_product(outputs, result, style, projection)
