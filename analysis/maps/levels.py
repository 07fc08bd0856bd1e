"""Choosing contours, and naming the classes between them."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from plotroom.analysis.maps.scales import multiples, numerals, round_step, roundest
from plotroom.analysis.maps.style import MapStyle
from plotroom.display.polylines import Floats

# The shares of the map that lie below uneven levels. They crowd to the ends, where the peaks are.
_SHARES = np.array([0.003, 0.015, 0.05, 0.14, 0.3, 0.5, 0.7, 0.86, 0.95, 0.985, 0.997])
_PEAKED = 0.25


@dataclass(frozen=True)
class Levels:
    """Rising values, with their interval if it is even, and the `limits` of the scale if known."""

    values: Floats
    step: float | None = None
    limits: tuple[float, float] | None = None

    @classmethod
    def choose(
        cls, shown: Floats, most: int, style: MapStyle, limits: tuple[float, float] | None = None
    ) -> "Levels":
        """Return about `most` round levels within what is shown.

        They are evenly spaced, unless a few peaks would then take all of them. On a scale with
        `limits`, the end classes are closed too.
        """
        low, high = float(shown.min()), float(shown.max())
        step = None
        if style.levels is not None:
            values = np.unique(np.array(style.levels, dtype=float))
        elif high - low <= 1e-10 * max(abs(low), abs(high)):
            values = np.empty(0)
        elif not (limits or style.interval) and _is_peaked(shown):
            values = _uneven(shown)
        else:
            step = style.interval or round_step((high - low) / (10 if limits else most))
            values = multiples(step, low, high)
        values = values[(values > low) & (values < high)]
        if limits and step and len(values):
            first, last = (float(f"{end:.12g}") for end in (values[0] - step, values[-1] + step))
            limits = max(limits[0], round(first / step) * step), min(limits[1], last)
        return cls(values, step, limits)

    @property
    def index_step(self) -> float | None:
        """The interval of the heavier contours: every fourth or fifth, whichever is rounder."""
        return self.step and self.step * (4 if f"{self.step:e}"[:3] in ("2.5", "5.0") else 5)

    @property
    def index(self) -> list[bool]:
        every = self.index_step
        return [bool(every and abs(v / every - round(v / every)) < 1e-6) for v in self.values]

    def thinned(self, classes: int) -> "Levels":
        """Return every level, or every second or third, so that there are no more `classes`."""
        stride = math.ceil(len(self.values) / (classes - 1)) or 1
        for rounder in range(stride, 2 * stride) if self.step and not self.limits else ():
            step = float(f"{(self.step or 0) * rounder:.12g}")
            if stride > 1 and round_step(step) == step:
                return Levels(multiples(step, self.values[0], self.values[-1]), step)
        return Levels(self.values[::stride], self.step and self.step * stride, self.limits)

    def class_names(self) -> list[str]:
        if self.limits:
            written = numerals([self.limits[0], *self.values, self.limits[1]])
            return [f"{a} to {b}" for a, b in pairwise(written)]
        if not (written := numerals(self.values)):
            return ["all values"]
        between = (f"{a} to {b}" for a, b in pairwise(written))
        return [f"below {written[0]}", *between, f"above {written[-1]}"]


def _uneven(shown: Floats) -> Floats:
    """Return round levels that share the map out among them."""
    levels = np.unique([roundest(a, b) for a, b in pairwise(np.quantile(shown, _SHARES))]).tolist()
    # Rounding can bring two levels together, and then the rounder will do for both.
    for k in range(len(levels) - 3, 0, -1):
        if k + 2 < len(levels):
            before, gap, after = np.diff(levels[k - 1 : k + 3])
            if gap < 0.35 * min(before, after):
                levels[k : k + 2] = [roundest(levels[k], levels[k + 1])]
    return np.array(levels)


def _is_peaked(values: Floats) -> bool:
    low, high = np.quantile(values, (0.03, 0.97))
    return bool(0 < high - low < _PEAKED * np.ptp(values))
