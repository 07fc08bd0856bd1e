"""Resets, pages and the coordinate system."""

from dataclasses import replace

from plotroom.display.polylines import Box
from plotroom.hpgl.faults import Error, Refusal
from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.model import Bed
from plotroom.hpgl.settings import Palette, Status
from plotroom.hpgl.tokens import Instruction


@instruction("DF", 0, restyles=True)
def default(machine: Machine, _: Instruction) -> None:
    machine.restore_defaults()


@instruction("IN", 0, 1, restyles=True)
def initialise(machine: Machine, given: Instruction) -> None:
    machine.recorder.lift()
    machine.down = False
    _turn(machine, 0)
    machine.frame.set_corners(None)
    machine.status, machine.palette = Status(lever_up=machine.status.lever_up), Palette()
    if machine.model.hpgl2:
        machine.position = (0.0, 0.0)
    machine.restore_defaults()
    if given.numbers and not machine.model.hpgl2:
        machine.fault(Error.PARAMETER_COUNT)


@instruction("BP", restyles=True)
def begin_plot(machine: Machine, given: Instruction) -> None:
    machine.end_sheet()
    initialise(machine, given)


@instruction("PG AF AH", 0, 1)
def advance_page(machine: Machine, _: Instruction) -> None:
    # A plotter that cannot feed paper has an operator, who is taken to change the sheet here.
    machine.end_sheet()
    machine.down &= not machine.model.feeds_paper


@instruction("IM", 0, 1, 2, 3)
def input_mask(machine: Machine, given: Instruction) -> None:
    mask = int(given.numbers[0]) if given.numbers else -1
    machine.status.error_mask = mask if 0 <= mask <= 255 else Status.error_mask


@instruction("PS", 0, 1, 2, restyles=True)
def paper_size(machine: Machine, given: Instruction) -> None:
    if machine.model.hpgl2:
        _plot_size(machine, given)
    elif given.numbers:
        if not 0 <= given.numbers[0] < 128:
            raise Refusal
        bed = machine.model.switchable.get(given.numbers[0] < 4, machine.frame.bed)
        if bed != machine.frame.bed:
            _load(machine, bed)
            _turn(machine, _turns_for(machine, 90 * bool(machine.frame.turns)))


def _plot_size(machine: Machine, given: Instruction) -> None:
    usual = machine.model.bed.limits
    if not given.numbers or machine.recorder.inked:
        return
    length, width = (*given.numbers, min(usual.width, usual.height))[:2]
    if min(length, width) < 1:
        raise Refusal
    limits = Box(0, 0, max(length, width), min(length, width))
    if machine.model.real:
        limits = Box(0, 0, min(limits.x1, usual.x1), min(limits.y1, usual.y1))
    machine.has_edges = machine.model.clips_to_page
    _load(machine, replace(machine.frame.bed, limits=limits, corners=limits, turned_corners=None))


def _load(machine: Machine, bed: Bed) -> None:
    machine.frame.bed, machine.frame.window = bed, None
    machine.frame.set_corners(None)


@instruction("IP IR", 0, 2, 4, restyles=True)
def input_corners(machine: Machine, given: Instruction) -> None:
    frame, numbers = machine.frame, given.numbers
    if given.mnemonic == "IR":
        low, size = frame.limits[:2] * 2, (frame.limits.width, frame.limits.height) * 2
        numbers = [a + b * percent / 100 for a, b, percent in zip(low, size, numbers, strict=False)]
    numbers = [number // 1 for number in numbers]
    if machine.model.real and not machine.model.hpgl2:
        points = zip(numbers[0::2], numbers[1::2], strict=True)
        if not all(frame.limits.holds(Box(x, y, x, y)) for x, y in points):
            raise Refusal
    if len(numbers) == 2:
        numbers += [numbers[0] + frame.span[0], numbers[1] + frame.span[1]]
    frame.set_corners(Box(*numbers) if numbers else None)
    machine.status.corners_changed = True


@instruction("SC")
def scale(machine: Machine, given: Instruction) -> None:
    numbers, model = list(given.numbers), machine.model
    if len(numbers) not in ((0, 4, 5, 7) if model.hpgl2 else (0, 4)):
        machine.fault(Error.PARAMETER_COUNT)
        if len(numbers) < 4:
            return
        numbers = numbers[: 5 if model.hpgl2 else 4]
    # Real files scale to numbers far beyond what the plotters of their day took.
    if not all(abs(number) <= (model.largest + 1 if model.real else 1e12) for number in numbers):
        machine.frame.scale(())
        raise Refusal
    if not model.hpgl2:
        numbers = [float(int(number)) for number in numbers]
    if numbers:
        x0, x1, y0, y1, kind = (*numbers, 0)[:5]
        if kind not in (0, 1, 2):
            raise Refusal
        if min(map(abs, (x1, y1) if kind == 2 else (x1 - x0, y1 - y0))) < 1e-9:
            machine.note("SC: an empty range turned scaling off")
            numbers = []
    machine.frame.scale(numbers)


@instruction("IW", 0, 4, restyles=True)
def input_window(machine: Machine, given: Instruction) -> None:
    frame = machine.frame
    if not given.numbers:
        frame.window = None
        return
    x0, y0, x1, y1 = given.numbers
    if machine.model.hpgl2:
        (x0, y0), (x1, y1) = frame.to_plotter(x0, y0), frame.to_plotter(x1, y1)
    frame.window = Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


@instruction("RO", 0, 1, restyles=True)
def rotate(machine: Machine, given: Instruction) -> None:
    angle = given.numbers[0] if given.numbers else 0
    if angle not in (
        (0, 90) if machine.model.real and not machine.model.hpgl2 else range(0, 360, 90)
    ):
        raise Refusal
    _turn(machine, _turns_for(machine, angle))
    machine.margin = machine.position


def _turns_for(machine: Machine, angle: float) -> int:
    """Return the quarter turns anticlockwise. On A4, a desktop plotter turns the other way."""
    clockwise = angle == 90 and not (machine.model.hpgl2 or machine.frame.bed.large)
    return 3 if clockwise else int(angle) // 90


def _turn(machine: Machine, turns: int) -> None:
    machine.position, machine.actual = machine.frame.turn(turns, machine.position, machine.actual)


# These work the mechanism or the panel, or choose how inks mix. None changes where a line goes.
@instruction("AP AS BF CO CV EC FR FS GC GM KY LA MC MG MT NR PP QL ST TR VA VN WD")
def no_effect(machine: Machine, given: Instruction) -> None:
    pass


@instruction("CC CF CM DL DS FI FN IV LM RF RP SB SV TD UF")
def unsupported(machine: Machine, given: Instruction) -> None:
    if given.numbers:
        machine.note(f"{given.mnemonic} is not supported, and was skipped")
