"""The rows of a table that an analysis can use."""

from collections.abc import Sequence

import numpy as np

from plotroom.analysis.inputs.table import Table
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats


def coordinate_columns(table: Table, x: str | None, y: str | None) -> tuple[str, str]:
    """Return the columns that were asked for, or else those named x and y or the like."""
    if not (x and y):
        found = table.coordinate_names()
        x, y = x or found[0], y or found[1]
    return table.name_of(x), table.name_of(y)


def complete_rows(table: Table, names: Sequence[str]) -> list[Floats]:
    """Return the named columns, without the rows where any is missing. Those are reported."""
    columns = [table.numbers(name) for name in names]
    gaps = np.isnan(columns).any(axis=0)
    if gaps.all():
        raise InputError(f"no row has a value in all of {', '.join(names)}")
    if gaps.any():
        first = table.lines[int(gaps.argmax())]
        warn(
            f"left out {gaps.sum()} of {len(table)} rows for missing values, the first at line {first}"
        )
    return [column[~gaps] for column in columns]
