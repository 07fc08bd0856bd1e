"""Before the first stroke: getting a plotter into a known state, and learning what it is."""

from typing import NamedTuple

import msgspec

from plotroom.devices.line.operator import Operator
from plotroom.devices.plotter.interface import LineError
from plotroom.devices.plotter.profile import Corners, Paper, PlotterProfile
from plotroom.devices.plotter.sending.dialogue import (
    ABANDON_ANSWER,
    CONDITION,
    EMPTY,
    EMPTY_BUFFER,
    FREE_SPACE,
    LEVER_UP,
    LINE_ERROR,
    PAUSED,
    RESET_HANDSHAKE,
    SWITCH_ON,
    Dialogue,
)
from plotroom.devices.profile_files import load_profile, profile_names
from plotroom.display.errors import DeviceError, warn
from plotroom.display.polylines import Point
from plotroom.hpgl.faults import Error

# Ends any label that the buffer was emptied in the middle of, and lifts the pen.
CLEAR_UP = ABANDON_ANSWER + EMPTY_BUFFER + b"\x03;PU;"

_SETTLE, _LONGEST_MOVE = 0.06, 30.0
# Plotters that measure their sheets never give quite the same limits twice.
SAME_PAPER = 400


class Greeting(NamedTuple):
    profile: PlotterProfile
    """With the plotter's real buffer and paper."""
    position: Point = (0, 0)
    dropped_lines: bool = False
    """Whether it has lost bytes, or had its paper lever raised, since it was last asked."""


def greet(dialogue: Dialogue, named: PlotterProfile | None, operator: Operator) -> Greeting:
    """Clear the plotter, and return what it says of itself."""
    dialogue.say(SWITCH_ON + ABANDON_ANSWER + RESET_HANDSHAKE)
    dialogue.wait(dialogue.backlog + _SETTLE)
    dialogue.forget()
    _wait_until_free(dialogue, operator)
    lost_bytes = dialogue.ask(LINE_ERROR) in (LineError.FRAMING, LineError.OVERFLOW)
    dialogue.say(CLEAR_UP + b"OI;")
    identity = dialogue.answer(after=_LONGEST_MOVE)
    lost_vectors = dialogue.ask(b"OE;") == Error.PINCH_WHEELS_UP
    buffer = dialogue.ask(FREE_SPACE)
    profile = _profile_of(identity, buffer, named)
    # An earlier job may have left the axes turned.
    dialogue.say(b"RO0;" * profile.has("RO") + (b"OH;" if profile.has("OH") else b"IW;OW;"))
    x0, y0, x1, y1 = dialogue.numbers(dialogue.answer(), 4)
    x = y = 0
    if profile.has("OA"):
        dialogue.say(b"OA;")
        x, y, _ = dialogue.numbers(dialogue.answer(), 3)
    try:
        profile = with_limits(msgspec.structs.replace(profile, buffer=buffer), (x0, y0, x1, y1))
    except ValueError as error:
        raise DeviceError(
            f"{dialogue.line.name}: the plotter's answers are impossible: {error}"
        ) from error
    if buffer < 32:
        raise DeviceError(
            f"{dialogue.line.name}: the plotter has room for only {buffer} bytes; reset it"
        )
    operator.tell(f"{identity} with {profile.paper} paper and a buffer of {buffer} bytes")
    return Greeting(profile, (x, y), lost_bytes or lost_vectors)


def _wait_until_free(dialogue: Dialogue, operator: Operator) -> None:
    told = None
    while (condition := dialogue.ask(CONDITION)) != EMPTY:
        if condition & LEVER_UP:
            raise DeviceError(
                f"{dialogue.line.name}: the paper lever is up; load a sheet and lower it"
            )
        news = "paused; press VIEW to go on" if condition & PAUSED else "finishing an earlier job"
        if news != told:
            operator.tell(f"the plotter is {news}")
        told = news
        dialogue.wait(0.2)


def _profile_of(identity: str, buffer: int, named: PlotterProfile | None) -> PlotterProfile:
    if named:
        if named.identity != identity:
            warn(
                f"the plotter calls itself {identity!r}; it is driven as the {named.name}, as asked"
            )
        return named
    plotters = [p for p in map(load_profile, profile_names()) if isinstance(p, PlotterProfile)]
    if matches := [profile for profile in plotters if profile.identity == identity]:
        return min(matches, key=lambda profile: abs(profile.buffer - buffer))
    warn(f"no profile is known for a {identity!r}, so it is driven as an HP 7475A; see --device")
    return next(profile for profile in plotters if profile.name == "hp7475a")


def with_limits(profile: PlotterProfile, limits: Corners) -> PlotterProfile:
    """Return the profile with the paper that has these limits, which is made up if need be."""
    for name, paper in profile.papers.items():
        if paper.limits == limits:
            return profile.with_paper(name)
    near = (name for name, paper in profile.papers.items() if is_near(paper.limits, limits))
    name = next(near, "measured")
    return msgspec.structs.replace(profile, papers={name: Paper(limits=limits)}, paper=name)


def is_near(one: Corners, other: Corners) -> bool:
    return max(abs(a - b) for a, b in zip(one, other, strict=True)) <= SAME_PAPER
