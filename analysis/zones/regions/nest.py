"""A contour map as regions, one within another."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry
from shapely.ops import split

from plotroom.analysis.zones.regions.runs import Runs
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Box, Floats, Ints, as_points

MAX_CONTOURS = 20_000
OUTERMOST = -1
_OUTWARDS = np.array([(-1, 0), (0, -1), (1, 0), (0, 1)])


@dataclass(frozen=True, eq=False)
class ContourNest:
    """The ground within each contour, largest first, with its level and the contour round it.

    A contour that runs off the map is closed along the border, round the smaller side.
    """

    regions: Sequence[Runs] = field(repr=False)
    levels: Floats
    parents: Ints
    """The index of the next contour outwards, or -1."""
    border: Box
    lines: Sequence[BaseGeometry] = field(repr=False)

    @classmethod
    def of(cls, lines: Sequence[ArrayLike], levels: ArrayLike, *, cell: float) -> "ContourNest":
        """Nest contours, each given as (x, y) rows. Their bounding rectangle is the border."""
        traced, heights = list(map(as_points, lines)), np.asarray(levels, dtype=np.float64)
        if heights.shape != (len(traced),) or not np.isfinite(heights).all():
            raise InputError("each contour needs a level")
        if not 0 < len(traced) <= MAX_CONTOURS:
            raise InputError(
                f"from 1 to {MAX_CONTOURS:,} contours can be nested, not {len(traced)}"
            )
        border = (Box.around(np.vstack(traced)) or Box(0, 0, 0, 0)).grown(cell / 2)
        grounds = np.array([_within(line, border, 2 * cell) for line in traced], dtype=object)
        if (loose := shapely.is_empty(grounds)).all():
            raise InputError("no contour closes, or runs from border to border")
        if loose.any():
            first = loose.argmax() + 1
            warn(f"left out {loose.sum()} contours that end inside the map, from {first}")
        order = np.argsort(-shapely.area(grounds), kind="stable")[: (~loose).sum()]
        regions = [Runs.of(ground, cell=cell) for ground in grounds[order]]
        kept = [shapely.LineString(traced[number]) for number in order]
        return cls(regions, heights[order], _parents(grounds[order], order), border, kept)

    def innermost(self, x: ArrayLike, y: ArrayLike) -> Ints:
        """Return the smallest contour round each place, or -1."""
        across, up = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
        found = np.full(across.shape, OUTERMOST)
        for number, (region, parent) in enumerate(zip(self.regions, self.parents, strict=True)):
            if (asked := found == parent).any():
                found[asked] = np.where(region.contains(across[asked], up[asked]), number, parent)
        return found

    def heights(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Return heights from the nearest bordering contours of two levels, by their distances.

        Ground that borders one level only, such as a summit, gets that level. Beyond the border
        there is none.
        """
        across, up = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
        found, places = self.innermost(across, up), shapely.points(across, up)
        on_map = shapely.intersects_xy(shapely.box(*self.border), across, up)
        heights = np.full(found.shape, np.nan)
        for number in np.unique(found[on_map]):
            here = on_map & (found == number)
            beside = np.flatnonzero(
                (self.parents == number) | (np.arange(len(self.lines)) == number)
            )
            levels = np.unique(self.levels[beside])
            # The lines are measured to, since a region's edge runs along the border too.
            distances = np.array(
                [
                    shapely.distance(np.asarray(places)[here], self._at(level, beside))
                    for level in levels
                ]
            )
            nearest = np.argsort(distances, axis=0)[:2]
            weights = 1 / np.maximum(np.take_along_axis(distances, nearest, 0), 1e-200)
            heights[here] = (weights / weights.sum(axis=0) * levels[nearest]).sum(axis=0)
        return heights

    def _at(self, level: float, among: Ints) -> BaseGeometry:
        return shapely.GeometryCollection([self.lines[n] for n in among if self.levels[n] == level])


def _within(line: Floats, border: Box, reach: float) -> BaseGeometry:
    """Return the ground that a contour encloses, or none if an end is out of `reach` of closing."""
    if len(line) < 2:
        return shapely.Polygon()
    if len(line) > 3 and np.hypot(*(line[0] - line[-1])) <= reach:
        return shapely.make_valid(shapely.Polygon(line), method="structure", keep_collapsed=False)
    ends = line[[0, -1]]
    gaps = np.abs(np.tile(ends, 2) - border)
    if gaps.min(axis=1).max() > reach:
        return shapely.Polygon()
    first, last = ends + 2 * reach * _OUTWARDS[gaps.argmin(axis=1)]
    sides = split(shapely.box(*border), shapely.LineString([first, *line, last])).geoms
    return shapely.union_all(sorted(sides, key=shapely.area)[:-1])


def _parents(grounds: np.ndarray, numbers: Ints) -> Ints:
    """Return the last of the earlier, larger grounds that holds each. `numbers` name them."""
    inner, outer = shapely.STRtree(grounds).query(shapely.point_on_surface(grounds), "within")
    parents = np.full(len(grounds), OUTERMOST)
    np.maximum.at(parents, inner[outer < inner], outer[outer < inner])
    nested = np.flatnonzero(parents != OUTERMOST)
    spilt = shapely.area(shapely.difference(grounds[nested], grounds[parents[nested]]))
    for each in nested[spilt > 0.01 * shapely.area(grounds[nested])][:1]:
        raise InputError(f"contours {numbers[each] + 1} and {numbers[parents[each]] + 1} cross")
    return parents
