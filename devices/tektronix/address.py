"""Beam addresses, packed and unpacked many at a time.

An address is up to five bytes: HiY, Extra, LoY, HiX and LoX. The top two of a byte's seven bits
tag it as high, low Y or low X, and the terminal keeps whatever part is left out.
"""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plotroom.devices.tektronix.protocol import BEL, GS, SYN, US
from plotroom.display.polylines import Bools, Ints

Bytes = NDArray[np.uint8]
Units = NDArray[np.int16]

_CONTROL, _HIGH, _LOW_X, _LOW_Y = range(4)
_CENTRE_MARGIN_BIT = 0x10
_LOOK_BACK = 5


def encode_addresses(
    points: Ints, whole: Bools, *, extra: bool, before: Bytes | None = None, least: int = 1
) -> bytes:
    """Return addresses, shortened in ways that all readers agree on, except those marked `whole`.

    Each follows its byte in `before`, unless that is 0, and is padded to at least `least` bytes.

    >>> encode_addresses(np.array([(101, 203), (105, 203)]), np.array([True, False]), extra=True)
    b'!mr YmrZ'
    """
    x, y = points.T
    table = np.full((len(points), least + 5), SYN, dtype=np.uint8)
    sent = np.ones(table.shape, dtype=bool)
    fields, needed = table[:, -6:], sent[:, -6:]
    fields[:, 0] = 0 if before is None else before
    fields[:, 1], fields[:, 2] = 0x20 + (y >> 7), 0x60 + (y & 3) * 4 + (x & 3)
    fields[:, 3], fields[:, 4] = 0x60 + (y >> 2 & 31), 0x20 + (x >> 7)
    fields[:, 5] = 0x40 + (x >> 2 & 31)
    needed[:] = (fields != np.roll(fields, 1, axis=0)) | whole[:, None]
    needed[:, 0], needed[:, 5] = fields[:, 0] != 0, True
    # Some readers keep an omitted Extra and some clear it, so it goes unless both give zero.
    needed[:, 2] = (needed[:, 2] | (fields[:, 2] != 0x60)) & extra
    needed[:, 3] |= needed[:, 2] | needed[:, 4]
    # Fill goes first, to give the vector before this one its time.
    sent[:, :-6] = np.arange(least - 1) < least - needed.sum(axis=1, keepdims=True)
    return bytes(table[sent])


def _layouts() -> tuple[NDArray[np.uint32], Ints]:
    """Tabulate, by the tags of the four bytes before a LoX, the address that they end with.

    Returns the bit at which each of HiY, Extra, LoY and HiX starts, or 32, and how many there are.
    """
    address = re.compile(f"({_HIGH})?(?:({_LOW_Y})?({_LOW_Y})({_HIGH})?)?$")
    shifts, lengths = np.full((4, 256), 32, dtype=np.uint32), np.zeros(256, dtype=np.int64)
    for key in range(256):
        found = address.search("".join(str(key >> bit & 3) for bit in (0, 2, 4, 6)))
        assert found
        lengths[key] = len(found[0])
        for part in range(4):
            if found[part + 1]:
                shifts[part, key] = 8 * found.start(part + 1)
    return shifts, lengths


_SHIFTS, _LENGTHS = _layouts()


class Decoded(NamedTuple):
    """Addresses, and the places in the input where damaged ones ended."""

    ends: Ints
    points: Units
    dark: Bools
    centre_margin: Bools
    damaged: Ints


class AddressDecoder:
    """The terminal's address registers. Input may be split anywhere.

    Of a damaged address, the longest well-formed ending counts, so the next one is read rightly.
    """

    def __init__(self) -> None:
        self._tail: Bytes = np.full(_LOOK_BACK, US, dtype=np.uint8)
        self._registers = [0, 0, 0, 0]
        self._dark = True

    @property
    def under_way(self) -> bool:
        """Whether an address has been begun and not ended."""
        return int(self._tail[-1]) >> 5 in (_HIGH, _LOW_Y)

    def decode(self, wire: Bytes) -> Decoded:
        """Read address bytes, among which only four controls may stand.

        NUL is nothing. US breaks off an address; so does GS, and the next one is dark unless a
        BEL comes first.
        """
        kept = np.flatnonzero(wire > BEL) if wire.min() <= BEL else None
        stream = np.concatenate([self._tail, wire if kept is None else wire[kept]])
        self._tail = stream[-_LOOK_BACK:].copy()
        tags = stream >> 5
        ends = np.flatnonzero(tags[_LOOK_BACK:] == _LOW_X)
        # Overlapping words fetch the four bytes before each LoX at once, and one multiplication
        # gathers their tags into a byte.
        words = np.ndarray(len(stream) - 4, "<u4", stream, offset=1, strides=(1,))[ends]
        keys = ((words >> 5 & 0x03030303) * 0x01041040 >> 24).astype(np.intp)
        parts = [(words >> shifts.take(keys)).astype(np.uint8) for shifts in _SHIFTS]
        stray = tags.take(ends + (_LOOK_BACK - 1) - _LENGTHS.take(keys))
        parts[0][stray == _LOW_Y] = 0  # A high byte after a LoY was the HiX of a lost address.
        centre_margin = parts[1] & _CENTRE_MARGIN_BIT != 0
        points = self._points(parts, stream[_LOOK_BACK:].take(ends))

        breaks = np.flatnonzero(tags[_LOOK_BACK:] == _CONTROL)
        broken = breaks[tags.take(breaks + (_LOOK_BACK - 1)) & 1 == 1]
        damaged = np.concatenate([ends[stray & 1 == 1], broken])
        if kept is not None:
            ends, damaged = kept[ends], kept[damaged]
        return Decoded(ends, points, self._darkness(wire, ends), centre_margin, damaged)

    def _points(self, parts: list[Bytes], low_x: Bytes) -> Units:
        high_y, extra, low_y, high_x = (self._held(*each) for each in enumerate(parts))
        points = np.empty((len(low_x), 2), dtype=np.int16)
        points[:, 0] = high_x << 7 | (low_x & 31) << 2 | extra & 3
        points[:, 1] = high_y << 7 | low_y << 2 | extra >> 2 & 3
        return points

    def _held(self, register: int, sent: Bytes) -> Units:
        """Return a register's five bits at each address, given the bytes sent, 0 for none."""
        if not sent.all():
            given = sent != 0
            values = np.concatenate([[self._registers[register]], sent[given]])
            sent = values.astype(np.uint8).take(np.cumsum(given))
        if len(sent):
            self._registers[register] = int(sent[-1])
        return (sent & 31).astype(np.int16)

    def _darkness(self, wire: Bytes, ends: Ints) -> Bools:
        switches = np.flatnonzero((wire == GS) | (wire == BEL))
        following = np.searchsorted(ends, switches)
        last = np.diff(following, append=-1) != 0
        dark = np.zeros(len(ends) + 1, dtype=bool)
        dark[0] = self._dark
        dark[following[last]] = wire[switches[last]] == GS
        self._dark = bool(dark[-1])
        return dark[:-1]
