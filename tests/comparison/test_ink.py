from dataclasses import replace

import numpy as np
import pytest
from specimens import DEGENERATE, SIZE, circle, sampler

from plotroom import InputError
from plotroom.comparison.compare import compare
from plotroom.comparison.findings import COMMON, EXTRA, MISSING
from plotroom.display import DASHED, Area, Box, Drawing, Page, Pen, Raster, Shade, Strokes, Text
from plotroom.display.fit import Placement
from plotroom.display.rasterise import rasterise

LINE = [(10, 10), (50, 10)]


def plot(*lines, **style):
    return Drawing.of(SIZE, [Strokes.of(lines, **style)])


def with_items(drawing, *items):
    return Drawing.of(SIZE, [*drawing.pages[0].items, *items])


def test_order_direction_splitting_and_retracing_make_no_difference():
    rewritten = plot([(20, 40), (20, 30)], [(50, 10), (31, 10)], [(10, 10), (35, 10), (12, 10)])
    assert compare(plot(LINE, [(20, 30), (20, 40)]), rewritten, tolerance=0).equal


def test_a_comparison_is_false_when_the_plots_differ():
    assert compare(plot(LINE), plot(LINE))
    assert not compare(plot(LINE), plot())


@pytest.mark.parametrize("tolerance", [0.001, 0.1, 3])
@pytest.mark.parametrize("way", [(0, 1), (1, 0), (0.6, -0.8)])
def test_a_shift_one_percent_either_side_of_the_tolerance_is_judged_rightly(tolerance, way):
    for share, equal in ((0.99, True), (1.01, False)):
        moved = plot(np.array(LINE) + np.array(way) * tolerance * share)
        assert compare(plot(LINE), moved, tolerance=tolerance).equal is equal


def test_the_result_says_how_much_is_missing_and_extra_and_where():
    found = compare(plot(LINE, [(100, 100), (103, 104)]), plot(LINE, [(200, 20), (200, 32)]))
    assert (found.missing_mm, found.extra_mm) == (5, 12)
    assert [(place.kind, place.box) for place in found.places] == [
        ("extra", (200, 20, 200, 32)),
        ("missing", (100, 100, 103, 104)),
    ]
    assert "3.0 x 4.0 mm at (101.5, 102.0): 5.0 mm missing" in str(found)


def test_a_dot_between_close_hatch_lines_counts():
    hatch = [[(0, y), (50, y)] for y in np.arange(0, 50, 0.25)]
    found = compare(plot(*hatch, [(20, 20.125)]), plot(*hatch))
    assert "a dot missing" in str(found)
    assert compare(plot(*hatch, [(20, 20.05)]), plot(*hatch))


@pytest.mark.parametrize("other", [Text("1979", (20, 20)), Text("1978", (20.3, 20))])
def test_a_changed_digit_or_a_moved_label_counts(other):
    assert not compare(Page(SIZE, [Text("1978", (20, 20))]), Page(SIZE, [other]))


def test_a_dashed_line_is_not_a_solid_one():
    assert compare(plot(LINE), plot(LINE, dash=DASHED)).missing_mm == pytest.approx(13.1, abs=0.01)


@pytest.mark.parametrize("pen", [Pen(2), Pen(9), Pen(1, (0, 0, 255)), Pen(1, width=1)])
def test_a_wrong_pen_counts_and_is_named_as_such(pen):
    (place,) = compare(plot(LINE), plot(LINE, pen=pen)).places
    assert (place.kind, place.missing_mm, place.extra_mm) == ("pen", 40, 40)


def test_a_line_drawn_in_two_pens_needs_both():
    both = with_items(plot(LINE), Strokes.of([LINE], pen=Pen(2)))
    assert compare(both, plot(LINE)).missing_mm == 40
    assert compare(both, with_items(plot(LINE, pen=Pen(2)), Strokes.of([LINE])))


def test_svg_pens_are_told_by_colour_alone():
    def svg(pen):
        return replace(plot(LINE, pen=pen), source="svg")

    assert compare(svg(Pen(1, (255, 0, 0))), svg(Pen(2, (255, 0, 0))))
    assert not compare(svg(Pen(1, (255, 0, 0))), svg(Pen(1, (0, 0, 255))))


def test_an_ignored_region_hides_only_what_lies_inside_it():
    assert compare(plot(LINE), plot(), ignore=(0, 0, 60, 20))
    assert compare(plot(LINE), plot(), ignore=[(30, 20, 20, 0), (45, 0, 99, 10)]).missing_mm == 25


@pytest.mark.parametrize("turned", [False, True])
def test_fit_lines_up_a_scaled_plot_either_way_round(turned):
    original = plot(Box(10, 10, 200, 120).ring, circle(60, 60, 30), LINE)
    moved = Placement(0.37, (150, 9), turned).page(original.pages[0], SIZE)
    assert "--fit" in str(compare(original, moved))
    assert compare(original, moved, fit=True, tolerance=0.001)
    assert compare(moved, original, fit=True, tolerance=0.001)
    marked = with_items(original, Strokes.of([[(150, 50), (152, 50)]]))
    assert compare(marked, moved, fit=True).missing_mm == 2


def test_an_absent_page_is_all_missing():
    (page,) = plot(LINE).pages
    found = compare(Drawing([page, page]), page)
    assert (found.pages, found.places[0].page, found.missing_mm) == ((2, 1), 2, 40)
    assert "2 in the first and 1 in the second" in str(found)


def square(x0, x1, shade):
    return Area.of([Box(x0, 10, x1, 30).ring], shade)


def test_a_flat_fill_may_be_split_but_not_retinted_or_stretched():
    grey = Shade(0.3)
    whole = Page(SIZE, [square(10, 30, grey)])
    assert compare(whole, Page(SIZE, [square(18, 30.04, grey), square(10, 18, grey)]))
    assert not compare(whole, Page(SIZE, [square(10, 30.2, grey)]))
    assert not compare(whole, Page(SIZE, [square(10, 30, Shade(0.33))]))
    assert not compare(whole, Page(SIZE, [square(10, 30, Shade(0.3, colour=(255, 160, 160)))]))


def test_one_changed_cell_of_a_raster_counts():
    cells = np.random.default_rng(0).uniform(0.2, 0.8, (40, 40))
    before = Page(SIZE, [Raster(cells, Box(0, 0, 20, 20))])
    cells[10, 30] += 0.1
    (place,) = compare(before, Page(SIZE, [Raster(cells, Box(0, 0, 20, 20))])).places
    assert place.box.centre == pytest.approx((15.25, 5.25), abs=0.1)


def test_the_difference_is_drawn_grey_red_and_blue_with_rings():
    found = compare(plot(LINE, [(10, 50), (50, 50)]), plot(LINE, [(10, 90), (50, 90)]))
    picture = rasterise(found.draw().pages[0], 254)
    assert [picture.getpixel((300, 1800 - 10 * y)) for y in (10, 50, 90)] == [
        COMMON,
        MISSING,
        EXTRA,
    ]
    ringed = [picture.getpixel((300, 1800 - 10 * y - 25)) != (255, 255, 255) for y in (10, 50, 90)]
    assert ringed == [False, True, True]


@pytest.mark.parametrize("name", DEGENERATE)
def test_odd_drawings_equal_themselves_and_differ_from_a_line(name):
    assert compare(DEGENERATE[name], DEGENERATE[name], fit=True)
    other, tolerance = plot(LINE, [(70, 70), (80, 99)]), 0 if name == "tiny page" else 1
    found = compare(DEGENERATE[name], other, fit=True, tolerance=tolerance)
    assert not found
    assert found.draw().pages


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"tolerance": -1}, "tolerance"),
        ({"tolerance": float("nan")}, "tolerance"),
        ({"ignore": (1, 2, 3)}, "four numbers"),
        ({"ignore": "date"}, "four numbers"),
        ({"ignore": (0, 0, float("nan"), 1)}, "coordinate"),
    ],
)
def test_bad_terms_are_refused(terms, words):
    with pytest.raises(InputError, match=words):
        compare(sampler(), sampler(), **terms)


def test_slivers_of_fill_moved_within_the_tolerance_are_equal():
    corners = np.random.default_rng(1).uniform(0, 40, (60, 3, 2))
    before, after = (
        Page(SIZE, [Area.of([ring + shift], Shade(k / 60)) for k, ring in enumerate(corners)])
        for shift in (0, 0.03)
    )
    assert compare(before, after)
