"""`plotroom matrix dyads`."""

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

_EXAMPLE = "matrix dyads sea.txt --count 4 -o dyads.pdf"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--count", type=int, metavar="N", help="How many dyads.  [3]"),
    flag("--each/--sums", help="Give each dyad, or their running sums.  [sums]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags("each matrix", *GRID_SUFFIXES, style=CELL_FLAGS)
def dyads(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Fit a sum of outer products: trends that run with the rows and columns."""
    ending.check(path)
    grid = source.read(path)
    with about(path), working("fitting"):
        result = filters.dyads(grid, **choices)
    ending.hand_over(result)
