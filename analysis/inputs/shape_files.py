"""Reading points, lines and polygons: GeoJSON, a shapefile, or a table of vertices."""

import os
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.features import collection_of, is_geojson
from plotroom.analysis.inputs.numbers import DecimalMark
from plotroom.analysis.inputs.shapefiles import is_shapefile, parse_shapefile
from plotroom.analysis.inputs.shapes import Shapes, geometry_of
from plotroom.analysis.inputs.sidecars import system_beside
from plotroom.analysis.inputs.sites import named_as_degrees
from plotroom.analysis.inputs.table import MAX_CELLS, Table
from plotroom.analysis.inputs.table_files import parse_table
from plotroom.analysis.inputs.text import text_of
from plotroom.display.errors import InputError, about, collect_warnings
from plotroom.display.files import read_bytes
from plotroom.display.polylines import Floats

DEGREES = "EPSG:4326"
SHAPE_SUFFIXES = (".geojson", ".json", ".shp", ".zip")
HEIGHT_NAMES = ("z", "height", "elevation", "elev", "level", "altitude")
_KEYS = ("id", "zone", "line", "ring", "part", "name", "key")


def read_shapes(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    points: bool = False,
) -> Shapes:
    """Return the shapes in a file, whose kind is told by its content. A shapefile may be zipped.

    A table has a column of well-known text, or else a row for each vertex. There a shape ends
    where a column such as `id` changes, or where it comes back to its first vertex. With
    `points`, each row of a table that has no such column is a point of its own.
    """
    with about(os.fspath(path)):
        return parse_shapes(read_bytes(path), Path(path), encoding, decimal, points=points)


def parse_shapes(
    data: bytes,
    path: Path,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    *,
    points: bool = False,
) -> Shapes:
    if is_shapefile(data):
        shapes = parse_shapefile(data, path, encoding)
    elif path.suffix.lower() in (".dbf", ".shx"):
        raise InputError(f"it is only part of a shapefile; name {path.with_suffix('.shp').name}")
    elif _holds_geojson(data, encoding):
        shapes = _features(text_of(data, encoding))
    else:
        table = parse_table(data, encoding=encoding, decimal=decimal)
        shapes = shapes_of_table(table, system_beside(path), points=points)
    return _checked(shapes)


def _checked(shapes: Shapes) -> Shapes:
    points, rows = shapely.get_coordinates(shapes.geometries, return_index=True)
    if not len(points):
        raise InputError("it holds no shapes")
    if (wild := ~(np.abs(points) < 1e12).all(axis=1)).any():
        place = shapes.table.place(rows[wild.argmax()])
        raise InputError(f"{place}: a coordinate is not a number within ±1e12")
    return shapes


def _holds_geojson(data: bytes, encoding: str | None) -> bool:
    with collect_warnings():
        return not data.startswith(b"PK") and is_geojson(text_of(data, encoding))


def _features(text: str) -> Shapes:
    document, features = collection_of(text)
    geometries, rows = np.empty(len(features), dtype=object), []
    for number, feature in enumerate(features):
        with about(f"feature {number + 1}"):
            if not isinstance(feature, dict) or not isinstance(
                own := feature.get("properties") or {}, dict
            ):
                raise InputError("it is not a geometry with named properties")
            geometries[number] = geometry_of(feature.get("geometry"))
        rows.append(({"id": feature["id"]} if "id" in feature else {}) | own)
    names = list(dict.fromkeys(name for row in rows for name in row))
    if len(names) * len(rows) > MAX_CELLS:
        raise InputError(f"its properties pass the limit of {MAX_CELLS:,} cells")
    columns = {name: [row.get(name) for row in rows] for name in names}
    table = Table.of(columns or {"id": [*range(1, len(rows) + 1)]}, "feature")
    return Shapes(geometries, table, _system(document, shapely.get_coordinates(geometries)))


def _system(document: dict[str, Any], points: Floats) -> str | None:
    match document:
        case {"crs": {"properties": {"name": str(name)}}}:
            return name
        case {"crs": _} | {"plotroom": _}:
            return None
    return DEGREES if (np.abs(points) <= (360, 90)).all() else None


def shapes_of_table(table: Table, crs: str | None = None, *, points: bool = False) -> Shapes:
    """Return the shapes of a table's well-known text, or those that its rows are vertices of."""
    if column := table.find("wkt", "geometry", "geom"):
        return _well_known(table, column, crs)
    axes = table.coordinate_names()
    height = table.find(*HEIGHT_NAMES)
    vertices = np.column_stack([table.numbers(name) for name in (*axes, height) if name])
    if (lost := ~(np.abs(vertices[:, :2]) < 1e12).all(axis=1)).any():
        raise InputError(
            f"{table.place(int(lost.argmax()))}: a vertex needs coordinates within ±1e12"
        )
    key = table.find(*_KEYS)
    keys = table.texts(key) if key else range(len(table)) if points else [""] * len(table)
    firsts, geometries, start = [], [], 0
    for _, run in groupby(keys):
        end = start + len(list(run))
        firsts.append(start)
        geometries.append(joined(vertices[start:end]))
        start = end
    crs = crs or (DEGREES if named_as_degrees(*axes) else None)
    return Shapes(np.array(geometries, dtype=object), table.take(np.array(firsts)), crs)


def joined(vertices: Floats) -> BaseGeometry:
    """Return a run of vertices as a point, a line, or polygons if it is all closed rings.

    A ring within another is a hole.
    """
    vertices = vertices[:, :2] if np.isnan(vertices).any() else vertices
    if len(vertices) == 1:
        return shapely.Point(vertices[0])
    places, parts, start = vertices[:, :2].tolist(), [], 0
    for end, place in enumerate(places):
        if end > start + 2 and place == places[start]:
            parts.append(vertices[start : end + 1])
            start = end + 1
    if start < len(vertices):
        return shapely.MultiLineString([*parts, vertices[min(start, len(vertices) - 2) :]])
    shells: list[tuple[shapely.Polygon, list[Floats]]] = []
    for ring in sorted(map(shapely.Polygon, parts), key=lambda ring: -ring.area):
        inside = shapely.make_valid(ring).representative_point().coords[0][:2]
        around = [holes for shell, holes in shells if shapely.contains_xy(shell, *inside)]
        if around and not any(shapely.contains_xy(shapely.Polygon(h), *inside) for h in around[-1]):
            around[-1].append(np.array(ring.exterior.coords))
        else:
            shells.append((ring, []))
    return shapely.MultiPolygon([shapely.Polygon(shell.exterior, holes) for shell, holes in shells])


def _well_known(table: Table, column: str, crs: str | None) -> Shapes:
    texts = [text or "POLYGON EMPTY" for text in table.texts(column)]
    # The parser recurses on collections, so only the six plain kinds reach it.
    kinds = ("POINT", "LINESTRING", "POLYGON")
    plain = [text if text.upper().removeprefix("MULTI").startswith(kinds) else "" for text in texts]
    with np.errstate(all="ignore"):
        geometries = shapely.from_wkt(np.array(plain, dtype=object), on_invalid="ignore")
    if (bad := shapely.is_missing(geometries)).any():
        row = int(bad.argmax())
        raise InputError(
            f"{table.place(row)}: {texts[row][:30]!r} is not a point, line or polygon in"
            " well-known text"
        )
    return Shapes(geometries, table, crs)
