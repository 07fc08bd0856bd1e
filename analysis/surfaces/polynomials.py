"""Polynomials in two or three coordinates, in a form that keeps its precision on any of them.

Powers of raw map coordinates are nearly parallel, and a fit to them can lose every digit. A full
polynomial of some order spans the same surfaces after any shift, stretch or turn of the axes, so
the sites are mapped to a square along their own axes and the terms are Chebyshev polynomials.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats


@cache
def powers(order: int, axes: int = 2) -> list[tuple[int, ...]]:
    """Return the powers of the coordinates in each term: 1, x, y, x², xy, y², ..."""
    every = product(range(order, -1, -1), repeat=axes)
    return sorted((each for each in every if sum(each) <= order), key=sum)


@dataclass(frozen=True, eq=False)
class PolynomialBasis:
    """The terms of each order follow those of the order below, so lower orders are a prefix."""

    centre: Floats
    axes: Floats
    """The matrix that takes offsets from the centre into the square from -1 to 1."""

    kind = "Polynomial"

    @classmethod
    def spanning(cls, places: Floats) -> "PolynomialBasis":
        """Return the basis for places given as a row for each coordinate."""
        mean = places.mean(axis=1)
        offsets = places - mean[:, None]
        spreads = np.maximum(offsets.max(axis=1), -offsets.min(axis=1))
        noise = 8 * np.finfo(float).eps * (np.abs(mean) + spreads)
        if (spreads > noise).all():
            offsets /= spreads[:, None]
            turn = np.linalg.eigh(offsets @ offsets.T)[1]
            turned = turn.T @ offsets
            low, high = turned.min(axis=1), turned.max(axis=1)
            if (high - low > max(1e-9, 4 * (noise / spreads).max())).all():
                centre = mean + spreads * (turn @ (low + high) / 2)
                return cls(centre, turn / spreads[:, None] * (2 / (high - low)))
        shape = "a straight line" if len(places) == 2 else "one plane"
        raise InputError(
            f"the points lie on {shape}, which fixes no surface;"
            " check the coordinate columns, or add points off it"
        )

    def count(self, order: int) -> int:
        return math.comb(order + len(self.centre), order)

    def names(self, order: int) -> list[str]:
        """Return the names of the plain terms, such as "x^2y"."""

        def factor(letter: str, power: int) -> str:
            return f"{letter}^{power}" if power > 1 else letter * power

        return [
            "".join(map(factor, "xyw", each)) or "1" for each in powers(order, len(self.centre))
        ]

    def terms(self, places: Floats, order: int) -> Floats:
        """Return a row for each term, with its value at each place."""
        turned = self.axes.T @ (places - self.centre[:, None])
        series = [np.polynomial.chebyshev.chebvander(axis, order).T for axis in turned]
        rows = np.empty((self.count(order), places.shape[1]))
        for row, (i, j, *k) in zip(rows, powers(order, len(series)), strict=True):
            np.multiply(series[0][i], series[1][j], out=row)
            if k:
                row *= series[2][k[0]]
        return rows

    def to_plain(self, order: int, origin: Floats | None = None) -> Floats:
        """Return the matrix that turns coefficients of these terms into those of 1, x, y, x², ...

        The coordinates are measured from `origin`, if there is one.
        """
        centre, size = self.centre if origin is None else self.centre - origin, len(self.centre)

        def times(polynomial: Floats, axis: int) -> Floats:
            result: Floats = -(centre @ self.axes[:, axis]) * polynomial
            for along, factor in enumerate(self.axes[:, axis]):
                result += factor * np.roll(polynomial, 1, along)
            return result

        first, *rest = listed = powers(order, size)
        table = {first: np.zeros((order + 1,) * size)}
        table[first][first] = 1
        with np.errstate(over="ignore", invalid="ignore"):
            for each in rest:
                axis = int(np.argmax(each))
                one, two = ((*each[:axis], each[axis] - k, *each[axis + 1 :]) for k in (1, 2))
                raised = times(table[one], axis)
                table[each] = 2 * raised - table[two] if two in table else raised
        where = tuple(np.transpose(listed))
        return np.column_stack([table[each][where] for each in listed])
