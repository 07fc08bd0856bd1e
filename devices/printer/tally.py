"""Counting what a reader passes over, so that each kind is reported once."""

import unicodedata

from plotroom.display.errors import warn


class Tally:
    """`unit` is what places are counted in: "line" or "record"."""

    def __init__(self, unit: str) -> None:
        self.unit = unit
        self.place = 1
        self._seen: dict[str, tuple[int, int]] = {}

    @property
    def where(self) -> str:
        return f"{self.unit} {self.place}"

    def note(self, what: str, count: int = 1) -> None:
        if count:
            before, first = self._seen.get(what, (0, self.place))
            self._seen[what] = before + count, first

    def printable(self, text: str, *, blank: str, keep: str = "") -> str:
        """Return text of one character a column, with `blank` for each that cannot be printed."""
        if text.isascii() and text.isprintable():
            return text
        text = unicodedata.normalize("NFC", text)
        changes = {}
        for character in set(text).difference(keep):
            if unicodedata.category(character) == "Zs":
                changes[ord(character)] = " "
            elif unicodedata.combining(character):
                changes[ord(character)] = ""
                self.note("accents with no letter to join were left out", text.count(character))
            elif not character.isprintable():
                changes[ord(character)] = blank
                self.note("control characters were not printed", text.count(character))
        return text.translate(changes)

    def report(self) -> None:
        for what, (count, first) in self._seen.items():
            warn(f"{what} ({count:,}, the first in {self.unit} {first})")
        self._seen.clear()
