"""The job that sends an HP-GL file as it is, but for what would upset the line or the sheet."""

import re

from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.plotter.sending.job import FRESH_SHEET, Job, singly
from plotroom.devices.plotter.writer import closing
from plotroom.display.errors import warn
from plotroom.display.polylines import Point
from plotroom.hpgl.escapes import EscapeFilter
from plotroom.hpgl.instructions import TABLE
from plotroom.hpgl.interpreter import Interpreter
from plotroom.hpgl.tokens import Instruction

_NUMBER = re.compile(rb"[-+]?[0-9.]+")
_VECTORS = ("PU", "PD", "PA", "PR")
_QUESTIONS = frozenset(name for name in TABLE if name.startswith("O"))


class _Survey:
    """What a trial run shows of a file."""

    def __init__(self, source: bytes, profile: PlotterProfile) -> None:
        self.starts: list[tuple[int, str]] = []
        """The offset and mnemonic of each instruction."""
        self.sheet_starts: set[int] = set()
        self.inked_until = 0
        trial = Interpreter(profile.model())
        machine = trial.machine
        for token in singly(source, trial):
            if len(machine.sheets) > len(self.sheet_starts):
                self.sheet_starts.add(token.offset)
            self.inked_until = token.offset if machine.recorder.inked else self.inked_until
            self.starts.append(
                (token.offset, token.mnemonic if isinstance(token, Instruction) else "")
            )
        self.inked_until = len(source) if machine.recorder.inked else self.inked_until
        last = self.starts[-1][1] if self.starts else ""
        in_label = (
            last in ("LB", "BL", "WD")
            and machine.lexer.terminator not in source[self.starts[-1][0] + 2 :]
        )
        self.ending = machine.lexer.terminator * in_label + b";" * (
            not source.rstrip().endswith(b";")
        )
        self.ending += b"PM2;" * machine.in_polygon
        if machine.pen or machine.down:
            self.ending += closing(profile)


def job_of_hpgl(given: bytes, profile: PlotterProfile, position: Point) -> Job:
    """Return the job for a file, on a plotter whose pen is at `position`.

    Device-control escapes and questions are taken out, a list of points too long for the buffer is
    split into several instructions, and whatever the file leaves open is closed.
    """
    source = b"".join(part for part in EscapeFilter().feed(given) if isinstance(part, bytes))
    if profile.has("SP") and _draws_before_choosing(source, profile):
        warn("the file draws before it chooses a pen, so pen 1 is taken")
        source = b"SP1;" + source
    # Moves from where the pen happens to be must start there again if the job is resumed.
    if any(position):
        source = b"PU;PA%d,%d;" % position + source
    survey = _Survey(source, profile)
    offsets = [offset for offset, _ in survey.starts] + [len(source)]
    data, pauses = bytearray(source[: offsets[0]]), {}
    for (offset, name), end in zip(survey.starts, offsets[1:], strict=True):
        text = b";" if name in _QUESTIONS else source[offset:end]
        if name in _VECTORS and len(text) > profile.buffer // 2:
            text = _split(name, text, profile.longest_instruction)
        if (
            offset in survey.sheet_starts
            and offset < survey.inked_until
            and not profile.feeds_paper
        ):
            data += b";PU;"
            pauses[len(data)] = FRESH_SHEET
        data += text
    if questions := sum(name in _QUESTIONS for _, name in survey.starts):
        warn(f"left out {questions} of the file's questions to the plotter, such as OP")
    return Job(bytes(data) + survey.ending, pauses, profile)


def _draws_before_choosing(source: bytes, profile: PlotterProfile) -> bool:
    trial = Interpreter(profile.model())
    for token in singly(source, trial):
        if trial.machine.recorder.inked:
            return True
        if isinstance(token, Instruction) and token.mnemonic in ("SP", "PE"):
            return False
    return trial.machine.recorder.inked


def _split(mnemonic: str, text: bytes, longest: int) -> bytes:
    numbers = _NUMBER.findall(text)
    count = 2 * max(1, (longest - 2) // (2 * max(map(len, numbers), default=0) + 2))
    groups = (numbers[start : start + count] for start in range(0, max(len(numbers), 1), count))
    return b"".join(mnemonic.encode() + b",".join(group) + b";" for group in groups)
