"""Shepard's interpolation (1968), as SYMAP has it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from plotroom.analysis.terrain.gridding.barriers import Barrier, detoured
from plotroom.analysis.terrain.gridding.method import Estimates, batches, nearest
from plotroom.analysis.terrain.survey import Survey, spacing_of
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, Ints
from plotroom.display.style import check_range

MAX_NEIGHBOURS = 100
MAX_SEARCHED = 1024
"""How many of the nearest points are looked through for some that no barrier hides."""

_USUAL_COUNT = 7


@dataclass(frozen=True, kw_only=True)
class Shepard:
    """A mean of nearby heights, carried along their slopes, by distance and direction."""

    fewest: int = 4
    most: int = 10
    radius: float | None = None
    """The first search radius: by default, that of a circle which holds seven points on average."""
    greatest_radius: float = math.inf
    extrapolation: float = 0.1
    """The share of the range of heights that a point's slope may add to its own."""
    lowest: float | None = None
    highest: float | None = None
    """With `lowest`, the limits of the surface: by default, those of the data."""
    barriers: Sequence[Barrier] = ()
    snap: float = 0.0
    """A place this near to points takes their mean. Points three times as near give no slope."""

    def __post_init__(self) -> None:
        check_range("the most neighbours", self.most, 1, MAX_NEIGHBOURS)
        check_range("the fewest neighbours", self.fewest, 1, self.most)
        check_range("the extrapolation", self.extrapolation, 0, 1e6)
        check_range("the snapping distance", self.snap, 0)
        check_range("the search radius", 1 if self.radius is None else self.radius, 1e-100)
        check_range("the greatest search radius", min(self.greatest_radius, 1e100), 1e-100)
        for limit in (self.lowest, self.highest):
            check_range("a limit of the surface", limit or 0)

    def estimate(self, survey: Survey, places: Floats) -> Estimates:
        heights, tree = survey.heights, KDTree(survey.points)
        low = heights.min() if self.lowest is None else self.lowest
        high = heights.max() if self.highest is None else self.highest
        if low > high:
            raise InputError(f"the surface cannot lie above {low:g} and below {high:g}")
        spacing = spacing_of(survey.points)
        radius = min(
            self.radius or spacing * math.sqrt(_USUAL_COUNT / math.pi), self.greatest_radius
        )
        snap = max(self.snap, 1e-9 * spacing)
        slopes = self._slopes(survey, tree, radius, 3 * snap)
        steepest = np.hypot(*slopes.T).max()
        fade = self.extrapolation * np.ptp(heights) / steepest if steepest else 0.0
        found = np.empty(len(places))
        for some in batches(len(places), self.most + 1):
            distances, points = self._search(tree, places[some])
            offsets = places[some, None] - survey.points[points]
            weights = self._weights(np.maximum(distances, snap), offsets, radius)
            on_it = (distances[:, 0] <= snap) & (self.most > 1)
            weights[on_it] = distances[on_it] <= snap
            rise = (slopes[points] * offsets).sum(axis=2) * fade / (fade + distances + 1e-300)
            found[some] = _mean(heights[points] + np.where(on_it[:, None], 0, rise), weights)
        return Estimates(found.clip(low, high), facts={"radius": radius})

    def _slopes(self, survey: Survey, tree: KDTree, radius: float, beyond: float) -> Floats:
        slopes = np.zeros_like(survey.points)
        for some in batches(len(survey) if self.extrapolation else 0, self.most + 2):
            distances, points = self._search(tree, survey.points[some], beyond)
            offsets = survey.points[points] - survey.points[some, None]
            weights = self._weights(distances, offsets, radius)
            rises = (survey.heights[points] - survey.heights[some, None]) / distances**2
            for axis in (0, 1):
                slopes[some, axis] = _mean(rises * offsets[..., axis], weights)
        return np.nan_to_num(slopes)

    def _search(self, tree: KDTree, places: Floats, beyond: float = -1) -> tuple[Floats, Ints]:
        """Return the nearest points further than `beyond`, one more than are used.

        Where there are too few, the distances are infinite.
        """
        wanted = self.most + 1
        distances = np.full((len(places), wanted), np.inf)
        points = np.zeros(distances.shape, dtype=np.int64)
        unsure, count = np.arange(len(places)), wanted + (beyond >= 0)
        while len(unsure):
            again = []
            for rows in (unsure[some] for some in batches(len(unsure), count)):
                direct, near = nearest(tree, places[rows], count)
                longer = detoured(self.barriers, places[rows], tree.data[near], direct)
                longer[direct <= beyond] = np.inf
                order = np.argsort(longer, axis=1, kind="stable")[:, :wanted]
                distances[rows, : order.shape[1]] = np.take_along_axis(longer, order, 1)
                points[rows, : order.shape[1]] = np.take_along_axis(near, order, 1)
                # A point not yet seen is further than these, so it matters only after a detour.
                needed = np.minimum(distances[rows, -1], self.greatest_radius)
                again.append(rows[needed > direct[:, -1] * (1 + 1e-12)])
            unsure = np.concatenate(again)[: 0 if count >= min(tree.n, MAX_SEARCHED) else None]
            count = min(4 * count, MAX_SEARCHED)
        return distances, points

    def _weights(self, distances: Floats, offsets: Floats, radius: float) -> Floats:
        reach = np.clip(radius, distances[:, self.fewest], distances[:, self.most])
        reach = np.minimum(reach, min(self.greatest_radius, 1e150))[:, None]
        share = np.minimum(distances, reach) / reach
        pull = np.where(share <= 1 / 3, 1 / distances, 6.75 / reach * (share - 1) ** 2)
        # Points that tie with the first one left out have no pull, and may be all that there are.
        tied = ~pull.any(axis=1) & (distances[:, 0] < self.greatest_radius)
        pull[tied, : self.most] = distances[tied, : self.most] == distances[tied, :1]
        pull /= np.maximum(pull.sum(axis=1, keepdims=True), 1e-300)
        bearings = offsets / np.maximum(np.hypot(offsets[..., :1], offsets[..., 1:]), 1e-300)
        crowd = (pull[..., None] * bearings).sum(axis=1, keepdims=True)
        weights: Floats = pull**2 * (2 - (bearings * crowd).sum(axis=2))
        return weights


def _mean(values: Floats, weights: Floats) -> Floats:
    totals = weights.sum(axis=1, keepdims=True)
    means: Floats = (values * (weights / np.where(totals > 0, totals, np.nan))).sum(axis=1)
    return means
