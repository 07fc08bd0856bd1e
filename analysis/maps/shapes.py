"""Between shapely's geometries and the display list's packed lines."""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from plotroom.display.polylines import Polylines, offsets_of

_LINE, _POLYGON = shapely.GeometryType.LINESTRING, shapely.GeometryType.POLYGON


def _parts(geometry: BaseGeometry | NDArray[np.object_], kind: int) -> NDArray[np.object_]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return np.asarray(parts[(shapely.get_type_id(parts) == kind) & ~shapely.is_empty(parts)])


def _packed(parts: NDArray[np.object_]) -> Polylines:
    return Polylines(shapely.get_coordinates(parts), offsets_of(shapely.get_num_coordinates(parts)))


def lines_of(geometry: BaseGeometry | NDArray[np.object_]) -> Polylines:
    """Return the lines in a geometry. Stray points are dropped."""
    return _packed(_parts(geometry, _LINE))


def rings_of(geometry: BaseGeometry | NDArray[np.object_]) -> Polylines:
    """Return the outer and inner rings of the polygons in a geometry."""
    return _packed(shapely.get_rings(_parts(geometry, _POLYGON)))


def strings_of(lines: Polylines) -> NDArray[np.object_]:
    """Return a shapely line for each line. A dot becomes an empty one."""
    owners = np.repeat(np.arange(len(lines)), lines.counts)
    long = lines.counts[owners] > 1
    strings = np.full(len(lines), shapely.LineString(), dtype=object)
    if long.any():
        shapely.linestrings(lines.points[long], indices=owners[long], out=strings)
    return strings


def lines_off(lines: Polylines, ground: BaseGeometry) -> Polylines:
    """Return lines without the parts that lie on some ground."""
    strings = strings_of(lines)
    touched = shapely.STRtree(strings).query(ground, "intersects")
    strings[touched] = shapely.difference(strings[touched], ground)
    return lines_of(strings)
