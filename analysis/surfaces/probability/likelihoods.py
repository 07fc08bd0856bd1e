"""The log likelihoods of unordered and of ordered categories, with their derivatives.

`terms` has a row for each term and a column for each site; `codes` numbers each site's category.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse
from scipy.special import expit, log_expit, softmax

from plotroom.display.polylines import Floats, Ints, offsets_of

_BLOCK = 8192


class Slope(NamedTuple):
    loglik: float
    gradient: Floats
    information: Floats


class Margins(NamedTuple):
    """Each row, times the parameters, is how far a site's `own` category leads some `rival`."""

    rows: sparse.csr_array
    own: Ints
    rival: Ints


@dataclass(frozen=True, eq=False)
class _Likelihood:
    terms: Floats
    codes: Ints

    def thinned(self, stride: int) -> Self:
        return replace(self, terms=self.terms[:, ::stride].copy(), codes=self.codes[::stride])

    def slope(self, parameters: Floats) -> Slope:
        runs = (slice(start, start + _BLOCK) for start in range(0, len(self.codes), _BLOCK))
        parts = [self._slope(parameters, self.terms[:, run], self.codes[run]) for run in runs]
        return Slope(*map(sum, zip(*parts, strict=True)))  # type: ignore[arg-type]

    def _slope(self, parameters: Floats, terms: Floats, codes: Ints) -> Slope:
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Multinomial(_Likelihood):
    """Each category's log odds use its first `sizes` terms: none, for the reference category."""

    sizes: Sequence[int]

    def spans(self) -> list[slice]:
        """Return where each category's parameters lie."""
        ends = offsets_of(self.sizes).tolist()
        return list(map(slice, ends[:-1], ends[1:]))

    def level(self) -> Floats:
        """Return the parameters that give each category its overall share everywhere."""
        logs = np.log(np.bincount(self.codes))
        start = np.zeros(sum(self.sizes))
        for span, log in zip(self.spans(), logs - logs[self.sizes.index(0)], strict=True):
            start[span][:1] = log
        return start

    def continued(self, simpler: Self, parameters: Floats) -> Floats:
        """Return the parameters that give the same surfaces as those of a `simpler` model."""
        extra = np.subtract(self.sizes, simpler.sizes)
        return np.insert(parameters, np.repeat(np.cumsum(simpler.sizes), extra), 0)

    def probabilities(self, parameters: Floats, terms: Floats) -> Floats:
        return np.asarray(softmax(self._log_odds(parameters, terms), axis=0)).T

    def margins(self) -> Margins:
        sites, rival = np.nonzero(np.arange(len(self.sizes)) != self.codes[:, None])
        own, values = self.codes[sites], sparse.csr_array(self.terms.T)[sites]
        signs = [(own == k) * 1.0 - (rival == k) for k in range(len(self.sizes))]
        blocks = [
            sparse.diags_array(sign) @ values[:, :size]
            for sign, size in zip(signs, self.sizes, strict=True)
            if size
        ]
        return Margins(sparse.csr_array(sparse.hstack(blocks)), own, rival)

    def _log_odds(self, parameters: Floats, terms: Floats) -> Floats:
        table = np.zeros((len(self.sizes), len(terms)))
        table[np.arange(len(terms)) < np.array(self.sizes)[:, None]] = parameters
        return table @ terms

    def _slope(self, parameters: Floats, terms: Floats, codes: Ints) -> Slope:
        logs = self._log_odds(parameters, terms)
        logs -= logs.max(axis=0)
        chances = np.exp(logs)
        totals = chances.sum(axis=0)
        chances /= totals
        chosen = codes == np.arange(len(self.sizes))[:, None]
        loglik = float(np.vdot(logs, chosen) - np.log(totals).sum())
        gradient = np.empty(len(parameters))
        information = np.empty((len(parameters),) * 2)
        spans, fitted = self.spans(), [k for k, size in enumerate(self.sizes) if size]
        for k, j in combinations_with_replacement(fitted, 2):
            own, other = terms[: self.sizes[k]], terms[: self.sizes[j]]
            if k == j:
                gradient[spans[k]] = own @ (chosen[k] - chances[k])
            block = (own * (chances[k] * ((k == j) - chances[j]))) @ other.T
            information[spans[k], spans[j]], information[spans[j], spans[k]] = block, block.T
        return Slope(loglik, gradient, information)


@dataclass(frozen=True, eq=False)
class Ordered(_Likelihood):
    """Proportional odds: the log odds of category j or below are cut j less one surface.

    The parameters are the `cuts`, and then the coefficients of every term but the constant.
    """

    cuts: int

    def level(self) -> Floats:
        below = np.cumsum(np.bincount(self.codes))[:-1]
        return np.append(np.log(below / (len(self.codes) - below)), np.zeros(len(self.terms) - 1))

    def continued(self, simpler: Self, parameters: Floats) -> Floats:
        return np.append(parameters, np.zeros(len(self.terms) - len(simpler.terms)))

    def probabilities(self, parameters: Floats, terms: Floats) -> Floats:
        bounds = self._bounds(parameters)[:, None] - parameters[self.cuts :] @ terms[1:]
        gaps = -np.expm1(-np.diff(self._bounds(parameters)))
        return np.asarray(expit(bounds[1:]) * expit(-bounds[:-1]) * gaps[:, None]).T

    def margins(self) -> Margins:
        upper, lower = self._sides(self.terms, self.codes)
        below_top, above_bottom = self.codes < self.cuts, self.codes > 0
        rows = np.vstack([upper.T[below_top], -lower.T[above_bottom]])
        own = self.codes[below_top], self.codes[above_bottom]
        return Margins(sparse.csr_array(rows), np.r_[own], np.r_[own[0] + 1, own[1] - 1])

    def _bounds(self, parameters: Floats) -> Floats:
        return np.concatenate([[-np.inf], parameters[: self.cuts], [np.inf]])

    def _sides(self, terms: Floats, codes: Ints) -> tuple[Floats, Floats]:
        """Return how each site's upper and lower bounds move with the parameters."""
        cuts = np.arange(self.cuts)[:, None]
        return np.vstack([codes == cuts, -terms[1:]]), np.vstack([codes == cuts + 1, -terms[1:]])

    def _slope(self, parameters: Floats, terms: Floats, codes: Ints) -> Slope:
        bounds, height = self._bounds(parameters), parameters[self.cuts :] @ terms[1:]
        if (widths := np.diff(bounds)).min() <= 0:
            return Slope(-np.inf, np.zeros(len(parameters)), np.eye(len(parameters)))
        # The chance between two bounds is a product of three factors, so nothing cancels.
        high, low, gap = bounds[codes + 1] - height, bounds[codes] - height, -np.expm1(-widths)
        loglik = np.sum(log_expit(high) + log_expit(-low) + np.log(gap)[codes])
        over, under, pull = expit(-high), expit(low), (1 / gap - 1)[codes]
        upper, lower = self._sides(terms, codes)
        between = upper - lower
        information = (upper * (over * (1 - over))) @ upper.T
        information += (lower * (under * (1 - under))) @ lower.T
        information += (between * (pull * (1 + pull))) @ between.T
        return Slope(float(loglik), upper @ over - lower @ under + between @ pull, information)


Likelihood = Multinomial | Ordered
