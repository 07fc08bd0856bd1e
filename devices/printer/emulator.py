"""A printer at the end of a line, taking text as mainframe emulators send it."""

import codecs

from plotroom.devices.emulator import Emulator
from plotroom.devices.printer.profile import PrinterProfile
from plotroom.devices.printer.stream import StreamReader
from plotroom.display.drawing import Page
from plotroom.display.listing import Lines, page_of

# Bytes that are not UTF-8 come out of the decoder as surrogates, and are taken as Latin-1.
_LATIN_1 = {0xDC00 + byte: byte for byte in range(128, 256)}
# Pages are collected this often, so that an endless job never meets the limit for one file.
_SLICE = 4096


class PrinterEmulator(Emulator):
    """It prints at once and never answers."""

    def __init__(self, profile: PrinterProfile) -> None:
        self._profile = profile
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._reader = StreamReader(profile.form)
        self._ended: list[Lines] = []

    def receive(self, data: bytes) -> bytes:
        for start in range(0, len(data), _SLICE):
            self._reader.feed(
                self._decoder.decode(data[start : start + _SLICE]).translate(_LATIN_1)
            )
            self._collect()
        return b""

    def take_pages(self) -> list[Page]:
        ended, self._ended = self._ended, []
        return [self._page(lines) for lines in ended]

    def current_page(self) -> Page:
        return self._page(self._reader.page_so_far())

    def finish(self) -> None:
        self._reader.feed(self._decoder.decode(b"", final=True).translate(_LATIN_1))
        self._reader.finish()
        self._collect()

    def _collect(self) -> None:
        pages = self._reader.carriage.pages
        self._ended += filter(None, pages)
        pages.clear()

    def _page(self, lines: Lines) -> Page:
        profile = self._profile
        return page_of(lines, profile.cell, profile.columns, profile.form.lines)
