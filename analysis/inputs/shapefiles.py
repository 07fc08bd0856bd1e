"""Esri shapefiles, with the table, character code and coordinate system that lie beside them."""

import codecs
import io
import logging
import warnings
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.shapes import Shapes, geometry_of
from plotroom.analysis.inputs.sidecars import beside
from plotroom.analysis.inputs.table import Table
from plotroom.display.errors import InputError, about, warn
from plotroom.display.files import MAX_FILE_BYTES, decode_text

_MAGIC = b"\x00\x00\x27\x0a"
_Companion = Callable[[str], bytes | None]


def is_shapefile(data: bytes) -> bool:
    return data.startswith(_MAGIC) or (data.startswith(b"PK") and b".shp" in data[-9999:].lower())


def parse_shapefile(data: bytes, path: Path, encoding: str | None) -> Shapes:
    companion: _Companion = partial(beside, path)
    if not data.startswith(_MAGIC):
        companion = _unzipped(data).get
        data = companion(".shp") or b""
    if (promised := 2 * int.from_bytes(data[24:28])) > len(data):
        raise InputError(f"it is cut short: its header promises {promised:,} bytes")
    geometries = _geometries(data)
    if records := companion(".dbf"):
        with about("its .dbf file"):
            table = _table(records, encoding or _code(companion(".cpg")))
    else:
        warn("no .dbf file lies beside it, so the shapes have only numbers")
        table = Table.of({"id": range(1, len(geometries) + 1)}, "shape")
    if len(table) != len(geometries):
        raise InputError(f"it has {len(geometries)} shapes, and its .dbf file {len(table)} rows")
    return Shapes(geometries, table, decode_text(companion(".prj") or b"").strip() or None)


def _unzipped(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            files = {Path(each.filename.lower()): each for each in archive.infolist()}
            mains = [p for p in files if p.suffix == ".shp" and not p.name.startswith("._")]
            if len(mains) != 1:
                raise InputError(
                    f"the archive holds {len(mains)} shapefiles; unpack it, and name one"
                )
            own = {p.suffix: each for p, each in files.items() if p.with_suffix(".shp") == mains[0]}
            if sum(each.file_size for each in own.values()) > MAX_FILE_BYTES:
                raise InputError(f"it unpacks to more than the limit of {MAX_FILE_BYTES >> 20} MB")
            return {suffix: archive.read(each) for suffix, each in own.items()}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError, OSError) as error:
        raise InputError("it is not a sound zip archive; unpack it first") from error


def _read(what: str, take: Callable[[Any], Any], **files: Any) -> Any:
    import shapefile

    logging.getLogger("shapefile").setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return take(shapefile.Reader(**files))
    except InputError:
        raise
    except Exception as error:
        # pyshp passes on whatever unpacking raises.
        cause = " ".join(str(error).split())[:80] or type(error).__name__
        raise InputError(f"it is not a sound {what} ({cause})") from error


def _geometries(data: bytes) -> np.ndarray:
    place = 100
    # A record's length is checked here, since a negative one would lead the reader in circles.
    while place + 8 <= len(data):
        length = 2 * int.from_bytes(data[place + 4 : place + 8], signed=True)
        if length < 4 and any(data[place:]):
            raise InputError(f"byte {place}: a shape's record is damaged")
        if length < 4:
            data = data[:place]
        place += 8 + length

    def take(reader: Any) -> list[BaseGeometry]:
        return [_geometry(shape, number) for number, shape in enumerate(reader.iterShapes(), 1)]

    return np.array(_read("shapefile", take, shp=io.BytesIO(data)), dtype=object)


def _geometry(shape: Any, number: int) -> BaseGeometry:
    if not shape.points:
        return shapely.Polygon()
    with about(f"shape {number}"):
        if shape.shapeTypeName == "POLYLINEZ":
            vertices = np.column_stack([np.array(shape.points)[:, :2], shape.z])
            lines = [part.tolist() for part in np.split(vertices, shape.parts[1:])]
            return geometry_of({"type": "MultiLineString", "coordinates": lines})
        return geometry_of(shape.__geo_interface__)


def _code(named: bytes | None) -> str | None:
    """Return the character code that a `.cpg` file names, in any of its spellings."""
    name = decode_text(named or b"").strip().removeprefix("ANSI ")
    name = f"iso8859-{name[4:]}" if name.startswith("8859") else name
    try:
        return codecs.lookup(f"cp{name}" if name.isdigit() else name).name
    except (LookupError, ValueError):
        return None


def _table(data: bytes, encoding: str | None) -> Table:
    def take(reader: Any) -> dict[str, list[object]]:
        rows = list(reader.iterRecords(deleted_as_None=True))
        names = [field[0] for field in reader.fields[1:]]
        return {name: [row and row[k] for row in rows] for k, name in enumerate(names)}

    # Latin-1 carries the bytes through unchanged, so that each cell can be decoded afterwards.
    columns = _read("table", take, dbf=io.BytesIO(data), encoding="latin-1")

    def decoded(cell: Any) -> Any:
        plain = not isinstance(cell, str) or cell.isascii()
        return cell if plain else decode_text(cell.encode("latin-1"), encoding)

    return Table.of(
        {decoded(name): map(decoded, cells) for name, cells in columns.items()}, "shape"
    )
