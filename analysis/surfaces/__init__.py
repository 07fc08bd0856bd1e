"""Statistical surfaces fitted to values at scattered sites."""

from plotroom.analysis.surfaces.trend import TrendFit, TrendSurface, fit_trend

__all__ = ["TrendFit", "TrendSurface", "fit_trend"]
