"""The `.plot` file: a display list, stored without loss. `docs/formats.md` gives the layout."""

import re
import zlib
from dataclasses import replace
from typing import Annotated, Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError
from plotroom.display.items import (
    Align,
    Area,
    FillRule,
    Item,
    Marks,
    Raster,
    Strokes,
    Symbol,
    Text,
    VerticalAlign,
)
from plotroom.display.polylines import Box, Point, Polylines
from plotroom.display.style import Dash, Pen, Shade

VERSION = 1
SIGNATURE = b"plotroom plot "

_FIRST_LINE = re.compile(re.escape(SIGNATURE) + rb"(\d{1,9})(?: ([0-9a-f]{8})\n)?")
_Count = Annotated[int, msgspec.Meta(ge=0, le=2**31)]


class _Entry(msgspec.Struct, tag_field="kind", forbid_unknown_fields=True):
    pen: Pen


class _Strokes(_Entry, tag="strokes"):
    lines: _Count
    points: _Count
    dash: Dash


class _Area(_Entry, tag="area"):
    rings: _Count
    points: _Count
    shade: Shade
    rule: FillRule


class _Text(_Entry, tag="text"):
    string: str
    anchor: Point
    height: float
    angle: float
    slant: float
    align: Align
    valign: VerticalAlign
    pitch: float | None


class _Marks(_Entry, tag="marks"):
    points: _Count
    symbol: Symbol
    size: float


class _Raster(_Entry, tag="raster"):
    rows: _Count
    columns: _Count
    box: tuple[float, float, float, float]
    shades: tuple[Shade, ...]


_AnyEntry = _Strokes | _Area | _Text | _Marks | _Raster


class _Page(msgspec.Struct, forbid_unknown_fields=True):
    size: Point
    items: list[_AnyEntry]


class _Index(msgspec.Struct, forbid_unknown_fields=True):
    pages: list[_Page]


def dump_plot(drawing: Drawing) -> bytes:
    """Return the file's bytes. The same drawing always gives the same bytes."""
    arrays: list[NDArray[Any]] = []
    pages = [_Page(p.size, [_entry(item, arrays) for item in p.items]) for p in drawing.pages]
    index = msgspec.json.encode(_Index(pages), enc_hook=lambda number: number.item())
    little_endian = (array.astype(array.dtype.newbyteorder("<")).tobytes() for array in arrays)
    body = b"".join([index, b"\n", *little_endian])
    return b"%s%d %08x\n%s" % (SIGNATURE, VERSION, zlib.crc32(body), body)


def _entry(item: Item, arrays: list[NDArray[Any]]) -> _AnyEntry:
    """Return an item's entry in the index, and add its arrays to the list."""
    match item:
        case Strokes(lines):
            arrays += [lines.offsets, lines.points]
            return _Strokes(item.pen, len(lines), len(lines.points), item.dash)
        case Area(rings):
            arrays += [rings.offsets, rings.points]
            return _Area(item.pen, len(rings), len(rings.points), item.shade, item.rule)
        case Text():
            # A file name or argument that was not valid text can leave lone surrogates.
            return _Text(
                **vars(replace(item, string=item.string.encode(errors="replace").decode()))
            )
        case Marks():
            arrays.append(item.points)
            return _Marks(item.pen, len(item.points), item.symbol, item.size)
        case Raster():
            arrays.append(item.cells)
            rows, columns = item.cells.shape
            return _Raster(item.pen, rows, columns, item.box, item.shades)


def load_plot(data: bytes) -> Drawing:
    """Return the drawing in a file's bytes."""
    first = _FIRST_LINE.match(data)
    if not first:
        raise InputError(f"byte 0: a .plot file starts with {SIGNATURE.decode()!r} and a version")
    if int(first[1]) != VERSION:
        raise InputError(
            f"it is a version {int(first[1])} .plot file; this plotroom reads version {VERSION}, so"
            " upgrade plotroom"
        )
    body = data[first.end() :]
    if not first[2] or zlib.crc32(body) != int(first[2], 16):
        raise InputError("the checksum is wrong: the file was cut short, or copied as text")
    index, _, blob = body.partition(b"\n")
    try:
        pages = msgspec.json.decode(index, type=_Index).pages
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise InputError(f"line 2: {error}") from error
    arrays = _Arrays(blob)
    return Drawing([Page(page.size, [arrays.item(e) for e in page.items]) for page in pages])


class _Arrays:
    """The arrays after the index, read in the order of its entries."""

    def __init__(self, blob: bytes) -> None:
        self._rest = memoryview(blob)

    def _take(self, dtype: str, rows: int, columns: int) -> NDArray[Any]:
        size = np.dtype(dtype).itemsize * rows * columns
        if size > len(self._rest):
            raise InputError("line 2 lists more numbers than the file holds")
        taken, self._rest = self._rest[:size], self._rest[size:]
        return np.frombuffer(taken, dtype).reshape(rows, columns)

    def _lines(self, lines: int, points: int) -> Polylines:
        offsets = self._take("<i8", 1, lines + 1)[0]
        return Polylines(self._take("<f8", points, 2), offsets)

    def item(self, entry: _AnyEntry) -> Item:
        match entry:
            case _Strokes():
                lines = self._lines(entry.lines, entry.points)
                return Strokes(lines, pen=entry.pen, dash=entry.dash)
            case _Area():
                rings = self._lines(entry.rings, entry.points)
                return Area(rings, entry.shade, pen=entry.pen, rule=entry.rule)
            case _Text():
                return Text(**msgspec.structs.asdict(entry))
            case _Marks():
                points = self._take("<f8", entry.points, 2)
                return Marks(points, entry.symbol, entry.size, pen=entry.pen)
            case _Raster():
                cells = self._take("<f4", entry.rows, entry.columns)
                return Raster(cells, Box(*entry.box), entry.shades, pen=entry.pen)
