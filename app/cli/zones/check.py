"""`plotroom zones check`."""

import click

from plotroom.analysis.zones.streets.edits import check_segments
from plotroom.analysis.zones.streets.segments import Segments
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.tables import TableSource, text_table_flags
from plotroom.display.errors import about

_EXAMPLE = "zones check town.dime --save faults.csv -o faults.png"


@command(_EXAMPLE)
@click.argument("path", metavar="SEGMENTS")
@text_table_flags
@ending_flags("the faults", ".csv", ".geojson", style=PLAN_FLAGS)
def check(path: str, source: TableSource, ending: Ending) -> int:
    """Find the coding errors in a DIME segment file. The exit status is 1 if there are any."""
    ending.check(path)
    table = source.read(path)
    with about(path), working("checking"):
        edits = check_segments(Segments.of(table))
    ending.hand_over(edits)
    return int(bool(edits.faults))
