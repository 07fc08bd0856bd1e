"""Statistical surfaces fitted to values at scattered sites."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.surfaces.local.fit import fit_local
    from plotroom.analysis.surfaces.local.result import LocalFit
    from plotroom.analysis.surfaces.origins.fit import fit_origins
    from plotroom.analysis.surfaces.origins.result import Origin, OriginsFit
    from plotroom.analysis.surfaces.probability.fit import fit_probability
    from plotroom.analysis.surfaces.probability.result import ProbabilityFit, ProbabilitySurface
    from plotroom.analysis.surfaces.trend.canonical import CanonicalTrendFit, fit_canonical_trend
    from plotroom.analysis.surfaces.trend.comparison import TrendComparison, compare_trends
    from plotroom.analysis.surfaces.trend.fit import fit_trend
    from plotroom.analysis.surfaces.trend.result import TrendFit, TrendSurface
    from plotroom.analysis.surfaces.trend.vector import VectorTrendFit, fit_vector_trend

__all__ = [
    "CanonicalTrendFit",
    "LocalFit",
    "Origin",
    "OriginsFit",
    "ProbabilityFit",
    "ProbabilitySurface",
    "TrendComparison",
    "TrendFit",
    "TrendSurface",
    "VectorTrendFit",
    "compare_trends",
    "fit_canonical_trend",
    "fit_local",
    "fit_origins",
    "fit_probability",
    "fit_trend",
    "fit_vector_trend",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        [
            *(f"trend.{name}" for name in ("fit", "result", "comparison", "canonical", "vector")),
            *(
                f"{engine}.{name}"
                for engine in ("probability", "origins", "local")
                for name in ("fit", "result")
            ),
        ],
    )
