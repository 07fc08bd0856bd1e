"""Drawing together lines that were meant to meet."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from plotroom.analysis.inputs.shapes import Geometries
from plotroom.analysis.zones.chains import numbered
from plotroom.display.errors import InputError
from plotroom.display.polylines import Polylines

_MOST_NEAR = 200


def snapped(lines: Polylines, tolerance: float) -> Polylines:
    """Move vertices onto others within `tolerance`, and bend segments through those as near.

    No vertex moves further than that. Those that most lines share stay where they are.
    """
    places, which = numbered(lines.points)
    tree, target = KDTree(places), np.arange(len(places))
    sample = tree.query_ball_point(
        places[:: 1 + len(places) // 1000], tolerance, return_length=True
    )
    if np.mean(sample) > _MOST_NEAR:
        raise InputError(
            f"a snap of {tolerance:g} would gather hundreds of vertices; make it smaller"
        )
    crowded = np.flatnonzero(tree.query_ball_point(places, tolerance, return_length=True) > 1)
    settled = np.zeros(len(places), dtype=bool)
    for vertex in crowded[np.argsort(-np.bincount(which)[crowded], kind="stable")].tolist():
        if not settled[vertex]:
            near = np.array(tree.query_ball_point(places[vertex], tolerance))
            target[near[~settled[near]]], settled[near] = vertex, True
    which = target[which]
    ends, kept = np.flatnonzero(~lines.lifted), np.unique(which)
    segments = shapely.linestrings(places[np.column_stack([which[ends - 1], which[ends]])])
    vertex, segment = shapely.STRtree(np.asarray(segments)).query(
        shapely.points(places[kept]), "dwithin", tolerance
    )
    vertex, after = kept[vertex], ends[segment]
    start, along = places[which[after - 1]], places[which[after]] - places[which[after - 1]]
    shares = ((places[vertex] - start) * along).sum(axis=1) / np.maximum(
        (along**2).sum(axis=1), 1e-300
    )
    between = (shares > 0) & (shares < 1) & (vertex != which[after]) & (vertex != which[after - 1])
    order = np.flatnonzero(between)[np.lexsort((shares[between], after[between]))]
    offsets = lines.offsets + np.searchsorted(after[order], lines.offsets)
    return Polylines(places[np.insert(which, after[order], vertex[order])], offsets)


def snapped_polygons(polygons: Geometries, tolerance: float) -> Geometries:
    filled = ~shapely.is_empty(polygons)
    kind, points, (rings, *nesting) = shapely.to_ragged_array(polygons[filled])
    moved = snapped(Polylines(points, np.asarray(rings, dtype=np.int64)), tolerance)
    offsets = [np.array(each, dtype=np.int64) for each in (moved.offsets, *nesting)]
    rebuilt = shapely.from_ragged_array(kind, np.array(moved.points), tuple(offsets))
    result = polygons.copy()
    result[filled] = shapely.make_valid(rebuilt, method="structure", keep_collapsed=False)
    return result
