"""From a drawing to a drum plotter's commands."""

import math

import numpy as np

from plotroom.devices.calcomp.commands import (
    DOWN,
    MAX_PAGES,
    MOVE,
    PAGE,
    PEN,
    UP,
    Commands,
    commands_of,
)
from plotroom.devices.calcomp.profile import TAIL, DrumProfile
from plotroom.devices.calcomp.stepping import in_steps
from plotroom.devices.options import WriteOptions
from plotroom.devices.plotter.passes import Pass, plan_passes
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Polylines


def plan_commands(
    drawing: Drawing, profile: DrumProfile, options: WriteOptions, *, pens: int | None = None
) -> list[Commands]:
    """Return the commands of each page that has ink.

    Each starts with `PAGE`, and leaves the pen up at the foot of fresh paper for the next.
    """
    if len(drawing.pages) > MAX_PAGES:
        raise InputError(f"there are {len(drawing.pages):,} pages, and the limit is {MAX_PAGES:,}")
    if options.pen_speeds:
        warn("CalComp's codes carry no speed, so the pen speeds are not used")
    sheets = plan_passes(drawing, profile, options, pens=pens)
    return [_page(passes, profile) for passes in sheets if passes]


def _page(passes: list[Pass], profile: DrumProfile) -> Commands:
    corner = profile.limits[:2]
    parts = [
        in_steps(each.lines.with_points((each.lines.points - corner) * profile.unit), profile.step)
        for each in passes
    ]
    lines = Polylines.join(parts)
    tail = math.ceil(TAIL / profile.step - 1e-6)
    end = int(lines.points[:, 0].max()) + tail
    length = round(profile.sheet().size[0] / profile.step)
    opening = commands_of(1, action=PAGE, value=min(end, length) if profile.uncut else length)

    x, y = np.diff(np.vstack([(0, 0), lines.points, (end + tail, 0)]), axis=0).T
    moves = commands_of(len(x), action=MOVE, x=x, y=y)
    pens = commands_of(len(passes), action=PEN, value=[each.pen.number for each in passes])
    pen_places = np.cumsum([0, *(len(part.points) for part in parts[:-1])])
    # Where several go in at one place, they keep this order.
    others = [commands_of(len(lines), action=DOWN), commands_of(len(lines), action=UP), pens]
    places = [lines.offsets[:-1] + 1, lines.offsets[1:], pen_places]
    commands = np.insert(moves, np.concatenate(places), np.concatenate(others))
    idle = (commands["action"] == MOVE) & (commands["x"] == 0) & (commands["y"] == 0)
    return np.concatenate([opening, commands_of(1, action=UP), commands[~idle]])
