"""`plotroom matrix neighbourhood`."""

from typing import Any

import click

from plotroom.analysis.matrices.forecasting import fit_neighbourhood
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.sheets import CELL_FLAGS, style_flags
from plotroom.cli.tables import (
    numbers_of,
)

_EXAMPLE = "matrix neighbourhood 1960.txt 1970.txt --save weights.txt --save table.csv"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--span", "size", metavar="ROWS[,COLUMNS]", callback=numbers_of(1, 2),
         help="The size of the window.  [3]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("paths", metavar="GRID GRID...", nargs=-1, required=True)
@_own_flags
@grid_flags
@handover_flags("the table, or the weights", ".csv", ".txt")
@style_flags(*CELL_FLAGS)
@output_flags
def neighbourhood(
    paths: tuple[str, ...],
    choices: dict[str, Any],
    source: GridSource,
    handover: Handover,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Estimate the weights of the neighbours that turn each matrix into the next."""
    handover.check(outputs, *paths)
    grids = list(map(source.read, paths))
    with working("fitting"):
        result = fit_neighbourhood(grids, **choices)
    handover.hand_over_product(outputs, result, style)
