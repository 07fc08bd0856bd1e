"""A fitted trend: its surfaces, its predictions and the tests of its residuals."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.special import stdtrit

from plotroom.analysis.reports import tabulated
from plotroom.analysis.results import Atlas, Result
from plotroom.analysis.surfaces.design import Design
from plotroom.analysis.surfaces.sample import spread_of
from plotroom.analysis.surfaces.trend.autocorrelation import Moran, moran, spatial_weights
from plotroom.analysis.surfaces.trend.least_squares import LeastSquares
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats


@dataclass(frozen=True)
class TrendSurface:
    """One surface, with its analysis of variance.

    `f` tests the whole surface, `f_increment` what it adds to the order below, and `t` each term.
    `coefficients` go with `terms`, in the units of the data, which are measured from `origin`:
    zero, except for a stepwise polynomial.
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
    standard_errors: tuple[float, ...]
    t: tuple[float, ...]
    p_terms: tuple[float, ...]
    origin: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class TrendFit(Result):
    """`surfaces` has each order from 1. Methods speak of the chosen `surface` or of an `order`."""

    surfaces: tuple[TrendSurface, ...]
    surface: TrendSurface
    name: str
    significance: float
    condition: float
    z: Floats = field(repr=False)
    weights: Floats | None = field(repr=False)
    _design: Design = field(repr=False)
    _models: Sequence[LeastSquares] = field(repr=False)
    _chosen: LeastSquares = field(repr=False)
    _neighbourhood: tuple[int | None, float | None, bool] = field(
        default=(None, None, True), repr=False
    )

    @property
    def n(self) -> int:
        return len(self.z)

    @property
    def x(self) -> Floats:
        return self._design.sites[:, 0]

    @property
    def y(self) -> Floats:
        return self._design.sites[:, 1]

    @property
    def order(self) -> int:
        return self.surface.order

    @property
    def stepwise(self) -> bool:
        return self._chosen is not self._models[self.order]

    @property
    def wavelengths(self) -> list[float] | None:
        """The longest waves in x and y, if this is a Fourier series."""
        return self._design.report().get("wavelengths")

    @property
    def r2(self) -> float:
        return self.surface.r2

    @property
    def coefficients(self) -> tuple[float, ...]:
        return self.surface.coefficients

    @property
    def residuals(self) -> Floats:
        return self.z - self.predict(*self._design.places)

    def predict(
        self, x: ArrayLike, y: ArrayLike, w: ArrayLike | None = None, *, order: int | None = None
    ) -> Floats:
        """Return the height of the surface at some places."""
        model = self._model(order)
        return self._design.apply(model.heights, model.order, x, y, w)

    def standard_error(
        self, x: ArrayLike, y: ArrayLike, w: ArrayLike | None = None, *, order: int | None = None
    ) -> Floats:
        """Return the standard error of the surface, not of a new observation, at some places."""
        model = self._model(order)
        return self._design.apply(model.errors, model.order, x, y, w)

    def margin(self, x: ArrayLike, y: ArrayLike, w: ArrayLike | None = None) -> Floats:
        """Return half the width of the confidence interval of the surface at each place."""
        factor = float(stdtrit(self._chosen.free, 1 - self.significance / 2))
        return factor * self.standard_error(x, y, w)

    def cross_validation(self, *, order: int | None = None) -> float:
        """Return the root mean square error in predicting each value from all the others.

        It is infinite if the surface cannot be fitted without some one of them.
        """
        return _left_out_error(*self._projection(self._model(order)))

    def with_neighbours(
        self, nearest: int | None = None, *, within: float | None = None, standardise: bool = True
    ) -> "TrendFit":
        """Return the fit with other neighbours for Moran's I than the nearest six."""
        return replace(self, _neighbourhood=(nearest, within, standardise))

    def moran(self, *, order: int | None = None) -> Moran:
        """Test the residuals for spatial autocorrelation."""
        return moran(*self._projection(self._model(order)), self._spatial_weights)

    def _records(self, at: Floats | None) -> dict[str, Any]:
        places = self._design.places if at is None else at.T
        trend, margin = self.predict(*places), self.margin(*places)
        columns = {"trend": trend} | ({"residual": self.z - trend} if at is None else {})
        errors = self.standard_error(*places)
        return columns | {
            "standard_error": errors,
            "lower": trend - margin,
            "upper": trend + margin,
        }

    def report(self) -> dict[str, Any]:
        described = [
            asdict(surface) | {"loo_rmse": error, "moran": asdict(test)}
            for surface, error, test in self._checks
        ]
        return {
            "n": self.n,
            "value": self.name,
            **self._design.report(),
            "order": self.order,
            "weighted": self.weights is not None,
            "significance": self.significance,
            "sites": spread_of(self.x, self.y) | {"condition": self.condition},
            "surfaces": described[: len(self.surfaces)],
        } | ({"stepwise": described[-1]} if self.stepwise else {})

    def summary(self) -> str:
        labels = [*(str(each.order) for each in self.surfaces), *["stepwise"] * self.stepwise]
        variance = [
            [label, f"{s.r2:.3f}", f"{s.rss:.6g}", *_test(s.f, s.df, s.p)]
            + _test(s.f_increment, s.df_increment, s.p_increment) * (label != "stepwise")
            + [""] * 3 * (label == "stepwise")
            for label, (s, _, _) in zip(labels, self._checks, strict=True)
        ]
        residuals = [
            [label, f"{s.sigma:.4g}", f"{error:.4g}", f"{m.i:.3f}", f"{m.z:.2f}", f"{m.p:.2g}"]
            for label, (s, error, m) in zip(labels, self._checks, strict=True)
        ]
        s = self.surface
        terms = [
            [term, f"{value:.15g}", f"{error:.4g}", f"{t:.2f}", f"{p:.2g}"]
            for term, value, error, t, p in zip(
                s.terms, s.coefficients, s.standard_errors, s.t, s.p_terms, strict=True
            )
        ]
        parts = [
            f"Trend surface of {self.name}\n{self._design.describe(self.order)}",
            tabulated(
                ["order", "R²", "residual SS", "F", "df", "p", "F added", "df", "p"], variance
            ),
            tabulated(["order", "error", "cross-validated", "Moran's I", "z", "p"], residuals),
            tabulated(["term", "coefficient", "standard error", "t", "p"], terms),
        ]
        if any(s.origin):
            parts.append(f"The terms are measured from {', '.join(map(repr, s.origin))}.")
        if lengths := self.wavelengths:
            parts.append("X is 2πx / {:.12g} and Y is 2πy / {:.12g}.".format(*lengths))
        if self._checks[-1 if self.stepwise else self.order - 1][2].p < self.significance:
            parts.append("The residuals are autocorrelated, so F and t overstate the evidence.")
        return "\n\n".join(parts)

    def _atlas(self) -> Atlas:
        from plotroom.analysis.surfaces.trend.maps import trend_atlas

        return trend_atlas(self, self._design)

    def _model(self, order: int | None) -> LeastSquares:
        if order is not None and not 1 <= order <= len(self.surfaces):
            raise InputError(f"orders 1 to {len(self.surfaces)} were fitted, not {order}")
        return self._chosen if order is None else self._models[order]

    def _projection(self, model: LeastSquares) -> tuple[Floats, Floats]:
        """Return the residuals and the orthonormal terms, both as least squares weighs them."""
        residuals, orthonormal = np.empty(self.n), np.empty((self.n, model.size))
        for run, terms in self._design.blocks(model.order):
            scale = np.ones(1) if self.weights is None else np.sqrt(self.weights[run])
            residuals[run] = scale * (self.z[run] - model.heights(terms)) * bool(model.rss)
            orthonormal[run] = (scale * terms).T @ model.root
        return residuals, orthonormal

    @cached_property
    def _spatial_weights(self) -> sparse.csr_array:
        nearest, within, standardise = self._neighbourhood
        return spatial_weights(self._design.sites, nearest, within, standardise=standardise)

    @cached_property
    def _checks(self) -> list[tuple[TrendSurface, float, Moran]]:
        """Each surface, and last any stepwise one, with the tests of its residuals."""
        pairs = list(zip(self.surfaces, self._models[1:], strict=True))
        checks = []
        for surface, model in pairs + [(self.surface, self._chosen)] * self.stepwise:
            projection = self._projection(model)
            test = moran(*projection, self._spatial_weights)
            checks.append((surface, _left_out_error(*projection), test))
        return checks


def _left_out_error(residuals: Floats, orthonormal: Floats) -> float:
    slack = 1 - np.einsum("ij,ij->i", orthonormal, orthonormal)
    return math.sqrt(np.mean((residuals / slack) ** 2)) if slack.min() > 1e-10 else math.inf


def _test(f: float, df: tuple[int, int], p: float) -> list[str]:
    return [f"{f:.4g}", f"{df[0]}, {df[1]}", f"{p:.2g}"]
