"""Reading a grid: Esri's ASCII form, a table of x, y and z, or a bare matrix."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from plotroom.analysis.inputs.grid import Grid, check_size
from plotroom.analysis.inputs.matrix import parse_matrix, parse_numbers
from plotroom.analysis.inputs.numbers import DecimalMark, is_number
from plotroom.analysis.inputs.sidecars import system_beside
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.inputs.table_files import parse_table
from plotroom.analysis.inputs.text import lines_of_text, text_of
from plotroom.display.errors import InputError, about, collect_warnings, warn
from plotroom.display.files import read_bytes
from plotroom.display.polylines import Floats, Ints, Point

_KEY = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|center|centre)|cellsize|d[xy]|nodata(?:_value)?)"
    r"[\s=:]+(\S+)\s*",
    re.IGNORECASE,
)
_HEAD = 40
_IMAGES = (b"II*\0", b"MM\0*", b"\x89PNG")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_USUAL_CODES = (-9999, -99999, -32768)
# Printed coordinates are rounded, so a node may be this share of a cell from its place.
_ROUNDING = 0.05


class NotAGridError(InputError):
    """A table's points are scattered. A command that can triangulate may go on with them."""


def read_grid(
    path: str | os.PathLike[str],
    *,
    cell: float | Point | None = None,
    origin: Point | None = None,
    missing: float | None = None,
    x: str | None = None,
    y: str | None = None,
    z: str | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
) -> Grid:
    """Return the grid in a file, whose kind is told by its content.

    A bare matrix has its northern row first. `cell` and `origin` place it, or move any other grid.
    `missing` is a value that marks holes, and `x`, `y` and `z` name a table's columns.
    """
    with about(os.fspath(path)):
        data = read_bytes(path)
        if data.startswith(_IMAGES):
            raise InputError("it is an image; save it as an Esri ASCII grid, or trace it by `scan`")
        binary = data.startswith(_WORKBOOKS)
        lines = [] if binary else lines_of_text(text_of(data, encoding))
        if any(map(_KEY.fullmatch, lines[:_HEAD])):
            grid = _esri(lines, decimal)
        elif binary or x or y or z or _is_table(lines):
            table = parse_table(data, encoding=encoding, decimal=decimal)
            grid = grid_of_table(table, x, y, z)
        else:
            grid = Grid(parse_matrix(lines, decimal))
        values = _with_holes(grid.values, missing)
        crs = system_beside(Path(path))
    size = grid.cell if cell is None else cell if isinstance(cell, Sequence) else (cell, cell)
    return replace(grid, values=values, cell=size, origin=origin or grid.origin, crs=crs)


def grid_of_table(table: Table, x: str | None, y: str | None, z: str | None) -> Grid:
    """Return the grid whose nodes a table lists, in any order. Those left out are holes."""
    found = (x, y) if x and y else table.coordinate_names()
    axes = table.name_of(x or found[0]), table.name_of(y or found[1])
    others = [name for name in table.names if name not in axes]
    name = others[0] if not z and len(others) == 1 else table.name_of(z or "z")
    across, up, heights = map(table.numbers, (*axes, name))
    if (lost := np.isnan(across + up)).any():
        raise InputError(f"{table.place(int(lost.argmax()))}: a node has no coordinates")
    (west, width, column), (south, depth, row) = _nodes(across), _nodes(up)
    shape = int(row.max()) + 1, int(column.max()) + 1
    if shape[0] * shape[1] > max(3 * len(table), 2 * len(table) * min(len(table) // 100, 10)):
        raise _scattered()
    check_size(*shape)
    values = np.full(shape, np.nan)
    values[::-1][row, column] = heights
    if (clash := (values[::-1][row, column] != heights) & ~np.isnan(heights)).any():
        raise InputError(f"{table.place(int(clash.argmax()))}: a later row gives this node again")
    return Grid(values, origin=(west, south), cell=(width, depth), name=name * (name != "z"))


def _nodes(places: Floats) -> tuple[float, float, Ints]:
    """Return the first node along one axis, the spacing, and the node of each place."""
    low, gaps = float(places.min()), np.diff(np.unique(places))
    if not len(gaps):
        raise _scattered()
    gaps = gaps[gaps > 1e-6 * gaps.max()]
    step = float(np.ptp(places) / np.rint(gaps / gaps.min()).sum())
    steps = (places - low) / step
    if np.abs(steps - np.rint(steps)).max() > _ROUNDING:
        raise _scattered()
    return low, float(f"{step:.12g}"), np.rint(steps).astype(np.int64)


def _scattered() -> NotAGridError:
    return NotAGridError(
        "its points are not on a regular grid; make one by `plotroom terrain grid`"
    )


def _is_table(lines: Sequence[str]) -> bool:
    """Tell a list of nodes from a matrix, by its header or by its three columns."""
    head = [line for line in lines[:200] if line.strip()]
    if head and head[0].lstrip().startswith("{"):
        return True
    try:
        with collect_warnings():
            table = parse_table("\n".join(head).encode())
        axes = table.coordinate_names()
    except InputError:
        return False
    if not all(map(is_number, table.texts(axes[0]))) or len(table) < len(head):
        return True
    x, y = map(table.texts, axes)
    # Three bare columns are a narrow matrix only while they are too short to be anything else.
    return len(table.names) == 3 and (len(table) > 12 or len(set(x)) * len(set(y)) == len(x) > 3)


def _esri(lines: list[str], decimal: DecimalMark | None) -> Grid:
    header: dict[str, float] = {}
    start = 0
    for number, line in enumerate(lines[:_HEAD], 1):
        if found := _KEY.fullmatch(line):
            key = found[1].lower().replace("centre", "center").removesuffix("_value")
            header[key] = parse_numbers([found[2]], number, decimal)[0]
            start = number
    size = header.get("cellsize", np.nan)
    cell = header.get("dx", size), header.get("dy", size)
    origin = [
        header.get(f"{axis}llcenter", header.get(f"{axis}llcorner", np.nan) + step / 2)
        for axis, step in zip("xy", cell, strict=True)
    ]
    rows, columns = header.get("nrows", np.nan), header.get("ncols", np.nan)
    needed = ("ncols", "nrows", "cellsize", "cellsize", "xllcorner", "yllcorner")
    for key, value in zip(needed, (columns, rows, *cell, *origin), strict=True):
        if np.isnan(value):
            raise InputError(f"the header of an Esri grid needs a number for {key}")
    if not (min(rows, columns) >= 1 and rows.is_integer() and columns.is_integer()):
        raise InputError(f"nrows and ncols must be counts, not {rows:g} and {columns:g}")
    check_size(rows, columns)
    body = [
        parse_numbers(line.split(), n, decimal) for n, line in enumerate(lines[start:], start + 1)
    ]
    values = np.concatenate([np.empty(0), *body])
    if len(values) != rows * columns:
        raise InputError(
            f"its header promises {rows:,.0f} x {columns:,.0f} values, and it has {len(values):,}"
        )
    values[values == header.get("nodata")] = np.nan
    return Grid(values.reshape(int(rows), -1), origin=(origin[0], origin[1]), cell=cell)


def _with_holes(values: Floats, missing: float | None) -> Floats:
    if missing is not None:
        values = np.where(values == missing, np.nan, values)
    if np.isnan(values).all():
        raise InputError("every value in the grid is missing")
    if (lowest := np.nanmin(values)) in _USUAL_CODES:
        warn(f"took {lowest:g} for a value; if it marks holes, give --missing {lowest:g}")
    return values
