"""`plotroom terrain volume`."""

from typing import Any

import click

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.terrain import earthworks
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.terrain.heights import read_flat
from plotroom.display.errors import about

_EXAMPLE = "terrain volume ground.asc --after design.asc -o works.png"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--after", metavar="GRID", help="The surface to be made."),
    flag("--level", type=float, metavar="HEIGHT", help="Or a level to be made."),
)


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags("the change of height, or the trace", *GRID_SUFFIXES, ".geojson", style=PLAN_FLAGS)
def volume(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Measure the cut and fill from one surface to another, and trace the line between."""
    if len(choices) != 1:
        raise click.UsageError("Give one of --after and --level.", click.get_current_context())
    ending.check(path, choices.get("after"))
    grid = read_flat(path, source)
    after = read_flat(choices["after"], source) if "after" in choices else choices["level"]
    with about(path), working("measuring"):
        result = earthworks.volume(grid, after)
    ending.hand_over(result)
