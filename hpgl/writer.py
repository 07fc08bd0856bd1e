"""Lines in whole plotter units, as HP-GL instructions."""

from functools import lru_cache

import numpy as np

from plotroom.display.polylines import Polylines


def write_lines(lines: Polylines, *, longest: int, relative: bool = False) -> bytes:
    """Return instructions, none over `longest` bytes, that draw the lines in absolute mode.

    Each line is a row of text that starts with an absolute move, even if it goes on `relative`,
    so a damaged byte spoils one line at most and a plot can be taken up at any row.

    >>> write_lines(Polylines.of([[(0, 0), (40, 0), (40, 30)]]), longest=80)
    b'PU0,0;PD40,0,40,30;\\n'
    """
    if not len(lines):
        return b""
    # Not every reader draws a bare PD, so a dot is a move to where the pen already is.
    dots = lines.counts == 1
    points = np.insert(lines.points, lines.offsets[:-1][dots], lines.firsts[dots], axis=0)
    lines = Polylines(points, lines.offsets + np.append(0, np.cumsum(dots)))
    numbers = np.rint(lines.points).astype(np.int64)
    if relative:
        # Switching modes costs six bytes, which a line of one or two segments does not win back.
        stepped = np.repeat(lines.counts > 3, lines.counts) & ~lines.lifted
        numbers[stepped] = np.diff(numbers, axis=0, prepend=0)[stepped]
    widest = max(len(str(numbers.min())), len(str(numbers.max())))
    pairs = max(1, (longest - 2) // (2 * widest + 2))
    rows = (_template(count - 1, pairs, relative and count > 3) for count in lines.counts.tolist())
    return b"".join(rows) % tuple(numbers.ravel().tolist())


@lru_cache(maxsize=512)
def _template(segments: int, pairs: int, relative: bool) -> bytes:
    sizes = (min(pairs, segments - done) for done in range(0, segments, pairs))
    drawn = b"".join(b"PD" + b",".join([b"%d,%d"] * size) + b";" for size in sizes)
    return b"PU%d,%d;" + (b"PR;" + drawn + b"PA;" if relative else drawn) + b"\n"
