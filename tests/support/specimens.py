"""Drawings that every device has to cope with."""

import numpy as np

from plotroom.display import (
    DASH_DOT,
    DASHED,
    Area,
    Box,
    Drawing,
    Hatch,
    Marks,
    Page,
    Pen,
    Raster,
    Shade,
    Strokes,
    Text,
)

SIZE = (260, 180)


def circle(x, y, radius, points=73):
    angles = np.linspace(0, 2 * np.pi, points)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def sampler():
    """One page with all five kinds of item. Its circles are round; its wedge darkens eastwards."""
    wedge = np.tile(np.linspace(0, 1, 60), (10, 1))
    classes = np.add.outer(np.arange(3), np.arange(4)).astype(float) % 3
    classes[0, 0] = np.nan
    shades = (Shade(0.15), Shade(0.4), Shade(0.8))
    symbols = ["dot", "plus", "cross", "star", "circle", "square", "triangle", "diamond"]
    items = [
        Area.of([circle(45, 110, 30), circle(45, 110, 13)], Shade(0.3), pen=Pen(4)),
        Area.of([Box(90, 85, 125, 135).ring], Shade(0.5, Hatch(3, 30, cross=True)), pen=Pen(3)),
        Area.of([[(135, 85), (170, 85), (152, 135)]], pen=Pen(2)),
        Raster(wedge, Box(15, 15, 165, 40)),
        Raster(classes, Box(180, 15, 244, 63), shades, pen=Pen(5)),
        Strokes.of([Box(5, 5, 255, 175).ring, circle(213, 110, 30)]),
        Strokes.of([[(15, 72), (165, 72)]], pen=Pen(2), dash=DASHED),
        Strokes.of([[(15, 63), (165, 63)]], pen=Pen(4), dash=DASH_DOT),
        Text("Año 1978: Größe ±5° Müller", (130, 155), 7, align="centre"),
        Text("slanted", (213, 110), 4, angle=30, slant=15, align="centre", valign="middle"),
        *(Marks([(20 + 20 * k, 51)], symbol, 4) for k, symbol in enumerate(symbols)),
    ]
    return Drawing.of(SIZE, items)


DEGENERATE = {
    "no pages": Drawing(),
    "blank page": Drawing.of(SIZE),
    "empty items": Drawing.of(SIZE, [Strokes.of([]), Area.of([]), Text("", (9, 9)), Marks([])]),
    "one dot": Drawing.of(SIZE, [Strokes.of([[(50, 50)]])]),
    "no length": Drawing.of(SIZE, [Strokes.of([[(50, 50), (50, 50)]], dash=DASHED)]),
    "flat area": Drawing.of(SIZE, [Area.of([[(10, 10), (90, 10), (50, 10)]])]),
    "empty raster": Drawing.of(SIZE, [Raster([[np.nan]], Box(0, 0, 10, 10))]),
    "tiny page": Drawing.of((0.01, 0.01), [Strokes.of([[(0, 0), (0.01, 0.01)]])]),
    "huge page": Drawing.of((9000, 6000), [Strokes.of([[(0, 0), (9000, 6000)]])]),
    "off the page": Drawing.of(SIZE, [Strokes.of([[(-400, -50), (-300, -20)]])]),
    "blank between": Drawing([*sampler().pages, Page(SIZE), *sampler().pages]),
}
