"""Street addresses as people write them."""

import re
from typing import NamedTuple

from plotroom.analysis.inputs.joins import plain_key

MAX_LENGTH = 200


def _spellings(groups: str) -> dict[str, str]:
    return {word: group.split()[0] for group in groups.split(",") for word in group.split()}


_TYPES = _spellings(
    "st street str rue, ave avenue av avenida, rd road chemin ch, blvd boulevard boul, dr drive,"
    "ln lane, pl place, ct court crt, cres crescent, sq square, ter terrace terr, hwy highway,"
    "pkwy parkway, way,"
    "cir circle, trl trail, calle"
)
_LEADING_TYPES = frozenset(
    ["rue", "chemin", "ch", "boul", "boulevard", "avenue", "av", "avenida", "calle"]
)
_DIRECTIONS = _spellings(
    "n north nord, s south sud, e east est, w west ouest,"
    "ne northeast, nw northwest, se southeast, sw southwest"
)
_WORDS = _spellings("st saint, ste sainte, mt mount, ft fort") | {
    word: str(number)
    for number, word in enumerate(
        "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".split(),
        1,
    )
}
_UNIT = re.compile(
    r"(?:\b(?:apt|apartment|app|unit|suite|flat|room|rm|floor)\b\.?\s*#?|#)\s*(?:\w*\d\w*|[a-z])\b"
)
_NUMBER = re.compile(r"(?:\w{1,5}\s*-\s*)?(\d{1,9})(?:[a-z]\b|\s*1[/⁄]2|\b)[\s,]*")


class Street(NamedTuple):
    name: str
    type: str = ""
    direction: str = ""

    @classmethod
    def of(cls, text: str) -> "Street":
        """Take a street's name apart, and spell each part in one way.

        >>> Street.of("N. Saint Mary's Avenue")
        Street(name='st marys', type='ave', direction='n')
        >>> Street.of("North St")
        Street(name='north', type='st', direction='')
        """
        words = re.findall(
            r"\w+", re.sub(r"['’.]", "", plain_key(text.replace(". ", " ").replace(".", ". ")))
        )
        kind = direction = ""
        if (
            len(words) > 1
            and words[-1] in _DIRECTIONS
            and (len(words) > 2 or words[0] not in _TYPES)
        ):
            direction = _DIRECTIONS[words.pop()]
        if len(words) > 1 and (words[-1] in _TYPES or words[0] in _LEADING_TYPES):
            kind = _TYPES[words.pop(-1 if words[-1] in _TYPES else 0)]
        if len(words) > 1 and not direction and words[0] in _DIRECTIONS:
            direction = _DIRECTIONS[words.pop(0)]
        words = [
            re.sub(r"^(\d+)(?:st|nd|rd|th|e|re)$", r"\1", _WORDS.get(word, word)) for word in words
        ]
        return cls(" ".join(words), kind, direction)

    def fits(self, known: "Street") -> bool:
        """Say whether a known street may be meant. A type or direction left out may be any."""
        return all(
            not ours or not theirs or ours == theirs
            for ours, theirs in zip(self[1:], known[1:], strict=True)
        )


def parse_address(text: str) -> tuple[int | None, Street]:
    """Return the house number and the street, without any flat's number or town.

    >>> parse_address("Apt 4, 12B Elm Street, New Haven")
    (12, Street(name='elm', type='st', direction=''))
    """
    text = _UNIT.sub(" ", plain_key(text[:MAX_LENGTH].replace("½", " 1/2"))).strip(" ,")
    if (
        (found := _NUMBER.match(text))
        and (street := text[found.end() :].split(",")[0].strip())
        and street.strip(".") not in _TYPES
    ):
        return int(found[1]), Street.of(street)
    street = text.split(",")[0]
    if (last := re.fullmatch(r"(\D+?)\s+(\d{1,9})[a-z]?", street)) and _TYPES.get(last[1]) != "hwy":
        return int(last[2]), Street.of(last[1])
    return None, Street.of(street)
