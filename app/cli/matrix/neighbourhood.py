"""`plotroom matrix neighbourhood`."""

from typing import Any

import click

from plotroom.analysis.matrices.forecasting import fit_neighbourhood
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import CELL_FLAGS
from plotroom.cli.tables import numbers_of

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
@ending_flags("the table, or the weights", ".csv", ".txt", style=CELL_FLAGS)
def neighbourhood(
    paths: tuple[str, ...], choices: dict[str, Any], source: GridSource, ending: Ending
) -> None:
    """Estimate the weights of the neighbours that turn each matrix into the next."""
    ending.check(*paths)
    grids = list(map(source.read, paths))
    with working("fitting"):
        result = fit_neighbourhood(grids, **choices)
    ending.hand_over(result)
