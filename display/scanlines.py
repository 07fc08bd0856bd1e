"""Where horizontal lines pass through an area: the core of hatching and of filling."""

from typing import NamedTuple

import numpy as np

from plotroom.display.items import FillRule
from plotroom.display.polylines import Bools, Floats, Ints, Polylines, ranks


class Spans(NamedTuple):
    """Stretches from `left` to `right` along the lines y = row + 0.5, sorted by row, then by x."""

    rows: Ints
    left: Floats
    right: Floats


def crossing_count(rings: Polylines) -> float:
    """Return about how many times the rings cross the lines, without finding where."""
    starts, ends = rings.segments()
    return float(np.abs(ends[:, 1] - starts[:, 1]).sum())


def spans(rings: Polylines, rule: FillRule, *, row_count: int | None = None) -> Spans:
    """Return the parts of the lines y = 0.5, 1.5, ... (and -0.5, ...) inside closed rings.

    With `row_count`, only that many rows from 0 are looked at.
    """
    starts, ends = rings.segments()
    rows_from, rows_to = np.ceil(starts[:, 1] - 0.5), np.ceil(ends[:, 1] - 0.5)
    if row_count is not None:
        rows_from, rows_to = rows_from.clip(0, row_count), rows_to.clip(0, row_count)
    counts = np.abs(rows_to - rows_from).astype(np.int64)
    edge = np.repeat(np.arange(len(counts)), counts)
    rows = np.minimum(rows_from, rows_to).astype(np.int64)[edge] + ranks(counts)
    (x, y), (run, rise) = starts[edge].T, (ends - starts)[edge].T
    x = x + (rows + 0.5 - y) / rise * run
    order = np.lexsort((x, rows))
    rows, x = rows[order], x[order]
    if rule == "nonzero":
        winding = np.sign(rise[order])
        after = np.cumsum(winding)
        turning = (after == 0) | (after == winding)
        rows, x = rows[turning], x[turning]
    wide = x[1::2] > x[0::2]
    return Spans(rows[0::2][wide], x[0::2][wide], x[1::2][wide])


def fill_mask(rings: Polylines, rule: FillRule, shape: tuple[int, int]) -> Bools:
    """Return which cells of a grid of unit squares have their centres inside the rings."""
    height, width = shape
    rows, left, right = spans(rings, rule, row_count=height)
    edges = np.ceil(np.column_stack([left, right]) - 0.5).clip(0, width) + rows[:, None] * width
    runs = np.diff(edges.astype(np.int64).ravel(), prepend=0, append=height * width)
    return np.repeat(np.arange(len(runs)) % 2 == 1, runs).reshape(shape)
