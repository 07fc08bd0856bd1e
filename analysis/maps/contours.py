"""Contour lines and the bands between them, from a grid laid over the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import contourpy
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.contour_labels import ContourLabeller
from plotroom.analysis.maps.scales import numerals
from plotroom.analysis.maps.shapes import lines_of
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import Pen


@dataclass(frozen=True)
class Relief:
    """Values at the crossings of columns `x` and rows `y`, to be shown only on some `ground`."""

    x: Floats
    y: Floats
    values: Floats
    ground: BaseGeometry

    @cached_property
    def _tracer(self) -> contourpy.ContourGenerator:
        return contourpy.contour_generator(
            self.x, self.y, self.values, line_type="Separate", fill_type="OuterOffset"
        )

    def lines(self, level: float) -> Polylines:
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
    shapes = np.array([shapely.LineString(line) for line in lines if len(line) > 1], dtype=object)
    sides = [shapely.offset_curve(shapes, side * pen.width * 0.45) for side in (-1, 1)]
    return Strokes(lines_of(shapely.GeometryCollection([*sides[0], *sides[1]])), pen=pen)


def draw_contours(
    relief: Relief,
    levels: Floats,
    *,
    index: Sequence[bool],
    pen: Pen,
    text_height: float,
    detail: float,
    avoid: Sequence[BaseGeometry] = (),
) -> tuple[list[Item], BaseGeometry]:
    """Return labelled contours, heavy where `index` says so, and the ground under the labels."""
    traced = [
        (line, numeral, bold)
        for level, numeral, bold in zip(levels, numerals(levels), index, strict=True)
        for line in simplify(relief.lines(level), detail / 2)
    ]
    # Index contours choose their places first.
    traced.sort(key=lambda each: not each[2])
    obstacles = shapely.STRtree([*(shapely.LineString(line) for line, _, _ in traced), *avoid])
    labeller = ContourLabeller(relief.ground, obstacles, text_height, pen)
    pieces: dict[bool, list[Polylines]] = {True: [], False: []}
    for number, (line, numeral, bold) in enumerate(traced):
        pieces[bold].append(labeller.label(number, line, numeral))
    items = [
        Strokes(Polylines.join(pieces[False]), pen=pen),
        heavy(Polylines.join(pieces[True]), pen),
    ]
    return [*items, *labeller.texts], shapely.union_all(labeller.boxes)
