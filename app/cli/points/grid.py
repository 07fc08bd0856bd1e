"""`plotroom points grid`."""

from typing import Any

import click
import numpy as np

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.terrain.gridding.method import Nearest
from plotroom.analysis.terrain.interpolation import interpolate
from plotroom.analysis.terrain.survey import spacing_of
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import BANDS_FLAG, SCALE_FLAGS, SHEET_FLAGS, WINDOW_FLAG
from plotroom.cli.tables import LEVEL_FLAGS, TableSource, table_flags
from plotroom.cli.terrain.heights import read_heights, survey_of
from plotroom.display.errors import about

_EXAMPLE = "points grid wells.csv --z depth --bands alternate -o wells.prn"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--z", metavar="COLUMN", help="The column of values.  [z, or the like]"),
    flag("--neighbours", type=int, metavar="N", help="How many points each node uses.  [6]"),
    flag("--power", type=float, metavar="N", help="The power of distance.  [1]"),
    flag("--cell", type=float, metavar="N", help="The size of the cells.  [the points' spacing]"),
    WINDOW_FLAG,
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@table_flags
@ending_flags(
    "the grid",
    *GRID_SUFFIXES,
    style=(
        *SHEET_FLAGS,
        *SCALE_FLAGS,
        *LEVEL_FLAGS,
        BANDS_FLAG,
        flag("--points/--no-points", help="Mark the data points.  [if there is room]"),
    ),
)
def grid(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Grid values from their nearest points, as Tobler's GRID and RGRID do."""
    ending.check(path)
    sites, z = read_heights(path, source, choices.pop("z", None))
    with about(path), working("gridding"):
        survey, window = survey_of(sites, z), choices.pop("window", None)
        cell = choices.pop("cell", spacing_of(survey.points))
        method = Nearest(snap=abs(cell) / 25, **choices)
        result = interpolate(survey, method, cell=cell, window=window, reach=np.inf)
    ending.hand_over(result, sites.projection)
