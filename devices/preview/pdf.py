"""PDF at true size, a page a page. The same drawing always gives the same bytes."""

import io
from typing import TYPE_CHECKING

from plotroom.devices.codec import PictureCodec
from plotroom.devices.options import WriteOptions
from plotroom.devices.preview.shown import shown_pages
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing, Page
from plotroom.display.items import Area, Raster, Strokes
from plotroom.display.lower import is_flat_colour, lower
from plotroom.display.polylines import Polylines
from plotroom.display.rasterise import raster_image
from plotroom.display.style import Colour

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

_POINTS = 72 / 25.4
_HAIRLINE = 0.05
_CRISP_PIXELS = 1200
_ROUND = 1


def _encode(drawing: Drawing, profile: Profile | None, options: WriteOptions) -> bytes:
    from reportlab import rl_config
    from reportlab.pdfgen.canvas import Canvas

    file = io.BytesIO()
    # Left to itself, reportlab spells compressed data out in ASCII: slow, and a quarter larger.
    spelt_out, rl_config.useA85 = rl_config.useA85, 0
    try:
        canvas = Canvas(file, invariant=1, pageCompression=1)
        canvas.setCreator("plotroom")
        for clear in (canvas.setTitle, canvas.setAuthor, canvas.setSubject):
            clear("")
        canvas.setViewerPreference("PrintScaling", "None")
        for page in shown_pages(drawing, profile, options):
            _paint(canvas, page)
        canvas.save()
    finally:
        rl_config.useA85 = spelt_out
    return file.getvalue()


def _paint(canvas: "Canvas", page: Page) -> None:
    canvas.setPageSize((page.size[0] * _POINTS, page.size[1] * _POINTS))
    canvas.addLiteral(f"{_POINTS:.10f} 0 0 {_POINTS:.10f} 0 0 cm")
    canvas.setLineCap(_ROUND)
    canvas.setLineJoin(_ROUND)
    for item in lower(page.items, native=is_flat_colour):
        if isinstance(item, Strokes):
            canvas.setStrokeColorRGB(*_levels(item.pen.ink))
            canvas.setLineWidth(item.pen.width or _HAIRLINE)
            canvas.addLiteral(_path(item.lines, "S\n"))
        elif isinstance(item, Area) and len(item.rings):
            canvas.setFillColorRGB(*_levels(item.shade.tint(item.pen)))
            canvas.addLiteral(_path(item.rings, "h\n") + ("f*" if item.rule == "evenodd" else "f"))
        elif isinstance(item, Raster):
            _place(canvas, item)
    canvas.showPage()


def _place(canvas: "Canvas", raster: Raster) -> None:
    from PIL.Image import Resampling
    from reportlab.lib.utils import ImageReader

    cells, box = raster_image(raster), raster.box
    # Some viewers blur an enlarged image whatever it asks, so a small grid is enlarged here.
    grow = max(1, _CRISP_PIXELS // max(cells.size))
    cells = cells.resize((cells.width * grow, cells.height * grow), Resampling.NEAREST)
    canvas.drawImage(ImageReader(cells), box.x0, box.y0, box.width, box.height, mask="auto")


def _path(lines: Polylines, ending: str) -> str:
    """Return the operators of a path, all formatted at once: a call for each point is slow."""
    # A dot needs a segment, even of no length, to get its round cap.
    template = "".join(
        "%.3f %.3f m " + ("%.3f %.3f l " * (count - 1) or "h ") + ending
        for count in lines.counts.tolist()
    )
    return template % tuple(lines.points.ravel().tolist())


def _levels(colour: Colour) -> tuple[float, float, float]:
    return colour[0] / 255, colour[1] / 255, colour[2] / 255


PDF = PictureCodec(encode=_encode)
