"""Data as people save it."""

from plotroom.analysis.inputs.table import Table
from plotroom.analysis.inputs.table_files import read_table

__all__ = ["Table", "read_table"]
