"""The inner loop: exchanging a few of a tour's hops for shorter ones.

From each stop, the search breaks that stop's hop, links the loose end to a neighbour, breaks the
neighbour's hop, and so on while more has been broken than added. Closing such a chain after two
hops is 2-opt, after three Or-opt, and after more a move of Lin and Kernighan's (1973). Chains grow
breadth first, and the tour is left alone until one is known to shorten it and keep it whole.
"""

from math import sqrt
from typing import Any, NamedTuple

import numpy as np

from plotroom.display.compiled import compiled, compiled_as
from plotroom.display.polylines import Floats, Ints
from plotroom.display.route.tour import hop_lengths

# A chain is given up when it has gained less than this share of the way back to its first stop.
_HOPE = 0.3


class Effort(NamedTuple):
    chains: int
    """How many chains are extended from each stop."""
    compiled: bool
    """Whether the search runs as machine code. The result is the same."""


class _Map(NamedTuple):
    x: Floats
    y: Floats
    near: Ints
    """The neighbours of each stop in turn, nearest first."""
    far: Floats
    """How far off each is."""


class _Tour(NamedTuple):
    stops: Ints
    place: Ints
    """Where each stop is in `stops`."""
    mate: Ints
    """The stop at the other end of each stop's hop."""
    length: Floats
    """The length of that hop."""
    spare: Ints


class _Chains(NamedTuple):
    """The chains from one stop, as a tree."""

    tip: Ints
    parent: Ints
    gain: Floats
    best: Floats
    """For each stop, the greatest gain of a chain that has it as its tip."""


class _Move(NamedTuple):
    ends: Ints
    """The stops of the broken hops, from the chain's tip back to its first stop."""
    rank: Ints
    """The place of each of `ends` among the others, along the tour."""
    ranked: Ints
    """The inverse of `rank`."""
    runs: Ints
    """The last place that stays as it is, then the first and last of each stretch that follows."""


def exchange(stops: Floats, near: Ints, far: Floats, effort: Effort) -> Ints:
    """Return an order of the stops that is no longer than the present one."""
    size, room = len(stops), effort.chains + 1
    order, length = np.arange(size), np.append(hop_lengths(stops), 0).repeat(2)
    # Python reads single numbers from a memoryview several times faster than from an array.
    row: Any = np.asarray if effort.compiled else memoryview

    def zeros(count: int, kind: type = np.int64) -> Any:
        return row(np.zeros(count, dtype=kind))

    compiled(_search, when=effort.compiled)(
        _Map(*(row(values.flatten()) for values in (*stops.T, near, far))),
        _Tour(row(order), row(order.copy()), row(order ^ 1), row(length), zeros(size)),
        _Chains(zeros(room), zeros(room), zeros(room, float), zeros(size, float)),
        _Move(*(zeros(2 * room) for _ in _Move._fields)),
        row(np.argsort(-length, kind="stable")),
        row(np.ones(size, dtype=np.int64)),
        float(length.max()) * 1e-9,
    )
    return order


def _search(
    on: _Map, tour: _Tour, chains: _Chains, move: _Move, queue: Ints, queued: Ints, least: float
) -> None:
    """Make moves that gain more than `least`, queueing the stops they touch, until none waits."""
    size = len(queue)
    head, waiting = 0, size
    while waiting:
        first = queue[head]
        queued[first] = 0
        head, waiting = (head + 1) % size, waiting - 1
        count = _find(first, on, tour, chains, move, least)
        if count:
            _rearrange(tour, move.runs, count)
        for i in range(count):
            stop, other = move.ends[i], move.ends[_partner(i) % count]
            tour.mate[stop], tour.length[stop] = other, _distance(on.x, on.y, stop, other)
            if not queued[stop]:
                queued[stop] = 1
                queue[(head + waiting) % size] = stop
                waiting += 1


def _find(first: int, on: _Map, tour: _Tour, chains: _Chains, move: _Move, least: float) -> int:
    """Fill in a move that starts by breaking the hop at `first`. Return its count of ends, or 0."""
    x, y, near, far = on
    tips, parents, gains, best = chains
    mate, length, width = tour.mate, tour.length, len(near) // len(x)
    tips[0], parents[0], gains[0] = mate[first], -1, length[first]
    chain, grown, count = 0, 1, 0
    while chain < grown and not count:
        for i in range(tips[chain] * width, (tips[chain] + 1) * width):
            gain = gains[chain] - far[i]
            if gain <= least:
                break
            stop = near[i]
            tip, gain = mate[stop], gain + length[stop]
            if gain <= best[tip]:
                continue
            link = chain
            while link >= 0 and tips[link] != stop and tips[link] != tip:
                link = parents[link]
            if link >= 0:
                continue  # The chain has broken this hop already.
            tips[grown], parents[grown], gains[grown] = tip, chain, gain
            home = _distance(x, y, tip, first)
            if gain - home > least:
                # Without `int`, numba compiles `_close` once more, for the constant 1.
                count = _close(int(grown), tips, parents, mate, tour.place, move)
                if count:
                    break
            if grown < len(tips) - 1 and gain > _HOPE * home:
                best[tip] = gain
                grown += 1
        chain += 1
    for i in range(grown):
        best[tips[i]] = 0.0
    return count


def _close(chain: int, tips: Ints, parents: Ints, mate: Ints, place: Ints, move: _Move) -> int:
    """Make a chain into a move. Return its count of ends, or 0 if it would cut off a ring."""
    ends, rank, ranked, runs = move
    count = 0
    while chain >= 0:
        ends[count], ends[count + 1] = tips[chain], mate[tips[chain]]
        count, chain = count + 2, parents[chain]
    for i in range(count):
        before = 0
        for j in range(count):
            before += place[ends[j]] < place[ends[i]]
        rank[i], ranked[before] = before, i
    runs[0], filled = place[ends[ranked[0]]], 1
    enter = _partner(ranked[0]) % count
    while rank[enter] < count - 1:
        leave = ranked[_partner(rank[enter])]
        runs[filled], runs[filled + 1] = place[ends[enter]], place[ends[leave]]
        enter, filled = _partner(leave) % count, filled + 2
    return count if filled == count - 1 else 0


def _partner(i: int) -> int:
    """Pair 1 with 2, 3 with 4, and so on."""
    return i + 1 if i & 1 else i - 1


def _distance(x: Floats, y: Floats, a: int, b: int) -> float:
    if a == len(x) - 1 or b == len(x) - 1:
        return 0.0
    across, up = x[a] - x[b], y[a] - y[b]
    return sqrt(across * across + up * up)


def _rearrange_by_loop(tour: _Tour, runs: Ints, count: int) -> None:
    stops, place, _, _, spare = tour
    end = runs[0] + 1
    for i in range(1, count - 1, 2):
        source, step = runs[i], 1 if runs[i] < runs[i + 1] else -1
        beyond = runs[i + 1] + step
        while source != beyond:
            spare[end] = stops[source]
            end, source = end + 1, source + step
    for i in range(runs[0] + 1, end):
        stops[i], place[spare[i]] = spare[i], i


@compiled_as(_rearrange_by_loop)
def _rearrange(tour: _Tour, runs: Ints, count: int) -> None:
    """Put the stretches of a move in their new order."""
    stops = np.asarray(tour.stops)
    stretches = zip(runs[1 : count - 1 : 2], runs[2:count:2], strict=True)
    moved = np.concatenate(
        [stops[a : b + 1] if a < b else stops[a : b - 1 : -1] for a, b in stretches]
    )
    low, high = runs[0] + 1, runs[0] + 1 + len(moved)
    stops[low:high] = moved
    np.asarray(tour.place)[moved] = np.arange(low, high)
