"""`plotroom terrain slope`."""

from typing import Any, get_args

import click

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.terrain import slopes
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.tables import LEVEL_FLAGS
from plotroom.cli.terrain.heights import read_flat
from plotroom.display.errors import about

_EXAMPLE = "terrain slope ground.asc --levels 6,10,14,18,22 -o slopes.png"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--measure", type=choice(*get_args(slopes.Measure)), help="What to map.  [percent]"),
    *LEVEL_FLAGS,
)


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags("the slopes, or their contours", *GRID_SUFFIXES, ".geojson", style=PLAN_FLAGS)
def slope(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Map the steepness or the facing of the ground."""
    ending.check(path)
    grid = read_flat(path, source)
    with about(path), working("measuring"):
        result = slopes.slope(grid, **choices)
    ending.hand_over(result)
