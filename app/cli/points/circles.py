"""`plotroom points circles`."""

from typing import Any

import click

from plotroom.analysis.points.towns import population_circles
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.points.columns import NAMES_FLAG, names_in, sites_in
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.tables import TableSource, table_flags
from plotroom.display.errors import about

_EXAMPLE = "points circles towns.csv --z people --units km -o towns.png"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--z", metavar="COLUMN", help="The column of people.  [population]"),
    flag("--coefficient", type=float, metavar="N", help="A radius in miles is this...  [0.0219]"),
    flag("--exponent", type=float, metavar="N", help="...times the people to this power.  [0.44]"),
    NAMES_FLAG,
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@table_flags
@ending_flags("the circles", ".csv", ".geojson", style=PLAN_FLAGS)
def circles(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Draw towns as circles of the size that they have on the ground."""
    ending.check(path)
    table = source.read(path)
    with about(path), working("measuring"):
        z = choices.pop("z", None) or table.find("people", "pop", "z") or "population"
        sites = sites_in(table, source, [z])
        names = names_in(table.take(sites.rows), choices.pop("labels", None))
        result = population_circles(
            sites.x,
            sites.y,
            sites.numbers(z),
            units=ending.style.get("units"),
            names=names,
            crs=sites.crs,
            **choices,
        )
    ending.hand_over(result, sites.projection)
