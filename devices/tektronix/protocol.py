"""The terminal's codes and measures. Lengths are in the 4014's 12-bit units, on every model."""

from enum import Enum
from typing import NamedTuple

NUL, ETX, ENQ, BEL, BS, HT, LF, VT, FF, CR, SO, SI = 0, 3, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15
SYN, ETB, CAN, SUB, ESC, FS, GS, RS, US, DEL = 22, 23, 24, 26, 27, 28, 29, 30, 31, 127

ERASE = bytes([ESC, FF])
ENTER_XTERM, LEAVE_XTERM, LEAVE_DEC = b"\x1b[?38h", bytes([ESC, ETX]), b"\x1b[?38l"

WITHOUT_PARITY = bytes(range(128)) * 2
"""A table for `bytes.translate`."""

WIDTH, HEIGHT = 4096, 3120
TOP_LINE, CENTRE_MARGIN = 3071, 2048
COARSE_STEP = 4
"""The distance between 10-bit addresses."""

FOCUSED_WIDTH, DEFOCUSED_WIDTH = 4, 8


class Mode(Enum):
    """What printable bytes mean. A real terminal moves only down this list, or back to the top."""

    ALPHA = 0
    GRAPH = 1
    POINT = 2
    SPECIAL_POINT = 3
    INCREMENTAL = 4


class Beam(Enum):
    """ESC and this code, plus the number of a line style, select the beam and the style."""

    FOCUSED = 0x60
    DEFOCUSED = 0x68
    WRITE_THROUGH = 0x70


LINE_STYLES: tuple[tuple[int, ...], ...] = ((), (0, 16), (48, 16, 0, 16), (36, 24), (92, 28))
"""Solid, dotted, dot-dash, short dash and long dash. The lengths are assumed."""


class Cell(NamedTuple):
    """A character size, which ESC and `code` select."""

    code: int
    width: int
    height: int

    @property
    def capital(self) -> float:
        """The height of a capital. On the top line the largest just reaches the screen's edge."""
        return self.height * 6 / 11


CELLS = (Cell(0x38, 56, 88), Cell(0x39, 51, 82), Cell(0x3A, 34, 53), Cell(0x3B, 31, 48))

_FOCUSED_PER_CENT = (
    0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3,
    4, 4, 4, 5, 5, 5, 6, 6, 7, 8, 9, 10, 11, 12, 12, 13,
    14, 16, 17, 19, 20, 22, 23, 25, 28, 31, 34, 38, 41, 44, 47, 50,
    56, 62, 69, 75, 81, 88, 94, 100, 56, 63, 69, 75, 81, 88, 94, 100,
)  # fmt: skip

PER_CENT = (0,) * 32 + _FOCUSED_PER_CENT[32:] + _FOCUSED_PER_CENT
"""The brightness of a point, by its intensity byte."""

INTENSITIES = {Beam.DEFOCUSED: range(32, 56), Beam.FOCUSED: range(64, 120)}
"""The intensity bytes of each beam, from dimmest to brightest."""
