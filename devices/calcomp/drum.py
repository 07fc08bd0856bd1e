"""The drum and its carriage: commands in, pages out."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Self

import numpy as np

from plotroom.devices.calcomp.commands import (
    MAX_PAGES,
    PAGE,
    PEN,
    Commands,
    latest,
    pen_is_down,
)
from plotroom.devices.calcomp.profile import TAIL, DrumProfile
from plotroom.devices.calcomp.stepping import inked
from plotroom.devices.profile_files import load_profile
from plotroom.display.compiled import compiled
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError, warn
from plotroom.display.fit import Placement
from plotroom.display.items import Strokes
from plotroom.display.polylines import Box, Ints, Polylines
from plotroom.display.style import Pen

_BUILT_IN = ("calcomp565", "calcomp563")
_WORTH_COMPILING = 500_000


@dataclass(frozen=True, kw_only=True)
class Drum:
    """A machine. Its `carriage` travels that many steps; other lengths are millimetres."""

    step: float
    carriage: int
    roll: float
    length: float
    """The least length of a page that does not give its own."""
    pen_width: float
    pens: int | None = None
    """None for a machine that has as many as are asked for."""

    @classmethod
    def of(cls, profile: DrumProfile) -> Self:
        length, width = profile.sheet().size
        return cls(
            step=profile.step,
            carriage=round(width / profile.step),
            roll=profile.roll,
            length=0 if profile.uncut else length,
            pen_width=profile.pen_width,
            pens=profile.pens,
        )

    @classmethod
    def narrowest(cls, travel: int) -> Self:
        """Return the first built-in drum whose carriage travels so far, or else the widest."""
        profiles = map(load_profile, _BUILT_IN)
        drums = [cls.of(profile) for profile in profiles if isinstance(profile, DrumProfile)]
        return next((drum for drum in drums if travel <= drum.carriage), drums[-1])


def travel_of(commands: Commands) -> int:
    """Return how far from its lower stop the commands take a carriage that has no upper one."""
    y = np.cumsum(commands["y"], dtype=np.int64)
    return int((y - np.minimum.accumulate(y).clip(max=0)).max(initial=0))


def play(commands: Commands, drum: Drum) -> Drawing:
    """Return what the drum draws. The pen starts up, with the carriage at its lower stop."""
    breaks = np.flatnonzero(commands["action"] == PAGE)
    if len(breaks) > MAX_PAGES:
        offset = commands["offset"][breaks[MAX_PAGES]]
        raise InputError(f"byte {offset}: it passes the limit of {MAX_PAGES:,} pages")
    if not (sheets := list(_sheets(commands, breaks, drum))):
        raise InputError("it draws nothing: the pen is never lowered on the paper")
    ink = iter(inked([part for _, lines in sheets for part in lines.values()], drum.step))
    return Drawing(
        [
            _page(dict(zip(lines, islice(ink, len(lines)), strict=True)), length, drum)
            for length, lines in sheets
        ]
    )


def _sheets(
    commands: Commands, breaks: Ints, drum: Drum
) -> Iterator[tuple[float, dict[int, Polylines]]]:
    """Yield the length, or 0 if none is given, and the lines of each page that has ink."""
    y, pens = _carriage(commands, drum), _pens(commands, drum)
    for start, end in pairwise(np.unique([0, *breaks, len(commands)]).tolist()):
        opening = commands[start]
        length = int(opening["value"]) * drum.step if opening["action"] == PAGE else 0
        if lines := _trace(commands[start:end], y[start:end], pens[start:end], drum):
            yield length, lines


def _carriage(commands: Commands, drum: Drum) -> Ints:
    """Return where the carriage stands after each command."""
    asked = commands["y"].astype(np.int64)
    y = np.cumsum(asked)
    if (beyond := (y < 0) | (y > drum.carriage)).any():
        compiled(_between_stops, when=len(y) > _WORTH_COMPILING)(asked, drum.carriage, y)
        lost = int(np.abs(np.diff(y, prepend=0) - asked).sum())
        warn(
            f"byte {commands['offset'][beyond.argmax()]}: the carriage ran into its stops,"
            f" {drum.carriage * drum.step:.0f} mm apart, and lost {lost:,} step{'s' * (lost > 1)};"
            " what follows is shifted"
        )
    return y


def _between_stops(moves: Ints, top: int, places: Ints) -> None:
    place = 0
    for index in range(len(moves)):
        place = min(max(place + moves[index], 0), top)
        places[index] = place


def _pens(commands: Commands, drum: Drum) -> Ints:
    """Return the pen that is held after each command."""
    changes = commands["action"] == PEN
    numbers = commands["value"][changes].clip(1)
    if drum.pens and (lacking := numbers > drum.pens).any():
        warn(
            f"byte {commands['offset'][changes][lacking][0]}: the plotter has no pen"
            f" {numbers[lacking][0]}; pen 1 draws for those it lacks ({lacking.sum():,} in all)"
        )
        numbers[lacking] = 1
    return latest(changes, numbers, 1)


def _trace(commands: Commands, y: Ints, pens: Ints, drum: Drum) -> dict[int, Polylines]:
    """Return each pen's lines on one page, in steps."""
    x, down = np.cumsum(commands["x"], dtype=np.int64), pen_is_down(commands)
    last, overrun = _end_of_roll(x, round(drum.roll / drum.step))
    if down[last:].any():
        warn(
            f"byte {commands['offset'][last]}: the {drum.roll / 1000:.3g} m roll ran out,"
            " and the rest of the page was not drawn"
        )
    rows = np.flatnonzero(down[: last + 1])
    points, pens = np.column_stack([x[rows], y[rows]]), pens[rows]
    lifted = ~np.append(False, down)[rows]
    asked = np.column_stack([commands[axis][rows] for axis in "xy"])
    if overrun and down[last]:
        asked[-1] = np.rint(asked[-1] * (1 - overrun / abs(asked[-1, 0])))
        points[-1] = points[-2] + asked[-1]
        points[-1, 1] = min(max(points[-1, 1], 0), drum.carriage)

    # A move that meets a stop goes on along the roll alone.
    made = np.diff(points[:, 1], prepend=0)
    if len(stopped := np.flatnonzero(~lifted & (made != asked[:, 1]))):
        knees, (run, rise) = points[stopped], asked[stopped].T
        knees[:, 0] -= np.rint(run * (1 - made[stopped] / rise)).astype(np.int64)
        points = np.insert(points, stopped, knees, axis=0)
        lifted, pens = np.insert(lifted, stopped, False), np.insert(pens, stopped, pens[stopped])
    return {
        pen: Polylines.of_moves(points[pens == pen], lifted[pens == pen])
        for pen in dict.fromkeys(pens[lifted].tolist())
    }


def _end_of_roll(x: Ints, roll: int) -> tuple[int, int]:
    """Return the first command that needs more paper than there is, and by how many steps."""
    used = np.maximum.accumulate(x).clip(min=0) - np.minimum.accumulate(x).clip(max=0)
    last = int(np.searchsorted(used, roll, side="right"))
    return last, int(used[last]) - roll if last < len(x) else 0


def _page(ink: dict[int, Polylines], length: float, drum: Drum) -> Page:
    """Return the paper that holds the ink. The drum may have turned back past its start."""
    items = [Strokes(lines, pen=Pen(number, width=drum.pen_width)) for number, lines in ink.items()]
    box = Box.union(lines.bounds for lines in ink.values())
    assert box
    start, end = box.x0 - TAIL if box.x0 < 0 else 0, length or drum.length
    if not end or box.x1 > end + drum.step / 2:
        end = max(box.x1, 0) + TAIL
    moved = Placement(shift=(-start + 0.0, 0.0))
    return Page((end - start, drum.carriage * drum.step), [moved.item(item) for item in items])
