"""Shortening a tour a part at a time.

Choose some of a tour's hops, and what lies between one and the next is as good as a single stroke:
the chosen hops are a small tour of their own. Choosing a district's hops keeps every reversal
short, however long the tour. Choosing the longest lets the search see from cluster to cluster.
"""

import numpy as np

from plotroom.display.polylines import Floats, Ints, ranks
from plotroom.display.route.exchange import Effort, exchange
from plotroom.display.route.neighbours import neighbours
from plotroom.display.route.tour import hop_lengths

_DISTRICT = 4000
_NEIGHBOURS = 8
_LAST_HOPS = 8
_SHARES = (27, 9, 3, 1)
"""The passes take the longest hop in so many."""


def shorten(stops: Floats, effort: Effort) -> Ints:
    """Return an order of the stops that is no longer than the present one."""
    order = np.arange(len(stops))
    for share in _SHARES:
        longest = np.argsort(-hop_lengths(stops[order]), kind="stable")
        if len(longest) >= share:
            order = order[_among(stops[order], longest[: len(longest) // share], effort)]
    return order


def _among(stops: Floats, hops: Ints, effort: Effort) -> Ints:
    """Return an order in which only the given hops, and the one to the finish, have changed."""
    hops = np.append(np.sort(hops), len(stops) // 2 - 1)
    chosen = np.column_stack([2 * hops, 2 * hops + 1]).ravel()
    search = _all_at_once if len(hops) <= _DISTRICT else _by_halves
    small = chosen[search(stops[chosen], effort)]
    firsts, lasts = np.append(0, small[1::2]), np.append(small[0::2], len(stops) - 1)
    counts = np.abs(lasts - firsts) + 1
    order: Ints = firsts.repeat(counts) + ranks(counts) * np.sign(lasts - firsts).repeat(counts)
    return order


def _by_halves(stops: Floats, effort: Effort) -> Ints:
    """Search the hops on one side of the paper, then those on the other, with a little overlap."""
    order = np.arange(len(stops))
    low, high = np.quantile(stops, [0.1, 0.9], axis=0, method="lower")
    along = stops[:, np.argmax(high - low)]
    for side in (1, -1):
        hops = np.argsort(side * (along[order[0:-2:2]] + along[order[1:-2:2]]), kind="stable")
        order = order[_among(stops[order], hops[: len(hops) * 33 // 64], effort)]
    return order


def _all_at_once(stops: Floats, effort: Effort) -> Ints:
    finish = len(stops) - 1
    near, far = neighbours(stops[:-1], np.arange(1, finish + 1) // 2, _NEIGHBOURS)
    near, far = np.vstack([near, near[:1]]), np.vstack([far, np.full(_NEIGHBOURS, np.inf)])
    # The finish is everyone's nearest neighbour, but only a long hop is worth saving by it.
    ends = np.argsort(-hop_lengths(stops).repeat(2), kind="stable")[: 2 * _LAST_HOPS]
    near[ends, 1:], far[ends, 1:] = near[ends, :-1], far[ends, :-1]
    near[ends, 0], far[ends, 0] = finish, 0
    return exchange(stops, near, far, effort)
