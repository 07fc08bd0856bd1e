"""The electives of an F-MAP package."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from plotroom.display.errors import InputError

MAX_LEVELS = 10

Numbers = tuple[float | None, ...]

ELECTIVES: dict[int, tuple[str, ...]] = {
    1: ("size", "the height in inches", "the width in inches"),
    2: ("window", "the top", "the left side", "the bottom", "the right side"),
    3: ("levels", "the number of levels"),
    4: ("lowest value", "the lowest value"),
    5: ("highest value", "the highest value"),
    6: ("widths of the levels", *["the width of a level"] * MAX_LEVELS),
    7: ("symbols",),
    8: ("no lines",),
    9: ("no histogram",),
    10: ("text",),
    11: ("values at the points",),
    12: ("as on the last map",),
    13: ("scale", "the inches to one unit"),
    14: ("margins", *(f"the {side} margin" for side in ("top", "left", "bottom", "right"))),
    15: ("type", "the rows to an inch", "the columns to an inch"),
    16: ("over 72 inches",),
    17: ("no table",),
    18: ("blank values are invalid",),
    19: ("invalid from here up", "the lowest of the invalid values"),
    20: ("invalid from here down", "the highest of the invalid values"),
    21: ("save the values", "1 to list them too"),
    22: ("unbroken lines",),
    23: ("no symbol at invalid points",),
    24: ("no figures",),
    25: ("no symbols at the points",),
    26: ("overprint alignment",),
    27: ("contour, not conformant",),
    28: ("dot map",),
    31: ("extrapolation", "the share of the range"),
    32: ("floor of the surface", "the lowest value"),
    33: ("ceiling of the surface", "the highest value"),
    34: ("first search radius", "the radius"),
    35: ("greatest search radius", "the radius"),
    36: ("points in each mean", "the fewest points", "the most points"),
    37: ("compute every character",),
    38: ("trend surface", "the order", "1 for the residuals"),
}
"""Each one's name, and then what its fields hold."""

_NEEDED = {2: 4, 3: 1, 4: 1, 5: 1, 13: 1, 19: 1, 20: 1, 32: 1, 33: 1, 34: 1, 35: 1, 38: 1}
_POSITIVE = (1e-30, 1e30)
_RANGES = {
    1: (0.1, 1e4),
    3: (1, MAX_LEVELS),
    6: _POSITIVE,
    13: _POSITIVE,
    15: (1, 30),
    31: (0, 1e6),
}
_RANGES |= {14: (-1e4, 1e4), 34: _POSITIVE, 35: _POSITIVE, 36: (1, 100), 38: (0, 6)}
_WHOLE = (3, 36, 38)


def wanted_in(number: int, index: int, value: float | None) -> str | None:
    """Return what belongs in one of an elective's fields, if a value does not."""
    names = ELECTIVES[number][1:]
    if index >= len(names):
        return None if value is None else f"nothing more for elective {number}"
    if value is None:
        return names[index] if index < _NEEDED.get(number, 0) else None
    low, high = (1, 6) if (number, index) == (38, 0) else _RANGES.get(number, (-1e30, 1e30))
    if low <= value <= high and (number not in _WHOLE or value == int(value)):
        return None
    if (low, high) == _POSITIVE:
        return f"{names[index]}, above 0"
    return f"{names[index]}, {'a whole number ' * (number in _WHOLE)}from {low:g} to {high:g}"


@dataclass(frozen=True)
class Electives:
    numbers: Mapping[int, Numbers] = field(default_factory=dict)
    symbols: Sequence[str] = ()
    """The four cards of elective 7."""
    text: Sequence[str] = ()

    def __contains__(self, number: int) -> bool:
        return number in self.numbers

    def value(self, number: int, index: int = 0) -> float | None:
        return (*self.numbers.get(number, ()), *[None] * (index + 1))[index]

    def adding(self, given: Mapping[int, Sequence[float | None]]) -> "Electives":
        """Return these electives, and some that a program gives, which overrule them."""
        for number, values in given.items():
            if number not in ELECTIVES or number in (7, 10, 12):
                raise InputError(f"there is no elective {number} that numbers alone can give")
            for index, value in enumerate([*values, *[None] * MAX_LEVELS]):
                if wanted := wanted_in(number, index, value):
                    raise InputError(f"elective {number}: expected {wanted}, found {value}")
        return replace(self, numbers={**self.numbers, **{n: tuple(v) for n, v in given.items()}})

    def after(self, last: "Electives") -> "Electives":
        """Return these electives with those of the last map, if elective 12 asks for them."""
        if 12 not in self:
            return self
        symbols, text = (self if 7 in self else last).symbols, (self if 10 in self else last).text
        return Electives({**last.numbers, **self.numbers}, symbols, text)

    def described(self) -> list[str]:
        return [
            f"{number:5}  {ELECTIVES[number][0].upper():<32}"
            + "".join(" " * 10 if each is None else f"{each:10.7g}" for each in values)
            for number, values in sorted(self.numbers.items())
        ]
