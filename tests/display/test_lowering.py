"""The lowering passes, held against shapely and against measured ink."""

import weakref

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from specimens import circle, sampler

from plotroom import InputError, PlotWarning
from plotroom.display import (
    Area,
    Box,
    Hatch,
    Page,
    Pen,
    Polylines,
    Raster,
    Shade,
    Strokes,
    Text,
)
from plotroom.display.clip import clip_lines, clip_rings
from plotroom.display.dash import dash_lines
from plotroom.display.errors import collect_warnings
from plotroom.display.fit import Placement, fit
from plotroom.display.font import STAND_IN, glyph
from plotroom.display.hatch import hatch_rings
from plotroom.display.letter import letter, text_width
from plotroom.display.lower import lower_to_strokes
from plotroom.display.rasterise import rasterise
from plotroom.display.simplify import simplify

POINT = st.tuples(*[st.integers(-20, 40).map(float)] * 2)
LINES = st.lists(st.lists(POINT, min_size=1, max_size=8), max_size=5).map(Polylines.of)
WINDOW = Box(0, 0, 20, 15)


def cover(items, box, dpi=400):
    """Return the share of a box that black ink covers."""
    page = Placement(shift=(-box.x0, -box.y0)).page(Page((1, 1), items), (box.width, box.height))
    return 1 - np.asarray(rasterise(page, dpi)).mean() / 255


def signed_area(rings):
    starts, ends = rings.segments()
    return (starts[:, 0] * ends[:, 1] - starts[:, 1] * ends[:, 0]).sum() / 2


@given(LINES)
def test_clipping_keeps_just_the_length_that_shapely_finds_inside(lines):
    pieces = shapely.linestrings(np.stack(lines.segments(), axis=1))
    clipped = clip_lines(lines, WINDOW)
    assert clipped.steps.sum() == pytest.approx(
        shapely.length(shapely.intersection(pieces, shapely.box(*WINDOW))).sum()
    )
    assert not len(clipped) or WINDOW.holds(clipped.bounds)


def test_clipping_lifts_the_pen_outside_and_keeps_dots_inside():
    lines = Polylines.of([[(5, 5), (9, 5), (30, 5), (30, 9), (5, 9)], [(1, 1)], [(99, 1)]])
    assert [line.tolist() for line in clip_lines(lines, WINDOW)] == [
        [[5, 5], [9, 5], [20, 5]],
        [[20, 9], [5, 9]],
        [[1, 1]],
    ]


@given(st.lists(POINT, min_size=3, max_size=9))
def test_a_clipped_ring_encloses_the_area_that_shapely_finds(points):
    hull = shapely.MultiPoint(points).convex_hull
    ring = Polylines.of([shapely.get_coordinates(hull)]).closed()
    wanted = hull.intersection(shapely.box(*WINDOW)).area
    assert abs(signed_area(clip_rings(ring, WINDOW))) == pytest.approx(wanted, abs=1e-9)


def test_dashes_carry_round_corners_and_start_afresh_on_each_line():
    lines = Polylines.of([[(0, 0), (2, 0), (2, 4)], [(9, 0), (9, 1)], [(7, 7)]])
    assert [dash.tolist() for dash in dash_lines(lines, (3, 1, 0, 1))] == [
        [[0, 0], [2, 0], [2, 1]],
        [[2, 2]],
        [[2, 3], [2, 4]],
        [[9, 0], [9, 1]],
        [[7, 7]],
    ]


def test_a_vanishing_pattern_is_solid_and_an_endless_one_is_refused():
    long = Polylines.of([Box(0, 0, 1e6, 1e6).ring])
    assert dash_lines(long, (1e-9, 1e-9)) is long
    with pytest.raises(InputError, match="limit is 1,000,000"):
        dash_lines(long, (0.1, 0.1))
    with pytest.raises(InputError, match="limit is 1,000,000"):
        hatch_rings(long, Hatch(1e-9))


@pytest.mark.parametrize(
    "hatch", [Hatch(0.5, 0), Hatch(0.7, 30), Hatch(0.5, 90), Hatch(1, 45, cross=True)]
)
def test_hatching_fills_an_area_evenly_and_leaves_its_hole(hatch):
    rings = [circle(50, 50, 30), circle(55, 50, 10)]
    shape, lines = shapely.Polygon(rings[0], rings[1:]), hatch_rings(Polylines.of(rings), hatch)
    assert shape.buffer(1e-6).contains(shapely.MultiLineString(list(lines)))
    assert lines.steps.sum() == pytest.approx(
        (1 + hatch.cross) * shape.area / hatch.spacing, rel=0.01
    )


def test_the_nonzero_rule_fills_what_the_even_odd_rule_leaves():
    rings = Polylines.of([Box(0, 0, 10, 10).ring, Box(2, 2, 8, 8).ring])
    lengths = [
        hatch_rings(rings, Hatch(1, 0), rule=rule).steps.sum() for rule in ("evenodd", "nonzero")
    ]
    assert lengths == [64, 100]


@pytest.mark.parametrize("tone", [0.05, 0.2, 0.44, 0.5, 0.75, 0.9, 1])
def test_a_tone_is_hatched_to_that_share_of_ink(tone):
    whole = Box(0, 0, 70, 70)
    for item in (
        Area.of([whole.ring], Shade(tone)),
        Raster([[tone]], whole),
        Raster([[0]], whole, (Shade(tone),)),
    ):
        strokes = lower_to_strokes([item], line_width=0.508)
        inked = [Strokes(each.lines, pen=Pen(width=0.508)) for each in strokes]
        assert cover(inked, whole.grown(-3), dpi=200) == pytest.approx(tone, abs=0.045)


def test_a_raster_s_first_row_is_at_the_bottom_and_its_empty_cells_are_bare():
    (strokes,) = lower_to_strokes([Raster([[1, np.nan], [np.nan, np.nan]], Box(0, 0, 20, 20))])
    assert strokes.lines.bounds == pytest.approx((0, 0, 10, 10), abs=0.3)


@pytest.mark.parametrize("character", [*"áñüßÅçØœ€°±µΩ²Łő", "e\u0301", "q\u0304"])
def test_accented_letters_and_signs_have_glyphs_of_their_own(character):
    assert glyph(character).lines not in [STAND_IN.lines, *(glyph(c).lines for c in "anusAcOoeq")]


def test_a_missing_glyph_is_a_visible_box_and_a_warning():
    with pytest.warns(PlotWarning, match="U[+]6F22"):
        assert letter(Text("漢", (0, 0), 21)).bounds == (3, 0, 17, 21)


def test_text_is_placed_by_its_anchor_height_angle_and_alignment():
    def box(**settings):
        return letter(Text("HH", (100, 50), 21, **settings)).bounds

    assert text_width("HH", 21) == 44
    assert box() == (104, 50, 140, 71)
    assert box(align="right", valign="top") == (60, 29, 96, 50)
    assert box(align="centre", valign="middle", angle=90) == (89.5, 32, 110.5, 68)
    assert box(slant=45) == pytest.approx((104, 50, 161, 71))


@pytest.mark.parametrize("tolerance", [0.1, 0.5, 2])
def test_douglas_peucker_keeps_the_points_that_geos_keeps(tolerance):
    walks = np.random.default_rng(1).normal(size=(5, 200, 2)).cumsum(axis=1)
    theirs = shapely.simplify(shapely.linestrings(walks), tolerance, preserve_topology=False)
    assert simplify(Polylines.of(walks), tolerance) == Polylines.of(
        map(shapely.get_coordinates, theirs)
    )


@pytest.mark.parametrize(
    ("ink", "fitted", "word"),
    [
        ((10, 10, 50, 50), (10, 10, 50, 50), None),
        ((-90, 500, -50, 540), (80, 30, 120, 70), None),
        ((0, 0, 50, 150), (25, 25, 175, 75), "turned"),
        ((0, 0, 400, 100), (0, 25, 200, 75), "scaled down to 50%"),
    ],
)
def test_fitting_keeps_place_then_size_and_says_what_it_changed(ink, fitted, word):
    with collect_warnings() as said:
        page = fit(Page((999, 999), [Strokes.of([Box(*ink).ring])]), (200, 100), may_turn=True)
    assert page.bounds == pytest.approx(fitted)
    assert [word in each for each in said] == [True] * bool(word)


def test_every_kind_of_item_turns_and_scales_as_its_picture_does():
    page = sampler().pages[0]
    turned = Placement(0.5, (page.size[1] / 2, 0), turned=True).page(
        page, (page.size[1] / 2, page.size[0] / 2)
    )
    before = np.asarray(rasterise(page, 50.8), float)
    after = np.asarray(rasterise(turned, 101.6), float)
    assert np.abs(np.rot90(before) - after).mean() < 2.5


def test_long_lettering_is_not_kept_once_it_is_drawn():
    lines = letter(Text("long " * 100, (0, 0)))
    gone = weakref.ref(lines)
    del lines
    assert gone() is None
