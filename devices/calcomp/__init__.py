"""CalComp's drum plotters, the Coragraph drawing table, and CalComp's subroutine library."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.devices.calcomp.library.graphs import axis, line, scale
    from plotroom.devices.calcomp.library.job import Job
    from plotroom.devices.calcomp.library.lettering import number, symbol
    from plotroom.devices.calcomp.library.pen import factor, newpen, plot, plots, where

__all__ = [
    "Job",
    "axis",
    "factor",
    "line",
    "newpen",
    "number",
    "plot",
    "plots",
    "scale",
    "symbol",
    "where",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__, ["library.job", "library.pen", "library.lettering", "library.graphs"]
    )
