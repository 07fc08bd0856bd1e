"""Fitting a local model at chosen focal points, at every site, or on a grid."""

from collections.abc import Mapping
from numbers import Integral
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked, checked_places
from plotroom.analysis.surfaces.categories import coded
from plotroom.analysis.surfaces.local.estimates import Regressors
from plotroom.analysis.surfaces.local.kernel import Criterion, KernelRegression
from plotroom.analysis.surfaces.local.linear import VarianceFunction
from plotroom.analysis.surfaces.local.probit import Probit
from plotroom.analysis.surfaces.local.result import Correction, Estimator, LocalFit, Model
from plotroom.analysis.surfaces.local.weights import Kernel
from plotroom.analysis.surfaces.sample import check_significance, check_varies
from plotroom.display.errors import InputError, unknown, warn
from plotroom.display.polylines import Floats

MAX_PAIRS = {"probit": 10**8, "linear": 10**8, "gwr": 10**10}
"""The most focal points times sites. The likelihoods take about a microsecond for each."""
MAX_GRID = 500


def fit_local(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    covariates: Mapping[str, ArrayLike] | None = None,
    *,
    model: Model = "probit",
    at: ArrayLike | None = None,
    grid: int | None = None,
    name: str = "z",
    significance: float = 0.05,
    correction: Correction = "bonferroni",
    kernel: Kernel = "bisquare",
    adaptive: bool = True,
    bandwidth: float | None = None,
    criterion: Criterion = "aicc",
) -> LocalFit:
    """Fit a model about each focal point: those `at`, those of a `grid`, or else every site.

    For the probit z has two categories, of which the later in sorted order is the event. The last
    four arguments are for GWR, which seeks its bandwidth unless one is given.
    """
    for what, value, kind in (("model", model, Model), ("correction", correction, Correction)):
        if value not in get_args(kind):
            raise unknown(what, value, get_args(kind))
    if model != "gwr" and (kernel, adaptive, bandwidth, criterion) != (
        "bisquare",
        True,
        None,
        "aicc",
    ):
        raise InputError(f"a kernel and its bandwidth belong to the gwr model, not the {model}")
    check_significance(significance)
    covariates = covariates or {}
    sites = np.column_stack(checked({"x": x, "y": y}))
    columns = checked({"the coordinates": x, **covariates})[1:]
    regressors = Regressors.of(dict(zip(covariates, columns, strict=True)), len(sites))
    if not np.ptp(sites, axis=0).any():
        raise InputError("the points are all in one place; check the coordinate columns")
    focal = _focal_points(sites, at, grid)
    if max(len(focal), len(sites) * (model == "gwr")) * len(sites) > MAX_PAIRS[model]:
        raise InputError(
            f"focal points times sites pass the limit of {MAX_PAIRS[model]:,}; "
            + ("use fewer sites" if model == "gwr" else "use a coarse --grid, or --at")
        )
    estimator: Estimator
    if model == "probit":
        values, name = _outcomes(z, len(sites), name)
        estimator = ordinary = Probit(sites, regressors, values)
    else:
        values = checked({"x": x, "z": z})[1]
        check_varies(values, name)
        estimator = ordinary = VarianceFunction(sites, regressors, values)  # type: ignore[assignment]
    if model == "gwr":
        estimator = KernelRegression(
            sites,
            regressors,
            values,
            kernel=kernel,
            adaptive=adaptive,
            bandwidth=bandwidth,
            criterion=criterion,
        )
    fit = LocalFit(
        model, name, regressors.names, significance, correction, focal,
        estimator.estimate(focal), ordinary.overall, estimator, sites, values,
        np.column_stack([np.ones(len(sites)), *columns]),
    )  # fmt: skip
    if len(lost := focal[~fit.found]):
        first = "; ".join(f"{x:.10g}, {y:.10g}" for x, y in lost[:5]) + "; ..." * (len(lost) > 5)
        cause = "too few points are near" if model == "gwr" else "the likelihood has no maximum"
        warn(f"{cause} at {len(lost):,} of {len(focal):,} focal points: {first}")
    return fit


def _outcomes(z: ArrayLike, n: int, name: str) -> tuple[Floats, str]:
    if (count := len(set(np.ravel(z).tolist()))) != 2:
        raise InputError(
            f"a probit needs two outcomes and {name} has {count:,}; for measurements use the"
            " linear or the gwr model"
        )
    labels, codes = coded(z, n, name, None)
    return codes.astype(float), name if labels == ("0", "1") else f"{name} = {labels[1]}"


def _focal_points(sites: Floats, at: ArrayLike | None, grid: int | None) -> Floats:
    if grid is None:
        return sites if at is None else checked_places(at, "the focal points")
    if at is not None:
        raise InputError("give either focal points or a grid, not both")
    if not isinstance(grid, Integral) or not 2 <= grid <= MAX_GRID:
        raise InputError(
            f"a grid has from 2 to {MAX_GRID} points along its longer side, not {grid}"
        )
    spans = np.ptp(sites, axis=0)
    spacing = spans.max() / (grid - 1)
    counts = np.floor(spans / spacing + 1e-9)
    first = sites.min(axis=0) + (spans - counts * spacing) / 2
    axes = (
        start + spacing * np.arange(count + 1) for start, count in zip(first, counts, strict=True)
    )
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
