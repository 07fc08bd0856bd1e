"""SDIS: distances on the sphere between every pair of places."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked
from plotroom.analysis.maps.lettering import GREEN
from plotroom.analysis.maps.marking import marked, named, plan_round
from plotroom.analysis.maps.overlays import footprints
from plotroom.analysis.maps.shapes import lines_off
from plotroom.analysis.products import Product
from plotroom.analysis.reports import Columns, readable, tabulated
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Strokes
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.style import check_range

MAX_PLACES = 5000
TOBLER_RADIUS = 69.172 * 1.60935 * 180 / np.pi
_MOST_PRINTED, _MOST_RAYS = 12, 60


def check_pairs(count: int) -> None:
    if count > MAX_PLACES:
        raise InputError(
            f"this needs every pair of places, so its limit is {MAX_PLACES:,}, not {count:,}"
        )


def distinct_names(names: Sequence[str] | None, count: int) -> list[str]:
    """Return names that can head columns, with numbers if there are none or they repeat."""
    if names is not None and len(names) != count:
        raise InputError(f"{len(names)} names were given for {count} places")
    if names is not None and len({*names} - {"", "name"}) == count:
        return list(names)
    return [f"{names[k]} {k + 1}".strip() if names else str(k + 1) for k in range(count)]


def great_circles(
    longitude: ArrayLike,
    latitude: ArrayLike,
    *,
    names: Sequence[str] | None = None,
    radius: float = TOBLER_RADIUS,
) -> "GreatCircles":
    """Measure between places in degrees, on a sphere whose `radius` is by default in kilometres.

    >>> round(float(great_circles([0, 0], [0, 90]).distances[0, 1]), 3)
    10018.976
    """
    east, north = checked({"longitude": longitude, "latitude": latitude})
    check_pairs(len(east))
    check_range("the radius", radius, 1e-30, 1e30)
    if (bad := (np.abs(east) > 360) | (np.abs(north) > 90)).any():
        raise InputError(f"{east[bad][0]:g}, {north[bad][0]:g} is no longitude and latitude")
    return GreatCircles(
        np.radians(east), np.radians(north), distinct_names(names, len(east)), radius
    )


@dataclass(frozen=True, eq=False)
class GreatCircles(Product):
    _east: Floats = field(repr=False)
    _north: Floats = field(repr=False)
    names: Sequence[str] = field(repr=False)
    radius: float

    def _from(self, start: int) -> tuple[Floats, Floats]:
        """Return the angle at the earth's centre, and the bearing, from one place to each."""
        turn = self._east - self._east[start]
        sines = np.sin(self._north)
        cosines = np.cos(self._north)
        east, level = cosines * np.sin(turn), cosines * np.cos(turn)
        north = cosines[start] * sines - sines[start] * level
        return np.arctan2(
            np.hypot(east, north), sines[start] * sines + cosines[start] * level
        ), np.arctan2(east, north)

    @cached_property
    def distances(self) -> Floats:
        return np.array([self._from(start)[0] * self.radius for start in range(len(self.names))])

    @cached_property
    def bearings(self) -> Floats:
        """In degrees from north, on setting out from the row's place for the column's."""
        return np.array(
            [np.degrees(self._from(start)[1]) % 360 for start in range(len(self.names))]
        )

    def report(self) -> dict[str, Any]:
        return self._figures() | {
            "names": self.names,
            "distances": self.distances,
            "bearings": self.bearings,
        }

    def summary(self) -> str:
        some = self.names[:_MOST_PRINTED]
        rows = [
            [name, *(f"{each:.1f}" for each in row[:_MOST_PRINTED])]
            for name, row in zip(some, self.distances, strict=False)
        ]
        return (
            f"{readable(self._figures())}\n\n{tabulated(['', *(name[:9] for name in some)], rows)}"
        )

    def _figures(self) -> dict[str, Any]:
        ends = np.unravel_index(self.distances.argmax(), self.distances.shape)
        return {
            "n": len(self.names),
            "radius": self.radius,
            "greatest": float(self.distances.max()),
            "between": [self.names[int(k)] for k in ends],
        }

    def _columns(self) -> Columns:
        return {"name": self.names} | dict(zip(self.names, self.distances.round(6), strict=True))

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        angles, bearings = self._from(0)
        places = (
            self.radius * angles[:, None] * np.column_stack([np.sin(bearings), np.cos(bearings)])
        )
        units = {"units": "km"} if 6300 < self.radius < 6400 else {}
        plan = plan_round(
            places,
            sheet,
            units | dict(style),
            f"Great circles from {self.names[0]}",
            "Distances and bearings from it are true",
        )
        frame, marks = plan.frame, marked(places, plan.frame)
        ends = frame.to_page(
            places[1 : len(places) if len(places) <= _MOST_RAYS and not sheet.cell else 1]
        )
        rays = Polylines.of_segments(np.broadcast_to(frame.to_page(places[0]), ends.shape), ends)
        texts = named(places, self.names, frame)
        plan.legend.heading("Places")
        plan.legend.mark("Place", marks.symbol, marks.size, marks.pen)
        if len(rays):
            plan.legend.line("Great circle", lambda line: Strokes(line, pen=GREEN))
        lines = lines_off(
            clip_lines(rays, frame.box),
            shapely.union_all(footprints(texts, 0.3 * plan.letters.height())),
        )
        return Drawing([plan.page([Strokes(lines, pen=GREEN), marks, *texts])])
