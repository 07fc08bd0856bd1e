"""Polynomials in x and y, held in a form that keeps its precision on any coordinates.

Powers of raw map coordinates are nearly parallel, and a fit to them can lose every digit. A full
polynomial of some order spans the same surfaces after any shift, stretch or turn of the axes, so
the sites are mapped to a square along their own axes and the terms are Chebyshev polynomials.
"""

from dataclasses import dataclass

import numpy as np

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats

MAX_ORDER = 30


def term_count(order: int) -> int:
    return (order + 1) * (order + 2) // 2


def powers(order: int) -> list[tuple[int, int]]:
    """Return the powers of x and y in each term: 1, x, y, x², xy, y², ..."""
    return [(degree - j, j) for degree in range(order + 1) for j in range(degree + 1)]


def term_names(order: int) -> list[str]:
    """Return the terms' names.

    >>> term_names(2)
    ['1', 'x', 'y', 'x^2', 'xy', 'y^2']
    """

    def factor(letter: str, power: int) -> str:
        return f"{letter}^{power}" if power > 1 else letter * power

    return [factor("x", i) + factor("y", j) or "1" for i, j in powers(order)]


@dataclass(frozen=True)
class PolynomialBasis:
    """The terms of each order follow those of the order below, so lower orders are a prefix."""

    order: int
    centre: Floats
    axes: Floats
    """The matrix that takes offsets from the centre into the square from -1 to 1."""

    @classmethod
    def spanning(cls, x: Floats, y: Floats, order: int) -> "PolynomialBasis":
        mean = np.array([x.mean(), y.mean()])
        offsets = np.stack([x - mean[0], y - mean[1]])
        spreads = np.abs(offsets).max(axis=1)
        noise = 8 * np.finfo(float).eps * (np.abs(mean) + spreads)
        if (spreads > noise).all():
            offsets /= spreads[:, None]
            turn = np.linalg.eigh(offsets @ offsets.T)[1]
            turned = turn.T @ offsets
            low, high = turned.min(axis=1), turned.max(axis=1)
            if (high - low > max(1e-9, 4 * (noise / spreads).max())).all():
                centre = mean + spreads * (turn @ (low + high) / 2)
                return cls(order, centre, turn / spreads[:, None] * (2 / (high - low)))
        raise InputError(
            "the points lie on a straight line, which fixes no surface;"
            " check the coordinate columns, or add points off the line"
        )

    def terms(self, x: Floats, y: Floats) -> Floats:
        """Return a row for each place, with the value of each term there."""
        u, v = self.axes.T @ np.stack([x - self.centre[0], y - self.centre[1]])
        across, up = (np.polynomial.chebyshev.chebvander(w, self.order).T for w in (u, v))
        columns = np.empty((term_count(self.order), len(x)))
        for column, (i, j) in zip(columns, powers(self.order), strict=True):
            np.multiply(across[i], up[j], out=column)
        return columns.T

    def to_powers(self) -> Floats:
        """Return the matrix that turns coefficients of these terms into those of 1, x, y, x², ..."""
        size = self.order + 1

        def times(polynomial: Floats, axis: int) -> Floats:
            a, b = self.axes[:, axis]
            product: Floats = -(self.centre @ (a, b)) * polynomial
            product[1:] += a * polynomial[:-1]
            product[:, 1:] += b * polynomial[:, :-1]
            return product

        def raised(start: Floats, axis: int, count: int) -> list[Floats]:
            series = [start, times(start, axis)]
            while len(series) < count:
                series.append(2 * times(series[-1], axis) - series[-2])
            return series

        one = np.zeros((size, size))
        one[0, 0] = 1
        with np.errstate(over="ignore", invalid="ignore"):
            table = [raised(start, 1, size - i) for i, start in enumerate(raised(one, 0, size))]
        rows, columns = np.transpose(powers(self.order))
        return np.column_stack([table[i][j][rows, columns] for i, j in powers(self.order)])
