"""A serial cable and adapter in simulated time, with an emulated device at the far end."""

import math

from plotroom.devices.emulator import Emulator
from plotroom.devices.line.port import BITS_A_BYTE, DEFAULT_BAUD
from plotroom.display.errors import DeviceError

XON, XOFF = b"\x11", b"\x13"

# Bytes cross a few at a time, which is finer than any buffer or handshake can tell.
_BURST = 6
_IDLE_STEP = 0.02


class Cable:
    """Carries bytes at the line's speed.

    If the computer's port obeys Xoff or the handshake wire, `adapter_queue` more bytes still go out
    after it is told to stop, as they do from a USB adapter.
    """

    def __init__(
        self, emulator: Emulator, baud: int = DEFAULT_BAUD, adapter_queue: int = 0
    ) -> None:
        self.emulator, self.baud, self.adapter_queue = emulator, baud, adapter_queue
        self.obeys_xoff = self.obeys_cts = False
        self.waiting = bytearray()
        """What the computer has written that has not yet reached the device."""
        self._stopped = False
        self._overrun = adapter_queue

    @property
    def idle(self) -> bool:
        return not (self.waiting or self.emulator.busy)

    def step(self) -> tuple[float, bytes]:
        """Go on for a moment. Return how long it was, and what the device said."""
        held = (self.obeys_xoff and self._stopped) or (self.obeys_cts and not self.emulator.ready)
        count = min(len(self.waiting), _BURST, self._overrun if held else _BURST)
        self._overrun = self._overrun - count if held else self.adapter_queue
        seconds = count * BITS_A_BYTE / self.baud if count else _IDLE_STEP
        seconds = seconds if count else min(seconds, max(self.emulator.next_event, 1e-3))
        said = self.emulator.advance(seconds)
        if count:
            said += self.emulator.receive(bytes(self.waiting[:count]))
            del self.waiting[:count]
        if XON in said or XOFF in said:
            self._stopped = said.rfind(XOFF) > said.rfind(XON)
        return seconds, said

    def rush(self) -> bytes:
        """Deliver everything to a device that takes no time, and return what it said."""
        data, self.waiting = bytes(self.waiting), bytearray()
        return self.emulator.receive_instantly(data) + self.emulator.advance(math.inf)


class SimulatedLine:
    """A `Line` to an emulator, on a clock of its own: an hour's plot takes seconds.

    Answers take `latency` seconds to come back. At the time `unplug_at`, the line fails and
    whatever was on its way is lost.
    """

    name = "the simulated line"

    def __init__(
        self,
        emulator: Emulator,
        *,
        baud: int = DEFAULT_BAUD,
        adapter_queue: int = 0,
        latency: float = 0.016,
        unplug_at: float = math.inf,
    ) -> None:
        self.baud, self.latency, self.unplug_at = baud, latency, unplug_at
        self._cable = Cable(emulator, baud, adapter_queue)
        self._time = 0.0
        self._answers: list[tuple[float, bytes]] = []

    def now(self) -> float:
        return self._time

    def write(self, data: bytes) -> None:
        self._check()
        self._cable.waiting += data

    def read(self, timeout: float) -> bytes:
        deadline = self._time + timeout
        while self._time < deadline and not (self._answers and self._answers[0][0] <= self._time):
            self._check()
            seconds, said = self._cable.step()
            self._time += seconds
            if said:
                crossing = self.latency + len(said) * BITS_A_BYTE / self.baud
                self._answers.append((self._time + crossing, said))
        arrived = b""
        while self._answers and self._answers[0][0] <= self._time:
            arrived += self._answers.pop(0)[1]
        return arrived

    def obey_cts(self, obey: bool) -> None:
        self._cable.obeys_cts = obey

    def cts(self) -> bool | None:
        return self._cable.emulator.ready

    def discard_output(self) -> None:
        del self._cable.waiting[self._cable.adapter_queue :]

    def settle(self) -> None:
        """Let time pass until the line is empty and the device has stopped."""
        while not self._cable.idle:
            self._time += self._cable.step()[0]

    def _check(self) -> None:
        if self._time >= self.unplug_at:
            self._cable.waiting.clear()
            raise DeviceError(f"{self.name} was unplugged")
