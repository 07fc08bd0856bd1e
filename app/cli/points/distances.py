"""`plotroom points distances`."""

from typing import Any

import click

from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.points.sphere import great_circles
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.points.columns import NAMES_FLAG, names_in
from plotroom.cli.sheets import SHEET_FLAGS
from plotroom.cli.tables import AXIS_FLAGS, TableSource, text_table_flags
from plotroom.display.errors import about

_EXAMPLE = "points distances cities.csv --save distances.csv"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--earth", "radius", type=float, metavar="RADIUS", help="The sphere.  [6378.278 km]"),
    *AXIS_FLAGS,
    NAMES_FLAG,
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@text_table_flags
@ending_flags("the matrix", ".csv", style=SHEET_FLAGS)
def distances(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Measure the great circles between every pair of places."""
    ending.check(path)
    table = source.read(path)
    with about(path), working("measuring"):
        sites = Sites.of(table, x=choices.pop("x", None), y=choices.pop("y", None), degrees=False)
        names = names_in(table.take(sites.rows), choices.pop("labels", None))
        result = great_circles(sites.x, sites.y, names=names, **choices)
    ending.hand_over(result)
