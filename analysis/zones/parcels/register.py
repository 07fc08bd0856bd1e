"""A table of parcels, placed and mapped."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from plotroom.analysis.inputs.expressions import values_of
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.maps.classing import Classes
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.marking import keyed_marks
from plotroom.analysis.maps.plan import Plan, PlanStyle
from plotroom.analysis.maps.shapes import lines_of
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.analysis.saving import typed_columns
from plotroom.analysis.zones.parcels.survey import LandSurvey, Parcel, Township, road_distance
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Box, Floats


def place_parcels(
    table: Table,
    column: str,
    survey: LandSurvey | None = None,
    *,
    to: tuple[float, float] | None = None,
    by: str | None = None,
) -> "Register":
    """Place the descriptions in a column, and measure by road `to` a longitude and latitude.

    The map has a symbol for each category or class of `by`.
    """
    survey = survey or LandSurvey()
    places = np.full((len(table), 2), np.nan)
    notes = []
    townships = set()
    for row, description in enumerate(table.texts(column)):
        try:
            places[row] = survey.centroid(parcel := Parcel.of(description))
            townships.add((parcel.meridian, parcel.township, parcel.range))
            notes.append("")
        except InputError as error:
            notes.append(str(error))
    if not townships:
        raise InputError(f"no parcel could be placed; on {table.place(0)}, {notes[0]}")
    distances = None if to is None else road_distance(places, to)
    return Register(places, distances, notes, table, column, by, survey, sorted(townships))


@dataclass(frozen=True, eq=False)
class Register(Product):
    """For each row: longitude and latitude or NaN, kilometres by road, and why it has no place."""

    places: Floats = field(repr=False)
    distances: Floats | None = field(repr=False)
    notes: list[str] = field(repr=False)
    _table: Table
    _column: str
    _by: str | None
    _survey: LandSurvey = field(repr=False)
    _townships: list[Township] = field(repr=False)

    def report(self) -> dict[str, Any]:
        lost = [row for row, note in enumerate(self.notes) if note]
        cells, lines = self._table.texts(self._column), self._table.lines
        return {
            "parcels": len(self.notes),
            "placed": len(self.notes) - len(lost),
            "townships": len(self._townships),
            "townships_from_theory": sum(
                each not in self._survey.corners for each in self._townships
            ),
            "mean_road_km": None if self.distances is None else float(np.nanmean(self.distances)),
            "unmatched": [
                {"line": lines[k], "description": cells[k], "reason": self.notes[k]} for k in lost
            ],
        }

    def _columns(self) -> Columns:
        found: dict[str, Any] = dict(
            zip(("longitude", "latitude"), self.places.T.round(5), strict=True)
        )
        found |= {} if self.distances is None else {"road_km": self.distances.round(3)}
        return typed_columns(self._table.beside(Table.of(found | {"note": self.notes})))

    def _features(self) -> Features:
        return (
            pair
            for pair in zip(self.places, rows_of(self._columns()), strict=True)
            if np.isfinite(pair[0][0])
        )

    def _crs(self) -> str:
        return "EPSG:4326"

    def _kinds(self) -> np.ndarray:
        values = (
            values_of(self._table, self._by) if self._by else np.full(len(self._table), "Parcel")
        )
        if values.dtype.kind == "U" or np.isnan(values).all():
            return np.where((values == "") | (values != values), "No data", values.astype(str))
        classes = Classes.of(values[np.isfinite(values)])
        return np.array([*classes.names(), "No data"])[classes.index(values)]

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        placed = np.isfinite(self.places[:, 0])
        projection = Projection.suiting(*self.places[placed].T)
        outlines = [
            projection.forward(*self._survey.outline(each)[[0, 1, 3, 2, 0]].T)
            for each in self._townships
        ]
        extent = Box.around(np.vstack(outlines))
        assert extent
        plan = Plan(
            sheet,
            extent.grown(0.14 * max(extent.width, extent.height)),
            PlanStyle.of(style),
            title="Parcels",
            crs=projection.definition,
        )
        frame, legend = plan.frame, plan.legend
        grid = shapely.union_all(
            [shapely.LineString(frame.to_page(ring)) for ring in outlines], grid_size=0.01
        )
        items: list[Item] = [Strokes(clip_lines(lines_of(grid), frame.box))]
        legend.heading(self._by or "Parcels")
        places = projection.forward(*self.places[placed].T)
        items += keyed_marks(places, self._kinds()[placed].tolist(), frame, legend)
        legend.line("Township and range", Strokes)
        return Drawing([plan.page([*items, *self._numbers(outlines, frame)])])

    def _numbers(self, outlines: list[Floats], frame: Frame) -> Iterator[Item]:
        """Yield the townships' numbers along the west, and the ranges' along the north."""
        letters, known = frame.lettering, set(self._townships)
        for (meridian, township, span), ring in zip(self._townships, outlines, strict=True):
            box = Box.around(frame.to_page(ring)) or frame.box
            if box.width < 6 * letters.space or not frame.box.holds(box):
                continue
            if (meridian, township, span + (1 if meridian[0] == "W" else -1)) not in known:
                yield letters.text(
                    f"T{township}", box.x0 - letters.space, box.centre[1], align="right"
                )
            if (meridian, township + 1, span) not in known:
                yield letters.text(
                    f"R{span}", box.centre[0], box.y1 + 0.8 * letters.line(), align="centre"
                )
