"""One surface fitted by least squares, from the triangle that all the orders share."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular
from scipy.special import fdtrc

from plotroom.display.polylines import Floats

# A sum of squares this far below the total is rounding error.
_EXACT = 1e-26


class FTest(NamedTuple):
    f: float
    df: tuple[int, int]
    p: float

    @classmethod
    def of(cls, explained: float, terms: int, rss: float, free: int) -> "FTest":
        if not terms:
            return cls(math.nan, (0, free), math.nan)
        explained = max(explained, 0.0)
        f = explained / terms / (rss / free) if rss else math.inf if explained else 0.0
        return cls(f, (terms, free), float(fdtrc(terms, free, f)))


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """The surface is `coefficients @ terms`, in the terms of the basis up to `order`."""

    order: int
    coefficients: Floats
    root: Floats
    """Mixes the terms into orthonormal ones, one for each degree of freedom that is used."""
    rss: float
    n: int

    @classmethod
    def of(
        cls,
        triangle: Floats,
        order: int,
        count: int,
        n: int,
        mean: float,
        within: Floats | None = None,
    ) -> "LeastSquares":
        """Fit the first `count` terms, or only the orthonormal mixtures of them `within`.

        The last column of the triangle is for the values, less their `mean`.
        """
        within = np.eye(count) if within is None else within
        root = solve_triangular(triangle[:count, :count], within)
        values = triangle[:, -1]
        shares = values[:count] @ within
        rss = float(np.sum((values[:count] - within @ shares) ** 2) + np.sum(values[count:] ** 2))
        coefficients = root @ shares
        coefficients[0] += mean
        return cls(order, coefficients, root, rss if rss > _EXACT * (values @ values) else 0.0, n)

    @property
    def size(self) -> int:
        return int(self.root.shape[1])

    @property
    def free(self) -> int:
        return self.n - self.size

    @property
    def sigma(self) -> float:
        return math.sqrt(self.rss / self.free)

    def heights(self, terms: Floats) -> Floats:
        return self.coefficients @ terms

    def errors(self, terms: Floats) -> Floats:
        """Return the standard error of the surface."""
        return np.asarray(self.sigma * np.linalg.norm(self.root.T @ terms, axis=0))

    def over(self, simpler: "LeastSquares") -> FTest:
        """Test what this surface adds to one nested within it."""
        return FTest.of(simpler.rss - self.rss, self.size - simpler.size, self.rss, self.free)
