"""Marking and naming points on a frame, however many there are."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLUE, Lettering
from plotroom.analysis.maps.overlays import footprints
from plotroom.analysis.maps.plan import Plan, PlanStyle
from plotroom.analysis.maps.shading import distinct_pen
from plotroom.display.drawing import Sheet
from plotroom.display.items import Align, Item, Marks, Symbol, Text
from plotroom.display.polylines import Bools, Box, Floats, Point
from plotroom.display.style import Pen

_CROWD, _MOST_NAMES, _MOST_LETTERS = 1500, 300, 20_000
_SYMBOLS: tuple[Symbol, ...] = ("plus", "circle", "cross", "triangle", "square", "diamond", "star")
_POSITIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))
_ALIGNS: dict[int, Align] = {1: "left", 0: "centre", -1: "right"}
_LETTERS = "ABCDEFGHIJKLMNOPQRST"


def plan_round(
    places: Floats,
    sheet: Sheet,
    style: Mapping[str, Any],
    title: str,
    subtitle: str = "",
    crs: str | None = None,
) -> Plan:
    box = Box.around(places)
    assert box
    extent = box.grown(0.07 * max(box.width, box.height) or 1)
    return Plan(sheet, extent, PlanStyle.of(style), title=title, subtitle=subtitle, crs=crs)


def framed(places: Floats, frame: Frame) -> Bools:
    """Say which places on the page are within the frame."""
    return np.asarray(shapely.intersects_xy(shapely.box(*frame.box.grown(1e-6)), *places.T))


def marked(
    places: Floats, frame: Frame, pen: Pen = BLUE, symbol: Symbol = "dot", crowd: int = 0
) -> Marks:
    """Return marks at places on the ground. In a `crowd` each is one touch of the pen."""
    letters, points = frame.lettering, frame.to_page(places)
    points, size = points[framed(points, frame)], (0.4 if symbol == "dot" else 0.7) * letters.space
    if max(len(points), crowd) > _CROWD and not letters.sheet.cell:
        return Marks(
            np.unique(np.rint(points / pen.width), axis=0) * pen.width, "dot", pen.width, pen=pen
        )
    return Marks(points, symbol, size, pen=pen)


def named(
    places: Floats, names: Sequence[str] | None, frame: Frame, clearances: Floats | None = None
) -> list[Item]:
    """Return each name beside its place, in the first of eight positions that is free."""
    if names is None or len(names) > _MOST_NAMES:
        return []
    letters, points = frame.lettering, frame.to_page(places)
    radii = np.maximum(
        np.zeros(len(points)) if clearances is None else clearances, 0.3 * letters.space
    )
    taken, items = list(shapely.buffer(shapely.points(points), radii)), list[Item]()
    for (x, y), radius, name in zip(points, radii, names, strict=True):
        across = radius + 0.45 * letters.space
        up = radius + letters.line() * (0.9 if letters.sheet.cell else 0.42)
        short = letters.shortened(name.strip(), 24 * letters.space)
        for right, above in _POSITIONS if short else ():
            text = letters.text(
                short, x + right * across, y + above * up, size=0.85, align=_ALIGNS[right]
            )
            patch = _patch(text, letters)
            if frame.box.holds(Box(*patch.bounds)) and not shapely.intersects(taken, patch).any():
                items.append(text)
                taken.append(patch)
                break
    return items


def _patch(text: Text, letters: Lettering) -> BaseGeometry:
    """Return the ground that a name needs."""
    if not letters.sheet.cell:
        return footprints([text], 0.15 * letters.height())[0]
    x, y = text.anchor
    return shapely.box(*Box(x, y, x + letters.width(text.string), y + letters.height()).grown(-0.1))


def keyed_marks(places: Floats, kinds: Sequence[str], frame: Frame, legend: Legend) -> list[Item]:
    """Return a symbol or a letter for each kind of point, the commonest first, and add the key."""
    letters, counts = frame.lettering, Counter(kinds).most_common()
    names = {name: name for name, _ in counts[: len(_LETTERS) - (len(counts) > len(_LETTERS))]}
    labels, items = np.array([names.get(kind, "Others") for kind in kinds]), list[Item]()
    for number, name in enumerate(dict.fromkeys([*names, *labels.tolist()])):
        own, pen = places[labels == name], distinct_pen(number)
        if letters.sheet.cell or len(counts) > len(_SYMBOLS):
            points, draw = frame.to_page(own), partial(_letter, _LETTERS[number], letters, pen)
            spots = dict.fromkeys(
                letters.snap(*each) for each in points[framed(points, frame)].tolist()
            )
            items += [item for spot in list(spots)[:_MOST_LETTERS] for item in draw(spot)]
            legend.sample(f"{name} ({len(own):,})", draw)
        else:
            items.append(marks := marked(own, frame, pen, _SYMBOLS[number], len(places) // 3))
            legend.mark(f"{name} ({len(own):,})", marks.symbol, marks.size, pen)
    return items


def _letter(letter: str, letters: Lettering, pen: Pen, place: Point) -> list[Item]:
    return [letters.text(letter, *place, size=0.85, align="centre", pen=pen)]
