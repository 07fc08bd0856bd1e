"""A saved stream as a drawing: what the emulated terminal stores, a page for each erase."""

import numpy as np

from plotroom.devices.tektronix.profile import TerminalProfile
from plotroom.devices.tektronix.terminal import Terminal
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError, collect_warnings, warn

MAX_PAGES = 10_000
MAX_CHARACTERS = 1_000_000

_PIECE = 1 << 17
# Parity sets the eighth bit of about half of all bytes.
_LEAST_PARITY_SHARE = 0.2


def read_stream(data: bytes, profile: TerminalProfile) -> Drawing:
    """Return the pictures in a stream. One that stores nothing is refused."""
    terminal = Terminal(profile)
    pages: list[Page] = []
    for start in range(0, len(data), _PIECE):
        terminal.receive(data[start : start + _PIECE])
        pages += terminal.take_pages()
        _check_limits(len(pages), terminal.characters, min(start + _PIECE, len(data)))
    with collect_warnings() as remarks:
        terminal.finish()
    pages += terminal.take_pages()
    if not pages:
        why = (
            "; ".join(remarks) or "it has no lit vector, point or character, only moves or controls"
        )
        raise InputError(f"it draws nothing on a {profile.name}: {why}")
    for remark in remarks:
        warn(remark)
    _check_eighth_bits(data)
    return Drawing(pages)


def _check_eighth_bits(data: bytes) -> None:
    if data.isascii():
        return
    high = np.frombuffer(data, dtype=np.uint8) >= 128
    if (count := np.count_nonzero(high)) < _LEAST_PARITY_SHARE * len(data):
        warn(
            f"byte {high.argmax()}: the eighth bit was dropped as parity, but is set in only"
            f" {count:,} bytes; text that is not ASCII comes out garbled, as on the terminal"
        )


def _check_limits(pages: int, characters: int, offset: int) -> None:
    limits = (pages, MAX_PAGES, "pages"), (characters, MAX_CHARACTERS, "characters")
    for count, most, what in limits:
        if count > most:
            raise InputError(
                f"by byte {offset} it has passed the limit of {most:,} {what};"
                " split it at an erase, or name its true format with --from"
            )
