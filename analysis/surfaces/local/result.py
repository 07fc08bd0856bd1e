"""Local estimates, and their tests with a correction for being many."""

from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from scipy.special import chdtrc, ndtr, stdtr

from plotroom.analysis.reports import rows_of, tabulated
from plotroom.analysis.results import Atlas, Result
from plotroom.analysis.surfaces.local.estimates import Estimates, dots
from plotroom.analysis.surfaces.local.kernel import KernelFit, KernelRegression
from plotroom.analysis.surfaces.local.linear import VarianceFunction
from plotroom.analysis.surfaces.local.probit import Probit
from plotroom.display.polylines import Bools, Floats

Model = Literal["probit", "linear", "gwr"]
Correction = Literal["bonferroni", "fdr", "none"]
Estimator = Probit | VarianceFunction | KernelRegression

_TITLES = {
    "probit": "Probit with geographical weights",
    "linear": "Regression with a variance function of distance",
    "gwr": "Geographically weighted regression",
}
_LISTED = 8


@dataclass(frozen=True, eq=False)
class LocalFit(Result):
    """Arrays have a row for each `focal` point, of NaN where no estimate was `found`.

    The columns of `beta` go with `terms`. GWR has no `gamma`, `loglik` or `lr`, but has a `kernel`.
    """

    model: Model
    name: str
    terms: tuple[str, ...]
    significance: float
    correction: Correction
    focal: Floats = field(repr=False)
    _local: Estimates = field(repr=False)
    _overall: Estimates = field(repr=False)
    _estimator: Estimator = field(repr=False)
    _sites: Floats = field(repr=False)
    _values: Floats = field(repr=False)
    _covariates: Floats = field(repr=False)

    @property
    def n(self) -> int:
        return len(self._sites)

    @property
    def found(self) -> Bools:
        return np.isfinite(self.beta[:, 0])

    @property
    def outdone(self) -> Bools:
        """Where the likelihood has a summit, but climbs higher as γ runs off towards infinity."""
        return self._local.shortfall > 1e-6

    @property
    def beta(self) -> Floats:
        return self._local.beta

    @property
    def standard_errors(self) -> Floats:
        return self._local.standard_errors

    @property
    def t(self) -> Floats:
        return self.beta / self.standard_errors

    @property
    def gamma(self) -> Floats:
        return self._local.gamma

    @property
    def loglik(self) -> Floats:
        return self._local.loglik

    @property
    def lr(self) -> Floats:
        """Twice the gain in log likelihood over the ordinary model."""
        return np.asarray(2 * (self.loglik - self._overall.loglik)).clip(0)

    @property
    def p(self) -> Floats:
        """The chance of so high an `lr`, before correction."""
        return np.asarray(chdtrc(1, self.lr))

    @property
    def kernel(self) -> KernelFit | None:
        return self._estimator.whole if isinstance(self._estimator, KernelRegression) else None

    @cached_property
    def residuals(self) -> Floats:
        """Each site's value, less what the model about that site expects there."""
        local = self._local if self.focal is self._sites else self._estimator.estimate(self._sites)
        expected = dots(local.beta, self._covariates)
        return self._values - (ndtr(expected) if self.model == "probit" else expected)

    def threshold(self, term: str | None = None) -> float:
        """Return the p that is significant after correction, for a term's t or else for `lr`."""
        ps = self.p if term is None else self._t_chances()[:, self.terms.index(term)]
        ps = np.sort(ps[self.found])
        if self.correction == "none" or not len(ps):
            return self.significance
        if self.correction == "fdr":
            steps = self.significance * np.arange(1, len(ps) + 1) / len(ps)
            return float(steps[ps <= steps].max(initial=steps[0]))
        # Kernel fits overlap so much that they amount to only a few separate tests.
        separate = self.kernel.trace_s / len(self.terms) if self.kernel else len(ps)
        return self.significance / max(1, min(separate, len(ps)))

    def _records(self, at: Floats | None) -> dict[str, Any]:
        if at is not None and not np.array_equal(at, self.focal):
            return replace(self, focal=at, _local=self._estimator.estimate(at)).records()
        kinds = {"beta": self.beta, "se": self.standard_errors, "t": self.t}
        columns = {
            f"{kind}_{term}": column
            for kind, table in kinds.items()
            for term, column in zip(self.terms, table.T, strict=True)
        }
        residuals = {"residual": self.residuals} if self.focal is self._sites else {}
        return columns | self._likelihoods() | residuals

    def report(self) -> dict[str, Any]:
        columns = {
            "focal": self.focal,
            "found": self.found,
            "beta": self.beta,
            "standard_errors": self.standard_errors,
            "t": self.t,
        } | self._likelihoods()
        overall = {
            name: getattr(self._overall, name)[0].tolist()
            for name in ("beta", "standard_errors", "loglik")
        }
        return {
            "n": self.n,
            "value": self.name,
            "model": self.model,
            "terms": list(self.terms),
            "global": overall,
            **({"kernel": asdict(self.kernel)} if self.kernel else {}),
            "significance": self.significance,
            "correction": self.correction,
            "tests": {
                "t": [self._tally(term) for term in self.terms],
                **({} if self.kernel else {"lr": self._tally(None)}),
            },
            "no_estimate": self.focal[~self.found].tolist(),
            "outdone": self.focal[self.outdone].tolist(),
            "fits": rows_of(columns),
        }

    def summary(self) -> str:
        beta, errors = self._overall.beta[0], self._overall.standard_errors[0]
        overall = [
            [term, f"{b:.6g}", f"{e:.4g}", f"{b / e:.2f}"]
            for term, b, e in zip(self.terms, beta, errors, strict=True)
        ]
        parts = [
            f"Local model of {self.name}\n{self._subtitle()}",
            tabulated(["global", "coefficient", "standard error", "t"], overall)
            + f"\nLog likelihood {self._overall.loglik[0]:.3f}",
        ]
        if k := self.kernel:
            row = [f"{k.bandwidth:.6g}", f"{k.aicc:.3f}", f"{k.r2:.4f}", f"{k.trace_s:.2f}"]
            parts.append(tabulated(["bandwidth", "AICc", "R²", "effective parameters"], [row]))
        if len(self.focal) <= _LISTED:
            parts.append(self._listing())
        elif self.found.any():
            parts.append(self._ranges())
        if missing := int((~self.found).sum()):
            parts.append(f"{missing:,} focal points have no estimate; the report lists them.")
        if outdone := int(self.outdone.sum()):
            parts.append(
                f"At {outdone:,} focal points the maximum is only a local one: the likelihood is"
                " higher still\nwhere a few points are fitted exactly and the rest ignored."
            )
        return "\n\n".join(parts)

    def _likelihoods(self) -> dict[str, Floats]:
        if self.kernel:
            return {}
        gamma = {"gamma": self.gamma, "gamma_error": self._local.gamma_error}
        return gamma | {"loglik": self.loglik, "lr": self.lr, "p": self.p}

    def _t_chances(self) -> Floats:
        return np.asarray(2 * stdtr(self._freedom(), -np.abs(self.t)))

    def _freedom(self) -> float:
        """Return the degrees of freedom of t. Maximum likelihood leans on the normal limit."""
        return self.n - self.kernel.trace_s if self.kernel else np.inf

    def _tally(self, term: str | None) -> dict[str, float]:
        ps = self.p if term is None else self._t_chances()[:, self.terms.index(term)]
        return {
            "threshold": self.threshold(term),
            "significant": int((ps <= self.significance).sum()),
            "significant_corrected": int((ps <= self.threshold(term)).sum()),
        }

    def _listing(self) -> str:
        extra = {k: v for k, v in self._likelihoods().items() if k != "gamma_error"}
        rows = [
            ["{:.10g}, {:.10g}".format(*self.focal[k])]
            + [f"{b:.5g} ({t:.2f})" for b, t in zip(self.beta[k], self.t[k], strict=True)]
            + [f"{column[k]:.6g}" for column in extra.values()]
            for k in np.flatnonzero(self.found)
        ]
        return tabulated(["focal point", *(f"{term} (t)" for term in self.terms), *extra], rows)

    def _ranges(self) -> str:
        def row(name: str, values: Floats, tally: dict[str, float] | None) -> list[str]:
            counts = [f"{count:,}" for count in list(tally.values())[1:]] if tally else ["", ""]
            return [name, *(f"{v:.5g}" for v in np.nanquantile(values, (0, 0.5, 1))), *counts]

        rows = [row(term, self.beta[:, k], self._tally(term)) for k, term in enumerate(self.terms)]
        if not self.kernel:
            rows += [row("gamma", self.gamma, None), row("LR", self.lr, self._tally(None))]
        header = [f"at {self.found.sum():,} focal points", "least", "median", "greatest"]
        return tabulated([*header, f"p < {self.significance:g}", "corrected"], rows)

    def _subtitle(self) -> str:
        words = f"{_TITLES[self.model]}, fitted to {self.n:,} points"
        if kernel := self.kernel:
            width = f"{kernel.bandwidth:.5g}" + " points" * kernel.adaptive
            words += f"; {kernel.kernel} kernel of {width}"
        return words

    def _atlas(self) -> Atlas:
        return self._maps

    @cached_property
    def _maps(self) -> Atlas:
        from plotroom.analysis.surfaces.local.maps import LocalMaps

        return LocalMaps(self).atlas()
