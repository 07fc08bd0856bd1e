"""`plotroom points scatter`."""

from typing import Any

import click

from plotroom.analysis.points import scatter_diagrams
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.points.columns import VARIABLES_FLAG, variables_in
from plotroom.cli.sheets import SHEET_FLAGS
from plotroom.cli.tables import TableSource, text_table_flags
from plotroom.display.errors import about

_EXAMPLE = "points scatter towns.csv --against growth -o screen.pdf"

_own_flags = flag_set(
    "choices",
    dict,
    VARIABLES_FLAG,
    flag("--against", metavar="COLUMN", help="Take only this one for x."),
    flag("--squares/--no-squares", help="Add the square of each variable.  [off]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@text_table_flags
@ending_flags("the regressions", ".csv", style=SHEET_FLAGS)
def scatter(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Draw a scatter diagram and a regression line for each pair of variables, a page each."""
    ending.check(path)
    table = source.read(path)
    with about(path), working("measuring"):
        names = variables_in(table, choices.pop("variables", None))
        if "against" in choices:
            names.append(against := table.name_of(choices["against"]))
            choices["against"] = against
        result = scatter_diagrams.scatter({name: table.numbers(name) for name in names}, **choices)
    ending.hand_over(result)
