"""Each elective, and its effect on the listing."""

import numpy as np
import pytest

from plotroom import PlotWarning

PLAIN = (31,)
ZONES = ["A-CONFORMOLINES"]
for number, left in ((1, 0), (2, 3)):
    ring = [(0, left), (0, left + 3), (4, left + 3), (4, left), (0, left)]
    heads = [f"{number:5}    A", *[" " * 10] * 4]
    ZONES += [
        f"{head}{down:10.1f}{across:10.1f}"
        for head, (down, across) in zip(heads, ring, strict=True)
    ]
ZONES.append("99999")


def test_with_none_the_map_is_13_inches_and_has_five_equal_levels(deck):
    plain = deck(framed=False)
    assert (plain.shape, plain.limits) == ((52, 130), [10, 30, 50, 70, 90, 110])
    assert set(plain.cells.values()) == {"", ".", "+", "O", "O-", "OXAV", *"1235"}


def test_1_and_2_set_the_size_and_the_window(deck):
    assert (deck().shape, deck().cells[24, 50]) == ((32, 60), "5")
    assert deck((1, 2, None), (2, 0, 0, 4, 6), framed=False).shape == (16, 30)
    assert deck((2, 2, 3, 4, 6)).cells[16, 40] == "5"


@pytest.mark.parametrize(
    ("count", "symbols"),
    [(2, [".", "OXAV"]), (10, [".", "'", "-", "=", "+", "X", "O", "O-", "OX", "OXAV"])],
)
def test_3_sets_the_levels_and_their_standard_symbols(deck, count, symbols):
    assert set(deck((3, count), (25,), (8,)).cells.values()) == set(symbols)


def test_4_and_5_put_values_below_and_above_the_levels(deck):
    cut = deck((4, 15), (5, 65))
    assert (cut.limits, cut.cells[8, 10], cut.cells[24, 50]) == (
        [15, 25, 35, 45, 55, 65],
        "L.",
        "HHH/",
    )
    assert min(cut.count("L"), cut.count("H")) > 20


def test_6_gives_the_manual_s_uneven_levels_or_equal_counts(deck):
    uneven = deck((3, 7), (4, 0), (5, 1000), (6, 150, 50, 71.5, 228.5, 250, 139), ("", 111))
    assert uneven.limits == [0, 150, 200, 271.5, 500, 750, 889, 1000]
    assert [each["frequency"] for each in deck((3, 3), (6,)).report["levels"]] == [2, 2, 2]


def test_7_replaces_the_symbols(deck):
    own = deck((7,), "ABCDE     abcde          #", "    /", "", "")
    assert set(own.cells.values()) == {*"ABCD#abce", "E/"}


def test_8_leaves_out_the_lines_and_22_never_breaks_them(deck):
    steep = {"values": (0, 100, 0, 100, 0, 100)}
    blanks = [deck((3, 10), *each, **steep).count("") for each in ([(8,)], [], [(22,)])]
    assert 0 == blanks[0] < blanks[1] < blanks[2]


@pytest.mark.parametrize(
    ("number", "words"), [(9, "\n        2  ..."), (17, "POINT  ROW"), (24, "MINIMUM")]
)
def test_9_17_and_24_each_leave_out_a_table(deck, number, words):
    assert words in deck().text
    assert words not in deck((number,)).text


def test_10_prints_text_that_stays_text(deck):
    assert (
        "\nTWO\n\n\nA NOTE?[2J\n\nMORE\n" in deck((10,), "A NOTE\x1b[2J", "", "MORE", "9999").text
    )


def test_11_prints_the_values(deck):
    assert deck((11,)).row(24, 50, 52) == "110"


def test_12_repeats_the_last_map_s_electives(deck, listing):
    first = deck.text((3, 2), (8,)).removesuffix("999999\n")
    again, afresh = (
        listing(deck.read(f"{first}F-MAP\n\n\n\n{card}    4           0.\n99999\n"))
        for card in ("   12\n", "")
    )
    assert (again.shape, again.limits, again.count("")) == ((32, 60), [0, 55, 110], 0)
    assert (afresh.shape, len(afresh.limits)) == ((52, 130), 6)


def test_13_and_14_set_the_scale_and_the_margins(deck):
    assert deck((13, 2), framed=False).shape == (32, 80)
    spaced = deck((13, 1), (14, 1, 2, 0, 0.5), framed=False)
    assert (spaced.shape, spaced.cells[8, 20]) == ((24, 65), "1")


def test_15_or_else_the_paper_sets_the_rows_to_an_inch(deck, listing):
    assert deck((15, 6, 12)).shape == (24, 72)
    assert listing(deck().run, "6lpi").shape == (24, 60)


def test_16_allows_a_map_over_72_inches(deck):
    with pytest.warns(PlotWarning, match="13 inches instead of 80"):
        assert deck.read(deck.text((13, 20), framed=False)).report()["maps"][0]["columns"] == 130
    assert deck.read(deck.text((13, 20), (16,), framed=False)).report()["maps"][0]["columns"] == 800


def test_a_wide_map_comes_in_panels(deck):
    wide = deck((13, 4), framed=False)
    assert ("PANEL 2 OF 2" in wide.text, wide.shape) == (True, (64, 30))


def test_18_makes_blanks_and_minus_zero_invalid_and_23_hides_them(deck):
    gaps = {"values": (None, -0.0, 0.0, 40, 50, 110)}
    assert [deck(*each, **gaps).count("M") for each in ([], [(18,)], [(18,), (23,)])] == [0, 2, 0]


def test_19_and_20_make_extreme_values_invalid(deck):
    trimmed = deck((19, 110), (20, 10))
    assert (trimmed.limits[0], trimmed.limits[-1], trimmed.cells[8, 10], trimmed.cells[24, 50]) == (
        20,
        50,
        "M",
        "M",
    )


def test_21_chooses_the_maps_to_save_and_may_list_their_values(deck):
    assert "ROW 32  " in deck((21, 1)).text
    both = deck.text((21,), (37,)).removesuffix("999999\n") + "F-MAP\n\n\n\n99999\n"
    (saved,) = deck.read(both).grids()
    assert saved.at(5, -3) == pytest.approx(110, abs=1)


def test_25_leaves_the_points_unmarked(deck):
    assert deck((25,)).cells[24, 50] == "OXAV"


def test_26_is_accepted_and_said_to_change_nothing(deck):
    with pytest.warns(PlotWarning, match="elective 26"):
        assert deck((26,)).cells == deck().cells


def test_27_makes_a_contour_map_although_there_are_zones(deck):
    assert deck((27,), before=ZONES).cells == deck().cells
    with pytest.warns(PlotWarning, match="6 values for 2"):
        zoned = deck(before=ZONES)
    assert (zoned.report["kind"], zoned.row(9, 28, 32)) == ("conformant", ".. OO")


def test_28_scatters_dots_as_thickly_as_the_level_is_high(deck):
    dots = deck((28,), (8,), before=ZONES, values=(1, 9))
    left, right = (
        np.mean([dots.cells[r, c] == "*" for r in range(1, 33) for c in span])
        for span in (range(1, 29), range(33, 61))
    )
    assert (left, right) == pytest.approx((1 / 6, 5 / 6), abs=0.04)


def test_31_32_and_33_let_the_surface_pass_the_data(deck):
    free = (32, -100), (33, 300)
    tops = [
        deck(*each).values.max()
        for each in ([], [(31, 0), *free], free, [(31, 0.5), *free], [(31, 0.5), (33, 112)])
    ]
    assert tops[0] == 110 >= tops[1]
    assert 110 < tops[2] < 120 < tops[3]
    assert tops[4] == pytest.approx(112)
    assert deck((32, 25)).values.min() == pytest.approx(25)


def test_34_sets_the_first_radius(deck):
    assert deck().report["search_radius"] == pytest.approx(np.sqrt(7 * 8 / (6 * np.pi)))
    assert np.abs(deck((34, 9)).values - deck().values).max() > 1


def test_35_leaves_no_value_far_from_the_points(deck):
    near = deck((35, 0.5), (37,), (8,))
    assert near.count("N") == pytest.approx(32 * 60 - 6 * np.pi * 5 * 4, rel=0.03)


def test_36_sets_the_points_in_each_mean(deck):
    two, usual = (deck(*each, PLAIN, (37,)).values[7, 19] for each in ([(36, 2)], []))
    assert two == pytest.approx(15)
    assert usual > 15.1


def test_37_computes_the_characters_that_are_otherwise_filled_in(deck):
    quick, every = deck().values, deck((37,)).values
    assert quick[::2, ::3] == pytest.approx(every[::2, ::3])
    assert quick[1:-1:2] == pytest.approx((quick[:-2:2] + quick[2::2]) / 2)
    assert np.abs(quick - every).max() > 0.5


def test_31_36_and_37_left_blank_make_a_proximal_map(deck):
    nearest = deck(PLAIN, (36,), (37,))
    assert (nearest.report["kind"], np.unique(nearest.values).tolist()) == (
        "proximal",
        list(deck.VALUES),
    )


def test_38_makes_a_trend_map_or_one_of_what_the_trend_leaves(deck):
    design = np.column_stack([np.ones(6), deck.POINTS])
    plane = np.linalg.lstsq(design, deck.VALUES)[0]
    trend, residual, whole = (deck(*each, (37,)).values for each in ([(38, 1)], [(38, 1, 1)], []))
    assert trend[15, 19] == pytest.approx(plane @ (1, 2, 2))
    assert trend + residual == pytest.approx(whole)
