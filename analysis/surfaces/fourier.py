"""Double Fourier series. An order is the highest harmonic in either direction."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from plotroom.display.polylines import Floats


@cache
def _waves(order: int) -> list[tuple[int, ...]]:
    """Return each term's place in the series 1, cos 1, sin 1, cos 2, ... of x and of y."""
    pairs = product(range(2 * order + 1), repeat=2)
    return sorted(pairs, key=lambda pair: ((max(pair) + 1) // 2, min(pair) > 0, pair[1]))


@dataclass(frozen=True, eq=False)
class FourierBasis:
    """Phases are measured from x = 0 and y = 0, so these terms are the plain ones too."""

    wavelengths: Floats

    kind = "Double Fourier series"

    def count(self, order: int) -> int:
        return (2 * order + 1) ** 2

    def names(self, order: int) -> list[str]:
        """Return names such as "cos(X)sin(2Y)", where X is 2πx over its wavelength."""

        def factor(letter: str, place: int) -> str:
            harmonic = (place + 1) // 2
            wave = "cos" if place % 2 else "sin"
            return f"{wave}({harmonic if harmonic > 1 else ''}{letter})" if place else ""

        return ["".join(map(factor, "XY", pair)) or "1" for pair in _waves(order)]

    def terms(self, places: Floats, order: int) -> Floats:
        """Return a row for each term, with its value at each place."""
        turns = places / self.wavelengths[:, None] % 1
        angles = 2 * np.pi * np.arange(1, order + 1)[:, None, None] * turns
        series = np.ones((2 * order + 1, *places.shape))
        series[1::2], series[2::2] = np.cos(angles), np.sin(angles)
        across, up = np.transpose(_waves(order))
        rows: Floats = series[across, 0] * series[up, 1]
        return rows

    def to_plain(self, order: int, origin: Floats | None = None) -> Floats:
        return np.eye(self.count(order))
