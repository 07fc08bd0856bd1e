"""What a print chain can print, and what stands in for the rest."""

import unicodedata
from collections import Counter

from plotroom.display.errors import warn
from plotroom.display.letter import characters_of
from plotroom.display.listing import Line, cells_of, passes_of

# Each character's stand-ins, best first. A stand-in is one or more cells, with blanks between
# them, and the characters of a cell are struck on top of one another.
_STAND_INS: dict[str, tuple[str, ...]] = {
    "±": ("+_", "+ / -"), "≤": ("<_", "< ="), "≥": (">_", "> ="), "≠": ("=/",), "≈": ("~", "="),
    "×": ("x",), "÷": ("-:", "/"), "°": ("o",), "·": (".",), "•": ("*",), "√": ("V",),
    "−": ("-",), "–": ("-",), "—": ("-",), "‐": ("-",), "‑": ("-",), "¬": ("~", "-"),
    "‘": ("'",), "’": ("'",), "′": ("'",), "´": ("'",), "`": ("'",), "⁄": ("/",),
    "“": ('"',), "”": ('"',), "″": ('"',), "«": ("<",), "»": (">",), '"': ("'",),
    "→": ("- >",), "←": ("< -",), "↑": ("|^",), "↓": ("|v",), "¿": ("?",), "¡": ("!",),
    "ß": ("s s",), "æ": ("a e",), "Æ": ("A E",), "œ": ("o e",), "Œ": ("O E",), "þ": ("t h",),
    "Þ": ("T H",), "ø": ("o/", "o"), "Ø": ("O/", "O"), "ł": ("l",), "Ł": ("L",), "đ": ("d",),
    "ð": ("d",), "Đ": ("D-", "D"), "Ð": ("D-", "D"), "ı": ("i",), "μ": ("u",), "©": ("( C )",),
    "¢": ("c/", "c"), "£": ("L-", "L"), "€": ("C=", "E"), "¥": ("Y=", "Y"), "§": ("S",),
    "ρ": ("r h o",), "σ": ("s i g m a",), "χ": ("c h i",), "π": ("p i",), "Δ": ("D",),
    "α": ("a",), "β": ("b",), "γ": ("g",), "¦": ("|",), "│": ("|",), "─": ("-",),
    "[": ("(",), "]": (")",), "{": ("(",), "}": (")",), "<": ("(",), ">": (")",),
    "|": ("I",), "!": (".'", "."), ":": (".",), ";": (",",), "_": ("-",), "~": ("-",),
    "^": ("'",), "#": ("=/", "="), "%": ("P C",), "&": ("+",), "@": ("A",),
    **dict.fromkeys("┌┐└┘├┤┬┴┼", ("+",)),
}  # fmt: skip
_DEEPEST = 4
_MOST_LISTED = 8


class Chain:
    """Fits text to a printer, and keeps count of what had to change."""

    def __init__(self, characters: str, most_strikes: int) -> None:
        self.characters = frozenset(characters) - {" "}
        self.most_strikes = most_strikes
        self._unknown = self.first_of("?*X")
        self._spellings: dict[str, list[str]] = {" ": [""]}
        self._replaced: Counter[str] = Counter()
        self._overstruck = 0

    def can_print(self, strikes: str) -> bool:
        return len(strikes) <= self.most_strikes and self.characters.issuperset(strikes)

    def first_of(self, choices: str | tuple[str, ...]) -> str:
        """Return the first choice that can be printed, or else some character that can."""
        return next(filter(self.can_print, choices), min(self.characters))

    def spell(self, text: str, *, fixed: bool = False) -> list[str]:
        """Return the strikes of each cell. If `fixed`, no character takes more than one cell."""
        cells = []
        for character in characters_of(text):
            if character not in self._spellings:
                self._spellings[character] = self._spelling(character, 0) or [self._unknown]
            if character != " " and character not in self.characters:
                self._replaced[character] += 1
            cells += self._spellings[character][: 1 if fixed else None]
        return cells

    def strikes(self, wanted: str) -> str:
        """Return what is printed for characters that share a cell."""
        if self.can_print(wanted):
            return wanted
        strikes = "".join(self.spell(wanted, fixed=True))
        self._overstruck += len(strikes) > self.most_strikes
        return strikes[: self.most_strikes]

    def line(self, line: Line) -> Line:
        """Return a line of a listing as this chain prints it, every character in its column."""
        known = all(self.characters.issuperset(text.replace(" ", "")) for text in line)
        if known and len(line) <= self.most_strikes:
            return line
        return passes_of([self.strikes(strikes) for strikes in cells_of(line)])

    def report(self) -> None:
        if self._replaced:
            # Capitals for small letters need no spelling out, and would crowd out the rest.
            small = [c for c in self._replaced if c.isascii() and c.islower()]
            others = [c for c in self._replaced if c not in small]
            changes = ["small letters as capitals"] * bool(small) + [
                f"{c!r} as {''.join(self._spellings[c]) or ' '!r}" for c in others[:_MOST_LISTED]
            ]
            more = ", ..." if len(others) > _MOST_LISTED else ""
            warn(
                f"the print chain lacks {self._replaced.total():,} of the characters;"
                f" printed {', '.join(changes)}{more}"
            )
        if self._overstruck:
            warn(f"the printer allows {self.most_strikes} strikes a cell; later ones were left out")

    def _spelling(self, character: str, depth: int) -> list[str] | None:
        if character in self.characters:
            return [character]
        if character == "\t" or unicodedata.category(character[0]) == "Zs":
            return [""]
        parts = unicodedata.normalize("NFKD", character)
        bare = " ".join(part for part in parts if not unicodedata.combining(part))
        for stand_in in (*_STAND_INS.get(character, ()), bare, " ".join(character.upper())):
            if stand_in.strip() in ("", character) or depth == _DEEPEST:
                continue
            cells = [self._cell(strikes, depth + 1) for strikes in stand_in.split()]
            if cells and all(cells):
                return [strikes for cell in cells for strikes in cell or ()]
        return None

    def _cell(self, strikes: str, depth: int) -> list[str] | None:
        """Spell one cell of a stand-in. Only its own strikes make an overstruck sign legible."""
        if len(strikes) == 1:
            return self._spelling(strikes, depth)
        return next(([each] for each in (strikes, strikes.upper()) if self.can_print(each)), None)
