"""Peaks, pits and passes, found by lowering a flood and seeing where its islands meet."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.terrain.land import filled
from plotroom.display.compiled import compiled
from plotroom.display.polylines import Bools, Floats, Ints

WORTH_COMPILING = 30_000


class Summits(NamedTuple):
    """Rows of x, y, z and prominence, and the places of the same nodes in a `bordered` grid."""

    tops: Floats
    passes: Floats
    top_nodes: Ints
    pass_nodes: Ints


def bordered(grid: Grid, sign: int) -> Floats:
    """Return the heights, or with a `sign` of -1 the depths, in a border of holes and with no ties.

    Level ground is tilted very slightly, as the ground round it suggests.
    """
    values = sign * filled(grid.values)
    lean = ndimage.gaussian_filter(values, 2) - values
    return np.pad(sign * grid.values + 1e-7 * lean, 1, constant_values=np.nan)


def at_the_edge(values: Floats) -> Bools:
    return np.asarray(ndimage.maximum_filter(np.isnan(values), 3) & ~np.isnan(values))


def steps_round(width: int) -> Ints:
    """Return the steps to a node's eight neighbours, in turn, in a flattened grid."""
    return np.array([1, 1 - width, -width, -1 - width, -1, width - 1, width, width + 1])


def rows_at(grid: Grid, nodes: Ints) -> Floats:
    """Return x, y and z of nodes of a `bordered` grid."""
    row, column = np.divmod(nodes, grid.values.shape[1] + 2)
    return np.column_stack([grid.x[column - 1], grid.y[row - 1], grid.values[row - 1, column - 1]])


def summits_of(grid: Grid, prominence: float, sign: int = 1) -> Summits:
    """Return the peaks, or with a `sign` of -1 the pits, that stand so far above their passes.

    One at the edge is left out, since the ground may go on rising.
    """
    values = bordered(grid, sign)
    order = np.argsort(-values.ravel(), kind="stable")[: np.isfinite(values).sum()]
    passes = np.full(values.size, -1)
    compiled(_merge, when=len(order) > WORTH_COMPILING)(order, steps_round(values.shape[1]), passes)
    tops = order[passes[order] >= 0]
    passes, drowned = np.where(passes[tops] == tops, order[-1], passes[tops]), passes[tops] != tops
    rise = sign * (rows_at(grid, tops)[:, 2] - rows_at(grid, passes)[:, 2])
    inner, bold = ~at_the_edge(values).ravel(), (rise >= prominence) & (rise > 0)
    peaks, cols = bold & inner[tops], bold & inner[passes] & drowned
    return Summits(
        np.column_stack([rows_at(grid, tops[peaks]), rise[peaks]]),
        np.column_stack([rows_at(grid, passes[cols]), rise[cols]]),
        tops[peaks],
        passes[cols],
    )


def _merge(order: Ints, steps: Ints, passes: Ints) -> None:
    """Set, at the top of each island, the node where it joins a higher one, or else itself."""
    top, rank = np.full(len(passes), -1), np.zeros(len(passes), dtype=np.int64)
    for turn in range(len(order)):
        node = order[turn]
        top[node], rank[node], own = node, turn, node
        for step in steps:
            other = node + step
            if top[other] < 0:
                continue
            while top[other] != other:
                top[other] = top[top[other]]
                other = top[other]
            if other != own:
                lower, own = (own, other) if rank[other] < rank[own] else (other, own)
                top[lower] = own
                passes[lower] = node if lower != node else -1
        if own == node:
            passes[node] = node
