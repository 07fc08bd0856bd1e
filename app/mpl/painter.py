"""Paint as ink: what each fill and line becomes where nothing can be painted over."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from plotroom.display.carousel import is_grey, nearest_pen, own_pens
from plotroom.display.cover import Cover, uncovered
from plotroom.display.dash import dash_lines
from plotroom.display.items import Area, Item, Marks, Strokes
from plotroom.display.polylines import Box, Point, Polylines
from plotroom.display.region import Region
from plotroom.display.style import (
    CAROUSEL,
    MAX_PEN_WIDTH,
    SOLID,
    WHITE,
    Colour,
    Dash,
    Pen,
    Shade,
    blend,
    tone_of,
)

BLACK: Colour = (0, 0, 0)

_OUTLINE = 0.15


class Paint(NamedTuple):
    colour: Colour
    opacity: float = 1.0

    @property
    def tint(self) -> Colour:
        """The colour that it makes on white."""
        return blend(WHITE, self.colour, self.opacity)

    @property
    def is_paper(self) -> bool:
        return tone_of(self.tint) < 0.02

    @property
    def is_opaque(self) -> bool:
        """Whether it hides what is under it. A legend's box lets a fifth through, and counts."""
        return self.opacity >= 0.75


class Line(NamedTuple):
    """How a path is stroked. Lengths are millimetres."""

    paint: Paint
    width: float
    dash: Dash = SOLID
    phase: float = 0.0

    @property
    def pen(self) -> Pen:
        return Pen(1, self.paint.colour, min(round(self.width, 6), MAX_PEN_WIDTH))


class Painter:
    """Gathers a page's items and what covers them. A printer's page has a `cell`."""

    def __init__(self, page: Box, cell: Point | None) -> None:
        self.page, self.cell = page, cell
        self.graded: set[Colour] = set()
        """Colours that are steps of a colour map, and so need not each have a pen."""
        self._items: list[Item] = []
        self._covers: list[Cover] = []

    @property
    def latest(self) -> Item | None:
        return self._items[-1] if self._items else None

    def add(self, item: Item, clip: Region | None = None) -> None:
        if shown := clip.clip(item) if clip else item:
            self._items.append(shown)

    def cover(self, region: Region, clip: Region | None, *, shading_only: bool = False) -> None:
        """Hide whatever has been drawn so far within a region."""
        if self._items and region.bounds:
            whole = clip is None or clip.holds(region.bounds)
            shown = region & clip if clip and not whole else region
            self._covers.append(Cover(len(self._items), shown, shading_only))

    def fill(self, rings: Polylines, paint: Paint, clip: Region, *, edged: bool) -> None:
        """Shade an area. Hatching needs an edge, so one is drawn unless the area is `edged`."""
        if paint.is_opaque:
            self.cover(Region.of(rings, "nonzero"), clip)
        self.shade(rings, paint, clip, edged=edged)

    def shade(self, rings: Polylines, paint: Paint, clip: Region, *, edged: bool) -> None:
        """Shade an area without hiding anything."""
        if paint.is_paper:
            return
        shade, pen = Shade(tone_of(paint.tint), colour=paint.tint), Pen(1, paint.colour)
        self.add(Area(rings, shade, pen=pen, rule="nonzero"), clip)
        if not (edged or self.cell):
            self.add(Strokes(rings.closed(), pen=replace(pen, width=_OUTLINE)), clip)

    def stroke(self, lines: Polylines, line: Line, clip: Region) -> None:
        """Draw lines. White ones clear a path through what is under them."""
        lines, dash = lines.without_repeats(), line.dash
        if self.cell and dash and max(dash[::2]) < self.cell[0] / 2:
            dash = (0.0, self.cell[1])  # Anything longer would print as a mixture of signs.
        if line.phase or line.paint.is_paper:
            lines, dash = dash_lines(lines, dash, phase=line.phase), SOLID
        if not line.paint.is_paper:
            self.add(Strokes(lines, pen=line.pen, dash=dash), clip)
        elif line.paint.is_opaque and tone_of(line.paint.colour) < 0.02:
            for path in lines:
                track = shapely.linestrings(path) if len(path) > 1 else shapely.points(path[0])
                self.cover(Region(shapely.buffer(track, line.width / 2, quad_segs=2)), clip)

    def items(self) -> list[Item]:
        """Return what shows in the end, with a pen for each colour."""
        items = uncovered(self._items, self._covers) if not self.cell else self._printed()
        colours = dict.fromkeys(item.pen.ink for item in items)
        hues = [colour for colour in colours if not is_grey(colour) and colour not in self.graded]
        # More colours than any carousel holds are taken for a colour map too.
        own = own_pens(hues, taken=[1]) if len(hues) < len(CAROUSEL) else {}
        numbers = {colour: own.get(colour) or nearest_pen(colour) for colour in colours}
        return [
            replace(item, pen=replace(item.pen, number=numbers[item.pen.ink])) for item in items
        ]

    def _printed(self) -> list[Item]:
        """Return what shows on a printer, where a mark is a character and cannot be cut."""
        items = list(self._items)
        for depth, item in enumerate(items):
            if isinstance(item, Marks):
                shown = np.ones(len(item.points), dtype=bool)
                for cover in self._covers:
                    if cover.depth > depth and not cover.shading_only:
                        shown &= ~cover.region.contains(*item.points.T)
                items[depth] = replace(item, points=item.points[shown])
        whole = [item for item in items if isinstance(item, Marks)]
        rest = [Strokes.of([]) if isinstance(item, Marks) else item for item in items]
        return [*uncovered(rest, self._covers), *whole]
