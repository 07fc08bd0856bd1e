"""`plotroom points distances`."""

from typing import Any

import click

from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.points.sphere import great_circles
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.points.columns import (
    NAMES_FLAG,
    names_in,
)
from plotroom.cli.sheets import SHEET_FLAGS, style_flags
from plotroom.cli.tables import (
    AXIS_FLAGS,
    TableSource,
    text_table_flags,
)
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
@handover_flags("the matrix", ".csv")
@style_flags(*SHEET_FLAGS)
@output_flags
def distances(
    path: str,
    choices: dict[str, Any],
    source: TableSource,
    handover: Handover,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Measure the great circles between every pair of places."""
    handover.check(outputs, path)
    table = source.read(path)
    with about(path), working("measuring"):
        sites = Sites.of(table, x=choices.pop("x", None), y=choices.pop("y", None), degrees=False)
        names = names_in(table.take(sites.rows), choices.pop("labels", None))
        result = great_circles(sites.x, sites.y, names=names, **choices)
    handover.hand_over_product(outputs, result, style)
