"""The same map for a pen or a beam."""

from functools import partial

import numpy as np
import shapely

from plotroom.analysis.maps.classing import hatchings
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLUE, Lettering
from plotroom.analysis.maps.scales import round_step
from plotroom.analysis.maps.shading import Fill, distinct_fills
from plotroom.analysis.maps.shapes import rings_of
from plotroom.analysis.matrices.cells import Cells, CellStyle
from plotroom.display.drawing import Page, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Marks, Raster, Strokes
from plotroom.display.polylines import Box, Floats, Ints, Point, Polylines, ranks

_OUTLINED, _DOTTED = 1.2, 3.0
"""The least side of a cell that is outlined, and of one that holds dots, in millimetres."""


def drawn(cells: Cells, sheet: Sheet, style: CellStyle) -> Page:
    edges = cells.grid.edges
    layout = MapLayout(
        style.turned(sheet),
        edges.grown(0.05 * max(edges.width, edges.height) * style.numbers),
        title=cells.title if style.title is None else style.title,
        subtitle=cells.subtitle,
        framed=False,
    )
    (frame,), legend, letters = layout.frames, layout.legend, layout.lettering
    box = Box(*frame.to_page(np.reshape(edges, (2, 2))).ravel().tolist())
    index, pitch = cells.index[::-1], np.multiply(cells.grid.cell, frame.scales)
    legend.heading(cells.grid.name or "Value")
    labels = [f"{name} ({count:,})" for name, count in zip(cells.names, cells.counts, strict=True)]
    fills = (hatchings if cells.ordered else distinct_fills)(len(labels), letters)
    if style.dots:
        items = _dotted(index, box, pitch, labels, legend, letters)
    else:
        way = 1 if cells.ordered else -1
        legend.swatches(labels[::way], fills[::way])
        items = _shaded(index, box, pitch, fills)
    legend.gap()
    if style.histogram and legend.room > 9 * letters.line():
        _histogram(cells.counts, fills, legend, letters)
    items.append(Strokes.of([box.ring]))
    if pitch.min() >= _OUTLINED:
        items.append(Strokes(_borders(index, box, pitch)))
    return layout.page([*items, *(_numbers(cells, style, box, frame) if style.numbers else [])])


def _shaded(index: Ints, box: Box, pitch: Floats, fills: list[Fill]) -> list[Item]:
    if pitch.min() < _OUTLINED:
        cells = np.where(index < 0, np.nan, index).astype(np.float32)
        return [Raster(cells, box, tuple(fill.shade for fill in fills), pen=fills[0].pen)]
    items: list[Item] = []
    for kind, fill in enumerate(fills):
        row, column = np.nonzero(np.diff(index == kind, axis=1, prepend=False, append=False))
        runs = shapely.union_all(
            shapely.box(column[::2], row[::2], column[1::2], row[::2] + 1)
        ).simplify(0)
        rings = rings_of(runs)
        items += fill.items(rings.with_points(rings.points * pitch + box[:2])) if len(rings) else []
    return items


def _borders(index: Ints, box: Box, pitch: Floats) -> Polylines:
    """Return the lines between unlike cells, each straight run as one."""
    parts = []
    for cells, way in ((index, 1), (index.T, -1)):
        line, stop = np.nonzero(
            np.diff(cells[1:] != cells[:-1], axis=1, prepend=False, append=False)
        )
        points = np.column_stack([stop, line + 1])[:, ::way] * pitch + box[:2]
        parts.append(Polylines.of_segments(points[::2], points[1::2]))
    return Polylines.join(parts)


def _spots(count: Ints, most: int) -> Floats:
    """Return where so many dots stand in each of some cells of unit size, about their centres."""
    side = np.ceil(np.sqrt(count)).astype(np.int64)
    rows, columns, rank = np.repeat(-(-count // side), count), np.repeat(side, count), ranks(count)
    steps = np.column_stack([rank % columns - (columns - 1) / 2, (rows - 1) / 2 - rank // columns])
    return np.asarray(steps / (np.ceil(np.sqrt(most)) + 0.4))


def _dotted(
    index: Ints, box: Box, pitch: Floats, labels: list[str], legend: Legend, letters: Lettering
) -> list[Item]:
    if pitch.min() < _DOTTED:
        raise InputError(
            f"cells of {pitch.min():.1f} mm are too small for dots; use a larger --paper"
        )
    side, most = min(pitch.min(), 3 * letters.height()), len(labels)
    size = 0.55 * side / (np.ceil(np.sqrt(most)) + 0.4)

    def sample(level: int, centre: Point) -> list[Item]:
        return [Marks(_spots(np.array([level + 1]), most) * side + centre, "dot", size, pen=BLUE)]

    for level, label in reversed(list(enumerate(labels))):
        legend.sample(label, partial(sample, level), 0.8 * side)
    places = (np.argwhere(index >= 0)[:, ::-1] + 0.5) * pitch + box[:2]
    counts = index[index >= 0] + 1
    return [
        Marks(
            np.repeat(places, counts, axis=0) + _spots(counts, most) * side, "dot", size, pen=BLUE
        )
    ]


def _histogram(counts: Ints, fills: list[Fill], legend: Legend, letters: Lettering) -> None:
    height, width = 5 * letters.line(), min(legend.box.width / len(counts), 5 * letters.space)

    def bars(centre: Point) -> list[Item]:
        floor, items = centre[1] - height / 2, list[Item]()
        lefts = legend.box.x0 + width * np.arange(len(counts) + 1)
        tops = floor + height * counts / max(counts.max(), 1)
        for left, top, fill in zip(lefts, tops, fills, strict=False):
            items += (
                fill.items(Polylines.of([Box(left, floor, left + width, top).ring]))
                if top > floor
                else []
            )
        posts = np.maximum(np.r_[floor, tops], np.r_[tops, floor])
        lines = [[(x, floor), (x, y)] for x, y in zip(lefts, posts, strict=True) if y > floor]
        lines += [[(x, y), (x + width, y)] for x, y in zip(lefts, tops, strict=False) if y > floor]
        return [*items, Strokes.of([[(lefts[0], floor), (lefts[-1], floor)], *lines])]

    legend.note("Cells in each class")
    legend.sample("", bars, height)


def _numbers(cells: Cells, style: CellStyle, box: Box, frame: Frame) -> list[Item]:
    letters, (across, down) = frame.lettering, cells.numbers(style)
    widest = max(letters.width(str(n), 0.9) for n in across[[0, -1]])

    def chosen(numbers: Ints, first: float, last: float, room: float) -> list[tuple[str, float]]:
        pitch = (last - first) / len(numbers)
        step = (
            np.ceil(round_step(max(room / abs(pitch), 1)) / 5) * 5
            if room > 2 * abs(pitch)
            else np.ceil(room / abs(pitch))
        )
        return [
            (str(n), first + (k + 0.5) * pitch)
            for k, n in enumerate(numbers.tolist())
            if n % step == 0
        ]

    gap = 0.6 * letters.space
    items: list[Item] = []
    for number, x in chosen(across, box.x0, box.x1, widest + letters.space):
        items += [
            letters.text(number, x, y, size=0.9, align="centre")
            for y in (box.y0 - 1.8 * gap, box.y1 + 1.8 * gap)
        ]
    for number, y in chosen(down, box.y1, box.y0, letters.line(0.9)):
        items += [
            letters.text(number, box.x0 - gap, y, size=0.9, align="right"),
            letters.text(number, box.x1 + gap, y, size=0.9),
        ]
    return items
