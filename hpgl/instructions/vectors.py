"""Straight moves: PU, PD, PA and PR, singly or in long runs, and ticks."""

import numpy as np

from plotroom.display.polylines import Bools, Floats, Point, Polylines
from plotroom.hpgl.faults import Error, Refusal
from plotroom.hpgl.instructions.labels import draw_symbol
from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.tokens import Instruction, Vectors


@instruction("PU PD PA PR")
def plot(machine: Machine, given: Instruction) -> None:
    letter, numbers = given.mnemonic[1], given.numbers
    if letter in "AR":
        machine.relative = letter == "R"
    else:
        machine.down = letter == "D"
        if len(numbers) < 2 and not machine.in_polygon and not machine.status.lever_up:
            margin = machine.margin
            machine.go([machine.position], down=machine.down)
            machine.margin = margin
    if len(numbers) % 2:
        machine.fault(Error.PARAMETER_COUNT)
    for x, y in zip(numbers[0::2], numbers[1::2], strict=False):
        visit(machine, x, y, relative=machine.relative, down=machine.down)


def visit(machine: Machine, x: float, y: float, *, relative: bool, down: bool) -> None:
    """Go to one point of a list. If it is out of range, only that point is dropped."""
    try:
        point = machine.locate(x, y, relative=relative)
    except Refusal:
        machine.fault(Error.OUT_OF_RANGE)
        return
    machine.go([point], down=down)
    if machine.lines.symbol[0] and not machine.in_polygon:
        draw_symbol(machine)


def plot_run(machine: Machine, run: Vectors) -> bool:
    """Do a whole run at once and return True, or do nothing if it needs the careful way."""
    frame, most = machine.frame, machine.model.largest
    special = machine.in_polygon or machine.lines.symbol[0] or machine.status.lever_up
    if special or machine.recorder.watcher or (run.counts % 2).any() or not len(run.numbers):
        return False
    if max(run.numbers.max(), -run.numbers.min()) > most:
        return False
    lifts, lowers = run.letters == ord("U"), run.letters == ord("D")
    down = _latest(lowers, lifts | lowers, machine.down)
    relative = _latest(run.letters == ord("R"), ~(lifts | lowers), machine.relative)
    given = run.numbers.reshape(-1, 2)
    if not frame.scaling and not machine.model.hpgl2:
        given = np.floor(given)
    # A bare PU or PD is a relative move of nothing: it breaks the line, or makes a dot.
    bare = (run.counts == 0) & (lifts | lowers)
    counts = run.counts // 2 + bare
    if bare.any():
        given = np.insert(given, (np.cumsum(run.counts) // 2)[bare], 0, axis=0)
    steps = np.repeat(relative | bare, counts)
    if frame.scaling:
        given = given * frame.factor + np.where(steps[:, None], 0, frame.origin)
    points = _positions(machine.position, given, steps)
    if max(points.max(), -points.min()) > most:
        return False
    inked = np.append(False, np.repeat(down, counts))
    wanted = inked | np.append(inked[1:], False)
    lines = Polylines.of_moves(points.compress(wanted, axis=0), ~inked[wanted])
    machine.paper.add_lines(lines, onward=bool(inked[1]), leave_open=bool(inked[-1]))
    machine.down, machine.relative = bool(down[-1]), bool(relative[-1])
    machine.position = machine.margin = machine.actual = (
        points[-1, 0].item(),
        points[-1, 1].item(),
    )
    return True


def _latest(values: Bools, valid: Bools, before: bool) -> Bools:
    """Return, at each place, the last valid value so far."""
    index = np.maximum.accumulate(np.where(valid, np.arange(1, len(values) + 1), 0))
    latest: Bools = np.append(before, values)[index]
    return latest


def _positions(start: Point, given: Floats, steps: Bools) -> Floats:
    """Return the start and then each position, where those marked as steps are relative."""
    points, steps = np.vstack([start, given]), np.append(False, steps)
    if not steps.any():
        return points
    anchor = np.maximum.accumulate(np.where(steps, 0, np.arange(len(steps))))
    travelled = np.cumsum(points * steps[:, None], axis=0)
    positions: Floats = points.take(anchor, axis=0) + (travelled - travelled.take(anchor, axis=0))
    return positions


@instruction("TL", 0, 1, 2)
def tick_length(machine: Machine, given: Instruction) -> None:
    above, below = (*given.numbers, 0)[:2] if given.numbers else (0.5, 0.5)
    if max(abs(above), abs(below)) > 128:
        raise Refusal
    machine.lines.ticks = above, below


@instruction("XT YT", 0)
def tick(machine: Machine, given: Instruction) -> None:
    across, up = machine.frame.span
    along = np.array((0, up) if given.mnemonic == "XT" else (across, 0)) / 100
    above, below = machine.lines.ticks
    ends = np.array([above * along, -below * along]) + machine.position
    machine.paper.add_lettering(Polylines.of([ends]))
