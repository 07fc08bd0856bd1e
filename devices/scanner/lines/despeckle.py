"""Taking dust off the paper, and pinholes and nicks out of the ink."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap, Words, from_west, neighbours, set_bits
from plotroom.devices.scanner.lines.graph import groups_of
from plotroom.devices.scanner.scan import Progress
from plotroom.display.polylines import Bools, Ints, ranks


def despeckled(ink: Bitmap, speck: int, hole: int, progress: Progress) -> Bitmap:
    """Return the ink without blobs of up to `speck` cells, or holes of up to `hole`."""
    clean = Bitmap.blank(ink.rows, ink.columns)
    # Nothing small enough to go can reach from the band to the edge of this margin.
    margin = max(speck, hole) + 3
    for top, bottom in ink.bands(multiple=2 * margin):
        progress("despeckling", top / ink.rows)
        window = ink.window(top, bottom, margin)
        if not window.any():
            continue
        if hole:
            _smooth_edges(window)
        _drop_small(window, speck, hole)
        clean.words[top:bottom] = window[margin:-margin]
    return clean


def _smooth_edges(window: Words) -> None:
    """Fill each nick of one cell, and shave each bump of one cell. Neither breaks a line."""
    n, _, e, _, s, _, w, _ = neighbours(window)
    window[1:-1] |= (n & s & (e | w)) | (e & w & (n | s))
    n, ne, e, se, s, sw, w, nw = neighbours(window)
    above, below, left, right = nw | n | ne, sw | s | se, nw | w | sw, ne | e | se
    lying = ~(e | w) & ((nw & n & ne & ~below) | (sw & s & se & ~above))
    standing = ~(n | s) & ((nw & w & sw & ~right) | (ne & e & se & ~left))
    window[1:-1] &= ~(lying | standing)


def _drop_small(window: Words, speck: int, hole: int) -> None:
    stride = window.shape[1] * 64
    changes = set_bits(window ^ from_west(window))
    starts, stops = changes[0::2], changes[1::2]
    small = _in_small_blob(starts, stops, stops - starts, stride, speck, diagonal=True)
    _flip(window, starts[small], stops[small])
    starts, stops = np.append(0, stops[~small]), np.append(starts[~small], window.size * 64)
    # Paper that runs on from one row into the next is the sheet's border, however little of it.
    sizes = np.where(starts // stride == stops // stride, stops - starts, hole + 1)
    small = _in_small_blob(starts, stops, sizes, stride, hole, diagonal=False)
    _flip(window, starts[small], stops[small])


def _in_small_blob(
    starts: Ints, stops: Ints, sizes: Ints, stride: int, most: int, *, diagonal: bool
) -> Bools:
    """Say which runs of cells, numbered along the rows, are in blobs of at most `most` cells."""

    def touching(runs: Ints, shift: int) -> tuple[Ints, Ints]:
        first = np.searchsorted(stops, starts[runs] + (shift - diagonal), side="right")
        counts = np.searchsorted(starts, stops[runs] + (shift + diagonal)) - first
        return np.repeat(runs, counts), np.repeat(first, counts) + ranks(counts)

    # Most runs show that their blob is large by themselves, or with the next one down.
    short = np.flatnonzero(sizes <= most)
    below = np.searchsorted(stops, starts[short] + (stride - diagonal), side="right")
    meets = (below < len(starts)) & (starts.take(below, mode="clip") < stops[short] + stride)
    doubtful = short[sizes[short] + meets * sizes.take(below, mode="clip") <= most]
    # All the other runs count as number 0, one large blob.
    numbers = np.zeros(len(starts), dtype=np.int64)
    numbers[doubtful] = np.arange(len(doubtful)) + 1
    links = np.hstack([touching(doubtful, stride), touching(doubtful, -stride)])
    blobs = groups_of(len(doubtful) + 1, *numbers[links])
    small: Bools = np.bincount(blobs, np.append(most + 1, sizes[doubtful]))[blobs] <= most
    return small[numbers]


def _flip(window: Words, starts: Ints, stops: Ints) -> None:
    cells = np.repeat(starts, stops - starts) + ranks(stops - starts)
    np.bitwise_xor.at(window.ravel(), cells >> 6, np.uint64(1) << (cells & 63).astype(np.uint64))
