"""Shading with lines, for devices that have only a pen or a beam."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from plotroom.display.dash import FINEST_PATTERN, check_pieces
from plotroom.display.items import Area, FillRule, Raster
from plotroom.display.letter import rotation
from plotroom.display.polylines import Bools, Box, Floats, Ints, Point, Polylines
from plotroom.display.scanlines import Spans, crossing_count, spans
from plotroom.display.style import Hatch, Shade

_FAINTEST = 0.02
_CROSS_FROM = 0.45
_SOLID_FROM = 0.98
# Lines exactly a pen's width apart would leave hairlines of paper between them.
_OVERLAP = 0.85

# Every line has its own threshold, in an order that keeps any tone's lines evenly spread.
_THRESHOLDS = (np.array([0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15]) + 0.5) / 16
_MOST_SAMPLES = 16_000_000


def hatch_for(shade: Shade, line_width: float) -> Hatch | None:
    """Return the shade's own hatch, or the one whose ink covers the share of paper its tone asks.

    >>> hatch_for(Shade(0.25), line_width=0.3)
    Hatch(spacing=1.2, angle=45.0, cross=False)
    """
    line_width = max(line_width, FINEST_PATTERN)
    if shade.hatch:
        return shade.hatch
    if shade.tone < _FAINTEST:
        return None
    if shade.tone >= _SOLID_FROM:
        return Hatch(line_width * _OVERLAP, angle=0)
    if shade.tone < _CROSS_FROM:
        return Hatch(line_width / shade.tone)
    # Each set covers a share of what the other leaves bare.
    return Hatch(line_width / (1 - math.sqrt(1 - shade.tone)), cross=True)


def _frames(hatch: Hatch) -> list[Floats]:
    """Return, for each set of lines, the matrix into a space where they are y = 0.5, 1.5, ..."""
    angles = (hatch.angle, hatch.angle + 90) if hatch.cross else (hatch.angle,)
    return [rotation(-angle) / max(hatch.spacing, FINEST_PATTERN) for angle in angles]


def _back_and_forth(found: Spans, frame: Floats) -> Polylines:
    rows, left, right = found
    backwards = rows % 2 == 1
    order = np.lexsort((np.where(backwards, -left, left), rows))
    starts = np.column_stack([np.where(backwards, right, left), rows + 0.5])[order]
    ends = np.column_stack([np.where(backwards, left, right), rows + 0.5])[order]
    inverse = np.linalg.inv(frame)
    return Polylines.of_segments(starts @ inverse, ends @ inverse)


def hatch_rings(
    rings: Polylines, hatch: Hatch, *, rule: FillRule = "evenodd", through: Point | None = None
) -> Polylines:
    """Return the hatch lines within closed rings.

    The lines belong to the page, not to the rings, so neighbouring areas match along their border.
    `through` is a point that one line of each set passes through.
    """
    sets = []
    for frame in _frames(hatch):
        shift = np.zeros(2) if through is None else np.array([0, 0.5]) - np.array(through) @ frame
        turned = rings.with_points(rings.points @ frame + shift)
        check_pieces(crossing_count(turned) / 2, "hatch lines")
        lines = _back_and_forth(spans(turned, rule), frame)
        sets.append(lines.with_points(lines.points - shift @ np.linalg.inv(frame)))
    return Polylines.join(sets)


def hatch_area(area: Area, line_width: float) -> Polylines:
    """Return the lines that shade an area. Solid ink is edged too, so that no sliver vanishes."""
    hatch = hatch_for(area.shade, line_width)
    if hatch is None:
        return Polylines.of()
    lines = hatch_rings(area.rings, hatch, rule=area.rule)
    solid = area.shade.hatch is None and area.shade.tone >= _SOLID_FROM
    return Polylines.join([lines, area.rings]) if solid else lines


def hatch_raster(raster: Raster, line_width: float) -> Polylines:
    """Return the lines that shade a raster.

    Up to 16 classes each get their own hatch. Other rasters are ruled with lines that start and
    stop as the tone passes each line's threshold, so a picture keeps its gradations.
    """
    if not 0 < len(raster.shades) <= len(_THRESHOLDS):
        tones = Raster(raster.tones, raster.box)
        ruling = Hatch(max(line_width, FINEST_PATTERN), angle=0)
        return _rule(tones, ruling, lambda cells, rows: cells > _THRESHOLDS[rows % 16, None])
    parts = []
    for index, shade in enumerate(raster.shades):
        if (hatch := hatch_for(shade, line_width)) and (raster.cells == index).any():
            parts.append(_rule(raster, hatch, lambda cells, _, wanted=index: cells == wanted))  # type: ignore[misc]
    return Polylines.join(parts)


def _rule(
    raster: Raster, hatch: Hatch, inked: Callable[[NDArray[np.float32], Ints], Bools]
) -> Polylines:
    """Walk along each hatch line, and draw where `inked` says so of the cells and line numbers."""
    sets = []
    for frame in _frames(hatch):
        box = Box.around(raster.box.ring @ frame)
        assert box is not None
        check_pieces(box.height, "hatch lines")
        rows = np.arange(math.floor(box.y0), math.ceil(box.y1))
        # Steps of a fifth of a millimetre, or a third of a cell, are finer than a pen shows.
        cell = min(np.array([raster.box.height, raster.box.width]) / raster.cells.shape)
        step = np.clip(cell / 3, 0.05, 0.2) / max(hatch.spacing, FINEST_PATTERN)
        count = max(1, min(math.ceil(box.width / step), _MOST_SAMPLES // len(rows)))
        stops = np.linspace(box.x0, box.x1, count + 1)
        along, across = (stops[:-1] + stops[1:]) / 2, rows[:, None] + 0.5
        (xx, xy), (yx, yy) = np.linalg.inv(frame)
        mask = inked(raster.sample(along * xx + across * yx, along * xy + across * yy), rows)
        line, stop = np.nonzero(np.diff(mask, axis=1, prepend=False, append=False))
        found = Spans(rows[line[0::2]], stops[stop[0::2]], stops[stop[1::2]])
        lines = _back_and_forth(found, frame)
        sets.append(lines.with_points(lines.points.clip(raster.box[:2], raster.box[2:])))
    return Polylines.join(sets)
