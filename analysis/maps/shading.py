"""Fills for classes: graded from light to dark, opposed about zero, or merely unlike."""

import string
from dataclasses import dataclass, replace

import numpy as np

from plotroom.analysis.maps.lettering import BLACK, BLUE, BROWN, GREEN, RED, VIOLET, Lettering
from plotroom.display.errors import InputError
from plotroom.display.items import Area, Item
from plotroom.display.polylines import Polylines
from plotroom.display.style import WHITE, Hatch, Pen, Shade, blend

_TINTS = np.array(
    [(254, 252, 236), (232, 241, 198), (194, 225, 170), (148, 205, 162), (110, 182, 172)]
)
_PENS = (BLUE, GREEN, RED, VIOLET, BROWN)
_ANGLES = (135, 0, 45, 90)
_STRIKES = (".", "O", "OXAV", "-", "X", "/", "=", "O-", "|")
_SIGNED_STRIKES = ("O-", "-", ".", "+", "OXAV")
_WRIGLEY = "1.2.3.4.5.\\.6.7.8.9."
_WRIGLEY_MIDDLE = 10


@dataclass(frozen=True)
class Fill:
    """How one class is shaded. A picture shows a hatch over a flat ground of the shade's colour."""

    shade: Shade
    pen: Pen = BLACK

    def items(self, rings: Polylines, inked: Polylines | None = None) -> list[Item]:
        """Return the shading of some rings. Colour covers them all, but ink only those `inked`."""
        ground = Area(rings, Shade(0, colour=self.shade.colour), pen=self.pen)
        if not (self.shade.tone or self.shade.hatch):
            return [ground]
        shade = replace(self.shade, colour=None) if self.shade.hatch else self.shade
        return [ground, Area(rings if inked is None else inked, shade, pen=self.pen)]


def graded_fills(count: int, lettering: Lettering) -> list[Fill]:
    """Return fills that each device can tell apart.

    A printer needs its whole range. Hatching stays light, so that lines over it can be read, and
    the lowest class is bare.
    """
    shares = np.linspace(0, 1, count) if count > 1 else np.array([0.0])
    if lettering.sheet.cell:
        return [Fill(Shade(float(0.06 + 0.94 * share))) for share in shares]
    stops = np.linspace(0, 1, len(_TINTS))
    fills = []
    for share in shares.tolist():
        red, green, blue = (round(np.interp(share, stops, channel)) for channel in _TINTS.T)
        tone = 0.035 + 0.235 * share**2.2 if share else 0
        fills.append(Fill(Shade(tone, colour=(red, green, blue)), GREEN))
    return fills


def signed_fill(grade: int, lettering: Lettering) -> Fill:
    """Return the fill for a grade from -2 to 2. The signs differ in colour and in slope."""
    if lettering.sheet.cell:
        return Fill(Shade(strikes=_SIGNED_STRIKES[grade + 2]))
    if not grade:
        return Fill(Shade(0, colour=(250, 249, 242)))
    pen, angle = (RED, 45) if grade > 0 else (BLUE, 135)
    hatch = Hatch(lettering.height() * (0.8 if abs(grade) > 1 else 1.6), angle)
    return Fill(Shade(hatch=hatch, colour=blend(WHITE, pen.ink, 0.1 * abs(grade))), pen)


def distinct_pen(index: int) -> Pen:
    return _PENS[index % len(_PENS)]


def distinct_fills(count: int, lettering: Lettering) -> list[Fill]:
    """Return fills in no order, which differ in pattern as well as in colour."""
    if lettering.sheet.cell:
        letters = string.ascii_uppercase + string.digits + string.ascii_lowercase
        symbols = _STRIKES if count <= len(_STRIKES) else letters
        return [Fill(Shade(strikes=symbols[index % len(symbols)])) for index in range(count)]
    fills = []
    for index in range(count):
        pen, (family, turn) = distinct_pen(index), divmod(index, len(_ANGLES))
        spacing = lettering.height() * (1.5, 0.75, 2.4)[family % 3]
        hatch = Hatch(spacing, _ANGLES[turn] + 22.5 * (family // 3 % 2))
        fills.append(Fill(Shade(hatch=hatch, colour=blend(WHITE, pen.ink, 0.16)), pen))
    return fills


def wrigley_fills(count: int, reference: int) -> list[Fill]:
    """Return Wrigley's symbols, in which the class above the reference contour is a backslash."""
    first = _WRIGLEY_MIDDLE - reference
    if first < 0 or first + count > len(_WRIGLEY):
        raise InputError(
            "Wrigley's symbols run to 10 bands either side of the middle; use a wider interval"
        )
    return [Fill(Shade(strikes=symbol)) for symbol in _WRIGLEY[first : first + count]]
