"""`plotroom terrain triangulate`."""

from typing import Any

import click

from plotroom.analysis.terrain import mesh
from plotroom.cli.grids import GridSource, grid_flags
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.sheets import PLAN_FLAGS, style_flags
from plotroom.cli.terrain.heights import read_surface
from plotroom.display.errors import about


@command("terrain triangulate ground.asc --tolerance 2 --save mesh.obj")
@click.argument("path", metavar="GRID|TABLE")
@click.option("--tolerance", type=float, metavar="N", help="Leave out points within this height.")
@grid_flags
@handover_flags("the corners or triangles", ".csv", ".geojson", ".obj")
@style_flags(*PLAN_FLAGS)
@output_flags
def triangulate(
    path: str,
    tolerance: float | None,
    source: GridSource,
    handover: Handover,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Join heights into triangles, keeping those that a tolerance needs."""
    handover.check(outputs, path)
    heights, projection = read_surface(path, source)
    with about(path), working("triangulating"):
        result = mesh.triangulate(heights, tolerance=tolerance)
    handover.hand_over_product(outputs, result, style, projection)
