"""What a drum plotter is told to do, apart from the code that it is told in."""

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Ints

MOVE, DOWN, UP, PEN, PAGE, ADDRESS = range(6)
"""A command's action. `PEN` has a number as its value, and `PAGE` a length in steps or 0."""

MAX_COMMANDS = 25_000_000
MAX_PAGES = 1000

Commands = NDArray[Any]
"""Rows of action, x and y in steps, value, and the byte at which the command was read."""

_ROW = np.dtype([("action", "u1"), ("x", "i4"), ("y", "i4"), ("value", "i4"), ("offset", "i4")])
_CHUNK = 1 << 20


class Parser(Protocol):
    """Bytes in, split anywhere, and commands out."""

    def feed(self, data: bytes) -> Commands: ...

    def finish(self) -> Commands:
        """Return what was held back, and warn of whatever was skipped."""


def commands_of(count: int, **columns: Any) -> Commands:
    rows = np.zeros(count, dtype=_ROW)
    for name, values in columns.items():
        rows[name] = values
    return rows


def parse(data: bytes, parser: Parser) -> Commands:
    """Return the commands of a whole file."""
    parts, count = [], 0
    for start in range(0, len(data), _CHUNK):
        parts.append(parser.feed(data[start : start + _CHUNK]))
        if (count := count + len(parts[-1])) > MAX_COMMANDS:
            raise InputError(f"it passes the limit of {MAX_COMMANDS:,} moves; split the plot")
    return np.concatenate([*parts, parser.finish()])


def latest(marked: Bools, values: Ints, before: int) -> Ints:
    """Return for each place the value at the last mark, given one value for each mark."""
    return np.append(before, values)[np.cumsum(marked)]


def pen_is_down(commands: Commands) -> Bools:
    """Say whether the pen is down after each command. A change of pen or page lifts it."""
    actions = commands["action"]
    changes = (actions != MOVE) & (actions != ADDRESS)
    down: Bools = np.append(False, actions[changes] == DOWN)[np.cumsum(changes)]
    return down
