"""Measuring along lines from either end, and cutting them at the measured places."""

import numpy as np

from plotroom.devices.scanner.lines.network import tips_of
from plotroom.display.polylines import Bools, Floats, Ints, Polylines, offsets_of


class Ruler:
    def __init__(self, lines: Polylines) -> None:
        self.lines = lines
        # The same measure as `Polylines.cut` uses, so that both find exactly the same points.
        self.along = np.cumsum(lines.steps + lines.lifted)
        self._low, self._high = self.along[lines.offsets[:-1]], self.along[lines.offsets[1:] - 1]
        self._axes = lines.points.T.copy()
        self.lengths: Floats = self._high - self._low
        self.tips = tips_of(lines)

    def at(self, ends: Ints, distances: Floats | float) -> Floats:
        """Return the points at the distances from the given ends, or else their lines' far ends."""
        low, high = self._low[ends >> 1], self._high[ends >> 1]
        along = np.clip(np.where(ends & 1, high - distances, low + distances), low, high)
        if not len(along):
            return np.empty((0, 2))
        return np.column_stack([np.interp(along, self.along, axis) for axis in self._axes])

    def split(self, lines: Ints, distances: Floats) -> Polylines:
        """Return all the lines, with the given ones cut in two at the distances along them."""
        every = np.arange(len(self.lines))
        inner = (distances > 0) & (distances < self.lengths[lines])
        owners = np.append(every, lines[inner])
        starts = np.append(np.zeros(len(every)), distances[inner])
        owners, starts = np.unique(np.column_stack([owners, starts]), axis=0).T
        stops = np.where(np.diff(owners, append=-1) == 0, np.roll(starts, -1), np.inf)
        return self.lines.cut(owners.astype(np.int64), starts, stops)

    def redrawn(
        self, ends: Ints, trims: Floats, tips: Floats, *, kept: Bools | None = None
    ) -> Polylines:
        """Return the `kept` lines, with the given ends cut back and led straight to new tips."""
        all_trims, all_tips = np.zeros(len(self.tips)), self.tips.copy()
        all_trims[ends], all_tips[ends] = trims, tips
        chosen = np.arange(len(self.lines)) if kept is None else np.flatnonzero(kept)
        front = all_trims[2 * chosen]
        back = all_trims[2 * chosen + 1]
        lengths = self.lengths[chosen]
        # Where the cuts overlap, one point between them stays, so that no face can collapse.
        overlap = np.maximum(front + back - lengths, 0) / 2
        stops = np.where(back > 0, lengths - back + overlap, np.inf)
        middles = self.lines.cut(chosen, front - overlap, stops)
        offsets = offsets_of(middles.counts + 2)
        points = np.empty((offsets[-1], 2))
        inner = np.ones(len(points), dtype=bool)
        inner[offsets[:-1]] = inner[offsets[1:] - 1] = False
        points[inner] = middles.points
        points[offsets[:-1]], points[offsets[1:] - 1] = (
            all_tips[2 * chosen],
            all_tips[2 * chosen + 1],
        )
        return Polylines(points, offsets).without_repeats()
