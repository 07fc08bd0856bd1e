"""Checking the data, and judging how well their sites are spread."""

import math
from collections.abc import Mapping

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats, frozen

_MOST_SITES = 2000
_CLUSTERED, _ELONGATED = 0.6, 5


def checked(columns: Mapping[str, ArrayLike]) -> list[Floats]:
    """Return columns of finite numbers, all of one length."""
    arrays = [frozen(values, np.float64) for values in columns.values()]
    for name, array in zip(columns, arrays, strict=True):
        if array.ndim != 1 or array.shape != arrays[0].shape or not len(array):
            raise InputError(
                f"{', '.join(columns)} must be lists of one length; {name} has shape {array.shape}"
            )
        if not -1e100 < array.min() <= array.max() < 1e100:
            bad = int((~(np.abs(array) < 1e100)).argmax())
            raise InputError(f"{name}[{bad}] is {array[bad]}; values must be within ±1e100")
    return arrays


def checked_places(places: ArrayLike, what: str, axes: int = 2) -> Floats:
    """Return rows of coordinates."""
    rows: Floats = frozen(places, np.float64)
    if rows.ndim != 2 or rows.shape[1] != axes or not len(rows) or not (abs(rows) < 1e100).all():
        raise InputError(f"{what} must be rows of {axes} finite coordinates")
    return rows


def check_varies(values: Floats, name: str) -> None:
    if values.min() == values.max():
        raise InputError(f"{name} is {values[0]:g} at every point, so there is no trend to find")
    if np.ptp(values) < 1e-100:
        raise InputError(f"{name} varies by less than 1e-100; give it in smaller units")


def check_significance(level: float) -> None:
    if not 0 < level < 1:
        raise InputError(f"the significance level must be between 0 and 1, not {level}")


def spread_of(x: Floats, y: Floats) -> dict[str, float]:
    """Return how evenly the distinct sites lie, and how many times longer than wide their area is.

    Evenness is Clark and Evans's ratio: 0 for tight clusters, 1 at random and over 2 on a lattice.
    """
    some = np.random.default_rng(0).choice(len(x), min(len(x), _MOST_SITES), replace=False)
    sites = np.unique(np.column_stack([x[some], y[some]]), axis=0)
    if len(sites) < 3:
        return {"evenness": 0.0, "elongation": math.inf}
    sites -= sites.mean(axis=0)
    nearest = float(np.asarray(KDTree(sites).query(sites, 2)[0])[:, 1].mean())
    area = shapely.LineString(sites).convex_hull.area
    long, short = np.linalg.svd(sites, compute_uv=False).tolist()
    return {
        "evenness": 2 * nearest * math.sqrt(len(sites) / area) if area else 0.0,
        "elongation": long / short if short else math.inf,
    }


def warn_of_spread(x: Floats, y: Floats, order: int) -> None:
    spread = spread_of(x, y)
    if spread["evenness"] < _CLUSTERED:
        warn(
            f"the points are clustered (their spacing is {spread['evenness']:.2f} of a random one),"
            " so the tests overstate the evidence and stray points sway the surface"
        )
    if order > 1 and spread["elongation"] > _ELONGATED:
        warn(
            f"the points are in a strip {spread['elongation']:.3g} times as long as it is wide,"
            " and contours of order 2 or more tend to follow it whatever the data"
        )
