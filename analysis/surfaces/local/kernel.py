"""Geographically weighted regression with a kernel, and the search for its bandwidth."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from scipy.spatial import KDTree

from plotroom.analysis.surfaces.local.estimates import Estimates, Regressors, dots, inverses, times
from plotroom.analysis.surfaces.local.weights import Kernel, Weights
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

Criterion = Literal["aicc", "cv"]

_LADDER, _NARROWING = 1.8, 6
_ALL_TRIED = 400
_FINE_ENOUGH = 1e-4
_DECISIVE = 50
"""A difference in AICc that a wider kernel will not make up."""


@dataclass(frozen=True)
class KernelFit:
    """The whole model. An `adaptive` bandwidth is a number of points, the focal one included."""

    kernel: Kernel
    adaptive: bool
    bandwidth: float
    aicc: float
    cv: float
    r2: float
    rss: float
    trace_s: float
    sigma2: float


class KernelRegression:
    """Fits at the sites, with the `bandwidth` given or else the best by some `criterion`."""

    def __init__(
        self,
        sites: Floats,
        regressors: Regressors,
        z: Floats,
        *,
        kernel: Kernel,
        adaptive: bool,
        bandwidth: float | None,
        criterion: Criterion,
    ) -> None:
        for what, value, kind in (("kernel", kernel, Kernel), ("criterion", criterion, Criterion)):
            if value not in get_args(kind):
                raise unknown(what, value, get_args(kind))
        self._sites, self._regressors, self._z = sites, regressors, z
        self._kernel, self._adaptive = kernel, adaptive
        self._at_sites = Weights(sites, sites, kernel, adaptive=adaptive)
        self._ordinary = z @ regressors.columns / len(z)
        self._left = z - regressors.columns @ self._ordinary
        self._summands = np.hstack([regressors.products, regressors.columns * self._left[:, None]])
        if bandwidth is None:
            bandwidth = self._search(criterion)
        elif adaptive and not (2 <= bandwidth <= len(z) and bandwidth % 1 == 0):
            raise InputError(
                f"an adaptive bandwidth is a whole number of points from 2 to {len(z)}, not"
                f" {bandwidth:g}; give --fixed for a distance"
            )
        check_range("the bandwidth", bandwidth, 1e-100, 1e100)
        (self.whole,) = self._fits(np.array([bandwidth], dtype=float))
        if not math.isfinite(self.whole.aicc):
            raise InputError(
                f"a bandwidth of {bandwidth:g} leaves some places too few distinct points to fit;"
                " use a larger one"
            )

    def estimate(self, focal: Floats) -> Estimates:
        size = self._regressors.size
        beta, covariance = np.empty((len(focal), size)), np.empty((len(focal), size, size))
        about = (
            self._at_sites
            if focal is self._sites
            else Weights(self._sites, focal, self._kernel, adaptive=self._adaptive)
        )
        for rows, _, near, weights in about.of(np.array([self.whole.bandwidth])):
            inverse, beta[rows] = self._solved(weights @ self._summands[near])
            spread = (weights**2 @ self._regressors.products[near]).reshape(-1, size, size)
            covariance[rows] = self.whole.sigma2 * inverse @ spread @ inverse
        return Estimates.without_gamma(*self._regressors.plain(beta + self._ordinary, covariance))

    def _search(self, criterion: Criterion) -> float:
        """Climb a ladder of bandwidths until they get clearly worse, and narrow in on the best."""
        scores: dict[float, float] = {}

        def attempt(trials: Floats) -> bool:
            fresh = np.setdiff1d(trials.round() if self._adaptive else trials, [*scores])
            if len(fresh):
                scores.update((fit.bandwidth, getattr(fit, criterion)) for fit in self._fits(fresh))
            return bool(len(fresh))

        # Wide kernels cost the most, so they are tried only while there is hope in them.
        ladder = self._ladder()
        for rungs in np.split(ladder, [len(ladder) - k for k in (4, 3, 2)]):
            if not self._past_the_best(scores, criterion):
                attempt(rungs)
        while True:
            tried = sorted(scores)
            best = int(np.argmin([scores[each] for each in tried]))
            if scores[tried[best]] == math.inf:
                raise InputError("no bandwidth gives every place a fit; use fewer covariates")
            low, high = tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)]
            self._at_sites.expect(low, high)
            sides = np.linspace([low, tried[best]], [tried[best], high], _NARROWING // 2 + 2)
            if high - low < _FINE_ENOUGH * high or not attempt(sides[1:-1].ravel()):
                return tried[best]

    def _ladder(self) -> Floats:
        """Return rising bandwidths from the least to the greatest; with few points, all of them."""
        n, least = len(self._z), self._regressors.size + 2
        if self._adaptive and n <= _ALL_TRIED:
            return np.arange(least, n + 1.0)
        low, high = float(least), float(n)
        if not self._adaptive:
            high = 2 * float(np.hypot(*np.ptp(self._sites, axis=0)))
            nearby = np.asarray(KDTree(self._sites).query(self._sites, [least])[0])
            low = max(float(np.median(nearby)) / 4, high * 1e-6)
        ratio = _LADDER if n > _ALL_TRIED else 1.1
        return np.geomspace(low, high, 2 + math.ceil(math.log(high / low, ratio)))

    def _past_the_best(self, scores: dict[float, float], criterion: Criterion) -> bool:
        """Say whether both the widest kernel so far and the global model are clearly outdone."""
        n = len(self._z)
        if n <= _ALL_TRIED or not scores:
            return False

        def deviance(mean_square: float) -> float:
            return n * (math.log(2 * math.pi * mean_square) + 1)

        best, last = min(scores.values()), scores[max(scores)]
        if criterion == "cv":
            best, last = deviance(best), deviance(last)
        return best + _DECISIVE < min(last, deviance(float(np.mean(self._left**2))))

    def _fits(self, bandwidths: Floats) -> list[KernelFit]:
        n, columns = len(self._z), self._regressors.columns
        sums = np.empty((len(bandwidths), *self._summands.shape))
        for rows, index, near, weights in self._at_sites.of(bandwidths):
            sums[index, rows] = weights @ self._summands[near]
        fits = []
        for bandwidth, each in zip(bandwidths.tolist(), sums, strict=True):
            inverse, beta = self._solved(each)
            residuals = self._left - dots(beta, columns)
            leverage = dots(times(inverse, columns), columns)
            rss, trace = float(residuals @ residuals), float(leverage.sum())
            aicc = cv = sigma2 = math.inf
            if trace < n - 2 and rss > 0:
                aicc = n * (math.log(2 * math.pi * rss / n) + (n + trace) / (n - 2 - trace))
                sigma2 = rss / (n - trace)
                if leverage.max() < 1 - 1e-9:
                    cv = float(np.mean((residuals / (1 - leverage)) ** 2))
            r2 = 1 - rss / (n * float(self._z.var()))
            fits.append(
                KernelFit(self._kernel, self._adaptive, bandwidth, aicc, cv, r2, rss, trace, sigma2)
            )
        return fits

    def _solved(self, sums: Floats) -> tuple[Floats, Floats]:
        size = self._regressors.size
        inverse = inverses(sums[:, :-size].reshape(-1, size, size))
        return inverse, times(inverse, sums[:, -size:])
