"""Anti-aliased PNG pictures, marked with their resolution so that they print at true size."""

import io
import math

from plotroom.devices.codec import PictureCodec
from plotroom.devices.options import WriteOptions
from plotroom.devices.preview.shown import shown_pages
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing, Page
from plotroom.display.rasterise import rasterise

DEFAULT_DPI = 150
# Unless a resolution is asked for, a wall-sized page is drawn coarser and a stamp finer.
_MOST_PIXELS, _LONGEST_SIDE, _SHORTEST_SIDE = 16e6, 16_000, 600


def resolution(page: Page, options: WriteOptions) -> float:
    """Return the dots per inch at which a page is drawn."""
    longer, area = max(page.size) / 25.4, page.size[0] * page.size[1] / 25.4**2
    if options.dpi:
        return options.dpi
    if options.pixels:
        return options.pixels / longer
    dpi = min(DEFAULT_DPI, math.sqrt(_MOST_PIXELS / area), _LONGEST_SIDE / longer)
    return min(max(dpi, _SHORTEST_SIDE / longer), 1200)


def _encode(drawing: Drawing, profile: Profile | None, options: WriteOptions) -> bytes:
    (page,) = shown_pages(drawing, profile, options)
    dpi = resolution(page, options)
    file = io.BytesIO()
    # Level 2 takes a third of the default's time, for a file about a tenth larger.
    rasterise(page, dpi).save(file, "PNG", dpi=(dpi, dpi), compress_level=2)
    return file.getvalue()


PNG = PictureCodec(encode=_encode, one_page=True)
