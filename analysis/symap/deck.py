"""A deck: packages, each of which lasts until it is replaced, and a map at each F-MAP."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.text import text_of
from plotroom.analysis.symap import packages
from plotroom.analysis.symap.cards import WIDTH, Card, cards_of
from plotroom.analysis.symap.packages import Package
from plotroom.analysis.symap.parts import Echo, Parts
from plotroom.analysis.symap.run import SymapRun
from plotroom.display.errors import InputError, about, unknown, warn
from plotroom.display.files import marked_encoding, read_bytes
from plotroom.display.polylines import Floats

MAX_MAPS = 100

# Each package's English name, and the start of its Spanish ones. The longest match counts.
_NAMES = {
    "A-OUTLINE": ("A-DELINEAMIENTO",),
    "A-CONFORMOLINES": ("A-CONTORNOS",),
    "B-DATA POINTS": ("B-PUNTOS DATO", "B-DATA"),
    "C-OTOLEGENDS": ("C-LETREROS", "C-LEGENDS"),
    "D-BARRIERS": ("D-BARRERAS",),
    "E-VALUES": ("E-VALORES",),
    "E1-VALUES INDEX": ("E-INDICE", "E1-INDICE", "E-VALUES INDEX"),
    "F-MAP": ("F-MAPA",),
}
_SPELLINGS = {spelling: name for name, others in _NAMES.items() for spelling in (name, *others)}
_PATTERNS = {
    re.compile(r"\s*" + r"[- ]*".join(re.split("[- ]", spelling)) + "S?(?![A-Z])"): name
    for spelling, name in sorted(_SPELLINGS.items(), key=lambda pair: -len(pair[0]))
}


def _named(card: Card) -> tuple[str, int] | None:
    """Return the package that a card starts, and where its name ends."""
    text = card.columns(1, WIDTH).upper().replace("Í", "I")
    return next(
        ((name, m.end()) for pattern, name in _PATTERNS.items() if (m := pattern.match(text))), None
    )


def is_deck(data: bytes) -> bool:
    """Say whether a file starts like a deck, or ends like one."""
    text = data.decode(marked_encoding(data) or "latin-1", "ignore")
    cards = (card for card in cards_of(text[:99_999]) if not (card.is_blank or card.is_remark))
    return any(map(_named, islice(cards, 1))) or text[-99:].split()[-2:] == ["99999", "999999"]


def read_deck(path: str | os.PathLike[str], *, encoding: str | None = None) -> SymapRun:
    """Return the maps of a deck, whose packages may have English or Spanish names."""
    with about(os.fspath(path)):
        return SymapRun.of(parse_deck(text_of(read_bytes(path), encoding)))


def parse_deck(text: str) -> list[Parts]:
    maps, state = list[Parts](), _State()
    for name, package in _packages(text):
        state.read(name, package)
        if name == "F-MAP":
            with about(f"the map on line {package.header.line}"):
                maps.append(state.finished())
            if len(maps) > MAX_MAPS:
                raise InputError(f"the deck passes the limit of {MAX_MAPS} maps")
    if not maps:
        raise InputError("the deck has no F-MAP package, so it makes no map")
    if state.unused:
        warn(f"line {state.unused}: no F-MAP follows this package, so it is not used")
    return maps


def zones_of_deck(text: str) -> dict[int, BaseGeometry]:
    """Return the first zones in a deck by their numbers, as (across, down)."""
    state = _State()
    for name, package in _packages(text):
        state.read(name, package)
        if state.parts.zones:
            return dict(zip(map(int, state.parts.zone_names), state.parts.zones, strict=True))
    raise InputError("the deck has no A-CONFORMOLINES package, so it has no zones")


def _packages(text: str) -> Iterator[tuple[str, Package]]:
    """Yield each package with its English name. It must be read before the next is asked for."""
    deck = cards_of(text)
    for card in deck:
        if card.ends_deck:
            if rest := next((each for each in deck if not (each.is_blank or each.is_remark)), None):
                warn(f"line {rest.line}: passed over the cards that follow 999999")
            return
        if card.is_blank or card.is_remark:
            continue
        if not (found := _named(card)):
            error = unknown("package", card.columns(1, 22).strip(), _SPELLINGS)
            raise InputError(f"line {card.line}, columns 1-22: {error}")
        yield found[0], Package(card, deck, _units(card, found[1]))


def _units(header: Card, start: int) -> tuple[float, float]:
    if header.columns(63, 63).upper() == "X":
        raise header.fault(63, 63, "a blank, since data cannot be read from tape")
    if (
        "\t" in header.text
        and len(pair := re.findall(r"\d+\.?\d*", header.columns(start + 1, 62))) == 2
    ):
        header = Card(header.line, f"{pair[0]:>40}{pair[1]:>10}")
    down, across = (header.number(n, "the units to an inch, such as 8. and 10.") for n in (3, 4))
    if any(each is not None and each < 1e-3 for each in (down, across)):
        raise header.fault(31, 50, "the units to an inch, above 0")
    return across or 1.0, down or 1.0


@dataclass
class _State:
    parts: Parts = field(default_factory=Parts)
    values: list[tuple[float, bool]] = field(default_factory=list)
    index: dict[int, tuple[int | None, Card]] = field(default_factory=dict)
    unused: int = 0
    """The line of a package that no map has yet used."""

    def read(self, name: str, package: Package) -> None:
        parts, marks = self.parts, package.header.columns(1, 30).upper().split()[1:]
        match name:
            case "A-OUTLINE":
                parts = replace(parts, outline=packages.read_outline(package))
            case "A-CONFORMOLINES":
                zones = packages.read_zones(package)
                names = list(map(str, zones))
                parts = replace(
                    parts, zones=[*zones.values()], zone_names=names, marked_zones="PR" in marks
                )
            case "B-DATA POINTS":
                parts = replace(parts, points=packages.read_points(package))
            case "C-OTOLEGENDS":
                parts = replace(parts, legends=packages.read_legends(package))
            case "D-BARRIERS":
                parts = replace(parts, barriers=packages.read_barriers(package))
            case "E-VALUES":
                self.values = packages.read_values(package)
            case "E1-VALUES INDEX":
                self.index = packages.read_index(package)
            case "F-MAP":
                titles, electives = packages.read_map(package)
                parts = replace(parts, titles=titles, electives=electives.after(parts.electives))
        cards = [card.columns(1, 80).rstrip() for card in package.taken[:-1]]
        echo = Echo(
            name, [*parts.titles, "", *parts.electives.described()] if name == "F-MAP" else cards
        )
        self.parts = replace(parts, echoes=[*parts.echoes, *[echo] * ("X" not in marks)])
        self.unused = 0 if name == "F-MAP" else self.unused or package.header.line

    def finished(self) -> Parts:
        parts, self.parts = self.parts, replace(self.parts, echoes=())
        count = len(parts.zones if parts.conformant or not len(parts.points) else parts.points)
        return replace(parts, values=self._values(count)) if self.values else parts

    def _values(self, count: int) -> Floats:
        punched = [value for value, empty in self.values if not empty]
        # An empty line is a blank value only where the values would be too few without it.
        values = (
            punched if len(punched) == count and not self.index else [v for v, _ in self.values]
        )
        if len(values) != count and not self.index:
            fate = "the rest are 0" if len(values) < count else "the last are not used"
            warn(f"there are {len(values)} values for {count} points or zones; {fate}")
        chosen = [0]
        for point in range(1, count + 1):
            given, card = self.index.get(point, (None, None))
            chosen.append(given or chosen[-1] + 1)
            if card and chosen[-1] > len(values):
                raise card.fault(6, 10, f"the number of a value, from 1 to {len(values)}")
        for _, card in (self.index[point] for point in self.index if point > count):
            raise card.fault(1, 5, f"the number of a point or zone, from 1 to {count}")
        return np.array([values[n - 1] if n <= len(values) else 0.0 for n in chosen[1:]])
