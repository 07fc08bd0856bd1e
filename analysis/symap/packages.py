"""Reading each kind of package. Every reader takes its cards up to the 99999."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.symap.cards import FIELD, WIDTH, Card
from plotroom.analysis.symap.electives import ELECTIVES, Electives, Numbers, wanted_in
from plotroom.analysis.symap.parts import Legend
from plotroom.analysis.terrain.gridding.barriers import Barrier
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Floats, Point

MAX_TEXT_CARDS = 200
_KINDS = "A for an area, L for a line or P for a point"
_HEAD = r"(-(?=\s*\d))?\s*(\d*)\s*(\S{0,4}?)\s*([ALP])"


@dataclass
class Package:
    header: Card
    deck: Iterator[Card]
    units: Point = (1.0, 1.0)
    """How many of the package's units, across and down, make one of the map's."""
    taken: list[Card] = field(default_factory=list)

    def next(self, what: str = "99999") -> Card:
        card = next(self.deck, None)
        if card is None or card.ends_deck:
            where = "the deck ends" if card is None else f"line {card.line} ends the deck"
            raise InputError(
                f"{where} before {what} in the package that starts on line {self.header.line}"
            )
        self.taken.append(card)
        return card

    def cards(self, head: str = "", *, blanks: bool = False) -> Iterator[Card]:
        while not (card := self.next()).ends_package:
            if re.match(r"[A-F]1?-[A-Z]", card.text, re.IGNORECASE):
                raise card.fault(
                    1, 20, f"99999, to end the package that starts on line {self.header.line}"
                )
            if not card.is_remark and (blanks or not card.is_blank):
                yield card.aligned(head)

    def place(self, card: Card) -> Point:
        down, across = card.needed(1, "the distance down"), card.needed(2, "the distance across")
        if max(abs(down), abs(across)) > 1e9:
            raise card.fault(11, 30, "distances of less than 1e9")
        return across / self.units[0], down / self.units[1]

    def vertex(self, card: Card) -> Point:
        card.check_blank(1, FIELD, "the distance down belongs in columns 11-20")
        return self.place(card)


def _closed(ring: list[Point], card: Card) -> BaseGeometry:
    if len(set(ring)) < 3:
        raise InputError(
            f"line {card.line}: an area needs three vertices, and this has {len(set(ring))}"
        )
    if ring[0] != ring[-1]:
        warn(f"line {card.line}: closed an area whose first vertex is not repeated at its end")
    return shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)


def _rings(vertices: list[tuple[Point, Card]]) -> BaseGeometry:
    """Return the ground within rings, each ended by its first vertex. An inner one is a hole."""
    ground: BaseGeometry = shapely.Polygon()
    start = 0
    for end, (place, _) in enumerate(vertices):
        if (end > start and place == vertices[start][0]) or end == len(vertices) - 1:
            ring = _closed([each for each, _ in vertices[start : end + 1]], vertices[start][1])
            ground, start = ground - ring if ground.contains(ring) else ground | ring, end + 1
    return ground


def read_outline(package: Package) -> BaseGeometry | None:
    return _rings([(package.vertex(card), card) for card in package.cards()]) or None


def read_points(package: Package) -> Floats:
    return np.array([package.vertex(card) for card in package.cards()]).reshape(-1, 2)


def read_zones(package: Package) -> dict[int, BaseGeometry]:
    """Return each zone by its number. A number that comes again, or is blank, adds an island."""
    parts: list[tuple[int, str, list[tuple[Point, Card]]]] = []
    for card in package.cards(_HEAD):
        number, kind = card.whole(1, 5, "the number of the zone"), card.columns(10, 10).upper()
        if (number, kind) != (None, " ") or not parts:
            if number is None and not parts:
                raise card.fault(1, 5, "the number of the zone")
            if kind not in "ALP ":
                raise card.fault(10, 10, _KINDS)
            parts.append((parts[-1][0] if number is None else number, kind, []))
        card.check_blank(6, 9, "the zone's number belongs in columns 1-5")
        parts[-1][2].append((package.place(card), card))
    zones: dict[int, list[BaseGeometry]] = {}
    for number, kind, vertices in parts:
        places = [place for place, _ in vertices]
        line = (
            shapely.LineString(places)
            if kind == "L" and len(set(places)) > 1
            else shapely.MultiPoint(places)
        )
        zones.setdefault(number, []).append(line if kind in "LP" else _rings(vertices))
    return {number: shapely.union_all(shapes) for number, shapes in zones.items()}


def read_legends(package: Package) -> list[Legend]:
    legends: list[tuple[Card, Legend, list[Point]]] = []
    for card in package.cards(_HEAD):
        kind = card.columns(10, 10).upper()
        if not card.columns(1, FIELD).strip() and legends and legends[-1][1].kind != "P":
            legends[-1][2].append(package.place(card))
            continue
        if kind not in "ALP":
            raise card.fault(10, 10, _KINDS)
        if card.columns(1, 1) not in " -":
            raise card.fault(1, 1, "a blank, or - for text that runs downwards")
        length, place = card.whole(2, 5, "the length of the text"), package.place(card)
        down, across = (card.number(n, "a shift in rows or columns") or 0 for n in (3, 4))
        if length and kind != "P":
            raise card.fault(10, 10, "P, since text starts at a point")
        if max(abs(down), abs(across)) > 1e4:
            raise card.fault(31, 50, "shifts of less than 10,000")
        text = package.next("a legend's text").columns(1, min(length, 80)) if length else ""
        strikes, downwards = card.columns(6, 9).replace(" ", ""), card.columns(1, 1) == "-"
        legend = Legend(cast(Any, kind), np.empty(0), strikes, text, downwards, (across, down))
        legends.append((card, legend, [place]))
    for card, legend, places in legends:
        if legend.kind == "A":
            _closed(places, card)
    return [legend._replace(points=np.array(places)) for _, legend, places in legends]


def read_barriers(package: Package) -> list[Barrier]:
    """A barrier ends where a vertex is repeated."""
    barriers, line = [], list[tuple[float, float, float]]()
    cards = list(package.cards())
    for place, run in groupby(cards, package.vertex):
        card, *repeats = run
        vertex = (*place, card.number(3, "the strength, or -1 if impermeable") or 0)
        line.append(vertex)
        if repeats or card is cards[-1]:
            if len(line) < 2:
                raise InputError(f"line {card.line}: a barrier needs two different vertices")
            barriers.append(Barrier.of(np.array(line)[:, :2], np.array(line)[:, 2]))
            # A third copy starts the next barrier at the same place.
            line = [(*place, repeats[-1].number(3, "the strength") or 0)] if repeats[1:] else []
    return barriers


def read_values(package: Package) -> list[tuple[float, bool]]:
    """Return each value, NaN if it is blank, and whether its whole card is."""
    values = []
    for card in package.cards(blanks=True):
        card.check_blank(1, FIELD, "the value belongs in columns 11-20")
        card.check_blank(21, 21, "the value belongs in columns 11-20")
        if (value := card.number(1, "the value")) is None:
            card.check_blank(21, 30, "the value belongs in columns 11-20")
        values.append((np.nan if value is None else value, not card.text.strip()))
    return values


def read_index(package: Package) -> dict[int, tuple[int | None, Card]]:
    """Return, for some points or zones, the number of the value that each takes."""
    index = {}
    while not (card := package.next()).ends_package:
        if card.is_blank or card.is_remark:
            continue
        if "\t" in card.text:
            card = Card(card.line, "".join(word.rjust(5) for word in card.text.split()))
        if not (point := card.whole(1, 5, "the number of a point or zone")):
            raise card.fault(1, 5, "the number of a point or zone")
        index[point] = card.whole(6, 10, "the number of its value"), card
    return index


def read_map(package: Package) -> tuple[list[str], Electives]:
    titles = [package.next("three title cards") for _ in range(3)]
    for card in titles:
        if card.ends_package:
            raise card.fault(
                1, WIDTH, "a title: F-MAP needs three such cards, though they may be blank"
            )
        if re.fullmatch(r"[ \t]{1,4}\d\d?(\s{2,}[-\d.]+)*", card.columns(1, WIDTH).rstrip()):
            warn(f"line {card.line}: took this for one of three titles, but it is like an elective")
    numbers: dict[int, Numbers] = {}
    symbols, text, last = list[str](), list[str](), None
    for card in package.cards(r"\s*(\d\d?)\.?(?=\s|$)"):
        number = card.whole(1, 5, "the number of an elective")
        carried = numbers[6][:6] if number is None and last == 6 else ()
        last, number = number, 6 if carried else number
        if number not in ELECTIVES:
            raise card.fault(1, 5, "the number of an elective: 1 to 28, or 31 to 38")
        card.check_blank(6, FIELD, "the elective's values start in column 11")
        numbers[number] = (*carried, *_fields(card, number, len(carried)))
        if number == 7:
            symbols = [_symbols(package.next("four cards of symbols")) for _ in range(4)]
        elif number == 10:
            text = _text(package)
    return [card.columns(1, WIDTH).rstrip() for card in titles], Electives(numbers, symbols, text)


def _fields(card: Card, number: int, before: int) -> Numbers:
    names, values = ELECTIVES[number][1 + before :], []
    # Whatever follows the fields that an elective uses is a remark.
    for index, name in enumerate(names[:6]):
        values.append(card.number(index + 1, name))
        if wanted := wanted_in(number, before + index, values[-1]):
            raise card.fault((index + 1) * FIELD + 1, (index + 2) * FIELD, wanted)
    return tuple(values)


def _symbols(card: Card) -> str:
    if card.ends_package:
        raise card.fault(
            1, 29, "symbols: elective 7 needs four such cards, though they may be blank"
        )
    return card.columns(1, 29)


def _text(package: Package) -> list[str]:
    text: list[str] = []
    while (card := package.next("the 9999 that ends the text")).columns(1, WIDTH).strip() != "9999":
        if card.ends_package or len(text) == MAX_TEXT_CARDS:
            raise card.fault(
                1, 5, f"9999, to end the text of elective 10 within {MAX_TEXT_CARDS} cards"
            )
        text.append(card.columns(1, WIDTH).rstrip())
    return text
