"""Origins, and the trend that they add up to."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.maps.base import Map, Surface
from plotroom.analysis.maps.lettering import BLUE, RED
from plotroom.analysis.maps.overlays import Overlay, Places, Points
from plotroom.analysis.maps.residuals import ResidualMap
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.reports import tabulated
from plotroom.analysis.results import Atlas, Result
from plotroom.analysis.surfaces.origins.transforms import Transform
from plotroom.display.polylines import Floats


@dataclass(frozen=True)
class Origin:
    """One step, which adds `intercept` + `slope` times the transformed distance.

    At a `peak`, the paper's (+), values fall with distance. `share` is of the variance that the
    earlier steps left, and `cumulative` of the whole.
    """

    x: float
    y: float
    slope: float
    intercept: float
    peak: bool
    share: float
    cumulative: float


@dataclass(frozen=True, eq=False)
class OriginsFit(Result):
    """With `log_values`, the steps and their shares are of ln z, but the trend is of z itself."""

    origins: tuple[Origin, ...]
    name: str
    log_values: bool
    x: Floats = field(repr=False)
    y: Floats = field(repr=False)
    z: Floats = field(repr=False)
    _transform: Transform = field(repr=False)

    @property
    def n(self) -> int:
        return len(self.z)

    @property
    def residuals(self) -> Floats:
        return self.z - self.predict(self.x, self.y)

    def components(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Return what each step adds at some places, with a last axis for the steps."""
        return np.stack([self._component(each, x, y) for each in self.origins], axis=-1)

    def predict(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Return the trend at some places."""
        total = np.asarray(sum(self._component(each, x, y) for each in self.origins))
        return np.exp(total.clip(max=700)) if self.log_values else total

    def _records(self, at: Floats | None) -> dict[str, Any]:
        x, y = (self.x, self.y) if at is None else at.T
        columns = {"trend": self.predict(x, y)} | (
            {"residual": self.residuals} if at is None else {}
        )
        return columns | {f"component_{k}": c for k, c in enumerate(self.components(x, y).T, 1)}

    def report(self) -> dict[str, Any]:
        return {
            "n": self.n,
            "value": self.name,
            "transform": self._transform.name,
            "scale": self._transform.scale,
            "log_values": self.log_values,
            "origins": list(map(asdict, self.origins)),
        }

    def summary(self) -> str:
        rows = [
            [
                f"{step} {'peak' if o.peak else 'pit'}",
                *self._place(o, 4),
                f"{o.slope:.6g}",
                f"{o.intercept:.6g}",
                f"{o.share:.2%}",
                f"{o.cumulative:.2%}",
            ]
            for step, o in enumerate(self.origins, 1)
        ]
        header = ["origin", "x", "y", "slope", "intercept", "of the rest", "cumulative"]
        return (
            f"Origins of the trend in {self.name}\n{self._subtitle()}\n\n{tabulated(header, rows)}"
        )

    def _component(self, origin: Origin, x: ArrayLike, y: ArrayLike) -> Floats:
        distances = np.hypot(np.subtract(x, origin.x), np.subtract(y, origin.y))
        with np.errstate(over="ignore"):
            return origin.intercept + origin.slope * self._transform(distances)

    def _place(self, origin: Origin, digits: int) -> list[str]:
        """Write an origin's coordinates to some digits of the size of the map."""
        side = max(np.ptp(self.x), np.ptp(self.y))
        decimals = max(0, digits - int(np.floor(np.log10(side))))
        return [f"{round(value, decimals) + 0:.{decimals}f}" for value in (origin.x, origin.y)]

    def _subtitle(self) -> str:
        values = "Logarithms" if self.log_values else "Values"
        return f"{values} at {self.n:,} points, fitted to {self._transform.formula}"

    def _atlas(self) -> Atlas:
        steps, sites = range(len(self.origins)), np.column_stack([self.x, self.y])
        sheet: dict[str, Any] = {
            "sites": sites,
            "subtitle": self._subtitle(),
            "figures": [("Variance explained", f"{self.origins[-1].cumulative:.1%}")],
        }

        def surface(evaluate: Surface, name: str, title: str, shown: range) -> SurfaceMap:
            overlays: list[Overlay] = [Points(sites, printed=None), self._marks(shown)]
            return SurfaceMap(
                surfaces=[evaluate], name=name, title=title, overlays=overlays, **sheet
            )

        def component(step: int) -> SurfaceMap:
            return surface(
                lambda x, y: self._component(self.origins[step], x, y),
                f"Added to {'ln ' * self.log_values}{self.name}",
                f"Component {step + 1} of the trend in {self.name}",
                steps[step : step + 1],
            )

        trend, origins = f"Trend in {self.name}", f"Origins of the trend in {self.name}"
        marks: list[Overlay] = [Points(sites, printed="plus"), self._marks(steps)]
        residuals: dict[str, Any] = {
            "name": "Observed less trend",
            "title": f"Residuals of {self.name}",
        } | sheet
        return {
            "surface": lambda _: [surface(self.predict, self.name, trend, steps)],
            "origins": lambda _: [Map(name="Origins", title=origins, overlays=marks, **sheet)],
            "components": lambda _: [component(step) for step in steps],
            "residuals": lambda _: [ResidualMap(values=self.residuals, **residuals)],
        }

    def _marks(self, steps: range) -> Places:
        origins = [self.origins[step] for step in steps]
        gains = np.diff([0, *(each.cumulative for each in self.origins)])[steps]
        return Places(
            np.array([(each.x, each.y) for each in origins]),
            [str(step + 1) for step in steps],
            [
                f"{'Peak' if each.peak else 'Pit'}, adds {gain:.1%}"
                for each, gain in zip(origins, gains, strict=True)
            ],
            [RED if each.peak else BLUE for each in origins],
        )
