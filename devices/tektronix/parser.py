"""Bytes in, events out. Input may be split anywhere.

One pass follows the modes and copies address bytes onto a `wire` of the same length as the input.
They are then decoded all together, so a stream of many short runs costs little more than one long.
"""

import re
from typing import NamedTuple

import numpy as np

from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.address import AddressDecoder, Bytes
from plotroom.devices.tektronix.events import (
    Addresses,
    Characters,
    Command,
    Enter,
    Event,
    Motion,
    Remark,
    Steps,
)
from plotroom.devices.tektronix.protocol import Mode

_DAMAGED = "passed over the stray bytes of damaged addresses"
_FOREIGN = "skipped escape sequences that a 4014 does not know"
_UNFINISHED = "the stream ends in the middle of an address or an escape sequence"
_BACKWARDS = "obeyed changes of plotting mode that a real 4014 ignores unless US comes first"
_NOT_FITTED = "skipped commands that need a 4014 with the enhanced graphics module"
_ALTERNATE_SET = "drew the alternate (APL) character set as ASCII"
_ELSEWHERE = "skipped bytes sent to the text window, outside Tektronix mode"

_PRINTABLE = re.compile(rb"[ -~]+")
_POINTS = re.compile(rb"[^\r\x1b-\x1f]+")
_RUNS = {
    Mode.ALPHA: _PRINTABLE,
    Mode.GRAPH: re.compile(rb"(?:[^\r\x1b\x1c\x1e\x1f]++|\x1f(?=\x1d))++"),
    Mode.POINT: _POINTS,
    Mode.SPECIAL_POINT: _POINTS,
    Mode.INCREMENTAL: _POINTS,
}
_FILL = re.compile(rb"[\0-\6\f\x0e-\x1a\x7f]+")
_HIDDEN = re.compile(rb"[ -\x7f]+")
_TEXT_WINDOW = re.compile(rb"[^\x1b\x1d]+")
_ESCAPE = re.compile(
    rb"""\x1b [\0\n\r\x16\x1b\x7f]*+ (?P<body>
        \[ [ -?]*+ (?: [@-~] | (?=.) )               # a control sequence
      | [\]PX^_] [^\a\x18\x1a-\x1f]*+ (?: \a | (?=.) )  # a control string
      | [ -/]++ (?: [0-~] | (?=.) )                  # a choice of character set or code
      | [I-NR-W] (?: [A-Z] [ -\x7f]*+ )?+ (?=.)      # a command of the 4100 series
      | [^\[\]PX^_ -/I-NR-W]
    )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPE_FILL = b"\0\n\r\x16\x1b\x7f"

_MODES = {tek.US: Mode.ALPHA, tek.GS: Mode.GRAPH, tek.FS: Mode.POINT, tek.RS: Mode.INCREMENTAL}
_MOTIONS = frozenset([tek.BS, tek.HT, tek.LF, tek.VT])
_ENDS_BYPASS = frozenset([*_MODES, *_MOTIONS, tek.BEL, tek.CR])
_ENHANCED_COMMANDS = frozenset([*range(0x60, 0x78), *(cell.code for cell in tek.CELLS)])
_ON_THE_WIRE = bytes(b if b >= 32 or b in (tek.BEL, tek.GS, tek.US) else 0 for b in range(256))


class _Run(NamedTuple):
    """Where on the wire some addresses lie, until they are decoded."""

    mode: Mode
    end: int
    intensities: Bytes | None = None


class Parser:
    """The grammar of a stream. A terminal that is not `enhanced` has alpha and graph modes only."""

    def __init__(self, *, enhanced: bool = True) -> None:
        self._enhanced = enhanced
        self._decoder = AddressDecoder()
        self._mode = Mode.ALPHA
        self._bypass = self._elsewhere = False
        self._intensity: int | None = None
        self._received = self._base = self._escape_offset = 0
        self._held = b""
        self._wire = bytearray()
        self._found: list[Event | _Run] = []

    def feed(self, data: bytes) -> list[Event]:
        """Return the events that these bytes complete."""
        resumed, self._base = bool(self._held), self._received - len(self._held)
        self._received += len(data)
        data, self._held = self._held + data.translate(tek.WITHOUT_PARITY), b""
        self._wire, self._found = bytearray(len(data)), []
        at = 0
        while at < len(data):
            if data[at] == tek.ESC:
                if at or not resumed:
                    self._escape_offset = self._base + at
                at = self._escape(data, at)
            elif run := self._pattern().match(data, at):
                self._run(run[0], at)
                at = run.end()
            elif fill := _FILL.match(data, at):
                at = fill.end()
            else:
                self._control(data[at], at)
                at += 1
        return self._decoded()

    def close(self) -> list[Event]:
        """Return what there is to say of a stream that ends here."""
        unfinished = self._held or self._decoder.under_way
        return [Remark(_UNFINISHED, self._received)] if unfinished else []

    def _pattern(self) -> re.Pattern[bytes]:
        if self._elsewhere:
            return _TEXT_WINDOW
        return _HIDDEN if self._bypass else _RUNS[self._mode]

    def _run(self, run: bytes, at: int) -> None:
        if self._elsewhere:
            for words in re.finditer(rb"[!-~]+", run):
                offset = self._base + at + words.start()
                self._found.append(Remark(_ELSEWHERE, offset, len(words[0])))
        elif self._bypass:
            return
        elif self._mode is Mode.ALPHA:
            self._found.append(Characters(self._base + at, run.decode("ascii")))
        elif self._mode is Mode.INCREMENTAL:
            self._found.append(Steps(self._base + at, run))
        else:
            end = at + len(run)
            self._wire[at:end] = run.translate(_ON_THE_WIRE)
            special = self._mode is Mode.SPECIAL_POINT
            self._found.append(_Run(self._mode, end, self._lift(at, end) if special else None))

    def _lift(self, start: int, end: int) -> Bytes:
        """Take the intensity bytes off the wire, and return one for each address that ends."""
        wire = np.frombuffer(self._wire, dtype=np.uint8)[start:end]
        places = np.flatnonzero(wire >= 32)
        # An intensity may look like a LoX, so in a streak of such bytes every other one is a LoX.
        low = np.concatenate([[False, self._intensity is None], wire[places] >> 5 == 2])
        index = np.arange(len(low))
        ending = ((index - np.maximum.accumulate(np.where(low, 0, index))) % 2 == 1)[1:]
        places = places[ending[:-1]]
        waiting = np.array([] if self._intensity is None else [self._intensity], dtype=np.uint8)
        intensities = np.concatenate([waiting, wire[places]])
        wire[places] = 0
        self._intensity = None if ending[-1] else int(intensities[-1])
        return intensities if ending[-1] else intensities[:-1]

    def _control(self, code: int, at: int) -> None:
        self._bypass &= code not in _ENDS_BYPASS
        if code in _MODES:
            self._enter(_MODES[code], at)
        elif code == tek.CR:
            self._enter(Mode.ALPHA, at)
            self._found.append(Motion(code))
        elif code in _MOTIONS and self._mode is Mode.ALPHA:
            self._found.append(Motion(code))
        elif code == tek.BEL:
            self._wire[at] = code

    def _enter(self, mode: Mode, at: int) -> None:
        if mode.value > Mode.GRAPH.value and not self._enhanced:
            self._found.append(Remark(_NOT_FITTED, self._base + at))
            return
        if 0 < mode.value < self._mode.value:
            self._found.append(Remark(_BACKWARDS, self._base + at))
        self._wire[at] = tek.GS if mode is Mode.GRAPH else tek.US
        self._mode, self._intensity = mode, None
        self._bypass = self._elsewhere = False
        self._found.append(Enter(mode))

    def _escape(self, data: bytes, at: int) -> int:
        """Act on the escape sequence that starts here, and return where it ends."""
        if not (sequence := _ESCAPE.match(data, at)):
            # Its first few bytes settle how it ends, so one of any length takes no room.
            self._held = b"\x1b" + data[at:].lstrip(_ESCAPE_FILL)[:8]
            return len(data)
        body = sequence["body"]
        if b"\x1b" + body in (tek.ENTER_XTERM, tek.LEAVE_XTERM, tek.LEAVE_DEC):
            self._elsewhere = b"\x1b" + body != tek.ENTER_XTERM
        elif self._elsewhere and body[0] != tek.FF:
            pass
        elif len(body) > 1 or not self._command(body[0], sequence.end() - 1):
            self._found.append(Remark(_FOREIGN, self._escape_offset))
        return sequence.end()

    def _command(self, code: int, at: int) -> bool:
        """Act on the byte after ESC, and say whether it meant anything."""
        if code in _ENHANCED_COMMANDS:
            refusal = Remark(_NOT_FITTED, self._escape_offset)
            self._found.append(Command(code) if self._enhanced else refusal)
        elif code in (tek.FF, tek.SUB):
            self._enter(Mode.ALPHA, at)
            self._bypass = code == tek.SUB
            self._found.append(Command(code))
        elif code == tek.ENQ:
            self._found.append(Command(code))
        elif code == tek.FS:
            self._enter(Mode.SPECIAL_POINT, at)
        elif code in (tek.CAN, tek.ETB):
            self._bypass = code == tek.CAN
        elif code == tek.SO:
            self._found.append(Remark(_ALTERNATE_SET, self._escape_offset))
        elif code in _ENDS_BYPASS:
            self._control(code, at)
        elif code == ord("?") and self._mode not in (Mode.ALPHA, Mode.INCREMENTAL):
            self._run(bytes([tek.DEL]), at)  # For hosts that cannot send DEL as a LoY.
        else:
            return code in (tek.SI, ord("\\"))  # The latter ends a string that has been skipped.
        return True

    def _decoded(self) -> list[Event]:
        """Return the events found, with each run of addresses decoded."""
        if not self._wire:
            return []
        ends, points, dark, centre, damaged = self._decoder.decode(np.frombuffer(self._wire, "u1"))
        any_centre = self._enhanced and bool(centre.any())
        if not self._enhanced:
            points &= -tek.COARSE_STEP
        runs = [each.end for each in self._found if isinstance(each, _Run)]
        stops, offsets = iter(np.searchsorted(ends, runs).tolist()), ends + self._base
        events: list[Event] = []
        start = 0
        for each in self._found:
            if not isinstance(each, _Run):
                events.append(each)
            elif (stop := next(stops)) > start:
                columns = offsets[start:stop], points[start:stop], dark[start:stop]
                margin = any_centre and bool(centre[start:stop].any())
                events.append(Addresses(each.mode, *columns, margin, each.intensities))
                start = stop
        if len(damaged):
            events.append(Remark(_DAMAGED, self._base + int(damaged.min()), len(damaged)))
        return events
