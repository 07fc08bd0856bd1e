"""Pens and line types."""

import math

from plotroom.hpgl.faults import Refusal
from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.settings import Fills, Palette
from plotroom.hpgl.tokens import Instruction

_SPEED_STEP = 0.381


@instruction("SP", 0, 1)
def select_pen(machine: Machine, given: Instruction) -> None:
    if not machine.in_polygon:
        take_pen(machine, int(given.numbers[0]) if given.numbers else 0)


def take_pen(machine: Machine, number: int) -> None:
    if machine.model.hpgl2 and number >= 0:
        number = machine.palette.wrapped(number)
    elif not 0 <= number <= machine.model.pens:
        raise Refusal
    machine.fills.thickness = Fills.thickness
    machine.pen, machine.style_is_stale = number, True
    if watcher := machine.recorder.watcher:
        watcher.take(machine.current_pen())


@instruction("VS", 0, 1, 2, restyles=True)
def velocity(machine: Machine, given: Instruction) -> None:
    speeds, model = machine.lines.speeds, machine.model
    if given.numbers and not 0 <= given.numbers[0] < (math.inf if model.hpgl2 else 128):
        raise Refusal
    # Only the plotters that set a force for each pen set a speed for each.
    by_pen = len(given.numbers) == 2 and model.knows("FS")
    if not by_pen:
        speeds.clear()
    if given.numbers:
        speed = min(max(given.numbers[0], _SPEED_STEP), model.top_speed)
        speeds[int(given.numbers[1]) if by_pen else None] = speed
    if watcher := machine.recorder.watcher:
        watcher.take(machine.current_pen())


@instruction("LT", 0, 1, 2, 3, restyles=True)
def line_type(machine: Machine, given: Instruction) -> None:
    lines, model = machine.lines, machine.model
    machine.recorder.lift()
    if not given.numbers:
        lines.earlier_type = lines.earlier_type if lines.type is None else lines.type
        lines.type = None
        return
    number = int(given.numbers[0])
    if number == 99 and model.hpgl2:
        lines.type = lines.earlier_type if lines.type is None else lines.type
        return
    if abs(number) > (8 if model.hpgl2 else 127) or min(given.numbers[1:], default=0) < 0:
        raise Refusal
    # Adaptive patterns came with the plotters that have a polygon mode.
    if number < 0 and not model.knows("PM"):
        lines.type = None
    elif abs(number) <= (8 if model.hpgl2 else 6):
        lines.type = number
        if len(given.numbers) > 1 or not model.hpgl2:
            lines.length = given.numbers[1] if len(given.numbers) > 1 else 4.0
        if len(given.numbers) > 2:
            lines.length_in_mm = given.numbers[2] == 1


@instruction("UL", *range(22), restyles=True)
def user_line_type(machine: Machine, given: Instruction) -> None:
    patterns = machine.lines.patterns
    if not given.numbers:
        patterns.clear()
        return
    number, gaps = abs(int(given.numbers[0])), given.numbers[1:]
    if not 1 <= number <= 8 or (gaps and (min(gaps) < 0 or sum(gaps) < 1e-9)):
        raise Refusal
    patterns[number] = (*gaps, *[0.0] * (len(gaps) % 2))


@instruction("NP", 0, 1, restyles=True)
def number_of_pens(machine: Machine, given: Instruction) -> None:
    count = given.numbers[0] if given.numbers else Palette.size
    if count < 2:
        raise Refusal
    machine.palette.size = 2 ** math.ceil(math.log2(count))


@instruction("CR", 0, 6)
def colour_range(machine: Machine, given: Instruction) -> None:
    ranges = tuple(given.numbers) or Palette.ranges
    if any(
        abs(white - black) < 1e-9 for black, white in zip(ranges[::2], ranges[1::2], strict=True)
    ):
        raise Refusal
    machine.palette.ranges = ranges


@instruction("PC", 0, 1, 4, restyles=True)
def pen_colour(machine: Machine, given: Instruction) -> None:
    palette = machine.palette
    if not given.numbers:
        palette.colours.clear()
        return
    if given.numbers[0] < 0:
        raise Refusal
    number = palette.wrapped(int(given.numbers[0]))
    palette.colours.pop(number, None)
    if levels := given.numbers[1:]:
        channels = zip(levels, palette.ranges[0::2], palette.ranges[1::2], strict=True)
        shares = ((level - black) / (white - black) for level, black, white in channels)
        red, green, blue = (round(255 * min(max(share, 0), 1)) for share in shares)
        palette.colours[number] = red, green, blue


@instruction("PW", 0, 1, 2, restyles=True)
def pen_width(machine: Machine, given: Instruction) -> None:
    widths = machine.palette.widths
    if min(given.numbers, default=0) < 0:
        raise Refusal
    if len(given.numbers) < 2:
        widths.clear()
    if given.numbers:
        widths[int(given.numbers[1]) if len(given.numbers) == 2 else None] = given.numbers[0]


@instruction("WU", 0, 1, restyles=True)
def width_unit(machine: Machine, given: Instruction) -> None:
    machine.palette.widths_are_relative = list(given.numbers) == [1]
    machine.palette.widths.clear()
