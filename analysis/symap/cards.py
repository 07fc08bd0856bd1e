"""The cards of a deck, and the fields on them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from plotroom.analysis.inputs.numbers import parse_number
from plotroom.analysis.inputs.text import lines_of_text
from plotroom.display.errors import InputError

MAX_CARDS = 1_000_000
WIDTH, FIELD = 72, 10
"""Columns past the 72nd are the user's own."""

_FENCE = "```"


class Card(NamedTuple):
    line: int
    text: str

    def columns(self, first: int, last: int) -> str:
        """Return some columns, counted from 1."""
        return self.text.expandtabs()[first - 1 : last].ljust(last - first + 1)

    def fault(self, first: int, last: int, wanted: str) -> InputError:
        found = self.columns(first, last).strip()
        where = f"column {first}" if first == last else f"columns {first}-{last}"
        return InputError(
            f"line {self.line}, {where}: expected {wanted},"
            f" found {repr(found) if found else 'blanks'}"
        )

    def whole(self, first: int, last: int, what: str) -> int | None:
        if not (text := self.columns(first, last).strip()):
            return None
        if not re.fullmatch(r"[0-9]+\.?", text):
            raise self.fault(first, last, f"{what}, a whole number")
        return int(text.rstrip("."))

    def number(self, field: int, what: str) -> float | None:
        """Return the number in a field of ten columns, of which the first is columns 11 to 20."""
        first = field * FIELD + 1
        if not (text := self.columns(first, first + FIELD - 1).strip()):
            return None
        # A comma is refused, since on a card it could only be a slip.
        value = None if re.search("[ ,']", text) else parse_number(text, ".")
        if value is None or not abs(value) < 1e30:
            raise self.fault(first, first + FIELD - 1, f"{what}, a number such as 12.5")
        return value

    def needed(self, field: int, what: str) -> float:
        if (value := self.number(field, what)) is None:
            raise self.fault(field * FIELD + 1, (field + 1) * FIELD, what)
        return value

    def check_blank(self, first: int, last: int, hint: str) -> None:
        if self.columns(first, last).strip():
            raise self.fault(first, last, f"blanks ({hint})")

    def aligned(self, head: str = "") -> "Card":
        """Return a card whose tabs part its fields, with those fields in their columns.

        `head` matches what belongs before column 11. Tabs that merely save spaces are left alone.
        """
        if "\t" not in self.text:
            return self
        wide = self.text.expandtabs()[:WIDTH]
        words = [found.span() for found in re.finditer(r"\S+", wide[FIELD:])]
        fields = [start // FIELD for start, end in words if start // FIELD == (end - 1) // FIELD]
        straddled = len(set(fields)) < len(words) or re.match(r"[-+.\d]\S", wide[FIELD - 1 :])
        start = re.fullmatch(f"(?:{head})? *", wide[:FIELD].ljust(FIELD), re.IGNORECASE)
        if start and not straddled and fields[:1] in ([], [0]):
            return self
        found = re.match(rf"(?:{head})(?=\s|$)", self.text, re.IGNORECASE) if head else None
        lead, rest = (found.groups(""), self.text[found.end() :]) if found else ((), self.text)
        cells = re.split(r" *\t *| +", rest.strip())
        if any(len(cell) > FIELD for cell in cells):
            raise InputError(f"line {self.line}: a number may take {FIELD} columns at most")
        layout = {0: "", 1: "{:>5}", 4: "{:1}{:>4}{:<4}{}"}[len(lead)].format(*lead)
        return Card(self.line, layout.ljust(FIELD) + "".join(cell.rjust(FIELD) for cell in cells))

    @property
    def ends_package(self) -> bool:
        return (
            self.text[:WIDTH].split()[:1] == ["99999"]
            and len(self.text.expandtabs().split("9")[0]) < FIELD - 4
        )

    @property
    def ends_deck(self) -> bool:
        return (
            self.text[:WIDTH].split()[:1] == ["999999"]
            and self.text.lstrip(" ")[:6] == self.text[:6]
        )

    @property
    def is_remark(self) -> bool:
        return self.text.startswith("#")

    @property
    def is_blank(self) -> bool:
        return not self.columns(1, WIDTH).strip()


def cards_of(text: str) -> Iterator[Card]:
    lines = lines_of_text(text.replace("\r\r\n", "\n").replace("\u00a0", " "))
    if len(lines) > MAX_CARDS:
        raise InputError(f"the deck passes the limit of {MAX_CARDS:,} cards")
    double_spaced = len(lines) > 8 and not "".join(lines[1::2]).strip()
    for number, line in enumerate(lines, 1):
        if not (double_spaced and number % 2 == 0) and not line.startswith(_FENCE):
            yield Card(number, line.rstrip())
