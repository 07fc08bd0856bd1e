"""The order in which one pen draws its lines: the same ink, for less travel and fewer lifts."""

from collections.abc import Iterator

from plotroom.display.polylines import Point, Polylines, as_points
from plotroom.display.route.doubles import without_doubled_lines, without_doubled_segments
from plotroom.display.route.plan import reorder
from plotroom.display.route.tour import Ground
from plotroom.display.route.trails import join_consecutive, join_touching

__all__ = ["route"]


def route(lines: Polylines, *, start: Point = (0, 0)) -> Polylines:
    """Return the lines as a pen at `start` had best draw them.

    Doubled segments are dropped, touching lines joined, and the strokes turned and ordered. Points
    touch only if they are equal, so round them to the device's steps first. The travel with the
    pen up never grows: where dropping a doubled segment would make it, the segment stays. So do
    the segments that a line retraces, if without them there would be more strokes than were given.

    >>> lines = Polylines.of([[(9, 0), (5, 0)], [(1, 0), (5, 0)], [(5, 0), (9, 0)]])
    >>> [line.tolist() for line in route(lines)]
    [[[1.0, 0.0], [5.0, 0.0], [9.0, 0.0]]]
    """
    as_points([start])
    if not len(lines):
        return lines
    lines = lines.without_repeats()
    allowed = _travel(lines, start)
    for strokes in _tidied(lines):
        routed = reorder(strokes, start)
        if _travel(routed, start) <= allowed:
            return routed
    return join_consecutive(reorder(lines, start))


def _tidied(lines: Polylines) -> Iterator[Polylines]:
    """Yield the lines joined up, with fewer of their doubles dropped each time."""
    once = without_doubled_segments(lines)
    trails = join_touching(once)
    # A spiky trace goes back over itself at every peak, and would be broken at each.
    tried = [once] if len(trails) <= len(lines) else []
    if tried:
        yield trails
    for kept in without_doubled_segments(lines, keep_retraced=True), without_doubled_lines(lines):
        if kept not in tried:
            tried.append(kept)
            yield trails if kept == once else join_touching(kept)


def _travel(lines: Polylines, start: Point) -> float:
    ground = Ground(lines, start)
    return ground.travel(ground.as_given())
