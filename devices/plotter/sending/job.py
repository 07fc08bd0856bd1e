"""A job: HP-GL cut into instructions, with the time each takes and where it can be taken up."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping

from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.plotter.timing import Stopwatch
from plotroom.hpgl.interpreter import Interpreter
from plotroom.hpgl.restate import restate
from plotroom.hpgl.tokens import Instruction, Token, Vectors

FRESH_SHEET = "Load a fresh sheet"

# Settings that the interpreter does not keep, and a resumed job is simply given again.
_UNMODELLED = frozenset("AP AS CC CF CM CV DL DS FS IV LA MC QL RF SV TD TR UF".split())


def singly(data: bytes, interpreter: Interpreter) -> Iterator[Token]:
    """Yield each instruction of a stream, and run it before going on to the next."""
    for token in interpreter.machine.lexer.feed(data, final=True):
        for single in token.one_by_one() if isinstance(token, Vectors) else [token]:
            yield single
            interpreter.run(single)


class Job:
    """`pauses` has what to ask of the operator before the byte at each offset is sent."""

    def __init__(self, data: bytes, pauses: Mapping[int, str], profile: PlotterProfile) -> None:
        self.data, self.pauses, self.profile = data, dict(pauses), profile
        self.starts = [0]
        """The offset of each instruction, and last the length of the job."""
        self.seconds = [0.0]
        """The drawing time before each of those."""
        self._resumable = [0]
        self._sets_frame = False
        interpreter = Interpreter(profile.model())
        machine = self.machine = interpreter.machine
        watch = machine.recorder.watcher = Stopwatch(profile)
        for token in singly(data, interpreter):
            if token.offset > self.starts[-1]:
                self.starts.append(token.offset)
                self.seconds.append(watch.seconds)
                # Lowering the pen again anywhere but on a line would leave a dot.
                on_line = machine.recorder.in_line and not machine.style_is_stale
                if not machine.in_polygon and (on_line or not machine.down):
                    self._resumable.append(token.offset)
            name = token.mnemonic if isinstance(token, Instruction) else ""
            self._sets_frame |= name in ("IN", "BP", "IP", "IR", "RO", "PS")
            if name in ("FP", "EP"):
                # These need the shape in the polygon buffer, so a resumed job must give it again.
                del self._resumable[bisect_right(self._resumable, machine.polygon_offset) :]
        interpreter.end_sheet()
        self.starts.append(len(data))
        self.seconds.append(watch.seconds)

    def index_of(self, offset: int) -> int:
        """Return the number of the instruction that holds a byte."""
        return max(bisect_right(self.starts, offset) - 1, 0)

    def resume_point(self, offset: int) -> int:
        """Return the last place, not after `offset`, where the job can be taken up."""
        return self._resumable[max(bisect_right(self._resumable, offset) - 1, 0)]

    def preamble(self, offset: int) -> bytes:
        """Return HP-GL that puts a plotter in the job's state at `offset`, drawing nothing."""
        interpreter = Interpreter(self.profile.model())
        unmodelled: dict[bytes, None] = {}
        for token in singly(self.data[:offset], interpreter):
            name = token.mnemonic if isinstance(token, Instruction) else ""
            if name in ("IN", "BP", "DF"):
                unmodelled.clear()
            elif name in _UNMODELLED and self.profile.has(name):
                text = self.data[token.offset : self.starts[self.index_of(token.offset) + 1]] + b";"
                unmodelled.pop(text, None)
                unmodelled[text] = None
        # IN would undo a P1 and P2 set at the panel, so it is used only if the job sets its own.
        reset = b"IN;" if self._sets_frame or not self.profile.has("DF") else b"DF;"
        return reset + b"".join(unmodelled) + restate(interpreter.machine)
