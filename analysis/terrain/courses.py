"""Course lines, where running water would gather, and ridges, which are courses upside down."""

import heapq

import numpy as np
import shapely
from scipy import ndimage

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.shapes import lines_of
from plotroom.analysis.terrain.land import filled
from plotroom.analysis.terrain.summits import (
    WORTH_COMPILING,
    at_the_edge,
    bordered,
    rows_at,
    steps_round,
)
from plotroom.display.compiled import compiled
from plotroom.display.polylines import Bools, Floats, Ints, Polylines

# A line starts only where the slopes on either side lean towards it by about this many radians.
_CONVERGING = 0.22
_SHORTEST, _APART = 4, 3


def courses_of(grid: Grid, sign: int, pits: Ints, passes: Ints, catchment: float) -> Polylines:
    """Return lines that run downhill, or with a `sign` of -1 uphill, to one of `pits` or the edge.

    They start at the `passes`, and in any hollow that drains as much ground as `catchment`.
    """
    values = bordered(grid, sign)
    heights, steps = values.ravel(), steps_round(values.shape[1])
    across, up = grid.cell
    lengths = np.array([across, np.hypot(across, up), up, np.hypot(across, up)] * 2)
    outlets = at_the_edge(values).ravel()
    outlets[pits] = True
    onward, order = np.full(len(heights), -1), np.zeros(np.isfinite(heights).sum(), dtype=np.int64)
    large = len(order) > WORTH_COMPILING
    compiled(_drain, when=large)(heights, np.flatnonzero(outlets), steps, lengths, onward, order)
    starts: list[int] = []
    for node in passes:
        # The two ways down from a pass are more or less opposite.
        first = int(np.nanargmin(heights[node + steps]))
        far_side = node + steps[(first + np.arange(3, 6)) % 8]
        second = far_side[np.nanargmin(heights[far_side])]
        starts += [node, second]
    hollow = np.pad(_convergence(sign * filled(grid.values), grid.cell) > _CONVERGING, 1).ravel()
    heads = np.zeros(len(heights), dtype=bool)
    compiled(_gather, when=large)(order, onward, hollow, catchment / (across * up), heads)
    # The highest heads come first, as they make the longest lines.
    nodes = _distinct(starts, order[heads[order]][::-1].tolist(), onward, values.shape[1])
    ends = np.stack([rows_at(grid, nodes)[:, :2], rows_at(grid, onward[nodes])[:, :2]], axis=1)
    lines = lines_of(shapely.line_merge(shapely.MultiLineString(list(ends)), directed=True))
    return Polylines.of(map(_eased, lines))


def _distinct(certain: list[int], heads: list[int], onward: Ints, width: int) -> Ints:
    """Return the nodes of lines from some heads, without those that only run beside another."""
    kept, beside = np.zeros((2, len(onward)), dtype=bool)
    span = np.arange(-_APART, _APART + 1)
    around = (span[:, None] * width + span).ravel()
    for number, node in enumerate([*certain, *heads]):
        path = []
        while onward[node] >= 0 and not kept[node]:
            path.append(node)
            node = onward[node]
        if path and (number < len(certain) or (~beside[path]).sum() >= _SHORTEST):
            kept[path] = True
            beside.put(np.add.outer(path, around), True, mode="clip")
    return np.flatnonzero(kept)


def _convergence(values: Floats, cell: tuple[float, float]) -> Floats:
    south, east = np.gradient(ndimage.gaussian_filter(values, 1, mode="nearest"), *cell[::-1])
    steepness = np.maximum(np.hypot(south, east), 1e-300)
    return np.asarray(
        np.gradient(south / steepness, axis=0) + np.gradient(east / steepness, axis=1)
    )


def _eased(line: Floats) -> Floats:
    """Return a line of steps from node to node as a curve with the same ends."""
    for _ in range(2):
        line = np.vstack([line[:1], (line[:-2] + 2 * line[1:-1] + line[2:]) / 4, line[-1:]])
    quarters = np.stack([3 * line[:-1] + line[1:], line[:-1] + 3 * line[1:]], axis=1) / 4
    return np.vstack([line[:1], quarters.reshape(-1, 2), line[-1:]])


def _drain(
    heights: Floats, outlets: Ints, steps: Ints, lengths: Floats, onward: Ints, order: Ints
) -> None:
    """Flood upwards from the outlets, and lead each node steeply down to one already flooded.

    A hollow that is no outlet drains the way the flood came in, which is over its lowest pass.
    """
    front = [(heights[node], node) for node in outlets]
    heapq.heapify(front)
    state = np.zeros(len(heights), dtype=np.int8)
    state[outlets] = 1
    for turn in range(len(order)):
        node = heapq.heappop(front)[1]
        order[turn], state[node], steepest = node, 2, 0.0
        inland = onward[node] >= 0
        for k in range(8):
            other = node + steps[k]
            fall = (heights[node] - heights[other]) / lengths[k]
            if state[other] == 2 and fall > steepest and inland:
                onward[node], steepest = other, fall
            elif state[other] == 0 and not np.isnan(fall):
                state[other], onward[other] = 1, node
                heapq.heappush(front, (heights[other], other))


def _gather(order: Ints, onward: Ints, hollow: Bools, least: float, heads: Bools) -> None:
    drained, fed = np.ones(len(onward)), np.zeros(len(onward), dtype=np.bool_)
    for node in order[::-1]:
        heads[node] = hollow[node] and drained[node] >= least and not fed[node]
        if onward[node] >= 0:
            drained[onward[node]] += drained[node]
            fed[onward[node]] |= heads[node] or fed[node]
