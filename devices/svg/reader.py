"""An SVG file as a page at true size."""

import math

from plotroom.devices.options import ReadOptions
from plotroom.devices.svg import values
from plotroom.devices.svg.document import Document, Element
from plotroom.devices.svg.inking import Inker
from plotroom.devices.svg.values import MILLIMETRES_PER_PIXEL, Matrix
from plotroom.devices.svg.walk import Context, Walker
from plotroom.display.drawing import Drawing, Page, bounds_of
from plotroom.display.errors import InputError
from plotroom.display.fit import Placement
from plotroom.display.items import MAX_LENGTH, Item
from plotroom.display.polylines import Box, Point

# What percentages refer to in a file that gives no size: A4, in pixels.
_USUAL_VIEWPORT = 793.7, 1122.5


def read_svg(data: bytes, options: ReadOptions) -> Drawing:
    """Return the page that an SVG file, compressed or not, describes."""
    document = Document(data)
    size, context = _viewport(document.root)
    walker = Walker(document)
    scene = walker.scene(context)
    overflows = walker.styles.cascade.declared(document.root).get("overflow") == "visible"
    page = Box(0, 0, *size) if size else None
    items = Inker(scene, options.fills, page, document.skipped, crop=not overflows).items()
    if not items:
        reasons = [*document.skipped.take(), *document.skipped.unseen]
        raise InputError(
            f"it draws nothing: {'; '.join(reasons[:3]) or 'it has no shapes or text'}"
        )
    document.skipped.report()
    return Drawing([Page(size, items) if size else _round_the_ink(items)])


def _viewport(root: Element) -> tuple[Point | None, Context]:
    """Return the page's size in millimetres, if the file gives it, and the way onto the page."""
    try:
        box = values.view_box(root.attributes.get("viewBox"))
    except ValueError:
        raise InputError(
            f"line {root.line}: the viewBox must be x, y and a positive width and height,"
            f" not {root.attributes['viewBox'][:60]!r}"
        ) from None
    width, height = _side(root, "width"), _side(root, "height")
    if box:
        width = width or (height * box[2] / box[3] if height else box[2])
        height = height or width * box[3] / box[2]
    unit = MILLIMETRES_PER_PIXEL
    if not (width and height):
        return None, Context(Matrix(a=unit, d=-unit), _USUAL_VIEWPORT)
    size = round(width * unit, 9), round(height * unit, 9)
    if not 1e-6 <= min(size) <= max(size) <= MAX_LENGTH:
        raise InputError(
            f"line {root.line}: the page is {size[0]:g} x {size[1]:g} mm, and a side must be from"
            f" 1e-06 to {MAX_LENGTH:g} mm"
        )
    aspect = root.attributes.get("preserveAspectRatio", "")
    box = box or (0.0, 0.0, width, height)
    return size, Context(Matrix(d=-1.0, f=size[1]) @ values.viewing(box, size, aspect), box[2:])


def _side(root: Element, name: str) -> float | None:
    """Return the page's width or height in pixels, unless it is left to a window."""
    text = root.attributes.get(name, "").strip()
    if text in ("", "auto") or text.endswith(("%", "vw", "vh")):
        return None
    try:
        if (side := values.length(text, math.nan)) > 0:
            return side
    except ValueError:
        pass
    raise InputError(
        f"line {root.line}: the {name} must be a length such as 210mm, not {text[:40]!r}"
    )


def _round_the_ink(items: list[Item]) -> Page:
    """Return a page that reaches from the file's origin to the furthest ink."""
    whole = Box.union([Box(0, -1, 1, 0), *map(bounds_of, items)])
    assert whole
    size = whole.width, whole.height
    return Placement(shift=(-whole.x0, -whole.y0)).page(Page(size, items), size)
