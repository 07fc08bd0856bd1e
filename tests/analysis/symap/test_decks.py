"""Packages, typed decks and faulty cards."""

import re
import subprocess

import numpy as np
import pytest
from outside import corpus, program

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.analysis.symap import read_deck
from plotroom.examples import DATA

MEXICO = (DATA / "mexico.sym").read_text()


def package(name, *cards):
    return [name, *cards, "99999"]


def at(head, *numbers):
    return head.rjust(10) + "".join(f"{n:10.2f}" for n in numbers)


@pytest.mark.parametrize("path", corpus("symap"))
def test_a_real_deck_runs_on_every_device(path):
    run = read_deck(path)
    kinds = {
        "barrier": ["contour"] * 2,
        "3": ["contour"],
        "14": ["proximal"] * 2,
        "20": ["conformant"],
    }
    assert [each["kind"] for each in run.report()["maps"]] == kinds[path.stem.split("-")[-1]]
    for format, device in (("hpgl", "hp7550a"), ("tek", None)):
        assert len(
            plotroom.read(plotroom.encode(run, format, device=device, optimize=False)).pages
        ) == len(run)
    assert plotroom.encode(run, "prn").count(b"FREQUENCY DISTRIBUTION") == len(run)


@pytest.mark.parametrize("path", corpus("symap"))
def test_a_real_deck_means_the_same_once_unexpand_has_put_tabs_in_it(path, deck):
    tabbed = subprocess.check_output([program("unexpand"), "-a", path], text=True)
    assert "\t" in tabbed
    assert plotroom.encode(deck.read(tabbed), "prn") == plotroom.encode(read_deck(path), "prn")


def typed_with_tabs(text):
    def card(line):
        return (
            re.sub(r"(?<=[\d.ALP]) +(?=[-\d])|^ {6,}(?=[-\d])", "\t", line)
            if re.search(r"\d\.\d", line)
            else line
        )

    return "\n".join(card(line[:72].rstrip()) for line in text.split("\n"))


@pytest.mark.parametrize(
    "retyped",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\n\n"),
        lambda text: "\n".join(line.ljust(80) for line in text.split("\n")),
        lambda text: re.sub(
            r"^[A-F]-.*|(?<=^.{9})[ALP](?=     )", lambda m: m[0].lower(), text, flags=re.MULTILINE
        ),
        lambda text: text.replace("E-VALORES\n", "\nE-VALUES\n\n").replace("F-MAPA", "F-MAP"),
        lambda text: text.removesuffix("999999\n"),
        typed_with_tabs,
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_deck_typed_in_an_editor_makes_the_same_map(deck, listing, retyped, encoding):
    assert listing(deck.read(retyped(MEXICO), encoding)).cells == listing(deck.read(MEXICO)).cells


def test_an_outline_leaves_the_background_and_may_have_islands(deck):
    rings = [(0, 0), (0, 2), (4, 2), (4, 0), (0, 0), (2, 4), (2, 6), (4, 6), (4, 4), (2, 4)]
    cut = deck((8,), before=package("A-OUTLINE", *(at("", *each) for each in rings)))
    assert [bool(cut.cells[place]) for place in ((4, 5), (4, 25), (4, 55), (28, 55))] == [
        True,
        False,
        False,
        True,
    ]


def test_rows_and_columns_are_units_too(deck):
    text = deck.text(points=[(8 * down, 10 * across) for down, across in deck.POINTS])
    counted = deck.read(text.replace("B-DATA POINTS", "B-DATA POINTS".ljust(30) + "8.        10."))
    assert counted.grids()[0].values == pytest.approx(deck().values)


def test_each_kind_of_legend_is_struck_where_its_cards_say(deck):
    legends = [
        at("3    P", 2, 2, -1, 2),
        "A BC",
        at("-   2    P", 1, 4),
        "UP",
        at("+=  P", 0.5, 0.5),
    ]
    legends += [
        at("~   L", 3.5, 1),
        at("", 3.5, 2),
        at("W   A", 0.2, 5.2),
        *(at("", *p) for p in ((0.2, 6), (0.7, 6), (0.7, 5.2), (0.2, 5.2))),
    ]
    marked = deck(before=package("C-OTOLEGENDS", *legends))
    assert (marked.row(15, 22, 24), marked.cells[8, 40], marked.cells[9, 40]) == ("A B", "U", "P")
    assert (marked.cells[4, 5], marked.row(28, 10, 20), marked.count("W")) == ("+=", "~" * 11, 36)


def test_a_barrier_parts_the_surface_as_strongly_as_it_is_told_to(deck):
    def step(strength):
        cards = [at("", *each, strength) for each in ((-1, 4.05), (5, 4.05), (5, 4.05))]
        return np.diff(deck((37,), before=package("D-BARRIERS", *cards)).values[23, 39:41])[0]

    assert step(0) < 5 < step(1) < step(3) < step(-1)


def test_an_index_reorders_the_values(deck):
    shuffled = deck(
        values=(40, 50, 110, 10, 20, 30),
        before=package("E-INDICE", "    1    4", "    4    1", "    5"),
    )
    assert shuffled.cells == deck().cells


def test_zones_may_be_lines_and_points_and_have_their_centres_marked(deck):
    cards = [
        at("1    L", 1, 1),
        at("", 1, 2),
        at("2    P", 3, 3),
        at("3    A", 2, 4),
        *(at("", *p) for p in ((2, 6), (4, 6), (4, 4), (2, 4))),
    ]
    zoned = deck(values=(1, 5, 9), before=package("A-CONTORNOS".ljust(28) + "PR", *cards))
    assert (zoned.row(8, 10, 20), zoned.cells[24, 30], zoned.row(24, 49, 51)) == (
        ".....1.....",
        "3",
        "O5O",
    )


def test_a_base_map_numbers_the_points_and_coincident_points_are_flagged(deck):
    base = deck(values=None)
    assert (base.report["kind"], base.cells[24, 50], "FREQUENCY" in base.text) == (
        "base",
        "6",
        False,
    )
    assert deck(points=[(1, 1), (1.01, 1), *deck.POINTS[2:]]).cells[8, 10] == "S"


def test_too_few_values_are_made_up_with_zeros_as_the_manual_says(deck):
    with pytest.warns(PlotWarning, match="5 values for 6 points or zones; the rest are 0"):
        assert deck(values=deck.VALUES[:5]).limits[0] == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "      3.00      5.00",
            "      3.00      5.OO",
            "line 7, columns 21-30: expected the distance across, a number",
        ),
        (
            "      3.00      5.00",
            "      3.00",
            "line 7, columns 21-30: expected the distance across, found blanks",
        ),
        ("      3.00      5.00", " 3.00 5.00", "line 7, columns 11-20: expected the distance down"),
        (
            "              110.00",
            "110",
            "line 15, columns 1-10: expected blanks \\(the value belongs in columns 11-20",
        ),
        ("              110.00", "                110.00", "line 15, column 21"),
        (
            "E-VALUES",
            "E-VALEUS",
            "line 9, columns 1-22: there is no package 'E-VALEUS'; did you mean 'E-VALUES'",
        ),
        (
            "99999\nE-V",
            "E-V",
            "line 8, columns 1-20: expected 99999, to end the package that starts on line 1",
        ),
        (
            "E-VALUES",
            "E-VALUES".ljust(62) + "X",
            "column 63: expected a blank, since data cannot be read from tape",
        ),
        ("    1     ", "   29     ", "line 21, columns 1-5: expected the number of an elective"),
        (
            "    1           4.00",
            "    3          11.00",
            "columns 11-20: expected the number of levels, a whole number from 1 to 10",
        ),
        ("    1           4.00      6.00", "   10", "expected 9999, to end the text"),
        ("    1           4.00      6.00", "    7", "elective 7 needs four such cards"),
        (
            "    1           4.00      6.00",
            "    4         999.",
            "map 1: the levels cannot run from 999 up to 110",
        ),
        (
            "    1           4.00      6.00",
            "    1          7000.     7000.\n   16",
            "passes the limit of 2,000,000 characters",
        ),
        ("99999\n999999", "", "the deck ends before 99999 in the package that starts on line 17"),
    ],
)
def test_a_faulty_card_is_reported_with_its_line_its_columns_and_what_belongs_there(
    deck, old, new, message
):
    assert old in deck.text()
    with pytest.raises(InputError, match=message):
        deck.read(deck.text().replace(old, new, 1))
