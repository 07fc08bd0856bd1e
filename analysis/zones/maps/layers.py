"""Points and lines that are drawn over zones, and the names that are written in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from plotroom.analysis.inputs.shapes import Geometries
from plotroom.analysis.maps.classing import Classes
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BROWN, GREEN, RED, VIOLET
from plotroom.analysis.maps.proportional import circles
from plotroom.analysis.maps.shapes import lines_of, rings_of, strings_of
from plotroom.analysis.zones.maps.canvas import Canvas
from plotroom.display.clip import clip_lines
from plotroom.display.items import Item, Marks, Strokes, Symbol, Text
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.style import Pen

_PENS = (RED, GREEN, VIOLET, BROWN)
_SYMBOLS: tuple[Symbol, ...] = ("dot", "triangle", "square", "diamond")
_WIDTHS, _MOST_LABELS = 4, 5000


@dataclass(frozen=True, eq=False)
class Layer:
    """Points and lines in the zones' coordinates. With `values`, they grow in size and in width."""

    geometries: Geometries = field(repr=False)
    name: str
    values: Floats | None = field(default=None, repr=False)

    def draw(self, number: int, frame: Frame, legend: Legend) -> list[Item]:
        pen, letters = _PENS[number % len(_PENS)], frame.lettering
        shapes = shapely.transform(np.asarray(self.geometries, dtype=object), frame.to_page)
        spots = shapely.get_dimensions(shapes) == 0
        places, rows = shapely.get_coordinates(shapes[spots], return_index=True)
        items: list[Item] = []
        if self.values is not None:
            legend.note(self.name)
            items += circles(
                places,
                self.values[spots][rows],
                frame.box.width * frame.box.height / 4,
                frame,
                legend,
                pen,
            )
        elif len(places):
            symbol = _SYMBOLS[number % len(_SYMBOLS)]
            size = letters.space * (0.5 if number == 0 else 0.9)
            items.append(
                Marks(
                    places[shapely.intersects_xy(shapely.box(*frame.box), *places.T)],
                    symbol,
                    size,
                    pen=pen,
                )
            )
            legend.mark(self.name, symbol, size, pen)
        if spots.all():
            return items
        values = None if self.values is None or letters.sheet.cell else self.values[~spots]
        classes = (
            Classes.of(values[np.isfinite(values)], _WIDTHS)
            if values is not None and np.isfinite(values).any()
            else None
        )
        widths = (
            classes.index(values)
            if classes and values is not None
            else np.zeros((~spots).sum(), dtype=int)
        )
        for width, name in reversed(list(enumerate(classes.names() if classes else [self.name]))):
            own = shapes[~spots][widths == width]
            items.append(
                _wide(
                    clip_lines(Polylines.join([lines_of(own), rings_of(own)]), frame.box),
                    width,
                    pen,
                )
            )
            legend.line(name, lambda line, w=width: _wide(line, w, pen))  # type: ignore[misc]
        return items


def _wide(lines: Polylines, extra: int, pen: Pen) -> Strokes:
    """Return lines that are drawn so many more times, side by side."""
    if not extra:
        return Strokes(lines, pen=pen)
    offsets = (np.arange(extra + 1) - extra / 2) * 0.9 * pen.width
    return Strokes(
        Polylines.join(lines_of(shapely.offset_curve(strings_of(lines), each)) for each in offsets),
        pen=pen,
    )


def labels_that_fit(canvas: Canvas, names: Sequence[str]) -> tuple[list[Text], int]:
    """Return the names that fit within their zones, on one line or two, and how many do not."""
    letters, texts, left_out = canvas.frame.lettering, list[Text](), 0
    polygons, least = canvas.polygons, 1.5 * letters.height(0.85) * letters.space
    for zone in np.flatnonzero(shapely.area(polygons) > 0).tolist():
        words = names[zone].split()
        ways = [[" ".join(words)]] + [
            [" ".join(words[:k]), " ".join(words[k:])] for k in range(1, min(len(words), 5))
        ]
        ways[1:] = sorted(ways[1:], key=lambda rows: max(map(len, rows)))[:1]
        found = None
        if words and polygons[zone].area > least and len(texts) < _MOST_LABELS:
            found = next(filter(None, (_fitted(canvas, zone, rows) for rows in ways)), None)
        texts += found or []
        left_out += bool(words) and not found
    return texts, left_out


def _fitted(canvas: Canvas, zone: int, rows: list[str]) -> list[Text] | None:
    letters, polygon = canvas.frame.lettering, canvas.polygons[zone]
    leading = letters.line() if letters.sheet.cell else 1.5 * letters.height(0.85)
    half = (
        np.array([max(letters.width(row, 0.85) for row in rows), leading * (len(rows) - 0.3)]) / 2
    )
    steps = np.array(
        [(across, up) for across in (0, -1, 1, -2, 2) for up in (0, -1, 1, -2, 2, -3, 3)]
    )
    places = (
        canvas.centres[zone] + steps[np.argsort(np.hypot(*steps.T), kind="stable")] * leading * 0.6
    )
    fits = shapely.contains(polygon, shapely.box(*(places - half).T, *(places + half).T))
    if not fits.any():
        return None
    x, y = places[fits.argmax()]
    return [
        letters.text(row, x, y + leading * ((len(rows) - 1) / 2 - k), size=0.85, align="centre")
        for k, row in enumerate(rows)
    ]
