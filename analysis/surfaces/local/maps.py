"""The maps of a local model: coefficients, t, gamma, the likelihood ratio and residuals."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import distance_transform_edt, map_coordinates
from scipy.special import chdtri, stdtrit

from plotroom.analysis.maps.base import Surface
from plotroom.analysis.maps.ground import ground_near
from plotroom.analysis.maps.lettering import RED
from plotroom.analysis.maps.overlays import Points
from plotroom.analysis.maps.residuals import ResidualMap
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.maps.surface import SurfaceMap, Zones
from plotroom.analysis.results import Atlas
from plotroom.analysis.surfaces.local.result import LocalFit
from plotroom.display.errors import InputError
from plotroom.display.polylines import Box, Floats

_NODES, _KERNEL_NODES, _REFINEMENT = 32, 72, 8


class LocalMaps:
    """Maps are drawn from fits on a lattice of their own, whichever focal points were reported."""

    def __init__(self, fit: LocalFit) -> None:
        self._fit = fit
        self._lattices: dict[float | None, tuple[Box, int, LocalFit]] = {}

    def atlas(self) -> Atlas:
        terms = range(len(self._fit.terms))
        atlas: Atlas = {
            "surface": lambda style: [self._coefficient(k, style) for k in terms],
            "t": lambda style: [self._t(k, style) for k in terms],
            "residuals": lambda _: [self._residuals()],
        }
        if self._fit.kernel:
            return atlas
        return {
            **atlas,
            "gamma": lambda style: [self._map(lambda f: f.gamma, "Gamma", "Gamma", style)],
            "ratio": lambda style: [self._ratio(style)],
        }

    def _coefficient(self, k: int, style: MapStyle) -> SurfaceMap:
        fit = self._fit
        what = f"Coefficient of {fit.terms[k]}" if k else "Constant"
        figure = self._map(lambda local: local.beta[:, k], what, what, style)
        overall = fit._overall.beta[0, k], fit._overall.standard_errors[0, k]
        figures = [("Global value", f"{overall[0]:.4g}"), ("Its error", f"{overall[1]:.3g}")]
        return replace(figure, figures=figures)

    def _t(self, k: int, style: MapStyle) -> SurfaceMap:
        fit, term = self._fit, self._fit.terms[k]
        levels = np.unique([fit.significance, fit.threshold(term)])
        bounds = (-stdtrit(fit._freedom(), levels[::-1] / 2)).tolist()
        written = [f"{bound:.2f}" for bound in bounds]
        above = [f"{written[0]} to {written[-1]}"] * (len(bounds) - 1) + [f"above {written[-1]}"]
        below = [f"below -{written[-1]}"] + [f"-{written[-1]} to -{written[0]}"] * (len(bounds) - 1)
        zones = Zones(
            [-bound for bound in bounds[::-1]] + bounds,
            [*below, "not significant", *above],
            [-2, -1, 0, 1, 2] if len(bounds) > 1 else [-2, 0, 2],
        )
        what = f"t of {term}" if k else "t of the constant"
        figure = self._map(lambda local: local.t[:, k], what, f"Significance: {what}", style)
        return replace(figure, zones=zones, figures=self._tests(written))

    def _ratio(self, style: MapStyle) -> SurfaceMap:
        fit = self._fit
        bounds = chdtri(1, np.unique([fit.significance, fit.threshold()])[::-1]).tolist()
        written = [f"{bound:.2f}" for bound in bounds]
        above = [f"{written[0]} to {written[-1]}"] * (len(bounds) - 1) + [f"above {written[-1]}"]
        zones = Zones(bounds, ["not significant", *above], [0, 1, 2] if bounds[1:] else [0, 2])
        figure = self._map(
            lambda local: local.lr, "Likelihood ratio", "Gain from local fits", style
        )
        return replace(figure, zones=zones, figures=self._tests(written))

    def _tests(self, critical: list[str]) -> list[tuple[str, str]]:
        fit = self._fit
        rows = [(f"One test at {100 * fit.significance:g}%", critical[0])]
        name = "Bonferroni" if fit.correction == "bonferroni" else "False discovery"
        return rows + [(name, value) for value in critical[1:]]

    def _residuals(self) -> ResidualMap:
        fit = self._fit
        if not (known := np.isfinite(fit.residuals)).any():
            raise InputError("no site has an estimate, so there are no residuals to map")
        return ResidualMap(
            values=fit.residuals[known],
            sites=fit._sites[known],
            name="Observed less expected",
            title=f"Residuals of {fit.name}",
            subtitle=fit._subtitle(),
        )

    def _map(
        self, pick: Callable[[LocalFit], Floats], name: str, title: str, style: MapStyle
    ) -> SurfaceMap:
        fit = self._fit

        def surface(x: Floats, y: Floats) -> Floats:
            box, nodes, lattice = self._lattice(style.reach)
            return _interpolant(box, pick(lattice).reshape(nodes, nodes))(x, y)

        chosen = fit.focal[fit.found] if len(fit.focal) <= 25 else fit.focal[:0]
        overlays = [
            Points(fit.focal[~fit.found], "No estimate", "cross", RED, "square", always=True),
            Points(chosen, "Focal point", "dot", RED, "triangle"),
            *[Points(fit._sites)] * bool(style.points),
        ]
        return SurfaceMap(
            surfaces=[surface],
            shaded=True,
            sites=fit._sites,
            name=name,
            title=f"{title}, for {fit.name}",
            subtitle=fit._subtitle(),
            overlays=overlays,
        )

    def _lattice(self, reach: float | None) -> tuple[Box, int, LocalFit]:
        if reach not in self._lattices:
            fit = self._fit
            box = Box(*ground_near(fit._sites, reach).bounds)
            nodes = _KERNEL_NODES if fit.kernel else _NODES
            axes = np.linspace(box[:2], box[2:], nodes).T
            focal = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
            lattice = replace(fit, focal=focal, _local=fit._estimator.estimate(focal))
            if not lattice.found.any():
                raise InputError("no place has an estimate, so there is nothing to map")
            self._lattices[reach] = box, nodes, lattice
        return self._lattices[reach]


def _interpolant(box: Box, values: Floats) -> Surface:
    """Return a smooth surface through a lattice that never overshoots, and keeps its holes."""
    holes, nodes = np.isnan(values), len(values)
    nearest = distance_transform_edt(holes, return_distances=False, return_indices=True)
    fine = values[tuple(np.asarray(nearest))]
    stops = np.linspace(0, nodes - 1, _REFINEMENT * (nodes - 1) + 1)
    for axis in (0, 1):
        fine = PchipInterpolator(np.arange(nodes), fine, axis=axis)(stops)

    def surface(x: Floats, y: Floats) -> Floats:
        where = np.stack([(y - box.y0) / box.height, (x - box.x0) / box.width]) * (nodes - 1)
        lost = map_coordinates(holes * 1.0, where, order=1, mode="nearest") > 0.5
        heights = map_coordinates(fine, where * _REFINEMENT, order=1, mode="nearest")
        return np.where(lost, np.nan, heights)

    return surface
