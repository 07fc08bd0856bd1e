"""The ground that scattered data speak for. A surface is left blank beyond it."""

import math

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from plotroom.display.polylines import Box, Floats
from plotroom.display.style import check_range

_FEW_SITES, _MOST_SITES = 1000, 5000


def ground_near(sites: Floats, reach: float | None = None) -> BaseGeometry:
    """Return the ground within `reach` of a site. With an infinite reach, it is a rectangle.

    By default gaps of up to about five times the usual spacing of the sites are bridged, and the
    outline is drawn in to less than one spacing beyond the outermost.
    """
    box = Box.around(sites)
    assert box
    diagonal = math.hypot(box.width, box.height) or 1.0
    if reach is not None:
        check_range("the reach", min(reach, diagonal), diagonal * 1e-6)
        if reach >= diagonal:
            return shapely.box(*box.grown(0.04 * diagonal))
        return _discs(sites, reach, diagonal)
    sample = np.unique(sites[:: 1 + len(sites) // _MOST_SITES], axis=0)
    spacing = (
        np.asarray(KDTree(sample).query(sample, 2)[0])[:, 1] if len(sample) > 1 else [diagonal]
    )
    usual = float(np.quantile(spacing, 0.9))
    bridge = max(2.5 * usual, 0.1 * diagonal)
    # Beside a narrow strip of data a surface soon runs wild, so the margin is narrow too.
    breadth = 4 * math.sqrt(max(np.linalg.eigvalsh(np.cov(sample.T, ddof=0))[0], 0))
    margin = max(min(0.8 * usual, 0.07 * diagonal, 0.14 * breadth), 0.008 * diagonal)
    ground = _discs(sites, bridge, diagonal).buffer(margin - bridge, quad_segs=16)
    # Shallow scallops between the outermost sites say nothing, and look untidy.
    hull = ground.convex_hull
    return (
        hull
        if hull.buffer(-max(0.9 * margin, 0.025 * min(diagonal, 2 * breadth))).within(ground)
        else ground
    )


def _discs(sites: Floats, radius: float, diagonal: float) -> BaseGeometry:
    """Return the union of discs round the sites."""
    if len(sites) > _FEW_SITES:
        sites = _outermost(sites, max(radius / 2, diagonal / 60))
    return shapely.union_all(shapely.buffer(shapely.points(sites), radius, quad_segs=16))


def _outermost(sites: Floats, side: float) -> Floats:
    """Return the sites that lie farthest in each of eight directions, within each square."""
    column, row = ((sites - sites.min(axis=0)) // side).astype(np.int64).T
    squares = column * (row.max() + 1) + row
    kept = []
    for direction in ((1, 0), (0, 1), (1, 1), (1, -1)):
        for reach in (sites @ direction, -(sites @ direction)):
            farthest = np.full(squares.max() + 1, -np.inf)
            np.maximum.at(farthest, squares, reach)
            level = np.flatnonzero(reach == farthest[squares])
            kept.append(level[np.unique(squares[level], return_index=True)[1]])
    return sites[np.unique(np.concatenate(kept))]
