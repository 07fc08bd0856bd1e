"""The device's end of a line: where an emulator meets its clients."""

import os
import select
import socket
import time
from abc import ABC, abstractmethod
from contextlib import suppress
from typing import NamedTuple

from plotroom.devices.line.port import SerialLine
from plotroom.display.errors import DeviceError, InputError

_CHUNK = 4096
_NAP = 0.01


class Settings(NamedTuple):
    """How the client has set its own port, where that can be seen."""

    baud: int | None = None
    obeys_xoff: bool = False
    obeys_cts: bool = False


class End(ABC):
    name: str
    """What a client needs to connect."""
    paced = False
    """Whether bytes already arrive at the speed of a real line."""
    single_client = False

    @abstractmethod
    def read(self, timeout: float) -> bytes | None:
        """Return what has come, waiting up to `timeout`, or None while no client is there."""

    @abstractmethod
    def write(self, data: bytes) -> None:
        """Answer the client. If it has gone, or never reads, the answer is lost."""

    @abstractmethod
    def close(self) -> None: ...

    def settings(self) -> Settings:
        return Settings()

    def signal(self, ready: bool) -> None:  # noqa: B027
        """Set the handshake wire, if there is one."""

    def release(self) -> None:  # noqa: B027
        """Let go of a client that has finished sending and has had all its answers."""


class PseudoTerminal(End):
    def __init__(self, baud: int) -> None:
        try:
            import termios
            import tty
        except ImportError:
            raise InputError("this system has no pseudo-terminals; use --listen") from None
        self._termios = termios
        self._speeds = {
            value: int(name[1:])
            for name, value in vars(termios).items()
            if name[0] == "B" and name[1:].isdigit()
        }
        self._master, slave = os.openpty()
        self.name = os.ttyname(slave)
        tty.setraw(slave)
        mode = termios.tcgetattr(slave)
        mode[4] = mode[5] = getattr(termios, f"B{baud}", termios.B0)
        termios.tcsetattr(slave, termios.TCSANOW, mode)
        os.close(slave)
        os.set_blocking(self._master, False)
        self._poll = select.poll()
        self._poll.register(self._master, select.POLLIN)

    def read(self, timeout: float) -> bytes | None:
        select.select([self._master], [], [], timeout)
        try:
            if data := os.read(self._master, _CHUNK):
                return data
        except BlockingIOError:
            return b""
        except OSError:
            pass
        # With nobody at the other end the terminal is always readable, so the wait is made here.
        time.sleep(min(timeout, _NAP))
        return None

    def write(self, data: bytes) -> None:
        # An answer to a client that has gone would be kept for the next, and confuse it.
        if not any(events & select.POLLHUP for _, events in self._poll.poll(0)):
            with suppress(OSError):
                os.write(self._master, data)

    def settings(self) -> Settings:
        termios = self._termios
        inputs, _, control, _, _, speed, _ = termios.tcgetattr(self._master)
        baud = self._speeds.get(speed) or None
        return Settings(baud, bool(inputs & termios.IXON), bool(control & termios.CRTSCTS))

    def close(self) -> None:
        os.close(self._master)


def _address(text: str) -> tuple[str, int]:
    host, _, port = text.rpartition(":")
    if not (port.isascii() and port.isdigit() and len(port) < 6 and int(port) < 65536):
        raise InputError(f"an address is PORT or HOST:PORT, with a port up to 65535, not {text!r}")
    return host.strip("[]") or "127.0.0.1", int(port)


class _Socket(End):
    _client: socket.socket | None = None

    def _adopt(self, client: socket.socket) -> None:
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.setblocking(False)
        self._client = client

    def read(self, timeout: float) -> bytes | None:
        if not self._client:
            time.sleep(timeout)
            return None
        if not select.select([self._client], [], [], timeout)[0]:
            return b""
        with suppress(OSError):
            if data := self._client.recv(_CHUNK):
                return data
        time.sleep(min(timeout, _NAP))
        return None

    def write(self, data: bytes) -> None:
        if self._client:
            with suppress(OSError):
                self._client.send(data)

    def close(self) -> None:
        if self._client:
            self._client.close()
            self._client = None


class Listener(_Socket):
    """A TCP port that takes one client at a time. It is on loopback unless a host is named."""

    def __init__(self, address: str) -> None:
        host, port = _address(address)
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self._server = socket.create_server((host, port), family=family)
        except (OSError, UnicodeError) as error:
            raise DeviceError(f"cannot listen on {host}:{port}: {error}") from error
        self.name = (
            f"socket://{f'[{host}]' if ':' in host else host}:{self._server.getsockname()[1]}"
        )

    def read(self, timeout: float) -> bytes | None:
        if self._client:
            return super().read(timeout)
        if select.select([self._server], [], [], timeout)[0]:
            with suppress(OSError):
                self._adopt(self._server.accept()[0])
                return b""
        return None

    def release(self) -> None:
        super().close()

    def close(self) -> None:
        super().close()
        self._server.close()


class Caller(_Socket):
    """A connection to a simulator that offers its terminal or printer line on a TCP port."""

    single_client = True

    def __init__(self, address: str) -> None:
        host, port = _address(address)
        self.name = f"{host}:{port}"
        try:
            self._adopt(socket.create_connection((host, port), timeout=10))
        except (OSError, UnicodeError) as error:
            raise DeviceError(
                f"cannot connect to {self.name}: {error}; is the simulator running?"
            ) from error


class SerialPort(End):
    """A real port. Nothing there says when a client has gone, so a long silence stands for it."""

    paced = True

    def __init__(self, name: str, baud: int, silence: float) -> None:
        self.name = name
        self._line, self._silence = SerialLine(name, baud), silence
        self._heard = -silence
        self._ready = True

    def read(self, timeout: float) -> bytes | None:
        if (data := self._line.read(timeout)) or not self._ready:
            self._heard = self._line.now()
        return data if self._line.now() - self._heard < self._silence else None

    def write(self, data: bytes) -> None:
        self._line.write(data)

    def signal(self, ready: bool) -> None:
        if ready != self._ready:
            self._ready = ready
            self._line.signal(ready)

    def close(self) -> None:
        self._line.close()
