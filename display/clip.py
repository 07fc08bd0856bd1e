"""Cutting lines and rings to a rectangle."""

import numpy as np

from plotroom.display.polylines import Bools, Box, Floats, Polylines


def clip_segments(starts: Floats, ends: Floats, box: Box) -> tuple[Floats, Floats, Bools]:
    """Return the visible parts of segments, and which segments have one (Liang and Barsky)."""
    low, high = np.array(box[:2]), np.array(box[2:])
    delta = ends - starts
    with np.errstate(all="ignore"):
        to_low, to_high = (low - starts) / delta, (high - starts) / delta
    still = delta == 0
    enter = np.where(still, 0, np.minimum(to_low, to_high)).max(axis=1, initial=0)
    leave = np.where(still, 1, np.maximum(to_low, to_high)).min(axis=1, initial=1)
    visible = (enter <= leave) & ~(still & ((starts < low) | (starts > high))).any(axis=1)
    starts, ends, delta = starts[visible], ends[visible], delta[visible]
    # Measuring each end from its own side leaves an uncut end exactly where it was.
    starts = starts + enter[visible, None] * delta
    ends = ends - (1 - leave[visible, None]) * delta
    return starts.clip(low, high), ends.clip(low, high), visible


def clip_lines(lines: Polylines, box: Box) -> Polylines:
    """Return what a pen draws if it lifts at the edge of `box` and drops on coming back."""
    if lines.bounds is None or box.holds(lines.bounds):
        return lines
    whole_starts, whole_ends = lines.segments()
    starts, ends, visible = clip_segments(whole_starts, whole_ends, box)
    # A line that only touches the box leaves no ink, but a real dot does.
    inked = (starts != ends).any(axis=1) | (whole_starts == whole_ends).all(axis=1)[visible]
    starts, ends, index = starts[inked], ends[inked], np.flatnonzero(visible)[inked]
    owner = np.repeat(np.arange(len(lines)), np.maximum(lines.counts - 1, 1))[index]
    fresh = np.ones(len(index), dtype=bool)
    fresh[1:] = (np.diff(index) > 1) | (np.diff(owner) > 0) | (starts[1:] != ends[:-1]).any(axis=1)
    wanted = np.column_stack([fresh, np.ones_like(fresh)]).ravel()
    lifted = np.column_stack([fresh, np.zeros_like(fresh)]).ravel()
    points = np.stack([starts, ends], axis=1).reshape(-1, 2)
    return Polylines.of_moves(points[wanted], lifted[wanted]).without_repeats()


def clip_rings(rings: Polylines, box: Box) -> Polylines:
    """Return rings that enclose the part of an area inside `box` (Sutherland and Hodgman)."""
    if rings.bounds is None or box.holds(rings.bounds):
        return rings
    sides = ((0, box.x0, 1), (1, box.y0, 1), (0, box.x1, -1), (1, box.y1, -1))
    for axis, edge, inwards in sides:
        rings = rings.closed()
        points = rings.points
        depth = (points[:, axis] - edge) * inwards
        inside = depth >= 0
        crossed = np.flatnonzero(~rings.lifted & (inside != np.roll(inside, 1)))
        share = depth[crossed] / (depth[crossed] - depth[crossed - 1])
        crossings = points[crossed] + share[:, None] * (points[crossed - 1] - points[crossed])
        crossings[:, axis] = edge
        offsets = rings.offsets + np.searchsorted(crossed, rings.offsets)
        rings = Polylines(np.insert(points, crossed, crossings, axis=0), offsets)
        rings = rings.keep(np.insert(inside, crossed, True))
    return rings.closed().without_repeats()
