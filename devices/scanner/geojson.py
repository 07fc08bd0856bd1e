"""A tracing as GeoJSON."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from msgspec.json import encode

from plotroom.devices.scanner.control import ControlFit
from plotroom.devices.scanner.faces import Face, patch_shapes
from plotroom.devices.scanner.tracing import Tracing
from plotroom.display.polylines import Floats

VERSION = 1

_UNMOVED = ControlFit(np.eye(2, 3), np.empty((0, 2)))

_Feature = tuple[dict[str, Any], str, Any]


def to_geojson(
    tracing: Tracing, faces: Sequence[Face] = (), *, control: ControlFit | None = None
) -> bytes:
    """Return the lines, dots, patches and faces: on the map if there is a fit, or else in mm."""
    head = {"version": VERSION, "units": "map" if control else "mm"}
    features = (
        {"type": "Feature", "properties": own, "geometry": {"type": kind, "coordinates": at}}
        for own, kind, at in _features(tracing, faces, control or _UNMOVED)
    )
    start = b'{"type":"FeatureCollection","plotroom":%b,"features":[' % encode(head)
    return b"\n".join([start, b",\n".join(map(encode, features)), b"]}\n"])


def _features(tracing: Tracing, faces: Sequence[Face], fit: ControlFit) -> Iterator[_Feature]:
    stretch = abs(float(np.linalg.det(fit.matrix[:, :2])))
    # Enough decimals for a ten-thousandth of a millimetre on the sheet, in metres or in degrees.
    decimals = max(math.ceil(4 - math.log10(stretch) / 2), 0)

    def placed(points: Floats) -> Floats:
        return fit.to_map(points).round(decimals)

    def rings(polygon: shapely.Polygon) -> list[Any]:
        turned = shapely.orient_polygons(shapely.transform(polygon, placed))
        return [shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(turned)]

    for face in faces:
        name, area = " / ".join(face.names) or None, float(f"{face.polygon.area * stretch:.8g}")
        yield {"kind": "face", "name": name, "area": area}, "Polygon", rings(face.polygon)
    for layer in tracing.layers:
        ink = {"ink": layer.pen.number, "colour": "#" + bytes(layer.pen.ink).hex()}
        for patch in patch_shapes(layer.patches):
            yield {"kind": "patch", **ink}, "Polygon", rings(patch)
        for line in layer.strokes.with_points(placed(layer.strokes.points)):
            yield {"kind": "line", **ink}, "LineString", line.tolist()
        for dot in placed(layer.dots).tolist():
            yield {"kind": "dot", **ink}, "Point", dot
