"""Reading heights, on a grid or scattered, and the lines and points that go with them."""

import numpy as np

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.grid_files import NotAGridError
from plotroom.analysis.inputs.projection import Projection, system_of
from plotroom.analysis.inputs.shape_files import HEIGHT_NAMES, read_shapes
from plotroom.analysis.inputs.shapes import Shapes
from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.terrain.survey import Survey
from plotroom.cli.grids import GridSource
from plotroom.cli.tables import TableSource
from plotroom.display.errors import InputError, about
from plotroom.display.polylines import Floats


def height_column(table: Table, z: str | None) -> str:
    """Return the column that was named, one that is named like a height, or the only one left."""
    if found := z or table.find(*HEIGHT_NAMES):
        return table.name_of(found)
    others = [name for name in table.names if name not in table.coordinate_names()]
    return others[0] if len(others) == 1 else table.name_of("z")


def read_heights(path: str, source: TableSource, z: str | None) -> tuple[Sites, str]:
    """Return the rows of a table that have a height, and the name of its column."""
    table = source.read(path)
    with about(path):
        z = height_column(table, z)
        return Sites.of(
            table, [z], x=source.x, y=source.y, degrees=source.degrees, crs=source.crs
        ), z


def survey_of(sites: Sites, z: str, **structure: object) -> Survey:
    name = "Height" if z.lower() == "z" else z
    return Survey.of(sites.x, sites.y, sites.numbers(z), name=name, crs=sites.crs, **structure)  # type: ignore[arg-type]


def read_surface(path: str, source: GridSource) -> tuple[Grid | Survey, Projection | None]:
    """Return a grid if the file holds one, and otherwise its points."""
    try:
        return source.read(path), None
    except InputError as error:
        if not isinstance(error.__cause__, NotAGridError):
            raise
    table = TableSource(source.x, source.y, encoding=source.encoding, decimal=source.decimal)
    sites, z = read_heights(path, table, source.z)
    return survey_of(sites, z), sites.projection


def read_flat(path: str, source: GridSource) -> Grid:
    """Return a grid whose cells are lengths, as slopes, sections and volumes need."""
    grid = source.read(path)
    with about(path):
        if grid.crs and system_of(grid.crs).is_geographic and source.cell is None:
            raise InputError(
                "its cells are degrees; project it, or give their size on the ground by --cell"
            )
    return (
        grid
        if source.cell is None or not grid.crs
        else Grid(grid.values, origin=grid.origin, cell=grid.cell, name=grid.name)
    )


def read_spots(path: str, projection: Projection | None) -> Floats:
    """Return x, y and z of a table's points, on the same plane as the data."""
    crs = projection.definition if projection else None
    sites, z = read_heights(path, TableSource(degrees=bool(crs), crs=crs), None)
    return np.column_stack([sites.x, sites.y, sites.numbers(z)])


def read_beside(path: str, projection: Projection | None) -> Shapes:
    """Return shapes that are in the data's own coordinates, on the same plane as the data."""
    shapes = read_shapes(path)
    with about(path):
        return shapes.on_plane(bool(projection), projection.definition if projection else None)[0]


def read_lines(path: str | None, projection: Projection | None) -> list[Floats]:
    if path is None:
        return []
    shapes = read_beside(path, projection)
    with about(path):
        return shapes.lines()[0]
