"""The emulated terminal: it obeys a stream's events, stores the picture and answers requests."""

import numpy as np

from plotroom.devices.emulator import Emulator
from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.address import Units
from plotroom.devices.tektronix.cursor import Cursor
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
from plotroom.devices.tektronix.parser import Parser
from plotroom.devices.tektronix.profile import TerminalProfile
from plotroom.devices.tektronix.protocol import Beam, Mode
from plotroom.devices.tektronix.screen import Screen
from plotroom.display.drawing import Page
from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Ints, Point
from plotroom.display.style import check_range
from plotroom.display.tally import Tally

_UNSTORED = "left out write-through vectors, points and text, which the tube shows but never stores"

# Pieces small enough to stay in the processor's cache decode faster.
_PIECE = 1 << 17
# Long enough for a host that follows ESC SUB with ESC ENQ to get there first.
_REACTION_SECONDS = 0.5

_TERMINATORS = {"none": b"", "cr": b"\r", "cr-eot": b"\r\x04"}
_STATUS, _IN_GRAPH, _IN_ALPHA, _AT_CENTRE_MARGIN = 0x30, 0x08, 0x04, 0x02
_BEAM_OFF, _BEAM_ON, _DIRECTIONS = ord(" "), ord("P"), tuple(b"AEDFBJHI")


class Terminal(Emulator):
    """A 4010 or 4014. Each erase ends a page.

    >>> from plotroom.devices import load_profile
    >>> terminal = load_profile("tek4014").emulator()
    >>> terminal.receive(b"\\x1b\\x1a")  # The host asks for the crosshair.
    b''
    >>> terminal.crosshair = (36.3, 72.6)
    >>> terminal.press("a")
    b'a#$&(\\r'
    """

    def __init__(self, profile: TerminalProfile) -> None:
        self._profile = profile
        self._crosshair = tek.WIDTH // 2, tek.HEIGHT // 2
        self._pages: list[Page] = []
        self._tally = Tally()
        self.characters = 0
        """How many characters and cursor moves have been received in alpha mode."""
        self._switch_on()

    def _switch_on(self) -> None:
        self._parser = Parser(enhanced=self._profile.enhanced)
        self._screen, self._cursor = Screen(self._profile), Cursor()
        self._mode, self._beam, self._style = Mode.ALPHA, Beam.FOCUSED, 0
        self._stepping_lit = False
        self._pointing_for: float | None = None

    @property
    def crosshair(self) -> Point:
        """Where the thumbwheels have put the crosshair, in millimetres. It stops at the edges."""
        return self._crosshair[0] * self._profile.unit, self._crosshair[1] * self._profile.unit

    @crosshair.setter
    def crosshair(self, position: Point) -> None:
        for value in position:
            check_range("the crosshair's position", value)
        x, y = (round(value / self._profile.unit / tek.COARSE_STEP) for value in position)
        x, y = x * tek.COARSE_STEP, y * tek.COARSE_STEP
        self._crosshair = min(max(x, 0), tek.WIDTH - 1), min(max(y, 0), tek.HEIGHT - 1)

    @property
    def crosshair_showing(self) -> bool:
        """Whether the host is waiting for a key."""
        return self._pointing_for is not None

    def press(self, key: str) -> bytes:
        """Return what a key sends to the host: itself and, if it is showing, the crosshair."""
        if len(key) != 1 or not key.isascii():
            raise InputError(f"a key is one ASCII character, not {key!r}")
        return key.encode() + (self._report_crosshair() if self.crosshair_showing else b"")

    def receive(self, data: bytes) -> bytes:
        replies = bytearray()
        for start in range(0, len(data), _PIECE):
            for event in self._parser.feed(data[start : start + _PIECE]):
                replies += self._obey(event)
        return bytes(replies)

    @property
    def busy(self) -> bool:
        return self.crosshair_showing and bool(self._profile.crosshair_key)

    def advance(self, seconds: float) -> bytes:
        """Press the profile's `crosshair_key` if the host has been kept waiting."""
        if self._pointing_for is None or not self._profile.crosshair_key:
            return b""
        self._pointing_for += seconds
        due = self._pointing_for >= _REACTION_SECONDS
        return self.press(self._profile.crosshair_key) if due else b""

    def take_pages(self) -> list[Page]:
        pages, self._pages = self._pages, []
        return pages

    def current_page(self) -> Page:
        return self._screen.page()

    def finish(self) -> None:
        for event in self._parser.close():
            self._obey(event)
        self._erase()
        self._switch_on()
        self._tally.report()

    def _obey(self, event: Event) -> bytes:
        match event:
            case Enter():
                self._mode, self._pointing_for = event.mode, None
            case Addresses():
                self._plot(event)
            case Characters():
                self._write(event)
            case Motion():
                self.characters += 1
                self._cursor.move(event.code)
            case Command():
                return self._command(event.code)
            case Steps():
                self._step(event)
            case Remark():
                self._note(event)
        return b""

    def _note(self, remark: Remark) -> None:
        self._tally.add(remark.message, remark.offset, remark.count)

    def _command(self, code: int) -> bytes:
        if code == tek.ENQ:
            return self._report_crosshair() if self.crosshair_showing else self._report_status()
        if code == tek.FF:
            self._erase()
        elif code == tek.SUB:
            self._pointing_for = 0.0
        elif code >= Beam.FOCUSED.value:
            self._beam = Beam(code & ~7)
            self._style = code & 7 if code & 7 < len(tek.LINE_STYLES) else 0
        else:
            self._cursor.cell = tek.CELLS[code - tek.CELLS[0].code]
        return b""

    def _erase(self) -> None:
        if (page := self._screen.page()).items:
            self._pages.append(page)
        self._screen = Screen(self._profile)
        self._cursor.home()

    def _report_status(self) -> bytes:
        status = _STATUS | (_IN_ALPHA if self._mode is Mode.ALPHA else _IN_GRAPH)
        status |= _AT_CENTRE_MARGIN if self._cursor.margin else 0
        return bytes([status]) + self._report(self._cursor.x, self._cursor.y)

    def _report_crosshair(self) -> bytes:
        self._pointing_for = None
        return self._report(*self._crosshair)

    def _report(self, x: int, y: int) -> bytes:
        position = bytes(0x20 | part & 31 for part in (x >> 7, x >> 2, y >> 7, y >> 2))
        return position + _TERMINATORS[self._profile.terminator]

    @property
    def _storing(self) -> bool:
        return self._beam is not Beam.WRITE_THROUGH or self._profile.store_write_through

    def _plot(self, run: Addresses) -> None:
        if run.mode is Mode.GRAPH:
            self._trace(run.points, run.dark, run.offsets)
        else:
            self._dot(run)
        if run.centre_margin:
            self._cursor.margin = tek.CENTRE_MARGIN

    def _trace(self, points: Units, dark: Bools, offsets: Ints) -> None:
        if self._storing:
            style = self._style if self._mode is Mode.GRAPH else 0
            self._screen.draw((self._cursor.x, self._cursor.y), points, dark, self._beam, style)
        elif len(lit := offsets[~dark]):
            self._note(Remark(_UNSTORED, int(lit[0]), len(lit)))
        self._cursor.x, self._cursor.y = points[-1].tolist()

    def _dot(self, run: Addresses) -> None:
        if not self._storing:
            self._note(Remark(_UNSTORED, int(run.offsets[0]), len(run.offsets)))
        elif run.intensities is None:
            full = tek.INTENSITIES.get(self._beam, tek.INTENSITIES[Beam.FOCUSED])[-1]
            self._screen.dot(run.points, np.full(len(run.points), full, dtype=np.uint8))
        else:
            self._screen.dot(run.points, run.intensities)
        self._cursor.x, self._cursor.y = run.points[-1].tolist()

    def _step(self, steps: Steps) -> None:
        letters = np.frombuffer(steps.letters, dtype=np.uint8)
        switches = (letters == _BEAM_OFF) | (letters == _BEAM_ON)
        lit = np.append(self._stepping_lit, letters[switches] == _BEAM_ON)[np.cumsum(switches)]
        self._stepping_lit = bool(lit[-1])
        if not len(places := np.flatnonzero(np.isin(letters, _DIRECTIONS))):
            return
        bits = letters[places, None].astype(np.int64) >> (0, 2)
        start = np.array([self._cursor.x, self._cursor.y])
        reached = start + np.cumsum((bits & 1) - (bits >> 1 & 1), axis=0)
        # The counters wrap round, and the beam leaves no line across the screen.
        laps, points = np.divmod(reached, tek.WIDTH)
        dark = ~lit[places] | np.diff(laps, axis=0, prepend=0).any(axis=1)
        self._trace(points.astype(np.int16), dark, steps.offset + places)

    def _write(self, characters: Characters) -> None:
        string, start = characters.string, 0
        self.characters += len(string)
        if not self._storing:
            self._note(Remark(_UNSTORED, characters.offset, len(string)))
        while line := string[start : start + self._cursor.room]:
            if self._storing:
                self._screen.write(line, self._cursor, self._beam)
            self._cursor.advance(len(line))
            start += len(line)
