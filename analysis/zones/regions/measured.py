"""A region, or a nest of contours, as something to report, draw and save."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from plotroom.analysis.inputs.shapes import Shapes
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.analysis.zones.building import build_zones
from plotroom.analysis.zones.maps.choropleth import map_zones
from plotroom.analysis.zones.maps.layers import Layer
from plotroom.analysis.zones.regions.nest import ContourNest
from plotroom.analysis.zones.regions.runs import Runs
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, collect_warnings
from plotroom.display.polylines import Floats


@dataclass(frozen=True, eq=False)
class Measured(Product):
    """`places` are those that were asked about."""

    subject: Runs | ContourNest
    places: Floats = field(repr=False)
    crs: str | None = None

    def report(self) -> dict[str, Any]:
        own, (x, y) = self.subject, self.places.T
        if isinstance(own, Runs):
            asked = {"x": x, "y": y, "inside": own.contains(x, y), "distance": own.distance(x, y)}
            return {
                "cell": own.cell,
                "runs": len(own),
                "cells": own.cells,
                "area": own.area,
                "places": rows_of(asked),
            }
        asked = {"x": x, "y": y, "contour": own.innermost(x, y) + 1, "height": own.heights(x, y)}
        return {"contours": rows_of(self._columns()), "places": rows_of(asked)}

    def _columns(self) -> Columns:
        if isinstance(own := self.subject, Runs):
            return dict(
                zip(
                    ("y", "from_x", "to_x"),
                    (own.table + np.array([0.5, 0, 0])).T * own.cell,
                    strict=True,
                )
            )
        return {
            "level": own.levels,
            "within": own.parents + 1,
            "area": [each.area for each in own.regions],
        }

    def _features(self) -> Features:
        if isinstance(own := self.subject, Runs):
            return [(own.outline(), {"area": own.area})]
        return zip((each.outline() for each in own.regions), rows_of(self._columns()), strict=True)

    def _crs(self) -> str | None:
        return self.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        polygons, rows = zip(*self._features(), strict=True)
        if not any(polygons):
            raise InputError("the region is empty, so there is nothing to draw")
        values = [row.get("level", "Region") for row in rows]
        with collect_warnings():
            # Nested regions overlap on purpose, and the inner one is meant to show.
            zones = build_zones(
                Shapes(np.array(polygons, dtype=object), Table.of({"Level": values}), self.crs)
            )
        asked = [Layer(np.asarray(shapely.points(self.places)), "Asked about")] * bool(
            len(self.places)
        )
        return map_zones(zones, "Level", name="Regions", classes=10, layers=asked).draw(
            sheet, **style
        )
