"""Lowering: turning the items that a device cannot draw into plain strokes, which any can."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from plotroom.display.dash import dash_lines, runs_together
from plotroom.display.errors import InputError
from plotroom.display.hatch import hatch_area, hatch_raster
from plotroom.display.items import Area, Item, Marks, Raster, Strokes, Text
from plotroom.display.letter import letter, stamp
from plotroom.display.polylines import Polylines

MAX_PATTERN_POINTS = 10_000_000
"""The most points that the dashes and hatching of one page may come to."""


def strokes_of(item: Item, line_width: float | None = None) -> Strokes:
    """Return any item as solid strokes.

    Tones are hatched for a device whose line is `line_width` wide, or else for the item's own pen.
    """
    width = line_width or item.pen.width
    match item:
        case Strokes():
            solid = runs_together(item.dash, width)
            lines = item.lines if solid else dash_lines(item.lines, item.dash)
        case Area():
            lines = hatch_area(item, width)
        case Text():
            lines = letter(item)
        case Marks():
            lines = stamp(item)
        case Raster():
            lines = hatch_raster(item, width)
    return Strokes(lines, pen=item.pen)


def lower(
    items: Iterable[Item], *, native: Callable[[Item], bool], line_width: float | None = None
) -> list[Item]:
    """Return the items in order, with those that are not `native` turned into solid strokes.

    Neighbouring strokes of one pen and style become one item, and empty ones are dropped.
    """
    lowered: list[Item] = []
    runs = groupby(
        _each_lowered(items, native, line_width),
        key=lambda item: (item.pen, item.dash) if isinstance(item, Strokes) else None,
    )
    for style, run in runs:
        if style is None:
            lowered.extend(run)
        elif lines := Polylines.join(item.lines for item in run if isinstance(item, Strokes)):
            lowered.append(Strokes(lines, pen=style[0], dash=style[1]))
    return lowered


def lower_to_strokes(items: Iterable[Item], *, line_width: float | None = None) -> list[Strokes]:
    """Return the items as a device with nothing but a pen draws them."""
    lowered = lower(items, native=lambda _: False, line_width=line_width)
    return [item for item in lowered if isinstance(item, Strokes)]


def is_flat_colour(item: Item) -> bool:
    """Say whether a picture paints the item as flat colour: any shading that names no hatch."""
    if isinstance(item, Area):
        return item.shade.hatch is None
    return isinstance(item, Raster) and not any(shade.hatch for shade in item.shades)


def _each_lowered(
    items: Iterable[Item], native: Callable[[Item], bool], line_width: float | None
) -> Iterator[Item]:
    pattern_points = 0
    for item in items:
        if native(item):
            yield item
            continue
        strokes = strokes_of(item, line_width)
        if isinstance(item, Area | Raster) or (isinstance(item, Strokes) and item.dash):
            pattern_points += len(strokes.lines.points)
        if pattern_points > MAX_PATTERN_POINTS:
            raise InputError(
                f"the page's dashes and hatching pass the limit of {MAX_PATTERN_POINTS:,} points;"
                " use coarser patterns or a smaller drawing"
            )
        yield strokes
