"""The parts of some segments that lie farther than a tolerance from all of some others.

Nothing is sampled. The points within the tolerance of a segment form a capsule, which covers one
stretch of any other segment, so each segment is walked from the end of one such stretch to the
next. A grid finds the capsules near the walker.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plotroom.display.compiled import compiled
from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Floats, Ints

# Capsule tests after which the walk stops: if a difference is known, and in any case.
_PATIENCE, _MOST_TESTS = 150_000_000, 1_000_000_000
_PER_CELL = 6
_MOST_ENTRIES = 12_000_000
_WORTH_COMPILING = 100_000
_ROUNDING = 1e-6


class Gaps(NamedTuple):
    """Uncovered stretches as (x0, y0, x1, y1) rows, and the segment that each is part of."""

    rows: Floats
    owners: Ints
    complete: bool


class _Grid(NamedTuple):
    """Square cells. Those on the border reach outwards without end."""

    x: float
    y: float
    side: float
    columns: int
    rows: int


def uncovered(
    segments: Floats,
    pens: Ints,
    covers: Floats,
    cover_pens: Ints,
    alike: Bools,
    tolerance: float,
    most_gaps: int = 2_000_000,
) -> Gaps:
    """Return what the `covers` leave bare. Both kinds of segment are (x0, y0, x1, y1) rows.

    A cover counts only where `alike[pen, cover_pen]`.
    """
    reach = tolerance + _ROUNDING
    near = _near(covers, segments, reach)
    if not near.any():
        return Gaps(segments, np.arange(len(segments)), True)
    covers, cover_pens = covers.compress(near, axis=0), cover_pens[near]
    large = len(covers) * (len(segments) + 20) > _WORTH_COMPILING
    grid = _grid_for(covers, len(segments), reach)
    firsts, members = compiled(_file, when=large)(covers, grid, reach + _ROUNDING)
    rows, owners = np.empty((most_gaps, 4)), np.empty(most_gaps, dtype=np.int64)
    count, done = compiled(_walk, when=large)(
        segments, pens, covers, cover_pens, alike, reach, grid, firsts, members, rows, owners
    )
    if done < len(segments) and not count:
        raise InputError("too many lines lie on top of one another to compare; raise the tolerance")
    return Gaps(rows[:count].copy(), owners[:count].copy(), done == len(segments))


def _near(covers: Floats, segments: Floats, reach: float) -> Bools:
    """Say which covers come within reach of the box round the segments."""
    near = np.ones(len(covers), dtype=bool)
    for axis in (0, 1):
        ours, start, end = segments.ravel()[axis::2], covers[:, axis], covers[:, axis + 2]
        near &= np.maximum(start, end) >= ours.min() - reach
        near &= np.minimum(start, end) <= ours.max() + reach
    return near


def _grid_for(covers: Floats, walks: int, reach: float) -> _Grid:
    some = covers[:: len(covers) // 20_000 + 1]
    # A few strays far off the sheet must not make the cells coarse for all the rest.
    low, high = np.quantile(some.reshape(-1, 2), [0.001, 0.999], axis=0)
    width, height = (high - low).tolist()
    lengths = np.abs(some[:, 2:] - some[:, :2]).clip(0, (width, height)).sum(axis=1)
    # Fine cells are slow to fill, which pays only if they are searched often.
    count, cells = len(covers), min(len(covers) / _PER_CELL, 10 * walks)
    side = max(
        3 * reach,
        math.sqrt(width * height / cells),
        max(width, height) / cells,
        float(lengths.mean()) * count / _MOST_ENTRIES,
    )
    return _Grid(float(low[0]), float(low[1]), side, int(width / side) + 1, int(height / side) + 1)


def _cell(offset: float, side: float, count: int) -> int:
    return int(min(max(offset * (1 / side), 0.0), count - 1.0))


def _file(covers: Floats, grid: _Grid, reach: float) -> tuple[Ints, NDArray[np.int32]]:
    """Return where each cell's list starts, and the lists: the covers that come within reach.

    Those that end near the cell stand first, since a rewritten line keeps its ends.
    """
    side, columns, rows, near = grid.side, grid.columns, grid.rows, grid.side / 2 + 2 * reach
    firsts = np.zeros(columns * rows + 1, dtype=np.int64)
    fronts, backs = firsts, firsts
    members = np.empty(0, dtype=np.int32)
    for filling in (False, True):
        for index in range(len(covers)):
            x0, y0 = covers[index, 0] - grid.x, covers[index, 1] - grid.y
            x1, y1 = covers[index, 2] - grid.x, covers[index, 3] - grid.y
            if y1 < y0:
                x0, y0, x1, y1 = x1, y1, x0, y0
            for row in range(_cell(y0 - reach, side, rows), _cell(y1 + reach, side, rows) + 1):
                one, other = x0, x1
                if y1 - y0 > side:
                    below, above = row * side - reach, (row + 1) * side + reach
                    if row > 0 and y0 < below < y1:
                        one = x0 + (x1 - x0) * (below - y0) / (y1 - y0)
                    if row < rows - 1 and y0 < above < y1:
                        other = x0 + (x1 - x0) * (above - y0) / (y1 - y0)
                left = _cell(min(one, other) - reach, side, columns)
                right = _cell(max(one, other) + reach, side, columns)
                for column in range(left, right + 1):
                    cell, x, y = row * columns + column, (column + 0.5) * side, (row + 0.5) * side
                    if not filling:
                        firsts[cell + 1] += 1
                    elif min(max(abs(x - x0), abs(y - y0)), max(abs(x - x1), abs(y - y1))) < near:
                        members[fronts[cell]] = index
                        fronts[cell] += 1
                    else:
                        backs[cell] -= 1
                        members[backs[cell]] = index
        if not filling:
            firsts = np.cumsum(firsts)
            fronts, backs = firsts[:-1].copy(), firsts[1:].copy()
            members = np.empty(firsts[-1], dtype=np.int32)
    return firsts, members


def _stretch(
    x0: float, y0: float, x1: float, y1: float, run: float, rise: float, reach: float
) -> tuple[float, float]:
    """Return where a line through the origin, in a unit direction, is within reach of a segment."""
    low, high = math.inf, -math.inf
    off0, off1 = y0 * run - x0 * rise, y1 * run - x1 * rise
    if min(off0, off1) > reach or max(off0, off1) < -reach:
        return low, high
    on0, on1 = x0 * run + y0 * rise, x1 * run + y1 * rise
    for on, off in ((on0, off0), (on1, off1)):
        if abs(off) <= reach:
            half = math.sqrt(reach * reach - off * off)
            low, high = min(low, on - half), max(high, on + half)
    along, across = on1 - on0, off1 - off0
    if across * across > 0:
        outwards = reach / math.sqrt(along * along + across * across)
        for flank in (-outwards, outwards):
            share = -(off0 + flank * along) / across
            if 0 <= share <= 1:
                on = on0 - flank * across + share * along
                low, high = min(low, on), max(high, on)
    return low, high


def _way_out(offset: float, rate: float, cell: int, side: float, count: int) -> float:
    """Return how far a line goes from `offset` before it leaves a column or a row."""
    if rate > 0 and cell < count - 1:
        return ((cell + 1) * side - offset) / rate
    if rate < 0 and cell > 0:
        return (cell * side - offset) / rate
    return math.inf


def _walk(
    segments: Floats,
    pens: Ints,
    covers: Floats,
    cover_pens: Ints,
    alike: Bools,
    reach: float,
    grid: _Grid,
    firsts: Ints,
    members: NDArray[np.int32],
    gaps: Floats,
    owners: Ints,
) -> tuple[int, int]:
    """Fill in the gaps and their owners. Return how many, and how many segments were walked."""
    count = tests = latest = 0
    for index in range(len(segments)):
        x, y, pen = segments[index, 0], segments[index, 1], pens[index]
        run, rise = segments[index, 2] - x, segments[index, 3] - y
        length = math.sqrt(run * run + rise * rise)
        run, rise = (run / length, rise / length) if length else (1.0, 0.0)
        nudge, at, in_gap = max(_ROUNDING / 10, length * 1e-12), 0.0, False
        while True:
            if count == len(gaps) or tests > (_PATIENCE if count else _MOST_TESTS):
                return count, index
            ahead = min(at + nudge, length)
            column = _cell(x - grid.x + ahead * run, grid.side, grid.columns)
            row = _cell(y - grid.y + ahead * rise, grid.side, grid.rows)
            cell = row * grid.columns + column
            covered_to, next_cover, hint = -1.0, length, latest
            enough = min(length, at + grid.side)
            # Lines follow one another, so the last cover and its neighbours are tried first.
            for turn in range(-3, firsts[cell + 1] - firsts[cell]):
                if covered_to >= enough or (turn == 0 and covered_to > at + 3 * reach):
                    break
                cover = hint + turn + 2 if turn < 0 else members[firsts[cell] + turn]
                tests += 1
                if not (0 <= cover < len(covers) and alike[pen, cover_pens[cover]]):
                    continue
                x0, y0 = covers[cover, 0] - x, covers[cover, 1] - y
                x1, y1 = covers[cover, 2] - x, covers[cover, 3] - y
                low, high = _stretch(x0, y0, x1, y1, run, rise, reach)
                if low > ahead:
                    next_cover = min(next_cover, low)
                elif high >= ahead and high > covered_to:
                    covered_to, latest = high, cover
            if covered_to >= 0:
                at, in_gap = covered_to, False
            else:
                if not in_gap:
                    gaps[count, 0], gaps[count, 1] = x + at * run, y + at * rise
                    owners[count], count, in_gap = index, count + 1, True
                sideways = _way_out(x - grid.x, run, column, grid.side, grid.columns)
                upwards = _way_out(y - grid.y, rise, row, grid.side, grid.rows)
                at = max(min(next_cover, sideways, upwards), ahead)
                gaps[count - 1, 2], gaps[count - 1, 3] = x + at * run, y + at * rise
            if at >= length:
                break
    return count, len(segments)
