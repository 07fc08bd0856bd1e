"""Regions of any shape, and cutting items to them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from plotroom.display.clip import clip_lines, clip_rings
from plotroom.display.drawing import bounds_of
from plotroom.display.edges import HAIR, Edges
from plotroom.display.items import Area, FillRule, Item, Marks, Raster, Strokes, Text
from plotroom.display.lower import strokes_of
from plotroom.display.polylines import Bools, Box, Floats, Polylines, offsets_of, ranks

# A raster that is cut gets cells no larger than this, so that the cut follows the edge.
_FINE_CELL, _MOST_CELLS = 0.25, 4_000_000


@dataclass(frozen=True, eq=False)
class Region:
    """A part of the page, as a shapely polygon or multipolygon."""

    geometry: Any

    @classmethod
    def of(cls, rings: Polylines, rule: FillRule = "evenodd") -> "Region":
        """Return what rings enclose. They may cross themselves and one another."""
        rings = rings.closed()
        rings = rings.take(np.flatnonzero(rings.counts >= 4))
        if not len(rings):
            return cls(shapely.Polygon())
        owners = np.repeat(np.arange(len(rings)), rings.counts)
        outlines = np.asarray(shapely.linearrings(rings.points, indices=owners))
        polygons = np.asarray(shapely.polygons(outlines))
        one_way = len(rings) == 1 or (rule == "nonzero" and len(set(shapely.is_ccw(outlines))) == 1)
        if one_way and shapely.is_valid(polygons).all():
            return cls(polygons[0] if len(rings) == 1 else shapely.union_all(polygons))
        edges = Edges(rings)
        if not shapely.is_simple(shapely.multilinestrings(outlines)):
            edges.check_tangle()
        noded = shapely.get_parts(shapely.union_all(outlines))
        faces = shapely.get_parts(shapely.polygonize(noded))
        winding = edges.winding(shapely.get_coordinates(shapely.point_on_surface(faces)))
        filled = faces[winding % 2 == 1 if rule == "evenodd" else winding != 0]
        apart = shapely.multipolygons(filled) if len(filled) else shapely.Polygon()
        return cls(apart if shapely.is_valid(apart) else shapely.coverage_union_all(filled))

    @classmethod
    def of_box(cls, box: Box) -> "Region":
        return cls(shapely.box(*box))

    @classmethod
    def union(cls, regions: "Iterable[Region]") -> "Region":
        return cls(_polygonal(shapely.union_all([region.geometry for region in regions])))

    def __and__(self, other: "Region") -> "Region":
        return Region(_polygonal(shapely.intersection(self.geometry, other.geometry)))

    def __sub__(self, other: "Region") -> "Region":
        return Region(_polygonal(shapely.difference(self.geometry, other.geometry)))

    @cached_property
    def bounds(self) -> Box | None:
        return None if self.geometry.is_empty else Box(*self.geometry.bounds)

    @cached_property
    def rings(self) -> Polylines:
        """The outlines of the region and of its holes."""
        outlines = shapely.get_rings(shapely.get_parts(self.geometry))
        counts = shapely.get_num_coordinates(outlines)
        return Polylines(shapely.get_coordinates(outlines), offsets_of(counts))

    @cached_property
    def _rectangle(self) -> Box | None:
        """The region as a box, if it is one: the usual case, and much the quickest."""
        box = self.bounds
        return box if box and self.geometry.area >= box.width * box.height * (1 - 1e-12) else None

    @cached_property
    def _edges(self) -> Edges:
        return Edges(self.rings)

    def holds(self, box: Box) -> bool:
        """Say whether the whole of a box lies in the region."""
        if self._rectangle:
            return self._rectangle.grown(HAIR).holds(box)
        shapely.prepare(self.geometry)
        return bool(self.geometry.covers(shapely.box(*box.grown(HAIR))))

    def contains(self, x: Floats, y: Floats) -> Bools:
        """Say which points lie in the region or on its edge. `x` and `y` broadcast."""
        if box := self._rectangle:
            return (x >= box.x0) & (x <= box.x1) & (y >= box.y0) & (y <= box.y1)
        shapely.prepare(self.geometry)
        return np.asarray(shapely.intersects_xy(self.geometry, x, y))

    def clip_lines(self, lines: Polylines) -> Polylines:
        """Return the parts of lines within the region, in their order and direction."""
        if box := self._rectangle:
            return clip_lines(lines, box.grown(HAIR))
        return self._cut_lines(lines, inside=True)

    def hide_lines(self, lines: Polylines) -> Polylines:
        """Return the parts of lines that the region does not cover."""
        return self._cut_lines(lines, inside=False)

    def clip(self, item: Item) -> Item | None:
        """Return the part of an item within the region, if any. Cut lettering becomes strokes."""
        return self._cut(item, inside=True)

    def hide(self, item: Item) -> Item | None:
        """Return the part of an item that the region does not cover, if any."""
        return self._cut(item, inside=False)

    def _cut(self, item: Item, *, inside: bool) -> Item | None:
        box = bounds_of(item)
        if box is None or self.bounds is None or not self.bounds.grown(HAIR).meets(box):
            return None if inside else item
        if inside and self.holds(box):
            return item
        match item:
            case Area():
                return self._cut_area(item, inside=inside)
            case Raster():
                return self._cut_raster(item, inside=inside)
            case Strokes() | Text() | Marks():
                # Dashes are made first, or the pattern would start afresh at every cut.
                whole = strokes_of(item).lines
                lines = self.clip_lines(whole) if inside else self.hide_lines(whole)
                if lines is whole:
                    return item
                return Strokes(lines, pen=item.pen) if len(lines) else None

    def _cut_area(self, area: Area, *, inside: bool) -> Area | None:
        if inside and self._rectangle and area.shade.tone < 0.9:
            # This way leaves seams along the box, which only the edging of solid ink would show.
            rings = clip_rings(area.rings, self._rectangle)
            return replace(area, rings=rings) if len(rings) else None
        whole = Region.of(area.rings, area.rule)
        rings = (whole & self if inside else whole - self).rings
        return replace(area, rings=rings, rule="evenodd") if len(rings) else None

    def _cut_raster(self, raster: Raster, *, inside: bool) -> Raster | None:
        box, (rows, columns) = raster.box, raster.cells.shape
        if inside and self.bounds:
            low, high = np.maximum(box[:2], self.bounds[:2]), np.minimum(box[2:], self.bounds[2:])
            box = Box(*low, *high)
        if min(box.width, box.height) <= HAIR:
            return None
        cell = np.array([raster.box.width / columns, raster.box.height / rows])
        cell /= np.ceil(cell / _FINE_CELL)
        counts = np.array([box.width, box.height]) / cell
        counts *= min(1, np.sqrt(max(_MOST_CELLS, rows * columns) / counts.prod()))
        across, up = counts.round().clip(1)
        x = box.x0 + (np.arange(across) + 0.5) * box.width / across
        y = box.y0 + (np.arange(up)[:, None] + 0.5) * box.height / up
        kept = self.contains(x, y) == inside
        if kept.all() and box == raster.box:
            return raster
        cells = np.where(kept, raster.sample(x, y), np.nan)
        return replace(raster, cells=cells, box=box) if kept.any() else None

    def _cut_lines(self, lines: Polylines, *, inside: bool) -> Polylines:
        """Split segments where they cross an edge, and keep the pieces on the wanted side."""
        if not (self.bounds and lines.bounds and self.bounds.grown(HAIR).meets(lines.bounds)):
            return Polylines.of() if inside else lines
        whole_starts, whole_ends = lines.segments()
        segment, share = self._edges.crossings(whole_starts, whole_ends)
        counts = np.bincount(segment, minlength=len(whole_starts)) + 1
        cuts = whole_starts[segment] + share[:, None] * (whole_ends - whole_starts)[segment]
        starts = np.insert(whole_starts, segment + 1, cuts, axis=0)
        ends = np.insert(whole_ends, segment, cuts, axis=0)
        run, rise = np.repeat(whole_ends - whole_starts, counts, axis=0).T
        angle, (x, y) = np.arctan2(rise, run), ((starts + ends) / 2).T
        dx, dy = -HAIR * np.sin(angle), HAIR * np.cos(angle)
        left, right = self.contains(x + dx, y + dy), self.contains(x - dx, y - dy)
        kept = left | right if inside else ~(left & right)
        if kept.all():
            return lines
        fresh = np.repeat(ranks(np.maximum(lines.counts - 1, 1)) == 0, counts) & (
            ranks(counts) == 0
        )
        fresh[1:] |= ~kept[:-1]
        fresh = fresh[kept]
        points = np.stack([starts[kept], ends[kept]], axis=1).reshape(-1, 2)
        wanted = np.column_stack([fresh, np.ones_like(fresh)]).ravel()
        lifted = np.column_stack([fresh, np.zeros_like(fresh)]).ravel()
        return Polylines.of_moves(points[wanted], lifted[wanted]).without_repeats()


def _polygonal(geometry: Any) -> Any:
    """Drop the lines and points that are left where two regions only touch."""
    if isinstance(geometry, shapely.Polygon | shapely.MultiPolygon):
        return geometry
    parts = [part for part in shapely.get_parts(geometry) if isinstance(part, shapely.Polygon)]
    return shapely.MultiPolygon(parts)
