"""From an image file, or a stream of drum turns, to a scan."""

import os
from dataclasses import replace

import numpy as np
from PIL import Image

from plotroom.devices.scanner import colours
from plotroom.devices.scanner import image as images
from plotroom.devices.scanner.bitmap import Bitmap, bands
from plotroom.devices.scanner.codec import image_kind, is_turns
from plotroom.devices.scanner.scan import Ink, Progress, Scan, check_dpi, unwatched
from plotroom.devices.scanner.threshold import MARGIN, Levels, Lighting, Sheet, Survey
from plotroom.devices.scanner.turns import read_turns
from plotroom.display.errors import InputError, about, warn
from plotroom.display.files import read_bytes
from plotroom.display.polylines import Bools, Floats, Point
from plotroom.display.style import check_range

_SAMPLES_A_BAND = 20_000
# A sheet is a negative only if it is clearly more ink than paper.
_MOSTLY = 0.6


def read_scan(
    source: str | os.PathLike[str] | bytes,
    *,
    dpi: float | None = None,
    page: int | None = None,
    threshold: float | None = None,
    negative: bool | None = None,
    colour: bool = True,
    progress: Progress = unwatched,
) -> Scan:
    """Return the ink on a sheet, given the path or the bytes of an image or a `.turns` stream.

    `dpi` overrides the resolution that the file states, and `page` counts from 1. `threshold` is a
    fixed tone, from 0 to 1, above which a cell is ink; without one it follows the light. `negative`
    says whether the lines are lighter than the ground. Without `colour`, all inks are one.
    """
    if dpi is not None:
        check_dpi(dpi)
    if threshold is not None:
        check_range("the threshold", threshold, 0, 1)
    if not isinstance(source, bytes):
        with about(os.fspath(source)):
            return read_scan(
                read_bytes(source), dpi=dpi, page=page, threshold=threshold, negative=negative,
                colour=colour, progress=progress,
            )  # fmt: skip
    if not source:
        raise InputError("the file is empty")
    if is_turns(source):
        sheets = read_turns(source)
        return adjusted(sheets[_page_index(page, len(sheets))], dpi=dpi, negative=negative)
    if not image_kind(source):
        raise InputError(
            "it is not a PNG, JPEG, TIFF, PBM, GIF, BMP or WebP image, or a stream of drum turns;"
            " `plotroom convert` reads plot files"
        )
    progress("decoding", 0)
    with images.open_image(source) as opened:
        images.turn_to(opened, _page_index(page, images.page_count(opened)))
        stated = images.upright(opened)
        with images.decoding():
            image = _with_square_cells(opened, stated)
            resolution = dpi or max(stated or [images.ASSUMED_DPI])
            if image.mode == "1" and not image.has_transparency_data:
                scan = adjusted(Scan((_black_cells(image),), resolution), negative=negative)
            else:
                scan = _separated(image, resolution, threshold, negative, colour, progress)
    if dpi or stated:
        return scan
    assumed = (
        f"it states no resolution, so {resolution:g} dpi was assumed; --dpi gives the true one"
    )
    return replace(scan, notes=(assumed, *scan.notes))


def adjusted(scan: Scan, *, dpi: float | None = None, negative: bool | None = None) -> Scan:
    """Return a scan of one ink at the given resolution, with ink and paper swapped if need be."""
    bitmap = scan.inks[0].bitmap
    if negative is None:
        negative = bitmap.count() > _MOSTLY * bitmap.rows * bitmap.columns
    if negative:
        bitmap.words[:] ^= Bitmap.of(np.ones((1, bitmap.columns), dtype=bool)).words
    return Scan(scan.inks, dpi or scan.dpi, ("light lines on a dark ground",) * negative)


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


def _black_cells(image: Image.Image) -> Ink:
    bitmap = Bitmap.blank(image.height, image.width)
    for top, bottom in bitmap.bands():
        band = image.crop((0, top, image.width, bottom)).tobytes("raw", "L")
        bitmap.put(top, np.frombuffer(band, np.uint8).reshape(-1, image.width) == 0)
    return Ink(bitmap)


def _separated(
    image: Image.Image,
    dpi: float,
    threshold: float | None,
    negative: bool | None,
    colour: bool,
    progress: Progress,
) -> Scan:
    sheet = Sheet(image, "black" if _is_white_on_clear(image) else "white")
    survey = Survey.of(sheet, progress)
    if survey.is_negative if negative is None else negative:
        sheet, survey = replace(sheet, negative=True), survey.inverted()
    lighting = Lighting(survey)

    def band(top: int, bottom: int) -> tuple[Levels, Bools]:
        levels = sheet.levels(top, bottom, MARGIN)
        darkness = lighting.darkness(levels, top - MARGIN)
        if threshold is None:
            return darkness, lighting.inked(darkness)
        return darkness, (~levels).max(axis=0) > 255 * threshold

    strips = list(bands(image.height, image.width))
    coloured = colour and bool(
        np.ptp(survey.darkest, axis=0).any() or np.ptp(survey.lightest, axis=0).any()
    )
    samples = [np.empty((0, 3))]
    for top, bottom in strips if coloured else ():
        progress("finding the inks", top / image.height)
        samples.append(_some(colours.cores(*band(top, bottom))))
    inks = colours.find_inks(np.vstack(samples)) if any(map(len, samples)) else samples[0]
    bitmaps = [Bitmap.blank(image.height, image.width) for _ in range(max(len(inks), 1))]
    for top, bottom in strips:
        progress("thresholding", top / image.height)
        darkness, inked = band(top, bottom)
        which = inked.astype(np.uint8)
        if len(inks) > 1:
            which[inked] = 1 + colours.nearest_ink(colours.absorbed(darkness, inked), inks)
        for number, bitmap in enumerate(bitmaps, 1):
            bitmap.put(top, which[MARGIN:-MARGIN] == number)
    shown = [colours.colour_of(255 * _turned(ink / 255) if sheet.negative else ink) for ink in inks]
    notes = ("light lines on a dark ground",) * sheet.negative
    notes += ("the light is uneven",) * (lighting.is_uneven and threshold is None)
    return Scan(tuple(map(Ink, bitmaps, shown or [None])), dpi, notes)


def _turned(darkness: Floats) -> Floats:
    """Return a negative's ink in its own hue, not the opposite one. White becomes black."""
    return darkness.max() + darkness.min() - darkness


def _some(samples: Floats) -> Floats:
    return samples[:: len(samples) // _SAMPLES_A_BAND + 1].copy()


def _is_white_on_clear(image: Image.Image) -> bool:
    """Say whether all that is opaque in a mostly clear image would vanish on white paper."""
    if not image.has_transparency_data:
        return False
    sample = images.plain(image.resize(np.minimum(image.size, 1000).tolist(), 0))
    if sample.mode != "RGBA":
        return False
    cells = np.asarray(sample)
    opaque = cells[..., 3] > 127
    return bool(0 < opaque.mean() < 0.5 and np.mean(cells[opaque][:, :3].min(axis=1) > 200) > 0.99)
