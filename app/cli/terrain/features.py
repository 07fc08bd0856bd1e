"""`plotroom terrain features`."""

from typing import Any

import click

from plotroom.analysis.terrain.features import find_features
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.terrain.heights import read_flat
from plotroom.display.errors import about

_EXAMPLE = "terrain features ground.asc --save forms.geojson -o forms.png"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--prominence", type=float, metavar="N", help="How far a peak stands above its pass."),
    flag("--catchment", type=float, metavar="AREA", help="The ground that a course must drain."),
)


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags("the points and lines", ".csv", ".geojson", style=PLAN_FLAGS)
def features(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Find peaks, pits, passes, ridges and courses."""
    ending.check(path)
    grid = read_flat(path, source)
    with about(path), working("searching"):
        result = find_features(grid, **choices)
    ending.hand_over(result)
