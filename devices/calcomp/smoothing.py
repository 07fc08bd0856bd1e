"""Third-order curves through the points of lines, as a drawing table's controller made them."""

import math

import numpy as np
from numpy.typing import NDArray

from plotroom.display.curves import CUBIC, MOVE, flatten
from plotroom.display.polylines import Polylines

CORNER = 80.0
"""A line that turns by more than this many degrees at a point has a corner there."""

_CLOSED = 1e-6

Complexes = NDArray[np.complex128]


def smooth(lines: Polylines, *, tolerance: float) -> Polylines:
    """Return a cubic for each segment, flattened. They share their tangents except at corners.

    A curve always advances along its segment, so it cannot loop. It strays from it by less than
    three tenths of its length, and a long segment between short ones stays all but straight.
    """
    lines = lines.without_repeats()
    if not (lines.counts > 2).any():
        return lines
    points = lines.points[:, 0] + 1j * lines.points[:, 1]
    ends = np.flatnonzero(~lines.lifted)
    chords = points[ends] - points[ends - 1]
    tangents = _tangents(points, lines)
    # Each is a unit turn from the chord's own direction, or 0 where the curve is free to choose.
    leaving, arriving = (tangents[at] * np.abs(chords) / chords for at in (ends - 1, ends))
    controls = np.repeat(points[:, None], 3, axis=1)
    controls[ends, 0] = points[ends - 1] + chords * _handle(leaving, arriving)
    controls[ends, 1] = points[ends] - chords * _handle(arriving, leaving)
    codes = np.full(controls.shape, CUBIC, dtype=np.uint8)
    codes[lines.lifted] = 0, 0, MOVE
    path = controls[codes > 0]
    return flatten(np.column_stack([path.real, path.imag]), codes[codes > 0], tolerance)


def _tangents(points: Complexes, lines: Polylines) -> Complexes:
    """Return the unit tangent at each point, and 0 at corners and open ends."""
    first, last = lines.offsets[:-1], lines.offsets[1:] - 1
    before, after = points - np.roll(points, 1), np.roll(points, -1) - points
    closed = (np.abs(points[first] - points[last]) < _CLOSED) & (last > first)
    before[first], after[last] = before[last] * closed, after[first] * closed
    gentle = (after * before.conj()).real > np.abs(after * before) * math.cos(math.radians(CORNER))
    # The longer segment has the greater say, which is what keeps the curve from overshooting.
    across = before + after
    tangents: Complexes = np.divide(across, np.abs(across), out=np.zeros_like(across), where=gentle)
    return tangents


def _handle(turn: Complexes, other: Complexes) -> Complexes:
    """Return the arm of a control point, as a multiple of its chord."""
    # A free end mirrors the other, and this length makes the two an arc of a circle.
    turn = np.where(turn != 0, turn, np.where(other != 0, other.conj(), 1))
    arm: Complexes = turn * 2 / (3 * (1 + np.maximum(turn.real, math.sqrt(0.5))))
    return arm
