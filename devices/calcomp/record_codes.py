"""The codes of the 906 and 907 controllers, as values before the bias is added."""

import numpy as np

from plotroom.display.polylines import Ints

SYNC, END, BIAS = 0x02, 0x03, 0x20
NOTHING, SEARCH, PEN_DOWN, PEN_UP, CHOOSE_PEN = range(5)
RADIX, SETTING, SCALE, EXTENSION = 0x07, 0x08, 0x09, 0x0E
USUAL_RADIX = 95
MOST_DIGITS = 3

# The first of four codes, by the digits of X and of Y. Add 1 for -X and 2 for -Y.
_SLOPING = {
    (3, 3): 0x10, (2, 2): 0x14, (1, 1): 0x18, (2, 3): 0x28, (1, 3): 0x2C,
    (3, 2): 0x30, (3, 1): 0x34, (1, 2): 0x38, (2, 1): 0x3C,
}  # fmt: skip
# The first of four codes, by the digits of a move along one axis: +Y, -X, +X and -Y.
_AXIAL = {3: 0x1C, 2: 0x20, 1: 0x24}


def _tables() -> tuple[Ints, Ints]:
    shapes = np.zeros((256, 2), dtype=np.int64)
    for (x, y), first in _SLOPING.items():
        shapes[first : first + 4] = (x, y), (-x, y), (x, -y), (-x, -y)
    for digits, first in _AXIAL.items():
        shapes[first : first + 4] = (0, digits), (-digits, 0), (digits, 0), (0, -digits)
    codes = np.zeros((2 * MOST_DIGITS + 1,) * 2, dtype=np.int64)
    moves = np.flatnonzero(shapes.any(axis=1))
    codes[shapes[moves, 0], shapes[moves, 1]] = moves
    return shapes, codes


SHAPE_OF_CODE, CODE_OF_SHAPE = _tables()
"""A move's shape is the count of digits in its X and its Y, each with the sign of that part."""
