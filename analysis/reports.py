"""Statistics as plain data for JSON, and as tables to be read."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

_MOST_ROWS, _MOST_LISTED = 24, 12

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


def readable(report: Mapping[str, Any]) -> str:
    """Return a report's single figures as one table, and then the head of each list of rows.

    >>> print(readable({"mean_height": 1 / 3, "peaks": [{"x": 2, "z": 7.5}]}))
    mean height  0.333333
    <BLANKLINE>
    peaks  x    z
    1      2  7.5
    """
    figures, tables = [], []
    for key, value in finite(dict(report)).items():
        name = key.replace("_", " ")
        if isinstance(value, dict):
            figures += [[f"{name} {k}".replace("_", " "), written(v)] for k, v in value.items()]
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            tables.append(_listed(name, value))
        elif value is not None and value != []:
            figures.append([name, written(value)])
    return "\n\n".join(([tabulated(figures[0], figures[1:])] if figures else []) + tables)


def written(value: Any) -> str:
    """Return a figure to six digits, but never short of its units."""
    if isinstance(value, list):
        return ", ".join(map(written, value[:_MOST_LISTED])) + ", ..." * (len(value) > _MOST_LISTED)
    if isinstance(value, float):
        return f"{value + 0:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value + 0:.6g}"
    return (
        {None: "-", True: "yes", False: "no"}[value]
        if isinstance(value, bool | None)
        else str(value)
    )


def _listed(name: str, rows: Sequence[Mapping[str, Any]]) -> str:
    header = [name, *(key.replace("_", " ") for key in rows[0])]
    cells = [[str(n), *map(written, row.values())] for n, row in enumerate(rows[:_MOST_ROWS], 1)]
    more = f"\nand {len(rows) - _MOST_ROWS:,} more" if len(rows) > _MOST_ROWS else ""
    return tabulated(header, cells) + more
