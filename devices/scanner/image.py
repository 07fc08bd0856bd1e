"""Image files, through Pillow: checked before they are decoded, then made upright and plain."""

import io
import logging
import math
import os
import re
import struct
import tempfile
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import numpy as np
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from plotroom.devices.scanner.codec import image_kind
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Point

MAX_CELLS = 1_200_000_000
MAX_COLOUR_CELLS = 300_000_000
"""Pillow holds a colour or 16-bit cell in four bytes, and any other in one."""
MAX_SIDE = 200_000
MAX_PAGES = 500

ASSUMED_DPI = 96.0
"""The resolution of an image that states none, as in a browser."""

_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, TypeError, LookupError, OverflowError)
_TAG = ExifTags.Base

# Pillow logs some faults before it raises them, and with no handler they reach standard error.
logging.getLogger("PIL").addHandler(logging.NullHandler())


@contextmanager
def decoding() -> Iterator[None]:
    """Run Pillow under our limits instead of its own, and turn its many errors into one."""
    limit, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with warnings.catch_warnings():
            # These are about metadata that has no bearing on the picture.
            warnings.filterwarnings("ignore", module=r"PIL\.")
            yield
    except InputError:
        raise
    except UnidentifiedImageError as error:
        raise InputError(
            "the image's header is damaged or of a rare kind; save it again"
        ) from error
    except (*_DAMAGE, struct.error, zlib.error) as error:
        raise InputError(f"the image is damaged or cut short ({error}); save it again") from error
    finally:
        Image.MAX_IMAGE_PIXELS = limit


def check_size(columns: int, rows: int, most: int = MAX_CELLS) -> None:
    """Refuse a sheet beyond the limits."""
    if columns * rows > most or max(columns, rows) > MAX_SIDE:
        raise InputError(
            f"it is {columns:,} x {rows:,} cells; the limits for its kind are {most:,} in all and"
            f" {MAX_SIDE:,} a side, so scan it in parts or at a lower resolution"
        )


def open_image(data: bytes) -> Image.Image:
    """Return an image whose header has been read, and nothing more."""
    if (kind := image_kind(data)) is None:
        raise InputError("it does not start as a PNG, JPEG, TIFF, PBM, GIF, BMP or WebP image does")
    with decoding():
        return Image.open(io.BytesIO(data), formats=[kind])


def page_count(image: Image.Image) -> int:
    """Return the number of pages. Only a TIFF has several: an animation is its first frame."""
    if image.format != "TIFF":
        return 1
    with decoding():
        for count in range(1, MAX_PAGES + 1):
            try:
                image.seek(count)
            except EOFError:
                return count
    raise InputError(f"it has more than the limit of {MAX_PAGES} pages; split it")


def turn_to(image: Image.Image, index: int) -> None:
    """Go to a page, counted from 0, and refuse it if it is too large to decode."""
    with decoding():
        image.seek(index)
    check_size(*image.size, MAX_CELLS if image.mode in ("1", "L", "P") else MAX_COLOUR_CELLS)


def upright(image: Image.Image) -> Point | None:
    """Decode the page and turn it as its tags say. Return its dots per inch, if it states them."""
    with decoding():
        dpi = stated_dpi(image)
        sideways = image.getexif().get(_TAG.Orientation) in (5, 6, 7, 8)
        with _libtiff_overheard() if image.format == "TIFF" else nullcontext():
            image.load()
        ImageOps.exif_transpose(image, in_place=True)
    return dpi and (dpi[::-1] if sideways else dpi)


@contextmanager
def _libtiff_overheard() -> Iterator[None]:
    """Keep libtiff off standard error, which is the only place where it tells of a damaged fax."""
    try:
        heard, standard_error = tempfile.TemporaryFile(), os.dup(2)  # noqa: SIM115
    except OSError:
        yield
        return
    with heard:
        os.dup2(heard.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(standard_error, 2)
            os.close(standard_error)
        heard.seek(0)
        if fault := re.search(rb"Fax\w+: [ -~]+? at line \d+ of \w+ \d+", heard.read(2**16)):
            warn(f"its data is damaged ({fault[0].decode()}), so part of the picture is wrong")


def stated_dpi(image: Image.Image) -> Point | None:
    """Return the resolution across and down the stored rows, if a believable one is given."""
    # Pillow makes up 1 dpi for a TIFF with none, and 72 for a JPEG.
    by_tags = image.format == "TIFF" or image.info.get("jfif_unit") not in (1, 2)
    if image.format in ("TIFF", "JPEG") and by_tags and _TAG.XResolution not in image.getexif():
        return None
    across, down = map(float, image.info.get("dpi", (0, 0)))
    if not all(math.isfinite(dpi) and 1 < dpi <= 100_000 for dpi in (across, down)):
        return None
    # A PNG counts whole dots a metre, which makes 300 dpi 299.9994.
    across, down = (round(d) if abs(d - round(d)) < 0.013 else d for d in (across, down))
    return across, down


def plain(image: Image.Image) -> Image.Image:
    """Return any decoded image, or part of one, in the mode L, RGB or RGBA."""
    if image.mode.startswith("I") or image.mode == "F":
        levels = np.nan_to_num(np.asarray(image), nan=0).astype(np.float32)
        grey = (levels * (255 if image.mode == "F" else 1 / 257) + 0.5).clip(0, 255)
        if "transparency" in image.info:
            grey[levels == image.info["transparency"]] = 255
        return Image.fromarray(grey.astype(np.uint8))
    if image.has_transparency_data:
        return image.convert("RGBA")
    return image.convert("L" if image.mode in ("1", "L") else "RGB")


def on_paper(image: Image.Image, paper: str = "white") -> Image.Image:
    """Return a plain image with paper behind whatever is transparent."""
    if image.mode != "RGBA":
        return image
    backed = Image.new("RGB", image.size, paper)
    backed.paste(image, mask=image)
    return backed
