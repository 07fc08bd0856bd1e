"""`plotroom points mixtures`."""

from typing import Any

import click
import numpy as np

from plotroom.analysis.points.mixtures import classify_mixtures
from plotroom.cli.flags import flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.points.columns import VARIABLES_FLAG, axes_in, sites_in, variables_in
from plotroom.cli.sheets import SHEET_FLAGS
from plotroom.cli.tables import TableSource, table_flags
from plotroom.display.errors import about

_EXAMPLE = "points mixtures soils.csv --variables sand,silt,clay --save classes.csv"

_own_flags = flag_set("choices", dict, VARIABLES_FLAG)


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@table_flags
@ending_flags("each row's class", ".csv", ".geojson", style=SHEET_FLAGS)
def mixtures(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Find which components dominate each mixture, and how well it is mixed."""
    ending.check(path)
    table = source.read(path)
    with about(path), working("measuring"):
        axes = axes_in(table, source)
        names = variables_in(table, choices.get("variables"), axes)
        sites = sites_in(table, source, names) if axes else None
        amounts = {name: (sites or table).numbers(name) for name in names}
        places = np.column_stack([sites.x, sites.y]) if sites else None
        result = classify_mixtures(amounts, places, crs=sites.crs if sites else None)
    ending.hand_over(result, sites.projection if sites else None)
