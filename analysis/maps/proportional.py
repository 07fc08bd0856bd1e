"""Circles whose areas are in proportion to values."""

import math

import numpy as np
import shapely

from plotroom.analysis.maps.classing import Classes
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import RED
from plotroom.analysis.maps.scales import roundest
from plotroom.analysis.maps.shading import Fill
from plotroom.analysis.maps.shapes import lines_of
from plotroom.analysis.reports import written
from plotroom.display.clip import clip_lines
from plotroom.display.items import Item, Raster, Strokes
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.style import Pen, Shade

_COVER, _MOST_MASKED = 0.2, 3000
_PRINTED = (".", "o", "O", "O-", "OXAV")


def rings_about(centres: Floats, radii: Floats) -> Polylines:
    """Return circles, with as many sides as the largest needs."""
    sides = int(np.clip(12 * math.sqrt(radii.max(initial=0)) + 8, 8, 360))
    unit = np.exp(2j * np.pi * (np.arange(sides + 1) % sides) / sides).view(float).reshape(-1, 2)
    points = centres[:, None] + radii[:, None, None] * unit
    return Polylines(points.reshape(-1, 2), np.arange(len(centres) + 1) * (sides + 1))


def stacked(centres: Floats, radii: Floats) -> Polylines:
    """Return circles, each broken where a smaller one lies over it."""
    rings = rings_about(centres, radii)
    if not 1 < len(rings) <= _MOST_MASKED:
        return rings
    discs = np.asarray(shapely.polygons(rings.points.reshape(len(rings), -1, 2)))
    outlines, rank = shapely.boundary(discs), np.argsort(np.argsort(-radii, kind="stable"))
    under, over = shapely.STRtree(discs).query(outlines, "intersects")
    for each in np.unique(under[rank[over] > rank[under]]):
        outlines[each] -= shapely.union_all(
            discs[over[(under == each) & (rank[over] > rank[each])]]
        )
    return lines_of(outlines)


def circles(
    places: Floats, values: Floats, ground: float, frame: Frame, legend: Legend, pen: Pen = RED
) -> list[Item]:
    """Return a circle for each value above 0, scaled to suit so much `ground`, and add the key."""
    letters = frame.lettering
    shown = (values > 0) & shapely.intersects_xy(shapely.box(*frame.box), *places.T)
    if not shown.any():
        return []
    places, values = places[shown], values[shown]
    if letters.sheet.cell:
        return [printed_sizes(places, values, frame, legend)]
    height, largest = letters.height(), float(values.max())
    biggest = float(
        np.clip(
            math.sqrt(_COVER * ground / (math.pi * values.sum() / largest)),
            0.5 * height,
            2.4 * height,
        )
    )

    def radii(sizes: Floats) -> Floats:
        return np.maximum(biggest * np.sqrt(sizes / largest), 0.08 * height)

    samples = [roundest(0.6 * share * largest, share * largest) for share in (1, 0.3, 0.06)]
    for value in [each for each in samples if each >= values.min()] or [largest]:
        legend.mark(written(value), "circle", 2 * float(radii(np.array(value))), pen)
    return [Strokes(clip_lines(stacked(places, radii(values)), frame.box), pen=pen)]


def printed_sizes(places: Floats, values: Floats, frame: Frame, legend: Legend) -> Raster:
    """Return a heavier character for a greater value. Of two in one cell, the greater shows."""
    classes, (x, y), order = Classes.of(values, len(_PRINTED)), frame.nodes(), np.argsort(values)
    shades = [Shade(strikes=each) for each in _PRINTED[-len(classes) :]]
    legend.swatches(classes.names(), list(map(Fill, shades)))
    cells = np.full((len(y), len(x)), np.nan, dtype=np.float32)
    column, row = (
        ((places - frame.box[:2]) / (frame.box.width, frame.box.height) * (len(x), len(y)))
        .astype(int)
        .clip(0, (len(x) - 1, len(y) - 1))
        .T
    )
    cells[row[order], column[order]] = classes.index(values)[order]
    return Raster(cells, frame.box, tuple(shades))
