"""`plotroom zones check`."""

from typing import Any

import click

from plotroom.analysis.zones.streets.edits import check_segments
from plotroom.analysis.zones.streets.segments import Segments
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.sheets import PLAN_FLAGS, style_flags
from plotroom.cli.tables import (
    TableSource,
    text_table_flags,
)
from plotroom.display.errors import about

_EXAMPLE = "zones check town.dime --save faults.csv -o faults.png"


@command(_EXAMPLE)
@click.argument("path", metavar="SEGMENTS")
@text_table_flags
@handover_flags("the faults", ".csv", ".geojson")
@style_flags(*PLAN_FLAGS)
@output_flags
def check(
    path: str, source: TableSource, handover: Handover, style: dict[str, Any], outputs: Outputs
) -> int:
    """Find the coding errors in a DIME segment file. The exit status is 1 if there are any."""
    handover.check(outputs, path)
    table = source.read(path)
    with about(path), working("checking"):
        edits = check_segments(Segments.of(table))
    handover.hand_over_product(outputs, edits, style)
    return int(bool(edits.faults))
