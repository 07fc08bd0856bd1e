"""Drawing on the terminal that this program runs in, which is usually xterm."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.port import Port, receive
from plotroom.display.errors import DeviceError

# US first, in case an interrupt came in the middle of an address.
LEAVE = bytes([tek.US]) + tek.LEAVE_XTERM + tek.LEAVE_DEC

# "Do you have mode 38?", then "What are you?", which even those that ignore the first answer.
_QUESTIONS = b"\x1b[?38$p\x1b[c"
_HAS_THE_MODE, _IDENTITY = re.compile(rb"\x1b\[\?38;[123]\$y"), re.compile(rb"\x1b\[\?[\d;]*c")
_ANSWER_SECONDS, _LONGEST_ANSWER = 1.0, 200
_KEY_SECONDS, _LONGEST_KEY = 0.03, 16
_QUIT_KEYS = (b"q", b"Q", b"\x1b", b"\x04")


@contextmanager
def tektronix_mode(port: Port, *, force: bool = False) -> Iterator[None]:
    """Switch to the Tektronix window and back, unless TERM says that this is a Tektronix.

    A terminal that says it has no such window is refused, unless forced.
    """
    if os.environ.get("TERM", "").startswith("tek"):
        enter, leave = b"", bytes([tek.US])
    elif force or not _denies_the_mode(port):
        enter, leave = tek.ENTER_XTERM, LEAVE
    else:
        raise DeviceError(
            "this terminal has no Tektronix mode; run this in xterm itself, outside tmux or screen"
        )
    try:
        port.write(enter)
        yield
    finally:
        with suppress(OSError):
            port.write(leave)


def _denies_the_mode(port: Port) -> bool:
    port.write(_QUESTIONS)
    answer = b""
    while not _IDENTITY.search(answer):
        if len(answer) > _LONGEST_ANSWER or not (more := receive(port, 1, _ANSWER_SECONDS)):
            return False
        answer += more
    return not _HAS_THE_MODE.search(answer)


def show_pages(port: Port, pages: Sequence[bytes], *, wait: bool = False) -> None:
    """Send each page's stream, with a key between them and, with `wait`, after the last."""
    for number, page in enumerate(pages, 1):
        port.write(page)
        if (wait or number < len(pages)) and _key(port) in _QUIT_KEYS:
            return


def _key(port: Port) -> bytes:
    """Wait for a key. One that sends several bytes, such as an arrow, counts once."""
    key = receive(port, 1, None)
    return key + receive(port, _LONGEST_KEY, _KEY_SECONDS) if key == b"\x1b" else key
