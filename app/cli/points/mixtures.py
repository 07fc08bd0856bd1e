"""`plotroom points mixtures`."""

from typing import Any

import click
import numpy as np

from plotroom.analysis.points.mixtures import classify_mixtures
from plotroom.cli.flags import flag_set
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.points.columns import (
    VARIABLES_FLAG,
    axes_in,
    sites_in,
    variables_in,
)
from plotroom.cli.sheets import SHEET_FLAGS, style_flags
from plotroom.cli.tables import (
    TableSource,
    table_flags,
)
from plotroom.display.errors import about

_EXAMPLE = "points mixtures soils.csv --variables sand,silt,clay --save classes.csv"

_own_flags = flag_set(
    "choices",
    dict,
    VARIABLES_FLAG,
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@table_flags
@handover_flags("each row's class", ".csv", ".geojson")
@style_flags(*SHEET_FLAGS)
@output_flags
def mixtures(
    path: str,
    choices: dict[str, Any],
    source: TableSource,
    handover: Handover,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Find which components dominate each mixture, and how well it is mixed."""
    handover.check(outputs, path)
    table = source.read(path)
    with about(path), working("measuring"):
        axes = axes_in(table, source)
        names = variables_in(table, choices.get("variables"), axes)
        sites = sites_in(table, source, names) if axes else None
        amounts = {name: (sites or table).numbers(name) for name in names}
        places = np.column_stack([sites.x, sites.y]) if sites else None
        result = classify_mixtures(amounts, places, crs=sites.crs if sites else None)
    handover.hand_over_product(outputs, result, style, sites.projection if sites else None)
