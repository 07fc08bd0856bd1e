"""Each point's near neighbours, in a time that does not depend on how the points cluster.

Points that are close on the paper are close along a Z-order curve, unless one of the curve's seams
runs between them, and shifting the curve moves its seams (Chan, 2002).
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from plotroom.display.polylines import Floats, Ints
from plotroom.display.route.tour import distances

_SHIFTS = 3
_BITS = 29
_BATCH = 256


def neighbours(points: Floats, owners: Ints, count: int) -> tuple[Ints, Floats]:
    """Return `count` near points for each point, nearest first, and how far off they are.

    Points of the same owner are left out. A list that runs short ends in infinite distances.
    """
    reach = count + 1
    curves = [_along_curve(points, shift, reach) for shift in range(_SHIFTS)]
    x, y = np.ascontiguousarray(points.T)
    near = np.empty((len(points), count), dtype=np.int64)
    far = np.empty((len(points), count))
    # A squared distance's bits sort as it does; the lowest make way for the point's number.
    number = (1 << len(points).bit_length()) - 1
    nothing = np.float64(np.inf).view(np.int64)
    for low in range(0, len(points), _BATCH):
        rows = slice(low, low + _BATCH)
        found = np.hstack([windows[places[rows]] for windows, places in curves])
        across, up = x[found] - x[rows, None], y[found] - y[rows, None]
        keys = (across * across + up * up).view(np.int64) & ~number | found
        keys[owners[found] == owners[rows, None]] = nothing
        keys.sort(axis=1)
        keys[:, 1:][keys[:, 1:] == keys[:, :-1]] = nothing
        keys.sort(axis=1)
        near[rows] = best = keys[:, :count] & number
        far[rows] = np.where(
            keys[:, :count] == nothing, np.inf, distances(points[best], points[rows, None])
        )
    return near, far


def nearby(points: Floats, targets: Floats, reach: int) -> Ints:
    """Return for each point a few targets, in no order, that probably include its nearest."""
    found = []
    for shift in range(_SHIFTS):
        codes = _z_order(np.vstack([targets, points]), shift)
        order = np.argsort(codes[: len(targets)], kind="stable")
        places = np.searchsorted(codes[order], codes[len(targets) :])
        found.append(order.take(places[:, None] + np.arange(-reach, reach), mode="clip"))
    return np.hstack(found)


def _along_curve(points: Floats, shift: int, reach: int) -> tuple[Ints, Ints]:
    """Return the points within `reach` of each place on a curve, and each point's place."""
    order = np.argsort(_z_order(points, shift), kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return sliding_window_view(np.pad(order, reach, mode="edge"), 2 * reach + 1), places


def _z_order(points: Floats, shift: int) -> Ints:
    """Return each point's distance along a curve: the bits of its x and y, interleaved."""
    scaled = points - (points[:, 0].min(), points[:, 1].min())
    scaled = scaled / (scaled.max() or 1) * 2**_BITS
    cells = scaled.astype(np.int64) + (shift << _BITS) // _SHIFTS
    for step, mask in (
        (16, 0x0000FFFF0000FFFF),
        (8, 0x00FF00FF00FF00FF),
        (4, 0x0F0F0F0F0F0F0F0F),
        (2, 0x3333333333333333),
        (1, 0x5555555555555555),
    ):
        cells = (cells | cells << step) & mask
    codes: Ints = cells[:, 0] << 1 | cells[:, 1]
    return codes
