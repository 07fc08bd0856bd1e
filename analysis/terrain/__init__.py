"""Heights: gridding them, contouring them, measuring them and seeing them."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.terrain.contouring import ContourSheet, contour
    from plotroom.analysis.terrain.earthworks import Earthworks, volume
    from plotroom.analysis.terrain.features import Landforms, find_features
    from plotroom.analysis.terrain.gridding.barriers import Barrier
    from plotroom.analysis.terrain.gridding.kriging import Kriging
    from plotroom.analysis.terrain.gridding.method import Linear, Nearest
    from plotroom.analysis.terrain.gridding.scop import Scop
    from plotroom.analysis.terrain.gridding.shepard import Shepard
    from plotroom.analysis.terrain.gridding.variogram import Variogram
    from plotroom.analysis.terrain.interpolation import Gridding, interpolate
    from plotroom.analysis.terrain.mesh import Mesh, triangulate
    from plotroom.analysis.terrain.profiles import Profile, profile
    from plotroom.analysis.terrain.slopes import SlopeMap, slope
    from plotroom.analysis.terrain.survey import Survey
    from plotroom.analysis.terrain.traced import TracedContours
    from plotroom.analysis.terrain.triangulation import Triangulation
    from plotroom.analysis.terrain.views.diagram import BlockDiagram, view

__all__ = [
    "Barrier",
    "BlockDiagram",
    "ContourSheet",
    "Earthworks",
    "Gridding",
    "Kriging",
    "Landforms",
    "Linear",
    "Mesh",
    "Nearest",
    "Profile",
    "Scop",
    "Shepard",
    "SlopeMap",
    "Survey",
    "TracedContours",
    "Triangulation",
    "Variogram",
    "contour",
    "find_features",
    "interpolate",
    "profile",
    "slope",
    "triangulate",
    "view",
    "volume",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        [
            *"survey triangulation contouring slopes earthworks profiles features mesh".split(),
            *(
                f"gridding.{name}"
                for name in "method barriers shepard variogram kriging scop".split()
            ),
            *"interpolation traced views.diagram".split(),
        ],
    )
