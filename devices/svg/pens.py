"""Which pen draws what: a layer's own, or else a colour's."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from plotroom.devices.svg.document import Element
from plotroom.display.carousel import own_pens
from plotroom.display.items import Item
from plotroom.display.style import MAX_PEN_WIDTH, Colour, Pen

Nest = tuple[Element, ...]
"""The layers round a shape, outermost first."""

_LEADING_NUMBER = re.compile(r"\s*(\d{1,3})(?!\d)")
# Numbers from here up stand in for pens until it is known what really leaves ink.
_PROVISIONAL = 1000


class Pens:
    """Layers are pens where there are several, or where they are numbered."""

    def __init__(self, nests: Iterable[Nest]) -> None:
        self._labelled = {nest: _number_of(nest) for nest in set(nests) if nest}
        numbered = any(number is not None for number in self._labelled.values())
        self._layered = numbered or len({nest[0] for nest in self._labelled}) > 1
        self._waiting: dict[Element | Colour, int] = {}

    def pen(self, nest: Nest, colour: Colour, width: float = Pen.width) -> Pen:
        """Return a pen whose number holds until `settled` is called."""
        if (number := self._labelled.get(nest)) is None:
            owner = nest[0] if nest and self._layered else colour
            number = self._waiting.setdefault(owner, _PROVISIONAL + len(self._waiting))
        return Pen(number, colour, min(round(width, 6), MAX_PEN_WIDTH))

    def settled(self, items: list[Item]) -> list[Item]:
        """Return the items with their pens' final numbers."""
        used = {item.pen.number for item in items}
        final = {number: number for number in used if number < _PROVISIONAL}
        free = (number for number in count(1) if number not in used)
        colours: dict[Colour, int] = {}
        for owner, number in self._waiting.items():
            # A drawing in one colour is for whatever pen stands first.
            if number in used and (isinstance(owner, Element) or len(used) == 1):
                final[number] = next(free)
            elif number in used and not isinstance(owner, Element):
                colours[owner] = number
        for colour, pen in own_pens(colours, taken=set(final.values())).items():
            final[colours[colour]] = pen
        return [
            replace(item, pen=replace(item.pen, number=final[item.pen.number])) for item in items
        ]


def _number_of(nest: Nest) -> int | None:
    labels = (layer.attributes.get("inkscape:label", "") for layer in reversed(nest))
    return next((int(found[1]) for found in map(_LEADING_NUMBER.match, labels) if found), None)
