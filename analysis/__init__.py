"""Engines that turn data into statistics and maps."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis import inputs, landuse, matrices, points, surfaces, symap, terrain, zones

__all__ = ["inputs", "landuse", "matrices", "points", "surfaces", "symap", "terrain", "zones"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, [], __all__)
