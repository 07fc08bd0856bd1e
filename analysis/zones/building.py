"""Making clean zones of polygons, of loose lines or of a traced sheet."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from plotroom.analysis.inputs.shapes import Geometries, Shapes
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.maps.shapes import lines_of, strings_of
from plotroom.analysis.reports import written
from plotroom.analysis.zones.chains import OUTSIDE, Chains
from plotroom.analysis.zones.faces import faces_of, holders, merged
from plotroom.analysis.zones.snapping import snapped, snapped_polygons
from plotroom.analysis.zones.topology import Zones
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Ints
from plotroom.display.style import check_range

_KEYS = ("zone", "name", "key", "id", "code", "geoid", "fips")
_NEGLIGIBLE = 1e-9


def build_zones(
    shapes: Shapes, *, key: str | None = None, snap: float = 0, sliver: float = 0
) -> Zones:
    """Return zones whose boundaries are shared. Polygons with the same `key` are one zone.

    Vertices within `snap` of a line are drawn onto it, and gaps or scraps smaller in area than
    `sliver` join a neighbour. If there are no polygons, the zones are the faces that the lines
    enclose, and each takes the row of a point that lies in it.
    """
    check_range("the snapping distance", snap, 0)
    check_range("the area of a sliver", sliver, 0)
    empty = shapely.is_empty(shapes.geometries)
    kinds = np.where(empty, 2, shapely.get_dimensions(shapes.geometries))
    facts: dict[str, Any] = {}
    if not (kinds[~empty] == 2).any():
        shapes = _enclosed(shapes, kinds, snap, sliver, facts)
    elif (kinds < 2).any():
        if not shapes.table.find("kind"):
            warn(
                f"left out {(kinds < 2).sum()} shapes that are not polygons, "
                f"from {shapes.table.place(int(kinds.argmin()))}"
            )
        shapes = shapes.take(np.flatnonzero(kinds == 2))
    polygons = _repaired(shapes, facts)
    polygons = snapped_polygons(polygons, snap) if snap else polygons
    table, key, groups = _keyed(shapes.table, key)
    if sliver or not shapely.coverage_is_valid(polygons):
        polygons = _coverage(polygons, groups, len(table), sliver, facts)
    elif len(table) < len(polygons):
        polygons = Chains.of(polygons).relabelled(groups).polygons(len(table))
    zones = Zones(polygons, table, key, shapes.crs, facts)
    if not zones.areas.any():
        raise InputError("none of its zones has any ground")
    if lost := [zones.keys[row] for row in np.flatnonzero(zones.areas == 0).tolist()]:
        warn(f"{len(lost)} zones have no ground: {written(lost)}")
    return zones


def _repaired(shapes: Shapes, facts: dict[str, Any]) -> Geometries:
    if len(invalid := np.flatnonzero(~shapely.is_valid(shapes.geometries))):
        fault = (
            shapely.is_valid_reason(shapes.geometries[invalid[0]])
            .lower()
            .replace("[", " at ")
            .rstrip("]")
        )
        warn(
            f"repaired {len(invalid)} invalid polygons; "
            f"{shapes.table.place(int(invalid[0]))} has {fault}"
        )
        facts["repaired"] = len(invalid)
    return shapes.areas()


def _keyed(table: Table, key: str | None) -> tuple[Table, str, Ints]:
    """Return a row for each zone, the column that names them, and the zone of each row."""
    if key is None:
        named = [*filter(None, map(table.find, _KEYS)), *table.names]
        if (key := next((n for n in named if _is_key(table.texts(n))), None)) is None:
            table = table.beside(Table.of({"zone": range(1, len(table) + 1)}))
        return table, key or table.names[-1], np.arange(len(table))
    cells = table.texts(key := table.name_of(key))
    if "" in cells:
        raise InputError(f"{table.place(cells.index(''))} has no {key}, so it belongs to no zone")
    numbers = {cell: number for number, cell in enumerate(Counter(cells))}
    groups = np.array([numbers[cell] for cell in cells])
    return table.take(np.unique(groups, return_index=True)[1]), key, groups


def _is_key(cells: Sequence[str]) -> bool:
    """Say whether cells are all filled and different, and are not measurements."""
    return len({*cells} - {""}) == len(cells) and not any(
        "." in c and c[-1].isdigit() for c in cells
    )


def _coverage(
    polygons: Geometries, groups: Ints, count: int, sliver: float, facts: dict[str, Any]
) -> Geometries:
    """Return the zones cut to fit together. Where they overlap, the smaller keeps the ground."""
    faces = faces_of(shapely.boundary(polygons))[0]
    owners, claims = holders(polygons, shapely.point_on_surface(faces))
    areas = shapely.area(faces)
    # Where a vertex lies on a neighbour's side, rounding leaves scraps that are not worth a word.
    least = max(sliver, _NEGLIGIBLE * float(np.median(shapely.area(polygons))))
    if (disputed := (claims > 1) & (areas >= least)).any():
        x, y = shapely.get_coordinates(
            shapely.point_on_surface(faces[np.argmax(areas * disputed)])
        )[0]
        warn(
            f"polygons overlap in {disputed.sum()} places, most at {x:.8g}, {y:.8g}; "
            "the smaller keeps the ground"
        )
        facts |= {"overlaps": int(disputed.sum()), "overlap_area": float(areas[disputed].sum())}
    zones, moved = merged(faces, np.append(groups, OUTSIDE)[owners], count, least)
    facts |= {"slivers": moved + facts.get("slivers", 0)} if sliver else {}
    return zones


def _enclosed(
    shapes: Shapes, kinds: Ints, snap: float, sliver: float, facts: dict[str, Any]
) -> Shapes:
    """Return the faces among loose lines, each with the row of the point that labels it."""
    lines = lines_of(shapes.geometries[kinds == 1])
    faces, loose = faces_of(strings_of(snapped(lines, snap) if snap and len(lines) else lines))
    if not len(faces):
        raise InputError("it holds no polygons, and its lines enclose nothing; try --snap")
    large = shapely.area(faces) >= min(sliver, shapely.area(faces).max())
    faces, moved = merged(
        faces, np.where(large, np.cumsum(large) - 1, OUTSIDE), int(large.sum()), sliver
    )
    facts |= {"loose_length": loose, "slivers": moved}
    labels = np.flatnonzero(kinds == 0)
    face = holders(faces, shapely.centroid(shapes.geometries[labels]))[0]
    if (shared := np.bincount(face[face >= 0], minlength=1) > 1).any():
        one, other = (shapes.table.place(int(row)) for row in labels[face == shared.argmax()][:2])
        warn(f"{one} and {other} label the same face, so a line between them may have a gap")
    rows = dict(zip(face.tolist(), labels.tolist(), strict=True))
    columns = {
        name: [cells[rows[k]] if k in rows else "" for k in range(len(faces))]
        for name, cells in zip(shapes.table.names, shapes.table.columns, strict=True)
        if len(labels)
    }
    return Shapes(
        faces, Table.of(columns or {"zone": range(1, len(faces) + 1)}, "face"), shapes.crs
    )
