"""Where a block is seen from."""

import math
from dataclasses import dataclass

import numpy as np

from plotroom.display.polylines import Floats


@dataclass(frozen=True, eq=False)
class Camera:
    """It looks at the origin. The rows of `axes` are its right, its up, and the way back to it."""

    axes: Floats
    distance: float | None
    """None for a parallel view."""

    @classmethod
    def at(cls, azimuth: float, altitude: float, distance: float | None) -> "Camera":
        bearing, tilt = math.radians(azimuth), math.radians(altitude)
        level = np.array([math.sin(bearing), math.cos(bearing), 0])
        back = level * math.cos(tilt) + (0, 0, math.sin(tilt))
        right = np.cross((0, 0, 1), level)
        return cls(np.array([right, np.cross(back, right), back]), distance)

    def swung(self, degrees: float) -> "Camera":
        """Return the camera moved to its right, still looking at the origin."""
        cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        turn = np.array([(cosine, 0, -sine), (0, 1, 0), (sine, 0, cosine)])
        return Camera(turn @ self.axes, self.distance)

    def project(self, points: Floats) -> Floats:
        seen = points @ self.axes.T
        return (
            seen[..., :2] / (1 - seen[..., 2:] / self.distance) if self.distance else seen[..., :2]
        )

    def towards(self, points: Floats) -> Floats:
        """Return the way from each point to the eye."""
        back: Floats = self.axes[2] - points / (self.distance or math.inf)
        return back
