"""Checking the data, and judging how well their sites are spread."""

import math

import numpy as np
import shapely
from scipy.spatial import KDTree

from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats

_MOST_SITES = 2000
_CLUSTERED, _ELONGATED = 0.6, 5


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
