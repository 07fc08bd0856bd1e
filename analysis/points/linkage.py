"""Centroid clustering, among all groups or only among those that touch."""

import heapq

import numpy as np

from plotroom.display.compiled import compiled
from plotroom.display.polylines import Floats, Ints, offsets_of

_FEW_FREE, _FEW_TOUCHING = 250, 1200


def joins_of(values: Floats, pairs: Ints | None) -> Floats:
    """Return a row for each join: the two groups, their squared distance, and their joint size.

    A group goes by the lowest number in it.
    """
    count = len(values)
    if pairs is None:
        # Every group shares one list of partners.
        pool, spans = np.arange(count), np.array([[0, count]])
    else:
        ours, theirs = pairs.ravel(), pairs[:, ::-1].ravel()
        offsets = offsets_of(np.bincount(ours, minlength=count))
        pool, spans = theirs[np.argsort(ours)], np.column_stack([offsets[:-1], offsets[1:]])
    many = count > (_FEW_FREE if pairs is None else _FEW_TOUCHING)
    return compiled(_joins, when=many)(np.array(values, order="C"), pool, spans, pairs is None)


def _joins(centres: Floats, pool: Ints, spans: Ints, free: bool) -> Floats:
    """Each group offers only its nearest partner, and looks again if that one has changed."""
    count = len(centres)
    partners = [pool[spans[k, 0] : spans[k, 1]] for k in range(len(spans))]
    owner, changed, seen = np.arange(count), np.zeros(count, np.int64), np.zeros(count, np.int64)
    sizes, joins, made, looks = np.ones(count), np.empty((count, 4)), 0, 0
    # An offer is its squared distance, its two groups, the one that made it, and when.
    heap = [(-1.0, group, group, group, -1) for group in range(count)]
    while heap:
        square, low, high, asker, when = heapq.heappop(heap)
        if changed[asker] > max(when, 0):
            continue
        if when >= max(changed[low], changed[high]):
            centres[low] += (
                (centres[high] - centres[low]) * sizes[high] / (sizes[low] + sizes[high])
            )
            sizes[low] += sizes[high]
            joins[made, 0], joins[made, 1], joins[made, 2], joins[made, 3] = (
                low,
                high,
                square,
                sizes[low],
            )
            made += 1
            owner[high], changed[low], changed[high], asker = low, made, made, low
            if not free:
                partners[low] = np.concatenate((partners[low], partners[high]))
                partners[high] = pool[:0]
        own, looks = 0 if free else asker, looks + 1
        partners[own] = _living(partners[own], owner, seen, looks)
        square, best = _nearest(asker, partners[own], centres)
        if best >= 0:
            heapq.heappush(heap, (square, min(asker, best), max(asker, best), asker, made))
    return joins[:made]


def _living(partners: Ints, owner: Ints, seen: Ints, look: int) -> Ints:
    """Return the groups that some partners now belong to, each once. They are overwritten."""
    kept = 0
    for partner in partners:
        group = partner
        while owner[group] != group:
            owner[group] = owner[owner[group]]
            group = owner[group]
        if seen[group] != look:
            seen[group], partners[kept] = look, group
            kept += 1
    return partners[:kept]


def _nearest(group: int, partners: Ints, centres: Floats) -> tuple[float, int]:
    least, best = np.inf, -1
    for other in partners:
        square = 0.0
        for axis in range(centres.shape[1]):
            square += (centres[other, axis] - centres[group, axis]) ** 2
        if other != group and (square < least or (square == least and other < best)):
            least, best = square, other
    return least, best
