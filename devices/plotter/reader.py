"""Reading an HP-GL file: on a named plotter, or on whichever one the file seems meant for."""

import re
from collections.abc import Iterator
from dataclasses import replace

from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.profile_files import load_profile, profile_names
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError, warn
from plotroom.display.files import decode_text, marked_encoding
from plotroom.display.fit import Placement
from plotroom.display.polylines import Box
from plotroom.hpgl.escapes import Escape, EscapeFilter
from plotroom.hpgl.interpreter import Interpreter
from plotroom.hpgl.machine import Machine, Sheet
from plotroom.hpgl.model import Bed, Model
from plotroom.hpgl.tokens import Instruction, Switch, Token

_OWN_OPENING = re.compile(rb"\s*IN;IW(-?\d{1,7}),(-?\d{1,7}),(\d{1,7}),(\d{1,7});")
_ONLY_HPGL2 = frozenset("AC AD AT BP BR BZ CO CR DV IR LA MC NP PC PE PW RT SD TR UL WU".split())
_PCL_FRAME = Box(0, 0, 8128, 10160)
# A page size that would hide this much of the ink is taken to be a mistake.
_MOSTLY_HIDDEN = 0.85
_MARGIN = 5.0


def read_hpgl(data: bytes, profile: PlotterProfile | None) -> Drawing:
    data = as_plotted(data)
    machine = _run(data, profile.model()) if profile else _run_on_likeliest(data)
    remarks = machine.tally.take()
    if not machine.sheets:
        raise InputError(f"it draws nothing: {_why_blank(machine, remarks)}")
    for remark in remarks + losses(machine):
        warn(remark)
    pages = map(page_of, machine.sheets)
    return Drawing(list(map(profile.enact, pages) if profile else pages))


def as_plotted(data: bytes) -> bytes:
    """Return what a file held before any editor saved it as Unicode, as nearly as can be told."""
    if not marked_encoding(data):
        return data
    text = decode_text(data)
    return text.encode("latin-1" if "PE" in text and max(text) <= "ÿ" else "utf-8")


def losses(machine: Machine) -> list[str]:
    """Return a remark for each way that ink went missing."""
    remarks = []
    if machine.recorder.length_lost:
        lost = machine.recorder.length_lost * machine.model.unit
        remarks.append(
            f"about {lost:,.0f} mm of line lay beyond the paper's limits, and was clipped"
        )
    if machine.in_polygon:
        remarks.append(f"byte {machine.polygon_offset}: a polygon was never closed, nor drawn")
    if machine.recorder.without_pen:
        remarks.append("some lines were drawn with the pen put away (SP0), and left no ink")
    return remarks


def page_of(sheet: Sheet) -> Page:
    """Return a sheet as a page, which is moved and enlarged if ink lies beyond the limits."""
    limits = sheet.limits
    ink = Page((limits.width, limits.height), sheet.items).bounds or limits
    low = [
        edge if reach >= edge - 1e-6 else reach - _MARGIN
        for edge, reach in zip(limits[:2], ink[:2], strict=True)
    ]
    size = [
        max(span, reach - start + (_MARGIN if reach - start > span + 1e-6 else 0))
        for span, reach, start in zip((limits.width, limits.height), ink[2:], low, strict=True)
    ]
    moved = Placement(shift=(-low[0] + 0.0, -low[1] + 0.0))
    return Page((size[0], size[1]), [moved.item(item) for item in sheet.items])


def tokens_of(data: bytes, machine: Machine) -> Iterator[Token]:
    """Yield the tokens of a whole file, passing over its device-control escapes."""
    for part in EscapeFilter().feed(data):
        if isinstance(part, Escape):
            machine.lexer.pass_over(part.size)
        else:
            yield from machine.lexer.feed(part)
    yield from machine.lexer.feed(b"", final=True)


def _run(data: bytes, model: Model) -> Machine:
    """Run a file. An imaginary plotter that meets HP-GL/2 starts again as one that speaks it."""
    interpreter = Interpreter(model)
    undecided = not (model.real or model.hpgl2)
    for token in tokens_of(data, interpreter.machine):
        if undecided and _is_hpgl2(token):
            in_pcl = b"\x1b%0B" in data or b"\x1b%1B" in data
            frame = _PCL_FRAME if in_pcl else model.bed.limits
            return _run(data, Model(Bed(frame, frame), unit=0.025, hpgl2=True))
        interpreter.run(token)
    interpreter.end_sheet()
    return interpreter.machine


def _is_hpgl2(token: Token) -> bool:
    if not isinstance(token, Instruction):
        return isinstance(token, Switch)
    mnemonic, numbers = token.mnemonic, token.numbers
    if mnemonic == "PS":
        return len(numbers) > 1 or max(numbers, default=0) > 127
    return mnemonic in _ONLY_HPGL2 or (mnemonic, len(numbers)) in (("SC", 5), ("SC", 7), ("DT", 1))


def _run_on_likeliest(data: bytes) -> Machine:
    named = _named_in(data)
    usual = (named or load_profile("hp7475a")).model()  # type: ignore[attr-defined]
    model = Model(usual.bed, usual.unit, pen_width=usual.pen_width, switchable=usual.switchable)
    machine = _run(data, model)
    recorder, frame = machine.recorder, machine.frame
    if recorder.length_lost > _MOSTLY_HIDDEN * (recorder.length_lost + recorder.length_kept):
        warn("nearly all the ink lies outside the size that PS gives, so that size is ignored")
        return _run(data, replace(machine.model, clips_to_page=False))
    reach = recorder.reach
    if machine.model.hpgl2 or named or frame.scaling or not reach or frame.bed.limits.holds(reach):
        return machine
    # Instruments ask for P1 and P2 and draw to fill them, so the ink shows what they were told.
    larger = usual.switchable[True]
    if not larger.limits.holds(reach):
        if reach.width <= usual.bed.limits.width and reach.height <= usual.bed.limits.height:
            return machine
        larger = Bed(larger.limits, reach, large=True)
    if frame.leant_on_defaults or frame.turns:
        return _run(data, replace(model, bed=larger))
    limits = Box(*(side * model.unit for side in larger.limits))
    machine.sheets = [Sheet(limits, sheet.items) for sheet in machine.sheets]
    return machine


def _named_in(data: bytes) -> PlotterProfile | None:
    """Return the plotter and paper whose limits are the window that a file opens with."""
    if not (opening := _OWN_OPENING.match(data)):
        return None
    limits = tuple(map(int, opening.groups()))
    for name in ["hp7475a", *sorted(profile_names(), key=lambda name: not name.startswith("hp"))]:
        if isinstance(profile := load_profile(name), PlotterProfile):
            for paper in profile.papers:
                if profile.papers[paper].limits == limits:
                    return profile.with_paper(paper)
    return None


def _why_blank(machine: Machine, remarks: list[str]) -> str:
    recorder = machine.recorder
    if recorder.without_pen:
        return "the pen was put away (SP0) before the drawing began"
    if recorder.length_lost:
        return "all of it lies beyond the paper's limits"
    if recorder.outside_window:
        return "all of it lies outside the window that IW sets"
    if machine.in_polygon:
        return "it never leaves polygon mode"
    return f"the pen is never lowered; {remarks[0]}" if remarks else "the pen is never lowered"
