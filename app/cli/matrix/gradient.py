"""`plotroom matrix gradient`."""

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

_EXAMPLE = "matrix gradient heights.asc --repeats 2 -o slopes.pdf"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--repeats", type=int, metavar="N", help="How many times, a page each.  [1]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags("each matrix", *GRID_SUFFIXES, style=CELL_FLAGS)
def gradient(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Find the size of the gradient, and perhaps the gradient of that."""
    ending.check(path)
    grid = source.read(path)
    with about(path), working("filtering"):
        result = filters.gradient(grid, **choices)
    ending.hand_over(result)
