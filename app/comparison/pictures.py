"""Bringing pages to one grid of pixels: reference images, and the flat fills of vector plots."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageChops

from plotroom.comparison.findings import Findings
from plotroom.comparison.pixels import anti_aliased, compare_pixels, hard_edged
from plotroom.display.drawing import Page, bounds_of
from plotroom.display.fit import Placement, centred
from plotroom.display.items import Item, Raster
from plotroom.display.polylines import Box
from plotroom.display.rasterise import raster_image, rasterise

_MOST_FILL_PIXELS = 12e6
_FINEST_FILL_PIXEL = 0.02
# How far two shapes may be out of proportion, in pixels, and still be taken for the same shape.
_SAME_SHAPE = 1.6


class Picture(NamedTuple):
    """An RGB image, and where it lies on the page."""

    image: Image.Image
    box: Box

    @property
    def pixel(self) -> float:
        return self.box.width / self.image.width


def is_image(page: Page) -> bool:
    return len(page.items) == 1 and isinstance(page.items[0], Raster)


def picture_of(page: Page) -> Picture:
    """Return the pixels of a page that was read from an image."""
    (raster,) = page.items
    assert isinstance(raster, Raster)
    cells = raster_image(raster)
    image = Image.new("RGB", cells.size, "white")
    image.paste(cells, mask=cells)
    return Picture(image, raster.box)


def drawn_like(page: Page, reference: Picture) -> tuple[Picture, Picture]:
    """Return a page drawn as finely as an image, and the image.

    An image of the page's proportions is taken to show the page, whatever resolution it states.
    """
    (width, height), (columns, rows), pixel = page.size, reference.image.size, reference.pixel
    true_size = max(abs(width / pixel - columns), abs(height / pixel - rows)) < 1
    spanning = max(width, height) / max(columns, rows)
    # A PNG rounds its resolution to whole dots a metre, which is off unless it was a whole dpi.
    if abs(1000 / spanning - 1000 / pixel) <= 0.5 and abs((25.4 / pixel + 0.5) % 1 - 0.5) > 1e-6:
        pixel = spanning
    if not true_size and _same_shape(page.size, (columns, rows)):
        # Its sides were rounded to whole pixels, so the error is shared among the four edges.
        pixel = (width + height) / (columns + rows)
        width, height = columns * pixel, rows * pixel
        page = centred(page.box, (width, height)).page(page, (width, height))
    reference = Picture(reference.image, Box(0, 0, columns * pixel, rows * pixel))
    size = max(columns, round(width / pixel)) * pixel, max(rows, round(height / pixel)) * pixel
    return Picture(rasterise(Page(size, page.items), 25.4 / pixel), Box(0, 0, *size)), reference


def overlaid(a: Picture, b: Picture, *, fit: bool) -> Iterator[tuple[Picture, Picture]]:
    """Yield ways to lay `b` over `a`, pixel for pixel, at the coarser of their resolutions."""
    if _same_shape(max(a.image.size, b.image.size), min(a.image.size, b.image.size)):
        yield _stretched(a, b)
    else:
        whole = Box.union([a.box, b.box]) or a.box
        yield _stretched(_padded(a, whole), _padded(b, whole))
    if fit and (ours := _cropped(a)) and (theirs := _cropped(b)):
        for quarters in (0, -1, 1):
            turned = Picture(theirs.image.rotate(90 * quarters, expand=True), theirs.box)
            larger, smaller = sorted([ours.image.size, turned.image.size], reverse=True)
            if _same_shape(larger, smaller, leeway=2 * _SAME_SHAPE):
                yield _stretched(ours, turned)


def compare_pictures(
    a: Picture, b: Picture, *, tolerance: float, ignore: Sequence[Box]
) -> Findings:
    expected, actual = np.asarray(a.image), np.asarray(b.image)
    radius, judge = round(tolerance / a.pixel), anti_aliased(expected, actual)
    return compare_pixels(expected, actual, a.box, radius=radius, ignore=ignore, judge=judge)


def compare_fills(
    expected: Sequence[Item], actual: Sequence[Item], *, tolerance: float, ignore: Sequence[Box]
) -> Findings:
    """Compare areas and rasters of flat colour as painted, however they are split or stacked."""
    box = Box.union(map(bounds_of, [*expected, *actual])) or Box(0, 0, 1, 1)
    pixel = max(
        tolerance / 2,
        _FINEST_FILL_PIXEL,
        math.sqrt(box.width * box.height / _MOST_FILL_PIXELS),
        max(box.width, box.height) / 20_000,
    )
    box = box.grown(3 * pixel)
    size = math.ceil(box.width / pixel) * pixel, math.ceil(box.height / pixel) * pixel
    to_corner = Placement(shift=(-box.x0, -box.y0))
    a, b = (
        np.asarray(rasterise(to_corner.page(Page(size, items), size), 25.4 / pixel, samples=1))
        for items in (expected, actual)
    )
    box = Box(box.x0, box.y0, box.x0 + size[0], box.y0 + size[1])
    # The judge's blocks of two forgive one pixel more.
    radius = round(tolerance / pixel) - 1
    return compare_pixels(a, b, box, radius=radius, ignore=ignore, judge=hard_edged)


def _same_shape(
    size: tuple[float, float], pixels: tuple[int, int], leeway: float = _SAME_SHAPE
) -> bool:
    scale = max(pixels) / max(size)
    return all(abs(side * scale - count) < leeway for side, count in zip(size, pixels, strict=True))


def _stretched(a: Picture, b: Picture) -> tuple[Picture, Picture]:
    size = min(a.image.size, b.image.size)
    first, second = (
        Picture(each.image.resize(size, Image.Resampling.BOX), a.box) for each in (a, b)
    )
    return first, second


def _padded(picture: Picture, box: Box) -> Picture:
    """Return the picture with white paper added above it and on its right."""
    image, own = picture
    size = round(image.width * box.x1 / own.x1), round(image.height * box.y1 / own.y1)
    padded = Image.new("RGB", size, "white")
    padded.paste(image, (0, size[1] - image.height))
    return Picture(padded, box)


def _cropped(picture: Picture) -> Picture | None:
    """Return the part that holds all the ink, which is whatever is unlike the corner."""
    image, box, pixel = *picture, picture.pixel
    paper = Image.new("RGB", image.size, image.getpixel((0, 0)))
    inked = ImageChops.difference(image, paper).point(lambda level: 255 * (level > 40)).getbbox()
    if not inked:
        return None
    left, top, right, bottom = (side * pixel for side in inked)
    return Picture(image.crop(inked), Box(left, box.y1 - bottom, right, box.y1 - top))
