"""Contour lines and the bands between them, from a grid laid over the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import contourpy
import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.contour_labels import ContourLabeller, point_at
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BROWN, Lettering
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.scales import numerals
from plotroom.analysis.maps.shapes import lines_of, lines_off, strings_of
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import Pen


@dataclass(frozen=True)
class Relief:
    """Values at the crossings of columns `x` and rows `y`, to be shown only on some `ground`.

    A value of NaN leaves a hole.
    """

    x: Floats
    y: Floats
    values: Floats
    ground: BaseGeometry

    @cached_property
    def _tracer(self) -> contourpy.ContourGenerator:
        return contourpy.contour_generator(
            self.x, self.y, self.values, line_type="Separate", fill_type="OuterOffset"
        )

    @cached_property
    def shown(self) -> Floats:
        """The values, with NaN off the ground."""
        on_ground = shapely.contains_xy(self.ground, self.x, self.y[:, None])
        return np.where(on_ground, self.values, np.nan)

    def lines(self, level: float) -> Polylines:
        """Return the contours of a level, each with the higher ground on its left."""
        traced = [line for line in self._tracer.lines(level) if len(line) > 1]
        visible = shapely.MultiLineString(traced).intersection(self.ground)  # type: ignore[arg-type]
        return lines_of(shapely.line_merge(visible, directed=True))

    def band(self, low: float, high: float) -> BaseGeometry:
        """Return the ground where the values lie from `low` to `high`."""
        polygons = []
        for points, offsets in zip(*self._tracer.filled(low, high), strict=True):
            shell, *holes = np.split(np.asarray(points), np.asarray(offsets)[1:-1])
            if len(shell) > 3:
                polygons.append(shapely.Polygon(shell, [hole for hole in holes if len(hole) > 3]))
        return shapely.union_all(shapely.make_valid(polygons)).intersection(self.ground)


def heavy(lines: Polylines, pen: Pen) -> Strokes:
    """Return lines drawn twice, side by side, which is how one pen makes a heavier line."""
    shapes = strings_of(lines)
    sides = [shapely.offset_curve(shapes, side * pen.width * 0.45) for side in (-1, 1)]
    return Strokes(lines_of(shapely.GeometryCollection([*sides[0], *sides[1]])), pen=pen)


def hachures(lines: Polylines, length: float) -> Polylines:
    """Return ticks on the right of some lines, which for a contour is downhill."""
    ticks = []
    for line in lines:
        along = np.cumsum(Polylines.of([line]).steps)
        count = int(along[-1] / (4 * length))
        stops = (np.arange(count) + 0.5) * along[-1] / max(count, 1)
        feet, ahead = (point_at(line, along, stops + shift) for shift in (0, length / 10))
        run, rise = (ahead - feet).T
        right = np.column_stack([rise, -run]) / np.hypot(run, rise)[:, None]
        ticks.append(Polylines.of_segments(feet, feet + length * right))
    return Polylines.join(ticks)


def _rings_a_hollow(line: Floats) -> bool:
    closed = len(line) > 3 and np.allclose(line[0], line[-1], rtol=0, atol=1e-6)
    return closed and not shapely.LinearRing(line).is_ccw


def _holds_any(ring: Floats, lines: NDArray[np.object_]) -> bool:
    return bool(shapely.contains_properly(shapely.Polygon(ring), lines).any())


@dataclass(frozen=True)
class Contours:
    """What is drawn, the ground that lies under the labels, and whether any hollow is ticked."""

    items: list[Item]
    labelled: BaseGeometry
    hollows: bool


def draw_contours(
    relief: Relief,
    levels: Levels,
    *,
    pen: Pen,
    text_height: float,
    detail: float,
    avoid: Sequence[BaseGeometry] = (),
    clear: BaseGeometry | None = None,
    topographic: bool = False,
) -> Contours:
    """Return labelled contours, with index contours heavy and those round a hollow ticked.

    Labels `avoid` some things, and nothing is drawn on `clear` ground.
    On a `topographic` sheet only the index contours are labelled, if there are several. Their
    heights follow the curve and read uphill, and the lesser contours give way to them.
    """
    avoid = [*avoid, clear] if clear else avoid
    few = topographic and sum(levels.index) > 1
    written = iter(numerals(levels.values[levels.index] if few else levels.values))
    names = [next(written) if bold or not few else "" for bold in levels.index]
    traced = [
        (line, name, bold)
        for level, name, bold in zip(levels.values, names, levels.index, strict=True)
        for line in simplify(relief.lines(level), detail / 2)
        if np.ptp(line, axis=0).max() > text_height / 3
    ]
    # Index contours choose their places first.
    traced.sort(key=lambda each: not each[2])
    shapes = np.array([shapely.LineString(line) for line, _, _ in traced], dtype=object)
    yielding = np.array([not name for _, name, _ in traced] + [False] * len(avoid), dtype=bool)
    obstacles = shapely.STRtree([*shapes, *avoid])
    labeller = ContourLabeller(relief.ground, obstacles, yielding, text_height, pen, topographic)
    pieces: dict[bool, list[Polylines]] = {True: [], False: []}
    hollows = [number for number, (line, _, _) in enumerate(traced) if _rings_a_hollow(line)]
    ticks = []
    for number, (line, name, bold) in enumerate(traced):
        left = labeller.label(number, line, name) if name else labeller.cleared(line)
        if clear and clear.intersects(shapes[number]):
            left = lines_off(left, clear)
        pieces[bold].append(left)
        # On a smooth surface only the lowest ring is ticked, or a basin would be all bristles.
        if number in hollows and (topographic or not _holds_any(line, shapes[hollows])):
            ticks.append(hachures(left, 0.45 * text_height))
    labelled = shapely.union_all(labeller.boxes)
    ticks = [lines_off(each, labelled | clear if clear else labelled) for each in ticks]
    items: list[Item] = [
        Strokes(Polylines.join([*pieces[False], *ticks]), pen=pen),
        heavy(Polylines.join(pieces[True]), pen),
    ]
    return Contours([*items, *labeller.texts], labelled, any(map(len, ticks)))


def explain_contours(legend: Legend, levels: Levels, letters: Lettering, *, hollows: bool) -> None:
    label = f"Contour, every {numerals([levels.step])[0]}" if levels.step else "Contour, uneven"
    legend.line(
        label if len(levels.values) else "No contour falls here",
        lambda line: Strokes(line, pen=BROWN),
    )
    if levels.index_step and any(levels.index):
        every = numerals([levels.index_step])[0]
        legend.line(f"Index, every {every}", lambda line: heavy(line, BROWN))
    if hollows:
        tick = 0.4 * letters.height()
        legend.line(
            "Round a hollow",
            lambda line: Strokes(Polylines.join([line, hachures(line, tick)]), pen=BROWN),
        )
