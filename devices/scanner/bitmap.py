"""A sheet's cells at a bit each, so that one array operation looks at 64 of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from plotroom.display.polylines import Bools, Floats, Ints

Words = NDArray[np.uint64]

BAND_CELLS = 2_000_000
"""About how much of a sheet is worked on at once."""

_ONE, _LAST = np.uint64(1), np.uint64(63)


def bands(rows: int, columns: int, *, multiple: int = 1) -> Iterator[tuple[int, int]]:
    """Yield the first row of each band and the row after its last."""
    height = -(-max(BAND_CELLS // columns, 1) // multiple) * multiple
    for top in range(0, rows, height):
        yield top, min(top + height, rows)


@dataclass(frozen=True, eq=False)
class Bitmap:
    """Ink or paper for each cell. Cell (row, column) is the unit square at x=column, y=row.

    Row 0 is at the top. Every row ends in at least one spare bit of paper, so that rows laid end
    to end do not touch.
    """

    words: Words
    columns: int

    @classmethod
    def blank(cls, rows: int, columns: int) -> "Bitmap":
        return cls(np.zeros((rows, columns // 64 + 1), dtype="<u8"), columns)

    @classmethod
    def of(cls, cells: Bools) -> "Bitmap":
        bitmap = cls.blank(*cells.shape)
        bitmap.put(0, cells)
        return bitmap

    @property
    def rows(self) -> int:
        return len(self.words)

    @property
    def stride(self) -> int:
        """The number of bits in a row, spare ones included."""
        return int(self.words.shape[1]) * 64

    def count(self) -> int:
        """Return the number of inked cells."""
        return int(np.bitwise_count(self.words).sum())

    def copy(self) -> "Bitmap":
        return Bitmap(self.words.copy(), self.columns)

    def bands(self, *, multiple: int = 1) -> Iterator[tuple[int, int]]:
        return bands(self.rows, self.columns, multiple=multiple)

    def put(self, top: int, cells: Bools) -> None:
        """Overwrite whole rows, from `top` down."""
        packed = np.packbits(cells, axis=1, bitorder="little")
        self.words.view(np.uint8)[top : top + len(cells), : packed.shape[1]] = packed

    def cells(self, top: int = 0, bottom: int | None = None) -> Bools:
        return unpacked(self.words[top:bottom])[:, : self.columns]

    def window(self, top: int, bottom: int, margin: int) -> Words:
        """Return a copy of some rows, with `margin` more on each side. Off the sheet is paper."""
        window = np.zeros((bottom - top + 2 * margin, self.words.shape[1]), dtype=self.words.dtype)
        rows = self.words[max(top - margin, 0) : bottom + margin]
        window[max(margin - top, 0) :][: len(rows)] = rows
        return window

    def at(self, x: Floats, y: Floats) -> Bools:
        """Say whether there is ink under each point."""
        inside = (x >= 0) & (x < self.columns) & (y >= 0) & (y < self.rows)
        bit = y.astype(np.int64) * self.stride + x.astype(np.int64)
        byte = self.words.view(np.uint8).ravel().take(bit >> 3, mode="clip")
        inked: Bools = inside & ((byte >> (bit & 7).astype(np.uint8)) & 1).view(bool)
        return inked


def unpacked(words: Words) -> Bools:
    """Return every bit of the rows, spare ones included."""
    return np.unpackbits(words.view(np.uint8), axis=-1, bitorder="little").view(bool)


def set_bits(words: Words) -> Ints:
    """Return the place of each inked cell, numbered along the rows. It is quick if they are few."""
    flat = words.view(np.uint8).ravel()
    busy = np.flatnonzero(flat != 0)
    bits = np.flatnonzero(np.unpackbits(flat.take(busy), bitorder="little").view(bool))
    return (busy.take(bits >> 3) << 3) + (bits & 7)


def from_west(words: Words) -> Words:
    """Return, for each cell, its neighbour on the left."""
    moved = words << _ONE
    moved.ravel()[1:] |= words.ravel()[:-1] >> _LAST
    return moved


def from_east(words: Words) -> Words:
    """Return, for each cell, its neighbour on the right."""
    moved = words >> _ONE
    moved.ravel()[:-1] |= words.ravel()[1:] << _LAST
    return moved


def neighbours(window: Words) -> tuple[Words, ...]:
    """Return the eight neighbours, clockwise from north, of all but the first and last rows."""
    west, east = from_west(window), from_east(window)
    return window[:-2], east[:-2], east[1:-1], east[2:], window[2:], west[2:], west[1:-1], west[:-2]


def neighbours_of_words(words: Words, places: Ints) -> tuple[Words, ...]:
    """Return the same for chosen words, numbered along the rows and clear of the first and last."""
    rows = []
    for at in (places - words.shape[1], places, places + words.shape[1]):
        own = words.take(at)
        west = (own << _ONE) | (words.take(at - 1) >> _LAST)
        rows.append((west, own, (own >> _ONE) | (words.take(at + 1) << _LAST)))
    (nw, n, ne), (w, _, e), (sw, s, se) = rows
    return n, ne, e, se, s, sw, w, nw
