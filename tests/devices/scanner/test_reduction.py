"""Table I of Douglas and Peucker (1973), method 2: figures of 4,000 points, three inches across."""

import numpy as np
import pytest

from plotroom.display import Box, Polylines
from plotroom.display.simplify import simplify

TOLERANCES = (0.001, 0.005, 0.01, 0.05, 0.1, 0.5)


def counts(points):
    return [len(simplify(Polylines.of([points]), inches).points) for inches in TOLERANCES]


@pytest.mark.parametrize("closed", [True, False])
def test_the_circle_keeps_as_many_points_as_in_the_paper(closed):
    angles = np.linspace(0, 2 * np.pi, 4000, endpoint=closed)
    assert counts(1.5 * np.column_stack([np.cos(angles), np.sin(angles)])) == [
        129,
        65,
        33,
        17,
        17,
        5,
    ]


def test_the_square_keeps_its_five_points():
    along = np.linspace(0, 4, 4001)
    square = np.column_stack([np.interp(along, range(5), axis) for axis in Box(0, 0, 3, 3).ring.T])
    assert counts(square) == [5] * 6
