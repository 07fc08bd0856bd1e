"""`plotroom zones tabulate`."""

from typing import Any

import click
import numpy as np

from plotroom.analysis.inputs.expressions import rows_where
from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.zones import tabulation
from plotroom.analysis.zones.building import build_zones
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.tables import TableSource, name_list, table_flags
from plotroom.cli.zones.source import ZoneSource, alongside
from plotroom.display.errors import about

_EXAMPLE = "zones tabulate placed.csv wards.geojson --by tenure --mean rent --round 5"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--key", metavar="COLUMN", help="The column that names the zones."),
    flag("--area", multiple=True, metavar="NAME=A+B-C",
         help="An area of zones, earlier areas and circle(X,Y,R). May be repeated."),
    flag("--by", multiple=True, metavar="COLUMN,...", callback=name_list, help="Cross by these."),
    flag("--sum", "sums", multiple=True, metavar="VALUE", help="A value to add up."),
    flag("--mean", "means", multiple=True, metavar="VALUE", help="A value to average."),
    flag("--where", metavar="TEST", help="Take only the records that pass."),
    flag("--round", "rounding", type=int, metavar="N", help="Round counts at random to N."),
    flag("--seed", type=int, metavar="N", help="The seed of that rounding.  [a fresh one]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@click.argument("areas", metavar="ZONES")
@_own_flags
@table_flags
@ending_flags("the table", ".csv", style=PLAN_FLAGS)
def tabulate(
    path: str, areas: str, choices: dict[str, Any], source: TableSource, ending: Ending
) -> None:
    """Count, sum and average records by area."""
    ending.check(path, areas)
    shapes, table = ZoneSource(encoding=source.encoding).shapes(areas), source.read(path)
    with about(path):
        if test := choices.pop("where", None):
            table = table.take(np.flatnonzero(rows_where(table, test)))
        sites = Sites.of(table, x=source.x, y=source.y, degrees=source.degrees, crs=source.crs)
    with about(areas), working("building"):
        zones = build_zones(alongside(shapes, None, sites.projection), key=choices.pop("key", None))
    named = {
        name.strip(): text or name
        for name, _, text in (each.partition("=") for each in choices.pop("area", ()))
    }
    with about(path), working("counting"):
        result = tabulation.tabulate(sites, zones, areas=named, **choices)
    ending.hand_over(result, sites.projection)
