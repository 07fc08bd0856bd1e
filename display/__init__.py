"""The display list: what is drawn, in millimetres, apart from any device."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.display.drawing import Drawable, Drawing, Page, Sheet
    from plotroom.display.items import Area, Item, Marks, Raster, Strokes, Text
    from plotroom.display.polylines import Box, Polylines
    from plotroom.display.style import DASH_DOT, DASHED, DOTTED, SOLID, Hatch, Pen, Shade

__all__ = [
    "DASHED",
    "DASH_DOT",
    "DOTTED",
    "SOLID",
    "Area",
    "Box",
    "Drawable",
    "Drawing",
    "Hatch",
    "Item",
    "Marks",
    "Page",
    "Pen",
    "Polylines",
    "Raster",
    "Shade",
    "Sheet",
    "Strokes",
    "Text",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, ["polylines", "style", "items", "drawing"])
