"""Boundaries stored once: chains from node to node, with a zone on each side."""

from dataclasses import dataclass

import numpy as np
import shapely

from plotroom.analysis.inputs.shapes import Geometries
from plotroom.analysis.maps.shapes import strings_of
from plotroom.display.polylines import Floats, Ints, Polylines, offsets_of, ranks

OUTSIDE = -1
_FEW_CHAINS = 200


def numbered(points: Floats) -> tuple[Floats, Ints]:
    """Return the distinct points, and which of them each point is."""
    distinct, which = np.unique(
        np.ascontiguousarray(points + 0.0).view(np.complex128), return_inverse=True
    )
    return distinct.view(np.float64).reshape(-1, 2), which.ravel()


def rings_in(polygons: Geometries) -> tuple[Polylines, Ints]:
    """Return every ring, with its polygon on its left, and which polygon that is."""
    parts, owners = shapely.get_parts(shapely.orient_polygons(polygons), return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    lines = Polylines(
        shapely.get_coordinates(rings), offsets_of(shapely.get_num_coordinates(rings))
    )
    return lines.without_repeats(), owners[part]


@dataclass(frozen=True, eq=False)
class Chains:
    """`left` and `right` are the zones beside each line, -1 being the outside."""

    lines: Polylines
    left: Ints
    right: Ints

    @classmethod
    def of(cls, polygons: Geometries) -> "Chains":
        """Return the chains of polygons that do not overlap, and meet only at shared vertices."""
        rings, owners = rings_in(polygons)
        vertices, vertex = numbered(rings.points)
        ends = np.flatnonzero(~rings.lifted)
        start, end, counts = vertex[ends - 1], vertex[ends], rings.counts - 1
        left = np.repeat(owners, counts)
        forward, backward = start * len(vertices) + end, end * len(vertices) + start
        order = np.argsort(forward)
        twin = order[np.searchsorted(forward, backward, sorter=order).clip(0, len(order) - 1)]
        right = np.where(forward[twin] == backward, left[twin], OUTSIDE)
        once = left > right
        at_node = (np.bincount(np.r_[start[once], end[once]], minlength=len(vertices)) > 2)[start]
        # Each ring is turned to start at a node, or else at its first vertex in sorted order.
        ring, firsts = np.repeat(np.arange(len(rings)), counts), offsets_of(counts)[:-1]
        turn = np.lexsort((start, ~at_node, ring))[firsts] - firsts
        turned = (firsts[ring] + (ranks(counts) + turn[ring]) % counts[ring]).astype(np.int64)
        fresh = (at_node[turned] | (ranks(counts) == 0))[once[turned]]
        taken = turned[once[turned]]
        path = np.insert(end[taken], np.flatnonzero(fresh), start[taken[fresh]])
        offsets = np.append(np.flatnonzero(fresh) + np.arange(fresh.sum()), len(path))
        return cls(Polylines(vertices[path], offsets), left[taken[fresh]], right[taken[fresh]])

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def nodes(self) -> tuple[Floats, Ints]:
        """The places where chains end, and for each chain the two that it runs between."""
        places, which = numbered(
            np.stack([self.lines.firsts, self.lines.lasts], axis=1).reshape(-1, 2)
        )
        return places, which.reshape(-1, 2)

    def relabelled(self, groups: Ints) -> "Chains":
        """Return the chains that part one group of zones from another. Group -1 is left out."""
        left, right = (np.append(groups, OUTSIDE)[side] for side in (self.left, self.right))
        kept = np.flatnonzero(left != right)
        return Chains(self.lines.take(kept), left[kept], right[kept])

    def polygons(self, count: int) -> Geometries:
        """Return the ground that the chains enclose for each of so many zones."""
        sides = np.r_[self.left, self.right]
        order = np.argsort(sides, kind="stable")[(sides == OUTSIDE).sum() :]
        outlines = np.full(count, shapely.MultiLineString(), dtype=object)
        if len(order):
            shapely.multilinestrings(
                np.tile(strings_of(self.lines), 2)[order], indices=sides[order], out=outlines
            )
        # GEOS's quick way is quadratic in the holes, and fills some that touch, so it is checked.
        simple = np.bincount(sides[order], minlength=count) <= _FEW_CHAINS
        areas = shapely.build_area(np.where(simple, outlines, np.array(shapely.MultiLineString())))
        doubtful = ~simple | ~np.isclose(shapely.area(areas), self._areas(count), rtol=1e-9, atol=0)
        for zone in np.flatnonzero(doubtful):
            areas[zone] = _enclosed_by(outlines[zone])
        return np.where(shapely.is_empty(areas), np.array(shapely.Polygon()), areas)

    def _areas(self, count: int) -> Floats:
        starts, ends = (each - self.lines.points[:1] for each in self.lines.segments())
        swept = (starts[:, 0] * ends[:, 1] - starts[:, 1] * ends[:, 0]) / 2
        left, right = (
            np.bincount(np.repeat(side + 1, self.lines.counts - 1), swept, count + 1)
            for side in (self.left, self.right)
        )
        return np.asarray(left - right, dtype=np.float64)[1:]


def _enclosed_by(outline: shapely.MultiLineString) -> shapely.MultiPolygon:
    """Return the faces that are reached from outside by crossing an odd number of lines."""
    faces = shapely.get_parts(shapely.polygonize([outline]))
    if len(faces) > 1:
        from scipy.sparse import csgraph, csr_array

        chains = Chains.of(faces)
        links = np.ones(len(chains)), (chains.left + 1, chains.right + 1)
        graph = csr_array(links, (len(faces) + 1,) * 2)
        faces = faces[
            csgraph.dijkstra(graph, directed=False, indices=[0], unweighted=True)[0][1:] % 2 == 1
        ]
    return shapely.MultiPolygon(faces.tolist())
