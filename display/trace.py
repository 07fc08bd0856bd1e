"""Which pixels a round pen touches. Pixel (row, column) is the unit square at x=column, y=row."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np

from plotroom.display.polylines import Bools, Floats, Ints

_CHUNK = 1 << 16
_ONE = 1 << 30
_LONGEST_FEW = 1500


def centre_pixels(starts: Floats, ends: Floats, columns: int) -> Iterator[Ints]:
    """Yield, a batch at a time, the flat indices of the pixels along segments inside a grid."""
    run, rise = ends[:, 0] - starts[:, 0], ends[:, 1] - starts[:, 1]
    steps = np.ceil(np.maximum(np.abs(run), np.abs(rise)))
    counts = steps.astype(np.int64) + 1
    per_step = _ONE / np.maximum(steps, 1)
    axes = [
        ((starts[:, axis] * _ONE).astype(np.int64), (delta * per_step).astype(np.int64))
        for axis, delta in enumerate((run, rise))
    ]
    # Batches small enough to stay in the processor's cache are several times faster.
    total = np.cumsum(counts)
    cuts = np.searchsorted(total, np.arange(0, total[-1] if len(total) else 0, _CHUNK), "right")
    for low, high in pairwise([*dict.fromkeys(cuts.tolist()), len(counts)]):
        x, y = (_walk(start[low:high], step[low:high], counts[low:high]) for start, step in axes)
        y *= columns
        y += x
        yield y


def _walk(start: Ints, step: Ints, counts: Ints) -> Ints:
    """Return the whole parts of `start + k * step`, in fixed point, as one running sum."""
    moves = np.repeat(step, counts)
    jumps = start.copy()
    jumps[1:] -= (start + step * (counts - 1))[:-1]
    moves[np.cumsum(counts) - counts] = jumps
    np.cumsum(moves, out=moves)
    moves >>= 30
    return moves


def mark_centres(grid: Bools, x: Floats, y: Floats, lifted: Bools) -> None:
    """Mark the pixels along many polylines, which lie inside a grid under 32,768 pixels a side.

    The segments are sorted by length and all take their first step together, then their second.
    """
    flat, columns = grid.ravel(), grid.shape[1]
    xs, ys = (x * 65536).astype(np.int32), (y * 65536).astype(np.int32)
    flat[(ys >> 16) * columns + (xs >> 16)] = True
    run, rise = np.diff(xs), np.diff(ys)
    steps = ((np.maximum(np.abs(run), np.abs(rise)) + 65535) >> 16).astype(np.uint16)
    steps *= ~lifted[1:]
    order = np.argsort(steps, kind="stable")
    steps = steps.take(order)
    # The few longest would step on alone, so each of them is walked by itself.
    most = int(steps[-_LONGEST_FEW]) if len(steps) > _LONGEST_FEW else 0
    kept = np.searchsorted(steps, most, "right")
    starts, ends = (np.column_stack([x[at], y[at]]) for at in (order[kept:], order[kept:] + 1))
    for batch in centre_pixels(starts, ends, columns):
        flat[batch] = True
    order, steps = order[:kept], steps[:kept]
    firsts = np.searchsorted(steps, np.arange(2, most + 1, dtype=np.uint16))
    share = 1 / np.maximum(steps, 1, dtype=np.float32)
    run, rise = ((delta.take(order) * share).astype(np.int32) for delta in (run, rise))
    xs, ys = xs.take(order), ys.take(order)
    for first in firsts.tolist():
        across, down = xs[first:], ys[first:]
        across += run[first:]
        down += rise[first:]
        index = (down >> 16) * columns
        index += across >> 16
        flat[index.astype(np.intp)] = True


@cache
def nib(width: int) -> Bools:
    """Return the pixels of a round nib."""
    across = np.arange(width) - (width - 1) / 2
    disc: Bools = np.hypot(across, across[:, None]) <= width / 2
    return disc


def widen(centres: Bools, width: int) -> Bools:
    """Return the pixels covered by a nib whose top left corner visits each marked pixel.

    The grid must have `width` clear pixels on its right and below.
    """
    columns = centres.shape[1]
    rows = sorted((int(row.sum()), index) for index, row in enumerate(nib(width)))
    smeared, reach = centres.ravel(), 1
    covered = np.zeros_like(smeared)
    for length, row in rows:
        while reach < length:
            shift = min(reach, length - reach)
            longer = smeared.copy()
            longer[shift:] |= smeared[:-shift]
            smeared, reach = longer, reach + shift
        offset = row * columns + (width - length) // 2
        covered[offset:] |= smeared[: len(smeared) - offset]
    return covered.reshape(centres.shape)
