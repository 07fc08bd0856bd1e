"""Heights from traced contours, with streams and ridges (Noma, 1974; Merrill, 1973)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from plotroom.analysis.maps.contour_labels import point_at
from plotroom.analysis.maps.shapes import strings_of
from plotroom.analysis.terrain.gridding.method import Estimates
from plotroom.analysis.terrain.survey import Survey, checked_line, densified
from plotroom.analysis.zones.regions.nest import ContourNest
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats, Polylines

_FINEST = 1500
_FEWEST_ON_A_LINE = 8


@dataclass(frozen=True, eq=False)
class TracedContours:
    """Lines and the height of each, NaN where it is not yet known. Make one with `of`.

    As a method of gridding, it is Merrill's: a mean of the nearest contours of two levels.
    """

    lines: Polylines = field(repr=False)
    heights: Floats = field(repr=False)

    @classmethod
    def of(cls, lines: Sequence[ArrayLike], heights: ArrayLike | None = None) -> "TracedContours":
        traced = [checked_line(line, f"contour {n}")[:, :2] for n, line in enumerate(lines, 1)]
        given = np.full(len(traced), np.nan) if heights is None else np.array(heights, dtype=float)
        if given.shape != (len(traced),) or not traced:
            raise InputError("there must be some contours, and a height or NaN for each")
        return cls(Polylines.of(traced), given)

    def tagged(self, tag: Sequence[float]) -> "TracedContours":
        """Give the line nearest to x, y the height z, or step those that x, y, z, x, y, z crosses.

        The first line crossed takes the first z, and the last the second.
        """
        heights, shapes = self.heights.copy(), strings_of(self.lines)
        if len(tag) == 3:
            heights[shapely.distance(shapes, shapely.Point(tag[:2])).argmin()] = tag[2]
            return TracedContours(self.lines, heights)
        crossed = self._crossings(shapely.LineString([tag[:2], tag[3:5]]))[1]
        if len(crossed) < 2 or len(set(crossed)) < len(crossed):
            fault = (
                "crosses a contour twice" if len(crossed) > 1 else "crosses fewer than two contours"
            )
            raise InputError(
                f"the tag from {tag[0]:g},{tag[1]:g} {fault}; draw it straight up a slope"
            )
        stepped = np.linspace(tag[2], tag[5], len(crossed))
        if (clash := np.abs(heights[crossed] - stepped) > 1e-9 * np.abs(stepped).max()).any():
            was, now = heights[crossed][clash][0], stepped[clash][0]
            raise InputError(
                f"the tag from {tag[0]:g},{tag[1]:g} makes the {was:g} contour {now:g}"
            )
        heights[crossed] = stepped
        return TracedContours(self.lines, heights)

    def survey(
        self,
        structure: Sequence[ArrayLike] = (),
        *,
        spots: ArrayLike | None = None,
        name: str = "Height",
        crs: str | None = None,
    ) -> Survey:
        """Return points along the contours, about as far apart as the contours themselves are.

        Streams and ridges, the `structure`, become break lines. Their heights run evenly from one
        contour to the next.
        """
        if (unknown := np.isnan(self.heights)).any() and not unknown.all():
            warn(f"left out {unknown.sum()} of {len(unknown)} lines, which have no height")
        known = self._known()
        rows = np.vstack(known._thinned())
        lines = [checked_line(line, f"structure line {n}") for n, line in enumerate(structure, 1)]
        breaks = [line for each in lines if len(line := known._raised(each)) > 1]
        survey = Survey.of(*rows.T, spots=spots, breaks=breaks, name=name, crs=crs)
        return replace(survey, interval=float(np.diff(np.unique(known.heights)).max()))

    def estimate(self, survey: Survey, places: Floats) -> Estimates:
        known, extent = self._known(), survey.extent
        cell = max(extent.width, extent.height) / 400
        return Estimates(
            ContourNest.of(list(known.lines), known.heights, cell=cell).heights(*places.T)
        )

    def _known(self) -> "TracedContours":
        known = np.flatnonzero(np.isfinite(self.heights) & (self.lines.lengths > 0))
        if len(np.unique(self.heights[known])) < 2:
            raise InputError(
                "contours of two heights are needed; name their column by --z, or --tag them"
            )
        return TracedContours(self.lines.take(known), self.heights[known])

    def _crossings(self, line: shapely.LineString) -> tuple[Floats, list[int]]:
        """Return how far along a line each crossing lies, in order, and the contour crossed."""
        points, crossed = shapely.get_coordinates(
            shapely.intersection(strings_of(self.lines), line), return_index=True
        )
        along = shapely.line_locate_point(line, shapely.points(points))
        return np.sort(along), crossed[np.argsort(along)].tolist()

    def _raised(self, line: Floats) -> Floats:
        """Return a line with heights, from its first crossing of a contour to its last."""
        if line.shape[1] == 3:
            return line
        stops, crossed = self._crossings(shapely.LineString(line))
        if len(crossed) < 2:
            return line
        along = np.cumsum(Polylines.of([line]).steps)
        at = np.union1d(stops, along[(along > stops[0]) & (along < stops[-1])])
        return np.column_stack(
            [point_at(line, along, at), np.interp(at, stops, self.heights[crossed])]
        )

    def _thinned(self) -> list[Floats]:
        size = float(np.ptp(self.lines.points, axis=0).max())
        dense = [densified(line, size / _FINEST) for line in self.lines]
        levels, ranks = np.unique(self.heights, return_inverse=True)
        trees = [
            KDTree(np.vstack([dense[k] for k in np.flatnonzero(ranks == r)]))
            for r in range(len(levels))
        ]
        thinned = []
        for line, rank in zip(dense, ranks, strict=True):
            beside = [trees[r] for r in (rank - 1, rank + 1) if 0 <= r < len(levels)]
            gaps = np.min(
                [tree.query(line, distance_upper_bound=size / 20)[0] for tree in beside], axis=0
            )
            steps = Polylines.of([line]).steps
            due = np.cumsum(steps / gaps.clip(size / 300, size / 20))
            count = max(round(due[-1]), _FEWEST_ON_A_LINE if steps.sum() > size / 100 else 2)
            points = point_at(line, due, np.linspace(0, due[-1], count))
            thinned.append(np.column_stack([points, np.full(count, levels[rank])]))
        return thinned
