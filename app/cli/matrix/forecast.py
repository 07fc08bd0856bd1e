"""`plotroom matrix forecast`."""

from typing import Any

import click

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.matrices import forecasting
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import CELL_FLAGS
from plotroom.cli.tables import number_list
from plotroom.display.errors import about

_EXAMPLE = "matrix forecast 1970.txt --weights weights.txt --times 1,2,3 -o film.pdf"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--weights", multiple=True, required=True, metavar="GRID",
         help="The weights. Repeat it for those of time, and of time squared."),
    flag("--times", metavar="A,B,...", callback=number_list, help="The times to forecast.  [1]"),
    flag("--start", type=float, metavar="TIME", help="The matrix's own time.  [0]"),
    flag("--compound/--no-compound", help="Start each step from the last forecast.  [off]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags("each matrix", *GRID_SUFFIXES, style=CELL_FLAGS)
def forecast(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Carry a matrix forward by the weights of its neighbours, a page for each time."""
    ending.check(path, *(files := choices.pop("weights")))
    grid, weights = source.read(path), [GridSource().read(name).values for name in files]
    with about(path), working("forecasting"):
        result = forecasting.forecast(grid, weights, **choices)
    ending.hand_over(result)
