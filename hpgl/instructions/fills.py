"""Rectangles, wedges and polygon mode: shapes that go into a buffer, to be edged or filled."""

import math

import numpy as np

from plotroom.display.hatch import hatch_rings
from plotroom.display.items import FillRule
from plotroom.display.polylines import Box, Floats, Polylines
from plotroom.display.style import Hatch, Shade
from plotroom.hpgl.faults import Refusal
from plotroom.hpgl.instructions.curves import arc, chord_angle
from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.tokens import Instruction

MAX_HATCH_LINES = 2000
"""A fill that needs more lines than this is drawn as a flat tone."""

# A hatch line is long, so it counts for more than its two points.
_HATCH_LINE_COST = 10
_SOLID, _HATCHED, _SHADED, _PATTERNED = (1, 2), (3, 4), 10, (11, 21, 22)


@instruction("FT", 0, 1, 2, 3)
def fill_type(machine: Machine, given: Instruction) -> None:
    fills, hpgl2 = machine.fills, machine.model.hpgl2
    if not given.numbers:
        fills.type, fills.options = 1, {}
        return
    kind = int(given.numbers[0])
    if kind == 5:
        return
    if kind not in (*_SOLID, *_HATCHED, *((_SHADED, *_PATTERNED) if hpgl2 else ())):
        raise Refusal
    if min(given.numbers[1:2], default=0) < 0:
        raise Refusal
    key = kind if hpgl2 else 0
    spacing, angle = fills.options.get(key, (None, 0.0))
    if len(given.numbers) > 1:
        spacing = given.numbers[1] * (1 if kind >= _SHADED else abs(machine.frame.factor[0]))
    if len(given.numbers) > 2:
        angle = given.numbers[2] if hpgl2 else 45 * round(given.numbers[2] / 45)
    fills.type, fills.options[key] = kind, (spacing, angle)


@instruction("PT", 0, 1)
def pen_thickness(machine: Machine, given: Instruction) -> None:
    thickness = given.numbers[0] if given.numbers else 0.3
    if not 0.1 <= thickness <= 5:
        raise Refusal
    machine.fills.thickness = thickness


@instruction("AC", 0, 2)
def anchor_corner(machine: Machine, given: Instruction) -> None:
    x, y = given.numbers or (0, 0)
    machine.fills.anchor = machine.locate(x, y, relative=False) if given.numbers else (x, y)


@instruction("RA RR EA ER", 0, 2)
def rectangle(machine: Machine, given: Instruction) -> None:
    if given.numbers:
        corner = machine.locate(*given.numbers, relative=given.mnemonic[1] == "R")
        _shape(machine, Box(*machine.position, *corner).ring, filled=given.mnemonic[0] == "R")


@instruction("WG EW", 0, 3, 4)
def wedge(machine: Machine, given: Instruction) -> None:
    if not given.numbers:
        return
    radius, start, sweep = given.numbers[:3]
    sweep = max(-360, min(sweep, 360))
    chord = chord_angle(machine, given.numbers[3:], radius)
    if not machine.model.hpgl2:
        start, sweep = int(start), int(sweep)
        chord = max(min(chord, 120), 1, abs(sweep) / 90)
    rim = arc(machine, machine.position, radius, start % 360, sweep, chord)
    ring = rim if abs(sweep) == 360 else np.vstack([machine.position, rim, machine.position])
    _shape(machine, ring, filled=given.mnemonic == "WG")


def _shape(machine: Machine, ring: Floats, *, filled: bool) -> None:
    if machine.in_polygon:
        machine.note(f"{machine.mnemonic} is not allowed in polygon mode, and was skipped")
        return
    machine.polygon_offset = machine.offset
    machine.polygon = [[(x, y, index > 0) for index, (x, y) in enumerate(ring.tolist())]]
    if filled:
        _fill(machine, Polylines.of([ring]), "evenodd")
    else:
        machine.paper.add_lines(Polylines.of([ring]))


@instruction("PM", 0, 1)
def polygon_mode(machine: Machine, given: Instruction) -> None:
    mode = given.numbers[0] if given.numbers else 0
    if mode not in (0, 1, 2):
        raise Refusal
    if mode == 0:
        machine.recorder.lift()
        machine.polygon_offset = machine.offset
        machine.polygon, machine.in_polygon = [[(*machine.position, False)]], True
    elif machine.in_polygon:
        ring = machine.polygon[-1]
        if ring and ring[0][:2] != ring[-1][:2]:
            ring.append((*ring[0][:2], machine.down and not (machine.model.hpgl2 and mode == 1)))
        if ring:
            machine.position = ring[0][:2]
        machine.polygon.append([])
        machine.in_polygon = mode == 1


@instruction("EP", 0)
def edge_polygon(machine: Machine, _: Instruction) -> None:
    vertices = _recorded(machine)
    if vertices:
        table = np.concatenate(vertices)
        down = table[:, 2] > 0
        wanted = down | np.append(down[1:], False)
        machine.paper.add_lines(Polylines.of_moves(table[wanted, :2], ~down[wanted]))


@instruction("FP", 0, 1)
def fill_polygon(machine: Machine, given: Instruction) -> None:
    rings = Polylines.of(ring[:, :2] for ring in _recorded(machine))
    _fill(machine, rings.closed(), "nonzero" if list(given.numbers) == [1] else "evenodd")


def _recorded(machine: Machine) -> list[Floats]:
    rings = [] if machine.in_polygon else [ring for ring in machine.polygon if len(ring) >= 3]
    machine.recorder.spend(sum(map(len, rings)))
    return [np.array(ring, dtype=float) for ring in rings]


def _fill(machine: Machine, rings: Polylines, rule: FillRule) -> None:
    fills, model, box = machine.fills, machine.model, rings.bounds
    if box is None or not (box.width and box.height):
        return None
    spacing, angle = fills.options.get(fills.type if model.hpgl2 else 0, (None, 0.0))
    pen = machine.current_pen()
    width = max(pen.width if pen else 0, 0.05) / model.unit
    if fills.type in _PATTERNED:
        machine.note("patterned fills are drawn as a half tone")
        return machine.paper.add_area(rings, Shade(0.5), rule)
    if fills.type == _SHADED:
        return machine.paper.add_area(rings, Shade(min((spacing or 0) / 100, 1)), rule)
    if fills.type in _SOLID or (spacing == 0 and not model.hpgl2):
        spacing = 0 if model.hpgl2 else fills.thickness / model.unit
    elif not spacing:
        spacing = machine.frame.diagonal / 100
    if spacing <= width * (1 + 1e-9) and machine.lines.type is None:
        return machine.paper.add_area(rings, Shade(), rule)
    spacing = max(spacing, min(width, 4))
    count = math.hypot(box.width, box.height) / spacing
    if count > MAX_HATCH_LINES:
        machine.note(f"a fill of over {MAX_HATCH_LINES:,} lines was drawn as a flat tone")
        return machine.paper.add_area(rings, Shade(min(width / spacing, 1)), rule)
    lines = hatch_rings(
        rings, Hatch(spacing, angle, fills.type == 4), rule=rule, through=fills.anchor
    )
    machine.recorder.spend(len(lines) * _HATCH_LINE_COST)
    return machine.paper.add_lines(lines)
