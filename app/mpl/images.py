"""matplotlib's pixels as rasters."""

import math

import numpy as np
from contourpy import contour_generator
from numpy.typing import NDArray
from PIL import Image

from plotroom.display.items import Raster
from plotroom.display.polylines import Box, Floats, Polylines
from plotroom.display.region import Region
from plotroom.display.style import Shade, tone_of
from plotroom.mpl.painter import Painter

Pixels = NDArray[np.uint8]

IMAGE_PIXEL = 0.25
"""How finely an image is sampled, in millimetres: a little under a pen's width."""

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


def draw_cells(painter: Painter, pixels: Pixels, matrix: Floats, clip: Region) -> None:
    """Draw an image that has not been resampled. `matrix` takes the unit square to its place."""
    (across, lean, left), (rise, up, foot) = matrix[:2]
    rows, columns = pixels.shape[:2]
    box = Box.around(Box(0, 0, 1, 1).ring @ matrix[:2, :2].T + (left, foot))
    if not (box and clip.bounds and across * up != lean * rise):
        return
    if not (lean or rise):
        upright = pixels[:: int(np.sign(up)), :: int(np.sign(across))]
        corner = Box(box.x0, box.y0, box.x0 + box.width / columns, box.y0 + box.height / rows)
        draw_pixels(painter, upright, corner, clip)
        return
    x0, y0, x1, y1 = clip.bounds
    grid = np.array([[IMAGE_PIXEL, 0, x0], [0, IMAGE_PIXEL, y0], [0, 0, 1]])
    source = np.diag([columns, rows, 1]) @ np.linalg.inv(matrix) @ grid
    size = math.ceil((x1 - x0) / IMAGE_PIXEL), math.ceil((y1 - y0) / IMAGE_PIXEL)
    turned = Image.fromarray(pixels).transform(size, Image.Transform.AFFINE, [*source[:2].flat])
    draw_pixels(painter, np.asarray(turned), Box(x0, y0, x0 + IMAGE_PIXEL, y0 + IMAGE_PIXEL), clip)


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
