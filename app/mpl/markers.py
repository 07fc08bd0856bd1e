"""Markers: solid where they are too small to hatch, and single characters on a printer."""

import numpy as np
import shapely

from plotroom.display.items import Area, Marks, Symbol
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.region import Region
from plotroom.display.style import Pen, Shade
from plotroom.mpl.painter import Line, Paint, Painter
from plotroom.mpl.paths import repeated

_LARGEST_SOLID = 3.0
# In rows: a larger marker keeps its shape on a printer, and a shorter tick is left out.
_LARGEST_CHARACTER, _SHORTEST_TICK = 2.0, 0.4


def draw_markers(
    painter: Painter,
    shape: Polylines,
    places: Floats,
    face: Paint | None,
    edge: Line | None,
    clip: Region,
) -> None:
    """Draw a shape, given about the origin, at each place."""
    if not (shape.bounds and clip.bounds and (face or edge)):
        return
    size = max(shape.bounds.width, shape.bounds.height)
    near = clip.bounds.grown(float(np.abs(shape.points).max()))
    places = places[((places >= near[:2]) & (places <= near[2:])).all(axis=1)]
    face = face if (shape.counts >= 3).any() else None
    if painter.cell and size <= _LARGEST_CHARACTER * painter.cell[1]:
        _typed(painter, shape, places[clip.contains(*places.T)], face, edge)
    elif face and face.is_opaque and (face.is_paper or (edge and edge.paint != face)):
        # Each of these shows its edge against the ones before it, so they go one at a time.
        for place in places[:, None]:
            _together(painter, shape, place, face, edge, clip, size)
    elif len(places):
        _together(painter, shape, places, face, edge, clip, size)


def _together(
    painter: Painter,
    shape: Polylines,
    places: Floats,
    face: Paint | None,
    edge: Line | None,
    clip: Region,
    size: float,
) -> None:
    lines = repeated(shape, places)
    if face and face.is_opaque:
        if len(shape) == 1 and shapely.is_simple(shapely.linestrings(shape.points)):
            regions = [*map(Region, np.asarray(shapely.polygons(places[:, None] + shape.points)))]
        else:
            regions = [Region.of(repeated(shape, place), "nonzero") for place in places[:, None]]
        for region in regions:
            painter.cover(region, clip)
    if face and face.is_opaque and not face.is_paper and size <= _LARGEST_SOLID:
        pen = Pen(1, face.colour)
        if _is_round(shape) and shape.bounds:
            painter.add(Marks(places + shape.bounds.centre, "dot", size, pen=pen), clip)
        else:
            painter.add(Area(lines, Shade(colour=face.tint), pen=pen, rule="nonzero"), clip)
        # Solid ink has been edged already.
        edge = None if edge and edge.paint == face else edge
    elif face:
        painter.shade(lines, face, clip, edged=bool(edge and not edge.paint.is_paper))
    if edge and not edge.paint.is_paper:
        painter.stroke(lines, edge, clip)


def _typed(
    painter: Painter, shape: Polylines, places: Floats, face: Paint | None, edge: Line | None
) -> None:
    assert painter.cell
    solid = face is not None and not face.is_paper
    paint = face if solid else edge and edge.paint
    minor = len(shape.points) == 2 and shape.lengths[0] < _SHORTEST_TICK * painter.cell[1]
    if paint and not paint.is_paper and not minor and len(places):
        symbol = _symbol(shape, solid=solid)
        painter.add(Marks(places, symbol, painter.cell[0], pen=Pen(1, paint.colour)))


def _is_round(shape: Polylines) -> bool:
    assert shape.bounds
    radii = np.hypot(*(shape.points - shape.bounds.centre).T)
    return len(shape) == 1 and len(radii) > 8 and bool(radii.min() > 0.95 * radii.max())


def _symbol(shape: Polylines, *, solid: bool) -> Symbol:
    """Return the display list's symbol that is most like a marker."""
    if _is_round(shape):
        return "dot" if solid else "circle"
    starts, ends = shape.without_repeats().segments()
    upright = bool((np.abs(ends - starts).min(axis=1) < 1e-6).all())
    if len(starts) <= 2 or (len(starts) == 12 and len(shape) == 1):
        return "plus" if upright else "cross"
    if len(shape) == 1 and len(starts) <= 4:
        return "triangle" if len(starts) == 3 else "square" if upright else "diamond"
    return "star"
