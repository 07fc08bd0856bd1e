"""Thinning by the method of Guo and Hall (1989), on 64 cells at a time."""

from plotroom.devices.scanner.bitmap import Bitmap, Words, neighbours
from plotroom.devices.scanner.scan import Progress

# Strips of this many words stay in the processor's cache through a pass's sixty operations.
_STRIP_WORDS = 8192


def thinned(ink: Bitmap, progress: Progress) -> Bitmap:
    """Return a skeleton one cell wide, with the same pieces and holes as the ink."""
    skeleton = ink.copy()
    height = max(_STRIP_WORDS // ink.words.shape[1], 4)
    strips = range(0, ink.rows, height)
    busy, rounds = set(strips), 0
    while busy:
        progress("thinning", max(1 - len(busy) / len(strips), 1 - 0.8**rounds))
        changed = set()
        for from_north_east in (True, False):
            for top in sorted(busy):
                rows = skeleton.words[top : top + height]
                spare = _spare(skeleton.window(top, top + len(rows), 1), from_north_east)
                if spare.any():
                    rows ^= spare
                    changed.add(top)
        busy = {top + step for top in changed for step in (-height, 0, height)} & set(strips)
        rounds += 1
    return skeleton


def _spare(window: Words, from_north_east: bool) -> Words:
    """Return the cells on one side of the ink that neither end a line nor hold it together."""
    n, ne, e, se, s, sw, w, nw = neighbours(window)
    before = nw | n, ne | e, se | s, sw | w
    after = n | ne, e | se, s | sw, w | nw
    arms = ~n & before[1], ~e & before[2], ~s & before[3], ~w & before[0]
    one_arm = (arms[0] | arms[1] | arms[2] | arms[3]) & ~_two_or_more(*arms)
    no_end = _two_or_more(*before) & _two_or_more(*after)
    buried = before[0] & before[1] & before[2] & before[3]
    buried &= after[0] & after[1] & after[2] & after[3]
    sheltered = (after[0] | ~se) & e if from_north_east else (after[2] | ~nw) & w
    return window[1:-1] & one_arm & no_end & ~(buried | sheltered)


def _two_or_more(a: Words, b: Words, c: Words, d: Words) -> Words:
    return (a & b) | (c & d) | ((a | b) & (c | d))
