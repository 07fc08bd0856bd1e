"""`plotroom points coordinates`."""

from typing import Any

import click

from plotroom.analysis.points.distance_files import read_distances
from plotroom.analysis.points.scaling import coordinates_from
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import SHEET_FLAGS
from plotroom.cli.tables import DECIMAL_MARKS, TEXT_FLAGS, TableSource
from plotroom.display.errors import about

_EXAMPLE = "points coordinates distances.csv --save places.csv -o places.png"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--axes", type=int, metavar="N", help="How many coordinates to find.  [2]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="MATRIX")
@_own_flags
@flag_set("source", TableSource, *TEXT_FLAGS)
@ending_flags("the coordinates", ".csv", style=SHEET_FLAGS)
def coordinates(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Find places from a square table of the distances between them."""
    ending.check(path)
    matrix, names = read_distances(
        path, encoding=source.encoding, decimal=DECIMAL_MARKS.get(source.decimal)
    )
    with about(path), working("scaling"):
        result = coordinates_from(matrix, names=names, **choices)
    ending.hand_over(result)
