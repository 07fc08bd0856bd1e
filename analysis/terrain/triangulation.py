"""A surface of triangles, with as few corners as a tolerance allows."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import ConvexHull, Delaunay, QhullError
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.shapes import lines_of
from plotroom.analysis.terrain.survey import Survey, spacing_of
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, Ints, Polylines
from plotroom.display.style import check_range

MAX_POINTS = 4_000_000


@dataclass(frozen=True, eq=False)
class Triangulation:
    """Delaunay's triangles on some heights. Make one with `Triangulation.of`."""

    points: Floats = field(repr=False)
    heights: Floats = field(repr=False)
    name: str = "Height"
    crs: str | None = None
    dropped: int = 0
    """How many points were left out."""
    error: float = 0.0
    """How far the furthest of them lies above or below the triangles."""

    @classmethod
    def of(cls, source: Survey | Grid, *, tolerance: float | None = None) -> "Triangulation":
        """Join a survey's points or a grid's nodes. With a `tolerance`, keep only those it needs.

        The point furthest from each triangle is added, round by round, until all are near enough.
        """
        if isinstance(source, Grid):
            row, column = np.nonzero(np.isfinite(source.values))
            nodes = source.x[column], source.y[row], source.values[row, column]
            source = Survey.of(*nodes, name=source.name or "Height", crs=source.crs)
        check_range("the number of points to triangulate", len(source), 3, MAX_POINTS)
        survey = source.merged()
        points, heights = survey.points, survey.heights
        try:
            hull = ConvexHull(points - points.min(axis=0)).vertices
        except QhullError:
            raise InputError("the points lie on one line, so they make no triangle") from None
        if tolerance is None:
            return cls(points, heights, survey.name, survey.crs)
        check_range("the tolerance", tolerance, 0)
        kept = survey.firm.copy()
        kept[hull] = True
        while True:
            coarse, rest = cls(points[kept], heights[kept]), np.flatnonzero(~kept)
            triangles, found = coarse._located(points[rest])
            errors = np.nan_to_num(np.abs(found - heights[rest]), nan=np.inf)
            worst = np.flatnonzero(errors > tolerance + 1e-12 * np.abs(heights).max())
            if not len(worst):
                error = float(errors.max(initial=0))
                return cls(coarse.points, coarse.heights, survey.name, survey.crs, len(rest), error)
            worst = worst[np.argsort(-errors[worst], kind="stable")]
            worst = worst[np.sort(np.unique(triangles[worst], return_index=True)[1])]
            # Neighbouring triangles often ask for much the same point, so only the worst get one.
            kept[rest[worst[errors[worst] >= 0.6 * np.median(errors[worst[:20]])]]] = True

    @cached_property
    def _mesh(self) -> Any:
        return Delaunay(self.points - self.points[0])

    @property
    def corners(self) -> Ints:
        """The three points of each triangle, anticlockwise."""
        return np.asarray(self._mesh.simplices, dtype=np.int64)

    @property
    def edges(self) -> Polylines:
        """Each side, once."""
        pairs = np.unique(np.sort(self.corners[:, [(0, 1), (1, 2), (2, 0)]].reshape(-1, 2)), axis=0)
        return Polylines.of_segments(*self.points[pairs.T])

    @property
    def hull(self) -> BaseGeometry:
        return shapely.MultiPoint(self.points[self._mesh.convex_hull.ravel()]).convex_hull

    @property
    def spacing(self) -> float:
        return spacing_of(self.points)

    def at(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Return heights, with NaN outside the triangles."""
        places = np.stack(np.broadcast_arrays(x, y), axis=-1).astype(np.float64)
        return self._located(places.reshape(-1, 2))[1].reshape(places.shape[:-1])

    def lines(self, level: float) -> Polylines:
        """Return the contours of a level, each with the higher ground on its left."""
        corners = self.corners
        above = self.heights[corners] >= level
        cut = above.any(axis=1) & ~above.all(axis=1)
        corners, above = corners[cut], above[cut]
        following, next_above = np.roll(corners, -1, axis=1), np.roll(above, -1, axis=1)

        def crossing(high: Ints, low: Ints) -> Floats:
            share = (self.heights[high] - level) / (self.heights[high] - self.heights[low])
            return self.points[high] + share[:, None] * (self.points[low] - self.points[high])

        down, up = above & ~next_above, ~above & next_above
        ends = crossing(corners[down], following[down]), crossing(following[up], corners[up])
        pieces = shapely.MultiLineString(list(np.stack(ends, axis=1)))
        return lines_of(shapely.line_merge(pieces, directed=True))

    def _located(self, places: Floats) -> tuple[Ints, Floats]:
        """Return the triangle under each place, or -1, and the height there."""
        # Each search walks from the last one's triangle, so places are taken in strips.
        order = np.lexsort((places[:, 0], places[:, 1] // (4 * self.spacing)))
        triangles = np.empty(len(places), dtype=np.int64)
        triangles[order] = self._mesh.find_simplex(places[order] - self.points[0], tol=1e-9)
        corners = self._mesh.simplices[triangles]
        (ax, bx, cx), (ay, by, cy) = (self.points[corners] - places[:, None]).T
        areas = np.array([bx * cy - by * cx, cx * ay - cy * ax, ax * by - ay * bx])
        whole = np.where((triangles >= 0) & (areas.sum(axis=0) != 0), areas.sum(axis=0), np.nan)
        return triangles, (areas * self.heights[corners].T).sum(axis=0) / whole
