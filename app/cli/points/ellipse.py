"""`plotroom points ellipse`."""

from typing import Any

import click

from plotroom.analysis.points.ellipses import standard_ellipses
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.points.columns import sites_in
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.tables import TableSource, table_flags
from plotroom.display.errors import about

_EXAMPLE = "points ellipse homes.csv --weights people -o homes.png"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--weights", metavar="COLUMN", help="The weight of each point."),
    flag("--by", metavar="COLUMN", help="Fit one for each of these groups."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@table_flags
@ending_flags("the ellipses", ".csv", ".geojson", style=PLAN_FLAGS)
def ellipse(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Fit the standard deviational ellipse of some points, or of each group of them."""
    ending.check(path)
    table = source.read(path)
    with about(path), working("measuring"):
        weights, by = choices.get("weights"), choices.get("by")
        sites = sites_in(table, source, [weights] if weights else [], [by] if by else [])
        mass, groups = sites.numbers(weights) if weights else None, sites.labels(by) if by else None
        result = standard_ellipses(sites.x, sites.y, mass, groups=groups, crs=sites.crs)
    ending.hand_over(result, sites.projection)
