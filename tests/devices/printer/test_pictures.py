"""Drawings as characters: text, lines, marks and the fit to the paper."""

import numpy as np
import pytest
from specimens import DEGENERATE, circle

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.devices import load_profile
from plotroom.devices.printer import page_cells
from plotroom.display import DASHED, Area, Box, Drawing, Marks, Raster, Shade, Strokes, Text

SHEET = load_profile("ibm1403").sheet()
W, H = SHEET.cell


def at(line, column, across=0.5, up=0.5):
    """Return a point within a cell of the default form."""
    return (column + across) * W, (65 - line + up) * H


def pages(*items, size=SHEET.size, **options):
    data = plotroom.encode(Drawing.of(size, items), "prn", **options)
    return [page_cells(page) for page in plotroom.read(data).pages]


def printed(*items, **options):
    (page,) = pages(*items, **options)
    return page


def word(text, line, column):
    return {(line, column + k): c for k, c in enumerate(text) if c != " "}


def shaded(strikes):
    return Area.of([Box(0, 0, *SHEET.size).ring], Shade(strikes=strikes))


def test_the_sheet_is_a_whole_number_of_cells():
    assert SHEET.size == pytest.approx((132 * 2.54, 279.4))
    assert load_profile("ibm1403", "8lpi").sheet().cell == pytest.approx((2.54, 3.175))


@pytest.mark.parametrize("height", [0.5, 2.5, 12])
@pytest.mark.parametrize("offset", [(0, 0), (0.49, 0.49), (1 / 6, 0.2)])
def test_text_of_any_height_starts_in_the_cell_of_its_anchor(height, offset):
    assert printed(Text("Map 1", at(7, 11, *offset), height)) == word("Map 1", 7, 11)


@pytest.mark.parametrize(
    ("style", "anchor", "expected"),
    [
        ({"align": "centre", "valign": "middle"}, at(9, 20), word("abc", 9, 19)),
        ({"align": "right"}, at(9, 20, 1, 0), word("abc", 9, 18)),
        ({"valign": "top"}, at(9, 20, 0, 1), word("abc", 9, 20)),
        ({"angle": 180, "align": "centre", "valign": "middle"}, at(9, 20), word("abc", 9, 19)),
        ({"angle": 180}, at(9, 20, 1, 1), word("abc", 9, 18)),
        ({"angle": 90}, at(9, 20, 1, 0), {(7, 20): "a", (8, 20): "b", (9, 20): "c"}),
        ({"angle": -90}, at(9, 20, 0, 1), {(9, 20): "a", (10, 20): "b", (11, 20): "c"}),
        (
            {"angle": 80, "align": "centre", "valign": "middle"},
            at(9, 20),
            {(8, 20): "a", (9, 20): "b", (10, 20): "c"},
        ),
    ],
)
def test_text_honours_its_alignment_and_direction(style, anchor, expected):
    assert printed(Text("abc", anchor, **style)) == expected


def test_the_lines_of_a_text_follow_one_another():
    text = Text("one\nthree", at(4, 10, 1, 0), align="right")
    assert printed(text) == word("one", 4, 8) | word("three", 5, 6)


def test_text_at_the_edge_is_moved_in_and_nothing_else_is():
    items = Text("east", at(0, 130, 0, 0.9)), Text("west", (0, 0), align="right", valign="top")
    expected = word("east", 0, 128) | word("west", 65, 0) | {(30, 60): "+"}
    assert printed(*items, Marks([at(30, 60)])) == expected


def test_text_longer_than_the_line_is_folded():
    text = "".join(chr(65 + k % 26) for k in range(140))
    assert printed(Text(text, at(3, 0, 0, 0))) == word(text[:132], 3, 0) | word(text[132:], 4, 0)


def test_only_very_large_lettering_is_drawn_with_lines():
    assert set(printed(Text("L", (50, 50), 60)).values()) == {"|", "-", "+"}


def test_text_and_marks_clear_what_is_beneath_them_blanks_included():
    rule = Strokes.of([[at(5, 0), at(5, 30)]])
    page = printed(shaded("OX"), Text("a b", at(5, 5, 0, 0)), Marks([at(5, 9)], "cross"), rule)
    assert [page.get((5, k), " ") for k in range(4, 11)] == list("-a b-X-")


def test_fixed_pitch_text_overstrikes():
    items = [Text(each, at(2, 2, 0, 0), pitch=W) for each in ("AB", "_")]
    assert printed(*items) == {(2, 2): "A_", (2, 3): "B"}


@pytest.mark.parametrize("pitch", [1, 6])
def test_a_label_that_comes_in_pieces_of_another_pitch_stays_one_label(pitch):
    x, y = at(2, 2, 0, 0)
    pieces = [
        Text(each, (x + k * pitch, y), pitch=pitch) for each, k in (("10", 0), ("/", 1), ("dB", 3))
    ]
    assert printed(*pieces) == word("10 dB", 2, 2) | {(2, 3): "0/"}


def test_labels_that_would_collide_move_apart_or_are_reported():
    labels = [Text(each * 3, at(9, 9, 0, 0)) for each in "abcd"]
    assert printed(*labels[:2]) == word("aaa", 9, 9) | word("bbb", 10, 9)
    with pytest.warns(PlotWarning, match="no room .* 'ddd'"):
        printed(*labels)


def test_a_later_area_hides_everything_before_it():
    under = Text("abc", at(5, 5, 0, 0)), Strokes.of([circle(99, 99, 20)]), Marks([(9, 9)])
    assert set(printed(*under, shaded("=")).values()) == {"="}
    assert printed(*under, shaded("")) == {}


def test_an_area_keeps_its_hole_and_a_sliver_still_shows():
    rings = [Box(*at(2, 0, 0, 0), *at(0, 2, 1, 1)).ring, Box(*at(1, 1, 0, 0), *at(1, 1, 1, 1)).ring]
    assert len(printed(Area.of(rings))) == 8
    sliver = Box(*at(9, 4, 0.1, 0), *at(7, 4, 0.3, 1)).ring
    assert set(printed(Area.of([sliver]))) == {(7, 4), (8, 4), (9, 4)}


@pytest.mark.parametrize(("angle", "expected"), [(0, "-"), (50, "/"), (90, "|"), (130, "\\")])
def test_a_line_is_one_character_thick_and_follows_its_slope(angle, expected):
    step = 80 * np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    page = printed(Strokes.of([[(150, 100), np.add((150, 100), step)]]))
    assert set(page.values()) == {expected}
    assert len(page) == pytest.approx(max(abs(step / (W, H))), abs=1.5)


def test_a_box_has_corners_and_dashes_have_gaps():
    page = printed(Strokes.of([Box(*at(4, 2), *at(2, 5)).ring]))
    assert page == word("+--+", 2, 2) | word("|  |", 3, 2) | word("+--+", 4, 2)
    assert 50 < len(printed(Strokes.of([[at(1, 0), at(1, 99)]], dash=DASHED))) < 75


@pytest.mark.parametrize(("paper", "spacing"), [("6lpi", 25.4 / 6), ("8lpi", 25.4 / 8)])
def test_a_circle_is_round_and_unbroken(paper, spacing):
    cells = np.array(list(printed(Strokes.of([circle(150, 140, 100, 999)]), paper=paper)))
    x, y = (cells[:, 1] + 0.5) * W - 150, 279.4 - (cells[:, 0] + 0.5) * spacing - 140
    assert np.abs(np.hypot(x, y) - 100).max() < spacing * 0.6
    ring = cells[np.argsort(np.arctan2(y, x))]
    assert np.abs(ring - np.roll(ring, 1, axis=0)).max() == 1


def test_what_the_chain_lacks_is_substituted_and_reported_once():
    with pytest.warns(PlotWarning, match="'ñ' as 'n', 'ß' as 'ss'") as caught:
        page = printed(Text("ñß²", at(0, 0, 0, 0)), Text("±中", at(1, 0, 0, 0)))
    assert page == word("nss2", 0, 0) | {(1, 0): "+_", (1, 1): "?"}
    assert len(caught) == 1


@pytest.mark.parametrize("device", ["ibm1403-hn", "ibm1403-pn"])
def test_a_small_chain_prints_only_its_own_characters(device):
    profile = load_profile(device)
    wedge = Raster(np.linspace(0, 1, 99)[None], Box(0, 0, 300, 20))
    items = wedge, Strokes.of([circle(99, 99, 50)]), Text("é[x]", at(0, 0, 0, 0))
    with pytest.warns(PlotWarning, match="small letters as capitals"):
        page = printed(*items, Marks([(9, 99)], "diamond"), device=device)
    assert len(profile.chain) == {"ibm1403-hn": 48, "ibm1403-pn": 60}[device]
    assert word("E(X)", 0, 0).items() <= page.items()
    assert set("".join(page.values())) <= set(profile.chain)
    assert max(map(len, page.values())) == profile.most_strikes


def test_strikes_beyond_the_most_allowed_are_left_out_with_a_warning():
    with pytest.warns(PlotWarning, match="4 strikes"):
        assert set(printed(shaded("OXAVHB"), device="ibm1403-hn").values()) == {"OXAV"}


@pytest.mark.parametrize("format", ["prn", "backspace", "asa", "machine", "fba", "vbm"])
@pytest.mark.parametrize("pitch", [None, W])
def test_control_bytes_in_a_title_cannot_move_the_paper(format, pitch):
    title = Text("1\f\r\b\x1b\v\x85\u2028\0A", at(3, 0, 1 / 6, 0.2), H / 1.7, pitch=pitch)
    key = Area.of([Box(*at(4, 0, 0, 0), *at(4, 0, 1, 1)).ring], Shade(strikes="\f\n"))
    with pytest.warns(PlotWarning, match="chain lacks"):
        data = plotroom.encode(Drawing.of(SHEET.size, [title, key]), format)
    (page,) = plotroom.read(data, format=format).pages
    assert page_cells(page) == word("1????????A", 3, 0) | {(4, 0): "??"}


def test_a_wide_drawing_is_scaled_down_to_the_paper_with_a_warning():
    with pytest.warns(PlotWarning, match="scaled down to 50%"):
        page = printed(Strokes.of([Box(0, 0, 264 * W, 40 * H).ring]), size=(700, 200))
    assert (min(page), max(page)) == ((0, 0), (19, 131))


def test_a_tall_map_runs_over_the_perforations_at_true_size():
    page = printed(Area.of([Box(0, 0, W, 200 * H).ring]), size=(W, 200 * H))
    assert set(page) == {(line, 0) for line in range(200)}


def test_a_drawing_low_on_a_tall_page_is_moved_up_to_fit_one_form():
    assert printed(Marks([(W / 2, H / 2)]), size=(210, 600)) == {(0, 0): "+"}


def test_strips_join_up_into_the_whole_map():
    classes = np.random.default_rng(3).integers(0, 3, (80, 300))
    symbols, size = [".", "O-", "OXAV"], (300 * W, 80 * H)
    raster = Raster(classes, Box(0, 0, *size), tuple(Shade(strikes=each) for each in symbols))
    strips = pages(raster, size=size, strips=5)
    joined = {
        (line - 2, 130 * number + column - 1): strikes
        for number, strip in enumerate(strips)
        for (line, column), strikes in strip.items()
        if line >= 2 and 1 <= column <= 130
    }
    assert joined == {where: symbols[k] for where, k in np.ndenumerate(classes[::-1])}
    assert word("STRIP 2 OF 3", 0, 1).items() <= strips[1].items()
    left, right = ([{n for n, k in strip if k == edge} for strip in strips] for edge in (0, 131))
    assert right[0] == left[1] == right[1] == left[2] >= {2, 81}
    assert not left[0] and not right[2]


def test_a_drawing_too_wide_even_for_its_strips_is_scaled_to_them():
    with pytest.warns(PlotWarning, match="scaled down"):
        assert len(pages(Strokes.of([[(0, 0), (5000, 99)]]), size=(5000, 99), strips=2)) == 2


def test_a_picture_of_too_many_cells_is_refused():
    with pytest.raises(InputError, match="5,000,000 cells"):
        pages(Area.of([Box(0, 0, 20_000, 20_000).ring]), size=(20_000, 20_000), strips=100)


@pytest.mark.filterwarnings("ignore:.*(scaled down|chain lacks)")
@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_drawings_keep_their_pages_and_their_ink(name):
    read = plotroom.read(plotroom.encode(DEGENERATE[name], "prn")).pages
    inked = name not in ("no pages", "blank page", "empty items", "empty raster")
    expected = [True, False, True] if name == "blank between" else [inked]
    assert [bool(page.items) for page in read] == expected


def test_the_time_counts_every_pass_and_the_paper_skipped():
    listing = plotroom.read(b"A\rB\rC\n" * 30)
    assert load_profile("ibm1403-hn").seconds(listing) == pytest.approx(90 / 10 + 6 / 33)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ('chain = ""', "chain"),
        ('chain = "AB\\f"', "chain"),
        ("columns = 0", "columns"),
        ("[forms.a]\nlines_per_inch = 6\nlines = 9\nchannels = [1, 12]", "channels"),
    ],
)
def test_a_profile_that_makes_no_sense_is_refused(tmp_path, setting, words):
    (tmp_path / "mine.toml").write_text(f'based_on = "ibm1403"\n{setting}\n')
    with pytest.raises(InputError, match=words):
        load_profile(tmp_path / "mine.toml")
