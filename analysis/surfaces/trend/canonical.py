"""Canonical trend surfaces: the mixtures of several variables that have the strongest trends."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from plotroom.analysis.inputs.arrays import checked
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.reports import tabulated
from plotroom.analysis.results import Atlas, Result
from plotroom.analysis.surfaces.design import Design, Form
from plotroom.analysis.surfaces.sample import check_varies, warn_of_spread
from plotroom.analysis.surfaces.trend.fit import fit_design
from plotroom.analysis.surfaces.trend.maps import surface_map
from plotroom.analysis.surfaces.trend.result import TrendFit
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats


@dataclass(frozen=True)
class Root:
    """`weights` mix the standardised variables, and `loadings` are their correlations with that.

    `chi2` is Bartlett's test that neither this root nor any later one is real.
    """

    correlation: float
    weights: tuple[float, ...]
    loadings: tuple[float, ...]
    chi2: float
    df: int
    p: float


@dataclass(frozen=True, eq=False)
class CanonicalTrendFit(Result):
    """`trends` has the surface of each root's mixture, with a mean of 0 and a variance of 1."""

    variables: tuple[str, ...]
    roots: tuple[Root, ...]
    trends: tuple[TrendFit, ...] = field(repr=False)

    def _records(self, at: Floats | None) -> dict[str, Any]:
        columns = {}
        for number, fit in enumerate(self.trends, 1):
            if at is None:
                columns[f"score_{number}"] = fit.z
            columns[f"trend_{number}"] = fit.predict(*(fit._design.places if at is None else at.T))
        return columns

    def report(self) -> dict[str, Any]:
        first = self.trends[0]
        roots = [
            asdict(root) | {"terms": fit.surface.terms, "coefficients": fit.coefficients}
            for root, fit in zip(self.roots, self.trends, strict=True)
        ]
        head = {"n": first.n, "variables": self.variables, "order": first.order}
        return head | first._design.report() | {"roots": roots}

    def summary(self) -> str:
        tests = [
            [str(k), f"{r.correlation:.4f}", f"{r.chi2:.4g}", str(r.df), f"{r.p:.2g}"]
            for k, r in enumerate(self.roots, 1)
        ]
        mixtures = [
            [name, *(f"{r.weights[k]:.3f} ({r.loadings[k]:.2f})" for r in self.roots)]
            for k, name in enumerate(self.variables)
        ]
        first = self.trends[0]
        return "\n\n".join(
            [
                f"Canonical trend surfaces\n{first._design.describe(first.order)}",
                tabulated(["root", "correlation", "chi²", "df", "p"], tests),
                tabulated(["weight (loading)", *(f"root {row[0]}" for row in tests)], mixtures),
            ]
        )

    def _atlas(self) -> Atlas:
        return {
            "surface": lambda style: [self._map(0, style)],
            "roots": lambda style: [self._map(k, style) for k in range(len(self.roots))],
            "residuals": self.trends[0]._atlas()["residuals"],
        }

    def _map(self, index: int, style: MapStyle) -> SurfaceMap:
        fit, root = self.trends[index], self.roots[index]
        title = f"Canonical trend surface {index + 1}"
        loadings = zip(self.variables, root.loadings, strict=True)
        figures = [("Correlation", f"{root.correlation:.3f}"), ("Loadings:", "")]
        figures += [(name, f"{loading:+.2f}") for name, loading in loadings]
        figure = surface_map(fit, fit._design, style, fit.predict, title, "Standard score")
        return replace(figure, figures=figures)


def fit_canonical_trend(
    x: ArrayLike,
    y: ArrayLike,
    variables: Mapping[str, ArrayLike],
    *,
    order: int = 1,
    form: Form = "polynomial",
    wavelengths: Sequence[float] | None = None,
) -> CanonicalTrendFit:
    """Find the mixtures of some variables that surfaces of one order fit best."""
    if len(variables) < 2:
        raise InputError("a canonical trend needs two variables or more")
    design = Design.of(x, y, None, form, wavelengths)
    columns = checked({"the coordinates": x, **variables})[1:]
    for name, column in zip(variables, columns, strict=True):
        check_varies(column, name)
    values = np.stack([(column - column.mean()) / column.std(ddof=1) for column in columns])
    roots = canonical_roots(design, values, order, list(variables))
    trends = [
        fit_design(design, np.array(root.weights) @ values, order, f"canonical score {number}")
        for number, root in enumerate(roots, 1)
    ]
    warn_of_spread(trends[0].x, trends[0].y, order)
    return CanonicalTrendFit(tuple(variables), tuple(roots), tuple(trends))


def canonical_roots(design: Design, values: Floats, order: int, names: Sequence[str]) -> list[Root]:
    """Return the canonical correlations of rows of `values` with the terms, the strongest first."""
    if str(order) == "auto":
        raise InputError("give the order as a number where there are several variables")
    n, count, size = design.n, design.basis.count(design.highest(order)), len(values)
    if n < count + size:
        raise InputError(f"too few points: {size} variables at order {order} need {count + size}")
    triangle = design.triangle(order, values)
    design.determined(triangle, order, order)
    orthonormal, spread = np.linalg.qr(triangle[1:, count:])
    if (slight := np.abs(np.diag(spread)) < 1e-9 * np.abs(spread).max()).any():
        raise InputError(f"{names[slight.argmax()]} follows exactly from the others; leave it out")
    _, correlations, mixtures = np.linalg.svd(orthonormal[: count - 1], full_matrices=False)
    with np.errstate(divide="ignore"):
        logs = np.log1p(-(correlations.clip(0, 1) ** 2))
    roots = []
    for k, mixture in enumerate(mixtures):
        loadings = mixture @ spread / np.linalg.norm(spread, axis=0)
        sign = math.copysign(1, loadings[np.abs(loadings).argmax()])
        weights = sign * math.sqrt(n - 1) * np.linalg.solve(spread, mixture)
        chi2 = -(n - 1 - (count + size) / 2) * float(logs[k:].sum())
        df = (count - 1 - k) * (size - k)
        numbers = tuple(weights.tolist()), tuple((sign * loadings).tolist())
        roots.append(
            Root(min(float(correlations[k]), 1), *numbers, chi2, df, float(chdtrc(df, chi2)))
        )
    return roots
