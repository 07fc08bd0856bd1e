"""What every way of interpolating has in common, and the three that take only a few lines."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from scipy.spatial import KDTree

from plotroom.analysis.terrain.survey import Survey
from plotroom.analysis.terrain.triangulation import Triangulation
from plotroom.display.polylines import Floats, Ints
from plotroom.display.style import check_range

_PAIRS_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False)
class Estimates:
    """Heights at some places, NaN where there is none, and what the method found on the way."""

    heights: Floats
    variances: Floats | None = None
    facts: dict[str, Any] = field(default_factory=dict)


class Method(Protocol):
    def estimate(self, survey: Survey, places: Floats) -> Estimates: ...


def batches(count: int, neighbours: int) -> Iterator[slice]:
    """Yield slices of `count` places, few enough that their neighbours take little memory."""
    size = max(1, _PAIRS_AT_ONCE // neighbours)
    return (slice(start, start + size) for start in range(0, count, size))


def nearest(tree: KDTree, places: Floats, count: int) -> tuple[Floats, Ints]:
    """Return a row of distances and one of points for each place, nearest first."""
    distances, points = tree.query(places, min(count, tree.n))
    shape = len(places), min(count, tree.n)
    return np.reshape(distances, shape), np.reshape(points, shape)


@dataclass(frozen=True)
class Linear:
    """Planes through the corners of Delaunay's triangles. There is no height beyond them."""

    def estimate(self, survey: Survey, places: Floats) -> Estimates:
        triangles = Triangulation.of(survey)
        return Estimates(triangles.at(*places.T), facts={"triangles": len(triangles.corners)})


@dataclass(frozen=True, kw_only=True)
class Nearest:
    """Tobler's GRID: half the nearest height, and half a mean of several by inverse distance.

    With one neighbour it is simply the nearest height.
    """

    neighbours: int = 6
    power: float = 1.0
    snap: float = 0.0
    """A place this near to a point takes its height outright."""

    def __post_init__(self) -> None:
        check_range("the number of neighbours", self.neighbours, 1, 500)
        check_range("the power of distance", self.power, 0, 20)
        check_range("the snapping distance", self.snap, 0)

    def estimate(self, survey: Survey, places: Floats) -> Estimates:
        survey = survey.merged()
        tree, heights = KDTree(survey.points), np.empty(len(places))
        for some in batches(len(places), self.neighbours):
            distances, points = nearest(tree, places[some], self.neighbours)
            near, on_it = survey.heights[points], distances[:, 0] <= self.snap
            distances[on_it] = 1
            weights = (distances[:, :1] / distances) ** self.power
            mean = (weights * near).sum(axis=1) / weights.sum(axis=1)
            heights[some] = np.where(on_it, near[:, 0], (near[:, 0] + mean) / 2)
        return Estimates(heights)
