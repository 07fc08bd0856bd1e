"""`plotroom terrain triangulate`."""

import click

from plotroom.analysis.terrain import mesh
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import PLAN_FLAGS
from plotroom.cli.terrain.heights import read_surface
from plotroom.display.errors import about


@command("terrain triangulate ground.asc --tolerance 2 --save mesh.obj")
@click.argument("path", metavar="GRID|TABLE")
@click.option("--tolerance", type=float, metavar="N", help="Leave out points within this height.")
@grid_flags
@ending_flags("the corners or triangles", ".csv", ".geojson", ".obj", style=PLAN_FLAGS)
def triangulate(path: str, tolerance: float | None, source: GridSource, ending: Ending) -> None:
    """Join heights into triangles, keeping those that a tolerance needs."""
    ending.check(path)
    heights, projection = read_surface(path, source)
    with about(path), working("triangulating"):
        result = mesh.triangulate(heights, tolerance=tolerance)
    ending.hand_over(result, projection)
