"""The ten commands of an incremental plotter, as the IBM 1620 and the IBM 1130 gave them."""

import numpy as np
from numpy.typing import NDArray

from plotroom.devices.calcomp.commands import DOWN, MOVE, UP, Commands, commands_of
from plotroom.devices.calcomp.stepping import staircase
from plotroom.display.polylines import Ints, Polylines

Digits = NDArray[np.uint8]
"""Commands by their numbers on the 1620."""

# Action, x, y and the 1130's word, for each digit in turn.
_ACTIONS, _X, _Y, WORDS = np.array([
    (DOWN, 0, 0, 0x8000),
    (MOVE, 0, 1, 0x0800),
    (MOVE, 1, 1, 0x4800),
    (MOVE, 1, 0, 0x4000),
    (MOVE, 1, -1, 0x5000),
    (MOVE, 0, -1, 0x1000),
    (MOVE, -1, -1, 0x3000),
    (MOVE, -1, 0, 0x2000),
    (MOVE, -1, 1, 0x2800),
    (UP, 0, 0, 0x0400),
]).T  # fmt: skip

_DIGIT_OF_STEP = np.zeros((3, 3), dtype=np.uint8)
_DIGIT_OF_STEP[_X[1:9], _Y[1:9]] = range(1, 9)


def commands_in(digits: Digits, offsets: Ints) -> Commands:
    """Return a command for each run of one digit."""
    starts = np.flatnonzero(np.diff(digits, prepend=np.uint8(10)))
    counts, digit = np.diff(starts, append=len(digits)), digits[starts]
    x, y = _X[digit] * counts, _Y[digit] * counts
    return commands_of(len(starts), action=_ACTIONS[digit], x=x, y=y, offset=offsets[starts])


def step_counts(commands: Commands) -> Ints:
    """Return how many digits each command takes."""
    steps = np.maximum(np.abs(commands["x"]), np.abs(commands["y"])).astype(np.int64)
    counts: Ints = steps + np.isin(commands["action"], (DOWN, UP))
    return counts


def digits_of(commands: Commands) -> Digits:
    """Return a digit for each step, and for each raising and lowering of the pen."""
    actions = commands["action"]
    path = np.cumsum(np.vstack([(0, 0), np.column_stack([commands["x"], commands["y"]])]), axis=0)
    runs = np.diff(staircase(Polylines.of([path])).points, axis=0).astype(np.int64)
    x, y = np.sign(runs).T
    digits = np.empty(step_counts(commands).sum(), dtype=np.uint8)
    of_pen = np.repeat(actions != MOVE, step_counts(commands))
    digits[~of_pen] = np.repeat(_DIGIT_OF_STEP[x, y], np.abs(runs).max(axis=1))
    digits[of_pen] = np.where(actions[np.isin(actions, (DOWN, UP))] == UP, 9, 0)
    return digits
