"""Writing a grid in each of the forms that `read_grid` reads."""

import io
import math
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.projection import well_known_text
from plotroom.display.errors import InputError, warn
from plotroom.display.files import write_whole
from plotroom.display.polylines import Floats

GRID_SUFFIXES = (".asc", ".xyz", ".csv", ".txt")
_VALUE, _PLACE = "%.9g", "%.14g"


def write_grid(grid: Grid, path: str | os.PathLike[str]) -> None:
    """Write Esri's ASCII form (.asc), a row for each node (.xyz, .csv) or a bare matrix (.txt)."""
    write_whole(grid_files(grid, Path(path)))


def numbered_grid_files(grids: Sequence[Grid], path: Path) -> dict[Path, bytes]:
    """Return a file for each grid: the first at the path itself, and the rest numbered from 2."""
    paths = [path, *(path.with_stem(f"{path.stem}-{k + 1}") for k in range(1, len(grids)))]
    if paths[1:]:
        warn(f"there are {len(paths)} surfaces, a file each; the last is {paths[-1].name}")
    return {
        k: v
        for grid, each in zip(grids, paths, strict=True)
        for k, v in grid_files(grid, each).items()
    }


def grid_files(grid: Grid, path: Path) -> dict[Path, bytes]:
    """Return the grid's file and, if its coordinate system is known, a `.prj` to go beside it."""
    match path.suffix.lower():
        case ".asc":
            content = _esri(grid)
        case ".xyz":
            content = _nodes(grid, " ", "")
        case ".csv":
            content = _nodes(grid, ",", "x,y,z")
        case ".txt":
            return {path: _text(grid.values, _VALUE).replace(b"nan", b"NA")}
        case _:
            raise InputError(f"a grid is saved as {', '.join(GRID_SUFFIXES)}; use one of those")
    system = {path.with_suffix(".prj"): well_known_text(grid.crs).encode()} if grid.crs else {}
    return {path: content, **system}


def _esri(grid: Grid) -> bytes:
    (rows, columns), (across, up) = grid.values.shape, grid.cell
    size = np.abs(grid.values[np.isfinite(grid.values)]).max(initial=0)
    absent = -9999 if size < 9998 else -(10.0 ** math.ceil(math.log10(size) + 1))
    # GDAL reads oblong cells by these names; Esri's own programs have none.
    cell = f"cellsize {across:.14g}" if across == up else f"dx {across:.14g}\ndy {up:.14g}"
    header = (
        f"ncols {columns}\nnrows {rows}\n"
        f"xllcorner {grid.edges.x0:.14g}\nyllcorner {grid.edges.y0:.14g}\n"
        f"{cell}\nNODATA_value {absent:.9g}"
    )
    return _text(np.nan_to_num(grid.values, nan=absent), _VALUE, header=header)


def _nodes(grid: Grid, separator: str, header: str) -> bytes:
    rows = np.column_stack([each.ravel() for each in (*np.meshgrid(grid.x, grid.y), grid.values)])
    return _text(rows, separator.join([_PLACE, _PLACE, _VALUE]), header).replace(b"nan", b"NaN")


def _text(rows: Floats, layout: str, header: str = "") -> bytes:
    text = io.BytesIO()
    np.savetxt(text, rows, layout, header=header, comments="")
    return text.getvalue()
