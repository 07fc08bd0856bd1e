"""Chains as a graph. Line `i` has the ends `2i` and `2i + 1`; ends that coincide are a node."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from plotroom.devices.scanner.lines.graph import paths
from plotroom.display.polylines import Bools, Floats, Ints, Polylines, offsets_of

_BATCH_POINTS = 30_000


def tips_of(lines: Polylines) -> Floats:
    """Return the place of each end."""
    return np.stack([lines.firsts, lines.lasts], axis=1).reshape(-1, 2)


def keys_of(points: Floats) -> NDArray[np.complex128]:
    """Return a number for each point, by which points can be sorted and matched."""
    return np.ascontiguousarray(points).view(np.complex128).ravel()


def nodes_of(lines: Polylines) -> tuple[Ints, Ints]:
    """Return, for each end, its node and how many ends meet there."""
    _, nodes, counts = np.unique(keys_of(tips_of(lines)), return_inverse=True, return_counts=True)
    return nodes, counts[nodes]


def rings_of(lines: Polylines) -> Bools:
    """Say which lines close on themselves and meet no other."""
    nodes, degrees = nodes_of(lines)
    rings: Bools = (nodes[0::2] == nodes[1::2]) & (degrees[0::2] == 2)
    return rings


def partners_at(nodes: Ints, chosen: Bools) -> Ints:
    """Pair the chosen ends, which come two to a node. Any other end has the partner -1."""
    ends = np.flatnonzero(chosen)
    ends = ends[np.argsort(nodes[ends], kind="stable")]
    partners = np.full(len(nodes), -1)
    partners[ends[0::2]], partners[ends[1::2]] = ends[1::2], ends[0::2]
    return partners


def spliced(lines: Polylines, partners: Ints) -> Polylines:
    """Return the lines with each end carried on into its partner."""
    if not (partners >= 0).any():
        return lines
    entered, starts = paths(partners)
    firsts = np.append(np.flatnonzero(starts), len(entered))
    sizes = offsets_of(lines.counts[entered >> 1])[firsts]
    parts = []
    for low, high in _batches(sizes):
        batch = slice(firsts[low], firsts[high])
        pieces = lines.take(entered[batch] >> 1, backwards=entered[batch] % 2 == 1)
        parts.append(Polylines(pieces.points, sizes[low : high + 1] - sizes[low]).without_repeats())
    return Polylines.join(parts)


def joined(lines: Polylines, *, but: Floats | None = None) -> Polylines:
    """Return the lines joined wherever just two ends meet, except at the points `but`."""
    nodes, degrees = nodes_of(lines)
    chosen = degrees == 2
    if but is not None:
        chosen &= ~np.isin(keys_of(tips_of(lines)), keys_of(but))
    return spliced(lines, partners_at(nodes, chosen))


def best_pairs(count: int, first: Ints, second: Ints, costs: Floats) -> Ints:
    """Give each of `count` ends a partner from the pairs on offer, cheapest first, or else -1."""
    partners = [-1] * count
    order = np.argsort(costs, kind="stable")
    for one, other in zip(first[order].tolist(), second[order].tolist(), strict=True):
        if partners[one] < 0 and partners[other] < 0:
            partners[one], partners[other] = other, one
    return np.array(partners, dtype=np.int64)


def only(lines: Polylines, chosen: Bools) -> Polylines:
    return lines if chosen.all() else lines.take(np.flatnonzero(chosen))


def in_batches(lines: Polylines, work: Callable[[Polylines, slice], Polylines]) -> Polylines:
    """Apply `work` to a few lines at a time, which bounds its memory and keeps it in the cache."""
    parts = []
    for low, high in _batches(lines.offsets):
        offsets = lines.offsets[low : high + 1]
        batch = Polylines(lines.points[offsets[0] : offsets[-1]], offsets - offsets[0])
        parts.append(work(batch, slice(low, high)))
    return Polylines.join(parts)


def _batches(offsets: Ints) -> list[tuple[int, int]]:
    cuts = np.searchsorted(offsets, np.arange(0, offsets[-1], _BATCH_POINTS))
    return list(pairwise(np.unique(np.append(cuts, len(offsets) - 1)).tolist()))
