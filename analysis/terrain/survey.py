"""Heights at scattered places, with the structure that a surveyor adds to them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from plotroom.analysis.inputs.arrays import checked, checked_places
from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Box, Floats, Polylines, frozen

MAX_BREAK_POINTS = 2_000_000
_FREE = 0.7


@dataclass(frozen=True, eq=False)
class Survey:
    """Make one with `Survey.of`."""

    points: Floats = field(repr=False)
    heights: Floats = field(repr=False)
    firm: Bools = field(repr=False)
    """Which points are spot heights or lie on break lines, and so are hardly filtered."""
    scan: Floats = field(repr=False)
    """1 on forward profiles, -1 on backward ones and otherwise 0."""
    breaks: Polylines = field(repr=False)
    name: str = "Height"
    crs: str | None = None
    interval: float | None = None
    """That of the contours which the points lie on, if they do."""

    @classmethod
    def of(
        cls,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        *,
        spots: ArrayLike | None = None,
        breaks: Sequence[ArrayLike] = (),
        scan: ArrayLike | None = None,
        name: str = "Height",
        crs: str | None = None,
    ) -> "Survey":
        """`spots` are rows of x, y and z. Each of the `breaks` is rows of x, y and perhaps z."""
        across, up, heights, *more = checked(
            {"x": x, "y": y, "z": z} | ({} if scan is None else {"scan": scan})
        )
        points = np.column_stack([across, up])
        lines = [checked_line(line, f"break line {n}") for n, line in enumerate(breaks, 1)]
        step = spacing_of(points) / 3
        extra = [densified(line, step) for line in lines if line.shape[1] == 3]
        extra += [] if spots is None else [checked_places(spots, "the spot heights", 3)]
        added = np.vstack([np.empty((0, 3)), *extra])
        return cls(
            np.vstack([points, added[:, :2]]),
            np.r_[heights, added[:, 2]],
            np.arange(len(points) + len(added)) >= len(points),
            np.r_[np.sign(more[0]) if more else np.zeros(len(points)), np.zeros(len(added))],
            Polylines.of(line[:, :2] for line in lines).without_repeats(),
            name,
            crs,
        )

    def __len__(self) -> int:
        return len(self.heights)

    @property
    def extent(self) -> Box:
        return Box(*self.points.min(axis=0).tolist(), *self.points.max(axis=0).tolist())

    def held(self, places: Floats, heights: Floats) -> Floats:
        """Return estimates eased back to within an interval of the nearest contour, if any.

        Ground that strayed further would have had a contour of its own.
        """
        if not self.interval:
            return heights
        nearest = self.heights[KDTree(self.points).query(places)[1]]
        stray = (heights - nearest) / self.interval
        free = stray.clip(-_FREE, _FREE)
        return np.asarray(
            nearest + self.interval * (free + (1 - _FREE) * np.tanh((stray - free) / (1 - _FREE)))
        )

    def merged(self) -> "Survey":
        """Return the survey with one point, at the mean height, wherever several coincide.

        A firm point overrules the others in its place.
        """
        keys = np.ascontiguousarray(self.points).view(np.complex128).ravel()
        places, first, group = np.unique(keys, return_index=True, return_inverse=True)
        if len(places) == len(keys):
            return self
        firm = np.bincount(group, self.firm) > 0
        counted = self.firm | ~firm[group]
        totals = np.bincount(group, counted)
        return replace(
            self,
            points=self.points[first],
            heights=np.bincount(group, self.heights * counted) / totals,
            firm=firm,
            scan=np.bincount(group, self.scan * counted) / totals,
        )


def spacing_of(points: Floats) -> float:
    """Return the side of the square that each point would have, if they shared their box evenly."""
    width, height = np.ptp(points, axis=0).tolist()
    return max(math.sqrt(width * height / len(points)), max(width, height) / len(points)) or 1.0


def checked_line(line: ArrayLike, what: str) -> Floats:
    rows = frozen(line, np.float64)
    rows = checked_places(rows, what, 3 if rows.shape[1:] == (3,) else 2)
    if len(rows) < 2:
        raise InputError(f"{what} needs two points or more")
    return rows


def densified(line: Floats, step: float) -> Floats:
    """Return a line's own vertices, and more between them so that none are over `step` apart."""
    pieces = np.ceil(np.hypot(*np.diff(line[:, :2], axis=0).T) / step).clip(1)
    if pieces.sum() > MAX_BREAK_POINTS:
        raise InputError("a line is far longer than the data are wide; are they in one system?")
    ends = np.r_[0, np.cumsum(pieces)]
    return np.column_stack([np.interp(np.arange(ends[-1] + 1), ends, axis) for axis in line.T])
