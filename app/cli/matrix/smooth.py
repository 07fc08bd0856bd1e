"""`plotroom matrix smooth`."""

from typing import Any

import click

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.matrices import filters
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import CELL_FLAGS
from plotroom.display.errors import about

_EXAMPLE = "matrix smooth heights.asc --passes 4 --save smooth.asc"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--passes", type=int, metavar="N", help="How many times.  [1]"),
    flag("--every/--last", help="Keep every pass, or only the last.  [last]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags("each matrix", *GRID_SUFFIXES, style=CELL_FLAGS)
def smooth(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Smooth a matrix with the binomial filter."""
    ending.check(path)
    grid = source.read(path)
    with about(path), working("filtering"):
        result = filters.smooth(grid, **choices)
    ending.hand_over(result)
