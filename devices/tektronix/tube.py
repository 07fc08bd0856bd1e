"""A page as the storage tube shows it: a green trace that glows on dark glass, in a bezel."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PIL import Image, ImageFilter

from plotroom.devices.tektronix.matrix import matrix_dots
from plotroom.devices.tektronix.protocol import FOCUSED_WIDTH
from plotroom.display.drawing import Page
from plotroom.display.fit import Placement
from plotroom.display.items import Area, Item, Raster, Strokes, Text
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import Box, Floats, Polylines
from plotroom.display.rasterise import rasterise
from plotroom.display.style import Colour, Pen, Shade, tone_of

# Lengths are in 12-bit units.
_BORDER, _BEZEL, _CORNER, _RIM = 150, 45, 130, 7
_BEZEL_COLOUR, _RIM_COLOUR = (22, 24, 23), (3, 6, 4)

# The phosphor's colour, from unlit to fully lit.
_PHOSPHOR = {
    0.0: (2, 12, 7),
    0.12: (6, 38, 20),
    0.45: (16, 132, 56),
    0.75: (60, 226, 108),
    1.0: (186, 255, 196),
}
# The flood guns keep the whole screen faintly alight, most of all in the middle.
_FLOOD, _VIGNETTE = 0.085, 0.06
# Light scattered in the glass: each halo's radius and strength.
_HALOES = ((7, 0.70), (24, 0.60), (100, 0.45))
_BRIGHTEST_GLOW = 0.46
_GLOW_PIXELS, _GLOW_LEVELS = 1200, 128
# The trace, from the outside in: its width in beam widths, and its light.
_TRACE = ((1.3, 0.70), (0.65, 0.92))
_DOT_SHARE = 0.125


def on_the_tube(page: Page, unit: float) -> Page:
    """Return the picture, on a page larger by the border round the screen."""
    border = _BORDER * unit
    size = page.size[0] + 2 * border, page.size[1] + 2 * border
    shift = Placement(shift=(border, border))
    strokes = lower_to_strokes(shift.item(_dotted(item, unit)) for item in page.items)
    glass = _glass(Page(size, strokes), unit)
    return Page(size, [glass, *_trace(strokes), *_bezel(glass.box, unit)])


def _dotted(item: Item, unit: float) -> Item:
    if not isinstance(item, Text) or (dots := matrix_dots(item)) is None:
        return item
    # The beam dwells on each dot of a character, which spreads until it all but meets the next.
    width = item.height * _DOT_SHARE * item.pen.width / (FOCUSED_WIDTH * unit)
    return Strokes(Polylines.of_dots(dots), pen=replace(item.pen, width=width))


def _colour(light: float) -> Colour:
    channels = zip(*_PHOSPHOR.values(), strict=True)
    red, green, blue = (round(np.interp(light, list(_PHOSPHOR), each)) for each in channels)
    return red, green, blue


def _glass(page: Page, unit: float) -> Raster:
    """Return the faceplate, lit by the flood guns and by the scattered light of the picture."""
    scale = _GLOW_PIXELS / max(page.size)
    ink = rasterise(page, scale * 25.4, samples=2).convert("L")
    scattered = sum(strength * _blurred(ink, radius * unit * scale) for radius, strength in _HALOES)
    x, y = np.linspace(-1, 1, ink.width), np.linspace(-1, 1, ink.height)[:, None]
    flood = _FLOOD - _VIGNETTE * (x * x + y * y) / 2
    light = flood + (_BRIGHTEST_GLOW - flood) * np.tanh(scattered / _BRIGHTEST_GLOW)
    colours = map(_colour, np.linspace(0, _BRIGHTEST_GLOW, _GLOW_LEVELS))
    shades = tuple(Shade(tone_of(colour), colour=colour) for colour in colours)
    cells = np.rint(light[::-1] * ((_GLOW_LEVELS - 1) / _BRIGHTEST_GLOW))
    return Raster(cells, page.box, shades)


def _blurred(ink: Image.Image, radius: float) -> Floats:
    return 1 - np.asarray(ink.filter(ImageFilter.GaussianBlur(radius)), dtype=np.float64) / 255


def _trace(strokes: list[Strokes]) -> Iterator[Strokes]:
    for share, light in _TRACE:
        for each in strokes:
            colour = _colour(_FLOOD + (light - _FLOOD) * tone_of(each.pen.ink))
            yield Strokes(each.lines, pen=Pen(colour=colour, width=each.pen.width * share))


def _bezel(box: Box, unit: float) -> list[Item]:
    opening = _rounded(box.grown(-_BEZEL * unit), _CORNER * unit)
    # It overhangs the page, whose size a picture rounds up to whole pixels.
    outside = box.grown(_BEZEL * unit).ring
    surround = Area.of([outside, opening], Shade(tone_of(_BEZEL_COLOUR), colour=_BEZEL_COLOUR))
    return [surround, Strokes.of([opening], pen=Pen(colour=_RIM_COLOUR, width=_RIM * unit))]


def _rounded(box: Box, radius: float) -> Floats:
    """Return the closed outline of a box with rounded corners."""
    angles = np.linspace(np.pi, 1.5 * np.pi, 16) + np.arange(4)[:, None] * np.pi / 2
    arcs = radius * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    outline = (box.grown(-radius).ring[:4, None] + arcs).reshape(-1, 2)
    return np.vstack([outline, outline[:1]])
