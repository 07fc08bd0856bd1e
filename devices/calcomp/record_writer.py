"""A drawing as the records of a CalComp 907 controller."""

from itertools import pairwise

import numpy as np

from plotroom.devices.calcomp import record_codes as codes
from plotroom.devices.calcomp.commands import DOWN, PAGE, PEN, UP, Commands
from plotroom.devices.calcomp.planning import plan_commands
from plotroom.devices.calcomp.profile import DrumProfile
from plotroom.devices.options import WriteOptions
from plotroom.display.drawing import Drawing
from plotroom.display.polylines import ranks

_PLACES = codes.USUAL_RADIX ** np.arange(codes.MOST_DIGITS)[::-1]
_LONGEST_MOVE = codes.USUAL_RADIX**codes.MOST_DIGITS - 1
# A command that starts within this many values ends within a 128-byte record, framing and all.
_FILL = 119
_SETTINGS = bytes([codes.RADIX, codes.USUAL_RADIX - 1, codes.SETTING, 0x0A, codes.SCALE, 1])
_BIASED = bytes((value + codes.BIAS) % 256 for value in range(256))


def write_records(drawing: Drawing, profile: DrumProfile, options: WriteOptions) -> bytes:
    records = [_address(1) + _SETTINGS]
    for number, page in enumerate(plan_commands(drawing, profile, options), start=1):
        records += [_address(number)] * (number > 1) + packed(page[page["action"] != PAGE])
    opening, closing = bytes([codes.SYNC, codes.BIAS]), bytes([codes.END]) + b"\n"
    return b"".join(opening + record.translate(_BIASED) + closing for record in records)


def _address(number: int) -> bytes:
    return bytes([codes.SEARCH, *(number // _PLACES % codes.USUAL_RADIX).tolist()])


def packed(commands: Commands) -> list[bytes]:
    """Return the values of each record. No command is split between two."""
    commands = _within_reach(commands)
    moves = np.column_stack([commands["x"], commands["y"]])
    sizes = np.abs(moves)[:, :, None]
    needed = sizes >= _PLACES
    x, y = (needed.sum(axis=2) * np.sign(moves)).T
    digits = sizes // _PLACES % codes.USUAL_RADIX
    values = np.column_stack([codes.CODE_OF_SHAPE[x, y], digits.reshape(len(moves), -1)])
    used = np.column_stack([np.ones(len(moves), dtype=bool), needed.reshape(len(moves), -1)])
    for action, code in ((DOWN, codes.PEN_DOWN), (UP, codes.PEN_UP), (PEN, codes.CHOOSE_PEN)):
        values[commands["action"] == action, 0] = code
    pens = commands["action"] == PEN
    values[pens, 1], used[pens, 1] = commands["value"][pens], True

    data, lengths = values[used].astype(np.uint8).tobytes(), used.sum(axis=1)
    starts = np.cumsum(lengths) - lengths
    cuts = starts[np.diff(starts // _FILL, prepend=-1) > 0]
    return [data[start:end] for start, end in pairwise([*cuts.tolist(), len(data)])]


def _within_reach(commands: Commands) -> Commands:
    """Split the moves that three digits cannot hold into equal parts."""
    parts = (np.maximum(np.abs(commands["x"]), np.abs(commands["y"])) - 1) // _LONGEST_MOVE + 1
    parts = parts.clip(1).astype(np.int64)
    split, nth, whole = np.repeat(commands, parts), ranks(parts), np.repeat(parts, parts)
    for axis in "xy":
        split[axis] = split[axis] * (nth + 1) // whole - split[axis] * nth // whole
    return split
