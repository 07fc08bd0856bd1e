"""SCALE, AXIS and LINE."""

import math
from collections.abc import MutableSequence, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plotroom.devices.calcomp.library.lettering import heading, number, symbol
from plotroom.devices.calcomp.library.pen import loaded_paper, plot, whole
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, frozen
from plotroom.display.style import check_range

Array = Sequence[float] | NDArray[Any]

_ROUND_STEPS = (1, 2, 4, 5, 8)
# This much of an inch is rounding error, not overrun.
_SLACK = 1e-9
_LONGEST_AXIS = 10_000
_TICK, _NUMERALS, _TITLE, _MARKER = 0.07, 0.105, 0.14, 0.08


def _values(array: Array, npts: int, inc: int) -> tuple[Floats, int, int]:
    """Return the values that a subroutine reads, and the places of FIRSTV and DELTAV after them."""
    npts, stride = whole("npts", npts), abs(whole("inc", inc))
    if npts < 1 or stride < 1:
        raise InputError(f"npts must be at least 1 and inc cannot be 0, unlike {npts} and {inc}")
    values: Floats = frozen(array[: npts * stride : stride], np.float64)
    if values.shape != (npts,):
        raise InputError(f"an array of {len(array)} does not hold {npts} values, {stride} apart")
    for place in np.flatnonzero(~np.isfinite(values))[:1]:
        raise InputError(f"the value at index {place * stride} is {values[place]}, not a number")
    return values, npts * stride, (npts + 1) * stride


def scale(
    array: MutableSequence[float] | NDArray[Any], axlen: float, npts: int, inc: int = 1
) -> tuple[float, float]:
    """Choose a round first value, and round units to the inch, that fit data to an axis.

    FIRSTV and DELTAV are returned, and stored at `npts * abs(inc)` and `abs(inc)` further on, where
    `line` looks for them. A list grows to hold them. A negative `inc` makes the axis run downwards.

    >>> scale([301, 912], 10, 2)
    (240.0, 80.0)
    """
    check_range("the length of an axis", axlen, 1e-9, _LONGEST_AXIS)
    values, first_at, delta_at = _values(array, npts, inc)
    sign = 1 if inc > 0 else -1
    first, delta = _round_scale(float((sign * values).min()), float((sign * values).max()), axlen)
    if isinstance(array, MutableSequence):
        array.extend([0.0] * (delta_at + 1 - len(array)))
    elif not (isinstance(array, np.ndarray) and array.dtype.kind == "f" and len(array) > delta_at):
        raise InputError(
            "scale stores FIRSTV and DELTAV after the data: give it a list,"
            f" or an array of at least {delta_at + 1} floats"
        )
    array[first_at], array[delta_at] = found = sign * first + 0.0, sign * delta
    return found


def _round_scale(low: float, high: float, axlen: float) -> tuple[float, float]:
    least = ((high - low) or abs(low) or 1) / axlen
    check_range("the data's range to an inch", least, 1e-250, 1e250)
    power = math.floor(math.log10(least))
    for exponent, multiple in product(range(power, power + 4), _ROUND_STEPS):
        # Going by way of decimals gives 0.3 where multiplying gives 0.30000000000000004.
        delta = float(f"{multiple}e{exponent}")
        first = float(f"{math.floor(low / delta + _SLACK) * multiple}e{exponent}")
        if delta >= least * (1 - _SLACK) and (high - first) / delta <= axlen + _SLACK:
            return first, delta
    raise InputError(f"no round scale fits the data to {axlen:g} inches; make the axis longer")


def axis(
    x: float,
    y: float,
    title: str,
    nchar: int,
    axlen: float,
    angle: float,
    firstv: float,
    deltav: float,
) -> None:
    """Draw an axis with a tick and a number at each inch, and `abs(nchar)` characters of title.

    They stand on its anticlockwise side, as for Y, unless `nchar` is negative, as for X. They take
    half an inch.
    """
    check_range("the length of an axis", axlen, 1e-9, _LONGEST_AXIS)
    check_range("firstv", firstv)
    check_range("the size of deltav", abs(deltav), 1e-290, 1e290)
    count, side, along = abs(whole("axis's nchar", nchar)), -1 if nchar < 0 else 1, heading(angle)

    def at(distance: float, offset: float) -> tuple[float, float]:
        point = complex(x, y) + along * complex(distance, offset)
        return point.real, point.imag

    power = math.floor(math.log10(abs(deltav)) + _SLACK)
    exponent = power - min(max(power, -2), 1)
    inches = range(math.floor(axlen + _SLACK) + 1)
    for inch in inches:
        value = (firstv + inch * deltav) / 10.0**exponent
        number(*at(inch - 0.1, 0.15 * side - 0.05), _NUMERALS, value, angle, 2)

    start, base = (axlen - _TITLE * (count + 7 * bool(exponent))) / 2, 0.325 * side - 0.075
    if count:
        symbol(*at(start, base), _TITLE, title, angle, count)
    if exponent:
        symbol(*at(start + _TITLE * (count + 2), base), _TITLE, "*10", angle)
        raised = at(start + _TITLE * (count + 5), base + 0.8 * _TITLE)
        number(*raised, _TITLE / 2, exponent, angle, -1)

    for inch in reversed(inches):
        plot(*at(inch, _TICK * side), 3)
        plot(*at(inch, 0), 2)
    plot(*at(axlen, 0), 2)


def line(
    xarray: Array, yarray: Array, npts: int, inc: int = 1, lintyp: int = 0, inteq: int = 0
) -> None:
    """Plot data, each array scaled by the FIRSTV and DELTAV that follow its values.

    A `lintyp` of 0 joins the points. With k, every k-th also gets the centred symbol `inteq`; with
    -k there are those symbols and no line.
    """
    paper, every = loaded_paper(), abs(whole("line's lintyp", lintyp))
    points = list(zip(_inches(xarray, npts, inc), _inches(yarray, npts, inc), strict=True))
    if lintyp >= 0:
        paper.go(*points[0], down=False)
        for point in points:
            paper.go(*point, down=True)
    for point in points[::every] if every else ():
        symbol(*point, _MARKER, inteq, 0, -1)
    paper.go(*points[-1], down=False)


def _inches(array: Array, npts: int, inc: int) -> list[float]:
    values, first_at, delta_at = _values(array, npts, inc)
    if len(array) <= delta_at or not array[delta_at]:
        raise InputError(
            f"line needs FIRSTV at index {first_at} of each array, and a DELTAV that is not 0 at"
            f" index {delta_at}; call scale, or store them"
        )
    inches: list[float] = ((values - array[first_at]) / array[delta_at]).tolist()
    return inches
