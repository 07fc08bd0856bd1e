"""An emulated pen plotter: an interface, the interpreter, and a pen that takes time."""

import math

from plotroom.devices.emulator import Emulator
from plotroom.devices.plotter.interface import Interface, LineError
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.plotter.reader import losses, page_of
from plotroom.devices.plotter.timing import Stopwatch
from plotroom.display.drawing import Page
from plotroom.display.errors import InputError, warn
from plotroom.display.style import Pen
from plotroom.hpgl.escapes import Escape, EscapeFilter
from plotroom.hpgl.interpreter import Interpreter
from plotroom.hpgl.machine import Sheet

_PIECE = 16
"""The bytes that the plotter takes from its buffer while it is still drawing the ones before."""

_LONGEST_INSTRUCTION = 1 << 17


class PlotterEmulator(Emulator):
    """The buffer is the model's own: what does not fit is lost, as on the real machine.

    The methods named for the front panel and for mishaps let a test bring them about.
    """

    def __init__(self, profile: PlotterProfile) -> None:
        self.profile = profile
        self.drawing_seconds = 0.0
        """How long the pen has been at work."""
        self.lost_bytes = 0
        """How many bytes have found the buffer full."""
        self.fullest = 0
        """The most bytes that the buffer has held."""
        self._pages: list[Page] = []
        self._earlier_ink: list[Sheet] = []
        self._powered = True
        self._sheet_in_doubt = False
        self._start()

    def _start(self) -> None:
        self._interface, self._escapes = Interface(self.profile), EscapeFilter()
        self._interpreter = Interpreter(self.profile.model())
        self._machine = self._interpreter.machine
        self._machine.recorder.watcher = self._watch = Stopwatch(self.profile, Pen())
        self._ahead = b""
        self._work = 0.0
        self._to_garble = 0

    # The line

    def receive(self, data: bytes) -> bytes:
        return self._receive(data, instantly=False)

    def receive_instantly(self, data: bytes) -> bytes:
        return self._receive(data, instantly=True)

    def _receive(self, data: bytes, *, instantly: bool) -> bytes:
        if not self._powered:
            return b""
        interface, said = self._interface, b""
        if self._to_garble and data:
            dropped = min(self._to_garble, len(data))
            data, self._to_garble = data[dropped:], self._to_garble - dropped
            interface.fail(LineError.FRAMING)
        for part in self._escapes.feed(data):
            if isinstance(part, Escape):
                interface.obey(part)
                self._machine.lexer.pass_over(part.size)
                if part.letter == "K":
                    self._abandon()
                said += interface.output(0)
                continue
            while part:
                count = max(interface.free // 2, 1) if instantly else len(part)
                self._store(part[:count])
                part = part[count:]
                said += self.advance(math.inf) if instantly else b""
        return said + interface.output(0)

    def _store(self, data: bytes) -> None:
        interface = self._interface
        lost = interface.lost
        interface.take(data)
        if interface.lost and not lost:
            warn("the buffer overflowed, and bytes were lost; the sender needs a handshake")
        self.lost_bytes += interface.lost - lost
        self.fullest = max(self.fullest, len(interface.buffer))

    def _abandon(self) -> None:
        self._ahead = b""
        self._machine.lexer.discard()
        # A client that starts by clearing up after the last one may be resuming its plot.
        self._sheet_in_doubt = False

    @property
    def ready(self) -> bool:
        return self._powered and self._interface.ready

    # The pen

    @property
    def _can_draw(self) -> bool:
        waiting = self._ahead or self._interface.buffer
        return self._powered and bool(waiting) and not self._interface.paused

    @property
    def busy(self) -> bool:
        return self._can_draw or self._work > 0 or self._interface.next_output < math.inf

    @property
    def next_event(self) -> float:
        return min(self._work if self._can_draw else math.inf, self._interface.next_output)

    def advance(self, seconds: float) -> bytes:
        left, said = seconds, b""
        while self._can_draw and self._work <= left:
            said += self._interface.output(self._work)
            left, self._work = left - self._work, 0.0
            piece = self._ahead or self._next_piece()
            self._ahead = self._next_piece()
            self._draw(piece)
        self._work = max(self._work - left, 0.0)
        return said + self._interface.output(left)

    def _next_piece(self) -> bytes:
        buffer = self._interface.buffer
        count = buffer.find(b";", 0, _PIECE) + 1 or _PIECE
        piece = bytes(buffer[:count])
        del buffer[:count]
        return piece

    def _draw(self, piece: bytes, *, final: bool = False) -> None:
        machine, before = self._machine, self._watch.seconds
        if self._sheet_in_doubt and piece.strip():
            self._end_sheet()
        sheets = machine.sheets_ended
        try:
            self._interpreter.feed(piece, final=final)
            if len(machine.lexer.waiting) > _LONGEST_INSTRUCTION:
                raise InputError(
                    f"an instruction passed {_LONGEST_INSTRUCTION:,} bytes with no end"
                )
        except InputError as error:
            warn(f"{error}; skipped")
            machine.lexer.discard()
        self._work = self._watch.seconds - before
        self.drawing_seconds += self._work
        for reply in machine.replies:
            self._interface.answer(reply)
        machine.replies.clear()
        if machine.sheets_ended > sheets:
            self._collect()

    # The paper

    def _page(self, sheets: list[Sheet]) -> Page:
        items = [item for sheet in sheets for item in sheet.items]
        return self.profile.enact(page_of(Sheet(self._machine.sheet_limits, items)))

    def _collect(self) -> None:
        """Take the finished sheets. The first bears any ink from before a power cut."""
        first, *others = self._machine.sheets or [Sheet(self._machine.sheet_limits, [])]
        pages = [self._page([*self._earlier_ink, first]), *(self._page([s]) for s in others)]
        self._pages += [page for page in pages if page.items]
        self._machine.sheets, self._earlier_ink = [], []
        self._sheet_in_doubt = False

    def _end_sheet(self) -> None:
        try:
            self._interpreter.end_sheet()
        except InputError as error:
            warn(f"{error}; skipped")
            self._interpreter.end_sheet()
        self._collect()
        self._machine.pen, self._machine.style_is_stale = self._machine.pen or 1, True

    def take_pages(self) -> list[Page]:
        pages, self._pages = self._pages, []
        return pages

    def current_page(self) -> Page:
        so_far = Sheet(self._machine.sheet_limits, self._machine.recorder.items())
        return self._page([*self._earlier_ink, so_far])

    def hang_up(self) -> None:
        """Leave the sheet on the bed until it is plain that the next client is not resuming it."""
        self.advance(math.inf)
        self._sheet_in_doubt = True
        if not self._machine.lexer.in_hpgl:
            self._machine.lexer.discard()
        self._report()

    def finish(self) -> None:
        self.advance(math.inf)
        self._sheet_in_doubt = False
        self._draw(b"", final=True)
        self._work = 0.0
        self._end_sheet()
        self._report()

    def _report(self) -> None:
        interface, recorder = self._interface, self._machine.recorder
        for remark in self._machine.tally.take() + losses(self._machine):
            warn(remark)
        recorder.length_lost, recorder.without_pen = 0.0, False
        for error in interface.errors:
            lost = (
                f", and {interface.lost:,} bytes were lost" if error == LineError.OVERFLOW else ""
            )
            warn(f"I/O error {error}: {error.meaning}{lost}")
        interface.errors, interface.lost = [], 0

    # The front panel, and mishaps

    @property
    def pen_is_down(self) -> bool:
        return self._machine.down

    def press_view(self, paused: bool = True) -> None:
        """Pause the drawing, or let it go on. The buffer still fills meanwhile."""
        self._interface.paused = paused

    def press_enter(self) -> None:
        """Digitise the point under the pen, if DP has asked for one."""
        status = self._machine.status
        if status.digitising:
            status.digitised = (*self._machine.actual, self._machine.down)
            status.point_ready, status.digitising = True, False

    def raise_lever(self, raised: bool = True) -> None:
        """Release the paper, or grip it again. Vectors that arrive meanwhile are lost."""
        self._interface.lever_up = self._machine.status.lever_up = raised

    def garble(self, count: int = 1) -> None:
        """Lose the next bytes on the line to framing errors."""
        self._to_garble += count

    def cut_power(self) -> None:
        """Lose the buffer and every setting, and fall silent. The sheet stays on the bed."""
        self._earlier_ink.append(Sheet(self._machine.sheet_limits, self._machine.recorder.items()))
        self._powered = False
        self._start()

    def restore_power(self) -> None:
        self._powered = True
