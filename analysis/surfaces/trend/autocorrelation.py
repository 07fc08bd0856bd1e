"""Moran's I of regression residuals, with the moments of Cliff and Ord (1972)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree
from scipy.special import ndtr

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

MAX_PAIRS = 30_000_000
_NEIGHBOURS = 6


@dataclass(frozen=True)
class Moran:
    """`p` is the chance of so high an `i` if the errors are independent and normal."""

    i: float
    expectation: float
    variance: float
    z: float
    p: float


def spatial_weights(
    sites: Floats, neighbours: int | None, within: float | None, *, standardise: bool
) -> sparse.csr_array:
    """Return symmetric weights joining each site to its nearest, or to all `within` a distance."""
    n, tree = len(sites), KDTree(sites)
    if within is not None:
        if neighbours is not None:
            raise InputError("give either a number of neighbours or a distance, not both")
        check_range("the distance between neighbours", within, 0)
        _check_pairs(int(tree.count_neighbors(tree, within)))
        pairs = tree.query_pairs(within, output_type="ndarray")
        if not len(pairs):
            raise InputError(f"no two points are within {within:g}; give a longer distance")
        rows, columns = np.vstack([pairs, pairs[:, ::-1]]).T
    else:
        count = min(_NEIGHBOURS, n // 2) if neighbours is None else neighbours
        check_range("the number of neighbours", count, 1, n - 1)
        _check_pairs(n * count)
        # In the tree's own order, each search finds its memory still at hand.
        own = np.asarray(tree.indices)
        nearest = np.asarray(tree.query(sites[own], count + 1)[1])
        # Among sites in one place, a site need not come first in its own list.
        others = nearest != own[:, None]
        others[others.all(axis=1), -1] = False
        rows, columns = np.repeat(own, count), nearest[others]
    shares = 1 / np.bincount(rows)[rows] if standardise else np.ones(len(rows))
    weights = sparse.csr_array((shares / 2, (rows, columns)), shape=(n, n))
    return sparse.csr_array(weights + weights.T)


def _check_pairs(count: int) -> None:
    if count > MAX_PAIRS:
        raise InputError(f"that makes over {MAX_PAIRS:,} pairs of neighbours; choose fewer")


def moran(residuals: Floats, orthonormal: Floats, weights: sparse.csr_array) -> Moran:
    """Test residuals from a regression on some `orthonormal` columns."""
    n, used = orthonormal.shape
    free, scale = n - used, n / float(weights.sum())
    spread = weights @ orthonormal
    within = orthonormal.T @ spread
    trace = float(np.trace(within))
    squares = float(np.sum(weights.data**2) + np.sum(within**2) - 2 * np.vdot(spread, spread))
    expectation = -scale * trace / free
    variance = 2 * scale**2 * (squares - trace**2 / free) / (free * (free + 2))
    total = float(residuals @ residuals)
    i = scale * float(residuals @ (weights @ residuals)) / total if total else math.nan
    z = (i - expectation) / math.sqrt(variance) if variance > 1e-14 else math.nan
    return Moran(i, expectation, max(variance, 0.0), z, float(ndtr(-z)))
