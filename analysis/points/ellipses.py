"""ELIPS: the standard deviational ellipse (Lefever, 1926)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked
from plotroom.analysis.maps.contours import heavy
from plotroom.analysis.maps.lettering import BLACK, BLUE, RED
from plotroom.analysis.maps.marking import marked, plan_round
from plotroom.analysis.maps.shading import distinct_pen
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, readable
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Strokes, Symbol
from plotroom.display.letter import rotation
from plotroom.display.polylines import Floats, Ints, Polylines
from plotroom.display.style import DASHED

_SYMBOLS: tuple[Symbol, ...] = ("dot", "circle", "triangle", "square", "cross", "diamond", "star")
MAX_GROUPS = 10_000


@dataclass(frozen=True)
class Ellipse:
    """`major` and `minor` are deviations along the axes; `angle` is anticlockwise from east."""

    group: str
    n: int
    x: float
    y: float
    sxx: float
    syy: float
    sxy: float
    standard_distance: float
    major: float
    minor: float
    angle: float
    area: float
    circularity: float

    def points(self, bearings: Floats) -> Floats:
        unit = np.column_stack([np.cos(bearings), np.sin(bearings)])
        return np.asarray(unit * (self.major, self.minor) @ rotation(self.angle) + (self.x, self.y))

    @property
    def ring(self) -> Floats:
        return self.points(np.arange(121) % 120 * np.pi / 60)


def standard_ellipses(
    x: ArrayLike,
    y: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    groups: Sequence[str] | None = None,
    crs: str | None = None,
) -> "Ellipses":
    """Return the ellipse of some points, or of each of their `groups`.

    >>> standard_ellipses([-2, 2, 0, 0], [0, 0, -1, 1]).ellipses[0].circularity
    0.5
    """
    across, up, mass = checked(
        {"x": x, "y": y, "weights": np.ones(np.shape(x)) if weights is None else weights}
    )
    names, kinds = np.unique(
        ["all"] * len(mass) if groups is None else list(groups), return_inverse=True
    )
    if mass.min() < 0 or len(kinds) != len(mass) or len(names) > MAX_GROUPS:
        raise InputError(
            f"each point needs a weight of 0 or more, and one of up to {MAX_GROUPS:,} groups"
        )
    places = np.column_stack([across, up])
    members = np.split(np.argsort(kinds, kind="stable"), np.cumsum(np.bincount(kinds))[:-1])
    return Ellipses(
        [
            _fitted(name, places[own], mass[own])
            for name, own in zip(names.tolist(), members, strict=True)
        ],
        places,
        kinds,
        crs,
    )


def _fitted(group: str, places: Floats, weights: Floats) -> Ellipse:
    if not weights.sum():
        raise InputError(f"the points of the group {group!r} have no weight")
    x, y = np.average(places, axis=0, weights=weights).tolist()
    spread = (places - (x, y)).T * (weights / weights.sum()) @ (places - (x, y))
    (sxx, sxy), (_, syy) = spread.tolist()
    minor, major = np.sqrt(np.linalg.eigvalsh(spread).clip(0)).tolist()
    angle = math.degrees(math.atan2(2 * sxy, sxx - syy)) / 2 % 180
    shape = major, minor, angle, math.pi * major * minor, minor / major if major else math.nan
    return Ellipse(group, len(places), x, y, sxx, syy, sxy, math.sqrt(sxx + syy), *shape)


@dataclass(frozen=True, eq=False)
class Ellipses(Product):
    ellipses: Sequence[Ellipse]
    _places: Floats = field(repr=False)
    _kinds: Ints = field(repr=False)
    crs: str | None = None

    def report(self) -> dict[str, Any]:
        return {"ellipses": list(map(asdict, self.ellipses))}

    def summary(self) -> str:
        rows = self.report()["ellipses"]
        brief = [
            {key: value for key, value in row.items() if not key.startswith("s")} for row in rows
        ]
        return readable(rows[0] if len(rows) == 1 else {"ellipses": brief})

    def _columns(self) -> Columns:
        return {
            key: [getattr(each, key) for each in self.ellipses] for key in asdict(self.ellipses[0])
        }

    def _features(self) -> Features:
        return ((shapely.Polygon(each.ring), asdict(each)) for each in self.ellipses)

    def _crs(self) -> str | None:
        return self.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        if len(self.ellipses) > len(_SYMBOLS):
            raise InputError(
                f"a map can tell {len(_SYMBOLS)} groups apart, and there are {len(self.ellipses)}"
            )
        everything = np.vstack([self._places, *(each.ring for each in self.ellipses)])
        alone = len(self.ellipses) == 1
        plan = plan_round(
            everything,
            sheet,
            style,
            "Standard deviational ellipse" + "s" * (not alone),
            crs=self.crs,
        )
        frame, legend, items = plan.frame, plan.legend, list[Item]()
        legend.heading(f"{len(self._places):,} points")
        for kind, ellipse in enumerate(self.ellipses):
            pen = RED if alone else distinct_pen(kind)
            axes = frame.to_page(ellipse.points(np.array([0, 2, 1, 3]) * np.pi / 2)).reshape(
                2, 2, 2
            )
            ring = clip_lines(Polylines.of([frame.to_page(ellipse.ring)]), frame.box)
            marks = marked(
                self._places[self._kinds == kind],
                frame,
                BLUE if alone else pen,
                _SYMBOLS[kind],
                len(self._places),
            )
            items += [marks, Strokes(ring) if sheet.cell else heavy(ring, pen)]
            items += (
                []
                if sheet.cell
                else [Strokes(clip_lines(Polylines.of(axes), frame.box), pen=pen, dash=DASHED)]
            )
            items.append(marked(np.array([(ellipse.x, ellipse.y)]), frame, pen, "plus"))
            legend.mark("Point" if alone else ellipse.group, marks.symbol, marks.size, marks.pen)
        legend.mark("Mean centre", "plus", 0.7 * plan.letters.space, RED if alone else BLACK)
        names = ("standard_distance", "major", "minor", "angle", "area", "circularity") * alone
        figures = [
            (name.replace("_", " ").capitalize(), f"{getattr(self.ellipses[0], name):.5g}")
            for name in names
        ]
        return Drawing([plan.page(items, figures)])
