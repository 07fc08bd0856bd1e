"""`plotroom terrain contour`."""

from typing import Any

import click
import numpy as np

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.projection import Projection, system_of
from plotroom.analysis.terrain import contouring
from plotroom.analysis.terrain.triangulation import Triangulation
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import BANDS_FLAG, PLAN_FLAGS
from plotroom.cli.tables import LEVEL_FLAGS
from plotroom.cli.terrain.heights import read_spots, read_surface
from plotroom.display.errors import about

_EXAMPLE = "terrain contour ground.asc --interval 2 --scale 1:2500 -o sheet.hpgl"

_contour_flags = flag_set(
    "contours",
    dict,
    *LEVEL_FLAGS,
    flag(
        "--smoothing",
        type=int,
        metavar="N",
        help="0 straight, 1 rounded, more blurred.  [drawn 1, saved 0]",
    ),
    flag("--spots", metavar="TABLE|none", help="The spot heights.  [the boldest peaks and pits]"),
    flag("--crs", metavar="CODE", help="The grid is in degrees; draw it in this projection."),
)


@command(_EXAMPLE)
@click.argument("path", metavar="GRID|TABLE")
@_contour_flags
@grid_flags
@ending_flags(
    "the contours",
    ".geojson",
    style=(
        *PLAN_FLAGS,
        flag("--shade/--no-shade", help="Shade the bands between contours."),
        flag("--crosses/--no-crosses", help="Mark the crossings of the grid.  [on]"),
        BANDS_FLAG,
    ),
)
def contour(path: str, contours: dict[str, Any], source: GridSource, ending: Ending) -> None:
    """Draw a contour sheet at a stated scale. Scattered heights are triangulated."""
    ending.check(path, spots := contours.get("spots"))
    heights, projection = read_surface(path, source)
    if spots:
        contours["spots"] = spots != "none" and read_spots(spots, projection)
    with about(path), working("contouring"):
        if heights.crs and "crs" not in contours and system_of(heights.crs).is_geographic:
            contours["crs"] = Projection.suiting(*np.asarray(heights.extent.ring).T).definition
        surface = heights if isinstance(heights, Grid) else Triangulation.of(heights)
        sheet = contouring.contour(surface, **contours)
    ending.hand_over(sheet, projection)
