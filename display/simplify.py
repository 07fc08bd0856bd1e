"""Line reduction by the method of Douglas and Peucker (1973)."""

import numpy as np

from plotroom.display.polylines import Bools, Floats, Ints, Polylines, offsets_of, ranks
from plotroom.display.style import check_range


def distance_to_segments(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """Return the distance from each point to the segment in the same row."""
    (run, rise), (x, y) = (ends - starts).T, (points - starts).T
    squared = run * run + rise * rise
    share = ((x * run + y * rise) / np.where(squared > 0, squared, 1)).clip(0, 1)
    distances: Floats = np.hypot(x - share * run, y - share * rise)
    return distances


def simplify(lines: Polylines, tolerance: float) -> Polylines:
    """Drop the points that can go without moving a line more than `tolerance`.

    >>> simplify(Polylines.of([[(0, 0), (1, 0.1), (2, 0), (2, 2)]]), 0.5).points.tolist()
    [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0]]
    """
    return lines.keep(needed_points(lines, tolerance))


def needed_points(lines: Polylines, tolerance: float) -> Bools:
    """Say which points `simplify` keeps."""
    check_range("the tolerance", tolerance, 0)
    first, last = lines.offsets[:-1], lines.offsets[1:] - 1
    kept = np.zeros(len(lines.points), dtype=bool)
    kept[first] = kept[last] = True
    # Each round splits every open stretch of every line at once.
    while (has_inner := last - first > 1).any():
        first, last = first[has_inner], last[has_inner]
        farthest, offsets = farthest_between(lines.points, first, last)
        split = offsets > tolerance
        farthest = farthest[split]
        kept[farthest] = True
        first, last = np.append(first[split], farthest), np.append(farthest, last[split])
    return kept


def farthest_between(points: Floats, first: Ints, last: Ints) -> tuple[Ints, Floats]:
    """Return the point within each stretch that is farthest from its chord, and how far that is."""
    counts = last - first - 1
    stretch = np.repeat(np.arange(len(first)), counts)
    index = first[stretch] + 1 + ranks(counts)
    offset = distance_to_segments(
        *(points.take(at, axis=0) for at in (index, first[stretch], last[stretch]))
    )
    greatest = np.maximum.reduceat(offset, offsets_of(counts)[:-1])
    # Of points that tie, the middle one is taken: the first would peel a zigzag one at a time.
    tied = np.flatnonzero(offset == greatest[stretch])
    ties = offsets_of(np.bincount(stretch[tied]))
    return index[tied[(ties[:-1] + ties[1:] - 1) // 2]], greatest
