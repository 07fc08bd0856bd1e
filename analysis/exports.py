"""Results as data in map coordinates: CSV, GeoJSON and grids."""

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.grid import Grid, check_size
from plotroom.analysis.inputs.projection import Projection, system_of
from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.maps.ground import ground_near
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.scales import round_step
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.reports import Columns, finite
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

_CELLS_ACROSS, _CONTOURS = 300, 16
_FORMULA = re.compile(r"\s*[-+=@]|[\t\r]")


def csv_file(columns: Columns) -> bytes:
    """Return a table. Text that a spreadsheet would run as a formula is led by an apostrophe."""

    def inert(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell

    text = io.StringIO()
    rows = [columns, *zip(*map(finite, columns.values()), strict=True)]
    csv.writer(text).writerows(map(inert, row) for row in rows)
    # Without the mark, Excel reads UTF-8 as its own code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", "replace")


def sampled(
    figure: SurfaceMap, style: MapStyle, cell: float | None = None, panel: int = 0
) -> Relief:
    """Return one of a map's surfaces at the centres of square cells, in map coordinates."""
    ground = ground_near(figure.sites, style.reach)
    x0, y0, x1, y1 = ground.bounds
    cell = round_step(max(x1 - x0, y1 - y0) / _CELLS_ACROSS) if cell is None else cell
    check_range("the size of a cell", cell, 1e-300)
    check_size((y1 - y0) / cell + 2, (x1 - x0) / cell + 2)
    x, y = (
        (np.arange(math.floor(low / cell) - 1, math.ceil(high / cell) + 1) + 0.5) * cell
        for low, high in ((x0, x1), (y0, y1))
    )
    shapely.prepare(ground)
    return Relief(x, y, figure.surfaces[panel](*np.meshgrid(x, y)), ground)


def grid_of(relief: Relief, crs: str | None) -> Grid:
    """Return a sampled surface as a grid, with holes beyond the ground."""
    cell = float(f"{np.ptp(relief.x) / (len(relief.x) - 1):.9g}")
    return Grid(relief.shown[::-1], origin=(relief.x[0], relief.y[0]), cell=(cell, cell), crs=crs)


def contours_of(figure: SurfaceMap, style: MapStyle) -> Iterator[tuple[Floats, dict[str, Any]]]:
    """Yield each contour of a map in map coordinates, with its level and what it is a level of."""
    for panel, caption in enumerate(figure.captions):
        relief = sampled(figure, style, panel=panel)
        if len(shown := relief.shown[np.isfinite(relief.shown)]):
            name = ", ".join(filter(None, [figure.name, caption]))
            for level in Levels.choose(shown, _CONTOURS, style, figure.limits).values.tolist():
                yield from (
                    (line, {"surface": name, "level": level}) for line in relief.lines(level)
                )


def geojson_file(
    shapes: Iterable[tuple[Floats | BaseGeometry, dict[str, Any]]],
    projection: Projection | None = None,
    *,
    crs: str | None = None,
) -> bytes:
    """Return shapes with their properties. An array is a point, or the points of a line.

    Shapes that a `projection` laid flat go back to degrees. Others stay in their system, `crs`.
    """
    pairs = list(shapes)
    geometries = np.array([_geometry(shape) for shape, _ in pairs], dtype=object)
    if projection and pairs:
        geometries = shapely.transform(geometries, projection.inverse)
    texts = shapely.to_geojson(shapely.orient_polygons(geometries)).tolist()
    features = [
        f'{{"type": "Feature", "geometry": {text}, "properties": {json.dumps(finite(properties))}}}'
        for text, (_, properties) in zip(texts, pairs, strict=True)
    ]
    head = f'{{"type": "FeatureCollection", {"" if projection else _member(crs)}"features": [\n'
    return (head + ",\n".join(features) + "\n]}\n").encode()


def _geometry(shape: Floats | BaseGeometry) -> BaseGeometry:
    if isinstance(shape, BaseGeometry):
        return shape
    return shapely.Point(shape) if shape.ndim == 1 else shapely.LineString(shape)


def _member(crs: str | None) -> str:
    """Name the system as GeoJSON did before 2016. Null says that plane numbers are no degrees."""
    if crs is None:
        return '"crs": null, '
    if (system := system_of(crs)).is_geographic:
        return ""
    name = f"urn:ogc:def:crs:EPSG::{code}" if (code := system.to_epsg()) else system.to_wkt()
    return f'"crs": {json.dumps({"type": "name", "properties": {"name": name}})}, '
