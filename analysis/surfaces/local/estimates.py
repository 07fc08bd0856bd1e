"""What the local models share: their regressors, and the form of their estimates."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields

import numpy as np
from scipy.spatial.distance import cdist

from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Floats

MAX_COVARIATES = 30
_PAIRS_AT_ONCE = 60_000
_SINGULAR = 1e-11


@dataclass(frozen=True, eq=False)
class Estimates:
    """A row for each focal point, of NaN where there is no estimate."""

    beta: Floats
    standard_errors: Floats
    gamma: Floats
    gamma_error: Floats
    loglik: Floats
    shortfall: Floats
    """How much higher the likelihood climbs, if at all, as γ runs off towards infinity."""

    @classmethod
    def without_gamma(
        cls, beta: Floats, errors: Floats, loglik: Floats | None = None
    ) -> "Estimates":
        nothing = np.full(len(beta), np.nan)
        return cls(beta, errors, nothing, nothing, nothing if loglik is None else loglik, nothing)

    def only(self, found: Bools) -> "Estimates":
        """Return the estimates with NaN in every row that was not `found`."""
        return Estimates(*(np.where(found, each.T, np.nan).T for each in vars(self).values()))

    @classmethod
    def in_runs(
        cls, estimate: Callable[[Floats], "Estimates"], focal: Floats, n: int
    ) -> "Estimates":
        """Estimate a few focal points at a time, so that their arrays stay in the cache."""
        size = max(4, _PAIRS_AT_ONCE // n)
        runs = [estimate(focal[start : start + size]) for start in range(0, len(focal), size)]
        return cls(*(np.concatenate([getattr(run, f.name) for run in runs]) for f in fields(cls)))


@dataclass(frozen=True, eq=False)
class Regressors:
    """A constant and the covariates, as `columns` that are orthogonal and of mean square 1."""

    names: tuple[str, ...]
    columns: Floats
    to_plain: Floats
    """Turns coefficients of the columns into those of the covariates."""
    products: Floats = field(repr=False)
    """The product of each pair of columns, flattened."""

    @classmethod
    def of(cls, covariates: Mapping[str, Floats], n: int) -> "Regressors":
        if len(covariates) > MAX_COVARIATES:
            raise InputError(f"there may be {MAX_COVARIATES} covariates, not {len(covariates)}")
        if n < len(covariates) + 5:
            raise InputError(f"too few points: the model needs {len(covariates) + 5}, not {n}")
        means = np.array([0, *(column.mean() for column in covariates.values())])
        plain = np.column_stack([np.ones(n), *covariates.values()])
        columns, triangle = np.linalg.qr(plain - means)
        names = ("constant", *covariates)
        if (lost := np.abs(np.diag(triangle)) <= 1e-11 * np.linalg.norm(plain, axis=0)).any():
            raise InputError(
                f"{names[lost.argmax()]} is constant, or follows exactly from the covariates"
                " before it; leave it out"
            )
        columns, to_plain = columns * np.sqrt(n), np.linalg.inv(triangle) * np.sqrt(n)
        to_plain[0] -= means @ to_plain
        return cls(
            names, columns, to_plain, (columns[:, :, None] * columns[:, None]).reshape(n, -1)
        )

    @property
    def size(self) -> int:
        return len(self.names)

    def moments(self, weights: Floats) -> Floats:
        """Return the weighted cross-products of the columns, for each row of weights."""
        return (weights @ self.products).reshape(-1, self.size, self.size)

    def plain(self, beta: Floats, covariance: Floats) -> tuple[Floats, Floats]:
        """Return the coefficients of the covariates, and their standard errors."""
        variances = np.einsum("ij,mjk,ik->mi", self.to_plain, covariance, self.to_plain)
        return beta @ self.to_plain.T, np.sqrt(variances.clip(0))


def squared_distances(focal: Floats, sites: Floats) -> tuple[Floats, Floats, Floats]:
    """Return squared distances scaled to run from 0 to 1, with each row's least and its range."""
    squares = cdist(focal, sites, "sqeuclidean")
    least, span = squares.min(axis=1), np.ptp(squares, axis=1)
    # From the centre of a ring of sites all are equally far, and nothing can be estimated.
    span[span <= 1e-10 * least] = np.inf
    return (squares - least[:, None]) / span[:, None], least, span


def inverses(matrices: Floats) -> Floats:
    """Invert symmetric matrices, giving NaN for each that is not safely positive definite."""
    # Gauss and Jordan's sweep, on all the matrices at once: one bad one must not stop the rest.
    swept = np.moveaxis(matrices, 0, -1).copy()
    with np.errstate(all="ignore"):
        for k, least in enumerate(_SINGULAR * np.abs(np.einsum("iim->im", swept))):
            pivot = np.where(swept[k, k] > least, swept[k, k], np.nan)
            row = swept[k] / pivot
            swept -= swept[:, k, None] * row
            swept[k] = swept[:, k] = row
            swept[k, k] = -1 / pivot
    return np.moveaxis(-swept, -1, 0)


def times(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray(np.einsum("mij,mj->mi", matrices, vectors))


def dots(first: Floats, second: Floats) -> Floats:
    """Return the inner product of each pair of rows."""
    return np.asarray(np.einsum("mi,mi->m", first, second))
