"""The records of CalComp's 906 and 907 controllers."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from plotroom.devices.calcomp import record_codes as codes
from plotroom.devices.calcomp.commands import (
    ADDRESS,
    DOWN,
    MOVE,
    PAGE,
    PEN,
    UP,
    Commands,
    commands_of,
    latest,
    parse,
    pen_is_down,
)
from plotroom.devices.calcomp.drum import Drum, play, travel_of
from plotroom.devices.calcomp.profile import DrumProfile
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, warn
from plotroom.display.files import decode_text, marked_encoding
from plotroom.display.polylines import Bools, Ints, offsets_of
from plotroom.display.tally import Tally

LONGEST_RECORD = 2048

# A plot too wide for the drums of 0.01 inch is taken to be for one of CalComp's later plotters.
_FINE_STEP, _FINE_CARRIAGE = 0.0125, 69_000

_ACTIONS = np.where(codes.SHAPE_OF_CODE.any(axis=1), MOVE, -1)
_ACTIONS[[codes.PEN_DOWN, codes.PEN_UP, codes.CHOOSE_PEN, codes.SEARCH]] = DOWN, UP, PEN, ADDRESS

# The values in a command, its code included. Nought marks a code whose length is not known.
_SIZES = np.where(_ACTIONS == MOVE, 1 + np.abs(codes.SHAPE_OF_CODE).sum(axis=1), 0)
_SIZES[[codes.NOTHING, codes.PEN_DOWN, codes.PEN_UP]] = 1
_SIZES[[codes.CHOOSE_PEN, codes.RADIX, codes.SCALE]] = 2
_SIZES[codes.SEARCH] = 4
_LONGEST_MOVE = 1 + 2 * codes.MOST_DIGITS
_SHIFTED = "so what follows may be shifted"


class RecordParser:
    """Records stand alone but for the radix and the scale, so many are decoded side by side."""

    def __init__(self) -> None:
        self._held, self._offset = b"", 0
        self._radix, self._scale = 0, 1
        self._tally = Tally()
        self._any_record = False

    def feed(self, data: bytes) -> Commands:
        data = self._held + data
        last = data.rfind(codes.SYNC)
        whole = last if last > data.rfind(codes.END) else len(data)
        commands = self._decode(data[:whole])
        self._held, self._offset = data[whole:], self._offset + whole
        self._check_lengths(np.array([0]), np.array([len(self._held)]))
        return commands

    def finish(self) -> Commands:
        commands, self._held = self._decode(self._held), b""
        if not self._any_record:
            raise InputError("it holds no 907 record, which starts with the bytes 02 20")
        self._tally.report()
        return commands

    def _note(self, remark: str, places: Ints) -> None:
        for place in places.tolist():
            self._tally.add(remark, self._offset + place)

    def _check_lengths(self, starts: Ints, ends: Ints) -> None:
        for start in starts[ends - starts > LONGEST_RECORD][:1]:
            raise InputError(
                f"byte {self._offset + start}: a record passes the limit of {LONGEST_RECORD:,}"
                " bytes; it should end with the byte 03"
            )

    def _decode(self, data: bytes) -> Commands:
        if codes.SYNC not in data:
            return commands_of(0)
        values, places, bounds = self._records(np.frombuffer(data, np.uint8))
        # The padding lets a command at the very end be measured like any other.
        values = np.append(values, np.zeros(_LONGEST_MOVE, dtype=np.int64))
        starts = np.flatnonzero(self._starts(values, places, bounds))
        code, operand, places = values[starts], values[starts + 1], places[starts]
        radices = latest(code == codes.RADIX, operand[code == codes.RADIX] + 1, self._radix)
        scales = latest(code == codes.SCALE, operand[code == codes.SCALE].clip(1), self._scale)
        if len(starts):
            self._radix, self._scale = int(radices[-1]), int(scales[-1])
        scaled = (code == codes.SCALE) & (operand > 1)
        self._note("a scale was taken to multiply the moves after it", places[scaled])
        x, y = self._moves(values, starts, radices, places) * scales
        actions, offsets = _ACTIONS[code], places + self._offset
        value = operand * (actions == PEN)
        commands = commands_of(len(starts), action=actions, x=x, y=y, value=value, offset=offsets)
        return commands[actions >= 0]

    def _records(self, data: NDArray[np.uint8]) -> tuple[Ints, Ints, Ints]:
        """Return the values in records, the place of each, and where each record's values start."""
        marks = np.flatnonzero((data == codes.SYNC) | (data == codes.END))
        ends = np.append(marks[1:], len(data))
        # Some sites sent the sync byte twice.
        opened = (data[marks] == codes.SYNC) & (ends > marks + 1)
        starts, ends = marks[opened], ends[opened]
        self._check_lengths(starts, ends)
        biased = data[starts + 1] == codes.BIAS
        self._note(f"a record's bias is not 20; it was skipped, {_SHIFTED}", starts[~biased])
        starts, ends = starts[biased], ends[biased]
        self._any_record |= bool(len(starts))
        self._note("a record has no end byte", starts[np.append(data, 0)[ends] != codes.END])
        edges = np.zeros(len(data) + 1, dtype=np.int8)
        edges[starts + 2] += 1
        edges[ends] -= 1
        inside = np.cumsum(edges[:-1], dtype=np.int8) > 0
        # Line ends come from folding a file; any other control byte is damage.
        stray = inside & (data < codes.BIAS) & (data != ord("\n")) & (data != ord("\r"))
        self._note("a control byte in a record was skipped", np.flatnonzero(stray))
        places = np.flatnonzero(inside & (data >= codes.BIAS))
        bounds = np.append(np.searchsorted(places, starts), len(places))
        return data[places].astype(np.int64) - codes.BIAS, places, bounds

    def _starts(self, values: Ints, places: Ints, bounds: Ints) -> Bools:
        """Mark the values that start a command, taking one command of every record at a time."""
        sizes, starts = _sizes(values), np.zeros(len(values), dtype=bool)
        at, ends = bounds[:-1].copy(), bounds[1:]
        going = np.flatnonzero(at < ends)
        while len(going):
            size = sizes[at[going]]
            whole = (size > 0) & (at[going] + size <= ends[going])
            going = going[whole]
            starts[at[going]] = True
            at[going] += size[whole]
            going = going[at[going] < ends[going]]
        # A checksum is a last value, from 21 to 40, that makes the sum a multiple of 32.
        alone = (ends - at == 1) & (values[at] > 0x20) & (values[at] <= 0x40)
        adds_up = np.diff(offsets_of(values)[bounds]) % 32 == 0
        self._note(f"a record fails its checksum, {_SHIFTED}", places[at[alone & ~adds_up]])
        left = at[(at < ends) & ~alone]
        self._note(f"a record ends inside a command, {_SHIFTED}", places[left[sizes[left] > 0]])
        unknown = left[sizes[left] == 0]
        for code in np.unique(values[unknown]):
            remark = f"code {code:02X} is not known; the rest of its record was skipped, {_SHIFTED}"
            self._note(remark, places[unknown[values[unknown] == code]])
        return starts

    def _moves(self, values: Ints, starts: Ints, radices: Ints, places: Ints) -> Ints:
        """Return the X and the Y of each command."""
        shapes = codes.SHAPE_OF_CODE[values[starts]].T
        for place in places[(radices == 1) | (radices > 128)][:1]:
            raise InputError(f"byte {self._offset + place}: the radix must be from 2 to 128")
        guessed = (radices == 0) & (np.abs(shapes) > 1).any(axis=0)
        self._note(f"no radix is declared; {codes.USUAL_RADIX} was assumed", places[guessed])
        radices = np.where(radices, radices, codes.USUAL_RADIX)
        moves, at, wrong = np.zeros_like(shapes), starts + 1, np.zeros(len(starts), dtype=bool)
        for move, digits in zip(moves, np.abs(shapes), strict=True):
            for nth in range(codes.MOST_DIGITS):
                more = digits > nth
                wrong |= more & (values[at] >= radices)
                np.copyto(move, move * radices + values[at], where=more)
                at += more
        self._note(f"a move has a digit beyond the radix, {_SHIFTED}", places[wrong])
        signed: Ints = moves * np.sign(shapes)
        return signed


def _sizes(values: Ints) -> Ints:
    """Return the length of the command that would start at each value."""
    sizes: Ints = _SIZES[values]
    at = np.flatnonzero((values == codes.SETTING) | (values == codes.EXTENSION))
    setting, kind = values[at] == codes.SETTING, values[at + 1]
    sizes[at] = np.select(
        [
            setting & (kind == 0x0A),
            setting & np.isin(kind, (2, 3)),
            np.where(setting, np.isin(kind, (4, 5, 6)), kind == 0x3F),
        ],
        [2, 3, 3 + 2 * values[at + 2]],
    )
    return sizes


def read_records(data: bytes, profile: DrumProfile | None) -> Drawing:
    if marked_encoding(data):
        data = decode_text(data).encode()
    commands = _with_pages(parse(data, RecordParser()))
    return play(commands, Drum.of(profile) if profile else _likeliest_drum(commands))


def _with_pages(commands: Commands) -> Commands:
    """Start a page at each search address where the pen waits at the foot of clear paper.

    Programs also gave an address for every change of origin, in the middle of a picture.
    """
    x, y = (np.cumsum(commands[axis], dtype=float) for axis in "xy")
    down = pen_is_down(commands)
    behind = np.maximum.accumulate(np.where(down, x, -np.inf))
    ahead = np.minimum.accumulate(np.where(down, x, np.inf)[::-1])[::-1]
    clear = np.isfinite(behind) & (behind < x) & (x <= ahead) & (y == 0)
    commands["action"][clear & (commands["action"] == ADDRESS)] = PAGE
    return commands


def _likeliest_drum(commands: Commands) -> Drum:
    travel = travel_of(commands)
    drum = replace(Drum.narrowest(travel), pens=None)
    if travel <= drum.carriage:
        return drum
    warn(
        f"the plot is {travel:,} steps across, too wide for steps of {drum.step:g} mm, so"
        f" {_FINE_STEP:g} mm was assumed; --from-device names the plotter that it was made for"
    )
    return replace(drum, step=_FINE_STEP, carriage=_FINE_CARRIAGE, length=0)
