"""Geographically weighted regression with a kernel, and the search for its bandwidth."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from plotroom.analysis.surfaces.local.estimates import Estimates, Regressors, dots, inverses, times
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Floats, Ints
from plotroom.display.style import check_range

Kernel = Literal["bisquare", "gaussian"]
Criterion = Literal["aicc", "cv"]

# The margin by which mgwr and GWR4 take in the last neighbour.
_MARGIN = 1.0000001
# How many bandwidths away a weight stops mattering.
_REACH = {"bisquare": 1.0, "gaussian": 8.5}
_BLOCK, _PAIRS_AT_ONCE = 64, 160_000
_LADDER, _NARROWING = 1.8, 8
_ALL_TRIED = 400
_FINE_ENOUGH = 1e-4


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
        self._kernel, self._adaptive, self._tree = kernel, adaptive, KDTree(sites)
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
        for rows, _, near, weights in self._weights(focal, np.array([self.whole.bandwidth])):
            inverse, beta[rows] = self._solved(weights @ self._summands[near])
            spread = (weights**2 @ self._regressors.products[near]).reshape(-1, size, size)
            covariance[rows] = self.whole.sigma2 * inverse @ spread @ inverse
        nothing = np.full(len(focal), np.nan)
        plain = self._regressors.plain(beta + self._ordinary, covariance)
        return Estimates(*plain, nothing, nothing, nothing)

    def _search(self, criterion: Criterion) -> float:
        """Try a ladder of bandwidths, then narrow in on the best. Few points get every bandwidth."""
        n, least = len(self._z), self._regressors.size + 2
        if self._adaptive:
            low, high = float(least), float(n)
        else:
            high = 2 * float(np.hypot(*np.ptp(self._sites, axis=0)))
            nearby = np.asarray(self._tree.query(self._sites, [least])[0])
            low = max(float(np.median(nearby)) / 4, high * 1e-6)
        count = 2 + math.ceil(math.log(high / low, _LADDER if n > _ALL_TRIED else 1.1))
        trials = np.geomspace(low, high, count)
        if self._adaptive and n <= _ALL_TRIED:
            trials = np.arange(low, high + 1)
        scores: dict[float, float] = {}
        while len(trials := np.setdiff1d(trials.round() if self._adaptive else trials, [*scores])):
            scores |= {fit.bandwidth: getattr(fit, criterion) for fit in self._fits(trials)}
            tried = sorted(scores)
            best = int(np.argmin([scores[each] for each in tried]))
            if scores[tried[best]] == math.inf:
                raise InputError("no bandwidth gives every place a fit; use fewer covariates")
            low, high = tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)]
            if high - low < _FINE_ENOUGH * high:
                break
            sides = np.linspace([low, tried[best]], [tried[best], high], _NARROWING // 2 + 2)
            trials = sides[1:-1].ravel()
        return min(scores, key=lambda each: (scores[each], each))

    def _fits(self, bandwidths: Floats) -> list[KernelFit]:
        n, columns = len(self._z), self._regressors.columns
        sums = np.empty((len(bandwidths), *self._summands.shape))
        for rows, index, near, weights in self._weights(self._sites, bandwidths):
            sums[index, rows] = weights @ self._summands[near]
        fits = []
        for bandwidth, each in zip(bandwidths.tolist(), sums, strict=True):
            inverse, beta = self._solved(each)
            residuals, leverage = (
                self._left - dots(beta, columns),
                dots(times(inverse, columns), columns),
            )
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

    def _weights(
        self, focal: Floats, bandwidths: Floats
    ) -> Iterator[tuple[Ints, int, Ints, Floats]]:
        """Yield some focal points, which bandwidth, the sites within its reach, and their weights.

        The focal points come in compact groups, and the sites in order of distance from the group,
        so that all the rising `bandwidths` share one table and each uses only the start of it.
        """
        order = np.asarray(KDTree(focal).indices)
        size, reach = (
            min(_BLOCK, 4 + _PAIRS_AT_ONCE // len(self._z)),
            _REACH[self._kernel] * _MARGIN,
        )
        for rows in (order[start : start + size] for start in range(0, len(order), size)):
            centre = focal[rows].mean(axis=0)
            radius = float(np.hypot(*(focal[rows] - centre).T).max()) * _MARGIN
            away = np.sqrt(cdist(centre[None], self._sites, "sqeuclidean")[0])
            near = np.argsort(away)
            away = away[near]
            ranks = bandwidths.clip(1, len(away)).astype(np.int64) - 1
            widest = away[ranks[-1]] + radius if self._adaptive else bandwidths[-1]
            near = near[: np.searchsorted(away, widest * reach + radius, "right")]
            squares = cdist(focal[rows], self._sites[near], "sqeuclidean")
            if self._adaptive:
                limits = np.sort(squares, axis=1)[:, ranks].T * _MARGIN**2
            else:
                limits = np.tile(bandwidths[:, None] ** 2, len(rows))
            for index, limit in enumerate(limits):
                count = np.searchsorted(away, math.sqrt(limit.max()) * reach + radius, "right")
                # Where all of a point's neighbours coincide with it, only they have any weight.
                yield (
                    rows,
                    index,
                    near[:count],
                    self._decayed(squares[:, :count], limit.clip(1e-200)),
                )

    def _decayed(self, squares: Floats, limits: Floats) -> Floats:
        with np.errstate(over="ignore"):
            ratios = squares * (-1 / limits)[:, None]
        if self._kernel == "gaussian":
            return np.exp(ratios.clip(-600) / 2)
        np.maximum(ratios, -1, out=ratios)
        ratios += 1
        ratios *= ratios
        return ratios
