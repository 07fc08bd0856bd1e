"""Fitting trend surfaces of each order, and choosing among them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr

from plotroom.analysis.inputs.arrays import checked
from plotroom.analysis.surfaces.design import Design, Form, Order, goes_on, last_significant
from plotroom.analysis.surfaces.polynomials import PolynomialBasis
from plotroom.analysis.surfaces.sample import check_significance, check_varies, warn_of_spread
from plotroom.analysis.surfaces.trend.least_squares import LeastSquares
from plotroom.analysis.surfaces.trend.result import TrendFit, TrendSurface
from plotroom.analysis.surfaces.trend.stepwise import select_terms
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats


def fit_trend(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    *,
    order: Order = 1,
    name: str = "z",
    weights: ArrayLike | None = None,
    stepwise: bool = False,
    significance: float = 0.05,
    form: Form = "polynomial",
    wavelengths: Sequence[float] | None = None,
    w: ArrayLike | None = None,
    w_name: str = "w",
) -> TrendFit:
    """Fit surfaces of each order up to `order`. `name` says what z measures.

    `weights` are in inverse proportion to the variances of the values, and `w` is a third
    coordinate. `significance` governs an automatic order, stepwise terms and confidence surfaces.

    >>> fit = fit_trend([0, 1, 0, 1, 2], [0, 0, 1, 1, 2], [1, 3, 4, 6, 11])
    >>> [round(value, 9) for value in fit.coefficients]
    [1.0, 2.0, 3.0]
    """
    _, _, z, *rest = checked(
        {"x": x, "y": y, "z": z} | ({} if weights is None else {"weights": weights})
    )
    if rest and rest[0].min() <= 0:
        raise InputError(f"a weight is {rest[0].min():g}; all must be above 0")
    design = Design.of(x, y, w, form, wavelengths, w_name)
    fit = fit_design(design, z, order, name, rest[0] if rest else None, significance, stepwise)
    warn_of_spread(fit.x, fit.y, fit.order)
    return fit


def fit_design(
    design: Design,
    z: Floats,
    order: Order,
    name: str,
    weights: Floats | None = None,
    significance: float = 0.05,
    stepwise: bool = False,
) -> TrendFit:
    check_significance(significance)
    highest = design.highest(order)
    check_varies(z, name)
    mean = float(z.mean())
    triangle = design.triangle(highest, (z - mean)[None], weights)
    highest = design.determined(triangle, highest, order)
    to_plain = design.basis.to_plain(highest)

    models = [LeastSquares.of(triangle, 0, 1, design.n, mean)]
    surfaces: list[TrendSurface] = []
    for each in range(1, highest + 1):
        models.append(LeastSquares.of(triangle, each, design.basis.count(each), design.n, mean))
        surfaces.append(_surface(design, models[each], models[each - 1], models[0], to_plain))
        if order == "auto" and not goes_on(each, surfaces[-1].p_increment, significance):
            break
    if order == "auto":
        highest = last_significant({s.order: s.p_increment for s in surfaces}, significance, 1)
    model, surface = models[highest], surfaces[highest - 1]
    if stepwise:
        kept, model = select_terms(design, triangle, highest, mean, significance)
        centre = design.places.mean(axis=1)
        about_centre = design.basis.to_plain(highest, centre)
        surface = _surface(design, model, models[0], models[0], about_centre, kept, centre)
    condition = design.condition(triangle, highest)
    return TrendFit(
        tuple(surfaces), surface, name, significance, condition, z, weights, design, models, model
    )


def _surface(
    design: Design,
    model: LeastSquares,
    below: LeastSquares,
    level: LeastSquares,
    to_plain: Floats,
    kept: list[int] | None = None,
    centre: Floats | None = None,
) -> TrendSurface:
    names = design.basis.names(model.order)
    rows = to_plain[kept or slice(len(names)), : len(names)]
    with np.errstate(all="ignore"):
        coefficients, errors = rows @ model.coefficients, model.errors(rows.T)
        t = coefficients / errors
    origin = centre if centre is not None and isinstance(design.basis, PolynomialBasis) else None
    return TrendSurface(
        model.order,
        1 - model.rss / level.rss,
        1 - (model.sigma / level.sigma) ** 2,
        model.rss,
        model.sigma,
        *model.over(level),
        *model.over(below),
        terms=tuple(names[k] for k in kept) if kept else tuple(names),
        coefficients=tuple(coefficients.tolist()),
        standard_errors=tuple(errors.tolist()),
        t=tuple(t.tolist()),
        p_terms=tuple((2 * stdtr(model.free, -np.abs(t))).tolist()),
        origin=(0.0,) * len(design.places) if origin is None else tuple(origin.tolist()),
    )
