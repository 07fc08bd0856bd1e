"""Round numbers for contours, ticks and scale bars, and how they are written."""

import math
from collections.abc import Sequence

import numpy as np

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats

MAX_LEVELS = 500


def round_step(least: float) -> float:
    """Return the smallest of 1, 2, 2.5 or 5 times a power of ten that is not below `least`.

    >>> round_step(0.17), round_step(30), round_step(100)
    (0.2, 50.0, 100.0)
    """
    power = math.floor(math.log10(least))
    steps = (float(f"{digits}e{power}") for digits in (1, 2, 2.5, 5, 10))
    return next(step for step in steps if step >= least * (1 - 1e-9))


def roundest(low: float, high: float) -> float:
    """Return the number with the fewest digits from `low` to `high`, and nearest their middle.

    >>> roundest(170, 340), roundest(0.42, 0.47), roundest(-3, 1)
    (300.0, 0.45, 0.0)
    """
    if not high > low:
        return float(f"{low:.6g}")
    power = math.ceil(math.log10(max(abs(low), abs(high))))
    for step in (digit * 10.0**each for each in range(power, power - 17, -1) for digit in (5, 1)):
        if low <= (value := round((low + high) / 2 / step) * step) <= high:
            return float(f"{value:.15g}")
    return float(low)


def multiples(step: float, low: float, high: float) -> Floats:
    """Return the multiples of `step` from `low` to `high`."""
    if not (high - low) / step <= MAX_LEVELS:
        raise InputError(
            f"an interval of {step:g} from {low:g} to {high:g} gives over {MAX_LEVELS} levels"
        )
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return np.array([float(f"{k * step:.15g}") for k in range(first, last + 1)])


def numerals(values: Sequence[float] | Floats) -> list[str]:
    """Write values with the same number of decimals, as few as tell them truly.

    >>> numerals([5, 5.25, 5.5]), numerals([1e-9, 2e-9])
    (['5.00', '5.25', '5.50'], ['1e-09', '2e-09'])
    """
    size = max(map(abs, values), default=0)
    for decimals in range(7 if size < 1e8 else 0):
        if all(abs(round(value, decimals) - value) <= 1e-12 * size for value in values):
            return [f"{value + 0.0:.{decimals}f}" for value in values]
    for digits in range(3, 17):
        written = [f"{value + 0.0:.{digits}g}" for value in values]
        if len(set(written)) == len(set(values)):
            break
    return written
