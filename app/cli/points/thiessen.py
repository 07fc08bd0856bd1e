"""`plotroom points thiessen`."""

from typing import Any

import click

from plotroom.analysis.points import thiessen_polygons
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.points.columns import NAMES_FLAG, names_in, sites_in
from plotroom.cli.results import read_places
from plotroom.cli.sheets import SCALE_FLAGS, SHEET_FLAGS, WINDOW_FLAG
from plotroom.cli.tables import TableSource, table_flags
from plotroom.display.errors import about

_EXAMPLE = "points thiessen towns.csv --order 2 --save neighbours.csv -o towns.png"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--order", type=int, metavar="N", help="The highest order of neighbours.  [1]"),
    WINDOW_FLAG,
    flag("--at", multiple=True, metavar="X,Y|TABLE", help="A place to find the neighbours of."),
    NAMES_FLAG,
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@table_flags
@ending_flags(
    "the neighbours, or the polygons", ".csv", ".geojson", style=(*SHEET_FLAGS, *SCALE_FLAGS)
)
def thiessen(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Draw Thiessen polygons, and list the neighbours of any order."""
    ending.check(path, *choices.get("at", ()))
    table = source.read(path)
    with about(path), working("measuring"):
        sites = sites_in(table, source)
        names = names_in(table.take(sites.rows), choices.pop("labels", None))
        at = read_places(choices.pop("at", ()), "--at", sites.projection, source)
        result = thiessen_polygons.thiessen(
            sites.x, sites.y, names=names, at=at, crs=sites.crs, **choices
        )
    ending.hand_over(result, sites.projection)
