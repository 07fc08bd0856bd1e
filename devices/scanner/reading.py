"""From an image file, or a stream of drum turns, to a scan."""

import os
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PIL import Image

from plotroom.devices.scanner import image as images
from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.codec import image_kind, is_turns
from plotroom.devices.scanner.colours import named_colours
from plotroom.devices.scanner.scan import NEGATIVE, Ink, Progress, Scan, check_dpi, unwatched
from plotroom.devices.scanner.separate import Separation
from plotroom.devices.scanner.turns import read_turns
from plotroom.display.errors import InputError, about, warn
from plotroom.display.files import read_bytes
from plotroom.display.polylines import Point
from plotroom.display.style import WHITE, check_range

# A sheet is a negative only if it is clearly more ink than paper.
_MOSTLY = 0.6
_BLACK = (0, 0, 0)


def read_scan(
    source: str | os.PathLike[str] | bytes,
    *,
    dpi: float | None = None,
    page: int | None = None,
    threshold: float | None = None,
    negative: bool | None = None,
    inks: Sequence[str] = (),
    progress: Progress = unwatched,
) -> Scan:
    """Return the ink on a sheet, given the path or the bytes of an image or a `.turns` stream.

    `dpi` overrides the resolution that the file states, and `page` counts from 1. `threshold` is a
    fixed tone, from 0 to 1, above which a cell is ink; without one it follows the light. `negative`
    says whether the lines are lighter than the ground. `inks` are colours, by name or as #rrggbb,
    to sort the ink into; without them the inks are found.
    """
    if dpi is not None:
        check_dpi(dpi)
    if threshold is not None:
        check_range("the threshold", threshold, 0, 1)
    named = named_colours(inks)
    if not isinstance(source, bytes):
        with about(os.fspath(source)):
            return read_scan(
                read_bytes(source), dpi=dpi, page=page, threshold=threshold, negative=negative,
                inks=inks, progress=progress,
            )  # fmt: skip
    if not source:
        raise InputError("the file is empty")
    if is_turns(source):
        sheets = read_turns(source)
        return _adjusted(sheets[_page_index(page, len(sheets))], dpi, negative)
    if not image_kind(source):
        raise InputError(
            "it is not a PNG, JPEG, TIFF, PBM, GIF, BMP or WebP image, or a stream of drum turns;"
            " `plotroom convert` reads plot files"
        )
    with images.open_image(source) as opened:
        images.turn_to(opened, _page_index(page, images.page_count(opened)))
        progress("decoding", 0)
        stated = images.upright(opened)
        resolution = dpi or max(stated or [images.ASSUMED_DPI])
        with images.decoding():
            image = _with_square_cells(opened, stated)
            if (black := _black_of(image)) is not None:
                scan = _adjusted(Scan((_cells_of(image, black),), resolution), None, negative)
            else:
                separation = Separation(image, threshold, negative, progress)
                scan = Scan(separation.inks(named), resolution, separation.notes)
    if dpi or stated:
        return scan
    note = f"it states no resolution, so {resolution:g} dpi was assumed; --dpi gives the true one"
    return replace(scan, notes=(note, *scan.notes))


def _adjusted(scan: Scan, dpi: float | None, negative: bool | None) -> Scan:
    """Return a scan of one ink at the given resolution, with ink and paper swapped if need be."""
    bitmap = scan.inks[0].bitmap
    if negative is None:
        negative = bitmap.count() > _MOSTLY * bitmap.rows * bitmap.columns
    if negative:
        bitmap.words[:] ^= Bitmap.of(np.ones((1, bitmap.columns), dtype=bool)).words
    return Scan(scan.inks, dpi or scan.dpi, (NEGATIVE,) * negative)


def _page_index(page: int | None, count: int) -> int:
    if page is None:
        if count > 1:
            warn(f"only the first of its {count} pages was read; --page chooses another")
        return 0
    if not 1 <= page <= count:
        raise InputError(f"there is no page {page}; it has {count}")
    return page - 1


def _with_square_cells(image: Image.Image, dpi: Point | None) -> Image.Image:
    """Stretch an image that is finer one way than the other, as a fax is."""
    if dpi is None:
        return image
    width, height = (round(n * max(dpi) / own) for n, own in zip(image.size, dpi, strict=True))
    if (width, height) == image.size:
        return image
    images.check_size(width, height, images.MAX_COLOUR_CELLS)
    return images.plain(image).resize((width, height), Image.Resampling.BILINEAR)


def _black_of(image: Image.Image) -> int | None:
    """Return the stored value of black, if the image is only black and white: the quick case."""
    if image.mode not in ("1", "L", "P") or image.has_transparency_data:
        return None
    if image.mode == "1":
        return 0
    palette = image.getpalette() or np.arange(256).repeat(3).tolist()
    values = np.flatnonzero(image.histogram())
    used = {tuple(palette[3 * value : 3 * value + 3]): int(value) for value in values}
    return used[_BLACK] if len(values) == 2 and used.keys() == {_BLACK, WHITE} else None


def _cells_of(image: Image.Image, value: int) -> Ink:
    bitmap = Bitmap.blank(image.height, image.width)
    for top, bottom in bitmap.bands():
        band = image.crop((0, top, image.width, bottom))
        stored = band.tobytes("raw", "P" if image.mode == "P" else "L")
        bitmap.put(top, np.frombuffer(stored, np.uint8).reshape(-1, image.width) == value)
    return Ink(bitmap)
