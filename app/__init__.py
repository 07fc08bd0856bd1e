"""Maps and plots for pen plotters, Tektronix terminals and line printers, each also emulated."""

from typing import TYPE_CHECKING

from plotroom.display.errors import DeviceError, InputError, PlotroomError, PlotWarning
from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.api.reading import read
    from plotroom.api.sending import send
    from plotroom.api.writing import encode, write
    from plotroom.comparison.compare import Comparison, compare
    from plotroom.display.drawing import Drawing, Page, Sheet

__version__ = "0.1.0"

__all__ = [
    "Comparison",
    "DeviceError",
    "Drawing",
    "InputError",
    "Page",
    "PlotWarning",
    "PlotroomError",
    "Sheet",
    "compare",
    "encode",
    "read",
    "send",
    "write",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        ["display.drawing", "api.reading", "api.writing", "comparison.compare", "api.sending"],
        ["analysis", "devices", "display", "hpgl"],
    )
