"""A first tour: the shortest hops are taken first, unless they would close a ring."""

import numpy as np

from plotroom.display.polylines import Floats, Ints
from plotroom.display.route.neighbours import neighbours

_CHOICES = 3


def greedy_order(stops: Floats) -> Ints:
    """Return an order of the stops that owes nothing to the present one."""
    finish = len(stops) - 1
    # For the loose end of a run of strokes and hops, the run's other end.
    twins = np.roll(np.arange(len(stops)) ^ 1, 1) + 1
    twins[[0, finish]] = finish, 0
    mates = np.full(len(stops), -1)
    twin, mate = twins.data, mates.data
    loose = np.arange(finish)
    while len(loose) > 1:
        near, far = neighbours(stops[loose], np.minimum(loose, twins[loose]), _CHOICES)
        # The longest hops wait for a later round, in which shorter ones may come to light.
        hops = np.flatnonzero(far <= np.quantile(far[:, 0], 0.9, method="higher") * 2)
        hops = hops[np.argsort(far.ravel()[hops], kind="stable")]
        ones, others = loose[hops // _CHOICES], loose[near.ravel()[hops]]
        for a, b in zip(ones.data, others.data, strict=True):
            if mate[a] < 0 and mate[b] < 0 and twin[a] != b:
                mate[a], mate[b] = b, a
                twin_a, twin_b = twin[a], twin[b]
                twin[twin_a], twin[twin_b] = twin_b, twin_a
        loose = loose[mates[loose] < 0]
    mates[loose] = finish
    tour = [0]
    while (entry := mate[tour[-1]]) != finish:
        tour += entry, entry + 1 if entry % 2 else entry - 1
    return np.array([*tour, finish])
