"""Vector trends: surfaces for the east and north parts of directions, which do not average."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked
from plotroom.analysis.maps.base import Map
from plotroom.analysis.maps.overlays import Arrows
from plotroom.analysis.maps.residuals import ResidualMap
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.reports import tabulated
from plotroom.analysis.results import Atlas, Result
from plotroom.analysis.surfaces.design import Design, Form
from plotroom.analysis.surfaces.sample import warn_of_spread
from plotroom.analysis.surfaces.trend.canonical import canonical_roots
from plotroom.analysis.surfaces.trend.fit import fit_design
from plotroom.analysis.surfaces.trend.result import TrendFit
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats


@dataclass(frozen=True, eq=False)
class VectorTrendFit(Result):
    """`chi2` is Bartlett's test that neither part has a trend. Axial angles are doubled."""

    east: TrendFit = field(repr=False)
    north: TrendFit = field(repr=False)
    name: str
    axial: bool
    chi2: float
    df: int
    p: float

    @property
    def r2(self) -> float:
        """The share of the two parts' variance that is explained."""
        parts = self.east, self.north
        return 1 - sum(f.surface.rss for f in parts) / sum(f.n * float(f.z.var()) for f in parts)

    def predict(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        """Return the direction, in degrees clockwise from north, and the magnitude."""
        east, north = self.east.predict(x, y), self.north.predict(x, y)
        return np.degrees(np.arctan2(east, north)) % 360 / (1 + self.axial), np.hypot(east, north)

    def _records(self, at: Floats | None) -> dict[str, Any]:
        direction, magnitude = self.predict(*((self.east.x, self.east.y) if at is None else at.T))
        columns = {"trend_direction": direction, "trend_magnitude": magnitude}
        return columns | ({"deviation": self._deviations()} if at is None else {})

    def report(self) -> dict[str, Any]:
        return {
            "n": self.east.n,
            "value": self.name,
            "order": self.east.order,
            "axial": self.axial,
            "r2": self.r2,
            "mean_deviation": float(np.abs(self._deviations()).mean()),
            "test": {"chi2": self.chi2, "df": self.df, "p": self.p},
            "east": self.east.report(),
            "north": self.north.report(),
        }

    def summary(self) -> str:
        deviation = np.abs(self._deviations()).mean()
        row = [
            f"{self.r2:.3f}",
            f"{deviation:.1f}°",
            f"{self.chi2:.4g}",
            str(self.df),
            f"{self.p:.2g}",
        ]
        table = tabulated(["R²", "mean deviation", "chi²", "df", "p"], [row])
        parts = [f"Vector trend of {self.name}", table, self.east.summary(), self.north.summary()]
        return "\n\n".join(parts)

    def _deviations(self) -> Floats:
        """Return how far each observation is turned clockwise from the trend, in degrees."""
        observed = self.north.z + 1j * self.east.z
        trend = observed - (self.north.residuals + 1j * self.east.residuals)
        return np.asarray(np.angle(observed * trend.conj(), deg=True) / (1 + self.axial))

    def _atlas(self) -> Atlas:
        design, deviations = self.east._design, self._deviations()
        sheet: dict[str, Any] = {
            "sites": design.sites,
            "title": f"Vector trend of {self.name}",
            "subtitle": design.describe(self.east.order),
            "figures": [
                ("Variance explained", f"{self.r2:.1%}"),
                ("Mean deviation", f"{np.abs(deviations).mean():.1f} deg"),
            ],
        }
        arrows, lengths = [Arrows(self._vectors, self.axial)], [lambda x, y: self.predict(x, y)[1]]
        return {
            "surface": lambda _: [Map(name="Trend", overlays=arrows, **sheet)],
            "magnitude": lambda _: [SurfaceMap(name="Magnitude", surfaces=lengths, **sheet)],
            "residuals": lambda _: [
                ResidualMap(name="Degrees clockwise", values=deviations, **sheet)
            ],
            "east": self.east._atlas()["surface"],
            "north": self.north._atlas()["surface"],
        }

    def _vectors(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        direction, magnitude = self.predict(x, y)
        return magnitude * np.sin(np.radians(direction)), magnitude * np.cos(np.radians(direction))


def fit_vector_trend(
    x: ArrayLike,
    y: ArrayLike,
    direction: ArrayLike,
    magnitude: ArrayLike | None = None,
    *,
    order: int = 1,
    axial: bool = False,
    name: str = "direction",
    form: Form = "polynomial",
    wavelengths: Sequence[float] | None = None,
) -> VectorTrendFit:
    """Fit a trend to directions, in degrees clockwise from north, each of length 1 unless given.

    `axial` data, such as the long axes of pebbles, have no head or tail.
    """
    columns = {"x": x, "direction": direction} | ({} if magnitude is None else {"size": magnitude})
    _, degrees, *sizes = checked(columns)
    if sizes and sizes[0].min() < 0:
        raise InputError(f"a magnitude is {sizes[0].min():g}; none may be below 0")
    angles = degrees * (1 + axial) % 360 * (math.pi / 180)
    parts = np.stack([np.sin(angles), np.cos(angles)]) * (sizes[0] if sizes else 1)
    if (
        np.linalg.matrix_rank(parts - parts.mean(axis=1, keepdims=True), 1e-9 * abs(parts).max())
        < 2
    ):
        raise InputError("the vectors vary along one line at most; fit a plain trend to their size")
    design = Design.of(x, y, None, form, wavelengths)
    test = canonical_roots(design, parts, order, ["east", "north"])[0]
    east, north = (
        fit_design(design, part, order, f"the {side} part of {name}")
        for part, side in zip(parts, ("east", "north"), strict=True)
    )
    warn_of_spread(east.x, east.y, order)
    return VectorTrendFit(east, north, name, axial, test.chi2, test.df, test.p)
