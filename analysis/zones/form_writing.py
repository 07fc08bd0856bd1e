"""Writing zones in the forms of CALFORM, POLYVRT, DIME and SYMAP, and as a shapefile."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import shapely

from plotroom.analysis.exports import csv_file
from plotroom.analysis.inputs.projection import system_of, well_known_text
from plotroom.analysis.inputs.shapes import Shapes
from plotroom.analysis.reports import Columns
from plotroom.analysis.saving import typed_columns
from plotroom.analysis.zones.chains import Chains, numbered, rings_in
from plotroom.display.errors import InputError, warn

FORM_SUFFIXES = (".shp", ".dictionary", ".chains", ".dime", ".sym")
VERSION = 1
_POINTS_A_ROW, _MOST_CARD_ZONES, _MOST_NAME_BYTES = 12, 99_998, 10


def form_files(shapes: Shapes, keys: Sequence[str], path: Path) -> dict[Path, bytes]:
    suffix = path.suffix.lower()
    if suffix == ".sym":
        return {path: _deck(shapes)}
    system = {path.with_suffix(".prj"): well_known_text(shapes.crs).encode()} if shapes.crs else {}
    if suffix == ".shp":
        return {
            path.with_suffix(k) if k != ".shp" else path: v for k, v in _shapefile(shapes).items()
        } | system
    if "" in keys:
        raise InputError("a zone has no key, and a blank side would be read as the outside")
    columns = {".dictionary": _dictionary, ".chains": _chains, ".dime": _segments}[suffix](
        shapes, np.array([*keys, ""])
    )
    code = shapes.crs and (system_of(shapes.crs).to_epsg() or 0)
    head = f"# plotroom {suffix[1:]} {VERSION}" + (f" EPSG:{code}" if code else "")
    return {path: head.encode() + b"\r\n" + csv_file(columns).removeprefix(b"\xef\xbb\xbf")} | (
        {} if code else system
    )


def _chains(shapes: Shapes, names: np.ndarray) -> Columns:
    chains = Chains.of(shapes.geometries)
    chain, (x, y) = np.repeat(np.arange(len(chains)), chains.lines.counts), chains.lines.points.T
    return {
        "chain": chain + 1,
        "left": names[chains.left[chain]],
        "right": names[chains.right[chain]],
        "x": x,
        "y": y,
    }


def _segments(shapes: Shapes, names: np.ndarray) -> Columns:
    chains = Chains.of(shapes.geometries)
    chain = np.repeat(np.arange(len(chains)), chains.lines.counts - 1)
    ends = np.flatnonzero(~chains.lines.lifted)
    node = numbered(chains.lines.points)[1] + 1
    sides = {
        "from_node": node[ends - 1],
        "to_node": node[ends],
        "left": names[chains.left[chain]],
        "right": names[chains.right[chain]],
    }
    return sides | dict(
        zip(("from_x", "from_y", "to_x", "to_y"), np.hstack(chains.lines.segments()).T, strict=True)
    )


def _dictionary(shapes: Shapes, names: np.ndarray) -> Columns:
    rings, owners = rings_in(shapes.geometries)
    places, which = numbered(rings.points)
    rows = [
        (names[owner], " ".join(map(str, ring[start : start + _POINTS_A_ROW])))
        for ring, owner in zip(np.split(which + 1, rings.offsets[1:-1]), owners, strict=True)
        for start in range(0, len(ring), _POINTS_A_ROW)
    ]
    above, below = [None] * len(places), [None] * len(rows)
    points = {
        name: [*values, *below]
        for name, values in zip(
            ("point", "x", "y"), (range(1, len(places) + 1), *places.T.tolist()), strict=True
        )
    }
    return points | {
        "zone": [*above, *(str(zone) for zone, _ in rows)],
        "points": [*above, *(run for _, run in rows)],
    }


def _deck(shapes: Shapes) -> bytes:
    """Return a deck for a base map. Its first remark says where its corner is on the ground."""
    if len(shapes) > _MOST_CARD_ZONES:
        raise InputError(f"a deck has room for {_MOST_CARD_ZONES:,} zones")
    west, south, east, north = shapely.total_bounds(shapes.geometries).tolist()
    decimals = max(8 - len(f"{max(east - west, north - south):.0f}"), 0)
    cards = [f"# plotroom sym {VERSION} corner {west!r} {north!r}", "A-CONFORMOLINES       X"]
    for number, zone in enumerate(shapes.geometries, 1):
        for part in shapely.get_parts(shapely.orient_polygons(zone, exterior_cw=True)):
            places = _distinct_rings(shapely.get_rings(part), west, north, decimals)
            cards += [
                (f"{number:5}    A" if k == 0 else " " * 10) + place
                for k, place in enumerate(places)
            ]
    return "\n".join([*cards, "99999", "F-MAP", "ZONES", "", "", "99999", "999999", ""]).encode()


def _distinct_rings(
    rings: Iterable[shapely.LinearRing], west: float, north: float, decimals: int
) -> list[str]:
    """Return the cards of rings. Only the last of each may repeat its first, even once rounded."""
    cards = []
    for ring in rings:
        first, *rest = (
            f"{north - y:10.{decimals}f}{x - west:10.{decimals}f}" for x, y in ring.coords
        )
        others = [card for card in rest if card != first]
        cards += [first, *others, first] * (len(set(others)) > 1)
    return cards


def _shapefile(shapes: Shapes) -> dict[str, bytes]:
    import shapefile

    files = {name: io.BytesIO() for name in ("shp", "shx", "dbf")}
    columns = typed_columns(shapes.table)
    names: list[str] = []
    with shapefile.Writer(**files, shapeType=shapefile.POLYGON) as writer:
        for name, cells in columns.items():
            short = name.replace(" ", "_").encode()[:_MOST_NAME_BYTES].decode(errors="ignore")
            names.append(short if short not in names else f"field_{len(names) + 1}")
            if isinstance(cells[0], str):
                writer.field(
                    names[-1], "C", min(max(len(str(cell).encode()) for cell in cells), 254) or 1
                )
            else:
                writer.field(
                    names[-1], "N", 24, 0 if all(isinstance(c, int) or c != c for c in cells) else 9
                )
        for zone, *row in zip(shapes.geometries, *columns.values(), strict=True):
            writer.record(*(None if cell != cell else cell for cell in row))
            writer.shape(zone.__geo_interface__) if zone else writer.null()
    if changed := [name for name, short in zip(columns, names, strict=True) if name != short]:
        warn(
            "a shapefile's names have ten characters and no spaces, "
            f"so {len(changed)} were changed, first {changed[0]!r}"
        )
    return {f".{name}": file.getvalue() for name, file in files.items()} | {".cpg": b"UTF-8"}
