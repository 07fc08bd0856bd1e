"""The computer's end of a serial line."""

import errno
import io
import select
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Protocol, runtime_checkable

import serial

from plotroom.display.errors import DeviceError, InputError

DEFAULT_BAUD = 9600
BITS_A_BYTE = 10

_URL_SCHEMES = ("socket", "rfc2217")
_WRITE_PATIENCE, _NAP = 30.0, 0.002


@runtime_checkable
class Line(Protocol):
    """What a sender needs of a line. A failure of the line is a `DeviceError`."""

    name: str
    baud: int

    def now(self) -> float:
        """Return the time in seconds."""

    def write(self, data: bytes) -> None: ...

    def read(self, timeout: float) -> bytes:
        """Return what has come in, waiting up to `timeout` for the first byte."""

    def obey_cts(self, obey: bool) -> None:
        """Have the port hold back its output while the device's handshake line is low."""

    def cts(self) -> bool | None:
        """Return the level of the device's handshake line, or None if it cannot be read."""

    def discard_output(self) -> None:
        """Drop whatever has been written and has not yet left the computer."""


def port_names() -> list[str]:
    """Return a line about each serial port that the computer has."""
    from serial.tools.list_ports import comports

    return [f"{port.device}  {port.description}" for port in sorted(comports())]


def open_port(name: str, baud: int = DEFAULT_BAUD) -> serial.Serial:
    """Open a device path, or a `socket://` or `rfc2217://` URL, at eight bits and no parity."""
    scheme, is_url, _ = name.partition("://")
    if is_url and scheme.lower() not in _URL_SCHEMES:
        raise InputError(f"{name}: a port is a device's path, or a socket:// or rfc2217:// URL")
    try:
        if is_url:
            port: serial.Serial = serial.serial_for_url(name, baud, timeout=0)
            return port
        return serial.Serial(name, baud, timeout=0, write_timeout=_WRITE_PATIENCE, exclusive=True)
    except (OSError, ValueError, OverflowError, TypeError) as error:
        raise DeviceError(f"{name}: {_why_not_open(error)}") from error


def _why_not_open(error: Exception) -> str:
    number = getattr(error, "errno", None) or getattr(error.__context__, "errno", None)
    if number in (errno.EBUSY, errno.EAGAIN) or "Access is denied" in str(error):
        return "the port is busy; close the other program that has it open"
    causes = {
        errno.ENOENT: "there is no such port; is it plugged in? `plotroom send` lists the ports",
        errno.EACCES: "permission denied; on Linux, join the dialout group and log in again",
        errno.ECONNREFUSED: "nothing is listening there",
    }
    if "Inappropriate ioctl" in str(error):
        return "it is not a serial port"
    return causes.get(number or 0) or f"cannot open the port: {error}"


class SerialLine:
    """A `Line` on a real port. Use it in a `with` block."""

    def __init__(self, name: str, baud: int = DEFAULT_BAUD) -> None:
        self.name, self.baud = name, baud
        self._port = open_port(name, baud)

    def __enter__(self) -> "SerialLine":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()

    @contextmanager
    def _watching(self) -> Iterator[None]:
        try:
            yield
        except serial.SerialTimeoutException as error:
            raise DeviceError(
                f"{self.name}: the port takes no more data; check the cable"
            ) from error
        # pyserial lets the terminal driver's own errors through, and they are no OSErrors.
        except Exception as error:
            raise DeviceError(
                f"{self.name}: the line was lost; was the adapter unplugged?"
            ) from error

    def now(self) -> float:
        return time.monotonic()

    def write(self, data: bytes) -> None:
        with self._watching():
            self._port.write(data)

    def read(self, timeout: float) -> bytes:
        # pyserial's own timeout is left alone, since setting it configures the port afresh.
        deadline = self.now() + timeout
        with self._watching():
            while not (data := self._port.read(4096)) and (left := deadline - self.now()) > 0:
                try:
                    select.select([self._port], [], [], left)
                except io.UnsupportedOperation:
                    time.sleep(min(left, _NAP))
            return data

    def obey_cts(self, obey: bool) -> None:
        if obey and self.name.lower().startswith("socket://"):
            raise InputError("a socket:// port has no handshake wire; use --handshake poll")
        if obey != self._port.rtscts:
            with self._watching():
                self._port.rtscts = obey

    def cts(self) -> bool | None:
        try:
            return bool(self._port.cts)
        except OSError:
            return None

    def signal(self, ready: bool) -> None:
        """Set DTR and RTS, as a device does to say whether it has room."""
        with suppress(OSError):
            self._port.dtr = self._port.rts = ready

    def discard_output(self) -> None:
        with self._watching():
            self._port.reset_output_buffer()
