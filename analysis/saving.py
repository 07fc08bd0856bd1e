"""What `--save` writes of a result, for each kind of file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from plotroom.analysis.exports import contours_of, csv_file, geojson_file, grid_of, sampled
from plotroom.analysis.inputs.grid_writing import numbered_grid_files
from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.reports import Columns, rows_of
from plotroom.analysis.results import Figure, Result
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats

SUFFIXES = (".csv", ".geojson", ".asc")
_CODE = re.compile(r"0\d+|\d{16,}|\+\d+")


@dataclass(frozen=True, eq=False)
class Saved:
    """A result at its sites, or `at` other places, and the surfaces of the `figures` chosen."""

    result: Result
    sites: Sites
    at: Floats | None
    figures: Sequence[Figure]
    style: MapStyle

    @cached_property
    def columns(self) -> Columns:
        """The table's own columns, or the coordinates of the places, and then the results."""
        sites, at, projection = self.sites, self.at, self.sites.projection
        results = self.result.records(at)
        if projection:
            results = dict(zip(("easting", "northing"), self._places.T, strict=True)) | results
        if at is not None:
            places = projection.inverse(at[:, :2]) if projection else at
            names = ("longitude", "latitude") if projection else ("x", "y")
            return dict(zip((*names, "w"), [*places.T[:2], *at.T[2:]], strict=False)) | results
        own: dict[str, Any] = {}
        for name, cells in zip(sites.table.names, sites.table.columns, strict=True):
            values = typed_column(sites.table, name, cells)
            while name in own or name in results:
                name += "_input"
            own[name] = [values[row] for row in sites.rows.tolist()]
        return own | results

    def files(self, path: Path, cell: float | None = None) -> dict[Path, bytes]:
        """Return the file that a path's suffix stands for, and any that go with it."""
        suffix, projection = path.suffix.lower(), self.sites.projection
        surfaces = [figure for figure in self.figures if isinstance(figure, SurfaceMap)]
        if suffix == ".csv":
            return {path: csv_file(self.columns)}
        if suffix == ".geojson":
            shapes = list(zip(self._places, rows_of(self.columns), strict=True))
            shapes += [each for figure in surfaces for each in contours_of(figure, self.style)]
            return {path: geojson_file(shapes, projection)}
        panels = [(figure, k) for figure in surfaces for k in range(len(figure.captions))]
        if not panels:
            raise InputError("a grid needs a surface, and the maps chosen have none; change --map")
        grids = [grid_of(sampled(f, self.style, cell, k), self.sites.crs) for f, k in panels]
        return numbered_grid_files(grids, path)

    @property
    def _places(self) -> Floats:
        return np.column_stack([self.sites.x, self.sites.y]) if self.at is None else self.at[:, :2]


def typed_columns(table: Table) -> dict[str, Sequence[object]]:
    pairs = zip(table.names, table.columns, strict=True)
    return {name: typed_column(table, name, cells) for name, cells in pairs}


def typed_column(table: Table, name: str, cells: Sequence[str]) -> Sequence[object]:
    """Return a column as numbers if that loses nothing. Codes such as 007 stay text."""
    if any(map(_CODE.fullmatch, cells)):
        return cells
    try:
        values: list[float] = table.numbers(name).tolist()
    except InputError:
        return cells
    if any(
        value != value and cell.casefold() == "none"
        for value, cell in zip(values, cells, strict=True)
    ):
        return cells
    return [int(value) if value.is_integer() and abs(value) < 1e15 else value for value in values]
