"""The stages by which a set of strokes becomes a short tour."""

from collections import Counter

import numpy as np

from plotroom.display.polylines import Ints, Point, Polylines
from plotroom.display.route import loops
from plotroom.display.route.exchange import Effort
from plotroom.display.route.greedy import greedy_order
from plotroom.display.route.shorten import shorten
from plotroom.display.route.tour import Ground

MOST_INTERPRETED = 5000
"""The most strokes that are routed without starting numba."""

_MOST_SEARCHED_TWICE = 100_000
_WORTH_COMPILING = 250_000
"""Many small jobs in one process add up to a large one."""
_interpreted = Counter[str]()


def reorder(lines: Polylines, start: Point) -> Polylines:
    """Return the same strokes, turned and ordered for no more travel than they need now."""
    ground, effort = Ground(lines, start), _effort_for(len(lines))
    given, tour = ground.as_given(), _build(ground, effort)
    if ground.travel(tour) >= ground.travel(given):
        tour = min(given, _polish(ground, given, effort), key=ground.travel)
    return ground.drawn(tour)


def _effort_for(strokes: int) -> Effort:
    """Share out the work by the size of the job, never by the clock, so that runs agree."""
    if strokes <= MOST_INTERPRETED:
        chains = min(max(30_000 // strokes, 6), 50)
        _interpreted["work"] += strokes * chains
        return Effort(chains, compiled=_interpreted["work"] > _WORTH_COMPILING)
    return Effort(min(max(4_000_000 // strokes, 15), 150), compiled=True)


def _build(ground: Ground, effort: Effort) -> Ints:
    # The pen must cross a loop to reach what is inside, so such loops are best fitted in last.
    enclosing = loops.enclosing(ground)
    tour = loops.without(ground.as_given(), enclosing)
    # An entry chosen before the order is known would mislead the search more than a centre does.
    points = loops.centred(ground)
    tour = tour[greedy_order(points[tour])]
    tour = tour[shorten(points[tour], effort)]
    if enclosing.any():
        if np.count_nonzero(ground.corners) > enclosing.sum():
            tour = _polish(ground, tour, effort)
        tour = loops.insert(ground, tour, np.flatnonzero(enclosing))
    elif len(ground.lines) > _MOST_SEARCHED_TWICE and not ground.corners.any():
        return tour
    return _polish(ground, tour, effort)


def _polish(ground: Ground, tour: Ints, effort: Effort) -> Ints:
    tour = loops.enter_best(ground, tour)
    return loops.enter_best(ground, tour[shorten(ground.points[tour], effort)])
