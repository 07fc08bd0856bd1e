"""How long a pen takes. It is taken to start from rest, and come to rest, on every segment."""

import math

import numpy as np

from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.display.drawing import Drawing
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import Floats, Point, Polylines
from plotroom.display.style import Pen

_G = 9806.65


def _motion(profile: PlotterProfile, pen: Pen | None, down: bool) -> tuple[float, float]:
    """Return the top speed in mm/s and the acceleration in mm/s²."""
    if pen is None or pen.speed is None:
        return 10 * (profile.down_speed if down else profile.up_speed), _G * profile.acceleration
    speed = min(pen.speed, profile.down_speed) if down else profile.up_speed
    return 10 * speed, _G * (profile.slow_acceleration or profile.acceleration)


def point_seconds(
    lines: Polylines, profile: PlotterProfile, pen: Pen | None, start: Point
) -> Floats:
    """Return the time spent in reaching each point. A line's first bears its lift and its drop."""
    run, rise = np.abs(np.diff(lines.points, axis=0, prepend=[start])).T
    distance = np.maximum(run, rise) if profile.speeds_per_axis else np.hypot(run, rise)
    lifted = lines.lifted
    (drawing, acceleration), (flying, _) = _motion(profile, pen, True), _motion(profile, pen, False)
    speed = np.where(lifted, flying, drawing)
    cruises = distance > speed**2 / acceleration
    moving = np.where(
        cruises, distance / speed + speed / acceleration, 2 * np.sqrt(distance / acceleration)
    )
    seconds: Floats = moving + 2 * profile.lift_seconds * lifted
    return seconds


class Stopwatch:
    """Adds up the time of a pen's moves, as they are made."""

    def __init__(self, profile: PlotterProfile, pen: Pen | None = None) -> None:
        self.seconds = 0.0
        self._profile = profile
        self._position: Point = (0.0, 0.0)
        self._down = False
        self._pen = pen

    def take(self, pen: Pen | None) -> None:
        if (pen and pen.number) != (self._pen and self._pen.number) and self._profile.pens > 1:
            self.seconds += self._profile.change_seconds
        self._pen = pen

    def move(self, x: float, y: float, *, down: bool) -> None:
        run, rise = abs(x - self._position[0]), abs(y - self._position[1])
        distance = max(run, rise) if self._profile.speeds_per_axis else math.hypot(run, rise)
        speed, acceleration = _motion(self._profile, self._pen, down)
        if distance > speed**2 / acceleration:
            self.seconds += distance / speed + speed / acceleration
        else:
            self.seconds += 2 * math.sqrt(distance / acceleration)
        self.seconds += self._profile.lift_seconds * (down != self._down)
        self._position, self._down = (x, y), down

    def dash(self, count: float) -> None:
        """Add the lifts and drops of a line type."""
        self.seconds += 2 * self._profile.lift_seconds * count

    def draw(self, lines: Polylines) -> None:
        if len(lines):
            self.seconds += float(
                point_seconds(lines, self._profile, self._pen, self._position).sum()
            )
            self._position = (lines.points[-1, 0], lines.points[-1, 1])


def plotting_seconds(drawing: Drawing, profile: PlotterProfile) -> float:
    """Return the time to draw every item in the order it stands, and put the pen away."""
    total = 0.0
    for page in drawing.pages:
        watch = Stopwatch(profile)
        for strokes in lower_to_strokes(page.items, line_width=profile.pen_width):
            watch.take(strokes.pen)
            watch.draw(strokes.lines)
        watch.take(None)
        total += watch.seconds
    return total
