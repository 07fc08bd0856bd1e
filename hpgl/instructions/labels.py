"""Lettering: labels, user-defined characters, symbols, and moves by character cells.

Vectors in the plane are complex numbers here, so that a turn is a product.
"""

import cmath
import math
import re
import unicodedata
from typing import NamedTuple

import numpy as np

from plotroom.display.items import Text
from plotroom.display.letter import characters_of, letter
from plotroom.display.polylines import Point, Polylines
from plotroom.hpgl.charsets import decode_label
from plotroom.hpgl.faults import Error, Refusal
from plotroom.hpgl.instructions.table import instruction
from plotroom.hpgl.machine import Machine
from plotroom.hpgl.tokens import Instruction

MAX_LABEL = 100_000
_STORED_LABEL = 150
_MM_A_POINT = 25.4 / 72
_CONTROLS = re.compile(rb"([\x08-\x0b\x0e\x0f])")
# In cells and lines: backspace, half a backspace, line feed and reverse line feed.
_MOTIONS = {b"\b": (-1, 0), b"\t": (-0.5, 0), b"\n": (0, 1), b"\v": (0, -1)}


class _Cell(NamedTuple):
    """The geometry of a character, in plotter units."""

    width: float
    height: float
    direction: complex
    advance: complex
    feed: complex


def _cell(machine: Machine) -> _Cell:
    lettering, unit = machine.lettering, machine.model.unit
    if lettering.size is None:
        font = lettering.font
        body = font.points * _MM_A_POINT / unit
        width = 0.4 * body if font.proportional else 25.4 / font.per_inch / 1.5 / unit
        height = 0.67 * body
    elif lettering.size_is_relative:
        width, height = np.multiply(lettering.size, machine.frame.span) / 100
    else:
        width, height = np.multiply(lettering.size, 10 / unit)
    run, rise = lettering.direction
    if lettering.direction_is_relative:
        run, rise = run * machine.frame.span[0], rise * machine.frame.span[1]
    direction = complex(run, rise) / math.hypot(run, rise)
    across, down = 1.5 * width, -2j * height
    # The four text paths: to the right, down, to the left, up. A line feed is a right turn.
    advance, feed = [(across, down), (down, -across), (-across, -down), (-down, across)][
        lettering.path
    ]
    advance *= (1 + lettering.extra_space[0]) * direction
    feed *= (1 + lettering.extra_space[1]) * direction * (-1 if lettering.feeds_backwards else 1)
    return _Cell(float(width), float(height), direction, advance, feed)


def _point(place: complex) -> Point:
    return place.real, place.imag


def _move(machine: Machine, place: complex, *, down: bool = False) -> None:
    """Move the pen without setting the margin."""
    if not machine.in_range(*_point(place)):
        raise Refusal(Error.POSITION_OVERFLOW)
    margin = machine.margin
    machine.go([_point(place)], down=down)
    machine.margin = margin


def _returned(machine: Machine, place: complex) -> complex:
    """Return where a carriage return leads. It undoes only travel along the line."""
    along = _cell(machine).direction * (1j if machine.lettering.path % 2 else 1)
    return place - along * ((place - complex(*machine.margin)) / along).real


def cells_from_margin(machine: Machine) -> tuple[float, Point]:
    """Return how many cells along the line the pen is from its margin, and where that is."""
    place, advance = complex(*machine.position), _cell(machine).advance
    margin = _returned(machine, place)
    if abs(advance) < 1 or not machine.in_range(*_point(margin)):
        return 0, machine.position
    return ((place - margin) / advance).real, _point(margin)


@instruction("LB BL PB")
def label(machine: Machine, given: Instruction) -> None:
    lettering, text = machine.lettering, given.text
    if machine.in_polygon:
        machine.note(f"{given.mnemonic} is not allowed in polygon mode, and was skipped")
        return
    if not lettering.draws_terminator:
        text = text.removesuffix(machine.lexer.terminator)
    if len(text) > MAX_LABEL:
        machine.note(f"a label was cut to {MAX_LABEL:,} characters")
    if given.mnemonic == "PB":
        text = lettering.stored
        machine.recorder.spend(20 * len(text))
    else:
        lettering.stored = text[:_STORED_LABEL]
    if given.mnemonic == "BL":
        return
    for index, line in enumerate(text[:MAX_LABEL].split(b"\r")):
        if index:
            _move(machine, _returned(machine, complex(*machine.position)))
        _letter_line(machine, line)


def _letter_line(machine: Machine, line: bytes) -> None:
    """Letter what stands between two carriage returns, placed about the pen as LO says."""
    runs, travel = _runs(machine, line)
    start, origin = complex(*machine.position), machine.lettering.origin
    if not machine.in_range(*_point(start + travel)):
        raise Refusal(Error.POSITION_OVERFLOW)
    if runs and origin != 1:
        offset = _origin_offset(runs, origin)
        if origin % 10 > 3:
            # Centred and right-aligned lines leave the pen where it was along the line.
            along = runs[0][2].advance or 1
            travel -= along * (travel / along).real
    else:
        offset = 0j
    for place, characters, cell in runs:
        _letter(machine, characters, start + offset + place, cell)
    _move(machine, start + travel)


_Run = tuple[complex, list[str], _Cell]


def _runs(machine: Machine, line: bytes) -> tuple[list[_Run], complex]:
    """Return each run of characters with its place from the start, and where the pen ends."""
    lettering, cell = machine.lettering, _cell(machine)
    runs, place = [], 0j
    for part in _CONTROLS.split(line):
        if part in _MOTIONS:
            place += _MOTIONS[part][0] * cell.advance + _MOTIONS[part][1] * cell.feed
        elif part in (b"\x0e", b"\x0f"):
            lettering.alternate = part == b"\x0e"
            cell = _cell(machine)
        elif text := decode_label(part, lettering.font.character_set):
            if unicodedata.combining(text[0]):
                text, place = " " + text, place - cell.advance
            characters = characters_of(text)
            runs.append((place, characters, cell))
            place += len(characters) * cell.advance
    return runs, place


def _origin_offset(runs: list[_Run], origin: int) -> complex:
    """Return the shift that puts the pen at the side or corner of the lettering that LO names."""
    direction = runs[0][2].direction
    column, row = divmod(origin % 10 - 1, 3)
    # Line feeds before the first character move the line, and are no part of its box.
    corners = [
        (place - runs[0][0] + count * cell.advance) / direction + corner
        for place, characters, cell in runs
        for count in (0, len(characters) - 1)
        for corner in (0, complex(cell.width, cell.height))
    ]
    x, y = [corner.real for corner in corners], [corner.imag for corner in corners]
    shift = complex(
        np.interp(column, (0, 2), (min(x), max(x))), np.interp(row, (0, 2), (min(y), max(y)))
    )
    if origin > 10:
        cell = runs[0][2]
        shift -= complex((1 - column) * cell.width, (1 - row) * cell.height) / 2
    return -shift * direction


def _letter(machine: Machine, characters: list[str], place: complex, cell: _Cell) -> None:
    usual = cmath.isclose(cell.advance, 1.5 * cell.width * cell.direction)
    size, angle = (cell.width, cell.height), math.degrees(cmath.phase(cell.direction))
    for index, string in enumerate(["".join(characters)] if usual else characters):
        if string.strip() and all(size):
            where = _point(place + index * cell.advance)
            machine.paper.add_text(string, where, size, angle, machine.lettering.slant)


def _draw_glyph(machine: Machine, lines: Polylines, cell: _Cell) -> None:
    """Draw lines given in character widths and heights from the pen."""
    x, y = lines.points.T
    leaning = x * cell.width + y * cell.height * (machine.lettering.slant + 1j)
    places = complex(*machine.position) + leaning * cell.direction
    if not np.abs(places).max(initial=0) <= 2 * machine.model.largest:
        raise Refusal(Error.POSITION_OVERFLOW)
    machine.paper.add_lettering(lines.with_points(np.column_stack([places.real, places.imag])))


def draw_symbol(machine: Machine) -> None:
    """Draw the character of symbol mode, centred on the pen."""
    lines = letter(Text(decode_label(*machine.lines.symbol), (0, 0), 1, pitch=1.5), quiet=True)
    if box := lines.bounds:
        _draw_glyph(machine, lines.with_points(lines.points - box.centre), _cell(machine))


@instruction("CP", 0, 2)
def character_plot(machine: Machine, given: Instruction) -> None:
    cell, place = _cell(machine), complex(*machine.position)
    if not given.numbers:
        _move(machine, _returned(machine, place) + cell.feed)
        return
    cells, lines = given.numbers
    inked = machine.down and not machine.model.hpgl2
    _move(machine, place + cells * cell.advance - lines * cell.feed, down=inked)


@instruction("UC")
def user_character(machine: Machine, given: Instruction) -> None:
    cell, start = _cell(machine), complex(*machine.position)
    if not given.numbers:
        _move(machine, _returned(machine, start))
        return
    strokes: list[list[Point]] = []
    x = y = 0.0
    down, run = False, None
    for number in given.numbers:
        if not abs(number) < 99:
            down = number > 0
            strokes += [[(x, y)]] * down
        elif run is None:
            run = number
        else:
            x, y, run = x + run / 4, y + number / 8, None
            if down:
                strokes[-1].append((x, y))
    if run is not None:
        machine.fault(Error.PARAMETER_COUNT)
    _draw_glyph(machine, Polylines.of(strokes), cell)
    _move(machine, start + cell.advance)
