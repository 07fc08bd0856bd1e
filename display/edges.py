"""The edges of rings: where lines cross them, and how they wind round points."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, Ints, Polylines, ranks

HAIR = 1e-6
"""Ink this near an edge, in millimetres, lies on it, and is neither clipped nor hidden."""

MAX_TANGLE = 10_000
"""How many more times than it has edges an outline may cross itself."""

MAX_CUTS = 1_000_000
"""The most places at which one item's lines may be cut."""

# Up to this many pairs of a segment and an edge, trying them all is quicker than building a tree.
_FEW_PAIRS = 50_000
_PAIRS_A_BATCH, _LEAST_BATCH = 500_000, 64


class Edges:
    """The segments of closed rings."""

    def __init__(self, rings: Polylines) -> None:
        self._starts, self._ends = rings.segments()
        self._low = np.minimum(self._starts, self._ends)
        self._high = np.maximum(self._starts, self._ends)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.box(*self._low.T, *self._high.T)))

    def crossings(self, starts: Floats, ends: Floats) -> tuple[Ints, Floats]:
        """Return, in order, the segments that cross an edge and how far along them they do."""
        segments, shares, total = [np.empty(0, np.int64)], [np.empty(0)], 0
        for segment, share in self._batches(starts, ends):
            segments.append(segment)
            shares.append(share)
            if (total := total + len(share)) > MAX_CUTS:
                raise InputError(
                    f"lines cross the edge of a clip or a fill more than the limit of"
                    f" {MAX_CUTS:,} times; use a simpler shape"
                )
        segment, share = np.concatenate(segments), np.concatenate(shares)
        order = np.lexsort((share, segment))
        segment, share = segment[order], share[order]
        # A line through a corner crosses both of its edges there.
        length = np.hypot(*(ends[segment] - starts[segment]).T)
        distinct = np.ones(len(order), dtype=bool)
        distinct[1:] = (np.diff(segment) > 0) | (np.diff(share) * length[1:] > HAIR)
        return segment[distinct], share[distinct]

    def check_tangle(self) -> None:
        """Refuse rings that cross so often that finding their inside would take too long."""
        total, most = 0, MAX_TANGLE + len(self._starts)
        for segment, _ in self._batches(self._starts, self._ends):
            if (total := total + len(segment)) > 2 * most:
                raise InputError(
                    f"an outline crosses itself more than the limit of {most:,} times;"
                    " use a simpler shape"
                )

    def winding(self, points: Floats) -> Ints:
        """Return how many times the rings go round each point."""
        starts, ends = self._starts, self._ends
        order = np.argsort(points[:, 1])
        first, last = (np.searchsorted(points[order, 1], side[:, 1]) for side in (starts, ends))
        counts = np.abs(last - first)
        edge = np.repeat(np.arange(len(counts)), counts)
        point = order[np.minimum(first, last)[edge] + ranks(counts)]
        rising = np.sign(last - first)[edge]
        passes_right = _cross((ends - starts)[edge], points[point] - starts[edge]) * rising > 0
        return np.bincount(point, rising * passes_right, len(points)).astype(np.int64)

    def _batches(self, starts: Floats, ends: Floats) -> Iterator[tuple[Ints, Floats]]:
        """Yield crossings a few segments at a time, so that too many are noticed early."""
        low, high = np.minimum(starts, ends), np.maximum(starts, ends)
        reaches = (low <= self._high.max(axis=0)) & (high >= self._low.min(axis=0))
        near = np.flatnonzero(reaches.all(axis=1))
        size = max(_PAIRS_A_BATCH // len(self._starts), _LEAST_BATCH)
        for first in range(0, len(near), size):
            batch = near[first : first + size]
            found, edge = self._meeting(low[batch], high[batch])
            segment = batch[found]
            along, side = ends[segment] - starts[segment], self._ends[edge] - self._starts[edge]
            gap = self._starts[edge] - starts[segment]
            with np.errstate(all="ignore"):
                share, place = (_cross(gap, each) / _cross(along, side) for each in (side, along))
                inner = np.minimum(share, 1 - share) * np.hypot(*along.T) > HAIR
            within = inner & (np.abs(place - 0.5) < 0.5 + 1e-9)
            yield segment[within], share[within]

    def _meeting(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """Return the pairs of a box and an edge whose own box meets it."""
        if len(low) * len(self._low) > _FEW_PAIRS:
            box, edge = self._tree.query(shapely.box(*low.T, *high.T))
            return box, edge
        (left, foot), (right, top) = low.T[..., None], high.T[..., None]
        (x0, y0), (x1, y1) = self._low.T, self._high.T
        box, edge = np.nonzero((left <= x1) & (x0 <= right) & (foot <= y1) & (y0 <= top))
        return box, edge


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
