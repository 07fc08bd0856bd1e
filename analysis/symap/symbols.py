"""The characters that are struck for each level, and for everything else on a map."""

from collections.abc import Sequence
from typing import NamedTuple

from plotroom.analysis.symap.surface import (
    BACKGROUND,
    COINCIDENT,
    HIGH,
    INVALID,
    LINE,
    LOW,
    NO_DATA,
)

_GREYS = (".", "'", "-", "=", "+", "X", "O", "O-", "OX", "OXAV")
_CHOSEN = (
    "0",
    "09",
    "069",
    "0469",
    "04679",
    "045789",
    "0145789",
    "01456789",
    "013456789",
    "0123456789",
)
"""Which greys stand for one level, for two, and so on."""

_COLUMNS = {LOW: 20, HIGH: 22, BACKGROUND: 24, LINE: 25, NO_DATA: 26, COINCIDENT: 27, INVALID: 28}


def standard_greys(levels: int) -> list[str]:
    return [_GREYS[int(each)] for each in _CHOSEN[levels - 1]]


class Symbols(NamedTuple):
    """The strikes for ground of each level or other kind, and for a data point of each."""

    ground: dict[int, str]
    points: dict[int, str]

    @classmethod
    def of(cls, levels: int, cards: Sequence[str] = ()) -> "Symbols":
        """Return the standard symbols, or those on the four cards of elective 7."""
        if cards:
            punched = ["".join(column).replace(" ", "") for column in zip(*cards, strict=True)]
        else:
            greys = standard_greys(levels)
            punched = [
                *greys,
                *[""] * (10 - levels),
                *"123456789*",
                "L",
                "L.",
                "H",
                "HHH/",
                "",
                "",
                *"NSM",
            ]
        ground = dict(enumerate(punched[:10])) | {
            kind: punched[at] for kind, at in _COLUMNS.items()
        }
        return cls(
            ground, ground | dict(enumerate(punched[10:20])) | {LOW: punched[21], HIGH: punched[23]}
        )
