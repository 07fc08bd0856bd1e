"""Layers of cells: Harvard's GRID map, and Tobler's filters and forecasts."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.matrices.cell_maps import CellMap, combine, map_cells
    from plotroom.analysis.matrices.filters import Series, dyads, gradient, smooth
    from plotroom.analysis.matrices.forecasting import Neighbourhood, fit_neighbourhood, forecast

__all__ = [
    "CellMap",
    "Neighbourhood",
    "Series",
    "combine",
    "dyads",
    "fit_neighbourhood",
    "forecast",
    "gradient",
    "map_cells",
    "smooth",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, ["cell_maps", "filters", "forecasting"])
