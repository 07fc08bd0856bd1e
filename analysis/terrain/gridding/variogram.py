"""How the difference between two values grows with the distance between them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar, nnls
from scipy.spatial.distance import pdist

from plotroom.analysis.terrain.gridding.prediction import MODELS, correlation
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Floats, Ints
from plotroom.display.style import check_range

MAX_SAMPLE = 3000
_BINS = 15


class Lags(NamedTuple):
    """For each bin that has any pairs: how many, their mean distance and their semivariance."""

    pairs: Ints
    distance: Floats
    gamma: Floats

    @classmethod
    def of(cls, points: Floats, values: Floats, cutoff: float | None = None) -> "Lags":
        """Take 15 bins up to `cutoff`, by default a third of the diagonal, from a seeded sample."""
        cutoff = cutoff or math.hypot(*np.ptp(points, axis=0)) / 3 or 1.0
        some = np.random.default_rng(0).permutation(len(points))[:MAX_SAMPLE]
        distances, squares = pdist(points[some]), pdist(values[some, None], "sqeuclidean")
        near = (distances > 0) & (distances <= cutoff)
        bins = np.searchsorted(np.linspace(0, cutoff, _BINS + 1), distances[near])
        pairs, lengths, sums = (
            np.bincount(bins, w) for w in (None, distances[near], squares[near])
        )
        held = pairs > 0
        return cls(pairs[held], lengths[held] / pairs[held], sums[held] / pairs[held] / 2)


@dataclass(frozen=True)
class Variogram:
    """The `range` is gstat's: an exponential model reaches 95% of its sill at three ranges.

    >>> Variogram("spherical", 0.05, 0.59, 900).at([0, 450, 2000]).round(6).tolist()
    [0.0, 0.455625, 0.64]
    """

    model: str
    nugget: float
    partial_sill: float
    range: float

    def __post_init__(self) -> None:
        if self.model not in MODELS:
            raise unknown("variogram model", self.model, MODELS)
        check_range("the nugget", self.nugget, 0, 1e200)
        check_range("the partial sill", self.partial_sill, 0, 1e200)
        check_range("the range", self.range, 1e-100, 1e100)
        if not self.nugget + self.partial_sill:
            raise InputError("a variogram needs a nugget or a partial sill above 0")

    def at(self, distances: ArrayLike) -> Floats:
        apart = np.asarray(distances, dtype=np.float64)
        alike = np.vectorize(correlation)(MODELS.index(self.model), apart / self.range)
        return np.where(apart > 0, self.nugget + self.partial_sill * (1 - alike), 0)

    @classmethod
    def fitted(cls, model: str, lags: Lags) -> "Variogram":
        """Fit by least squares, weighting bins as gstat does: by pairs over distance squared."""
        if len(lags.pairs) < 3 or not lags.gamma.any():
            raise InputError("too few points differ for a variogram to be fitted; give its numbers")
        longest, highest = lags.distance.max(), lags.gamma.max()
        weights = np.sqrt(lags.pairs) * longest / lags.distance

        def fit(log_range: float) -> tuple[Floats, float]:
            shape = cls(model, 0, 1, longest * math.exp(log_range)).at(lags.distance)
            return nnls(np.column_stack([weights, weights * shape]), weights * lags.gamma / highest)

        trials = np.linspace(math.log(0.02), math.log(10), 50)
        best = trials[np.argmin([fit(trial)[1] for trial in trials])]
        bounds = best - 0.13, best + 0.13
        found = minimize_scalar(lambda each: fit(each)[1], bounds=bounds, method="bounded").x
        nugget, sill = (fit(float(found))[0] * highest).tolist()
        return cls(model, nugget, sill, float(longest * math.exp(found)))
