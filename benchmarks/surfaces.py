"""The statistical fits beside statsmodels, mgwr and a loop over SciPy's minimiser.

    python benchmarks/surfaces.py [trend logit gwr probit]

Each side makes the same seeded data in its own process, with one thread, and only the fit is timed.
"""

import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from measure import ROOT, report

Fit = Callable[[], float]
"""Does the work, and returns a figure that both sides should agree on."""


def powers(x: np.ndarray, y: np.ndarray, order: int) -> np.ndarray:
    return np.column_stack([x ** (d - j) * y**j for d in range(order + 1) for j in range(d + 1)])


def trend(random: np.random.Generator, scale: int, *, ours: bool) -> Fit:
    x, y = random.uniform(-1, 1, (2, 1_000_000 * scale))
    z = np.sin(3 * x) * np.cos(2 * y) + random.normal(0, 0.3, x.size)
    if ours:
        from plotroom.analysis.surfaces import fit_trend

        return lambda: fit_trend(x, y, z, order=4).surface.standard_errors[0]
    from statsmodels.api import OLS

    return lambda: OLS(z, powers(x, y, 4)).fit().bse[0]


def logit(random: np.random.Generator, scale: int, *, ours: bool) -> Fit:
    x, y = random.uniform(-1, 1, (2, 200_000 * scale))
    utility = np.column_stack([1 - 3 * (x * x + y * y), x - y**3, 0 * x])
    z = (utility + random.gumbel(size=utility.shape)).argmax(axis=1)
    if ours:
        from plotroom.analysis.surfaces import fit_probability

        return lambda: fit_probability(x, y, z, order=3).surface.loglik
    from statsmodels.api import MNLogit

    return lambda: MNLogit(z, powers(x, y, 3)).fit(disp=0).llf


def gwr(random: np.random.Generator, scale: int, *, ours: bool) -> Fit:
    count = 5000 * scale
    sites, covariates = random.uniform(0, 1, (count, 2)), random.normal(size=(count, 2))
    (x, y), (a, b) = sites.T, covariates.T
    z = np.sin(3 * x) - 0.6 + (x + y) * a + np.cos(4 * y) * b + random.normal(0, 0.5, count)
    if ours:
        from plotroom.analysis.surfaces import fit_local

        return lambda: fit_local(x, y, z, {"a": a, "b": b}, model="gwr").kernel.aicc
    from mgwr.gwr import GWR
    from mgwr.sel_bw import Sel_BW

    data = sites, z[:, None], covariates
    return lambda: GWR(*data, Sel_BW(*data, n_jobs=1).search(), n_jobs=1).fit().aicc


def probit(_: np.random.Generator, scale: int, *, ours: bool) -> Fit:
    table = ROOT / "app" / "examples" / "data" / "lattice18.csv"
    x, y, distance, vacant, z = np.tile(np.loadtxt(table, delimiter=",", skiprows=1).T, scale)
    x += np.arange(scale).repeat(len(x) // scale) * np.ptp(x) * 18 / 17
    if ours:
        from plotroom.analysis.surfaces import fit_local

        return lambda: fit_local(x, y, z, {"distance": distance, "vacant": vacant}).loglik.sum()
    from scipy.optimize import minimize
    from scipy.special import log_ndtr

    signed = np.column_stack([np.ones(len(z)), distance, vacant]) * (2 * z - 1)[:, None]

    def cost(parameters: np.ndarray, squares: np.ndarray) -> float:
        return -log_ndtr(signed @ parameters[:3] * np.exp(-parameters[3] * squares)).sum()

    def loop() -> float:
        start = minimize(cost, np.zeros(4), (0 * x,)).x
        squares = (x - x[:, None]) ** 2 + (y - y[:, None]) ** 2
        return -sum(minimize(partial(cost, squares=row), start).fun for row in squares)

    return loop


class Case(NamedTuple):
    prepare: Callable[..., Fit]
    what: str
    target: float
    slow_repeats: int = 3
    """How often to run the peer, and the fit to ten times the data."""
    growth: float = 12
    """The most that ten times the data may cost. Local models weigh every pair of sites."""


CASES = {
    "trend": Case(trend, "order-4 trend, 1,000,000 points, to statsmodels", 0.5),
    "logit": Case(logit, "order-3 logit, 200,000 points, to statsmodels", 1.0),
    "gwr": Case(gwr, "GWR with its search, 5,000 points, to mgwr", 0.05, 1, growth=120),
    "probit": Case(probit, "local probit at 324 cells, to a loop over minimize", 0.1, growth=120),
}


def time_one_side(name: str, side: str) -> None:
    case, random, seconds = CASES[name], np.random.default_rng(1), []
    fit = case.prepare(random, 10 if side == "tenfold" else 1, ours=side != "peer")
    for _ in range(3 if side == "ours" else case.slow_repeats):
        start = time.process_time()
        figure = float(fit())
        seconds.append(time.process_time() - start)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps([float(np.median(seconds)), figure, megabytes]))


def main() -> None:
    peers = ROOT / ".peers" / "bin" / "python"
    if not peers.exists():
        sys.exit("statsmodels and mgwr belong in .peers; see docs/performance.md")
    alone = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    pythons = {"ours": sys.executable, "peer": peers, "tenfold": sys.executable}
    for name in sys.argv[1:] or CASES:
        (ours, our_figure, _), (theirs, their_figure, _), (larger, _, megabytes) = (
            json.loads(subprocess.check_output([python, __file__, "--side", name, side], env=alone))
            for side, python in pythons.items()
        )
        case = CASES[name]
        report(case.what, ours, theirs, case.target)
        print(f"    results: {our_figure:.10g} and {their_figure:.10g}")
        report(f"    ten times the data ({megabytes:.0f} MB)", larger, ours, case.growth)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--side"]:
        time_one_side(*sys.argv[2:])
    else:
        main()
