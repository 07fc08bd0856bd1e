"""A plotter's RS-232 interface: the input buffer, the handshakes and the `ESC .` instructions."""

import math
from collections import deque
from dataclasses import dataclass
from enum import IntEnum

from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.hpgl.escapes import Escape

ENQ, ACK = b"\x05", b"\x06"

_LONGEST_DELAY = 54612
_LARGEST_BUFFER = 12752
# For each escape, the most that each parameter may be.
_LIMITS = {
    "@": (32767, 255),
    "H": (32767, 126, *[127] * 10),
    "I": (32767, 126, *[127] * 10),
    "M": (_LONGEST_DELAY, 126, 126, 127, 127, 127),
    "N": (_LONGEST_DELAY, *[127] * 10),
    "P": (3,),
    "Q": (3,),
    "S": (6,),
    "T": (_LARGEST_BUFFER, *[32767] * 5),
}
_PRESETS = {
    1: [Escape("I", (80, 0, 17)), Escape("N", (0, 19))],
    2: [Escape("I", (80, 5, 6))],
}


class LineError(IntEnum):
    """What ESC.E reports."""

    OUTPUT_CLASH = 10
    UNKNOWN_ESCAPE = 11
    BAD_PARAMETER = 12
    OUT_OF_RANGE = 13
    TOO_MANY_PARAMETERS = 14
    FRAMING = 15
    OVERFLOW = 16

    @property
    def meaning(self) -> str:
        return (
            "a question came while another was being answered",
            "an unknown device-control instruction",
            "a bad byte in a device-control instruction",
            "a device-control parameter out of range",
            "too many device-control parameters",
            "a framing, parity or overrun error",
            "its buffer overflowed",
        )[self - 10]


@dataclass
class _Setup:
    """What ESC.R restores."""

    usable: int
    block: int
    hardwire: bool = True
    block_mode: bool = False
    enquiry: bytes = b""
    acknowledgement: bytes = b""
    """The answer to an enquiry or, with no enquiry byte, the Xon string."""
    dressed: bool = False
    """Whether the handshake's answers get ESC.M's trigger, echo and terminator."""
    immediate: bytes = b""
    """The Xoff string or, with an enquiry byte, what is sent at once on an enquiry."""
    turnaround: float = 0.0
    between_bytes: float = 0.0
    trigger: bytes = b""
    echo_end: bytes = b""
    terminator: bytes = b"\r"
    initiator: bytes = b""


class Interface:
    def __init__(self, profile: PlotterProfile) -> None:
        self.buffer = bytearray()
        self.errors: list[LineError] = []
        """Every error so far, whether or not the computer has asked for it."""
        self.lost = 0
        self.paused = self.lever_up = False
        self._profile, self._size = profile, profile.buffer
        self._setup = self._defaults()
        self._error = 0
        self._block = bytearray()
        self._outgoing: deque[tuple[float, bytes]] = deque()
        self._untriggered = b""
        self._stopped = self._enquired = self._size_asked = self._in_echo = False

    def _defaults(self) -> _Setup:
        return _Setup(usable=self._size, block=min(80, self._size // 2))

    @property
    def free(self) -> int:
        return max(self._setup.usable - len(self.buffer) - len(self._block), 0)

    @property
    def ready(self) -> bool:
        return not self._setup.hardwire or self.free >= self._setup.block

    @property
    def next_output(self) -> float:
        """The seconds until the next delayed byte goes out."""
        return self._outgoing[0][0] if self._outgoing else math.inf

    def fail(self, error: LineError) -> None:
        self._error = self._error or error
        if error not in self.errors:
            self.errors.append(error)

    def take(self, data: bytes) -> None:
        """Take bytes from the line that are no part of an escape."""
        setup = self._setup
        if self._in_echo:
            _, end, data = data.partition(setup.echo_end)
            self._in_echo = not end
        if self._untriggered and setup.trigger in data:
            before, _, after = data.partition(setup.trigger)
            self._store(before)
            reply, self._untriggered = self._untriggered, b""
            self._send(reply, echoed=True)
            return self.take(after)
        first, *rest = data.split(setup.enquiry or ENQ)
        self._store(first)
        for part in rest:
            # Until the handshake is set up, every enquiry is acknowledged, room or no room.
            self._send(setup.immediate if setup.enquiry else ACK)
            self._enquired = bool(setup.enquiry)
            self._regulate()
            self._store(part)
        return None

    def _store(self, data: bytes) -> None:
        if len(data) > self.free:
            self.lost += len(data) - self.free
            self.fail(LineError.OVERFLOW)
        (self._block if self._setup.block_mode else self.buffer).extend(data[: self.free])
        self._regulate()

    def answer(self, text: object) -> None:
        """Send the answer to a question, unless another is still going out."""
        if self._untriggered or self._size_asked or self.next_output not in (0, math.inf):
            self.fail(LineError.OUTPUT_CLASH)
        else:
            self._dressed(self._setup.initiator + str(text).encode())

    def _dressed(self, reply: bytes) -> None:
        if self._setup.trigger:
            self._untriggered = reply + self._setup.terminator
        else:
            self._send(reply + self._setup.terminator, echoed=True)

    def _send(self, reply: bytes, *, echoed: bool = False) -> None:
        setup = self._setup
        self._in_echo |= echoed and bool(setup.echo_end)
        for index in range(len(reply)):
            delay = setup.between_bytes + (0 if index else setup.turnaround)
            self._outgoing.append((delay, reply[index : index + 1]))

    def output(self, seconds: float) -> bytes:
        """Let time pass, and return the bytes that go out in it."""
        self._regulate()
        said = b""
        while self._outgoing:
            delay, byte = self._outgoing.popleft()
            if delay > seconds:
                self._outgoing.appendleft((delay - seconds, byte))
                break
            said, seconds = said + byte, seconds - delay
        return said

    def _regulate(self) -> None:
        """Say whatever the room in the buffer now calls for."""
        setup, free = self._setup, self.free
        if self._size_asked and not self.buffer:
            self._size_asked = False
            self.answer(setup.usable)
        if self._enquired and free >= min(setup.block, setup.usable):
            self._enquired = False
            (self._dressed if setup.dressed else self._send)(setup.acknowledgement)
        if setup.enquiry or not (setup.acknowledgement and setup.immediate):
            return
        level = max(self._profile.xon_level or setup.usable // 2, setup.block + 1)
        if (
            free >= min(level, setup.usable)
            if self._stopped
            else free <= setup.block and self.buffer
        ):
            self._send(setup.acknowledgement if self._stopped else setup.immediate)
            self._stopped = not self._stopped

    def obey(self, escape: Escape) -> None:
        letter, given = escape.letter, escape.parameters
        limits = _LIMITS.get(letter, ())
        if letter in "APQSTU" and not self._profile.has("GM"):
            return self.fail(LineError.UNKNOWN_ESCAPE)
        if not escape.closed:
            return self.fail(LineError.BAD_PARAMETER)
        if len(given) > len(limits):
            self.fail(LineError.TOO_MANY_PARAMETERS)
        values: list[int | None] = [None] * len(limits)
        for index, (value, most) in enumerate(zip(given, limits, strict=False)):
            if value is not None and value > most:
                self.fail(LineError.OUT_OF_RANGE)
            else:
                values[index] = value
        return self._set_up(letter, values) if limits else self._act(letter)

    def _act(self, letter: str) -> None:
        match letter:
            case "A":
                self.answer(self._profile.identity)
            case "B":
                self.answer(self.free)
            case "E":
                self.buffer += b"" if self._error else self._block
                error, self._error, self._block = int(self._error), 0, bytearray()
                self.answer(error)
            case "J":
                self._outgoing.clear()
                self._untriggered = b""
                self._enquired = self._size_asked = self._in_echo = False
            case "K":
                self.buffer, self._block = bytearray(), bytearray()
            case "L":
                self._size_asked = True
            case "O":
                self.answer(8 * (not self.buffer) + (32 if self.lever_up else 16 * self.paused))
            case "R":
                self._setup, self._stopped, self._in_echo = self._defaults(), False, False
            # On and off count only when the plotter eavesdrops on a terminal's line.
            case "(" | ")" | "Y" | "Z" | "U":
                pass
            case _:
                self.fail(LineError.UNKNOWN_ESCAPE)

    def _set_up(self, letter: str, values: list[int | None]) -> None:
        setup, usual, first = self._setup, self._defaults(), values[0]
        strings = [bytes([value]) if value and value < 128 else b"" for value in values]
        match letter:
            case "@":
                bits = 1 if values[1] is None else values[1]
                setup.usable = min(first or self._size, self._size)
                setup.hardwire, setup.block_mode = bool(bits & 1), bool(bits & 16)
            case "H" | "I":
                setup.block, setup.dressed = first or usual.block, letter == "H"
                setup.enquiry, setup.acknowledgement = strings[1], b"".join(strings[2:])
            case "M":
                setup.turnaround = (first or 0) / 1000
                _, setup.trigger, setup.echo_end, one, two, setup.initiator = strings
                setup.terminator = (usual.terminator if values[3] is None else one) + two
                self._in_echo = False
            case "N":
                setup.between_bytes, setup.immediate = (first or 0) / 1000, b"".join(strings[1:])
            case "P":
                self._act("R")
                for preset in _PRESETS.get(first or 0, []):
                    self.obey(preset)
            case "S":
                self.answer(self._size if first == 1 else _LARGEST_BUFFER if not first else 0)
            case "T":
                self._size = max(first or self._profile.buffer, 2)
                setup.usable = min(setup.usable, self._size)
