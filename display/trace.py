"""Which pixels a round pen touches. Pixel (row, column) is the unit square at x=column, y=row."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np

from plotroom.display.polylines import Bools, Floats, Ints

_CHUNK = 1 << 16
_ONE = 1 << 30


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
