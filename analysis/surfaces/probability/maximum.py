"""Climbing to the maximum of a logit's likelihood, or proving that it has none."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from plotroom.analysis.surfaces.probability.likelihoods import Likelihood, Slope
from plotroom.display.polylines import Floats

_MOST_STEPS, _MOST_HALVINGS = 200, 40
_LEVEL = 1e-10
_SETTLED = 1e-3
_PILOT = 10_000
_BATCH = 2000
_SLACK = 1e-7


class Summit(NamedTuple):
    parameters: Floats
    slope: Slope
    settled: bool
    """Whether the steps had shrunk. They stay long where the likelihood only levels off."""


def climb(likelihood: Likelihood, start: Floats) -> Summit:
    """Take Newton's steps, halving any that does not rise."""
    if (stride := len(likelihood.codes) // _PILOT) > 3:
        # Most of the way can be gone on a sample, at a small part of the cost.
        pilot = climb(likelihood.thinned(stride), start)
        if pilot.settled and (summit := _newton(likelihood, pilot.parameters)).settled:
            return summit
    return _newton(likelihood, start)


def _newton(likelihood: Likelihood, parameters: Floats) -> Summit:
    here = likelihood.slope(parameters)
    for _ in range(_MOST_STEPS):
        try:
            step = cho_solve(cho_factor(here.information), here.gradient)
        except LinAlgError:
            break
        if step @ here.gradient < _LEVEL:
            return Summit(parameters + step, here, bool(np.abs(step).max() < _SETTLED))
        for _ in range(_MOST_HALVINGS):
            there = likelihood.slope(parameters + step)
            if there.loglik >= here.loglik * (1 + 1e-13):
                break
            step /= 2
        else:
            break
        parameters, here = parameters + step, there
    return Summit(parameters, here, False)


def separated_pair(likelihood: Likelihood, parameters: Floats) -> tuple[int, int] | None:
    """Return two categories that a surface parts without error, if there are any.

    A linear programme seeks a direction in which some sites gain and none loses. It starts with
    the sites that `parameters` fit worst, and takes in others only as it wrongs them.
    """
    from scipy.optimize import linprog

    rows, own, rival = likelihood.margins()
    gain = np.asarray(rows.sum(axis=0)).ravel()
    held = np.argsort(rows @ parameters)[:_BATCH]
    while True:
        found = linprog(-gain, A_ub=-rows[held], b_ub=np.zeros(len(held)), bounds=(-1, 1))  # type: ignore[call-overload]
        if found.x is None:
            return None
        margins = rows @ found.x
        wronged = np.setdiff1d(np.flatnonzero(margins < -_SLACK), held)
        if not len(wronged):
            break
        held = np.append(held, wronged[np.argsort(margins[wronged])[:_BATCH]])
    if not (gaining := margins > 100 * _SLACK).any():
        return None
    size = int(own.max()) + 1
    pairs = np.minimum(own, rival) * size + np.maximum(own, rival)
    return divmod(int(np.argmax(np.bincount(pairs, gaining) / np.bincount(pairs).clip(1))), size)
