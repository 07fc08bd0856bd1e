"""The linear model whose error variance is σ² exp(γd²), at many focal points at once."""

import math

import numpy as np

from plotroom.analysis.surfaces.local.estimates import (
    Estimates,
    Regressors,
    dots,
    inverses,
    squared_distances,
    times,
)
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats

# Values of γ times the range of d², from weights that are level to those that keep few sites.
_SCAN = np.sinh(np.linspace(-6, 6, 25))
_HALVINGS = 8


class VarianceFunction:
    """For a given γ the rest is weighted least squares, so only γ has to be sought."""

    def __init__(self, sites: Floats, regressors: Regressors, z: Floats) -> None:
        self._sites, self._regressors = sites, regressors
        n, columns = len(z), regressors.columns
        # Fitting what the ordinary regression leaves keeps the digits that matter.
        self._ordinary = z @ columns / n
        self._left = z - columns @ self._ordinary
        variance = float(np.mean(self._left**2))
        if variance <= 1e-24 * np.mean(z**2):
            raise InputError("the covariates give the values exactly, so nothing varies locally")
        covariance = variance / (n - regressors.size) * np.eye(regressors.size)
        loglik = np.array([-n / 2 * (math.log(2 * math.pi * variance) + 1)])
        plain = regressors.plain(self._ordinary[None], covariance[None])
        self.overall = Estimates.without_gamma(*plain, loglik)
        """The ordinary regression."""

    def estimate(self, focal: Floats) -> Estimates:
        with np.errstate(all="ignore"):
            return Estimates.in_runs(self._estimate, focal, len(self._sites))

    def _estimate(self, focal: Floats) -> Estimates:
        q, _, span = squared_distances(focal, self._sites)
        q -= q.mean(axis=1, keepdims=True)
        heights, rises = np.array(
            [self._profile(q, np.full(len(q), g))[:2] for g in _SCAN]
        ).transpose(1, 0, 2)
        crests = (rises[:-1] > 0) & (rises[1:] <= 0)
        tops = np.where(crests, np.maximum(heights[:-1], heights[1:]), -np.inf)
        best, rows = tops.argmax(axis=0), np.arange(len(q))
        g = self._crest(q, _SCAN[best], _SCAN[best + 1], rises[best, rows], rises[best + 1, rows])
        loglik, _, beta, covariance = self._profile(q, g)
        shortfall = (np.fmax.reduce(heights) - loglik).clip(0)
        plain = self._regressors.plain(beta + self._ordinary, covariance)
        estimates = Estimates(*plain, g / span, np.sqrt(2 / dots(q, q)) / span, loglik, shortfall)
        return estimates.only(crests.any(axis=0) & np.isfinite(span) & np.isfinite(loglik))

    def _crest(self, q: Floats, low: Floats, high: Floats, up: Floats, down: Floats) -> Floats:
        """Close in on where the slope, `up` at `low` and `down` at `high`, passes zero."""
        for step in range(_HALVINGS + 3):
            share = 0.5 if step < _HALVINGS else np.nan_to_num(up / (up - down)).clip(0, 1)
            middle = low + share * (high - low)
            rise = self._profile(q, middle)[1]
            low, up, high, down = np.where(
                rise > 0, [middle, rise, high, down], [low, up, middle, rise]
            )
        return middle

    def _profile(self, q: Floats, g: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the greatest log likelihood for each g, its slope, and β with its covariance."""
        n, columns = q.shape[1], self._regressors.columns
        weights = np.exp(-g[:, None] * q)
        inverse = inverses(self._regressors.moments(weights))
        beta = times(inverse, weights @ (columns * self._left[:, None]))
        squares = weights * (self._left - beta @ columns.T) ** 2
        variance = squares.sum(axis=1) / n
        loglik = -n / 2 * (np.log(2 * math.pi * variance) + 1)
        return loglik, dots(squares, q) / (2 * variance), beta, inverse * variance[:, None, None]
