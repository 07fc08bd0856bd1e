"""The outcome of comparing two plots."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from plotroom.comparison.findings import Findings, Place
from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.fit import Placement
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Box, Point
from plotroom.display.style import DASHED, Pen

Method = Literal["ink", "cells", "pixels"]

_PLACES_SAID, _PLACES_RINGED = 10, 200
_RING = Pen(7, (245, 150, 0), 0.45)
_MASK = Pen(3, (0, 150, 110), 0.3)


class ComparedPage(NamedTuple):
    number: int
    size: Point
    findings: Findings


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """How a plot differs from the one expected. It is true if they are equal.

    Ink is missing if only the first plot has it, and extra if only the second does. The `places`
    stand largest first.
    """

    equal: bool
    method: Method
    tolerance_mm: float
    missing_mm: float
    extra_mm: float
    pages: tuple[int, int]
    places: Sequence[Place] = field(repr=False)
    notes: Sequence[str]
    _compared: Sequence[ComparedPage] = field(repr=False, compare=False)
    _ignored: Sequence[Box] = field(repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.equal

    def __str__(self) -> str:
        lines = [self._verdict(), *self.notes, *map(self._line_for, self.places[:_PLACES_SAID])]
        if len(self.places) > _PLACES_SAID:
            lines.append(f"and {len(self.places) - _PLACES_SAID:,} smaller")
        return "\n  ".join(lines)

    def as_dict(self) -> dict[str, Any]:
        """Return what `plotroom compare --json` prints."""
        names = "equal", "method", "tolerance_mm", "missing_mm", "extra_mm", "pages", "notes"
        places = [asdict(place) for place in self.places]
        return {name: getattr(self, name) for name in names} | {"places": places}

    def draw(self, sheet: Sheet | None = None, /) -> Drawing:
        """Return the pages that differ, or else the first, with the places ringed.

        Common ink is grey, missing ink red and extra ink blue.
        """
        differing = [each for each in self._compared if not each.findings.clean]
        return Drawing([self._page(each) for each in differing or self._compared[:1]])

    def _page(self, compared: ComparedPage) -> Page:
        number, size, findings = compared
        boxes = [place.box for place in self.places if place.page == number][:_PLACES_RINGED]
        margin = max(2.5, max(size) / 120)
        rings = Strokes.of((_ring(box, margin) for box in boxes), pen=_RING)
        items: list[Item] = [*findings.picture(), rings]
        page = Page(size, items)
        whole = Box.union([page.box, page.bounds]) or page.box
        masks = [np.clip(box.ring, whole[:2], whole[2:]) for box in self._ignored]
        page = Page(size, [*items, Strokes.of(masks, pen=_MASK, dash=DASHED)])
        return Placement(shift=(-whole.x0, -whole.y0)).page(page, (whole.width, whole.height))

    def _verdict(self) -> str:
        how = {
            "ink": f"within {self.tolerance_mm:g} mm",
            "pixels": f"as pictures, within {self.tolerance_mm:g} mm or a pixel",
            "cells": "cell by cell",
        }[self.method]
        if self.equal:
            return f"equal {how}"
        count = "1 place" if len(self.places) == 1 else f"{len(self.places):,} places"
        return (
            f"different in {count} ({how}): {_length(self.missing_mm)} of ink missing,"
            f" {_length(self.extra_mm)} extra"
        )

    def _line_for(self, place: Place) -> str:
        (x, y), box = place.box.centre, place.box
        page = f"page {place.page}, " if max(self.pages) > 1 else ""
        what = {
            "missing": f"{_length(place.missing_mm, 'a dot')} missing",
            "extra": f"{_length(place.extra_mm, 'a dot')} extra",
            "changed": f"{_length(place.missing_mm)} missing, {_length(place.extra_mm)} extra",
            "pen": f"{_length(place.missing_mm, 'a dot')} in another pen",
        }[place.kind]
        return f"{page}{box.width:.1f} x {box.height:.1f} mm at ({x:.1f}, {y:.1f}): {what}"


def _length(millimetres: float, nothing: str = "0 mm") -> str:
    if millimetres >= 10_000:
        return f"{millimetres / 1000:,.1f} m"
    if millimetres >= 1:
        return f"{millimetres:.1f} mm"
    return f"{millimetres:.2g} mm" if millimetres else nothing


def _ring(box: Box, margin: float) -> list[Point]:
    """Return a line that keeps `margin` away from a box all round."""
    corners = (box.x1, box.y1), (box.x0, box.y1), (box.x0, box.y0), (box.x1, box.y0)
    points = [
        (x + margin * math.cos(angle), y + margin * math.sin(angle))
        for quarter, (x, y) in enumerate(corners)
        for angle in np.linspace(quarter, quarter + 1, 9) * math.pi / 2
    ]
    return [*points, points[0]]
