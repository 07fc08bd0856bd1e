"""Closed loops, which the pen may enter at any of their points."""

from math import isqrt

import numpy as np

from plotroom.display.polylines import Bools, Floats, Ints, offsets_of, ranks
from plotroom.display.route.neighbours import nearby
from plotroom.display.route.tour import Ground, distances, hop_lengths

_LONGEST_RUN = 32
_PAIRS = 1_000_000
_SAMPLES = 40


def enter_best(ground: Ground, tour: Ints) -> Ints:
    """Return the tour with its loops entered where that makes it shortest, in the same order."""
    if not ground.corners.any():
        return tour
    for turn in range(2):
        tour = _enter_together(ground, tour, turn)
    return _enter_singly(ground, tour)


def _enter_together(ground: Ground, tour: Ints, turn: int) -> Ints:
    """Choose the entries of consecutive loops at once, as a shortest path through a few of each.

    Long runs of loops are cut by holding some still; `turn`, 0 or 1, says which.
    """
    order = ground.owners[tour[1:-1:2]]
    moving = ground.corners[order] > 0
    moving[_LONGEST_RUN - 1 - turn * _LONGEST_RUN // 2 :: _LONGEST_RUN] = False
    if not moving.any():
        return tour
    starts, ends = np.flatnonzero(np.diff(moving, prepend=False, append=False)).reshape(-1, 2).T
    reach = min(max(isqrt(_PAIRS // int(moving.sum())) // 2, 3), 24, ground.corners.max() // 2)
    before = ground.points[tour[2 * starts], None].repeat(2 * reach + 1, axis=1)
    cost = np.zeros(before.shape[:2])
    layers = []
    for step in range((ends - starts).max()):
        runs = np.flatnonzero(starts + step < ends)
        strokes = starts[runs] + step
        choices = _entries_around(ground, tour[2 * strokes + 1], reach)
        here = ground.points[choices]
        ways = distances(here[:, :, None], before[runs, None]) + cost[runs, None]
        came = ways.argmin(axis=2)
        cost[runs], before[runs] = np.take_along_axis(ways, came[..., None], 2)[..., 0], here
        layers.append((runs, strokes, choices, came))
    onward = distances(before, ground.points[tour[2 * ends + 1], None])
    onward[ends == len(order)] = 0
    chosen, tour = (cost + onward).argmin(axis=1), tour.copy()
    for runs, strokes, choices, came in reversed(layers):
        picked = np.arange(len(runs)), chosen[runs]
        tour[2 * strokes + 1] = tour[2 * strokes + 2] = choices[picked]
        chosen[runs] = came[picked]
    return tour


def _entries_around(ground: Ground, entries: Ints, reach: int) -> Ints:
    """Return each entry, and `reach` more each way round its loop at ever longer strides."""
    loops = ground.owners[entries, None]
    firsts, corners = ground.lines.offsets[loops], ground.corners[loops]
    steps = np.array(sorted(range(-reach, reach + 1), key=abs))
    strides = steps + np.maximum(corners // 2 - reach, 0) * steps * abs(steps) // (
        reach * (reach + 1)
    )
    around: Ints = firsts + (entries[:, None] - firsts + strides) % corners
    return around


def _enter_singly(ground: Ground, tour: Ints) -> Ints:
    """Enter each loop at the best of all its points, given the strokes before and after it."""
    tour, order = tour.copy(), ground.owners[tour[1:-1:2]]
    loops = np.flatnonzero(ground.corners[order])
    for strokes in (loops[loops % 2 == 0], loops[loops % 2 == 1]):
        counts = ground.corners[order[strokes]]
        choices = ground.lines.offsets[order[strokes]].repeat(counts) + ranks(counts)
        hops = strokes.repeat(counts)
        cost = _through(ground, tour, choices, hops, hops + 1)
        tour[2 * strokes + 1] = tour[2 * strokes + 2] = choices[_least_of_each(cost, counts)]
    return tour


def centred(ground: Ground) -> Floats:
    """Return the points with all those of a loop moved to its centre."""
    low, high = _boxes(ground)
    points, on_loop = ground.points.copy(), np.flatnonzero(ground.corners[ground.owners])
    points[on_loop] = ((low + high) / 2)[ground.owners[on_loop]]
    return points


def enclosing(ground: Ground) -> Bools:
    """Say for each line whether it is a loop whose box holds a smaller loop or another's end."""
    found, is_loop = np.zeros(len(ground.lines), dtype=bool), ground.corners > 0
    if is_loop.any():
        low, high = (corner[is_loop] for corner in _boxes(ground))
        ends = ground.lines.firsts[~is_loop], ground.lines.lasts[~is_loop]
        lows, highs = np.vstack([low, *ends]), np.vstack([high, *ends])
        for others in nearby(low + high, lows + highs, 3).T:
            margins = np.hstack([lows[others] - low, high - highs[others]])
            found[is_loop] |= (margins >= 0).all(axis=1) & margins.any(axis=1)
    return found


def _boxes(ground: Ground) -> tuple[Floats, Floats]:
    points, starts = ground.lines.points, ground.lines.offsets[:-1]
    return np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)


def without(tour: Ints, strokes: Bools) -> Ints:
    """Return a tour that passes by the marked strokes."""
    return tour[~np.pad(strokes.repeat(2), 1)]


def insert(ground: Ground, tour: Ints, loops: Ints) -> Ints:
    """Add loops to a tour, each to the hop that passes it closest."""
    stops = ground.points[tour]
    lengths = np.append(hop_lengths(stops), 0)
    marks = 1 + (lengths / (lengths.mean() or 1) * 2).astype(np.int64)
    marked = np.arange(len(marks)).repeat(marks)
    stops[-1] = stops[-2]
    begin, end = stops[2 * marked], stops[2 * marked + 1]
    targets = begin + (end - begin) * ((ranks(marks) + 0.5) / marks[marked])[:, None]

    corners = ground.corners[loops]
    counts = np.minimum(corners, _SAMPLES)
    choices = ranks(counts) * corners.repeat(counts) // counts.repeat(counts)
    choices += ground.lines.offsets[loops].repeat(counts)
    hops = marked[nearby(ground.points[choices], targets, 2)]
    detours = _through(ground, tour, choices[:, None], hops, hops) - lengths[hops]
    best = _least_of_each(detours.ravel(), counts * hops.shape[1])
    entries, hops = choices[best // hops.shape[1]], hops.ravel()[best]
    ahead = distances(ground.points[entries], stops[2 * hops])
    order = np.lexsort((ahead, hops))
    return np.insert(tour, (2 * hops[order] + 1).repeat(2), entries[order].repeat(2))


def _through(ground: Ground, tour: Ints, entries: Ints, first: Ints, last: Ints) -> Floats:
    """Return the distance from the start of one hop to the end of another by way of an entry."""
    points = ground.points
    here = points[entries]
    onward = distances(here, points[tour[2 * last + 1]]) * (2 * last + 2 < len(tour))
    lengths: Floats = distances(points[tour[2 * first]], here) + onward
    return lengths


def _least_of_each(values: Floats, counts: Ints) -> Ints:
    """Return the index of the first least value in each group, given the groups' sizes."""
    starts = offsets_of(counts)[:-1]
    least = np.flatnonzero(values == np.minimum.reduceat(values, starts).repeat(counts))
    return least[np.searchsorted(least, starts)]
