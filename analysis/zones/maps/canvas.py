"""Zones as they lie on one sheet."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.shapes import Geometries
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.shading import Fill
from plotroom.analysis.maps.shapes import rings_of
from plotroom.analysis.zones.topology import Zones
from plotroom.display.clip import clip_lines, clip_rings
from plotroom.display.items import Item, Raster
from plotroom.display.polylines import Floats, Ints, Polylines
from plotroom.display.simplify import simplify

_ROOMY = 70
"""A zone of this many characters can spare some for its boundary."""


@dataclass(frozen=True, eq=False)
class Canvas:
    zones: Zones
    frame: Frame

    @cached_property
    def polygons(self) -> Geometries:
        """As much of each zone as is in the frame, in the page's millimetres."""
        whole = shapely.transform(self.zones.polygons, self.frame.to_page)
        box = shapely.box(*self.frame.box)
        cut = ~shapely.covers(box, shapely.envelope(whole))
        whole[cut] = shapely.buffer(shapely.intersection(shapely.make_valid(whole[cut]), box), 0)
        return np.asarray(whole)

    @cached_property
    def centres(self) -> Floats:
        """The middle of the roomiest part of each zone, NaN if none of it shows."""
        centres, shown = np.full((len(self.zones), 2), np.nan), shapely.area(self.polygons) > 0
        polygons = self.polygons[shown]
        middles = shapely.centroid(polygons)
        room = shapely.distance(middles, shapely.boundary(polygons)) * shapely.contains(
            polygons, middles
        )
        awkward = room < 0.25 * np.sqrt(shapely.area(polygons))
        middles[awkward] = shapely.get_point(
            shapely.maximum_inscribed_circle(polygons[awkward], 0.1), 0
        )
        centres[shown] = shapely.get_coordinates(middles)
        return centres

    def boundaries(self) -> Polylines:
        lines = self.zones.chains.lines
        lines = clip_lines(lines.with_points(self.frame.to_page(lines.points)), self.frame.box)
        return simplify(lines, min(self.frame.lettering.sheet.detail, 0.1) / 4)

    def shaded(self, classes: Ints, fills: list[Fill], clear: BaseGeometry) -> list[Item]:
        """Return the zones in their class's fill, with no ink on `clear` ground. -1 is bare."""
        if self.frame.lettering.sheet.cell:
            return [self._printed(classes, fills)]
        items: list[Item] = []
        patches = shapely.STRtree(shapely.get_parts(clear))
        # Neighbours of one class are shaded as one, so that the pen does not stop between them.
        for region, fill in zip(
            self.zones.chains.relabelled(classes).polygons(len(fills)), fills, strict=True
        ):
            region = shapely.transform(region, self.frame.to_page)
            near = patches.geometries[patches.query(region, "intersects")]
            inked = (
                shapely.make_valid(region) - shapely.MultiPolygon(list(near))
                if len(near)
                else region
            )
            rings = [
                clip_rings(
                    simplify(rings_of(each), self.frame.lettering.sheet.detail), self.frame.box
                )
                for each in (region, inked)
            ]
            items += fill.items(*rings) if len(rings[0]) else []
        return items

    def _printed(self, classes: Ints, fills: list[Fill]) -> Raster:
        places = self.frame.to_map(np.stack(np.meshgrid(*self.frame.nodes()), axis=-1))
        zone = self.zones.locate(places[..., 0], places[..., 1])
        cells = np.append(np.where(classes < 0, np.nan, classes), np.nan)[zone]
        if (zone >= 0).sum() > _ROOMY * len(np.unique(zone)):
            around = np.pad(zone, 1, constant_values=-1)
            for before, after in (
                (around[1:-1, :-2], around[1:-1, 2:]),
                (around[2:, 1:-1], around[:-2, 1:-1]),
            ):
                cells[(before != zone) & (before >= 0) & (after == zone)] = np.nan
        return Raster(cells.astype(np.float32), self.frame.box, tuple(fill.shade for fill in fills))
