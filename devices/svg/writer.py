"""A page as SVG at true size, with an Inkscape layer for each pen."""

import base64
import io
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import svgwrite
from PIL.Image import Resampling

from plotroom.display.drawing import Page
from plotroom.display.items import Area, Item, Raster, Strokes, Text
from plotroom.display.lower import is_flat_colour, lower, strokes_of
from plotroom.display.polylines import Polylines
from plotroom.display.rasterise import raster_image
from plotroom.display.style import Colour

_INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"
_HAIRLINE = 0.05
_CRISP_PIXELS = 1200
# XML parsers refuse an attribute of many megabytes.
_LINES_A_PATH = 2000


def write_svg(page: Page) -> bytes:
    """Return an SVG document whose user unit is the millimetre."""
    width, height = (_number(side) for side in page.size)
    svg = svgwrite.Drawing(size=(f"{width}mm", f"{height}mm"), debug=False)
    svg["viewBox"] = f"0 0 {width} {height}"
    svg["xmlns:inkscape"] = _INKSCAPE
    # A style, not a rectangle, so that programs that plot SVG find nothing extra to draw.
    svg["style"] = "background-color:white"
    items = lower(page.items, native=lambda item: isinstance(item, Text) or is_flat_colour(item))
    used: dict[int, int] = {}
    for number, members in _layers(items):
        used[number] = used.get(number, 0) + 1
        name = f"pen{number}" if used[number] == 1 else f"pen{number}-{used[number]}"
        layer = svg.add(
            svg.g(id=name, fill="none", stroke_linecap="round", stroke_linejoin="round")
        )
        layer["inkscape:groupmode"], layer["inkscape:label"] = "layer", f"{number} pen"
        for item in members:
            for element in _elements(svg, item, page.size[1]):
                layer.add(element)
    return b'<?xml version="1.0" encoding="utf-8"?>\n' + str(svg.tostring()).encode() + b"\n"


def _layers(items: Iterable[Item]) -> list[tuple[int, list[Item]]]:
    """Group items by pen. A pen gets a second layer only where a fill makes the order matter."""
    layers: list[tuple[int, list[Item]]] = []
    reachable: dict[int, list[Item]] = {}
    for item in items:
        number, opaque = item.pen.number, isinstance(item, Area | Raster)
        if number not in reachable or (opaque and layers[-1][0] != number):
            layers.append((number, []))
            reachable[number] = layers[-1][1]
        reachable[number].append(item)
        if opaque:
            reachable = {number: reachable[number]}
    return layers


def _elements(svg: Any, item: Item, top: float) -> Iterator[Any]:
    if isinstance(item, Area):
        if len(item.rings):
            fill = _hex(item.shade.tint(item.pen))
            yield svg.path(d=_path(item.rings, top, "Z"), fill=fill, fill_rule=item.rule)
    elif isinstance(item, Raster):
        file = io.BytesIO()
        cells = raster_image(item)
        # Some viewers blur an enlarged image whatever it asks, so a small grid is enlarged here.
        grow = max(1, _CRISP_PIXELS // max(cells.size))
        cells.resize((cells.width * grow, cells.height * grow), Resampling.NEAREST).save(
            file, "PNG"
        )
        link = "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
        box = item.box
        corner = _number(box.x0), _number(top - box.y1)
        image = svg.image(link, insert=corner, size=(_number(box.width), _number(box.height)))
        image["preserveAspectRatio"], image["style"] = "none", "image-rendering:pixelated"
        yield image
    else:
        lines = (item if isinstance(item, Strokes) else strokes_of(item)).lines
        stroke = {
            "stroke": _hex(item.pen.ink),
            "stroke_width": _number(item.pen.width or _HAIRLINE),
        }
        for first in range(0, len(lines), _LINES_A_PATH):
            part = lines.take(np.arange(first, min(first + _LINES_A_PATH, len(lines))))
            path = svg.path(d=_path(part, top), **stroke)
            if isinstance(item, Text):
                path["aria-label"] = "".join(c if c.isprintable() else " " for c in item.string)
            yield path


def _path(lines: Polylines, top: float, close: str = "") -> str:
    numbers = (lines.points * (1, -1) + (0, top)).round(3) + 0.0
    # A dot needs a segment, even of no length, to get its round cap.
    template = "".join(
        "M%.10g,%.10g" + ("L%.10g,%.10g" * (count - 1) or "h0") + close
        for count in lines.counts.tolist()
    )
    return template % tuple(numbers.ravel().tolist())


def _number(value: float) -> str:
    return f"{round(value, 6):.12g}"


def _hex(colour: Colour) -> str:
    return "#" + bytes(colour).hex()
