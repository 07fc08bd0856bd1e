"""`plotroom zones grid`."""

from typing import Any

import click

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.matrices.cell_maps import map_cells
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import CELL_FLAGS
from plotroom.cli.zones.source import ZoneSource, zone_flags
from plotroom.display.errors import about

_EXAMPLE = "zones grid counties.shp --z people --save people.asc"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--z", "value", metavar="VALUE", help="A column, or arithmetic.  [the zone's number]"),
    flag("--cell", type=float, metavar="N", help="The size of the grid's cells."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_own_flags
@zone_flags
@ending_flags("the grid", *GRID_SUFFIXES, style=CELL_FLAGS)
def grid(path: str, choices: dict[str, Any], source: ZoneSource, ending: Ending) -> None:
    """Turn zones into a grid, as for `terrain view --stepped`."""
    ending.check(path, source.table)
    zones, projection = source.read(path)
    with about(path), working("gridding"):
        result = map_cells(zones.grid(**choices))
    ending.hand_over(result, projection)
