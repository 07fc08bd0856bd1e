"""`plotroom terrain profile`."""

from typing import Any

import click
import numpy as np

from plotroom.analysis.terrain import profiles
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import SHEET_FLAGS
from plotroom.cli.terrain.heights import read_flat, read_lines
from plotroom.display.errors import InputError, about
from plotroom.display.polylines import Floats

_EXAMPLE = "terrain profile ground.asc --line 0,0,800,550 --eye 1.7 -o cut.png"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--line", required=True, metavar="X,Y,X,Y,...|FILE", help="The line's points."),
    flag("--eye", type=float, metavar="HEIGHT", help="The eye, above the start.  [0]"),
    flag(
        "--target", type=float, metavar="HEIGHT", help="What is looked for, above the ground.  [0]"
    ),
    flag("--earth-radius", type=float, metavar="N", help="Allow for the curve of the earth."),
)


@command(_EXAMPLE)
@click.argument("path", metavar="GRID")
@_own_flags
@grid_flags
@ending_flags("the stations", ".csv", style=SHEET_FLAGS)
def profile(path: str, choices: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Draw a section along a line, with what can be seen from its start."""
    ending.check(path, choices["line"])
    line = _line(choices.pop("line"))
    grid = read_flat(path, source)
    with about(path), working("measuring"):
        result = profiles.profile(grid, line, **choices)
    ending.hand_over(result)


def _line(text: str) -> Floats:
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        first, *others = read_lines(text, None)
        if others:
            raise InputError(f"{text}: it holds {len(others) + 1} lines; keep one") from None
        return first
    if len(numbers) % 2:
        raise InputError(f"--line takes an x and a y for each point, not {len(numbers)} numbers")
    return np.reshape(numbers, (-1, 2))
