"""The likelihood of Páez's probit, P = Φ(Xβ / exp(γd²)), and its derivatives.

With q for d² scaled from 0 to 1, the index is Xb exp(-g (q - c)). The pivot c is only a choice of
scale for b, and it is kept where the data weigh most. That stops b and g trading off along a curved
valley, and keeps every number within range however far the focal point lies from the data.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr

from plotroom.analysis.surfaces.local.estimates import Regressors, dots, inverses, times
from plotroom.display.polylines import Bools, Floats, Ints

_TAIL = 30
_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)


@dataclass
class Climbers:
    """A point in the space of parameters for each of some `rows` of q."""

    rows: Ints
    b: Floats
    g: Floats
    c: Floats
    loglik: Floats
    settled: Bools

    @classmethod
    def at_zero(cls, b: Floats, count: int) -> "Climbers":
        g, c, loglik = np.zeros((3, count))
        return cls(np.arange(count), np.tile(b, (count, 1)), g, c, loglik, np.zeros(count, bool))

    def take(self, which: Ints | Bools) -> "Climbers":
        return Climbers(*(values[which] for values in vars(self).values()))

    def put(self, which: Ints, others: "Climbers") -> None:
        for own, theirs in zip(vars(self).values(), vars(others).values(), strict=True):
            own[which] = theirs

    def pivot_on(self, c: Floats) -> None:
        self.b, self.c = self.b * np.exp(-self.g * (c - self.c))[:, None], c


class Slope(NamedTuple):
    loglik: Floats
    step: Floats
    """Newton's step in b and g, about the new `pivot`."""
    gain: Floats
    """Twice what the step promises."""
    pivot: Floats


@dataclass(frozen=True, eq=False)
class ProbitLikelihood:
    regressors: Regressors
    signed: Floats
    """The regressors, negated where the outcome is 0, so that a positive index is a right one."""

    def slope(self, at: Climbers, q: Floats, *, fixed: bool) -> Slope:
        """Return the step from each climber's place. With `fixed`, it leaves g alone."""
        index, factor = self._index(at, q)
        # At the common start, every focal point has the same index.
        alike = not at.g.any() and (at.b == at.b[0]).all()
        distinct = index[:1] if alike else index
        logs = _log_chances(distinct)
        mills = np.exp(-0.5 * distinct * distinct - logs - _LOG_ROOT_2PI)
        weights = mills * (mills + index)
        loglik = np.resize(logs.sum(axis=1), len(q))
        heft = weights * index * index
        pivot = np.nan_to_num(dots(heft, q) / heft.sum(axis=1), nan=0.5).clip(0, 1)
        factor *= np.exp(at.g * (pivot - at.c))[:, None]
        gradient = (mills * factor) @ self.signed
        if fixed:
            step = times(inverses(self.regressors.moments(weights * factor * factor)), gradient)
            padded = np.column_stack([step, np.zeros(len(step))])
            return Slope(loglik, padded, dots(step, gradient), pivot)
        lever = pivot[:, None] - q
        pull, moved = mills * lever, index * lever
        gradient = np.column_stack([gradient, dots(pull, index)])
        curvature = self._gram(weights, factor, moved)
        observed = curvature.copy()
        observed[:, -1, :-1] -= (pull * factor) @ self.signed
        observed[:, :-1, -1] = observed[:, -1, :-1]
        observed[:, -1, -1] -= dots(pull, moved)
        step = times(inverses(observed), gradient)
        # Away from a summit the true curvature may point downhill, but this part of it never does.
        if (lost := np.isnan(step[:, 0])).any():
            step[lost] = times(inverses(curvature[lost]), gradient[lost])
        return Slope(loglik, step, dots(step, gradient), pivot)

    def information(self, at: Climbers, q: Floats) -> Floats:
        """Return the expected information: the paper's equation 22, with its sign changed."""
        index, factor = self._index(at, q)
        size = np.abs(index).clip(max=_TAIL)
        tail = ndtr(-size)
        weights = np.exp(-size * size - 2 * _LOG_ROOT_2PI) / (tail * (1 - tail))
        return self._gram(weights, factor, index * (at.c[:, None] - q))

    def _index(self, at: Climbers, q: Floats) -> tuple[Floats, Floats]:
        factor, index = at.c[:, None] - q, at.b @ self.signed.T
        factor *= at.g[:, None]
        index *= np.exp(factor, out=factor)
        return index.clip(-1e6, _TAIL, out=index), factor

    def _gram(self, weights: Floats, factor: Floats, moved: Floats) -> Floats:
        """Return the weighted cross-products of the index's derivatives in b and in g."""
        size, scaled = self.regressors.size + 1, weights * factor
        gram = np.empty((len(weights), size, size))
        gram[:, :-1, :-1] = self.regressors.moments(scaled * factor)
        gram[:, -1, :-1] = gram[:, :-1, -1] = (scaled * moved) @ self.signed
        gram[:, -1, -1] = dots(weights * moved, moved)
        return gram


def _log_chances(index: Floats) -> Floats:
    """Return ln Φ. The slower function is needed only where Φ itself would underflow."""
    logs: Floats = np.log(ndtr(index))
    if index.min() < -_TAIL:
        logs[index < -_TAIL] = log_ndtr(index[index < -_TAIL])
    return logs
