"""Data as people save it."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.inputs.sites import Sites
    from plotroom.analysis.inputs.table import Table
    from plotroom.analysis.inputs.table_files import read_table

__all__ = ["Sites", "Table", "read_table"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, ["table", "table_files", "sites"])
