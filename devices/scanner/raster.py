"""An image as a display list: a page at true size, holding one raster."""

import math
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageChops

from plotroom.devices.scanner import image as images
from plotroom.devices.scanner.scan import Scan, all_ink
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError, warn
from plotroom.display.items import Raster
from plotroom.display.polylines import Box, Point
from plotroom.display.style import Shade, tone_of

MAX_RASTER_CELLS = 40_000_000
"""The most cells that a page keeps, which is more than A4 has at 600 dpi."""
MAX_DRAWING_CELLS = 200_000_000
"""The most that all the pages of a file keep between them."""

_CLASSES = 256


def image_drawing(data: bytes) -> Drawing:
    """Return a page for each page of an image file."""
    image = images.open_image(data)
    count, cells = images.page_count(image), []
    for index in range(count):
        images.turn_to(image, index)
        cells.append(image.width * image.height)
    if sum(cells) > images.MAX_CELLS:
        raise InputError(f"its pages pass the limit of {images.MAX_CELLS:,} cells; split it")
    pages = []
    for index in range(count):
        images.turn_to(image, index)
        dpi = images.upright(image) or (images.ASSUMED_DPI, images.ASSUMED_DPI)
        size = image.width * 25.4 / dpi[0], image.height * 25.4 / dpi[1]
        with images.decoding():
            pages.append(_page(_reduced(image, _most_cells(cells)), size))
    return Drawing(pages)


def scans_drawing(scans: Sequence[Scan]) -> Drawing:
    """Return a page for each scan, with its ink black."""
    most = _most_cells([scan.shape[0] * scan.shape[1] for scan in scans])
    pages = []
    for scan in scans:
        bitmap, factor = all_ink(scan), _reduction(*scan.shape, most)
        small = [
            Image.fromarray(~bitmap.cells(top, bottom) * np.uint8(255)).reduce(factor)
            for top, bottom in bitmap.bands(multiple=factor)
        ]
        pages.append(_page(Image.fromarray(np.vstack(list(map(np.asarray, small)))), scan.size))
    return Drawing(pages)


def _most_cells(pages: Sequence[int]) -> int:
    """Return how many cells each page may keep, given how many each has."""
    if sum(min(cells, MAX_RASTER_CELLS) for cells in pages) <= MAX_DRAWING_CELLS:
        return MAX_RASTER_CELLS
    return MAX_DRAWING_CELLS // len(pages)


def _reduction(columns: int, rows: int, most: int) -> int:
    """Return how many cells each way are averaged into one, with a warning if any are."""
    factor = math.ceil(math.sqrt(columns * rows / most))
    if factor > 1:
        warn(f"it has over {most:,} cells, so each {factor} x {factor} of them were averaged")
    return factor


def _page(image: Image.Image, size: Point) -> Page:
    """Return a plain image as tones if it is grey, and otherwise as classes of colour."""
    flat, shades = images.on_paper(image), []
    if flat.mode == "L" or _is_grey(flat):
        cells = np.invert(np.asarray(flat.getchannel(0))) / np.float32(255)
    else:
        classes = flat.quantize(_CLASSES, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
        cells = np.asarray(classes, dtype=np.float32)
        palette = np.reshape(classes.getpalette() or [], (-1, 3))[: int(cells.max()) + 1]
        shades = [Shade(tone_of(rgb), colour=rgb) for rgb in map(tuple, palette.tolist())]
    if image.mode == "RGBA":
        cells[np.asarray(image.getchannel("A")) == 0] = np.nan
    return Page(size, [Raster(cells[::-1], Box(0, 0, *size), tuple(shades))])


def _is_grey(image: Image.Image) -> bool:
    red, *others = image.split()
    return not any(ImageChops.difference(red, other).getbbox() for other in others)


def _reduced(image: Image.Image, most: int) -> Image.Image:
    """Return the image in a plain mode, averaged down a band at a time if it is huge."""
    factor = _reduction(*image.size, most)
    if factor == 1:
        return images.plain(image)
    width, height = image.size
    mode = images.plain(image.crop((0, 0, 1, 1))).mode
    small = Image.new(mode, (-(-width // factor), -(-height // factor)))
    for top in range(0, height, 64 * factor):
        band = image.crop((0, top, width, min(top + 64 * factor, height)))
        small.paste(images.plain(band).reduce(factor), (0, top // factor))
    return small
