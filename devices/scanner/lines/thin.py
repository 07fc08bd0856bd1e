"""Thinning by the method of Guo and Hall (1989), on 64 cells at a time."""

import numpy as np
from numpy.typing import NDArray

from plotroom.devices.scanner.bitmap import Bitmap, Words, neighbours, neighbours_of_words
from plotroom.devices.scanner.scan import Progress
from plotroom.display.polylines import Bools

# This many words stay in the processor's cache through a pass's sixty operations.
_AT_ONCE = 8192
# Picking words out costs as much as passing over them all, once this share of them is wanted.
_CROWDED = 0.5


def thinned(ink: Bitmap, progress: Progress) -> Bitmap:
    """Return a skeleton one cell wide, with the same pieces and holes as the ink."""
    words = ink.window(0, ink.rows, 2)
    # Bit 0 marks the words that the last pass changed, and bit 1 the pass before.
    changed = np.full(words.shape, 3, dtype=np.uint8)
    passes = 0
    while (busy := _beside(changed != 0) & (words != 0)).any():
        progress("thinning", 1 - 0.8**passes)
        changed <<= 1
        changed &= 2
        peel = _peel_all if np.count_nonzero(busy) > _CROWDED * busy.size else _peel_some
        peel(words, busy, changed, passes % 2 == 0)
        passes += 1
    return Bitmap(words[2:-2], ink.columns)


def _beside(marked: Bools) -> Bools:
    across = marked.copy()
    across[:, 1:] |= marked[:, :-1]
    across[:, :-1] |= marked[:, 1:]
    marked = across.copy()
    marked[1:] |= across[:-1]
    marked[:-1] |= across[1:]
    return marked


def _peel_all(
    words: Words, _busy: Bools, changed: NDArray[np.uint8], from_north_east: bool
) -> None:
    height = max(_AT_ONCE // words.shape[1], 4)
    for top in range(1, len(words) - 1, height):
        window = words[top - 1 : top + height + 1]
        spare = window[1:-1] & _spare(neighbours(window), from_north_east)
        window[1:-1] ^= spare
        changed[top : top + len(spare)] |= spare != 0


def _peel_some(
    words: Words, busy: Bools, changed: NDArray[np.uint8], from_north_east: bool
) -> None:
    places = np.flatnonzero(busy)
    for low in range(0, len(places), _AT_ONCE):
        at = places[low : low + _AT_ONCE]
        own = words.take(at)
        spare = own & _spare(neighbours_of_words(words, at), from_north_east)
        words.ravel()[at] = own ^ spare
        changed.ravel()[at[spare != 0]] |= 1


def _spare(around: tuple[Words, ...], from_north_east: bool) -> Words:
    """Return the cells on one side of the ink that neither end a line nor hold it together."""
    n, ne, e, se, s, sw, w, nw = around
    before = nw | n, ne | e, se | s, sw | w
    after = n | ne, e | se, s | sw, w | nw
    arms = ~n & before[1], ~e & before[2], ~s & before[3], ~w & before[0]
    one_arm = (arms[0] | arms[1] | arms[2] | arms[3]) & ~_two_or_more(*arms)
    no_end = _two_or_more(*before) & _two_or_more(*after)
    buried = before[0] & before[1] & before[2] & before[3]
    buried &= after[0] & after[1] & after[2] & after[3]
    sheltered = (after[0] | ~se) & e if from_north_east else (after[2] | ~nw) & w
    spare: Words = one_arm & no_end & ~(buried | sheltered)
    return spare


def _two_or_more(a: Words, b: Words, c: Words, d: Words) -> Words:
    return np.bitwise_or((a & b) | (c & d), (a | b) & (c | d), dtype=np.uint64)
