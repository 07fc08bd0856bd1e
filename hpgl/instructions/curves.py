"""Circles, arcs and Bézier curves, as the chords that a plotter draws for them."""

import math
from collections.abc import Sequence

import numpy as np

from plotroom.display.polylines import Floats, Point, Polylines
from plotroom.hpgl.faults import Error, Refusal
from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.tokens import Instruction

_USUAL_CHORD, _FINEST_CHORD, _LONGEST_SWEEP = 5.0, 0.5, 32767


@instruction("CT", 0, 1)
def chord_tolerance(machine: Machine, given: Instruction) -> None:
    machine.lines.chords_by_deviation = list(given.numbers) == [1]


def chord_angle(machine: Machine, given: Sequence[float], radius: float) -> float:
    """Return the degrees in a chord, from the optional parameter of an arc."""
    if not given:
        return _USUAL_CHORD
    if machine.lines.chords_by_deviation:
        angle = 2 * math.degrees(math.acos(1 - min(abs(given[0] / (radius or 1)), 1)))
    else:
        angle = abs(given[0] if machine.model.hpgl2 else int(given[0])) % 360
    return max(min(angle, 360 - angle), _FINEST_CHORD)


def arc(
    machine: Machine, centre: Point, radius: float, start: float, sweep: float, chord: float
) -> Floats:
    """Return the plotter positions along an arc that is circular in current units."""
    if abs(sweep) > _LONGEST_SWEEP:
        raise Refusal
    # A third time round adds no ink.
    if abs(sweep) > 720:
        sweep = math.copysign(360 + abs(sweep) % 360, sweep)
    chords = max(1, math.ceil(abs(sweep) / chord - 1e-9))
    machine.recorder.spend(chords)
    angles = np.radians(start + sweep * np.arange(chords + 1) / chords)
    points = np.column_stack([np.cos(angles), np.sin(angles)]) * radius * machine.frame.factor
    return _checked(machine, (points + centre).round(6))


def _checked(machine: Machine, points: Floats) -> Floats:
    if not np.abs(points).max() <= machine.model.largest:
        raise Refusal
    return points


def _follow(machine: Machine, points: Floats) -> None:
    if machine.in_polygon or machine.status.lever_up:
        machine.go([(x, y) for x, y in points[1:].tolist()], down=machine.down)
        return
    x, y = points[-1].tolist()
    if machine.down:
        machine.paper.add_lines(Polylines.of([points]), onward=True, leave_open=True)
        machine.position = x, y
    machine.go([(x, y)], down=machine.down)


@instruction("CI", 1, 2)
def circle(machine: Machine, given: Instruction) -> None:
    radius = given.numbers[0]
    chord = chord_angle(machine, given.numbers[1:], radius)
    points = arc(machine, machine.position, radius, 0, 360, chord)
    if not machine.in_polygon:
        machine.paper.add_lines(Polylines.of([points]))
        return
    ring = [(x, y, index > 0) for index, (x, y) in enumerate(points.tolist())]
    machine.polygon[-1:] = [machine.polygon[-1], ring, []]


@instruction("AA AR", 3, 4)
def arc_about(machine: Machine, given: Instruction) -> None:
    x, y, sweep = given.numbers[:3]
    centre = machine.locate(x, y, relative=given.mnemonic == "AR")
    sweep = sweep if machine.model.hpgl2 else int(sweep)
    _arc_from_here(machine, centre, sweep, given.numbers[3:])


def _arc_from_here(machine: Machine, centre: Point, sweep: float, chord: Sequence[float]) -> None:
    run, rise = np.subtract(machine.position, centre) / machine.frame.factor
    radius, start = math.hypot(run, rise), math.degrees(math.atan2(rise, run))
    _follow(
        machine, arc(machine, centre, radius, start, sweep, chord_angle(machine, chord, radius))
    )


@instruction("AT RT", 4, 5)
def arc_through(machine: Machine, given: Instruction) -> None:
    frame, numbers, relative = machine.frame, given.numbers, given.mnemonic == "RT"
    places = [machine.locate(numbers[k], numbers[k + 1], relative=relative) for k in (0, 2)]
    start, via, end = (complex(*frame.to_user(*point)) for point in (machine.position, *places))
    via, end = via - start, end - start
    turning = (via.conjugate() * end).imag
    if end == 0:
        centre, sweep = via / 2, 360.0
    elif abs(turning) <= 1e-9 * abs(via) * abs(end):
        machine.go([places[1]], down=machine.down)
        return
    else:
        centre = (abs(via) ** 2 * end - abs(end) ** 2 * via) / (2j * turning)
        sweep = float(np.angle((end - centre) / -centre, deg=True)) % 360 - 360 * (turning < 0)
    centre += start
    _arc_from_here(machine, frame.to_plotter(centre.real, centre.imag), sweep, numbers[4:])


@instruction("BZ BR")
def bezier(machine: Machine, given: Instruction) -> None:
    numbers, relative = given.numbers, given.mnemonic == "BR"
    if len(numbers) % 6:
        machine.fault(Error.PARAMETER_COUNT)
    for first in range(0, len(numbers) - 5, 6):
        pairs = ((numbers[k], numbers[k + 1]) for k in range(first, first + 6, 2))
        controls = np.array(
            [machine.position, *(machine.locate(*p, relative=relative) for p in pairs)]
        )
        # This many chords keep within half a plotter unit of the curve.
        chords = math.ceil(math.sqrt(1.5 * np.hypot(*np.diff(controls, 2, axis=0).T).max())) + 1
        machine.recorder.spend(chords)
        t = np.linspace(0, 1, chords + 1)[:, None]
        weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        _follow(machine, weights @ controls)
