"""Maximising Páez's probit with geographical weights, at many focal points at once."""

import numpy as np

from plotroom.analysis.surfaces.local.estimates import (
    Estimates,
    Regressors,
    inverses,
    squared_distances,
)
from plotroom.analysis.surfaces.local.probit_slopes import Climbers, ProbitLikelihood
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats

_MOST_STEPS = 150
# g is how much the logarithm of the error's spread varies over the map.
_STEEPEST = 300.0
_STRIDES = (7.0, 8.0, 15.0, 35.0, 75.0, 150.0)
_FARTHEST_RIVAL = 40.0
"""Beyond this g, a summit is an accident of the last few sites, with all the rest tossing coins."""
_HOPELESS = 6.0
"""How far the profile must have fallen, in log likelihood, for a walk along it to end."""
_LEVEL, _NEARLY_LEVEL, _ROUGHLY_LEVEL = 1e-10, 1e-5, 0.1
_SETTLED = 3e-3


class Probit:
    """The local fits of one set of data. `outcomes` are 0 or 1."""

    def __init__(self, sites: Floats, regressors: Regressors, outcomes: Floats) -> None:
        self._sites, self._regressors = sites, regressors
        signed = regressors.columns * (2 * outcomes - 1)[:, None]
        self._likelihood = ProbitLikelihood(regressors, signed)
        self._start = Climbers.at_zero(np.zeros(regressors.size), 1)
        flat = np.zeros((1, len(sites)))
        with np.errstate(all="ignore"):
            self._climb(self._start, flat, fixed=True)
            covariance = inverses(self._likelihood.information(self._start, flat)[:, :-1, :-1])
        if not self._start.settled[0]:
            raise InputError(
                "the outcomes are separated: the covariates can part them without an error, so no"
                " probit has an estimate; leave out the covariate that decides them"
            )
        plain = regressors.plain(self._start.b, covariance)
        self.overall = Estimates.without_gamma(*plain, self._start.loglik)
        """The ordinary probit."""

    def estimate(self, focal: Floats) -> Estimates:
        with np.errstate(all="ignore"):
            return Estimates.in_runs(self._estimate, focal, len(self._sites))

    def _estimate(self, focal: Floats) -> Estimates:
        q, least, span = squared_distances(focal, self._sites)
        best = Climbers.at_zero(self._start.b, len(focal))
        self._climb(best, q)
        ceiling = np.maximum(*(self._look_along_profile(best, q, way) for way in (1, -1)))
        covariance = inverses(self._likelihood.information(best, q))
        # At the focal point itself the spread is 1, which fixes the scale of β.
        lever, size = best.c + least / span, self._regressors.size
        change = np.tile(np.eye(size, size + 1), (len(q), 1, 1))
        change[:, :, -1] = lever[:, None] * best.b
        plain = self._regressors.plain(best.b, change @ covariance @ change.transpose(0, 2, 1))
        beta, errors = (each * np.exp(best.g * lever)[:, None] for each in plain)
        gamma = best.g / span, np.sqrt(covariance[:, -1, -1]) / span
        estimates = Estimates(beta, errors, *gamma, best.loglik, (ceiling - best.loglik).clip(0))
        return estimates.only(best.settled & (np.isfinite(errors) & (errors > 0)).all(axis=1))

    def _look_along_profile(self, best: Climbers, q: Floats, direction: int) -> Floats:
        """Walk outwards in g, improving on the `best` summits. Return the greatest heights seen.

        The likelihood is concave in b but not in g, so the first summit need not be the highest.
        """
        walkers, ceiling = best.take(best.settled), best.loglik.copy()
        # The sites that will weigh most should keep about the index that they have.
        walkers.c += 0.6 * ((direction < 0) - walkers.c)
        for stride in _STRIDES:
            walkers.g = (walkers.g + direction * stride).clip(-_STEEPEST, _STEEPEST)
            self._climb(walkers, q, fixed=True, floor=best.loglik[walkers.rows] - _HOPELESS)
            walkers = walkers.take(walkers.loglik > best.loglik[walkers.rows] - _HOPELESS)
            ceiling[walkers.rows] = np.maximum(ceiling[walkers.rows], walkers.loglik)
            close = walkers.loglik > best.loglik[walkers.rows] - 1
            rivals = walkers.take(close & (np.abs(walkers.g) < _FARTHEST_RIVAL))
            self._climb(rivals, q)
            higher = rivals.loglik > best.loglik[rivals.rows] + 1e-6
            rivals = rivals.take(higher & rivals.settled & (np.abs(rivals.g) < _FARTHEST_RIVAL))
            best.put(rivals.rows, rivals)
            if not len(walkers.rows):
                break
        return ceiling

    def _climb(
        self, party: Climbers, q: Floats, *, fixed: bool = False, floor: Floats | None = None
    ) -> None:
        """Take Newton's steps, shortening any that does not rise. g may be held `fixed`.

        With a `floor`, a rough height will do, and none is wanted that cannot reach the floor.
        """
        active = np.arange(len(party.rows))
        trial, steps = party.take(active), np.zeros((len(active), self._regressors.size + 1))
        party.loglik[:], party.settled[:] = -np.inf, False
        for _ in range(_MOST_STEPS):
            if not len(active):
                break
            trial.loglik, step, gain, pivot = self._likelihood.slope(
                trial, q[trial.rows], fixed=fixed
            )
            trial.pivot_on(pivot)
            rose = trial.loglik >= party.loglik[active] - 1e-11
            # Where the likelihood only levels off towards a limit, the steps stay long.
            relative = np.abs(step) / np.abs(np.column_stack([trial.b, trial.g])).clip(1)
            trial.settled = (gain < _NEARLY_LEVEL) & (relative.max(axis=1) < _SETTLED)
            done = trial.settled | ~(gain > _LEVEL)
            if floor is not None:
                done |= (gain < _ROUGHLY_LEVEL) | (trial.loglik + 0.75 * gain < floor[active])
            # The last step is too short to need checking.
            last = np.where(trial.settled[:, None], np.column_stack([step, gain / 2]), 0)
            trial.b, trial.g = trial.b + last[:, :-2], trial.g + last[:, -2]
            trial.loglik += last[:, -1]
            party.put(active[rose], trial.take(rose))
            # A step may at most double g, or add 3 to it.
            step *= (np.abs(trial.g).clip(3) / np.abs(step[:, -1])).clip(max=1)[:, None]
            steps[active] = np.where(rose[:, None], step, steps[active] / 3)
            moving = np.abs(steps[active]).max(axis=1) > 1e-13
            active = active[moving & ~(rose & done) & (np.abs(party.g[active]) <= _STEEPEST)]
            trial = party.take(active)
            trial.b += steps[active, :-1]
            trial.g += steps[active, -1]
