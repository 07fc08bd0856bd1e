"""Which of a plotter's pens draws each of a drawing's."""

from collections.abc import Iterable, Mapping

from plotroom.devices.plotter.profile import PlotterProfile, colour_named
from plotroom.display.carousel import unlikeness
from plotroom.display.errors import InputError, warn
from plotroom.display.style import CAROUSEL, Colour, Pen

Ink = tuple[int, Colour]
"""A pen of the drawing, as far as choosing a real one goes: its number and its colour."""


def ink_of(pen: Pen) -> Ink:
    return pen.number, pen.ink


def colour_name(colour: Colour) -> str:
    return next((name for name, c in CAROUSEL.items() if c == colour), "#" + bytes(colour).hex())


def assign_pens(
    inks: Iterable[Ink], profile: PlotterProfile, wishes: Mapping[int | str, int], *, pens: int
) -> dict[Ink, int]:
    """Return a pen from 1 to `pens` for each ink.

    Wishes come first. The rest keep their numbers if they all can. Otherwise each gets a pen of its
    own while there are enough, and the pen of the nearest colour when there are not.
    """
    inks = list(dict.fromkeys(inks))
    chosen = _wished(inks, profile, wishes)
    rest = [ink for ink in inks if ink not in chosen]
    if all(1 <= number <= pens for number, _ in rest):
        return chosen | {ink: ink[0] for ink in rest}
    stalls = range(1, pens + 1)
    free = [stall for stall in stalls if stall not in chosen.values()]
    colours = dict(reversed(rest))
    if len(colours) > len(free):
        shared = "all are drawn with its one pen" if pens == 1 else "each takes the nearest colour"
        warn(f"there are {len(inks)} colours and the {profile.name} has {pens}: {shared}")
        return chosen | {ink: _nearest(ink[1], stalls, profile) for ink in rest}
    given = {number: number for number in colours if number in free}
    moved = []
    for number in sorted(colours.keys() - given.keys()):
        left = [stall for stall in free if stall not in given.values()]
        given[number] = _nearest(colours[number], left, profile)
        moved.append(f"{number} ({colour_name(colours[number])}) with pen {given[number]}")
    warn(f"the {profile.name} has pens 1 to {pens}, so it draws pen {', '.join(moved)}")
    return chosen | {ink: given[ink[0]] for ink in rest}


def _nearest(colour: Colour, stalls: Iterable[int], profile: PlotterProfile) -> int:
    return min(stalls, key=lambda stall: unlikeness(colour, profile.ink(stall)))


def _wished(
    inks: list[Ink], profile: PlotterProfile, wishes: Mapping[int | str, int]
) -> dict[Ink, int]:
    chosen: dict[Ink, int] = {}
    for wanted, pen in wishes.items():
        if not 1 <= pen <= profile.pens:
            raise InputError(f"there is no pen {pen}: the {profile.name} has 1 to {profile.pens}")
        matches = [ink for ink in inks if _is(ink, wanted)]
        if not matches:
            warn(f"nothing is drawn in {'pen ' * isinstance(wanted, int)}{wanted}")
        chosen |= dict.fromkeys(matches, pen)
    return chosen


def _is(ink: Ink, wanted: int | str) -> bool:
    """Say whether an ink has that number, that exact colour, or a colour that goes by that name."""
    if isinstance(wanted, int):
        return ink[0] == wanted
    colour = colour_named(wanted)
    if colour is None:
        raise InputError(f"a colour is #rrggbb or one of {', '.join(CAROUSEL)}, not {wanted!r}")
    if wanted.startswith("#"):
        return ink[1] == colour
    return colour == min(CAROUSEL.values(), key=lambda each: unlikeness(ink[1], each))
