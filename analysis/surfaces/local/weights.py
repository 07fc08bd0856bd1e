"""Kernel weights, worked out only for the sites that are near enough to have any."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from scipy.spatial.distance import cdist

from plotroom.display.polylines import Floats, Ints

Kernel = Literal["bisquare", "gaussian"]

# The margin by which mgwr and GWR4 take in the last neighbour.
_MARGIN = 1.0000001
# How many bandwidths away a weight stops mattering.
_REACH = {"bisquare": 1.0, "gaussian": 8.5}
_GROUP, _PAIRS_AT_ONCE = 64, 2_000_000
_MOST_REMEMBERED = 20_000_000


class Weights:
    """The weights of some `sites` about `focal` points. An adaptive bandwidth counts sites."""

    def __init__(self, sites: Floats, focal: Floats, kernel: Kernel, *, adaptive: bool) -> None:
        self._sites, self._focal, self._kernel, self._adaptive = sites, focal, kernel, adaptive
        size = min(_GROUP, 4 + _PAIRS_AT_ONCE // len(sites))
        self._groups = list(_compact_groups(focal, np.arange(len(focal)), size))
        self._first, self._remembered = 0, np.empty((0, len(focal)))

    def expect(self, low: float, high: float) -> None:
        """Prepare for many bandwidths in a range, by ranking each point's neighbours only once."""
        if not self._adaptive or (high - low) * len(self._focal) > _MOST_REMEMBERED:
            return
        if not self._remembers(ranks := np.arange(int(low) - 1, int(high))):
            self._first, self._remembered = int(ranks[0]), self._ranked(ranks)

    def of(self, bandwidths: Floats) -> Iterator[tuple[Ints, int, Ints, Floats]]:
        """Yield some focal points, which bandwidth, the sites within its reach, and their weights.

        The sites are in order of distance from the group of focal points, so that all the rising
        `bandwidths` share one table of distances and each uses only the start of it.
        """
        if not self._adaptive:
            limits = np.tile(bandwidths[:, None] ** 2, len(self._focal))
        elif self._remembers(ranks := bandwidths.astype(np.int64) - 1):
            limits = self._remembered[ranks - self._first]
        else:
            limits = self._ranked(ranks)
        for rows in self._groups:
            away, offsets = self._from_middle(rows)
            reaches = (np.sqrt(limits[:, rows]) * _REACH[self._kernel] + offsets).max(axis=1)
            near = np.flatnonzero(away <= reaches[-1] * _MARGIN)
            near = near[np.argsort(away[near])]
            squares = cdist(self._sites[near], self._focal[rows], "sqeuclidean")
            for index, count in enumerate(np.searchsorted(away[near], reaches * _MARGIN, "right")):
                yield rows, index, near[:count], self._decayed(squares[:count], limits[index, rows])

    def _remembers(self, ranks: Ints) -> bool:
        return bool(self._first <= ranks[0] and ranks[-1] < self._first + len(self._remembered))

    def _from_middle(self, rows: Ints) -> tuple[Floats, Floats]:
        """Return how far every site, and each of some focal points, is from the middle of those."""
        middle = self._focal[rows].mean(axis=0)[None]
        return cdist(middle, self._sites)[0], cdist(middle, self._focal[rows])[0]

    def _ranked(self, ranks: Ints) -> Floats:
        """Return the squared bandwidth that each rank of neighbour gives each focal point."""
        limits = np.empty((len(ranks), len(self._focal)))
        low, high = ranks[0], ranks[-1]
        for rows in self._groups:
            away, offsets = self._from_middle(rows)
            slack = 2 * offsets.max()
            inner, outer = np.partition(away, [low, high])[[low, high]] + (-slack, slack)
            # Sites well within the inner ring are nearer than any rank that is wanted.
            within = away < inner / _MARGIN
            ring = self._sites[~within & (away <= outer * _MARGIN)]
            squares = np.sort(cdist(self._focal[rows], ring, "sqeuclidean"), axis=1)
            limits[:, rows] = squares[:, ranks - within.sum()].T
        return limits * _MARGIN**2

    def _decayed(self, squares: Floats, limits: Floats) -> Floats:
        with np.errstate(over="ignore"):
            # Where all of a point's neighbours coincide with it, only they have any weight.
            ratios: Floats = squares * (-1 / limits.clip(1e-200))
        if self._kernel == "gaussian":
            return np.asarray(np.exp(ratios.clip(-600) / 2).T)
        np.maximum(ratios, -1, out=ratios)
        ratios += 1
        ratios *= ratios
        return ratios.T


def _compact_groups(places: Floats, rows: Ints, size: int) -> Iterator[Ints]:
    """Halve some places across their longer side until each part is small enough."""
    if len(rows) <= size:
        yield rows
        return
    along = places[rows, np.ptp(places[rows], axis=0).argmax()]
    for half in np.split(rows[np.argsort(along)], [math.ceil(len(rows) / 2)]):
        yield from _compact_groups(places, half, size)
