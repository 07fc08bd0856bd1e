"""A page as anti-aliased pixels: painted finer than asked, a band at a time, then averaged."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from plotroom.display.clip import clip_segments
from plotroom.display.drawing import Page, bounds_of
from plotroom.display.errors import InputError
from plotroom.display.items import Area, Raster, Strokes
from plotroom.display.lower import is_flat_colour, lower
from plotroom.display.polylines import Bools, Box, Floats, Ints, Polylines
from plotroom.display.scanlines import fill_mask
from plotroom.display.style import WHITE, Colour, Shade, check_range
from plotroom.display.trace import centre_pixels, mark_centres, nib, widen

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PIXELS = 250_000_000
MAX_SIDE = 200_000

_BAND_PIXELS, _FEW_POINTS = 8_000_000, 20_000
_FINELY_SAMPLED = 6_000_000
_WIDEST_NIB = 48
# Lines of this many points are traced in pieces of that size, which stay in the cache.
_CROWD = 1 << 15
# Stamping one pixel costs about as much as sweeping a nib's row over this many.
_STAMP_COST = 12


def picture_size(page: Page, dpi: float) -> tuple[int, int]:
    """Return the width and height in pixels, or refuse a picture beyond the limits."""
    check_range("the resolution in dots per inch", dpi, 1e-3)
    width, height = (max(1, round(side * dpi / 25.4)) for side in page.size)
    if width * height > MAX_PIXELS or max(width, height) > MAX_SIDE:
        raise InputError(
            f"at {dpi:g} dpi the picture would be {width:,} x {height:,} pixels; the limits are"
            f" {MAX_PIXELS:,} in all and {MAX_SIDE:,} a side, so lower the resolution"
        )
    return width, height


def rasterise(page: Page, dpi: float, *, samples: int | None = None) -> "Image":
    """Return the page as an RGB image on white. Each pixel averages `samples` squared points."""
    from PIL import Image

    width, height = picture_size(page, dpi)
    samples = samples or (3 if dpi <= 200 and width * height <= _FINELY_SAMPLED else 2)
    scale = dpi * samples / 25.4
    items = lower(page.items, native=is_flat_colour)
    boxes = [bounds_of(item) for item in items]
    picture = Image.new("RGB", (width, height), WHITE)
    # Narrow bands stay in the cache, but each must look through all the lines again.
    points = sum(
        len(item.lines.points) if isinstance(item, Strokes) else _FEW_POINTS for item in items
    )
    band_pixels = _BAND_PIXELS // (8 if points + 50 * len(items) < _FEW_POINTS else 1)
    rows = max(1, band_pixels // (width * samples**2))
    for top in range(0, height, rows):
        shape = min(rows, height - top) * samples, width * samples
        band = _Band(shape, scale, top=(height - top) * samples / scale)
        for item, box in zip(items, boxes, strict=True):
            if box is None or not box.grown(item.pen.width + samples / scale).meets(band.box):
                continue
            if isinstance(item, Strokes):
                band.stroke(item, thinnest=samples)
            elif isinstance(item, Area):
                band.fill(item, box)
            elif isinstance(item, Raster):
                band.tile(item)
        painted = Image.frombuffer("RGBX", shape[::-1], band.pixels.data, "raw", "RGBX", 0, 1)  # type: ignore[arg-type]
        picture.paste(painted.reduce(samples).convert("RGB"), (0, top))
    return picture


def raster_image(raster: Raster) -> "Image":
    """Return a raster's cells as an RGBA image, a pixel each, with the empty ones transparent."""
    from PIL import Image

    pixels = _colours(raster, raster.cells[::-1])
    return Image.fromarray(pixels.view(np.uint8).reshape(*pixels.shape, 4))


def _colours(raster: Raster, cells: NDArray[np.float32]) -> NDArray[np.uint32]:
    """Return the packed colour of each of a raster's cells, or 0 where it is empty."""
    shades = raster.shades or [Shade(level / 255) for level in range(256)]
    palette = np.array([*(_packed(shade.tint(raster.pen)) for shade in shades), 0], dtype=np.uint32)
    index = np.nan_to_num(cells if raster.shades else cells * 255 + 0.5, nan=-1).astype(np.int32)
    return np.ascontiguousarray(palette[index])


def _one_a_cell(places: Floats, low: float, high: float, count: int) -> tuple[Floats, Ints]:
    """Return one of some places for each cell that they fall in, and which that is for each."""
    cells = np.floor((places - low) * (count / (high - low)))
    _, firsts, which = np.unique(cells, return_index=True, return_inverse=True)
    return places[firsts], which


def _packed(colour: Colour) -> int:
    return int(np.array([*colour, 255], dtype=np.uint8).view(np.uint32)[0])


class _Band:
    """A strip of the picture, `top` millimetres up the page, at `scale` pixels a millimetre."""

    def __init__(self, shape: tuple[int, int], scale: float, top: float) -> None:
        self.pixels: NDArray[np.uint32] = np.full(shape, _packed(WHITE), dtype=np.uint32)
        self.scale = scale
        self.box = Box(0, top - shape[0] / scale, shape[1] / scale, top)

    def _to_pixels(self, points: Floats) -> Floats:
        pixels = points * self.scale
        pixels[:, 1] = self.box.y1 * self.scale - pixels[:, 1]
        return pixels

    def _window(self, box: Box) -> tuple[NDArray[np.uint32], int, int]:
        """Return the pixels under a box, and the column and row where they start."""
        (left, bottom), (right, top) = self._to_pixels(np.reshape(box, (2, 2))).clip(0).astype(int)
        return self.pixels[top : bottom + 1, left : right + 1], left, top

    def fill(self, area: Area, box: Box) -> None:
        window, left, top = self._window(box)
        rings = area.rings.with_points(self._to_pixels(area.rings.points) - (left, top))
        mask = fill_mask(rings, area.rule, (window.shape[0], window.shape[1]))
        np.copyto(window, _packed(area.shade.tint(area.pen)), where=mask)

    def tile(self, raster: Raster) -> None:
        window, left, top = self._window(raster.box)
        x = (left + 0.5 + np.arange(window.shape[1])) / self.scale
        y = self.box.y1 - (top + 0.5 + np.arange(window.shape[0])) / self.scale
        # Each cell is coloured once, however many pixels it covers.
        (x, across), (y, down) = (
            _one_a_cell(places, low, high, count)
            for places, low, high, count in zip(
                (x, y), raster.box[:2], raster.box[2:], raster.cells.shape[::-1], strict=True
            )
        )
        colours = _colours(raster, raster.sample(x, y[:, None])).take(across, 1).take(down, 0)
        np.copyto(window, colours, where=colours != 0)

    def stroke(self, strokes: Strokes, *, thinnest: int) -> None:
        width = max(round(strokes.pen.width * self.scale), thinnest)
        if width <= _WIDEST_NIB and self._stroke_crowd(strokes, width):
            return
        starts, ends = self._segments_near(strokes.lines, reach=width / 2 + 1)
        if not len(starts):
            return
        colour = _packed(strokes.pen.ink)
        if width > _WIDEST_NIB:
            self._stroke_broadly(starts, ends, width, colour)
            return
        # From here on a point stands for the nib's top left pixel, in a grid just large enough.
        box = Box.union([Box.around(starts), Box.around(ends)]) or self.box
        left, top = math.floor(box.x0 - width / 2) - 1, math.floor(box.y0 - width / 2) - 1
        columns, rows = math.ceil(box.width) + width + 5, math.ceil(box.height) + width + 5
        corner = np.array([left, top]) + (width - 1) / 2
        batches = centre_pixels(starts - corner, ends - corner, columns)
        travel = np.abs(ends - starts).sum() + len(starts)
        if travel * width * _STAMP_COST < columns * rows:
            self._stamp(batches, width, colour, (left, top, columns))
            return
        centres = np.zeros((rows, columns), dtype=bool)
        for batch in batches:
            centres.ravel()[batch] = True
        self._ink(centres, width, colour, left, top)

    def _stroke_crowd(self, strokes: Strokes, width: int) -> bool:
        """Draw a great many lines, if they all lie within the band, and say whether they did."""
        lines, margin = strokes.lines, width + 4
        rows, columns = (side + 3 * margin for side in self.pixels.shape)
        if len(lines.points) < _CROWD or max(rows, columns) >= 1 << 15:
            return False
        if not (lines.bounds and self.box.grown(2 / self.scale).holds(lines.bounds)):
            return False
        centres, lifted = np.zeros((rows, columns), dtype=bool), lines.lifted
        shift = margin - (width - 1) / 2
        for start in range(0, len(lifted), _CROWD):
            piece = slice(start, start + _CROWD + 1)
            x, y = lines.points[piece].T
            x, y = x * self.scale + shift, (self.box.y1 - y) * self.scale + shift
            mark_centres(centres, x, y, lifted[piece])
        self._ink(centres, width, _packed(strokes.pen.ink), -margin, -margin)
        return True

    def _ink(self, centres: Bools, width: int, colour: int, left: int, top: int) -> None:
        covered = widen(centres, width)[max(-top, 0) :, max(-left, 0) :]
        window = self.pixels[max(top, 0) :, max(left, 0) :][: len(covered), : covered.shape[1]]
        np.copyto(window, colour, where=covered[: len(window), : window.shape[1]])

    def _segments_near(self, lines: Polylines, reach: float) -> tuple[Floats, Floats]:
        """Return, in pixels, the parts of the lines that come within `reach` pixels."""
        near = self.box.grown(reach / self.scale)
        heights = lines.points[:, 1]
        firsts = lines.offsets[:-1]
        low, high = np.minimum.reduceat(heights, firsts), np.maximum.reduceat(heights, firsts)
        crossing = np.flatnonzero((low <= near.y1) & (high >= near.y0))
        lines = lines if len(crossing) == len(lines) else lines.take(crossing)
        starts, ends = lines.segments()
        outside = np.zeros(len(starts), dtype=bool)
        for x, y in (starts.T, ends.T):
            outside |= (x < near.x0) | (x > near.x1) | (y < near.y0) | (y > near.y1)
        if outside.any():
            cut_starts, cut_ends, _ = clip_segments(starts[outside], ends[outside], near)
            starts = np.concatenate([starts.compress(~outside, axis=0), cut_starts])
            ends = np.concatenate([ends.compress(~outside, axis=0), cut_ends])
        return self._to_pixels(starts), self._to_pixels(ends)

    def _stamp(
        self, batches: Iterator[NDArray[np.int64]], width: int, colour: int, grid: tuple[int, ...]
    ) -> None:
        """Press the nib on each pixel in turn: the quick way when there is little ink."""
        left, top, columns = grid
        height, across = self.pixels.shape
        down, right = np.nonzero(nib(width))
        for batch in batches:
            row, column = np.divmod(batch[:, None], columns)
            row, column = row + (down + top), column + (right + left)
            inside = (row >= 0) & (row < height) & (column >= 0) & (column < across)
            self.pixels.ravel()[(row * across + column)[inside]] = colour

    def _stroke_broadly(self, starts: Floats, ends: Floats, width: int, colour: int) -> None:
        from PIL import Image, ImageDraw

        mask = Image.new("1", (self.pixels.shape[1], self.pixels.shape[0]))
        canvas = ImageDraw.Draw(mask)
        for segment in np.hstack([starts, ends]).tolist():
            canvas.line(segment, fill=1, width=width)
        for centre in np.unique(np.vstack([starts, ends]), axis=0).tolist():
            canvas.circle(centre, width / 2 - 0.5, fill=1)
        np.copyto(self.pixels, colour, where=np.asarray(mask))
