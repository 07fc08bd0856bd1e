"""Taking trends out of a series one origin at a time."""

import math
from numbers import Integral
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked, checked_places
from plotroom.analysis.surfaces.origins.result import Origin, OriginsFit
from plotroom.analysis.surfaces.origins.search import Search
from plotroom.analysis.surfaces.origins.transforms import Transform
from plotroom.analysis.surfaces.sample import check_varies
from plotroom.display.errors import InputError, unknown, warn
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

Method = Literal["optimum", "grid", "geofit"]

MAX_STEPS = 50
_USUAL_STEPS = 5
_ONE_SITE = 0.9


def fit_origins(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    *,
    steps: int | None = None,
    name: str = "z",
    transform: str = "reciprocal",
    scale: float | None = None,
    log_values: bool = False,
    search: Method = "optimum",
    origins: ArrayLike | None = None,
    threshold: float = 0.0,
) -> OriginsFit:
    """Regress z on a function of the distance from its best origin, and then the residuals in turn.

    Any `origins` are taken first, as they are. There are five `steps`, or one for each of those,
    unless one explains less than the share `threshold` of what is left.
    """
    x, y, z = checked({"x": x, "y": y, "z": z})
    given = np.empty((0, 2)) if origins is None else checked_places(origins, "the origins")
    steps = (len(given) or _USUAL_STEPS) if steps is None else steps
    sites = np.column_stack([x, y])
    _check(sites, steps, search, threshold)
    check_varies(z, name)
    function = Transform.of(transform, scale, float(np.ptp(sites, axis=0).max()))
    log_values = log_values or transform == "logarithmic"
    if log_values and z.min() <= 0:
        raise InputError(
            f"{name} is {z.min():g} at some point, which has no logarithm;"
            " add a constant, or use another transformation"
        )
    values = np.log(z) if log_values else z
    left = values - values.mean()
    total = float(left @ left)
    # Far from zero, the search would have too few digits to work with.
    middle = sites.mean(axis=0).round()
    found: list[Origin] = []
    for step in range(steps):
        before = float(left @ left)
        if before < 1e-20 * total:
            break
        seeker = Search(sites - middle, left / math.sqrt(before), function)
        place = given[step] if step < len(given) else middle + _seek(seeker, search, step)
        slope, intercept, component = _regress(left, function, sites, place)
        share = float(component @ component) / before
        if share < threshold and found and step >= len(given):
            break
        left = left - component
        cumulative = 1 - float(left @ left) / total
        intercept += 0 if step else float(values.mean())
        peak = (slope > 0) == function.falls
        found.append(
            Origin(float(place[0]), float(place[1]), slope, intercept, peak, share, cumulative)
        )
    fit = OriginsFit(tuple(found), name, log_values, x, y, z, function)
    _warn_of_spikes(fit)
    return fit


def _check(sites: Floats, steps: int, search: str, threshold: float) -> None:
    if not isinstance(steps, Integral) or not 1 <= steps <= MAX_STEPS:
        raise InputError(f"the steps must be a whole number from 1 to {MAX_STEPS}, not {steps}")
    if search not in get_args(Method):
        raise unknown("search", search, get_args(Method))
    check_range("the threshold", threshold, 0, 1)
    if (distinct := len(np.unique(sites, axis=0))) < 5:
        raise InputError(f"too few points: an origin needs 5 in different places, not {distinct}")


def _seek(seeker: Search, search: Method, step: int) -> Floats:
    if search == "grid":
        return seeker.by_grids((15, 10, 8), closed=False)
    if search == "geofit":
        return seeker.by_grids((11, 11, 11), closed=True)
    place = seeker.optimum()
    if np.abs(np.subtract(seeker.bounds, place)).min() < 1e-6 * seeker.side and not (
        np.abs(seeker.sites - place).max(axis=1).min() < 1e-6 * seeker.side
    ):
        warn(
            f"origin {step + 1} is at the edge of the search, so it marks a slope and not a centre"
        )
    return place


def _regress(
    values: Floats, function: Transform, sites: Floats, place: Floats
) -> tuple[float, float, Floats]:
    """Return the slope, the intercept and the fit, for values with a mean of 0."""
    with np.errstate(over="ignore", invalid="ignore"):
        curve = function(np.hypot(*(sites - place).T))
        centred = curve - curve.mean()
        squares = float(centred @ centred)
    if not 1e-24 * curve[0] ** 2 < squares < math.inf:
        where = f"{place[0]:g}, {place[1]:g}"
        raise InputError(f"from {where}, {function.formula} cannot tell the points apart")
    slope = float(centred @ values) / squares
    return slope, -slope * float(curve.mean()), slope * centred


def _warn_of_spikes(fit: OriginsFit) -> None:
    squares = fit.components(fit.x, fit.y)[:, 0]
    squares = (squares - squares.mean()) ** 2
    if fit.n > 20 and squares.max() > max(_ONE_SITE, 1 - 1.5 / fit.n) * squares.sum():
        warn(
            "the first origin fits one point and little else;"
            " if x and y are in small units, give a --unit near the spacing of the points"
        )
