"""The coordinate system: P1 and P2, user units, rotation and the window.

Positions are kept in the plotter units of the rotated system, which is what a program sees.
"""

import math
from collections.abc import Sequence

import numpy as np

from plotroom.display.polylines import Box, Floats, Point
from plotroom.hpgl.model import Bed

_QUARTER_TURNS = [np.array(m, dtype=float) for m in (
    [[1, 0], [0, 1]], [[0, 1], [-1, 0]], [[-1, 0], [0, -1]], [[0, -1], [1, 0]],
)]  # fmt: skip


def _swapped(box: Box) -> Box:
    return Box(box.y0, box.x0, box.y1, box.x1)


class Frame:
    def __init__(self, bed: Bed) -> None:
        self.bed = bed
        self.turns = 0
        """Quarter turns of the axes, anticlockwise."""
        self.window: Box | None = None
        self.scaling: Sequence[float] = ()
        """The parameters of SC, while it is on."""
        self.given_corners: Box | None = None
        self.corners = bed.corners
        """P1 and P2, in either order."""
        self.factor: Point = (1.0, 1.0)
        self.origin: Point = (0.0, 0.0)
        self.leant_on_defaults = False
        """Whether anything was sized by a P1 and P2 that the plot did not set."""

    @property
    def limits(self) -> Box:
        return _swapped(self.bed.limits) if self.turns % 2 else self.bed.limits

    @property
    def span(self) -> Point:
        """P2 less P1."""
        self.leant_on_defaults |= self.given_corners is None
        return self.corners.width, self.corners.height

    @property
    def diagonal(self) -> float:
        return math.hypot(*self.span)

    def set_corners(self, corners: Box | None) -> None:
        """Set P1 and P2, or with None go back to the defaults."""
        self.given_corners = corners
        turned = self.bed.turned_corners or _swapped(self.bed.corners)
        x0, y0, x1, y1 = corners or (turned if self.turns % 2 else self.bed.corners)
        self.corners = Box(x0, y0, x1 + (x1 == x0), y1 + (y1 == y0))
        self.scale(self.scaling)

    def scale(self, parameters: Sequence[float]) -> None:
        """Take up the user units of an SC instruction, or with no parameters plotter units."""
        self.scaling = parameters
        if not parameters:
            self.factor, self.origin = (1.0, 1.0), (0.0, 0.0)
            return
        x0, x1, y0, y1, kind, left, bottom = list(parameters) + [0, 50, 50][len(parameters) - 4 :]
        (width, height), (x, y) = self.span, self.corners[:2]
        across, up = (x1, y1) if kind == 2 else (width / (x1 - x0), height / (y1 - y0))
        if kind == 1:
            size = min(abs(across), abs(up))
            x += width * (1 - size / abs(across)) * left / 100
            y += height * (1 - size / abs(up)) * bottom / 100
            across, up = math.copysign(size, across), math.copysign(size, up)
        self.factor, self.origin = (across, up), (x - x0 * across, y - y0 * up)

    def to_plotter(self, x: float, y: float) -> Point:
        return self.origin[0] + x * self.factor[0], self.origin[1] + y * self.factor[1]

    def to_user(self, x: float, y: float) -> Point:
        return (x - self.origin[0]) / self.factor[0], (y - self.origin[1]) / self.factor[1]

    def unturning(self) -> tuple[Floats, Floats]:
        """Return the matrix and shift that take rotated positions to where they are on the bed."""
        matrix = _QUARTER_TURNS[self.turns]
        return matrix, np.array(self.bed.limits.centre) - np.array(self.limits.centre) @ matrix

    def turn(self, turns: int, *positions: Point) -> list[Point]:
        """Rotate the axes, and return the new coordinates of places that stay where they are."""
        matrix, shift = self.unturning()
        on_bed = np.array(positions) @ matrix + shift
        self.turns = turns
        matrix, shift = self.unturning()
        return [(x, y) for x, y in ((on_bed - shift) @ matrix.T).tolist()]
