"""Tables from GeoJSON: a row for each point, with its properties."""

import json
import re
from typing import Any

from plotroom.analysis.inputs.numbers import DecimalMark, cell_text
from plotroom.analysis.inputs.table import MAX_CELLS, Table, plain_name
from plotroom.display.errors import InputError, warn

_Feature = tuple[int, list[float], dict[str, Any]]


def parse_features(text: str, decimal: DecimalMark | None) -> Table:
    """Return the points. They are `longitude` and `latitude` unless the file shows otherwise."""
    document, features = collection_of(text)
    points = _points(features)
    places = [place for _, place, _ in points]
    axes = ["longitude", "latitude"] if _in_degrees(document, places) else ["x", "y"]
    keys = list(dict.fromkeys(key for _, _, properties in points for key in properties))
    if len(keys) * len(points) > MAX_CELLS:
        raise InputError(f"its points and properties pass the limit of {MAX_CELLS:,} cells")
    if any(len(place) > 2 for place in places):
        axes.append("altitude" if "z" in map(plain_name, keys) else "z")
    columns = [
        [cell_text(place[axis]) if axis < len(place) else "" for place in places]
        for axis in range(len(axes))
    ]
    columns += [[cell_text(properties.get(key)) for _, _, properties in points] for key in keys]
    # The geometry says where a point is, whatever its properties are called.
    taken = {*axes, "x", "y"}
    names = [f"{key}_property" if plain_name(key) in taken else key for key in keys]
    return Table(axes + names, columns, [n for n, _, _ in points], decimal, "\t", "feature")


def is_geojson(text: str) -> bool:
    return bool(re.search(r'\A\s*\{\s*"|"type"\s*:\s*"FeatureCollection"', text[:1000]))


def collection_of(text: str) -> tuple[dict[str, Any], list[Any]]:
    """Return a GeoJSON document and its features. A lone feature or geometry is a list of one."""
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: it is not sound JSON ({error.msg})"
        ) from error
    except (RecursionError, ValueError) as error:
        raise InputError("its JSON is nested too deeply, or holds an endless number") from error
    match document:
        case {"features": [*features]}:
            return document, features
        case {"type": "Feature"}:
            return document, [document]
        case {"type": str(), "coordinates": _} | {"type": "GeometryCollection"}:
            return document, [{"geometry": document}]
        case {"type": "Topology"}:
            raise InputError("it is TopoJSON; save it as GeoJSON or a shapefile")
    raise InputError("it is JSON but not a GeoJSON FeatureCollection; save it as one, or as CSV")


def _points(features: list[Any]) -> list[_Feature]:
    points: list[_Feature] = []
    others = []
    for number, feature in enumerate(features, 1):
        match feature:
            case {"geometry": {"type": "Point", "coordinates": place}}:
                places = [place]
            case {"geometry": {"type": "MultiPoint", "coordinates": [*places]}}:
                pass
            case _:
                others.append(number)
                continue
        properties = feature.get("properties") or {}
        if not (isinstance(properties, dict) and all(map(_is_position, places))):
            raise InputError(f"feature {number}: a point needs two numbers and named properties")
        points += [(number, place, properties) for place in places]
    if not points:
        raise InputError("it holds no points; save the sites as Point features")
    if others:
        warn(f"left out {len(others)} features that are not points, the first being {others[0]}")
    return points


def _is_position(place: object) -> bool:
    return isinstance(place, list) and len(place) > 1 and {*map(type, place)} <= {int, float}


def _in_degrees(document: dict[str, Any], places: list[list[float]]) -> bool:
    # Before 2016 a file could name another system, or give null for none; many still do.
    if "crs" in document:
        return any(code in str(document["crs"]) for code in ("CRS84", "4326", "4269", "4258"))
    return "plotroom" not in document and all(abs(x) <= 360 and abs(y) <= 90 for x, y, *_ in places)
