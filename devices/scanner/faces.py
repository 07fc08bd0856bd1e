"""The polygons that a tracing's chains enclose, named by label points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from plotroom.devices.scanner.tracing import Tracing
from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Polylines, as_points


@dataclass(frozen=True)
class Face:
    """A region that lines enclose, in millimetres on the sheet. A face inside it is a hole."""

    polygon: shapely.Polygon
    names: tuple[str, ...] = ()


def find_faces(tracing: Tracing) -> list[Face]:
    """Return the faces, the largest first. Lines of every ink bound them, as do solid patches."""
    if not len(chains := tracing.chains):
        return []
    # Lines of different inks cross with no node, and a reduced line may stray over its neighbour.
    noded = shapely.node(shapely.multilinestrings(line_shapes(chains)))
    polygons = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    for layer in tracing.layers:
        if len(layer.patches):
            polygons = polygons[~_in_patches(polygons, layer.patches)]
    return [Face(polygon) for polygon in polygons[np.argsort(-shapely.area(polygons), stable=True)]]


def name_faces(
    faces: Sequence[Face], points: ArrayLike, names: Sequence[str]
) -> tuple[list[Face], list[str]]:
    """Give each face the names of the points in it. Return the faces, and the names in none."""
    places = as_points(points)
    if len(places) != len(names):
        raise InputError(f"there are {len(places)} label points but {len(names)} names")
    tree = shapely.STRtree(np.asarray(shapely.points(places)))
    polygons = np.array([face.polygon for face in faces], dtype=object)
    owners, labels = tree.query(polygons, predicate="contains")
    found: list[dict[str, None]] = [{} for _ in faces]
    for label, owner in sorted(zip(labels.tolist(), owners.tolist(), strict=True)):
        found[owner][names[label]] = None
    strays = [names[label] for label in np.setdiff1d(np.arange(len(names)), labels)]
    return [replace(face, names=tuple(own)) for face, own in zip(faces, found, strict=True)], strays


def line_shapes(lines: Polylines) -> NDArray[np.object_]:
    """Return a shapely line for each line that is more than a point."""
    lines = lines.take(np.flatnonzero(lines.counts > 1))
    owners = np.repeat(np.arange(len(lines)), lines.counts)
    return np.atleast_1d(np.asarray(shapely.linestrings(lines.points, indices=owners)))


def patch_shapes(patches: Polylines) -> NDArray[np.object_]:
    """Return a shapely polygon, with its holes, for each patch."""
    if not len(patches):
        return np.empty(0, dtype=object)
    rings = shapely.node(shapely.multilinestrings(line_shapes(patches)))
    return shapely.get_parts(shapely.build_area(rings))


def _in_patches(polygons: NDArray[np.object_], patches: Polylines) -> Bools:
    tree = shapely.STRtree(shapely.point_on_surface(polygons))
    _, inside = tree.query(patch_shapes(patches), predicate="contains")
    return np.isin(np.arange(len(polygons)), inside)
