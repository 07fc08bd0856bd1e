"""Patterns of points: the rest of Tobler's *Selected Computer Programs* (1970)."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.points.ellipses import Ellipse, Ellipses, standard_ellipses
    from plotroom.analysis.points.grouping import Grouping, group
    from plotroom.analysis.points.mixtures import Mixtures, classify_mixtures
    from plotroom.analysis.points.scaling import Scaling, coordinates_from
    from plotroom.analysis.points.scatter_diagrams import Scatter, scatter
    from plotroom.analysis.points.sphere import GreatCircles, great_circles
    from plotroom.analysis.points.thiessen_polygons import Thiessen, thiessen
    from plotroom.analysis.points.towns import Towns, population_circles

__all__ = [
    "Ellipse",
    "Ellipses",
    "GreatCircles",
    "Grouping",
    "Mixtures",
    "Scaling",
    "Scatter",
    "Thiessen",
    "Towns",
    "classify_mixtures",
    "coordinates_from",
    "great_circles",
    "group",
    "population_circles",
    "scatter",
    "standard_ellipses",
    "thiessen",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        [
            *"ellipses towns mixtures sphere scaling".split(),
            *"scatter_diagrams thiessen_polygons grouping".split(),
        ],
    )
