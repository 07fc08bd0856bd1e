"""Stroke glyphs: the simplex faces of A. V. Hershey, in James Hurt's format, and our additions.

Glyphs are in Hershey's units, with the baseline at 0, y upwards and capitals 21 high.
"""

import unicodedata
from dataclasses import dataclass
from functools import cache

import numpy as np

from plotroom.display.polylines import Polylines

CAP_HEIGHT = 21.0


@dataclass(frozen=True)
class Glyph:
    lines: Polylines
    advance: float


def _path(text: str) -> Polylines:
    """Read strokes written as "x,y x,y | x,y x,y"."""
    strokes = [stroke.split() for stroke in text.split("|")]
    return Polylines.of([[list(map(float, point.split(","))) for point in s] for s in strokes])


# Accents are drawn about x = 0. Those above a letter rise from y = 0 at its top.
_ABOVE = {
    "\u0300": "-3,7 2,3",
    "\u0301": "-2,3 3,7",
    "\u0302": "-4,3 0,7 4,3",
    "\u0303": "-5,3 -3.5,5.5 -2,6 2,3.5 3.5,4 5,6.5",
    "\u0304": "-4,4 4,4",
    "\u0306": "-4,7 -2,4 2,4 4,7",
    "\u0307": "0,4 0,5.5",
    "\u0308": "-3.5,4 -3.5,5.5 | 3.5,4 3.5,5.5",
    "\u030a": "-1,2 1,2 2.5,3.5 2.5,5.5 1,7 -1,7 -2.5,5.5 -2.5,3.5 -1,2",
    "\u030b": "-4,3 -1,7 | 1,3 4,7",
    "\u030c": "-4,7 0,3 4,7",
}
_BELOW = {
    "\u0323": "0,-3 0,-4.5",
    "\u0326": "0.5,-2.5 0.5,-4.5 -1,-7",
    "\u0327": "0,0 -1,-2.5 2,-3.5 2,-5.5 -2,-6.5",
    "\u0328": "4,0 2,-3 3,-5.5 6,-5.5",
}

# Character: (the letter it builds on, its advance if that differs, the strokes added).
_DRAWN: dict[str, tuple[str, float | None, str]] = {
    "ß": ("", 19, "4,0 4,16 5,19 7,21 11,21 13,20 14,18 14,16 13,14 9,12 13,11 15,9 16,7 16,4 15,2 "
          "13,0 10,0 8,1"),
    "°": ("", 14, "6,21 4,20 3,18 3,16 4,14 6,13 8,13 10,14 11,16 11,18 10,20 8,21 6,21"),
    "±": ("", 24, "12,18 12,4 | 4,11 20,11 | 4,0 20,0"),
    "×": ("", 22, "5,15 17,3 | 17,15 5,3"),
    "÷": ("", 24, "4,9 20,9 | 12,15 12,16 | 12,2 12,3"),
    "·": ("", 10, "5,10 4,9 5,8 6,9 5,10"),
    "-": ("", 16, "3,9 13,9"),
    "−": ("", 22, "4,9 18,9"),
    "—": ("", 28, "2,9 26,9"),
    "¬": ("", 24, "4,12 20,12 20,6"),
    "¯": ("", 16, "0,24 16,24"),
    "^": ("", 16, "2,13 8,21 14,13"),
    "`": ("", 10, "3,22 7,17"),
    "´": ("", 10, "3,17 7,22"),
    "¨": ("", 14, "4,19 4,21 | 10,19 10,21"),
    "≤": ("", 24, "20,19 4,12 20,5 | 4,0 20,0"),
    "≥": ("", 24, "4,19 20,12 4,5 | 4,0 20,0"),
    "≠": ("=", None, "18,18 8,0"),
    "≈": ("", 24, "4,11 8,14 16,11 20,14 | 4,4 8,7 16,4 20,7"),
    "√": ("", 20, "2,10 5,11 10,0 18,23"),
    "∞": ("", 26, "13,9 9,13 5,13 3,9 5,5 9,5 17,13 21,13 23,9 21,5 17,5 13,9"),
    "→": ("", 26, "3,9 23,9 | 18,13 23,9 18,5"),
    "←": ("", 26, "23,9 3,9 | 8,13 3,9 8,5"),
    "↑": ("", 16, "8,0 8,21 | 4,16 8,21 12,16"),
    "↓": ("", 16, "8,21 8,0 | 4,5 8,0 12,5"),
    "«": ("", 18, "8,13 3,8 8,3 | 15,13 10,8 15,3"),
    "»": ("", 18, "3,13 8,8 3,3 | 10,13 15,8 10,3"),
    "£": ("", 20, "16,18 14,21 10,21 7,18 7,5 4,0 17,0 | 3,11 12,11"),
    "¤": ("", 20, "8,14 12,14 14,12 14,8 12,6 8,6 6,8 6,12 8,14 | 4,16 7,13 | 16,16 13,13 | "
          "4,4 7,7 | 16,4 13,7"),
    "§": ("", 16, "12,19 10,21 6,21 4,19 4,16 12,11 13,8 10,5 | 6,14 3,11 4,8 12,3 12,0 10,-2 "
          "6,-2 4,0"),
    "©": ("O", None, "14,13 12,15 10,15 8,13 8,8 10,6 12,6 14,8"),
    "€": ("C", None, "0,13 12,13 | 0,8 11,8"),
    "¥": ("Y", None, "4,10 14,10 | 4,6 14,6"),
    "¢": ("c", None, "10,18 10,-4"),
    "₤": ("", 20, "16,18 14,21 10,21 7,18 7,5 4,0 17,0 | 3,13 12,13 | 3,9 12,9"),
    "ƒ": ("", 14, "13,21 10,21 8,18 6,-4 4,-7 1,-7 | 3,13 12,13"),
    "¶": ("", 18, "14,-4 14,21 7,21 4,19 3,16 4,13 7,11 10,11 | 10,21 10,-4"),
    "■": ("", 20, "3,2 17,2 17,16 3,16 3,2 | 3,5 17,5 17,9 3,9 3,13 17,13"),
    "Ø": ("O", None, "3,-1 19,22"),
    "ø": ("o", None, "3,-1 16,15"),
    "Ł": ("L", None, "1,8 10,14"),
    "ł": ("l", None, "1,9 7,14"),
    "Đ": ("D", None, "1,11 10,11"),
    "đ": ("d", None, "10,18 18,18"),
    "ð": ("o", None, "16,8 14,15 8,21 | 8,16 16,20"),
    "þ": ("p", None, "4,14 4,21"),
    "Þ": ("", 20, "4,21 4,0 | 4,17 13,17 16,15 17,11 16,7 13,5 4,5"),
    "ı": ("", 8, "4,14 4,0"),
    "ȷ": ("", 10, "6,14 6,-3 5,-6 3,-7 1,-7"),
    "Æ": ("", 27, "1,0 13,21 24,21 | 13,21 13,0 24,0 | 13,11 21,11 | 5,7 13,7"),
}  # fmt: skip

# Character: (its two letters, how far they overlap).
_LIGATURES = {"æ": ("ae", 7), "œ": ("oe", 6), "Œ": ("OE", 7)}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ªº", "0123456789-+ao", strict=True))
_LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
_INVERTED = {"¿": "?", "¡": "!"}
_LOOKALIKES = dict(zip("‘’′“”″–‐⁄Ðς•¦‾∆∑ˆˋ\t", "'''\"\"\"−-/Đσ·|¯ΔΣ^` ", strict=True))
# Hershey's Greek face files its alphabet, in order, under the Latin letters.
_GREEK = dict(
    zip(
        "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρστυφχψω",
        "ABCDEFGHIJKLMNOPQRSTUVWXabcdefghijklmnopqrstuvwx",
        strict=True,
    )
)

STAND_IN = Glyph(_path("3,0 17,0 17,21 3,21 3,0 17,21 | 3,21 17,0"), 20)
"""A crossed box, drawn for a character that has no glyph."""


@cache
def _face(name: str) -> dict[str, Glyph]:
    from HersheyFonts import HersheyFonts

    class OneFace(HersheyFonts):  # type: ignore[misc]
        # Listing the faces would unpack their whole archive once more.
        default_font_names = (name,)

    face = {}
    for character, source in OneFace(load_default_font=name).all_glyphs.items():
        lines = Polylines.of(source.strokes)
        upright = (lines.points - (source.left_offset, 9)) * (1, -1)
        if " " <= character <= "~":
            face[character] = Glyph(lines.with_points(upright), source.char_width)
    return face


@cache
def glyph(character: str) -> Glyph | None:
    """Return the glyph of one character, with any combining accents, or None if there is none."""
    character = _LOOKALIKES.get(character, character)
    if character in _DRAWN:
        base, advance, added = _DRAWN[character]
        under = _face("rowmans")[base] if base else Glyph(Polylines.of(), 0)
        return Glyph(Polylines.join([under.lines, _path(added)]), advance or under.advance)
    if character in _face("rowmans"):
        return _face("rowmans")[character]
    if character in _GREEK:
        return _face("greeks")[_GREEK[character]]
    if character in _LIGATURES:
        return _side_by_side(*_LIGATURES[character])
    if character in _RAISED:
        return _moved(_RAISED[character], scale=0.6, rise=11)
    if character in _LOWERED:
        return _moved(_LOWERED[character], scale=0.6, rise=-5)
    if character in _INVERTED:
        return _moved(_INVERTED[character], scale=-1, rise=15)
    return _composed(character)


def _moved(character: str, *, scale: float, rise: float) -> Glyph:
    base = glyph(character) or STAND_IN
    advance = base.advance * abs(scale)
    points = base.lines.points * scale + (advance if scale < 0 else 0, rise)
    return Glyph(base.lines.with_points(points), advance)


def _side_by_side(characters: str, overlap: float = 0) -> Glyph | None:
    parts, x = [], 0.0
    for character in characters:
        if (part := glyph(character)) is None:
            return None
        parts.append(part.lines.with_points(part.lines.points + np.array([x, 0])))
        x += part.advance - overlap
    return Glyph(Polylines.join(parts), x + overlap)


def _composed(character: str) -> Glyph | None:
    """Build a glyph from the parts that Unicode says it has."""
    parts = unicodedata.normalize("NFKD", character)
    base, accents = parts[0], parts[1:]
    if not accents or not all(accent in _ABOVE or accent in _BELOW for accent in accents):
        return None if parts == character else _side_by_side(parts)
    if any(accent in _ABOVE for accent in accents):
        base = {"i": "ı", "j": "ȷ"}.get(base, base)
    if (under := glyph(base)) is None:
        return None
    lines = under.lines
    for accent in accents:
        top = lines.bounds.y1 if lines.bounds else 14.0
        mark = _path(_ABOVE.get(accent) or _BELOW[accent])
        place = np.array([under.advance / 2, top if accent in _ABOVE else 0])
        lines = Polylines.join([lines, mark.with_points(mark.points + place)])
    return Glyph(lines, under.advance)
