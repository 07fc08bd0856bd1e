"""Lines as characters chosen by slope."""

from collections.abc import Iterator

import numpy as np

from plotroom.devices.printer.chain import Chain
from plotroom.display.polylines import Floats, Ints, Point, Polylines, ranks

# What passes through a cell. A gentle slope is shown by where in the cell it passes.
LEVEL, UPRIGHT, RISING, FALLING, LOW, HIGH, DOT = (1 << bit for bit in range(7))

SLACK = 1e-6
"""A point on the edge between cells belongs to the upper or right one, however it was rounded."""

_FLAT, _GENTLE, _STEEP = 2, 32, 72
_BATCH = 20_000
_CHOICES = {LEVEL: "-", UPRIGHT: "|I1", RISING: "/", FALLING: "\\", LOW: ".", HIGH: "'-", DOT: "."}


def strikes_for(kinds: int, chain: Chain) -> str:
    """Return the character for a cell that these kinds of line pass through."""
    across, slanting = kinds & (LEVEL | LOW | HIGH), kinds & (RISING | FALLING)
    if slanting == RISING | FALLING:
        choices = "#*" if across and kinds & UPRIGHT else "X"
    elif kinds & LEVEL and kinds & UPRIGHT:
        choices = "+"
    elif kinds & ~DOT == LOW | HIGH:
        choices = ":-"
    else:
        first = (RISING, FALLING, UPRIGHT, LEVEL, LOW, HIGH, DOT)
        choices = _CHOICES[next(kind for kind in first if kinds & kind)]
    return chain.first_of(choices + "*.")


def trace(lines: Polylines, cell: Point, *, corners: bool = True) -> Iterator[tuple[Floats, Ints]]:
    """Yield batches of points along the lines, in cells, and the kind of line at each.

    A line takes one cell in each column or each row, whichever it crosses more of, so it is never
    two characters thick. With `corners`, level and upright lines reach the cells they end in.
    """
    starts, ends = (points / cell for points in lines.segments())
    owners = np.repeat(np.arange(len(lines)), np.maximum(lines.counts - 1, 1))
    seen = np.zeros(len(lines), dtype=bool)
    for first in range(0, len(starts), _BATCH):
        part = slice(first, first + _BATCH)
        start, step = starts[part], ends[part] - starts[part]
        kinds = _kinds(step * cell)
        points, segment = _crossings(start, step)
        seen[owners[part][segment]] = True
        yield points, _placed(kinds[segment], points)
        if corners:
            size = np.abs(step)
            square = (size.min(axis=1) < SLACK) & (size.max(axis=1) >= 0.5)
            seen[owners[part][square]] = True
            yield start[square], kinds[square]
            yield ends[part][square], kinds[square]
    # A line too short to cross the middle of any cell still leaves its mark.
    first_points, last_points = lines.firsts[~seen], lines.lasts[~seen]
    middles, step = (first_points + last_points) / 2 / cell, last_points - first_points
    tiny = np.hypot(*step.T) < cell[0] / 4
    yield middles, np.where(tiny, DOT, _placed(_kinds(step), middles))


def _kinds(steps: Floats) -> Ints:
    """Sort steps in millimetres by their slope on the paper. Gentle ones are all `LOW` as yet."""
    angle = np.degrees(np.arctan2(np.abs(steps[:, 1]), np.abs(steps[:, 0])))
    slanting = np.where(steps[:, 0] * steps[:, 1] > 0, RISING, FALLING)
    return np.select(
        [angle < _FLAT, angle < _GENTLE, angle < _STEEP], [LEVEL, LOW, slanting], UPRIGHT
    )


def _placed(kinds: Ints, points: Floats) -> Ints:
    height = (points[:, 1] + SLACK) % 1
    return np.where(
        kinds == LOW, np.select([height < 0.3, height < 0.7], [LOW, LEVEL], HIGH), kinds
    )


def _crossings(start: Floats, step: Floats) -> tuple[Floats, Ints]:
    """Return where segments cross the middles of columns or, if steep, of rows; and which does."""
    index = np.arange(len(start))
    axis = (np.abs(step[:, 1]) > np.abs(step[:, 0])).astype(np.intp)
    origin, run = start[index, axis], step[index, axis]
    low = np.ceil(np.minimum(origin, origin + run) - 0.5 - SLACK)
    high = np.floor(np.maximum(origin, origin + run) - 0.5 + SLACK)
    counts = np.where(np.abs(run) > SLACK, high - low + 1, 0).astype(np.int64)
    segment = np.repeat(index, counts)
    share = (low[segment] + ranks(counts) + 0.5 - origin[segment]) / run[segment]
    return start[segment] + share[:, None] * step[segment], segment
