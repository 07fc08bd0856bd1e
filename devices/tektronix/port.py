"""The line to a terminal: a serial port, or the terminal that this program runs in."""

import os
import select
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Protocol

from plotroom.devices.tektronix import protocol as tek
from plotroom.display.errors import DeviceError


class Port(Protocol):
    """The part of a pyserial port that is needed."""

    timeout: float | None

    def read(self, size: int = 1, /) -> bytes: ...

    def write(self, data: bytes, /) -> int | None: ...


class _Tty:
    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        self.timeout: float | None = None

    def read(self, size: int = 1, /) -> bytes:
        if not select.select([self._descriptor], [], [], self.timeout)[0]:
            return b""
        if not (data := os.read(self._descriptor, size)):
            raise DeviceError("the terminal has gone away")
        return data

    def write(self, data: bytes, /) -> int:
        rest = memoryview(data)
        while rest:
            rest = rest[os.write(self._descriptor, rest) :]
        return len(data)


def receive(port: Port, size: int, seconds: float | None) -> bytes:
    """Return `size` bytes without their parity, or as many as come in the time."""
    data, usual, start = b"", port.timeout, time.monotonic()
    try:
        while len(data) < size:
            port.timeout = None if seconds is None else max(0, start + seconds - time.monotonic())
            if not (more := port.read(size - len(data))):
                break
            data += more
    finally:
        port.timeout = usual
    return data.translate(tek.WITHOUT_PARITY)


@contextmanager
def raw_terminal(descriptor: int | None = None) -> Iterator[Port]:
    """Open the terminal of a file descriptor, or the controlling one, with nothing echoed.

    Bytes pass unchanged, Ctrl-C still interrupts, and the settings are put back whatever happens.
    """
    try:
        import termios

        path = os.ctermid() if descriptor is None else os.ttyname(descriptor)
        own = os.open(path, os.O_RDWR | os.O_NOCTTY)
    except (ImportError, OSError) as error:
        raise DeviceError("there is no terminal to use here; run this in an xterm") from error
    usual, raw = termios.tcgetattr(own), termios.tcgetattr(own)
    raw[0] &= ~(termios.ICRNL | termios.INLCR | termios.IGNCR)
    raw[1] &= ~termios.OPOST
    raw[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN)
    raw[6][termios.VMIN], raw[6][termios.VTIME] = 1, 0
    # Suspending or quitting would leave the shell in a raw terminal that is still drawing.
    raw[6][termios.VSUSP] = raw[6][termios.VQUIT] = os.fpathconf(own, "PC_VDISABLE")
    try:
        termios.tcsetattr(own, termios.TCSADRAIN, raw)
        yield _Tty(own)
    except OSError as error:
        raise DeviceError(f"the terminal has failed: {error.strerror}") from error
    finally:
        with suppress(termios.error):
            termios.tcsetattr(own, termios.TCSANOW, usual)
        os.close(own)
