"""Curves as polylines: Béziers and elliptical arcs, flattened to a tolerance."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, Point, Polylines, offsets_of, ranks
from plotroom.display.style import check_range

MOVE, LINE, QUADRATIC, CUBIC = 1, 2, 3, 4
"""What a point of a path is for. All of a curve's points but its start carry the curve's code."""

TOLERANCE = 0.01
"""How far, in millimetres, a chord may stray from its curve: under half a plotter's step."""

MAX_CURVE_POINTS = 10_000_000
"""The most points that the curves flattened together may come to. A few curves get fewer."""

_FREE_POINTS, _POINTS_A_CURVE = 500_000, 200

Codes = NDArray[np.uint8]

# A cubic follows this much of a circle to within five millionths of its radius.
_ARC_PER_CUBIC = math.pi / 4


def flatten(points: Floats, codes: Codes, tolerance: float = TOLERANCE) -> Polylines:
    """Return a polyline for each `MOVE` of a path, nowhere further than `tolerance` from it.

    >>> arch = np.array([(0.0, 0.0), (1.0, 2.0), (2.0, 0.0)])
    >>> flatten(arch, np.array([MOVE, QUADRATIC, QUADRATIC]), 0.3).points.tolist()
    [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]
    """
    check_range("the tolerance", tolerance, 1e-9)
    if len(codes) and codes[0] != MOVE:
        raise InputError("a path must start with a move")
    cubic_ends, quadratic_ends = (np.flatnonzero(codes == code) for code in (CUBIC, QUADRATIC))
    if len(cubic_ends) % 3 or len(quadratic_ends) % 2:
        raise InputError("a curve of the path lacks a control point")
    cubic_ends, quadratic_ends = cubic_ends[2::3], quadratic_ends[1::2]
    ends = np.concatenate([cubic_ends, quadratic_ends])
    if not len(ends):
        return Polylines.of_moves(points, codes == MOVE)
    raised = np.array([[3, 0, 0], [1, 2, 0], [0, 2, 1], [0, 0, 3]]) / 3
    cubics = np.concatenate(
        [
            points[cubic_ends[:, None] + np.arange(-3, 1)],
            raised @ points[quadratic_ends[:, None] + np.arange(-2, 1)],
        ]
    )
    chords = _chords(cubics, tolerance)
    counts = (codes <= LINE).astype(np.int64)
    counts[ends] = chords
    offsets = offsets_of(counts)
    # Each curve starts as copies of its end, so the last copy is that end exactly.
    flat = np.repeat(points, counts, axis=0)
    curve, step = np.repeat(np.arange(len(ends)), chords - 1), ranks(chords - 1)
    flat[offsets[ends][curve] + step] = _evaluate(cubics, curve, (step + 1) / chords[curve])
    return Polylines(flat, np.append(offsets[:-1][codes == MOVE], len(flat)))


def _chords(cubics: Floats, tolerance: float) -> NDArray[np.int64]:
    """Return how many equal steps of each parameter keep to the tolerance (Wang's bound)."""
    bend = np.linalg.norm(np.diff(cubics, n=2, axis=1), axis=2).max(axis=1)
    chords = np.ceil(np.sqrt(0.75 * bend / tolerance)).clip(1)
    most = min(_FREE_POINTS + _POINTS_A_CURVE * len(chords), MAX_CURVE_POINTS)
    if not chords.sum() <= most:
        raise InputError(
            f"the curves need {chords.sum():,.0f} points, and the limit is {most:,};"
            " use fewer curves or a smaller drawing"
        )
    whole: NDArray[np.int64] = chords.astype(np.int64)
    return whole


def _evaluate(cubics: Floats, curve: NDArray[np.int64], share: Floats) -> Floats:
    powers = np.array([[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 3, 0, 0], [1, 0, 0, 0]]) @ cubics
    points: Floats = powers[curve, 0]
    for term in (1, 2, 3):
        points *= share[:, None]
        points += powers[curve, term]
    return points


def arc_cubics(
    centre: Point, radii: Point, start: float, sweep: float, tilt: float = 0.0
) -> list[float]:
    """Return x, y, x, y, ... of the cubics along an elliptical arc, less the point it starts at.

    Angles are radians. Cubics, unlike arcs, stay what they are under any later transformation.
    """
    pieces = max(1, math.ceil(abs(sweep) / _ARC_PER_CUBIC - 1e-9))
    reach = 4 / 3 * math.tan(sweep / pieces / 4)
    angles = (start + sweep * piece / pieces for piece in range(pieces + 1))
    turn, middle = complex(math.cos(tilt), math.sin(tilt)), complex(*centre)
    coordinates: list[float] = []
    for first, last in pairwise(complex(math.cos(angle), math.sin(angle)) for angle in angles):
        for unit in (first * complex(1, reach), last * complex(1, -reach), last):
            point = middle + turn * complex(unit.real * radii[0], unit.imag * radii[1])
            coordinates += point.real, point.imag
    return coordinates
