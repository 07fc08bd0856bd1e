"""The maps of probability surfaces: each category, all on one sheet, the likeliest, residuals."""

from dataclasses import replace

from plotroom.analysis.maps.classes import ClassMap
from plotroom.analysis.maps.overlays import Points
from plotroom.analysis.maps.residuals import ResidualMap
from plotroom.analysis.maps.shading import distinct_pen
from plotroom.analysis.maps.style import MAX_SLICES, MapStyle
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.results import Atlas
from plotroom.analysis.surfaces.probability.result import ProbabilityFit
from plotroom.display.items import Symbol
from plotroom.display.polylines import Floats

_SYMBOLS: tuple[Symbol, ...] = ("cross", "triangle", "dot", "square", "circle", "plus")


def probability_atlas(fit: ProbabilityFit) -> Atlas:
    indices = range(len(fit.categories))
    atlas: Atlas = {
        "surface": lambda style: [_category(fit, k, style) for k in indices],
        "likeliest": lambda style: [_likeliest(fit, style)],
        "residuals": lambda _: _residuals(fit, fit.residuals, "Observed less expected"),
        "standardised": lambda _: _residuals(fit, fit.standardised_residuals, "Standardised"),
    }
    if len(fit._design.places) > 2 or len(indices) > MAX_SLICES:
        return atlas
    return {**atlas, "overview": lambda style: [_overview(fit, style)]}


def _figures(fit: ProbabilityFit) -> list[tuple[str, str]]:
    surface = fit.surface
    return [("Log likelihood", f"{surface.loglik:.2f}"), ("Rho squared", f"{surface.rho2:.3f}")]


def _category(fit: ProbabilityFit, index: int, style: MapStyle) -> SurfaceMap:
    design, category = fit._design, fit.categories[index]
    captions, surfaces = design.sliced(lambda x, y, w: fit.predict(x, y, w)[..., index], style)
    seen = Points(design.sites[fit._codes == index], "Observed here", "dot", printed=None)
    return SurfaceMap(
        surfaces=surfaces,
        captions=captions,
        limits=(0, 1),
        shaded=True,
        sites=design.sites,
        name="Probability",
        title=f"Probability that {fit.name} = {category}",
        subtitle=fit._subtitle(),
        figures=_figures(fit),
        overlays=[seen] if len(design.places) == 2 or style.points else [],
    )


def _overview(fit: ProbabilityFit, style: MapStyle) -> SurfaceMap:
    each = [_category(fit, index, style) for index in range(len(fit.categories))]
    return replace(
        each[0],
        surfaces=[figure.surfaces[0] for figure in each],
        captions=fit.categories,
        title=f"Probability surfaces of {fit.name}",
        overlays=[],
    )


def _likeliest(fit: ProbabilityFit, style: MapStyle) -> ClassMap:
    design = fit._design
    captions, scores = design.sliced(fit.predict, style)
    marked = len(fit.categories) <= len(_SYMBOLS) and (len(design.places) == 2 or style.points)
    seen = [
        Points(design.sites[fit._codes == k], label, symbol, distinct_pen(k), None, crowd=fit.n)
        for k, (label, symbol) in enumerate(zip(fit.categories, _SYMBOLS, strict=False))
    ]
    return ClassMap(
        scores=scores,
        captions=captions,
        classes=fit.categories,
        sites=design.sites,
        name="Likeliest category",
        title=f"The likeliest category of {fit.name}",
        subtitle=fit._subtitle(),
        figures=[("Points matched", f"{fit._share_correct():.1%}"), *_figures(fit)],
        overlays=seen if marked else [],
    )


def _residuals(fit: ProbabilityFit, table: Floats, name: str) -> list[ResidualMap]:
    return [
        ResidualMap(
            values=values,
            sites=fit._design.sites,
            name=name,
            title=f"Residuals for {fit.name} = {category}",
            subtitle=fit._subtitle(),
            figures=_figures(fit),
        )
        for category, values in zip(fit.categories, table.T, strict=True)
    ]
