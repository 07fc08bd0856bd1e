"""`plotroom terrain view`."""

from typing import Any

import click

from plotroom.analysis.terrain.views import diagram
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import SHEET_FLAGS
from plotroom.cli.tables import LEVEL_FLAGS, name_list
from plotroom.display.errors import about

_EXAMPLE = "terrain view ground.asc --azimuth 150 --lines contours -o block.hpgl"

_own_flags = flag_set(
    "choices",
    dict,
    flag(
        "--azimuth", type=float, metavar="DEGREES", help="The bearing that it is seen from.  [210]"
    ),
    flag("--altitude", type=float, metavar="DEGREES", help="The eye's angle above it.  [30]"),
    flag("--distance", type=float, metavar="N", help="Perspective, from N diagonals.  [isometric]"),
    flag("--exaggeration", type=float, metavar="N", help="Multiply the heights by this."),
    flag("--base", type=float, metavar="HEIGHT", help="The underside of the block."),
    flag("--lines", metavar="KIND,...", callback=name_list, help=f"{', '.join(diagram.LINES)}."),
    flag("--step", type=float, metavar="N", help="The number of cells between lines."),
    *LEVEL_FLAGS,
    flag("--stepped/--sloping", help="Give each cell a flat top, as for zones.  [sloping]"),
    flag("--smoothing", type=int, metavar="N", help="0 straight, 1 rounded, more blurred.  [1]"),
    flag("--stereo", type=choice("pair", "anaglyph"), help="Draw it for each eye."),
)


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags(style=SHEET_FLAGS)
def view(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Draw any grid as a block diagram, with hidden lines removed."""
    ending.check(path)
    grid = source.read(path)
    with about(path), working("building"):
        result = diagram.view(grid, **choices)
    ending.hand_over(result)
