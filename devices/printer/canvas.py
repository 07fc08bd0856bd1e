"""A grid of print positions that items are painted on, in order."""

import math

import numpy as np

from plotroom.devices.printer.chain import Chain
from plotroom.devices.printer.lettering import Placed, is_typed, place
from plotroom.devices.printer.shading import Shading, averaged
from plotroom.devices.printer.slopes import SLACK, strikes_for, trace
from plotroom.display.dash import dash_lines
from plotroom.display.errors import warn
from plotroom.display.items import Area, Item, Marks, Raster, Strokes, Symbol, Text
from plotroom.display.listing import Lines, passes_of
from plotroom.display.lower import strokes_of
from plotroom.display.polylines import Bools, Box, Floats, Ints, Point
from plotroom.display.scanlines import fill_mask

_MARKS: dict[Symbol, tuple[str, ...]] = {
    "dot": ("*",),
    "plus": ("+",),
    "cross": ("X",),
    "star": ("X+", "*"),
    "circle": ("O",),
    "square": ("#", "H"),
    "triangle": ("A",),
    "diamond": ("<>", "V"),
}

_Window = tuple[slice, slice]


class Canvas:
    """Row 0 is at the bottom. Shading hides all that went before it; otherwise text shows over
    marks, marks over lines and lines over shading.
    """

    def __init__(self, shape: tuple[int, int], cell: Point, chain: Chain, shading: Shading) -> None:
        self._shape, self._cell, self._chain, self._shading = shape, cell, chain, shading
        self._symbols = {"": 0}
        self._shades = np.zeros(shape, dtype=np.int64)
        self._slopes = np.zeros(shape, dtype=np.uint8)
        self._marks = np.zeros(shape, dtype=np.int64)
        # Text is kept as strings, None where there is none, because it can be overstruck.
        self._text = np.full(shape, None, dtype=object)
        self._in_word = np.zeros(shape, dtype=bool)
        self._spoilers: list[str] = []

    def paint(self, item: Item) -> None:
        match item:
            case Area():
                self._fill(item)
            case Raster():
                self._tile(item)
            case Strokes():
                self._stroke(item)
            case Text() if is_typed(item, self._cell):
                self._letter(item)
            case Marks() if is_typed(item, self._cell):
                speck = item.symbol == "dot" and item.size <= item.pen.width
                strikes = self._chain.first_of((".",) if speck else (*_MARKS[item.symbol], "*"))
                self._marks[self._cells_at(item.points / self._cell)] = self._symbol(strikes)
            case _:
                self._stroke(strokes_of(item))

    def lines(self) -> Lines:
        """Return what is printed, from the top line down."""
        if self._spoilers:
            warn(
                f"there is no room to print some labels apart ({len(self._spoilers):,}, the first"
                f" {self._spoilers[0][:30]!r}); enlarge the drawing with --magnify and --strips"
            )
        kinds = np.zeros(256, dtype=np.int64)
        for each in np.unique(self._slopes[self._slopes > 0]).tolist():
            kinds[each] = self._symbol(strikes_for(each, self._chain))
        symbols = np.where(self._slopes, kinds[self._slopes], self._shades)
        symbols = np.where(self._marks, self._marks, symbols)
        cells = np.array(list(self._symbols), dtype=object)[symbols]
        for where in np.argwhere(np.not_equal(self._text, np.array(None))).tolist():
            cells[*where] = self._chain.strikes(self._text[*where])
        return [passes_of(row) for row in cells[::-1].tolist()]

    def _symbol(self, strikes: str) -> int:
        return self._symbols.setdefault(strikes, len(self._symbols))

    def _cells_at(self, points: Floats) -> tuple[Ints, Ints]:
        """Return the rows and columns of points given in cells. The grid's edges are within it."""
        column, row = np.floor(points + SLACK).astype(np.int64).T
        return row.clip(0, self._shape[0] - 1), column.clip(0, self._shape[1] - 1)

    def _window(self, box: Box) -> _Window:
        """Return the cells whose centres lie in a box, or else the nearest row or column."""

        def span(low: float, high: float, size: int) -> slice:
            first, last = math.ceil(low - 0.5 - SLACK), math.ceil(high - 0.5 - SLACK)
            first = first if last > first else math.floor((low + high) / 2)
            first = min(max(first, 0), size - 1)
            return slice(first, min(max(last, first + 1), size))

        (width, height), (rows, columns) = self._cell, self._shape
        return span(box.y0 / height, box.y1 / height, rows), span(
            box.x0 / width, box.x1 / width, columns
        )

    def _cover(self, window: _Window, mask: Bools, symbols: Ints | int) -> None:
        np.copyto(self._shades[window], symbols, where=mask)
        for layer in (self._slopes, self._marks, self._in_word):
            layer[window][mask] = 0
        self._text[window][mask] = None

    def _fill(self, area: Area) -> None:
        if not (box := area.rings.bounds):
            return
        rows, columns = window = self._window(box)
        points = area.rings.points / self._cell - (columns.start, rows.start) - SLACK
        shape = rows.stop - rows.start, columns.stop - columns.start
        mask = fill_mask(area.rings.with_points(points), area.rule, shape)
        symbol = self._symbol(self._shading.strikes(area.shade))
        if mask.any():
            self._cover(window, mask, symbol)
            return
        # An area that slips between the centres of cells still shows, where there is room.
        if shape == (1, 1):
            self._shades[window] = self._shades[window].item() or symbol
            return
        for points, _ in trace(area.rings, self._cell, corners=False):
            cells = self._cells_at(points)
            self._shades[cells] = np.where(self._shades[cells], self._shades[cells], symbol)

    def _tile(self, raster: Raster) -> None:
        rows, columns = window = self._window(raster.box)
        if self._shading.has_classes(raster):
            x0, y0, x1, y1 = raster.box
            x = (np.arange(columns.start, columns.stop) + 0.5 + SLACK) * self._cell[0]
            y = (np.arange(rows.start, rows.stop) + 0.5 + SLACK) * self._cell[1]
            values = raster.sample(x.clip(x0, x1 - SLACK), y.clip(y0, y1 - SLACK)[:, None])
            mask, levels = ~np.isnan(values), np.nan_to_num(values).astype(np.int64)
            strikes = [self._shading.strikes(shade) for shade in raster.shades]
        else:
            tones = averaged(raster.tones, (rows.stop - rows.start, columns.stop - columns.start))
            mask, levels = ~np.isnan(tones), self._shading.levels(tones)
            strikes = list(self._shading.ramp.strikes)
        self._cover(window, mask, np.array([self._symbol(each) for each in strikes])[levels])

    def _stroke(self, strokes: Strokes) -> None:
        lines = strokes.lines
        if gaps := [gap for gap in strokes.dash[1::2] if gap]:
            # A gap shows only if it is as long as a cell, so a fine pattern is enlarged.
            stretch = max(1.0, max(self._cell) / max(gaps))
            lines = dash_lines(lines, tuple(part * stretch for part in strokes.dash))
        for points, kinds in trace(lines, self._cell, corners=not gaps):
            np.bitwise_or.at(self._slopes, self._cells_at(points), kinds.astype(np.uint8))

    def _letter(self, text: Text) -> None:
        placed = place(text, self._chain, self._cell, self._shape)
        word = sum(map(bool, placed.values())) > 1
        if not text.pitch and word and self._spoils(placed):
            placed = self._moved_clear(placed) or placed
        lost = any(strikes and not self._holds(where) for where, strikes in placed.items())
        if lost or (not text.pitch and self._spoils(placed)):
            self._spoilers.append(text.string)
        for where, strikes in placed.items():
            if self._holds(where):
                under = self._text[where] or ""
                self._text[where] = under + strikes if text.pitch else strikes or under
                self._in_word[where] |= word and bool(strikes)

    def _holds(self, where: tuple[int, int]) -> bool:
        return 0 <= where[0] < self._shape[0] and 0 <= where[1] < self._shape[1]

    def _spoils(self, placed: Placed) -> bool:
        """Say whether printing a text would change any character of an earlier word."""
        return any(
            strikes and self._holds(where) and self._in_word[where] and self._text[where] != strikes
            for where, strikes in placed.items()
        )

    def _moved_clear(self, placed: Placed) -> Placed | None:
        """Return a text one cell from where it was, if that is free of other text."""
        for up, right in ((-1, 0), (1, 0), (0, 1), (0, -1)):
            moved = {(row + up, column + right): each for (row, column), each in placed.items()}
            if all(self._holds(where) and not self._text[where] for where in moved):
                return moved
        return None
