"""IMGRID's own cards, where their columns are known."""

from collections.abc import Mapping

import numpy as np

from plotroom.analysis.inputs.grid import check_size
from plotroom.analysis.landuse.models import System
from plotroom.analysis.symap.cards import Card, cards_of
from plotroom.display.errors import InputError, about
from plotroom.display.polylines import Bools, Ints

_CARD = 80
Likes = dict[int, tuple[float, list[int]]]


class Deck:
    def __init__(self, text: str) -> None:
        cards = [card for card in cards_of(text.rstrip()) if not card.is_remark]
        self._cards = cards[::-1]

    def __bool__(self) -> bool:
        while self._cards and self._cards[-1].is_blank:
            self._cards.pop()
        return bool(self._cards)

    def next(self, what: str) -> Card:
        if not self:
            raise InputError(f"the deck ends before {what}")
        return self._cards.pop()

    def numbers(self, what: str, count: int, width: int, start: int = 1) -> list[int]:
        """Return a card's whole numbers. As in FORTRAN, a blank is 0."""
        card = self.next(what)
        return [
            card.whole(at, at + width - 1, what) or 0
            for at in range(start, start + count * width, width)
        ]

    def rows(self, shape: tuple[int, int], width: int, what: str) -> Ints:
        """Return a grid, each row on as many cards as it needs. Here a blank card counts."""
        rows, columns = shape
        cells = np.zeros(shape, dtype=np.int64)
        for row, first in ((r, c) for r in range(rows) for c in range(0, columns, _CARD // width)):
            card = self._cards.pop() if self._cards else Card(0, "")
            if not card.line and width == 1:
                raise InputError(f"the deck ends in row {row + 1} of {what}")
            count = min(_CARD // width, columns - first)
            cells[row, first : first + count] = [
                card.whole(at + 1, at + width, what) or 0 for at in range(0, count * width, width)
            ]
            card.check_blank(
                count * width + 1, max(72, count * width), f"a row has {columns} cells"
            )
        return cells

    def outline(self) -> list[list[int]]:
        runs = []
        while (run := self.numbers("the outline's rows and margins, or 99999", 3, 5))[0] != 99999:
            runs.append(run)
        return runs


def outline_mask(runs: list[list[int]], columns: int) -> Bools:
    """Return the cells within runs of like rows, less those left out at either side of each."""
    if not runs or any(len(run) != 3 or min(run) < 0 for run in runs):
        raise InputError(
            "each run of the outline is three counts: rows, and cells left out at left and right"
        )
    check_size(sum(run[0] for run in runs), columns)
    left, right = np.repeat(
        np.array(runs)[:, 1:].clip(0, columns), [run[0] for run in runs], axis=0
    ).T[..., None]
    return np.asarray((np.arange(columns) >= left) & (np.arange(columns) < columns - right))


def parse_bank(text: str, columns: int) -> dict[int, Ints]:
    """ARCHIVOS: the outline, and then each variable's number and rows."""
    deck, layers = Deck(text), {}
    inside = outline_mask(deck.outline(), columns)
    while deck:
        (number,) = deck.numbers("a variable's number", 1, 2)
        layers[number] = np.where(
            inside, deck.rows((len(inside), columns), 1, f"variable {number}"), -1
        )
    return layers


def parse_attractiveness(text: str) -> dict[int, Likes]:
    """ATRACTIVO: for each use, by its number, each variable's weight and preferences."""
    deck, models = Deck(text), dict[int, Likes]()
    while deck:
        (use,) = deck.numbers("a model's number", 1, 2)
        (count,) = deck.numbers("the number of variables", 1, 2)
        cards = [
            deck.numbers("a variable, its preferences and its weight", 15, 2) for _ in range(count)
        ]
        models[use] = {card[0]: (card[14], card[4:14]) for card in cards}
    return models


def parse_impact(
    text: str, layers: Mapping[int, str], uses: Mapping[int, str]
) -> dict[int, System]:
    """IMPACTO. Its tables are punched by columns."""
    deck, systems = Deck(text), {}
    deck.outline(), deck.numbers("the rows and columns", 2, 5)
    while deck:
        (number,), _ = deck.numbers("a model's number", 1, 2), deck.next("the model's file name")
        names = [layers.get(each, str(each)) for each in deck.numbers("three variables", 3, 3)]
        sensitivities = {name: deck.numbers("ten sensitivities", 10, 2) for name in names}
        joint, *grades = (
            np.reshape(deck.numbers("a table of nine", 9, 2), (3, 3)).T.tolist() for _ in range(4)
        )
        groups = {
            uses.get(k, str(k)): each
            for k, each in enumerate(deck.numbers("the uses' groups", 20, 2), 1)
            if each
        }
        with about(f"model {number}"):
            systems[number] = System(sensitivities, joint, grades, groups)
    return systems


def parse_plan(text: str, shape: tuple[int, int]) -> Ints:
    """PLANES: two columns to a cell. Blank cards at the end may be left off."""
    deck = Deck(text)
    plan = deck.rows(shape, 2, "a use's number")
    if deck:
        raise InputError(f"line {deck.next('').line}: the plan has more than {shape[0]} rows")
    return plan
