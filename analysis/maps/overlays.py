"""What is drawn over a map: data points, named places and arrows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLUE, Lettering
from plotroom.analysis.maps.scales import numerals, roundest
from plotroom.analysis.maps.style import MapStyle
from plotroom.display.drawing import bounds_of
from plotroom.display.items import Item, Marks, Strokes, Symbol, Text
from plotroom.display.letter import rotation
from plotroom.display.polylines import Box, Floats, Point, Polylines
from plotroom.display.style import Pen

# Marks that cover more of the ground than this would bury the map.
_MOST_COVER, _MOST_CELLS = 0.1, 0.15
_COMPASS = ["E", "NE", "N", "NW", "W", "SW", "S", "SE"]


@dataclass(frozen=True)
class View:
    """One frame of a map. `ground` is the part of the page that the data speak for."""

    frame: Frame
    ground: BaseGeometry
    style: MapStyle

    @property
    def lettering(self) -> Lettering:
        return self.frame.lettering

    def sample(self, evaluate: Callable[[Floats, Floats], Floats]) -> tuple[Floats, Floats, Floats]:
        """Return columns and rows of the page, and a surface's values where they cross."""
        x, y = self.frame.nodes()
        places = self.frame.to_map(np.stack(np.meshgrid(x, y), axis=-1))
        return x, y, evaluate(places[..., 0], places[..., 1])


class Overlay(Protocol):
    def draw(self, view: View, under: Sequence[Item]) -> list[Item]:
        """Return the overlay. `under` is what the overlays before it have drawn."""

    def explain(self, legend: Legend, view: View) -> None:
        """Add to the legend. This is asked only if something was drawn."""


def footprints(items: Sequence[Item], margin: float) -> list[BaseGeometry]:
    """Return the ground that marks and lettering stand on."""
    boxes: list[BaseGeometry] = []
    for item in items:
        if isinstance(item, Marks):
            low, high = item.points - item.size / 2, item.points + item.size / 2
            boxes += list(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))
        elif isinstance(item, Text) and (box := bounds_of(item)):
            boxes.append(shapely.box(*box.grown(margin)))
    return boxes


@dataclass(frozen=True)
class Points:
    """Data points. They are left off where they would bury the map, unless they are asked for."""

    places: Floats
    label: str = "Data point"
    symbol: Symbol = "plus"
    pen: Pen = BLUE
    printed: Symbol | None = "dot"
    """The symbol on a printer. With None, they are printed only on request."""
    crowd: int = 0
    """How many points the map has in all, if these are only some of them."""
    always: bool = False

    def draw(self, view: View, under: Sequence[Item]) -> list[Item]:
        cell, (symbol, size) = view.lettering.sheet.cell, self._mark(view)
        if cell:
            room = _MOST_CELLS * view.ground.area / math.prod(cell) if self.printed else 0
        else:
            room = _MOST_COVER * view.ground.area / size**2
        asked = view.style.points
        wanted = max(len(self.places), self.crowd) <= room if asked is None else asked
        if not (len(self.places) and (wanted or self.always)):
            return []
        return [Marks(view.frame.to_page(self.places), symbol, size, pen=self.pen)]

    def explain(self, legend: Legend, view: View) -> None:
        legend.mark(self.label, *self._mark(view), self.pen)

    def _mark(self, view: View) -> tuple[Symbol, float]:
        if cell := view.lettering.sheet.cell:
            return self.printed or self.symbol, cell[0]
        return self.symbol, (0.45 if self.symbol == "dot" else 0.6) * view.lettering.height()


@dataclass(frozen=True)
class Places:
    """Places marked with a short name, and a note on each for the legend."""

    places: Floats
    names: Sequence[str]
    notes: Sequence[str]
    pens: Sequence[Pen]

    def draw(self, view: View, under: Sequence[Item]) -> list[Item]:
        letters, centres = view.lettering, view.frame.to_page(self.places)
        size = 0.8 * letters.height()
        marks = [
            Marks(c[None], "dot", size, pen=p) for c, p in zip(centres, self.pens, strict=True)
        ]
        items: list[Item] = [] if letters.sheet.cell else [*marks]
        taken = [] if letters.sheet.cell else footprints([*under, *items], 0)
        for centre, name, pen in zip(centres, self.names, self.pens, strict=True):
            name = f"({name})" if letters.sheet.cell else name
            # A name beside another place's dot would seem to be that one's.
            others = shapely.MultiPoint(centres[(centres != centre).any(axis=1)])
            aloof = [] if letters.sheet.cell else [others.buffer(1.6 * size), view.ground.boundary]
            spot, box = self._spot(view, centre, name, shapely.union_all([*taken, *aloof]))
            taken.append(box)
            items.append(letters.text(name, *spot, size=1.15, align="centre", pen=pen))
            if not letters.sheet.cell and shapely.distance(box, shapely.Point(centre)) > size * 1.5:
                leader = shapely.shortest_line(shapely.Point(centre), box)
                items.append(Strokes.of([shapely.get_coordinates(leader)], pen=pen))
        return items

    def explain(self, legend: Legend, view: View) -> None:
        letters = view.lettering
        for name, note, pen in zip(self.names, self.notes, self.pens, strict=True):
            if legend.room < 11 * letters.line():
                legend.note("The report lists the rest.")
                break
            name = f"({name})" if letters.sheet.cell else name
            legend.sample(
                note,
                lambda at, n=name, p=pen: [letters.text(n, *at, align="centre", pen=p)],  # type: ignore[misc]
            )

    def surroundings(self, view: View) -> BaseGeometry:
        """Return the ground to keep clear of contours, which crowd into a blot round a pole."""
        return shapely.MultiPoint(view.frame.to_page(self.places)).buffer(view.lettering.height())

    @staticmethod
    def _spot(
        view: View, centre: Floats, name: str, taken: BaseGeometry
    ) -> tuple[Point, BaseGeometry]:
        """Return the nearest clear spot for a name, and the ground that it would stand on."""
        letters, cell = view.lettering, view.lettering.sheet.cell
        pad = -0.01 if cell else 0.3 * letters.height()
        half = np.array([letters.width(name, 1.15), cell[1] if cell else letters.height(1.15)]) / 2
        turns = np.radians([40, 140, -40, -140, 90, -90, 0, 180])
        ways = np.column_stack([np.cos(turns), np.sin(turns)])
        reaches = np.arange(12)[:, None, None] * 0.6 * letters.line() + half + letters.space
        spots = [
            letters.snap(*spot) for spot in [centre, *(centre + ways * reaches).reshape(-1, 2)]
        ]
        boxes = [Box(*(spot - half), *(spot + half)).grown(pad) for spot in spots]
        for spot, box in zip(spots, boxes, strict=True):
            shape = shapely.box(*box)
            if view.frame.box.holds(box) and not shape.intersects(taken):
                return spot, shape
        return spots[0], shapely.box(*boxes[0])


@dataclass(frozen=True)
class Arrows:
    """A field of vectors. `evaluate` gives east and north; `axial` ones have no head."""

    evaluate: Callable[[Floats, Floats], tuple[Floats, Floats]]
    axial: bool = False

    def draw(self, view: View, under: Sequence[Item]) -> list[Item]:
        centres, vectors = self._field(view)
        if view.lettering.sheet.cell:
            signs = ["E-W", "NE-SW", "N-S", "NW-SE"] * 2 if self.axial else _COMPASS
            turns = np.rint(np.arctan2(vectors[:, 1], vectors[:, 0]) / (np.pi / 4)).astype(int)
            return [
                view.lettering.text(signs[turn % 8], x, y, align="centre")
                for (x, y), turn in zip(centres, turns, strict=True)
            ]
        return [self._arrows(centres, vectors * self._scale(view, vectors))]

    def explain(self, legend: Legend, view: View) -> None:
        if view.lettering.sheet.cell:
            sign = "E-W" if self.axial else _COMPASS[0]
            legend.sample("Direction", lambda at: [view.lettering.text(sign, *at, align="centre")])
            return
        scale = self._scale(view, self._field(view)[1])
        length = roundest(*np.array([0.45, 0.95]) * self._pitch(view) / scale)
        vector = np.array([[length * scale, 0]])
        label = f"Vector of length {numerals([length])[0]}"
        legend.sample(label, lambda at: [self._arrows(np.array([at]), vector)])

    def _pitch(self, view: View) -> float:
        cell = view.lettering.sheet.cell
        return (6 if self.axial else 3) * cell[1] if cell else 4.2 * view.lettering.height()

    def _scale(self, view: View, vectors: Floats) -> float:
        return 0.9 * self._pitch(view) / (float(np.hypot(*vectors.T).max(initial=0)) or 1)

    def _field(self, view: View) -> tuple[Floats, Floats]:
        box, pitch = view.frame.box, self._pitch(view)
        x, y = (np.arange(a + pitch / 2, b, pitch) for a, b in (box[0::2], box[1::2]))
        centres = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
        centres = centres[shapely.contains_xy(view.ground.buffer(-pitch / 4), *centres.T)]
        return centres, np.column_stack(self.evaluate(*view.frame.to_map(centres).T))

    def _arrows(self, centres: Floats, vectors: Floats) -> Strokes:
        tips = centres + vectors / 2
        lines = [Polylines.of_segments(centres - vectors / 2, tips)]
        if not self.axial:
            left, right = (tips - 0.3 * vectors @ rotation(turn) for turn in (-22, 22))
            lines.append(Polylines.of(np.stack([left, tips, right], axis=1)))
        return Strokes(Polylines.join(lines), pen=BLUE)
