"""The table of instructions, and the decorator that fills it."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from plotroom.hpgl.machine import Machine
from plotroom.hpgl.tokens import Instruction

Handler = Callable[[Machine, Instruction], None]


class Entry(NamedTuple):
    handler: Handler
    counts: Collection[int] | None
    """How many parameters it may have. With None it takes a list, and checks that itself."""
    restyles: bool
    """Whether it can change the ink that a move leaves."""


TABLE: dict[str, Entry] = {}


def instruction(
    mnemonics: str, *counts: int, restyles: bool = False
) -> Callable[[Handler], Handler]:
    def enter(handler: Handler) -> Handler:
        TABLE.update(dict.fromkeys(mnemonics.split(), Entry(handler, counts or None, restyles)))
        return handler

    return enter
