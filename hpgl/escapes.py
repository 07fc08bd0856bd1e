"""The `ESC .` device-control instructions, which a plotter's interface takes out of the stream.

They may stand anywhere, even in the middle of a number.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

_WITH_PARAMETERS = b"@HIMNPQST"
_PARAMETERS = re.compile(rb"[0-9; ]{0,120}")


class Escape(NamedTuple):
    letter: str
    parameters: tuple[int | None, ...] = ()
    """None stands for one that was left empty."""
    size: int = 3
    closed: bool = True
    """False if the parameters ended with something other than a colon."""


class EscapeFilter:
    """Splits a stream, fed in pieces of any size, into escapes and the bytes between them."""

    def __init__(self) -> None:
        self._held = b""

    def feed(self, data: bytes) -> Iterator[bytes | Escape]:
        data, self._held = self._held + data, b""
        done = 0
        while (start := data.find(b"\x1b.", done)) >= 0:
            if start > done:
                yield data[done:start]
            if (escape := _escape_at(data, start)) is None:
                self._held = data[start:]
                return
            yield escape
            done = start + escape.size
        rest = data[done:]
        if rest.endswith(b"\x1b"):
            rest, self._held = rest[:-1], b"\x1b"
        if rest:
            yield rest


def _escape_at(data: bytes, start: int) -> Escape | None:
    """Return the escape that starts there, or None if it is not all here yet."""
    if start + 2 >= len(data):
        return None
    letter = data[start + 2]
    if letter == 0x1B:
        return Escape("\x1b", size=2)
    if letter not in _WITH_PARAMETERS:
        return Escape(chr(letter))
    match = _PARAMETERS.match(data, start + 3)
    assert match
    if match.end() == len(data):
        return None
    closed = data[match.end()] == ord(":")
    fields = match[0].replace(b" ", b"").split(b";") if match[0] else []
    parameters = tuple(int(field) if field else None for field in fields)
    return Escape(chr(letter), parameters, match.end() + closed - start, closed)
