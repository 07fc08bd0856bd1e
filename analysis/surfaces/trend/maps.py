"""The maps of a trend: its surface, residuals, confidence surfaces and a section."""

from collections.abc import Callable

import numpy as np
import shapely

from plotroom.analysis.maps.overlays import Points
from plotroom.analysis.maps.residuals import ResidualMap
from plotroom.analysis.maps.section import Section
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.reports import written
from plotroom.analysis.results import Atlas
from plotroom.analysis.surfaces.design import Design
from plotroom.analysis.surfaces.trend.result import TrendFit
from plotroom.display.polylines import Floats

_CORRIDOR = 0.08
"""How far from a section data are shown, as a share of its length."""


def trend_atlas(fit: TrendFit, design: Design) -> Atlas:
    confidence = f"{100 * (1 - fit.significance):.6g}%"

    def bound(side: int) -> Callable[[Floats, Floats, float | None], Floats]:
        return lambda x, y, w: fit.predict(x, y, w) + side * fit.margin(x, y, w)

    def mapped(
        evaluate: Callable[[Floats, Floats, float | None], Floats], title: str, name: str = fit.name
    ) -> Callable[[MapStyle], list[SurfaceMap]]:
        return lambda style: [surface_map(fit, design, style, evaluate, title, name)]

    atlas: Atlas = {
        "surface": mapped(fit.predict, f"Trend surface of {fit.name}"),
        "residuals": lambda _: [_residuals(fit, design)],
        "confidence": mapped(
            fit.margin, f"Confidence in the trend of {fit.name}", f"Half the {confidence} interval"
        ),
        "lower": mapped(bound(-1), f"Lower {confidence} confidence surface of {fit.name}"),
        "upper": mapped(bound(1), f"Upper {confidence} confidence surface of {fit.name}"),
    }
    if len(design.places) > 2:
        return atlas
    return {**atlas, "section": lambda style: [_section(fit, design, style, confidence)]}


def surface_map(
    fit: TrendFit,
    design: Design,
    style: MapStyle,
    evaluate: Callable[[Floats, Floats, float | None], Floats],
    title: str,
    name: str,
) -> SurfaceMap:
    captions, surfaces = design.sliced(evaluate, style)
    return SurfaceMap(
        surfaces=surfaces,
        captions=captions,
        sites=design.sites,
        name=name,
        title=title,
        subtitle=_subtitle(fit, design),
        figures=_figures(fit),
        # A datum belongs to no one slice.
        overlays=[Points(design.sites)] if len(design.places) == 2 or style.points else [],
    )


def _subtitle(fit: TrendFit, design: Design) -> str:
    kept = f"; {len(fit.surface.terms)} terms kept stepwise" * fit.stepwise
    return design.describe(fit.order) + " with weights" * (fit.weights is not None) + kept


def _figures(fit: TrendFit) -> list[tuple[str, str]]:
    surface = fit.surface
    return [
        ("Variance explained", f"{surface.r2:.1%}"),
        *[("F ({}, {})".format(*surface.df), f"{surface.f:.4g}")] * bool(surface.df[0]),
        ("Residual error", written(float(f"{surface.sigma:.3g}"))),
    ]


def _residuals(fit: TrendFit, design: Design) -> ResidualMap:
    test = fit.moran()
    return ResidualMap(
        values=fit.residuals * bool(fit.surface.rss),
        sites=design.sites,
        name="Observed less trend",
        title=f"Residuals of {fit.name}",
        subtitle=_subtitle(fit, design),
        figures=[
            ("Residual error", written(float(f"{fit.surface.sigma:.3g}"))),
            *[("Moran's I", f"{test.i:.3f}"), ("Its z score", f"{test.z:.2f}")]
            * bool(np.isfinite(test.z)),
        ],
    )


def _section(fit: TrendFit, design: Design, style: MapStyle, confidence: str) -> Section:
    if style.section is None:
        start, end = _line_of_dip(design.sites, fit.z)
    else:
        start, end = np.reshape(np.array(style.section, dtype=float), (2, 2))
    length = float(np.hypot(*(end - start)))
    run, rise = way = (end - start) / length
    distances = np.linspace(0, length, 201)
    places = (start + distances[:, None] * way).T
    along, aside = ((design.sites - start) @ axis for axis in (way, np.array([-rise, run])))
    near = (np.abs(aside) <= _CORRIDOR * length) & (np.abs(along / length - 0.5) <= 0.5 + 1e-9)
    decimals = max(0, 2 - int(np.floor(np.log10(length))))
    ends = [", ".join(f"{round(v, decimals) + 0:.{decimals}f}" for v in p) for p in (start, end)]
    return Section(
        distances=distances,
        heights=fit.predict(*places),
        margins=fit.margin(*places),
        points=np.column_stack([along[near], fit.z[near]]),
        name=fit.name,
        title=f"Section through the trend of {fit.name}",
        subtitle=f"From ({ends[0]}) to ({ends[1]}). {_subtitle(fit, design)}",
        band=f"{confidence} confidence",
        figures=_figures(fit),
    )


def _line_of_dip(sites: Floats, z: Floats) -> tuple[Floats, Floats]:
    """Return where the best plane's steepest line through the middle leaves the data."""
    middle = sites.mean(axis=0)
    slope = np.linalg.lstsq(sites - middle, z - z.mean())[0]
    down = -slope / np.hypot(*slope) if slope.any() else np.array([1.0, 0.0])
    reach = 2 * np.ptp(sites, axis=0).max() * down
    hull = shapely.LineString(sites - middle).convex_hull
    along = shapely.get_coordinates(hull.intersection(shapely.LineString([-reach, reach]))) @ down
    return middle + along.min() * down, middle + along.max() * down
