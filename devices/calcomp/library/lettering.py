"""SYMBOL and NUMBER."""

import cmath
import math
from decimal import ROUND_HALF_UP, Context, Decimal

from plotroom.devices.calcomp.library.pen import loaded_paper, whole
from plotroom.display.errors import InputError
from plotroom.display.letter import characters_of
from plotroom.display.style import check_range

CONTINUE = 999.0
"""In place of x or y: go on from the end of the last text."""

_MOST_DECIMALS = 9
_LONGEST_TEXT = 10_000

# Strokes between points "xy" of a grid from 0 to 4, whose centre is 22.
_CENTRED = (
    "22 24 04 00 40 44 24",
    "22 24 14 03 01 10 30 41 43 34 24",
    "22 24 01 41 24",
    "24 20 | 02 42",
    "04 40 | 00 44",
    "22 24 02 20 42 24",
    "20 24 02 42 24",
    "00 44 04 40",
    "04 44 00 40 | 12 32",
    "04 22 44 | 22 20",
    "22 44 | 33 13 11 31 33 | 13 04 | 11 00 | 31 40",
    "24 20 | 02 42 | 04 40 | 00 44",
    "22 44 04 40 00 22",
    "24 20",
    "22 24 01 41 24 | 20 03 43 20",
)


def heading(angle: float) -> complex:
    """Return an inch in the direction of an angle in degrees."""
    check_range("the angle", angle)
    return cmath.rect(1, math.radians(angle))


def symbol(
    x: float, y: float, height: float, text: str | int, angle: float = 0.0, nchar: int | None = None
) -> None:
    """Letter `nchar` characters, each as wide as it is high, from their lower left corner.

    Without `nchar` the whole text is lettered, and with 0 one character. With a negative `nchar`,
    `text` is the number of a centred symbol, from 0 to 14, or an ASCII code: -1 moves to it and -2
    draws a line to it. An `x` or `y` of 999 goes on from the end of the last text.
    """
    paper, along = loaded_paper(), heading(angle) * height
    check_range("the height of lettering", height, 1e-9)
    count = None if nchar is None else whole("symbol's nchar", nchar)
    after = paper.inches(paper.after_text)
    start = complex(after[0] if x == CONTINUE else x, after[1] if y == CONTINUE else y)
    shown = text if isinstance(text, str) else _numbered(whole("a symbol's number", text))
    characters = _characters(shown, count) if isinstance(shown, str) else []
    paper.go(start.real, start.imag, down=count is not None and count < -1)
    if isinstance(shown, str):
        paper.letter("".join(characters).rstrip(), start.real, start.imag, height, angle)
    else:
        for stroke in _CENTRED[shown].split("|"):
            for nth, (across, up) in enumerate(map(tuple, stroke.split())):
                point = start + along * complex(int(across) - 2, int(up) - 2) / 4
                paper.go(point.real, point.imag, down=nth > 0)
    end = start + along * len(characters)
    paper.go(end.real, end.imag, down=False)
    paper.after_text = paper.position


def _numbered(code: int) -> int | str:
    if 0 <= code < len(_CENTRED):
        return code
    if 32 <= code < 127:
        return chr(code)
    raise InputError(
        f"there is no symbol {code}: 0 to 14 are centred, and 32 to 126 are ASCII;"
        " give any other character as a string"
    )


def _characters(text: str, count: int | None) -> list[str]:
    """Return a FORTRAN string of that length: cut short, or filled out with blanks."""
    characters = characters_of(text.replace("\n", " "))
    count = len(characters) if count is None else max(count, 1)
    check_range("the number of characters", count, 0, _LONGEST_TEXT)
    return characters[:count] + [" "] * (count - len(characters))


def number(
    x: float, y: float, height: float, value: float, angle: float = 0.0, ndec: int = 2
) -> None:
    """Letter a value, rounded to `ndec` decimals.

    With 0 it ends in a point, with -1 it has none, and each step below that drops a last digit.
    """
    check_range("number's value", value)
    ndec = min(max(whole("number's ndec", ndec), -_MOST_DECIMALS), _MOST_DECIMALS)
    exact = Context(prec=400, rounding=ROUND_HALF_UP)
    # Twelve digits, so that a half which binary holds as a shade less still rounds up.
    shown = Decimal(f"{value:.12g}" if abs(value) < 100 else repr(float(value)))
    shown = exact.quantize(exact.scaleb(shown, min(ndec + 1, 0)), Decimal(f"1e{-max(ndec, 0)}"))
    symbol(x, y, height, f"{shown:zf}" + "." * (ndec == 0), angle)
