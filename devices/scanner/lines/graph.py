"""Two searches of a graph by pointer doubling. Importing scipy's costs more than running these."""

import numpy as np

from plotroom.display.polylines import Bools, Ints, offsets_of


def groups_of(count: int, first: Ints, second: Ints) -> Ints:
    """Return, for each of `count` things, the lowest that it is linked to by the given pairs.

    >>> groups_of(5, np.array([4, 1]), np.array([3, 4])).tolist()
    [0, 1, 2, 1, 1]
    """
    lowest = np.arange(count)
    while (apart := first != second).any():
        first, second = first[apart], second[apart]
        np.minimum.at(lowest, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(lower := lowest[lowest], lowest):
            lowest = lower
        first, second = lowest[first], lowest[second]
    return lowest


def paths(partners: Ints) -> tuple[Ints, Bools]:
    """Follow lines from end to partner. Return the ends entered, and which of them start a path.

    Line `i` has the ends `2i` and `2i + 1`, and a loose end has the partner -1.
    """
    onward = _other_ends(partners)
    last, to_go = _to_the_last(onward)
    if (in_ring := onward[last] >= 0).any():
        # Each ring is cut open at its lowest end.
        ends = np.flatnonzero(in_ring)
        groups = groups_of(len(ends), np.arange(len(ends)), np.searchsorted(ends, onward[ends]))
        cuts = ends[(groups == np.arange(len(ends))) & (ends % 2 == 0)]
        opened = partners.copy()
        opened[cuts] = opened[partners[cuts]] = -1
        return paths(opened)
    # Each path was followed both ways, and the way back says how far each line is from the start.
    ends = np.flatnonzero(last > _other_ends(last))
    rank = to_go.take(ends ^ 1)
    heads = ends[rank == 0]
    offsets = offsets_of(to_go[heads] + 1)[:-1]
    bases = np.empty(len(partners), dtype=np.int64)
    bases[last[heads]] = offsets
    entered, starts = np.empty_like(ends), np.zeros(len(ends), dtype=bool)
    entered[bases.take(last.take(ends)) + rank], starts[offsets] = ends, True
    return entered, starts


def _other_ends(values: Ints) -> Ints:
    swapped = np.empty_like(values)
    swapped[0::2], swapped[1::2] = values[1::2], values[0::2]
    return swapped


def _to_the_last(onward: Ints) -> tuple[Ints, Ints]:
    """Return the last end that each leads on to, and in how many steps. Rings have no last."""
    going = onward >= 0
    last, steps = np.where(going, onward, np.arange(len(onward))), going.astype(np.int64)
    unfinished = -1
    while (still := int(np.count_nonzero(further := steps.take(last)))) not in (0, unfinished):
        steps += further
        last, unfinished = last.take(last), still
    return last, steps
