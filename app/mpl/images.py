"""matplotlib's pixels as rasters."""

import numpy as np
from contourpy import contour_generator
from numpy.typing import NDArray
from PIL import Image

from plotroom.display.items import Raster
from plotroom.display.polylines import Box, Polylines
from plotroom.display.region import Region
from plotroom.display.style import Shade, tone_of
from plotroom.mpl.painter import Painter

Pixels = NDArray[np.uint8]

_OPAQUE = 191
# A raster of more than 16 shades is ruled by tone, which suits a picture; fewer are hatched apart.
_MOST_COLOURS = 255


def draw_pixels(painter: Painter, pixels: Pixels, corner: Box, clip: Region) -> None:
    """Draw RGBA pixels, the bottom row first. `corner` is the box of the lower left one."""
    rows, columns = (np.flatnonzero(pixels[..., 3].any(axis=axis)) for axis in (1, 0))
    if not len(rows):
        return
    pixels = pixels[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    step = np.array([corner.width, corner.height])
    low = step * (columns[0], rows[0]) + corner[:2]
    box = Box(*low, *(low + step * pixels.shape[1::-1]))
    opaque = pixels[..., 3] >= _OPAQUE
    if opaque.all():
        painter.cover(Region.of_box(box), clip)
    elif opaque.any():
        edges = Polylines.of(contour_generator(z=np.pad(opaque, 1).astype(float)).lines(0.5))  # type: ignore[arg-type]
        painter.cover(Region.of(edges.with_points((edges.points - 0.5) * step + low)), clip)
    painter.add(_raster(pixels, box, in_colour=not painter.cell), clip)


def _raster(pixels: Pixels, box: Box, *, in_colour: bool) -> Raster:
    opacity = pixels[..., 3:].astype(np.float32) / 255
    tints = np.rint(255 - (255 - pixels[..., :3]) * opacity).astype(np.uint8)
    empty = pixels[..., 3] == 0
    picture = Image.fromarray(tints)
    if not in_colour or (tints == tints[..., :1]).all():
        return Raster(np.where(empty, np.nan, 1 - np.asarray(picture.convert("L")) / 255), box)
    indexed = picture.quantize(_MOST_COLOURS, dither=Image.Dither.NONE)
    cells = np.asarray(indexed)
    palette = np.reshape(indexed.getpalette() or [], (-1, 3))[: int(cells.max()) + 1].tolist()
    shades = tuple(Shade(tone_of((r, g, b)), colour=(r, g, b)) for r, g, b in palette)
    return Raster(np.where(empty, np.nan, cells), box, shades)
