"""A tour: the points at which the pen comes down and lifts, in order.

A tour of `n` strokes has `2n + 2` stops: the start, each stroke's entry and exit, and a finish that
is no distance from anywhere. Hop `i`, made with the pen up, runs from stop `2i` to stop `2i + 1`.
"""

import math

import numpy as np

from plotroom.display.polylines import Floats, Ints, Point, Polylines, offsets_of, ranks


def distances(a: Floats, b: Floats) -> Floats:
    """Return the distances between points, rounded alike on every machine, as `hypot`'s are not."""
    x, y = a[..., 0] - b[..., 0], a[..., 1] - b[..., 1]
    lengths: Floats = np.sqrt(x * x + y * y)
    return lengths


def hop_lengths(stops: Floats) -> Floats:
    """Return the length of each hop but the one to the finish."""
    return distances(stops[0:-2:2], stops[1:-2:2])


class Ground:
    """The lines to be toured. A tour of them is an array of indices into `points`."""

    def __init__(self, lines: Polylines, start: Point) -> None:
        self.lines = lines
        self.points = np.vstack([lines.points, start])
        closed = (lines.firsts == lines.lasts).all(axis=1)
        self.owners = np.arange(len(lines)).repeat(lines.counts)
        """The line of each point."""
        self.corners = np.where(closed, lines.counts - 1, 0)
        """For each closed loop, how many points it can be entered at. For other lines, 0."""

    def as_given(self) -> Ints:
        """Return the tour of the lines as they stand."""
        entries, exits = self.lines.offsets[:-1], self.lines.offsets[1:] - 1
        ends = np.column_stack([entries, exits - self.corners]).ravel()
        return np.pad(ends, 1, constant_values=len(self.points) - 1)

    def travel(self, tour: Ints) -> float:
        """Return the distance that a tour moves with the pen up."""
        return math.fsum(hop_lengths(self.points[tour]).tolist())

    def drawn(self, tour: Ints) -> Polylines:
        """Return the lines as a tour draws them."""
        entries, exits = tour[1:-1:2], tour[2:-1:2]
        order = self.owners[entries]
        counts, firsts = self.lines.counts[order], self.lines.offsets[order]
        along = (entries - firsts).repeat(counts)
        along += ranks(counts) * np.where(exits < entries, -1, 1).repeat(counts)
        along %= np.where(self.corners[order], counts - 1, counts).repeat(counts)
        return Polylines(self.points[firsts.repeat(counts) + along], offsets_of(counts))
