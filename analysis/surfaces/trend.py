"""Polynomial trend surfaces by least squares, after Unwin (CATMOG 5)."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_triangular
from scipy.special import fdtrc

from plotroom.analysis.surfaces.polynomials import (
    MAX_ORDER,
    PolynomialBasis,
    term_count,
    term_names,
)
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, frozen

_BLOCK = 4096
_DEPENDENT = 1e-11


@dataclass(frozen=True)
class TrendSurface:
    """The surface of one order, with its analysis of variance.

    `f` tests the whole surface, and `f_increment` what it adds to the order below.
    `coefficients` go with `terms`, in the units of the data.
    """

    order: int
    r2: float
    adjusted_r2: float
    rss: float
    sigma: float
    f: float
    df: tuple[int, int]
    p: float
    f_increment: float
    df_increment: tuple[int, int]
    p_increment: float
    terms: tuple[str, ...]
    coefficients: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class TrendFit:
    """Surfaces of each order from 1. Methods speak of the highest unless given an `order`."""

    surfaces: tuple[TrendSurface, ...]
    name: str
    x: Floats = field(repr=False)
    y: Floats = field(repr=False)
    z: Floats = field(repr=False)
    _basis: PolynomialBasis = field(repr=False)
    _triangle: Floats = field(repr=False)
    """R of the QR factorisation of the terms, with the centred values as its last column."""

    @property
    def n(self) -> int:
        return len(self.z)

    @property
    def order(self) -> int:
        return len(self.surfaces)

    @property
    def r2(self) -> float:
        return self.surfaces[-1].r2

    @property
    def coefficients(self) -> tuple[float, ...]:
        return self.surfaces[-1].coefficients

    @property
    def residuals(self) -> Floats:
        return self.z - self.predict(self.x, self.y)

    def predict(self, x: ArrayLike, y: ArrayLike, *, order: int | None = None) -> Floats:
        """Return the height of the surface at some places."""
        count = self._term_count(order)
        weights = solve_triangular(self._triangle[:count, :count], self._triangle[:count, -1])
        shape, blocks = self._terms_at(x, y, count)
        heights: Floats = np.concatenate([block @ weights for block in blocks]) + self.z.mean()
        return heights.reshape(shape)

    def standard_error(self, x: ArrayLike, y: ArrayLike, *, order: int | None = None) -> Floats:
        """Return the standard error of the surface, not of a new observation, at some places."""
        count = self._term_count(order)
        shape, blocks = self._terms_at(x, y, count)
        solved = (solve_triangular(self._triangle[:count, :count], b.T, trans="T") for b in blocks)
        norms: Floats = np.concatenate([np.linalg.norm(each, axis=0) for each in solved])
        return norms.reshape(shape) * self.surfaces[(order or self.order) - 1].sigma

    def report(self) -> dict[str, Any]:
        """Return every statistic, in a form fit for JSON."""
        return {"n": self.n, "value": self.name, "surfaces": list(map(asdict, self.surfaces))}

    def draw(self, sheet: Sheet | None = None, **style: Any) -> Drawing:
        """Return a finished map of the surface. `docs/trend.md` lists the choices of style."""
        from plotroom.analysis.maps.surface import MapStyle, SurfaceMap

        last = self.surfaces[-1]
        surface = SurfaceMap(
            evaluate=self.predict,
            sites=np.column_stack([self.x, self.y]),
            name=self.name,
            title=f"Trend surface of {self.name}",
            subtitle=f"Polynomial of order {self.order}, fitted to {self.n:,} points",
            figures=[
                ("Variance explained", f"{last.r2:.1%}"),
                (f"F ({last.df[0]}, {last.df[1]})", f"{last.f:.4g}"),
                ("Residual error", f"{last.sigma:.3g}"),
            ],
            style=MapStyle(**style),
        )
        return Drawing([surface.page(sheet or Sheet())])

    def _term_count(self, order: int | None) -> int:
        if order is not None and not 1 <= order <= self.order:
            raise InputError(f"orders 1 to {self.order} were fitted, not {order}")
        return term_count(order or self.order)

    def _terms_at(
        self, x: ArrayLike, y: ArrayLike, count: int
    ) -> tuple[tuple[int, ...], Iterator[Floats]]:
        x, y = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        across, up = x.ravel(), y.ravel()
        blocks = (slice(start, start + _BLOCK) for start in range(0, max(x.size, 1), _BLOCK))
        return x.shape, (self._basis.terms(across[b], up[b])[:, :count] for b in blocks)


def fit_trend(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, *, order: int = 1, name: str = "z"
) -> TrendFit:
    """Fit polynomial surfaces of each order up to `order`. `name` says what z measures.

    >>> fit = fit_trend([0, 1, 0, 1, 2], [0, 0, 1, 1, 2], [1, 3, 4, 6, 11])
    >>> [round(value, 9) for value in fit.coefficients]
    [1.0, 2.0, 3.0]
    """
    if not isinstance(order, Integral) or not 1 <= order <= MAX_ORDER:
        raise InputError(f"the order must be a whole number from 1 to {MAX_ORDER}, not {order}")
    x, y, z = _checked(x=x, y=y, z=z)
    count = term_count(order)
    if len(z) <= count:
        most = max((k for k in range(order) if term_count(k) < len(z)), default=0)
        way_out = f"use order {most} or add points" if most else "add points"
        raise InputError(
            f"too few points: order {order} needs {count + 1} and there are {len(z)}; {way_out}"
        )
    basis = PolynomialBasis.spanning(x, y, order)
    if z.min() == z.max():
        raise InputError(f"{name} is {z[0]:g} at every point, so there is no trend to find")
    triangle = _factorise(basis, x, y, z - z.mean())
    _check_independent(triangle, order)
    to_powers = basis.to_powers()
    surfaces = tuple(
        _surface(k, triangle, to_powers, len(z), z.mean()) for k in range(1, order + 1)
    )
    return TrendFit(surfaces, name, x, y, z, basis, triangle)


def _checked(**columns: ArrayLike) -> list[Floats]:
    arrays = [frozen(values, np.float64) for values in columns.values()]
    for name, array in zip(columns, arrays, strict=True):
        if array.ndim != 1 or len(array) != len(arrays[0]):
            raise InputError(
                f"{', '.join(columns)} must be lists of one length; {name} has shape {array.shape}"
            )
        if (bad := ~(np.abs(array) < 1e100)).any():
            raise InputError(
                f"{name}[{bad.argmax()}] is {array[bad][0]}; values must be within ±1e100"
            )
    return arrays


def _factorise(basis: PolynomialBasis, x: Floats, y: Floats, z: Floats) -> Floats:
    """Return R for the terms and the values side by side, taking the rows a block at a time."""
    triangle = np.empty((0, term_count(basis.order) + 1))
    for start in range(0, len(z), _BLOCK):
        block = slice(start, start + _BLOCK)
        rows = np.column_stack([basis.terms(x[block], y[block]), z[block]])
        triangle = np.asarray(np.linalg.qr(np.vstack([triangle, rows]), mode="r"))
    return triangle


def _check_independent(triangle: Floats, order: int) -> None:
    sizes = np.abs(np.diag(triangle))[:-1]
    for each in range(1, order + 1):
        if sizes[: term_count(each)].min() < _DEPENDENT * sizes[0]:
            raise InputError(
                f"the points lie on too few lines or on one curve to fix a surface of order {each};"
                + (f" use order {each - 1}" if each > 1 else " add points elsewhere")
            )


def _surface(order: int, triangle: Floats, to_powers: Floats, n: int, mean: float) -> TrendSurface:
    count, before = term_count(order), term_count(order - 1)
    # Each term's share of the sum of squares, and last the share that none explains.
    squares = triangle[:, -1] ** 2
    total, rss, free = float(squares[1:].sum()), float(squares[count:].sum()), n - count

    def test(first: int) -> tuple[float, tuple[int, int], float]:
        explained = float(squares[first:count].sum()) / (count - first)
        f = explained / (rss / free) if rss else math.inf
        return f, (count - first, free), float(fdtrc(count - first, free, f))

    weights = solve_triangular(triangle[:count, :count], triangle[:count, -1])
    weights[0] += mean
    return TrendSurface(
        order,
        1 - rss / total,
        1 - rss / total * (n - 1) / free,
        rss,
        math.sqrt(rss / free),
        *test(1),
        *test(before),
        tuple(term_names(order)),
        tuple((to_powers[:count, :count] @ weights).tolist()),
    )
