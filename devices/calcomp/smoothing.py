"""Third-order curves through the points of lines, as a drawing table's controller made them."""

import math

import numpy as np
from numpy.typing import NDArray

from plotroom.display.curves import CUBIC, MOVE, flatten
from plotroom.display.polylines import Floats, Polylines

CORNER = 80.0
"""A line that turns by more than this many degrees at a point has a corner there."""

_CLOSED = 1e-6

Complexes = NDArray[np.complex128]


def smooth(lines: Polylines, *, tolerance: float) -> Polylines:
    """Return a cubic for each segment, flattened. They share their tangents except at corners.

    A curve always advances along its segment, and keeps to its own half of a corner, so it cannot
    loop. It strays by less than three tenths of the segment's length, and a long segment between
    short ones stays all but straight.
    """
    lines = lines.without_repeats()
    if not (lines.counts > 2).any():
        return lines
    points = lines.points[:, 0] + 1j * lines.points[:, 1]
    ends = np.flatnonzero(~lines.lifted)
    starts, chords = ends - 1, points[ends] - points[ends - 1]
    tangents, corners = _joints(points, lines)
    leaving, arriving = (tangents[at] * np.abs(chords) / chords for at in (starts, ends))
    first, second = _arm(leaving, arriving, corners[ends]), _arm(arriving, leaving, corners[starts])
    # From a corner, a curve heads straight for its other control point.
    first, second = (
        np.where(np.isfinite(corners[starts]), (1 - second) / 2, first),
        np.where(np.isfinite(corners[ends]), (1 - first) / 2, second),
    )
    controls = np.repeat(points[:, None], 3, axis=1)
    controls[ends, 0] = points[starts] + chords * first
    controls[ends, 1] = points[ends] - chords * second
    codes = np.full(controls.shape, CUBIC, dtype=np.uint8)
    codes[lines.lifted] = 0, 0, MOVE
    path = controls[codes > 0]
    return flatten(np.column_stack([path.real, path.imag]), codes[codes > 0], tolerance)


def _joints(points: Complexes, lines: Polylines) -> tuple[Complexes, Floats]:
    """Return each point's unit tangent, or else 0, and its corner's angle, or else infinity.

    An open end has neither.
    """
    first, last = lines.offsets[:-1], lines.offsets[1:] - 1
    before, after = points - np.roll(points, 1), np.roll(points, -1) - points
    closed = (np.abs(points[first] - points[last]) < _CLOSED) & (last > first)
    before[first], after[last] = before[last] * closed, after[first] * closed
    joined, turn = before * after != 0, np.abs(np.angle(after * before.conj()))
    gentle = joined & (turn <= math.radians(CORNER))
    # The longer segment has the greater say, which is what keeps the curve from overshooting.
    across = before + after
    tangents = np.divide(across, np.abs(across), out=np.zeros_like(across), where=gentle)
    return tangents, np.where(joined & ~gentle, math.pi - turn, np.inf)


def _arm(turn: Complexes, far_turn: Complexes, far_corner: Floats) -> Complexes:
    """Return the arm of a control point, as a multiple of its chord.

    The turns take the chord's direction to the tangents at this end and the far one.
    """
    # An open end mirrors the other, and this length makes the two an arc of a circle.
    turn = np.where(turn != 0, turn, np.where(far_turn != 0, far_turn.conj(), 1))
    arm = turn * 2 / (3 * (1 + np.maximum(turn.real, math.sqrt(0.5))))
    # Seen from a corner, a control point no further aside than this is within half its angle.
    aside, room = np.abs(arm.imag), far_corner / 4
    shortened: Complexes = arm * np.divide(room, aside, out=np.ones_like(room), where=aside > room)
    return shortened
