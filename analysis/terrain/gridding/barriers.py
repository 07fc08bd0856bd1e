"""Lines that make points on their far side count for less, or for nothing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.terrain.survey import checked_line
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats
from plotroom.display.simplify import distance_to_segments


@dataclass(frozen=True, eq=False)
class Barrier:
    """Make one with `Barrier.of`."""

    line: Floats = field(repr=False)
    strengths: Floats = field(repr=False)

    @classmethod
    def of(cls, line: ArrayLike, strength: ArrayLike = math.inf) -> "Barrier":
        """`strength` is a distance, or one for each vertex. A negative one is impermeable."""
        points, strengths = checked_line(line, "a barrier")[:, :2], np.asarray(strength, float)
        if strengths.shape not in ((), (len(points),)) or np.isnan(strengths).any():
            raise InputError("a barrier needs one strength, or one for each of its vertices")
        strengths = np.where((strengths < 0) | (strengths > 1e100), np.inf, strengths)
        return cls(points, np.broadcast_to(strengths, len(points)))


def detoured(
    barriers: Sequence[Barrier], places: Floats, points: Floats, distances: Floats
) -> Floats:
    """Return the distances from each place to its row of points, lengthened by the barriers.

    A line that crosses a barrier twice ends on the side where it began, and pays nothing.
    """
    squares = distances**2
    for barrier in barriers:
        crossed, toll = np.zeros(distances.shape, dtype=bool), np.zeros(distances.shape)
        for k in range(len(barrier.line) - 1):
            (start, end), (first, last) = barrier.line[k : k + 2], barrier.strengths[k : k + 2]
            apart = distance_to_segments(places, start[None], end[None])
            rows = np.flatnonzero(apart <= distances[:, -1])
            here, there = places[rows, None], points[rows]
            before, after = (_side(here, there, vertex) for vertex in (start, end))
            cuts = (before > 0) != (after > 0)
            cuts &= (_side(start, end, here) > 0) != (_side(start, end, there) > 0)
            row, column = np.nonzero(cuts)
            share = before[cuts] / (before[cuts] - after[cuts])
            paid = math.inf if math.isinf(first + last) else first + share * (last - first)
            crossed[rows[row], column] ^= True
            toll[rows[row], column] = np.maximum(toll[rows[row], column], paid)
        squares += np.where(crossed, toll**2, 0)
    return np.sqrt(squares)


def _side(start: Floats, end: Floats, point: Floats) -> Floats:
    along, to = end - start, point - start
    return along[..., 0] * to[..., 1] - along[..., 1] * to[..., 0]
