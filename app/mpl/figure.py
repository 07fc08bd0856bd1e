"""A matplotlib figure as a display list, at the size that suits a sheet."""

from collections.abc import Iterator
from contextlib import contextmanager

from matplotlib.figure import Figure

from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.errors import InputError
from plotroom.display.fit import Placement
from plotroom.display.polylines import Box, Point
from plotroom.mpl.lettering import CAPITAL, StrokeLettering
from plotroom.mpl.painter import Painter
from plotroom.mpl.renderer import Renderer
from plotroom.mpl.typewriter import Typewriter

_INCH = 25.4
_USUAL_CAPITAL = 10 * CAPITAL * _INCH / 72
# On a coarse sheet, ordinary text is made this much larger than the least that can be read.
_COMFORT = 1.4


def figure_drawing(figure: Figure, sheet: Sheet | None = None) -> Drawing:
    """Return a figure as a drawing of one page.

    It keeps its true size unless the `sheet` is too coarse for that: on a terminal's it grows
    until its text is easy to read, and on a printer's it fills the form, with its text on the
    grid of characters.
    """
    if not isinstance(figure, Figure):
        raise InputError(f"expected a whole matplotlib Figure, not a {type(figure).__name__}")
    width, height = (float(side) * _INCH for side in figure.get_size_inches())
    if sheet is None or not _is_coarse(sheet):
        return Drawing([_drawn(figure, (width, height), 1.0, None)])
    scale = min(sheet.size[0] / width, sheet.size[1] / height)
    if sheet.cell:
        # Gaps are measured in points, so the figure is laid out where a line of type fills a row.
        scale, size = max(sheet.cell[1] / (_USUAL_CAPITAL / CAPITAL), scale), sheet.size
    else:
        scale = min(scale, _COMFORT * sheet.text_height / _USUAL_CAPITAL)
        size = (width * scale, height * scale)
    with _resized(figure, (size[0] / scale / _INCH, size[1] / scale / _INCH)):
        return Drawing([_drawn(figure, size, scale, sheet)])


def _is_coarse(sheet: Sheet) -> bool:
    return bool(sheet.cell) or sheet.text_height > _USUAL_CAPITAL


@contextmanager
def _resized(figure: Figure, inches: Point) -> Iterator[None]:
    own = figure.get_size_inches()
    figure.set_size_inches(inches, forward=False)
    try:
        yield
    finally:
        figure.set_size_inches(own[0], own[1], forward=False)
        # Artists remember their last layout and renderer, and the user may measure them next.
        figure.draw_without_rendering()


def _drawn(figure: Figure, size: Point, scale: float, coarse: Sheet | None) -> Page:
    box = Box(0.0, 0.0, *size)
    painter = Painter(box, coarse.cell if coarse else None)
    point = scale * _INCH / 72
    lettering: StrokeLettering | Typewriter
    if coarse and coarse.cell:
        lettering = Typewriter(painter, coarse.cell, coarse.text_height)
    else:
        lettering = StrokeLettering(painter, point, coarse.text_height if coarse else 0.0)
    figure.draw(Renderer(painter, lettering, figure.dpi, scale * _INCH / figure.dpi))
    page = Page(size, painter.items())
    # A label that overhangs the figure would be cut by matplotlib; here the page grows to hold it.
    whole = Box.union([box, page.bounds]) or box
    if coarse and coarse.cell:
        return page
    return Placement(shift=(-whole.x0, -whole.y0)).page(page, (whole.width, whole.height))
