"""Statistics as plain data for JSON, and as tables to be read."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

Columns = Mapping[str, Any]
"""Lists or arrays of one length, by name."""


def finite(value: Any) -> Any:
    """Return plain data with None for each number that is not finite, as JSON needs."""
    if isinstance(value, np.ndarray | np.generic):
        return finite(value.tolist())
    if isinstance(value, dict):
        return {key: finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def rows_of(columns: Columns) -> list[dict[str, Any]]:
    rows = zip(*map(finite, columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def tabulated(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Return columns of text: the first aligned at the left, and the rest at the right."""
    lines = [[" ".join(cell.split()) for cell in row] for row in (header, *rows)]
    first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
    return "\n".join(
        "  ".join([name.ljust(first), *map(str.rjust, cells, widths)]).rstrip()
        for name, *cells in lines
    )
