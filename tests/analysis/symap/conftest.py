"""A small deck that tests vary, and its listing read back."""

import re

import pytest

import plotroom
from plotroom.analysis.symap import read_deck
from plotroom.devices.printer import page_cells


class Decks:
    """Six points on a map of 4 by 6 inches, at an inch to the unit."""

    POINTS = ((1, 1), (1, 3), (1, 5), (3, 1), (3, 3), (3, 5))
    VALUES = (10, 20, 30, 40, 50, 110)

    def __init__(self, folder):
        self.path = folder / "deck.sym"

    @staticmethod
    def card(head, *numbers):
        return f"{head:>5}     "[:10] + "".join(
            " " * 10 if n is None else f"{n:10.2f}" for n in numbers
        )

    def text(self, *electives, before=(), values=VALUES, points=POINTS, framed=True):
        cards = ["B-DATA POINTS", *(self.card("", *each) for each in points), "99999"]
        cards += ["E-VALUES", *(self.card("", each) for each in values), "99999"] if values else []
        frame = [(1, 4, 6), (2, 0, 0, 4, 6)] * framed
        chosen = [
            each if isinstance(each, str) else self.card(*each) for each in [*frame, *electives]
        ]
        return "\n".join(
            [*cards, *before, "F-MAP", "ONE", "TWO", "", *chosen, "99999", "999999", ""]
        )

    def read(self, text, encoding="utf-8"):
        self.path.write_bytes(text.encode(encoding))
        return read_deck(self.path)

    def __call__(self, *electives, **choices):
        return Listing(self.read(self.text(*electives, **choices)))


class Listing:
    """`cells` has the strikes of the last map by (row, column), counted from its border."""

    def __init__(self, run, paper="8lpi"):
        self.run, self.report = run, run.report()["maps"][-1]
        data = plotroom.encode(run, "prn", paper=paper)
        self.text = data.decode()
        last = [page for page in data.split(b"\f") if re.search(rb"^\+-", page, re.MULTILINE)][-1]
        lines = last[re.search(rb"^\+-", last, re.MULTILINE).start() :].split(b"\n")
        rows = next(n for n, line in enumerate(lines[1:], 1) if line == lines[0])
        self.shape = rows - 1, len(lines[0]) - 2
        cells = page_cells(plotroom.read(b"\n".join(lines[:rows]), format="prn").pages[0])
        inside = [(r, c) for r in range(1, rows) for c in range(1, self.shape[1] + 1)]
        self.cells = {place: cells.get(place, "") for place in inside}

    def count(self, strikes):
        return sum(each == strikes for each in self.cells.values())

    def row(self, row, first, last):
        return "".join(self.cells[row, column][:1] or " " for column in range(first, last + 1))

    @property
    def limits(self):
        levels = self.report["levels"]
        return [each["minimum"] for each in levels] + [levels[-1]["maximum"]]

    @property
    def values(self):
        return self.run.grids()[-1].values


@pytest.fixture
def deck(tmp_path):
    return Decks(tmp_path)


@pytest.fixture
def listing():
    return Listing
