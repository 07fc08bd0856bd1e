"""Páez's probit with geographical weights: P = Φ(Xβ / exp(γd²)), at many focal points at once.

With q for d² scaled from 0 to 1, the index is Xb exp(-g (q - c)). The pivot c is only a choice of
scale for b, and it is kept where the data weigh most. That stops b and g trading off along a curved
valley, and keeps every number within range however far the focal point lies from the data.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import erfcx, log_ndtr

from plotroom.analysis.surfaces.local.estimates import (
    Estimates,
    Regressors,
    dots,
    inverses,
    squared_distances,
    times,
)
from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Floats, Ints

_MOST_STEPS = 150
_STEEPEST = 300.0
"""The most that the logarithm of the error's spread may vary over the map."""
_LEVEL, _ROUGHLY_LEVEL, _SETTLED = 1e-9, 0.05, 1e-2
_RUNGS = (1.5, 4.0, 9.0, 18.0, 36.0, 72.0, 144.0, _STEEPEST)
_HOPELESS = 8.0
"""How far the profile must have fallen, in log likelihood, for a walk along it to end."""


class _Slope(NamedTuple):
    loglik: Floats
    step: Floats
    """Newton's step in b and g, about the new `pivot`."""
    gain: Floats
    pivot: Floats


@dataclass
class _Climbers:
    """A point in the space of parameters for each of some `rows` of q."""

    rows: Ints
    b: Floats
    g: Floats
    c: Floats
    loglik: Floats
    settled: Bools

    def take(self, which: Ints | Bools) -> "_Climbers":
        return _Climbers(*(values[which] for values in vars(self).values()))

    def put(self, which: Ints, others: "_Climbers") -> None:
        for own, theirs in zip(vars(self).values(), vars(others).values(), strict=True):
            own[which] = theirs

    def pivot_on(self, c: Floats) -> None:
        self.b, self.c = self.b * np.exp(-self.g * (c - self.c))[:, None], c


class Probit:
    """The local fits of one set of data. `outcomes` are 0 or 1."""

    def __init__(self, sites: Floats, regressors: Regressors, outcomes: Floats) -> None:
        self._sites, self._regressors = sites, regressors
        self._signed = regressors.columns * (2 * outcomes - 1)[:, None]
        flat = np.zeros((1, len(sites)))
        with np.errstate(all="ignore"):
            self._start = self._at_zero(np.zeros((1, regressors.size)), 1)
            self._climb(self._start, flat, fixed=True)
            covariance = inverses(self._information(self._start, flat)[:, :-1, :-1])
        if not self._start.settled[0]:
            raise InputError(
                "the outcomes are separated: the covariates can part them without an error, so no"
                " probit has an estimate; leave out the covariate that decides them"
            )
        nothing = np.full(1, np.nan)
        plain = regressors.plain(self._start.b, covariance)
        self.overall = Estimates(*plain, nothing, nothing, self._start.loglik)
        """The ordinary probit."""

    def estimate(self, focal: Floats) -> Estimates:
        with np.errstate(all="ignore"):
            return Estimates.in_runs(self._estimate, focal, len(self._sites))

    def _estimate(self, focal: Floats) -> Estimates:
        q, least, span = squared_distances(focal, self._sites)
        best = self._at_zero(self._start.b, len(focal))
        self._climb(best, q)
        for direction in (1, -1):
            self._look_along_profile(best, q, direction)
        covariance = inverses(self._information(best, q))
        # At the focal point itself the spread is 1, which fixes the scale of β.
        lever = best.c + least / span
        change = np.concatenate(
            [
                np.tile(np.eye(self._regressors.size), (len(q), 1, 1)),
                (lever[:, None] * best.b)[..., None],
            ],
            axis=2,
        )
        plain = self._regressors.plain(best.b, change @ covariance @ change.transpose(0, 2, 1))
        beta, errors = (each * np.exp(best.g * lever)[:, None] for each in plain)
        sound = np.where(best.settled & np.isfinite(errors).all(axis=1), 1, np.nan)
        return Estimates(
            beta * sound[:, None],
            errors * sound[:, None],
            best.g / span * sound,
            np.sqrt(covariance[:, -1, -1]) / span * sound,
            best.loglik * sound,
        )

    def _look_along_profile(self, best: _Climbers, q: Floats, direction: int) -> None:
        """Walk outwards in g, and climb again from wherever the likelihood beats the best so far.

        The likelihood is concave in b but not in g, so the first summit need not be the highest.
        """
        walkers = self._at_zero(self._start.b, len(q))
        for rung in _RUNGS:
            walkers.g = np.full(len(walkers.rows), direction * rung)
            # No index may grow in the move, or one wrong site could throw the climb far off.
            walkers.pivot_on(walkers.c) if rung > _RUNGS[0] else None
            walkers.c = np.full(len(walkers.rows), 0.5 - direction * (0.5 if rung > 5 else 0.1))
            self._climb(walkers, q, fixed=True, level=_ROUGHLY_LEVEL)
            rivals = walkers.take(walkers.loglik > best.loglik[walkers.rows] - 2 * _ROUGHLY_LEVEL)
            rivals = rivals.take(np.abs(rivals.g - best.g[rivals.rows]) > 0.4 * rung)
            self._climb(rivals, q)
            rivals = rivals.take(rivals.loglik > best.loglik[rivals.rows] + 1e-6)
            best.put(rivals.rows, rivals)
            behind = direction * best.g[walkers.rows] > rung
            walkers = walkers.take(
                behind | (walkers.loglik > best.loglik[walkers.rows] - _HOPELESS)
            )
            if not len(walkers.rows):
                break

    def _at_zero(self, b: Floats, count: int) -> _Climbers:
        zeros = (np.zeros(count) for _ in range(3))
        return _Climbers(np.arange(count), np.tile(b, (count, 1)), *zeros, np.zeros(count, bool))

    def _climb(
        self, all_: _Climbers, q: Floats, *, fixed: bool = False, level: float = _LEVEL
    ) -> None:
        """Take Newton's steps, shortening any that does not rise. With `fixed`, g stays as it is."""
        count = len(all_.rows)
        active, trial = np.arange(count), all_.take(np.arange(count))
        steps = np.zeros((count, self._regressors.size + 1))
        all_.loglik[:], all_.settled[:] = -np.inf, False
        for _ in range(_MOST_STEPS):
            if not len(active):
                return
            slope = self._slope(trial, q[trial.rows], fixed=fixed)
            rose = slope.loglik >= all_.loglik[active] - 1e-11
            trial.loglik = slope.loglik
            trial.pivot_on(slope.pivot)
            size = np.abs(slope.step).max(
                axis=1, where=np.arange(steps.shape[1]) < len(trial.b.T), initial=0
            )
            size = size / np.abs(trial.b).max(axis=1).clip(1) + np.abs(slope.step[:, -1]) / np.abs(
                trial.g
            ).clip(1)
            flat = rose & ~(slope.gain > level)
            trial.settled = flat & (size < _SETTLED / 10)
            all_.put(active[rose], trial.take(rose))
            # A step may at most double g, or add 2 to it.
            shorter = (np.abs(trial.g).clip(2) / np.abs(slope.step[:, -1])).clip(max=1)
            steps[active] = np.where(
                rose[:, None], slope.step * shorter[:, None], steps[active] / 3
            )
            going = (
                ~flat
                & (np.abs(all_.g[active]) <= _STEEPEST)
                & (np.abs(steps[active]).max(axis=1) > 1e-13)
            )
            active = active[going]
            trial = all_.take(active)
            trial.b += steps[active, :-1]
            trial.g += steps[active, -1]

    def _index(self, at: _Climbers, q: Floats) -> tuple[Floats, Floats]:
        """Return the index, positive where it favours what happened, and the factor within it."""
        factor = np.exp((at.c[:, None] - q) * at.g[:, None])
        return (at.b @ self._signed.T * factor).clip(-1e6, 38), factor

    def _slope(self, at: _Climbers, q: Floats, *, fixed: bool) -> _Slope:
        index, factor = self._index(at, q)
        logs = log_ndtr(index)
        mills = np.exp(-0.5 * index * index - logs - 0.5 * math.log(2 * math.pi))
        weights = mills * (mills + index)
        size = self._regressors.size
        if fixed:
            gradient = (mills * factor) @ self._signed
            step = times(inverses(self._regressors.moments(weights * factor * factor)), gradient)
            return _Slope(
                logs.sum(axis=1), np.pad(step, ((0, 0), (0, 1))), dots(step, gradient), at.c
            )
        heft = weights * index * index
        pivot = np.nan_to_num(dots(heft, q) / heft.sum(axis=1), nan=0.5).clip(0, 1)
        factor *= np.exp(at.g * (pivot - at.c))[:, None]
        lever = pivot[:, None] - q
        pull, moved = mills * lever, index * lever
        gradient = np.column_stack([(mills * factor) @ self._signed, dots(pull, index)])
        curvature = self._gram(weights, factor, moved)
        observed = curvature.copy()
        observed[:, size, :size] -= (pull * factor) @ self._signed
        observed[:, :size, size] = observed[:, size, :size]
        observed[:, size, size] -= dots(pull, moved)
        step = times(inverses(observed), gradient)
        # Away from a summit the true curvature may point downhill, but this part of it never does.
        if (lost := np.isnan(step[:, 0])).any():
            step[lost] = times(inverses(curvature[lost]), gradient[lost])
        return _Slope(logs.sum(axis=1), step, dots(step, gradient), pivot)

    def _gram(self, weights: Floats, factor: Floats, moved: Floats) -> Floats:
        """Return the weighted cross-products of the index's derivatives in b and in g."""
        size, scaled = self._regressors.size, weights * factor
        gram = np.empty((len(weights), size + 1, size + 1))
        gram[:, :size, :size] = self._regressors.moments(scaled * factor)
        gram[:, size, :size] = gram[:, :size, size] = (scaled * moved) @ self._signed
        gram[:, size, size] = dots(weights * moved, moved)
        return gram

    def _information(self, at: _Climbers, q: Floats) -> Floats:
        """Return the expected information: the paper's equation 22, with its sign changed."""
        index, factor = self._index(at, q)
        halved = index.clip(-37, 37) / math.sqrt(2)
        weights = 2 / math.pi / (erfcx(halved) * erfcx(-halved))
        return self._gram(weights, factor, index * (at.c[:, None] - q))
