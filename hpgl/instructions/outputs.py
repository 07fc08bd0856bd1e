"""The instructions that a plotter answers, and digitising."""

from collections.abc import Iterable

from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.tokens import Instruction


def _answer(machine: Machine, values: Iterable[float]) -> None:
    machine.replies.append(",".join(f"{round(value, 4) + 0.0:.10g}" for value in values))


@instruction("OA", 0)
def actual_position(machine: Machine, _: Instruction) -> None:
    x, y = machine.actual if machine.model.real else machine.position
    lowered = machine.down and (x, y) == machine.position
    _answer(machine, (round(x), round(y), lowered))


@instruction("OC", 0)
def commanded_position(machine: Machine, _: Instruction) -> None:
    x, y = machine.frame.to_user(*machine.position)
    _answer(
        machine,
        (x, y, machine.down) if machine.frame.scaling else (round(x), round(y), machine.down),
    )


@instruction("DP DC", 0)
def digitise(machine: Machine, given: Instruction) -> None:
    machine.status.digitising = given.mnemonic == "DP"


@instruction("OD", 0)
def digitised_point(machine: Machine, _: Instruction) -> None:
    machine.status.point_ready = False
    _answer(machine, map(round, machine.status.digitised or (0, 0, 0)))


@instruction("OE", 0)
def error(machine: Machine, _: Instruction) -> None:
    _answer(machine, [machine.status.error])
    machine.status.error = 0


@instruction("OF", 0)
def factors(machine: Machine, _: Instruction) -> None:
    _answer(machine, [round(1 / machine.model.unit)] * 2)


@instruction("OH OP OW", 0)
def rectangle(machine: Machine, given: Instruction) -> None:
    boxes = {"OH": machine.frame.limits, "OP": machine.frame.corners, "OW": machine.window}
    machine.status.corners_changed &= given.mnemonic != "OP"
    _answer(machine, map(round, boxes[given.mnemonic]))


@instruction("OI", 0)
def identity(machine: Machine, _: Instruction) -> None:
    machine.replies.append(machine.model.identity)


@instruction("OO", 0)
def options(machine: Machine, _: Instruction) -> None:
    knows = machine.model.knows
    _answer(machine, (0, 1, 0, 0, knows("CI"), knows("PM"), 0, knows("GM")))


@instruction("OS", 0)
def status_byte(machine: Machine, _: Instruction) -> None:
    status = machine.status
    bits = (machine.down, status.corners_changed, status.point_ready, status.initialised,
            not status.lever_up, bool(status.error))  # fmt: skip
    _answer(machine, [sum(bit << place for place, bit in enumerate(bits))])
    status.initialised = False


@instruction("OG OK OL OT", 0)
def housekeeping(machine: Machine, given: Instruction) -> None:
    stored = len(machine.lettering.stored.rstrip(machine.lexer.terminator))
    carousel = (-1, 2**machine.model.pens - 1)
    _answer(
        machine,
        {"OG": (0, 0), "OK": (0,), "OL": (stored, stored, 0), "OT": carousel}[given.mnemonic],
    )
