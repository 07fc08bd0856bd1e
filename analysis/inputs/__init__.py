"""Data as people save it."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.inputs.grid import Grid
    from plotroom.analysis.inputs.grid_files import read_grid
    from plotroom.analysis.inputs.grid_writing import write_grid
    from plotroom.analysis.inputs.shape_files import read_shapes
    from plotroom.analysis.inputs.shapes import Shapes
    from plotroom.analysis.inputs.sites import Sites
    from plotroom.analysis.inputs.table import Table
    from plotroom.analysis.inputs.table_files import read_table

__all__ = [
    "Grid",
    "Shapes",
    "Sites",
    "Table",
    "read_grid",
    "read_shapes",
    "read_table",
    "write_grid",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        [
            "table",
            "table_files",
            "sites",
            "grid",
            "grid_files",
            "grid_writing",
            "shapes",
            "shape_files",
        ],
    )
