"""A drawing as a stream. Each page starts with an erase, and leaves the terminal in alpha mode."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from plotroom.devices.options import WriteOptions
from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.address import Bytes, encode_addresses
from plotroom.devices.tektronix.greys import grey_points, intensities
from plotroom.devices.tektronix.hardware import Word, line_styles, typeset
from plotroom.devices.tektronix.profile import BITS_A_CHARACTER, TerminalProfile
from plotroom.devices.tektronix.protocol import Beam
from plotroom.display.drawing import Drawing, Page
from plotroom.display.fit import fit
from plotroom.display.items import Area, Item, Raster, Strokes, Text
from plotroom.display.lower import is_flat_colour, lower
from plotroom.display.polylines import Bools, Box, Floats, Ints, Polylines, offsets_of
from plotroom.display.simplify import simplify
from plotroom.display.style import Dash, Pen, tone_of

# In address steps. With the rounding, ink stays within one step of where it belongs.
_TOLERANCE = 0.25
_WIDE_FROM = (tek.FOCUSED_WIDTH + tek.DEFOCUSED_WIDTH) / 2
_STANDS_OUT = 1.4
_MOST_PADDING = 64


def write_stream(drawing: Drawing, profile: TerminalProfile, options: WriteOptions) -> bytes:
    """Return the bytes that draw every page."""
    return b"".join(write_page(page, profile, options) for page in drawing.pages)


def write_page(page: Page, profile: TerminalProfile, options: WriteOptions) -> bytes:
    """Return the bytes that erase the screen and draw a page, fitted to it."""

    def typed(item: Item) -> list[Word] | None:
        return typeset(item, profile) if options.hardware and isinstance(item, Text) else None

    # A typed character may overhang the screen's edge, as it does on the terminal.
    size = profile.sheet().size
    drawn = Page(page.size, [item for item in page.items if typed(item) is None]).bounds
    if drawn and not Box(0, 0, *size).grown(profile.unit / 2).holds(drawn):
        page = fit(page, size)
    items = _with_beams(page.items, profile)
    styles = line_styles(items, profile.unit) if options.hardware and profile.enhanced else {}

    def native(item: Item) -> bool:
        if isinstance(item, Strokes):
            return not item.dash or item.dash in styles
        if isinstance(item, Raster):
            return profile.enhanced and is_flat_colour(item)
        return typed(item) is not None

    stream = _Stream(profile, options.baud)
    for item in lower(items, native=native):
        if isinstance(item, Strokes):
            stream.strokes(item, styles)
        elif isinstance(item, Raster):
            stream.points(*grey_points(item, profile.unit))
        else:
            stream.words(typed(item) or [], item.pen)
    return stream.close()


def _with_beams(items: Sequence[Item], profile: TerminalProfile) -> list[Item]:
    """Give each item the pen of the beam that draws it.

    The defocused beam is for wide lines that stand out: enlarging a drawing must not blur it all.
    """
    lines = [item for item in items if not isinstance(item, Area | Raster)]
    finest = min((item.pen.width for item in lines), default=0.0)
    wide_from = max(_WIDE_FROM * profile.unit, _STANDS_OUT * finest)
    defocused = profile.pen(Beam.DEFOCUSED).width

    def pen_for(item: Item) -> Pen:
        if isinstance(item, Area | Raster) or not profile.enhanced:
            return profile.pen(Beam.FOCUSED)
        wide = item.pen.width >= wide_from or item.pen.width == defocused
        beam = Beam.DEFOCUSED if wide else Beam.FOCUSED
        # Only points can be dimmed.
        dots = isinstance(item, Strokes) and len(item.lines) == len(item.lines.points)
        grey = len(set(item.pen.ink)) == 1
        return profile.pen(beam, tone_of(item.pen.ink) if dots and grey else 1)

    return [replace(item, pen=pen_for(item)) for item in items]


class _Stream:
    """The bytes of one page, and what they have left the terminal set to."""

    def __init__(self, profile: TerminalProfile, baud: int | None) -> None:
        self._profile = profile
        rate = (baud or 0) / BITS_A_CHARACTER
        self._least = min(max(1, math.ceil(profile.vector_seconds * rate)), _MOST_PADDING)
        self._bytes = bytearray(tek.ERASE)
        self._bytes += bytes([tek.SYN]) * math.ceil(profile.erase_seconds * rate)
        # An erase may or may not reset these, so they count as unknown.
        self._trace: int | None = None
        self._cell: tek.Cell | None = None

    def strokes(self, strokes: Strokes, styles: dict[Dash, int]) -> None:
        beam, lines = self._beam_of(strokes.pen), strokes.lines
        lines = simplify(lines, _TOLERANCE * self._profile.step * self._profile.unit)
        lines = lines.with_points(self._snapped(lines.points)).without_repeats()
        single = lines.counts == 1
        if not self._profile.enhanced:
            # Without point plot, a dot is a vector of no length.
            twice = np.repeat(single, lines.counts) + 1
            points = np.repeat(lines.points, twice, axis=0)
            self._vectors(Polylines(points, offsets_of(lines.counts + single)))
            return
        if not single.all():
            self._select(beam, styles.get(strokes.dash, 0))
            self._vectors(lines.take(np.flatnonzero(~single)))
        if single.any():
            dots = lines.firsts[single].astype(np.int64)
            self._select(beam)
            grey = strokes.pen.colour
            self.points(
                dots, intensities(np.full(len(dots), tone_of(grey)), beam) if grey else None
            )

    def points(self, points: Ints, codes: Bytes | None) -> None:
        """Plot points, each with its intensity byte if there are any."""
        if len(points):
            self._bytes += bytes([tek.FS] if codes is None else [tek.ESC, tek.FS])
            self._addresses(points, np.arange(len(points)) == 0, codes)
            self._bytes.append(tek.US)

    def words(self, words: list[Word], pen: Pen) -> None:
        for word in words:
            self._select(self._beam_of(pen))
            self._size(word.cell)
            self._move(word.x, word.y)
            self._bytes += word.string.encode("ascii")

    def close(self) -> bytes:
        """Leave the terminal as a prompt expects it, with the cursor at home."""
        self._select(Beam.FOCUSED)
        if self._cell:
            self._size(tek.CELLS[0])
        self._move(0, tek.TOP_LINE // self._profile.step * self._profile.step)
        return bytes(self._bytes)

    def _beam_of(self, pen: Pen) -> Beam:
        return Beam.DEFOCUSED if pen.width >= _WIDE_FROM * self._profile.unit else Beam.FOCUSED

    def _snapped(self, points: Floats) -> Floats:
        step = self._profile.step
        nearest = np.rint(points / (self._profile.unit * step)) * step
        return nearest.clip(0, (tek.WIDTH - step, tek.HEIGHT - step))

    def _vectors(self, lines: Polylines) -> None:
        points, dark = lines.points.astype(np.int64), lines.lifted
        # A line that starts where the last one ended needs no move.
        needed = np.ones(len(points), dtype=bool)
        needed[lines.offsets[1:-1]] = (lines.firsts[1:] != lines.lasts[:-1]).any(axis=1)
        points, dark = points[needed], dark[needed]
        self._addresses(points, dark, (dark * tek.GS).astype(np.uint8))
        self._bytes.append(tek.US)

    def _move(self, x: int, y: int) -> None:
        self._bytes.append(tek.GS)
        self._addresses(np.array([(x, y)]), np.array([True]), None)
        self._bytes.append(tek.US)

    def _addresses(self, points: Ints, whole: Bools, before: Bytes | None) -> None:
        extra = self._profile.enhanced
        self._bytes += encode_addresses(
            points, whole, extra=extra, before=before, least=self._least
        )

    def _select(self, beam: Beam, style: int = 0) -> None:
        if self._profile.enhanced and self._trace != beam.value + style:
            self._trace = beam.value + style
            self._bytes += bytes([tek.ESC, self._trace])

    def _size(self, cell: tek.Cell) -> None:
        if self._profile.enhanced and self._cell != cell:
            self._cell = cell
            self._bytes += bytes([tek.ESC, cell.code])
