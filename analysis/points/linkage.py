"""Centroid clustering, among all groups or only among those that touch."""

import heapq

import numpy as np
from scipy import sparse

from plotroom.display.polylines import Floats, Ints


def joins_of(values: Floats, pairs: Ints | None) -> Floats:
    """Return a row for each join: the two groups, their squared distance, and their joint size.

    A group goes by the lowest number in it. Each keeps only its nearest partner in the heap, and
    looks again if that one has changed by the time it comes up.
    """
    count = len(values)
    centres = np.array(values)
    sizes = np.ones(count)
    owner = np.arange(count)
    changed = np.zeros(count, int)
    touching, live, joins = None, np.arange(count), list[tuple[float, ...]]()
    if pairs is not None:
        graph = sparse.csr_array(
            (np.ones(2 * len(pairs)), (pairs.ravel(), pairs[:, ::-1].ravel())), (count, count)
        )
        touching = np.split(graph.indices.astype(np.int64), graph.indptr[1:-1])
    heap: list[tuple[float, int, int, int, int]] = []

    def offer(group: int) -> None:
        others: Ints = live
        if touching is not None:
            others = found = touching[group]
            while (owner[found] != found).any():
                found = owner[found]
            owner[others] = found
            others = touching[group] = np.unique(found)
        if len(others := others[others != group]):
            offsets = centres.take(others, axis=0) - centres[group]
            squares = np.einsum("ij,ij->i", offsets, offsets)
            best = int(others[nearest := squares.argmin()])
            heapq.heappush(
                heap,
                (float(squares[nearest]), min(group, best), max(group, best), group, len(joins)),
            )

    for group in range(count):
        offer(group)
    while heap:
        square, low, high, asker, when = heapq.heappop(heap)
        if changed[asker] > when:
            continue
        if max(changed[low], changed[high]) > when:
            offer(asker)
            continue
        centres[low] += (centres[high] - centres[low]) * sizes[high] / (sizes[low] + sizes[high])
        sizes[low] += sizes[high]
        joins.append((low, high, square, sizes[low]))
        owner[high], changed[[low, high]] = low, len(joins)
        if touching is None:
            live = live[live != high]
        else:
            touching[low], touching[high] = np.r_[touching[low], touching[high]], live[:0]
        offer(low)
    return np.array(joins).reshape(-1, 4)
