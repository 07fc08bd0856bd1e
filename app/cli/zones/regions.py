"""`plotroom zones regions`."""

import operator
from typing import Any

import click
import numpy as np
import shapely

from plotroom.analysis.inputs.shapes import Shapes
from plotroom.analysis.maps.scales import round_step
from plotroom.analysis.zones.regions.measured import Measured
from plotroom.analysis.zones.regions.nest import ContourNest
from plotroom.analysis.zones.regions.runs import Runs
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.results import read_places
from plotroom.cli.tables import TableSource
from plotroom.cli.zones.source import ZONE_STYLE_FLAGS, ZoneSource, alongside, zone_flags
from plotroom.display.errors import InputError, about

_STEPS = {"add": operator.or_, "inside": operator.and_, "without": operator.sub}
_EXAMPLE = "zones regions woods.shp --without lakes.shp --cell 10 --at 500,200"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--add", multiple=True, metavar="FILE", help="Join these polygons to the region."),
    flag("--inside", multiple=True, metavar="FILE", help="Then keep what lies in these."),
    flag("--without", multiple=True, metavar="FILE", help="Then take these away."),
    flag("--z", metavar="COLUMN", help="The file holds contours, with these levels: nest them."),
    flag("--cell", type=float, metavar="N", help="The size of the cells."),
    flag("--at", multiple=True, metavar="X,Y|TABLE", help="A place to ask about."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@_own_flags
@zone_flags
@ending_flags("the runs, or the outlines", ".csv", ".geojson", style=ZONE_STYLE_FLAGS)
def regions(path: str, choices: dict[str, Any], source: ZoneSource, ending: Ending) -> None:
    """Measure and combine regions held as sorted runs, or nest contours."""
    others = [(name, combine) for key, combine in _STEPS.items() for name in choices.get(key, ())]
    ending.check(path, *(name for name, _ in others), *choices.get("at", ()))
    if others and "z" in choices:
        raise InputError("contours are nested, not combined; leave out --z or the other files")
    if "z" in choices:
        shapes = source.shapes(path)
        with about(path):
            shapes, projection = shapes.on_plane(source.degrees, source.crs)
    else:
        zones, projection = source.read(path)
        shapes = zones.shapes()
    west, south, east, north = shapely.total_bounds(shapes.geometries)
    cell = choices.get("cell", round_step(max(east - west, north - south, 1e-9) / 1000))
    with about(path), working("encoding"):
        subject = _nest(shapes, choices["z"], cell) if "z" in choices else _runs(shapes, cell)
    for name, combine in others:
        own = source.shapes(name)
        with about(name):
            subject = combine(subject, _runs(alongside(own, shapes.crs, projection), cell))
    places = read_places(choices.get("at", ()), "--at", projection, TableSource())
    result = Measured(subject, np.empty((0, 2)) if places is None else places, shapes.crs)
    ending.hand_over(result, projection)


def _runs(shapes: Shapes, cell: float) -> Runs:
    return Runs.of(shapely.GeometryCollection(list(shapes.areas())), cell=cell)


def _nest(shapes: Shapes, column: str, cell: float) -> ContourNest:
    lines, rows = shapes.lines()
    return ContourNest.of(
        [line[:, :2] for line in lines], shapes.table.numbers(column)[rows], cell=cell
    )
