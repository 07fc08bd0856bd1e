"""What the results of the terrain, zone, point and cell engines can all do."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from shapely.geometry.base import BaseGeometry

from plotroom.analysis.exports import csv_file, geojson_file
from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES, grid_files
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.reports import Columns, readable
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, about
from plotroom.display.files import write_whole
from plotroom.display.polylines import Floats

Features = Iterable[tuple[Floats | BaseGeometry, dict[str, Any]]]
"""Shapes with their properties. An array is a point, or the points of a line."""


class Product:
    """A result that reports, draws and saves itself. A kind supplies whichever data it has."""

    def report(self) -> dict[str, Any]:
        """Return every statistic, in a form fit for JSON."""
        raise NotImplementedError

    def summary(self) -> str:
        """Return the main statistics, as tables to be read."""
        return readable(self.report())

    def draw(self, sheet: Sheet | None = None, **style: Any) -> Drawing:
        """Return the finished picture, laid out for a sheet. The manual lists the styles."""
        return self._drawing(sheet or Sheet(), style)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the data, in the form that the path's suffix stands for."""
        with about(os.fspath(path)):
            files = self.files(Path(path))
        write_whole(files)

    def files(self, path: Path, projection: Projection | None = None) -> dict[Path, bytes]:
        """Return what `save` writes. GeoJSON goes back to degrees through any `projection`."""
        suffix = path.suffix.lower()
        if suffix == ".csv" and (columns := self._columns()) is not None:
            return {path: csv_file(columns)}
        if suffix == ".geojson" and (features := self._features()) is not None:
            return {path: geojson_file(features, projection, crs=self._crs())}
        if suffix in GRID_SUFFIXES and (grid := self._grid()) is not None:
            return grid_files(grid, path)
        raise InputError(f"this result cannot be saved as {suffix or 'a file with no suffix'}")

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        raise NotImplementedError

    def _columns(self) -> Columns | None:
        return None

    def _features(self) -> Features | None:
        return None

    def _grid(self) -> Grid | None:
        return None

    def _crs(self) -> str | None:
        return None
