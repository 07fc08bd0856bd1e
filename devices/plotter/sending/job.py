"""A job: HP-GL cut into instructions, with the time each takes and where it can be taken up."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import replace

from plotroom.devices.options import WriteOptions
from plotroom.devices.plotter.passes import Pass, plan_passes
from plotroom.devices.plotter.pens import colour_name
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.plotter.timing import Stopwatch
from plotroom.devices.plotter.writer import closing, opening, sheet_parts
from plotroom.display.drawing import Drawing
from plotroom.display.errors import warn
from plotroom.display.style import CAROUSEL
from plotroom.hpgl.escapes import EscapeFilter
from plotroom.hpgl.instructions import TABLE
from plotroom.hpgl.interpreter import Interpreter
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.tokens import Instruction, Token, Vectors

FRESH_SHEET = "Load a fresh sheet"

_NUMBER = re.compile(rb"[-+]?[0-9.]+")
_VECTORS = ("PU", "PD", "PA", "PR")
_ANSWERED = frozenset(name for name in TABLE if name.startswith("O"))
# These draw, move or feed paper. All others are settings, which a resumed job needs again.
_ACTIONS = frozenset(
    (
        "AA AF AH AR AT BR BZ CI CP EA EP ER EW FP FR LB NR PA PB PD PE PG PM PR PU RA RP "
        "RR RT UC WG XT YT"
    ).split()
)
_OVERRIDDEN = frozenset("CA CS DI DR ES LO SA SC SI SL SM SP SR SS TL".split())


def _singly(data: bytes, interpreter: Interpreter) -> Iterator[Token]:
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
        interpreter = Interpreter(profile.model())
        machine = self.machine = interpreter.machine
        watch = machine.recorder.watcher = Stopwatch(profile)
        for token in _singly(data, interpreter):
            if token.offset > self.starts[-1]:
                self.starts.append(token.offset)
                self.seconds.append(watch.seconds)
                if machine.position == machine.margin and not machine.in_polygon:
                    self._resumable.append(token.offset)
            if isinstance(token, Instruction) and token.mnemonic in ("FP", "EP"):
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
        settings: dict[object, bytes] = {}
        for token in _singly(self.data[:offset], interpreter):
            if not isinstance(token, Instruction) or token.mnemonic not in TABLE:
                continue
            name = token.mnemonic
            if name in ("IN", "BP"):
                settings = {
                    key: text for key, text in settings.items() if key == "SP" or text[:2] == b"PS"
                }
            elif name not in _ACTIONS:
                text = self.data[token.offset : self.starts[self.index_of(token.offset) + 1]] + b";"
                key = name if name in _OVERRIDDEN else text
                settings.pop(key, None)
                settings[key] = text
        machine = interpreter.machine
        # Symbol mode comes last, or the move back to the pen's place would draw a symbol.
        symbol = settings.pop("SM", b"") * bool(machine.lines.symbol)
        scaling = settings.get("SC", b"") if machine.frame.scaling else b""
        return b"IN;PU;" + b"".join(settings.values()) + _return_to(machine, scaling) + symbol


def _return_to(machine: Machine, scaling: bytes) -> bytes:
    x, y = (round(value) for value in machine.position)
    there = b"SC;" * bool(scaling) + b"PA%d,%d;" % (x, y) + scaling
    return there + b"PR;" * machine.relative + b"PD;" * machine.down


def job_of_drawing(
    drawing: Drawing, profile: PlotterProfile, options: WriteOptions, *, swap_pens: bool
) -> Job:
    """Return the job that draws a picture. With `swap_pens`, the carousel may be reloaded."""
    pens = max(profile.pens, len(CAROUSEL)) if swap_pens else None
    sheets = [passes for passes in plan_passes(drawing, profile, options, pens=pens) if passes]
    data, pauses, loaded = bytearray(), {}, 0
    for number, passes in enumerate(sheets):
        requests = [FRESH_SHEET] if number and not profile.feeds_paper else []
        data += b"PG;\n" if number and profile.feeds_paper else b""
        for count, (load, group) in enumerate(_loads(passes, profile)):
            if load != loaded:
                requests.append(_pen_request(group, profile))
            if requests:
                pauses[len(data)] = ". ".join(requests)
            held = [replace(p, pen=replace(p.pen, number=_stall(p, profile))) for p in group]
            parts = b"".join(sheet_parts(held, profile, options))
            data += parts.removeprefix(opening(profile)) if count else parts
            requests, loaded = [], load
    return Job(bytes(data) + b"PG;\n" * profile.feeds_paper, pauses, profile)


def _stall(each: Pass, profile: PlotterProfile) -> int:
    return (each.pen.number - 1) % profile.pens + 1


def _loads(passes: list[Pass], profile: PlotterProfile) -> list[tuple[int, list[Pass]]]:
    """Group passes by which filling of the carousel they need."""
    loads: dict[int, list[Pass]] = {}
    for each in passes:
        loads.setdefault((each.pen.number - 1) // profile.pens, []).append(each)
    return sorted(loads.items())


def _pen_request(group: list[Pass], profile: PlotterProfile) -> str:
    colours = {_stall(each, profile): colour_name(profile.ink(each.pen.number)) for each in group}
    if profile.pens == 1:
        return f"Fit the {colours[1]} pen"
    return "Put " + ", ".join(f"{name} in stall {stall}" for stall, name in colours.items())


def job_of_hpgl(given: bytes, profile: PlotterProfile) -> Job:
    """Return the job that sends a file as it is, but for what would upset the line.

    Device-control escapes and questions are taken out, and a list of points too long for the
    buffer is split into several instructions.
    """
    source = b"".join(part for part in EscapeFilter().feed(given) if isinstance(part, bytes))
    trial = Interpreter(profile.model())
    tokens: list[Token] = []
    sheet_starts: set[int] = set()
    inked_until = 0
    for token in _singly(source, trial):
        if len(trial.machine.sheets) > len(sheet_starts):
            sheet_starts.add(token.offset)
        inked_until = token.offset if trial.machine.recorder.inked else inked_until
        tokens.append(token)
    inked_until = len(source) if trial.machine.recorder.inked else inked_until
    ends = [token.offset for token in tokens[1:]] + [len(source)]
    data, pauses, questions = bytearray(source[: tokens[0].offset] if tokens else b""), {}, 0
    for token, end in zip(tokens, ends, strict=False):
        text = source[token.offset : end]
        name = token.mnemonic if isinstance(token, Instruction) else ""
        if name in _ANSWERED:
            text, questions = b";", questions + 1
        elif name in _VECTORS and len(text) > profile.buffer // 2:
            text = _split(name, text, profile.longest_instruction)
        if token.offset in sheet_starts and token.offset < inked_until and not profile.feeds_paper:
            pauses[len(data)] = FRESH_SHEET
        data += text
    if questions:
        warn(f"left out {questions} of the file's questions to the plotter, such as OP")
    if not data.rstrip().endswith(b";"):
        data += b";"
    return Job(bytes(data) + (closing(profile) if trial.machine.pen else b""), pauses, profile)


def _split(mnemonic: str, text: bytes, longest: int) -> bytes:
    numbers = _NUMBER.findall(text)
    count = 2 * max(1, (longest - 2) // (2 * max(map(len, numbers), default=0) + 2))
    groups = (numbers[start : start + count] for start in range(0, max(len(numbers), 1), count))
    return b"".join(mnemonic.encode() + b",".join(group) + b";" for group in groups)
