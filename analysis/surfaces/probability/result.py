"""Fitted probability surfaces: their tests, predictions and residuals."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from plotroom.analysis.reports import tabulated
from plotroom.analysis.results import Atlas, Result
from plotroom.analysis.surfaces.design import Design
from plotroom.analysis.surfaces.probability.likelihoods import Likelihood
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, Ints


@dataclass(frozen=True)
class ProbabilitySurface:
    """The linked surfaces of one order.

    `lr` is twice their gain in log likelihood over order 0, and `lr_increment` over the order
    below. Each of `terms` is a category and a term of its log odds, in the units of the data.
    """

    order: int
    loglik: float
    parameters: int
    rho2: float
    pseudo_r2: float
    lr: float
    df: int
    p: float
    lr_increment: float
    df_increment: int
    p_increment: float
    terms: tuple[tuple[str, str], ...]
    coefficients: tuple[float, ...]
    standard_errors: tuple[float, ...]
    covariance: tuple[tuple[float, ...], ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class ProbabilityFit(Result):
    """`surfaces` has each order from 0. Methods speak of the chosen `order` unless told another."""

    categories: tuple[str, ...]
    surfaces: tuple[ProbabilitySurface, ...]
    order: int
    name: str
    reference: str | None
    """The category that odds are against, or None if the categories are ordered."""
    _codes: Ints = field(repr=False)
    _design: Design = field(repr=False)
    _fitted: Sequence[tuple[Likelihood, Floats]] = field(repr=False)

    @property
    def n(self) -> int:
        return self._design.n

    @property
    def surface(self) -> ProbabilitySurface:
        return self.surfaces[self.order]

    @property
    def counts(self) -> tuple[int, ...]:
        return tuple(np.bincount(self._codes).tolist())

    @property
    def residuals(self) -> Floats:
        """For each site and category: 1 if it was observed or else 0, less its probability."""
        observed = self._codes[:, None] == np.arange(len(self.categories))
        return np.asarray(observed - self.predict(*self._design.places))

    @property
    def standardised_residuals(self) -> Floats:
        """The residuals over their binomial standard deviations."""
        chances = self.predict(*self._design.places)
        return np.asarray(self.residuals / np.sqrt(chances * (1 - chances)).clip(1e-150))

    def predict(
        self, x: ArrayLike, y: ArrayLike, w: ArrayLike | None = None, *, order: int | None = None
    ) -> Floats:
        """Return the probabilities at some places, with a last axis for the categories."""
        order = self.order if order is None else order
        if not 0 <= order < len(self.surfaces):
            raise InputError(f"orders 0 to {len(self.surfaces) - 1} were fitted, not {order}")
        model, parameters = self._fitted[order]
        return self._design.apply(partial(model.probabilities, parameters), order, x, y, w)

    def _records(self, at: Floats | None) -> dict[str, Any]:
        chances = self.predict(*(self._design.places if at is None else at.T))
        kinds = {"p": chances}
        if at is None:
            kinds |= {"residual": self.residuals, "standardised": self.standardised_residuals}
        return {"likeliest": [self.categories[k] for k in chances.argmax(axis=1)]} | {
            f"{kind}_{category}": column
            for kind, table in kinds.items()
            for category, column in zip(self.categories, table.T, strict=True)
        }

    def report(self) -> dict[str, Any]:
        return {
            "n": self.n,
            "value": self.name,
            "categories": list(self.categories),
            "counts": list(self.counts),
            "ordered": self.reference is None,
            "reference": self.reference,
            **self._design.report(),
            "order": self.order,
            "share_correct": self._share_correct(),
            "surfaces": list(map(asdict, self.surfaces)),
        }

    def summary(self) -> str:
        def test(ratio: float, df: int, p: float) -> list[str]:
            return [f"{ratio:.3f}", str(df), f"{p:.2g}"] if df else [""] * 3

        orders = [
            [
                str(s.order),
                f"{s.loglik:.3f}",
                f"{s.rho2:.4f}",
                f"{s.pseudo_r2:.4f}",
                *test(s.lr, s.df, s.p),
                *test(s.lr_increment, s.df_increment, s.p_increment),
            ]
            for s in self.surfaces
        ]
        s = self.surface
        terms = [
            [f"{a}: {b}", f"{c:.15g}", f"{e:.4g}", f"{c / e:.2f}", f"{2 * ndtr(-abs(c / e)):.2g}"]
            for (a, b), c, e in zip(s.terms, s.coefficients, s.standard_errors, strict=True)
        ]
        counts = ", ".join(
            f"{c} ({k:,})" for c, k in zip(self.categories, self.counts, strict=True)
        )
        odds = "cut less surface" if self.reference is None else f"against {self.reference}"
        header = ["order", "log likelihood", "rho²", "pseudo R²", "LR", "df", "p"]
        return "\n\n".join(
            [
                f"Probability surfaces of {self.name}: {counts}\n{self._subtitle()}",
                tabulated([*header, "LR added", "df", "p"], orders),
                tabulated([f"log odds, {odds}", "coefficient", "standard error", "z", "p"], terms),
                f"The likeliest category is the one seen at {self._share_correct():.1%} of points.",
            ]
        )

    def _share_correct(self) -> float:
        return float(np.mean(self.predict(*self._design.places).argmax(axis=1) == self._codes))

    def _subtitle(self) -> str:
        return self._design.describe(self.order) + "; ordered categories" * (self.reference is None)

    def _atlas(self) -> Atlas:
        from plotroom.analysis.surfaces.probability.maps import probability_atlas

        return probability_atlas(self)

    def _usual_maps(self) -> list[str]:
        return ["surface", "likeliest"]
