"""Ink that a drawing asks for twice."""

import numpy as np

from plotroom.display.polylines import Bools, Floats, Ints, Polylines


def number_places(points: Floats) -> Ints:
    """Return a number for each point, the same for equal points.

    >>> number_places(np.array([(5, 5), (1, 2), (5, 5)])).tolist()
    [1, 0, 1]
    """
    x, y = points.T
    order = np.lexsort((y, x))
    x, y = x[order], y[order]
    places = np.zeros(len(points), dtype=np.int64)
    places[order[1:]] = np.cumsum((x[1:] != x[:-1]) | (y[1:] != y[:-1]))
    return places


def without_doubled_segments(lines: Polylines, *, keep_retraced: bool = False) -> Polylines:
    """Keep the first of the segments that are equal in either direction, and of equal dots.

    With `keep_retraced`, the line that first draws a segment may go over it again.
    """
    fresh = _brings_new_ink(lines, keep_retraced)
    drawn = fresh & ~lines.lifted
    kept = fresh | np.append(drawn[1:], False)
    return Polylines.of_moves(lines.points[kept], ~drawn[kept])


def without_doubled_lines(lines: Polylines) -> Polylines:
    """Drop the lines that add no ink to those before them, and keep the others whole."""
    useful = np.logical_or.reduceat(_brings_new_ink(lines, False), lines.offsets[:-1])
    return lines.take(np.flatnonzero(useful))


def _brings_new_ink(lines: Polylines, keep_retraced: bool) -> Bools:
    """Say for each point whether it is a new dot or the end of a new segment."""
    places, lifted = number_places(lines.points), lines.lifted
    ends = np.flatnonzero(~lifted | np.append(lifted[1:], True))
    here, before = places[ends], places[ends - ~lifted[ends]]
    segments = np.minimum(here, before) * len(places) + np.maximum(here, before)
    fresh = np.zeros(len(places), dtype=bool)
    _, firsts, kinds = np.unique(segments, return_index=True, return_inverse=True)
    drawer = np.cumsum(lifted)[ends] if keep_retraced else ends
    fresh[ends] = drawer == drawer[firsts[kinds]]
    return fresh
