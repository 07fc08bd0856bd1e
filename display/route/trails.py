"""Joining lines that touch into the fewest trails, as in Euler's walk over the bridges.

Lines are cut into pieces wherever they meet. Piece `i` has the ends `2 * i` and `2 * i + 1`, and an
end's mate is the end by which the pen goes on from it.
"""

import numpy as np

from plotroom.display.polylines import Floats, Ints, Polylines, offsets_of, ranks
from plotroom.display.route.doubles import number_places

_FREE = -1


def join_touching(lines: Polylines) -> Polylines:
    """Return the same segments as the fewest lines, in much the same order. Dots stay dots."""
    pieces, places = _cut_where_met(lines)
    mates = _pair_straightest(pieces, places)
    entries, sizes = _follow(mates)
    if _splice_loops(mates, places, entries, sizes):
        entries, sizes = _follow(mates)
    pieces = pieces.take(entries // 2, backwards=entries % 2 == 1)
    starts = offsets_of(sizes)
    trails = Polylines(pieces.points, pieces.offsets[starts]).without_repeats()
    return trails.take(np.argsort(np.minimum.reduceat(entries, starts[:-1])))


def join_consecutive(lines: Polylines) -> Polylines:
    """Join each line to the one before, if it starts where that ends. Dots stay dots."""
    drawn = lines.counts > 1
    joined = (lines.firsts[1:] == lines.lasts[:-1]).all(axis=1) & drawn[1:] & drawn[:-1]
    return Polylines(lines.points, lines.offsets[~np.pad(joined, 1)]).without_repeats()


def _cut_where_met(lines: Polylines) -> tuple[Polylines, Ints]:
    """Cut the lines at every point that is visited twice, and number the places of the ends."""
    places, lifted = number_places(lines.points), lines.lifted
    cut = (np.bincount(places)[places] > 1) & ~lifted & ~np.append(lifted[1:], True)
    index = np.repeat(np.arange(len(places)), 1 + cut)
    starts = lifted[index]
    starts[1:] |= index[1:] == index[:-1]
    pieces = Polylines.of_moves(lines.points[index], starts)
    ends = np.column_stack([pieces.offsets[:-1], pieces.offsets[1:] - 1]).ravel()
    # The ends of a dot are given places of their own, so that nothing is joined to it.
    apart = len(places) + np.arange(len(ends))
    return pieces, np.where((pieces.counts == 1).repeat(2), apart, places[index[ends]])


def _pair_straightest(pieces: Polylines, places: Ints) -> Ints:
    """Pair the ends at each place, each with the one across from it: a corner slows the pen."""
    meeting = np.flatnonzero(np.bincount(places)[places] > 1)
    is_last = meeting % 2
    at = pieces.offsets[meeting // 2 + is_last] - is_last
    bearing = _bearings(pieces.points[at + 1 - 2 * is_last] - pieces.points[at])
    order = np.lexsort((bearing, places[meeting]))
    ends, bearing = meeting[order], bearing[order]

    counts = np.unique(places[ends], return_counts=True)[1]
    starts = offsets_of(counts)[:-1]
    base: Ints = starts.repeat(counts)
    count: Ints = counts.repeat(counts)
    rank = ranks(counts)
    across: Ints = base + (rank + count // 2) % count
    bend = np.abs(np.abs(bearing[across] - bearing) - 2)
    # Where an odd number meet, counting from the straightest pair decides which is left over.
    straightest: Ints = np.repeat(rank[np.lexsort((bend, base))[starts]], counts)
    turned = straightest + rank
    chosen: Ints = (base + turned % count)[rank < count // 2]
    one, other = ends[chosen], ends[across[chosen]]
    mates = np.full(len(places), _FREE)
    mates[one], mates[other] = other, one
    return mates


def _bearings(steps: Floats) -> Floats:
    """Return numbers from 0 to 4 that sort as the steps' angles do, with opposites 2 apart."""
    # Unlike an arc tangent, a quotient is the same on every machine.
    x, y = steps.T
    share = x / (np.abs(x) + np.abs(y))
    bearings: Floats = np.where(y >= 0, 1 - share, 3 + share)
    return bearings


def _follow(mates: Ints) -> tuple[Ints, Ints]:
    """Return the end by which each piece is entered, trail after trail, and the trails' sizes."""
    mate, seen = mates.tolist(), bytearray(len(mates) // 2)
    entries: list[int] = []
    starts = []
    for end in np.flatnonzero(mates == _FREE).tolist() + list(range(0, len(mates), 2)):
        if not seen[end >> 1]:
            starts.append(len(entries))
            while end != _FREE and not seen[end >> 1]:
                seen[end >> 1] = True
                entries.append(end)
                end = mate[end ^ 1]
    return np.array(entries), np.diff([*starts, len(entries)])


def _splice_loops(mates: Ints, places: Ints, entries: Ints, sizes: Ints) -> bool:
    """Change mates so that each closed trail is part of one it touches. Say whether any was."""
    trails = np.empty(len(entries), dtype=np.int64)
    trails[entries // 2] = np.repeat(np.arange(len(sizes)), sizes)
    closed = (mates[entries[offsets_of(sizes)[:-1]]] != _FREE).tolist()
    ends = np.argsort(places, kind="stable")
    one, other = ends[:-1], ends[1:]
    touch = (places[one] == places[other]) & (trails[one // 2] != trails[other // 2])
    part_of = list(range(len(sizes)))

    def whole(trail: int) -> int:
        while part_of[trail] != trail:
            part_of[trail] = part_of[part_of[trail]]
            trail = part_of[trail]
        return trail

    spliced = False
    touches = np.column_stack([one, other, trails[one // 2], trails[other // 2]])[touch]
    for a, b, trail_a, trail_b in touches.tolist():
        trail_a, trail_b = whole(trail_a), whole(trail_b)
        if trail_a != trail_b and (closed[trail_a] or closed[trail_b]):
            part_of[trail_a] = trail_b
            closed[trail_b] &= closed[trail_a]
            mate_a, mate_b = mates[a], mates[b]
            for end, mate in ((a, b), (b, a), (mate_a, mate_b), (mate_b, mate_a)):
                if end != _FREE:
                    mates[end] = mate
            spliced = True
    return spliced
