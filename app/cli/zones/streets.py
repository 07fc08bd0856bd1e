"""`plotroom zones streets`."""

from pathlib import Path
from typing import Any

import click

from plotroom.analysis.inputs.shape_files import SHAPE_SUFFIXES, read_shapes
from plotroom.analysis.zones.streets.plan import StreetMap
from plotroom.analysis.zones.streets.segments import FIRST_NODE, Segments
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.tables import TableSource, table_flags
from plotroom.display.errors import about

_EXAMPLE = "zones streets town.dime -o town.hpgl"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--labels", metavar="COLUMN", help="Lines: the column of names.  [street, or name]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_own_flags
@table_flags
@ending_flags(style=PLAN_FLAGS)
def streets(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Draw a street map, from a DIME segment file or a file of lines."""
    ending.check(path)
    table = None if Path(path).suffix.lower() in SHAPE_SUFFIXES else source.read(path)
    projection = None
    if table and table.find(*FIRST_NODE):
        with about(path):
            result = StreetMap.of_segments(Segments.of(table))
    else:
        shapes = read_shapes(path, encoding=source.encoding)
        with about(path):
            shapes, projection = shapes.on_plane(source.degrees, source.crs)
            result = StreetMap.of_shapes(shapes, choices.get("labels"))
    ending.hand_over(result, projection)
