"""Points, lines and polygons, each with a row of a table."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.numbers import cell_text
from plotroom.analysis.inputs.projection import Projection, system_of
from plotroom.analysis.inputs.table import Table, plain_name
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats, Ints

_DEEPEST = 8

Geometries = NDArray[np.object_]
"""An array of shapely's geometries."""


@dataclass(frozen=True, eq=False)
class Shapes:
    """`geometries` are as the file had them, valid or not. A row with no shape has an empty one."""

    geometries: Geometries = field(repr=False)
    table: Table
    crs: str | None = None
    """The coordinate system in any form that PROJ knows, or None if the file does not say."""

    def __post_init__(self) -> None:
        if len(self.geometries) != len(self.table):
            raise InputError(f"{len(self.geometries)} shapes were given {len(self.table)} rows")

    def __len__(self) -> int:
        return len(self.geometries)

    def take(self, rows: Ints) -> "Shapes":
        """Return some of the shapes, with their rows."""
        return Shapes(self.geometries[rows], self.table.take(rows), self.crs)

    def points(self) -> Table:
        """Return the table of shapes that are all points, with columns for their coordinates."""
        if (others := shapely.get_dimensions(self.geometries) > 0)[
            ~shapely.is_empty(self.geometries)
        ].any():
            raise InputError(f"{self.table.place(int(others.argmax()))} is not a point")
        places, rows = shapely.get_coordinates(self.geometries, return_index=True)
        degrees = self.crs and system_of(self.crs).is_geographic
        axes, table = ["longitude", "latitude"] if degrees else ["x", "y"], self.table.take(rows)
        names = [f"{n}_property" if plain_name(n) in {*axes, "x", "y"} else n for n in table.names]
        coordinates = [list(map(cell_text, axis)) for axis in places.T.tolist()]
        return replace(table, names=axes + names, columns=[*coordinates, *table.columns])

    def lines(self) -> tuple[list[Floats], Ints]:
        """Return every line and ring, with any heights as a third column, and the row of each."""
        parts, rows = shapely.get_parts(self.geometries, return_index=True)
        kinds = shapely.get_type_id(parts)
        rings, owners = shapely.get_rings(parts, return_index=True)
        plain = np.flatnonzero(kinds == shapely.GeometryType.LINESTRING)
        lines, rows = np.r_[parts[plain], rings], rows[np.r_[plain, owners]]
        order = [k for k in np.argsort(rows, kind="stable") if not lines[k].is_empty]
        if not order:
            raise InputError("it holds no lines or polygons")
        return [np.array(lines[k].coords) for k in order], rows[order]

    def areas(self) -> Geometries:
        """Return each shape as sound polygons. A line is taken for a ring that was left open."""
        areas = self.geometries.copy()
        for row in np.flatnonzero(shapely.get_dimensions(areas) == 1):
            rings = [shapely.get_coordinates(line) for line in shapely.get_parts(areas[row])]
            areas[row] = shapely.MultiPolygon(
                [shapely.Polygon(ring) for ring in rings if len(ring) > 2]
            )
        areas = shapely.make_valid(
            shapely.force_2d(areas), method="structure", keep_collapsed=False
        )
        for row in np.flatnonzero(
            shapely.get_type_id(areas) == shapely.GeometryType.GEOMETRYCOLLECTION
        ):
            areas[row] = shapely.union_all(
                [part for part in shapely.get_parts(areas[row]) if part.area]
            )
        areas[shapely.area(areas) == 0] = shapely.Polygon()
        if not shapely.area(areas).any():
            raise InputError("it holds no polygons")
        return areas

    def on_plane(
        self, degrees: bool | None = None, crs: str | None = None
    ) -> tuple["Shapes", Projection | None]:
        """Return the shapes on a plane, and the projection if they were in `degrees`.

        Degrees go to `crs`, or to a system that suits them. So do shapes in another known system.
        """
        points = shapely.get_coordinates(self.geometries)
        known = system_of(self.crs) if self.crs else None
        could_be = bool(len(points) and (np.abs(points) <= (360, 90)).all())
        if degrees is None and known is None:
            # Small plane coordinates lie about the origin, which in degrees is open sea.
            degrees = could_be and bool(crs or points[:, 0].max() < 0)
            if degrees and not crs:
                warn("no coordinate system is named; took degrees, unless you give --no-degrees")
        elif degrees is None:
            degrees = bool(known and known.is_geographic)
        if degrees:
            if not could_be:
                raise InputError(
                    "the coordinates are no longitudes and latitudes; give --no-degrees"
                )
            projection = Projection(crs) if crs else Projection.suiting(*points.T)
            return self.moved(
                lambda at: projection.forward(*at.T), projection.definition
            ), projection
        if crs and not (self.crs and known and known.is_projected):
            raise InputError("--crs needs to know the shapes' own system; add a .prj or --degrees")
        if crs and self.crs:
            own, other = Projection(self.crs), Projection(crs)
            return self.moved(lambda at: other.forward(*own.inverse(at).T), crs), None
        return replace(self, crs=None if known and known.is_geographic else self.crs), None

    def moved(self, move: Callable[[Floats], Floats], crs: str | None) -> "Shapes":
        """Return the shapes in another system, keeping any heights."""

        def moving(rows: Floats) -> Floats:
            return np.column_stack([move(rows[:, :2]), rows[:, 2:]]) if len(rows) else rows

        moved = shapely.transform(self.geometries, moving, include_z=None)  # type: ignore[call-overload]
        return Shapes(moved, self.table, crs)


def geometry_of(given: Any) -> BaseGeometry:
    """Return a GeoJSON geometry. Open rings are closed, and those of two points are dropped."""
    try:
        with np.errstate(all="ignore"):
            return _built(given, 0)
    except (
        TypeError,
        ValueError,
        LookupError,
        OverflowError,
        shapely.errors.ShapelyError,
    ) as error:
        raise InputError("its geometry is not sound points, lines or polygons") from error


def _built(given: Any, depth: int) -> BaseGeometry:
    def rows(places: Any) -> Floats:
        return np.array(places, dtype=np.float64)[:, :3]

    def polygon(rings: Any) -> shapely.Polygon:
        shell, *holes = map(rows, rings or [[(0, 0)]])
        return (
            shapely.Polygon(shell, [each for each in holes if len(each) > 2])
            if len(shell) > 2
            else shapely.Polygon()
        )

    match given:
        case None | {"coordinates": []}:
            return shapely.Polygon()
        case {"type": "Point", "coordinates": place}:
            return shapely.Point(rows([place])[0])
        case {"type": "MultiPoint", "coordinates": places}:
            return shapely.MultiPoint(list(rows(places)))
        case {"type": "LineString", "coordinates": line}:
            return shapely.LineString(rows(line))
        case {"type": "MultiLineString", "coordinates": lines}:
            return shapely.MultiLineString([rows(line) for line in lines if len(line) > 1])
        case {"type": "Polygon", "coordinates": rings}:
            return polygon(rings)
        case {"type": "MultiPolygon", "coordinates": polygons}:
            return shapely.MultiPolygon(list(map(polygon, polygons)))
        case {"type": "GeometryCollection", "geometries": members} if depth < _DEEPEST:
            parts = shapely.get_parts(
                np.array([_built(each, depth + 1) for each in members], object)
            )
            return shapely.GeometryCollection(list(parts))
    raise ValueError(given)
