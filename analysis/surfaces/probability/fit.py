"""Fitting probability surfaces of each order by maximum likelihood."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag
from scipy.special import chdtrc

from plotroom.analysis.surfaces.categories import coded, position_of
from plotroom.analysis.surfaces.design import Design, Form, Order, goes_on, last_significant
from plotroom.analysis.surfaces.probability.likelihoods import Likelihood, Multinomial, Ordered
from plotroom.analysis.surfaces.probability.maximum import Summit, climb, separated_pair
from plotroom.analysis.surfaces.probability.result import ProbabilityFit, ProbabilitySurface
from plotroom.analysis.surfaces.sample import check_significance, warn_of_spread
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats

MAX_PARAMETERS = 2000
MAX_TERM_VALUES = 200_000_000


def fit_probability(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    *,
    order: Order = 1,
    name: str = "z",
    categories: Sequence[object] | None = None,
    ordered: bool = False,
    reference: object = None,
    orders: Mapping[str, int] | None = None,
    significance: float = 0.05,
    form: Form = "polynomial",
    wavelengths: Sequence[float] | None = None,
    w: ArrayLike | None = None,
    w_name: str = "w",
) -> ProbabilityFit:
    """Fit logit surfaces of each order up to `order` to the categories `z`.

    `categories` lists them in sequence; by default they are sorted. Odds are against the
    `reference`, by default the first. `orders` holds some categories' surfaces to lower orders.
    """
    check_significance(significance)
    design = Design.of(x, y, w, form, wavelengths, w_name)
    labels, codes = coded(z, design.n, name, categories, ordered=ordered)
    if ordered and (orders or reference is not None):
        raise InputError("ordered categories share one surface, so have no reference or own orders")
    base = 0 if reference is None else position_of(reference, labels)
    highest = design.highest(order, lowest=0, each=1 if ordered else len(labels) - 1)
    caps = _caps(orders or {}, labels, base, None if order == "auto" else highest)
    terms, triangle = _terms(design, highest, 1 if ordered else len(labels) - 1)
    highest = design.determined(triangle, highest, order)

    fitted: list[tuple[Likelihood, Floats]] = []
    surfaces: list[ProbabilitySurface] = []
    for each in range(highest + 1):
        rows = terms[: design.basis.count(each)]
        sizes = [design.basis.count(min(each, cap)) if cap >= 0 else 0 for cap in caps]
        model = (
            Ordered(rows, codes, len(labels) - 1) if ordered else Multinomial(rows, codes, sizes)
        )
        summit = climb(model, model.continued(*fitted[-1]) if fitted else model.level())  # type: ignore[arg-type]
        if fault := _fault(model, summit, labels, each):
            if order != "auto":
                raise InputError(f"{fault}; use order {each - 1}, or merge rare categories")
            warn(f"{fault}; stopped at order {each - 1}")
            break
        fitted.append((model, summit.parameters))
        surfaces.append(_surface(design, model, summit, labels, surfaces))
        if order == "auto" and not goes_on(each, surfaces[-1].p_increment, significance):
            break
    if order == "auto":
        highest = last_significant({s.order: s.p_increment for s in surfaces}, significance, 0)
    design.condition(triangle, highest)
    warn_of_spread(design.places[0], design.places[1], highest)
    against = None if ordered else labels[base]
    return ProbabilityFit(labels, tuple(surfaces), highest, name, against, codes, design, fitted)


def _caps(
    orders: Mapping[str, int], labels: Sequence[str], base: int, top: int | None
) -> list[int]:
    """Return the highest order for each category, and -1 for the reference."""
    caps = [-1 if k == base else 99 for k in range(len(labels))]
    for label, cap in orders.items():
        if (index := position_of(label, labels)) == base:
            raise InputError(f"{label!r} is the reference and has no surface; choose another one")
        if not isinstance(cap, Integral) or cap < 0 or (top is not None and cap > top):
            raise InputError(f"the order for {label!r} must be from 0 to the main order, not {cap}")
        caps[index] = cap
    return caps


def _terms(design: Design, order: int, surfaces: int) -> tuple[Floats, Floats]:
    """Return the terms at the sites, and a triangle that shows whether they are independent."""
    count = design.basis.count(order)
    if count * surfaces > MAX_PARAMETERS or count * design.n > MAX_TERM_VALUES:
        raise InputError(
            f"order {order} passes the limit of {MAX_PARAMETERS:,} parameters, or of"
            f" {MAX_TERM_VALUES:,} terms times points; use a lower order"
        )
    return design.basis.terms(design.places, order), design.triangle(order, np.empty((0, design.n)))


def _fault(model: Likelihood, summit: Summit, labels: Sequence[str], order: int) -> str | None:
    """Say why an order has no estimate, if it has none."""
    if summit.settled:
        return None
    if pair := separated_pair(model, summit.parameters):
        return (
            f"the categories are separated: a surface of order {order} can part"
            f" {labels[pair[0]]!r} from {labels[pair[1]]!r} without an error, so the likelihood"
            " rises for ever and no estimate exists"
        )
    if np.linalg.cond(summit.slope.information) > 1e14:
        return f"the categories are so nearly separated that order {order} cannot be estimated"
    return None


def _surface(
    design: Design,
    model: Likelihood,
    summit: Summit,
    labels: Sequence[str],
    below: Sequence[ProbabilitySurface],
) -> ProbabilitySurface:
    order, loglik, size = len(below), summit.slope.loglik, len(summit.parameters)
    names, plain = design.basis.names(order), design.basis.to_plain(order)
    if isinstance(model, Ordered):
        # The plain surface has no constant, so its share of the constant goes to the cuts.
        to_plain = block_diag(np.eye(model.cuts), plain[1:, 1:])
        to_plain[: model.cuts, model.cuts :] = -plain[0, 1:]
        terms = [("cut", f"{a}|{b}") for a, b in pairwise(labels)]
        terms += [("surface", name) for name in names[1:]]
    else:
        to_plain = block_diag(*(plain[:k, :k] for k in model.sizes if k))
        terms = [(c, name) for c, k in zip(labels, model.sizes, strict=True) for name in names[:k]]
    spreads, axes = np.linalg.eigh(summit.slope.information)
    with np.errstate(all="ignore"):
        root = to_plain @ axes / np.sqrt(spreads)
        coefficients, covariance = to_plain @ summit.parameters, root @ root.T

    def test(simpler: Sequence[ProbabilitySurface]) -> tuple[float, int, float]:
        if not (df := sum(size - each.parameters for each in simpler)):
            return math.nan, 0, math.nan
        ratio = max(0.0, 2 * (loglik - simpler[0].loglik))
        return ratio, df, float(chdtrc(df, ratio))

    level = below[0].loglik if below else loglik
    return ProbabilitySurface(
        order,
        loglik,
        size,
        1 - loglik / level,
        math.expm1(2 * (level - loglik) / design.n) / math.expm1(2 * level / design.n) + 0.0,
        *test(below[:1]),
        *test(below[-1:]),
        terms=tuple(terms),
        coefficients=tuple(coefficients.tolist()),
        standard_errors=tuple(np.sqrt(np.diag(covariance)).tolist()),
        covariance=tuple(map(tuple, covariance.tolist())),
    )
