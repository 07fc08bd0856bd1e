"""Breaking lines into dashes."""

import numpy as np

from plotroom.display.errors import InputError
from plotroom.display.polylines import Polylines, ranks
from plotroom.display.style import Dash

FINEST_PATTERN = 0.02
"""Dashes and hatches that repeat faster than this, in millimetres, are solid ink."""

MAX_PIECES = 1_000_000
"""The most dashes or hatch lines that one item may ask for."""


def check_pieces(count: float, what: str) -> None:
    """Refuse a pattern before it is built, if it has too many parts."""
    if count > MAX_PIECES:
        raise InputError(
            f"a pattern asks for {count:,.0f} {what}, and the limit is {MAX_PIECES:,};"
            " use a coarser pattern or a smaller drawing"
        )


def runs_together(pattern: Dash, width: float) -> bool:
    """Say whether a round pen of some width leaves no gap between the dashes."""
    return max(pattern[1::2], default=0) <= width / 2


def dash_lines(lines: Polylines, pattern: Dash, *, phase: float = 0.0) -> Polylines:
    """Return the dashes of each line. The pattern starts, `phase` into it, with every line.

    >>> [dash[:, 0].tolist() for dash in dash_lines(Polylines.of([[(0, 0), (7, 0)]]), (2, 1))]
    [[0.0, 2.0], [3.0, 5.0], [6.0, 7.0]]
    """
    period = sum(pattern)
    if period < FINEST_PATTERN or not any(pattern[1::2]):
        return lines
    phase %= period
    lengths = lines.lengths
    periods = np.floor((lengths + phase) / period) + 1
    per_period = len(pattern) // 2
    check_pieces(float((periods - 1).sum()) * per_period, "dashes")
    counts = periods.astype(np.int64) * per_period
    owner = np.repeat(np.arange(len(lines)), counts)
    repeat, part = np.divmod(ranks(counts), per_period)
    starts = repeat * period + np.cumsum((0, *pattern))[2 * part] - phase
    ends = starts + np.array(pattern)[2 * part]
    # Dots count at the very ends of a line; dashes of which nothing is left there do not.
    slack = np.where((ends == starts) | (lengths[owner] == 0), 1e-9, -1e-9)
    drawn = (starts < lengths[owner] + slack) & (ends > -slack)
    return lines.cut(owner[drawn], starts[drawn], ends[drawn])
