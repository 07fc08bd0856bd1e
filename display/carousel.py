"""Pen numbers for colours, chosen so that the usual carousel draws them about right."""

from collections.abc import Collection, Iterable
from colorsys import rgb_to_hsv
from itertools import count, islice, product

from plotroom.display.style import CAROUSEL, Colour

USUAL_PENS = range(1, 7)
"""The pens that a desktop plotter holds."""

_INKS = dict(enumerate(CAROUSEL.values(), start=1))


def is_grey(colour: Colour) -> bool:
    """Say whether a colour has too little hue, for its depth, to deserve a coloured pen."""
    return max(colour) - min(colour) <= min(24, (255 - min(colour)) / 2)


def unlikeness(colour: Colour, ink: Colour) -> float:
    """Return how badly an ink suits a colour. Hue matters, since a pen cannot be made paler."""
    if is_grey(colour) or is_grey(ink):
        return max(colour) / 255e3 if is_grey(colour) == is_grey(ink) else 2.0
    (hue, _, value), (own_hue, _, own_value) = rgb_to_hsv(*colour), rgb_to_hsv(*ink)
    return abs((hue - own_hue + 0.5) % 1 - 0.5) + abs(value - own_value) / 255e1


def nearest_pen(colour: Colour) -> int:
    """Return the usual pen that is most like a colour."""
    return min(USUAL_PENS, key=lambda pen: unlikeness(colour, _INKS[pen]))


def own_pens(colours: Iterable[Colour], *, taken: Collection[int] = ()) -> dict[Colour, int]:
    """Give each colour a pen to itself, going beyond the usual six only if there are more colours.

    >>> own_pens([(0, 0, 255), (0, 0, 0), (255, 0, 0)])
    {(0, 0, 0): 1, (255, 0, 0): 2, (0, 0, 255): 4}
    """
    colours = list(dict.fromkeys(colours))
    enough = list(islice((pen for pen in count(1) if pen not in taken), len(colours)))
    free = sorted({*enough, *USUAL_PENS} - set(taken))
    pairs = product(colours, [pen for pen in free if pen in _INKS])
    given: dict[Colour, int] = {}
    for colour, pen in sorted(pairs, key=lambda pair: unlikeness(pair[0], _INKS[pair[1]])):
        if colour not in given and pen not in given.values():
            given[colour] = pen
    rest = [colour for colour in colours if colour not in given]
    return given | dict(zip(rest, (pen for pen in free if pen not in _INKS), strict=False))
