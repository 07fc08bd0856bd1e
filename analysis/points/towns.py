"""POPMAP: towns as circles of the size that they have on the ground (Tobler, 1969)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked
from plotroom.analysis.maps.lettering import RED
from plotroom.analysis.maps.marking import framed, named, plan_round
from plotroom.analysis.maps.plan import millimetres_in, units_of
from plotroom.analysis.maps.proportional import printed_sizes, stacked
from plotroom.analysis.maps.scales import roundest
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

_SMALLEST = 0.254


def population_circles(
    x: ArrayLike,
    y: ArrayLike,
    people: ArrayLike,
    *,
    coefficient: float = 0.0219,
    exponent: float = 0.44,
    units: str | None = None,
    names: Sequence[str] | None = None,
    crs: str | None = None,
) -> "Towns":
    """Give each town a radius of `coefficient` times its people to the `exponent`, in miles.

    `units` are those of x and y, and of the radii returned: by default the system's, or miles.
    """
    check_range("the coefficient", coefficient, 1e-30, 1e30)
    check_range("the exponent", exponent, 0, 2)
    across, up, counts = checked({"x": x, "y": y, "people": people})
    units = units or units_of(crs) or "miles"
    if counts.min() < 0 or not (unit := millimetres_in(units)):
        raise InputError(
            "a population is below 0"
            if counts.min() < 0
            else f"{units!r} are not units of length, such as km"
        )
    radii = coefficient * counts**exponent * (millimetres_in("miles") or 0) / unit
    return Towns(np.column_stack([across, up]), counts, radii, units, names, crs)


@dataclass(frozen=True, eq=False)
class Towns(Product):
    places: Floats = field(repr=False)
    people: Floats = field(repr=False)
    radii: Floats = field(repr=False)
    units: str
    names: Sequence[str] | None = field(repr=False)
    crs: str | None

    def report(self) -> dict[str, Any]:
        return {
            "n": len(self.people),
            "population": float(self.people.sum()),
            "units": self.units,
            "greatest_radius": float(self.radii.max()),
        }

    def _columns(self) -> Columns:
        x, y = self.places.T
        return ({"name": self.names} if self.names else {}) | {
            "x": x,
            "y": y,
            "population": self.people,
            "radius": self.radii,
        }

    def _features(self) -> Features:
        return zip(
            shapely.buffer(shapely.points(self.places), self.radii),
            rows_of(self._columns()),
            strict=True,
        )

    def _crs(self) -> str | None:
        return self.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        reach = np.vstack([self.places + side * self.radii[:, None] for side in (-1, 1)])
        plan = plan_round(
            reach,
            sheet,
            {"units": self.units, **style},
            "Towns at their size on the ground",
            crs=self.crs,
        )
        frame, legend, largest = plan.frame, plan.legend, int(self.people.argmax())
        centres = frame.to_page(self.places)
        radii = np.maximum(self.radii * frame.scales[0], _SMALLEST)
        legend.heading("People")
        shown, order = framed(centres, frame), np.argsort(-self.people, kind="stable")
        items: list[Item] = []
        if sheet.cell and shown.any():
            items.append(printed_sizes(centres[shown], self.people[shown], frame, legend))
        elif not sheet.cell:
            items.append(Strokes(clip_lines(stacked(centres, radii), frame.box), pen=RED))
            ranked = order[::-1]
            for people in dict.fromkeys(
                roundest(0.5 * share * self.people[largest], share * self.people[largest])
                for share in (1, 0.4, 0.1, 0.01)
            ):
                radius = float(
                    np.exp(
                        np.interp(
                            np.log1p(people), np.log1p(self.people[ranked]), np.log(radii[ranked])
                        )
                    )
                )
                if radius < 2.4 * plan.letters.space and people >= self.people.min():
                    legend.mark(f"{people:,.0f}", "circle", 2 * radius, RED)
        first = order[:60]
        items += named(
            self.places[first],
            [self.names[k] for k in first] if self.names else None,
            frame,
            radii[first],
        )
        return Drawing(
            [
                plan.page(
                    items, [("Towns", f"{len(radii):,}"), ("People", f"{self.people.sum():,.0f}")]
                )
            ]
        )
