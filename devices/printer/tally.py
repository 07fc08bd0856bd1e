"""Where a listing's reader has got to, and what it has passed over."""

import unicodedata

from plotroom.display.tally import Tally


class ListingTally(Tally):
    """Remarks are made about the current line or record."""

    place = 1

    @property
    def where(self) -> str:
        return f"{self.unit} {self.place}"

    def note(self, what: str, count: int = 1) -> None:
        self.add(what, self.place, count)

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
