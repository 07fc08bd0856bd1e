"""Reading zones, in any of the forms that they are written in."""

import os
import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import shapely

from plotroom.analysis.inputs.features import is_geojson
from plotroom.analysis.inputs.numbers import DecimalMark
from plotroom.analysis.inputs.shape_files import joined, parse_shapes, shapes_of_table
from plotroom.analysis.inputs.shapefiles import is_shapefile
from plotroom.analysis.inputs.shapes import Shapes
from plotroom.analysis.inputs.sidecars import system_beside
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.inputs.table_files import parse_table
from plotroom.analysis.inputs.text import text_of
from plotroom.analysis.symap.deck import is_deck, zones_of_deck
from plotroom.analysis.zones.building import build_zones
from plotroom.analysis.zones.chains import OUTSIDE, Chains
from plotroom.analysis.zones.form_writing import VERSION
from plotroom.analysis.zones.streets.segments import FIRST_NODE, Segments
from plotroom.analysis.zones.topology import Zones
from plotroom.display.errors import InputError, about
from plotroom.display.files import marked_encoding, read_bytes
from plotroom.display.polylines import Floats, Polylines, as_points

_HEAD = re.compile(
    r"#\s*plotroom \w+ (\d{1,9})"
    r"(?: (EPSG:\d+)| corner (-?[\d.]+(?:e[-+]?\d+)?) (-?[\d.]+(?:e[-+]?\d+)?))?"
)


def read_zones(
    path: str | os.PathLike[str],
    *,
    key: str | None = None,
    snap: float = 0,
    sliver: float = 0,
    encoding: str | None = None,
) -> Zones:
    """Return a file's zones in its own coordinates. See `build_zones` for the cleaning."""
    with about(os.fspath(path)):
        shapes = parse_zone_shapes(read_bytes(path), Path(path), encoding)
        return build_zones(shapes, key=key, snap=snap, sliver=sliver)


def parse_zone_shapes(
    data: bytes, path: Path, encoding: str | None = None, decimal: DecimalMark | None = None
) -> Shapes:
    start = data[:2000].decode(marked_encoding(data) or "latin-1", "ignore")
    if is_shapefile(data) or is_geojson(start) or path.suffix.lower() in (".dbf", ".shx"):
        return parse_shapes(data, path, encoding, decimal)
    head = _HEAD.match(start)
    if head and int(head[1]) > VERSION:
        raise InputError(
            f"it is of version {head[1]}, and this plotroom reads up to {VERSION}; upgrade it"
        )
    if is_deck(data):
        return _from_deck(text_of(data, encoding), head)
    table = parse_table(data, encoding=encoding, decimal=decimal)
    crs = (head and head[2]) or system_beside(path)
    if table.find(*FIRST_NODE):
        return _from_chains(*Segments.of(table).sides(), crs)
    if table.find("chain") and table.find("left"):
        return _from_chains(*_chain_rows(table), crs)
    if table.find("point") and table.find("points"):
        return _from_dictionary(table, crs)
    return shapes_of_table(table, crs)


def _key(cell: str) -> str:
    """Undo the apostrophe that keeps a spreadsheet from running a key as a formula."""
    return re.sub(r"^'(?=[-+=@])", "", cell)


def _from_deck(text: str, head: re.Match[str] | None) -> Shapes:
    try:
        corner = as_points([(head[3], head[4]) if head and head[3] else (0, 0)])
    except InputError as error:
        raise InputError(f"line 1: {error}") from error
    zones = zones_of_deck(text)
    polygons = shapely.transform(
        np.array([*zones.values()], dtype=object), lambda at: at * (1, -1) + corner
    )
    return Shapes(polygons, Table.of({"zone": zones}, "zone"))


def _places(table: Table, rows: slice | list[int] = slice(None)) -> Floats:
    places = np.column_stack([table.numbers(name) for name in table.coordinate_names()])
    if (lost := np.isnan(places[rows]).any(axis=1)).any():
        row = int(np.arange(len(table))[rows][lost.argmax()])
        raise InputError(f"{table.place(row)}: a point has no coordinates")
    return as_points(places[rows])


def _chain_rows(table: Table) -> tuple[Polylines, list[str], list[str]]:
    numbers = np.array(table.texts("chain"))
    lines = Polylines.of_moves(_places(table), np.r_[True, numbers[1:] != numbers[:-1]])
    firsts = lines.offsets[:-1].tolist()
    if lines.counts.min() < 2:
        raise InputError(
            f"{table.place(firsts[lines.counts.argmin()])}: a chain has only one point"
        )
    left, right = (
        [_key(cells[row]) for row in firsts] for cells in map(table.texts, ("left", "right"))
    )
    return lines, left, right


def _from_chains(lines: Polylines, left: list[str], right: list[str], crs: str | None) -> Shapes:
    keys = sorted({*left, *right} - {""}, key=lambda key: (len(key) * key.isdigit(), key))
    number = {key: k for k, key in enumerate(keys)} | {"": OUTSIDE}
    chains = Chains(lines, *(np.array([number[key] for key in side]) for side in (left, right)))
    chains = chains.relabelled(np.arange(len(keys)))
    places, ends = chains.nodes
    # A zone closes only if an even number of its chains meet at every node.
    meetings = np.column_stack(
        [np.repeat(np.r_[chains.left, chains.right], 2), np.tile(ends.ravel(), 2)]
    )
    pairs, counts = np.unique(meetings, axis=0, return_counts=True)
    for zone, node in pairs[(counts % 2 == 1) & (pairs[:, 0] != OUTSIDE)][:1]:
        x, y = places[node]
        raise InputError(
            f"zone {keys[zone]!r} does not close at {x:.10g}, {y:.10g}; "
            "`plotroom zones check` lists the faults of a DIME file"
        )
    if not keys:
        raise InputError("no chain has a zone beside it")
    polygons, sides = chains.polygons(len(keys)), np.r_[chains.left, chains.right]
    given = np.bincount(sides + 1, np.tile(chains.lines.lengths, 2), len(keys) + 1)[1:]
    if (lost := ~np.isclose(shapely.length(polygons), given, rtol=1e-6, atol=0)).any():
        raise InputError(f"the chains of zone {keys[lost.argmax()]!r} cross or repeat one another")
    return Shapes(polygons, Table.of({"zone": map(_key, keys)}, "zone"), crs)


def _from_dictionary(table: Table, crs: str | None) -> Shapes:
    rows = [row for row, cell in enumerate(table.texts("point")) if cell]
    places = dict(
        zip((table.texts("point")[row] for row in rows), _places(table, rows), strict=True)
    )
    vertices = defaultdict(list)
    for row, (zone, points) in enumerate(
        zip(table.texts("zone"), table.texts("points"), strict=True)
    ):
        for point in points.split():
            if point not in places:
                raise InputError(
                    f"{table.place(row)}: there is no point {point!r} in the dictionary"
                )
            vertices[_key(zone)].append(places[point])
    if not vertices:
        raise InputError("the dictionary lists no zones")
    polygons = np.array([joined(np.array(run)) for run in vertices.values()], dtype=object)
    return Shapes(polygons, Table.of({"zone": vertices}, "zone"), crs)
