"""HP's character sets, as Unicode."""

import unicodedata

_VARIABLE = b"#$@[\\]^`{|}~"

# The national variants of ISO 646 differ from ASCII in those twelve places.
_NATIONAL = {
    0: "#$@[\\]^`{|}~",
    6: "#$@[¥]^`{|}‾",
    9: "#¤@[\\]^`{|}‾",
    30: "#¤@ÄÖÅ^`äöå‾",
    31: "#¤ÉÄÖÅÜéäöåü",
    32: "#$@ÆØÅ^`æøå‾",
    33: "#$§ÄÖÜ^`äöüß",
    34: "£$à°ç§^`éùè¨",
    35: "£$@[\\]^`{|}‾",
    36: "£$§°çé^ùàòèì",
    37: "£$§¡Ñ¿^`°ñç~",
    38: "#$§ÃÇÕ^`ãçõ°",
    39: "§$@ÆØÅ^`æøå|",
    # Sets 1 to 4 are HP's own, and assumed. An accent in them goes over the letter before it.
    1: "#$@[√]↑\u0300π|→\u0303",
    2: "£$@[ç]\u0302\u0300\u0308\u030a\u0308'",
    3: "£$@ØÆøæ`\u0308\u030a\u0308\u030a",
    4: "¿$@[¡]\u0302\u0300\u0303\u0303\u0303\u0303",
}
_TABLES = {number: dict(zip(_VARIABLE, row, strict=True)) for number, row in _NATIONAL.items()}
_TABLES[2][ord("'")] = _TABLES[4][ord("'")] = "\u0301"
_TABLES[7] = {code: bytes([code + 128]).decode("hp_roman8") for code in range(33, 127)}
_TABLES[8] = {code: chr(0xFF40 + code) for code in range(33, 96)}

KNOWN_SETS = frozenset(_TABLES)

SYMBOL_SETS = {19: 30, 115: 30, 4: 32, 39: 33, 6: 34, 38: 34, 37: 35, 9: 36, 83: 37, 147: 38}
"""HP-GL/2's numbers for the same sets."""

LATIN_1 = 14
"""Not one of the plotters' sets, but HP-GL/2's number for ISO 8859-1."""


def decode_label(data: bytes, character_set: int) -> str:
    """Return the characters of a label. Bytes above 127 are UTF-8 if they can be, else Roman-8."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("latin-1" if character_set == LATIN_1 else "hp_roman8", errors="ignore")
    text = text.translate(_TABLES.get(character_set, {}))
    return "".join(c for c in text if unicodedata.category(c) != "Cc")
