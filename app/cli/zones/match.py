"""`plotroom zones match`."""

from typing import Any

import click

from plotroom.analysis.zones.streets.matching import match_addresses
from plotroom.analysis.zones.streets.segments import Segments
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.tables import TableSource, name_list, text_table_flags
from plotroom.display.errors import about

_EXAMPLE = "zones match calls.csv town.dime --save placed.csv"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--address", metavar="COLUMN,...", callback=name_list,
         help="The column of addresses, or those that make them up.  [address]"),
    flag("--setback", type=float, metavar="N", help="How far from the street a centroid lies."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@click.argument("streets", metavar="SEGMENTS")
@_own_flags
@text_table_flags
@ending_flags("the records with their places", ".csv", ".geojson", style=PLAN_FLAGS)
def match(
    path: str, streets: str, choices: dict[str, Any], source: TableSource, ending: Ending
) -> None:
    """Place street addresses at the centroids of their block faces."""
    ending.check(path, streets)
    table, file = source.read(path), TableSource(encoding=source.encoding).read(streets)
    with about(path):
        columns = map(table.texts, choices.pop("address", ["address"]))
        addresses = [" ".join(parts) for parts in zip(*columns, strict=True)]
    with about(streets), working("matching"):
        matches = match_addresses(Segments.of(file), addresses, table=table, **choices)
    ending.hand_over(matches)
