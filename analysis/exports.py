"""Results as data in map coordinates: CSV, GeoJSON, and grids in Esri's ASCII form."""

import csv
import io
import json
import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.maps.ground import ground_near
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.scales import round_step
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.reports import Columns, finite
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

MAX_GRID_CELLS = 16_000_000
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
    if ((x1 - x0) / cell + 2) * ((y1 - y0) / cell + 2) > MAX_GRID_CELLS:
        raise InputError(f"cells of {cell:g} pass the limit of {MAX_GRID_CELLS:,}; use larger ones")
    x, y = (
        (np.arange(math.floor(low / cell) - 1, math.ceil(high / cell) + 1) + 0.5) * cell
        for low, high in ((x0, x1), (y0, y1))
    )
    shapely.prepare(ground)
    return Relief(x, y, figure.surfaces[panel](*np.meshgrid(x, y)), ground)


def grid_file(relief: Relief) -> bytes:
    """Return a grid with the greatest y first, and no data beyond the ground."""
    values = relief.shown[::-1]
    cell = float(f"{np.ptp(relief.x) / (len(relief.x) - 1):.9g}")
    size = np.abs(values[np.isfinite(values)]).max(initial=0)
    absent = -9999 if size < 9998 else -(10.0 ** math.ceil(math.log10(size) + 1))
    header = (
        f"ncols {len(relief.x)}\nnrows {len(relief.y)}\n"
        f"xllcorner {relief.x[0] - cell / 2:.14g}\nyllcorner {relief.y[0] - cell / 2:.14g}\n"
        f"cellsize {cell:.9g}\nNODATA_value {absent:.9g}"
    )
    text = io.BytesIO()
    np.savetxt(text, np.nan_to_num(values, nan=absent), "%.9g", header=header, comments="")
    return text.getvalue()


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
    shapes: Sequence[tuple[Floats, dict[str, Any]]], projection: Projection | None
) -> bytes:
    """Return points and lines with their properties. Projected ones go back to degrees."""
    features = []
    for points, properties in shapes:
        places = projection.inverse(points.reshape(-1, 2)) if projection else points
        geometry = {
            "type": "Point" if points.ndim == 1 else "LineString",
            "coordinates": places.reshape(points.shape).tolist(),
        }
        feature = {"type": "Feature", "geometry": geometry, "properties": properties}
        features.append(json.dumps(feature, allow_nan=False))
    # A null system tells readers not to take plane coordinates for degrees.
    system = "" if projection else '"crs": null, '
    head = f'{{"type": "FeatureCollection", {system}"features": [\n'
    return (head + ",\n".join(features) + "\n]}\n").encode()
