import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from specimens import circle

from plotroom import InputError
from plotroom.display import Area, Box, Pen, Polylines, Raster, Shade, Strokes, Text
from plotroom.display.cover import Cover, uncovered
from plotroom.display.region import Region
from plotroom.display.scanlines import fill_mask

# Whole numbers make lines run along edges and through corners, which is where cutting goes wrong.
POINTS = st.lists(st.tuples(st.integers(0, 8), st.integers(0, 8)), min_size=3, max_size=7)
FRAME = Region.of(Polylines.of([Box(0, 0, 10, 10).ring, Box(4, 4, 6, 6).ring]))


def listed(lines):
    return [line.round(5).tolist() for line in lines]


def square(x, y, side=10):
    return Region.of_box(Box(x, y, x + side, y + side))


def area_of(item):
    return Region.of(item.rings, item.rule).geometry.area


def test_a_cut_line_keeps_its_direction_and_its_inner_corners():
    line = Polylines.of([[(12, 5), (2, 5), (2, 12)]])
    assert listed(FRAME.clip_lines(line)) == [[[10, 5], [6, 5]], [[4, 5], [2, 5], [2, 10]]]
    assert listed(FRAME.hide_lines(line)) == [
        [[12, 5], [10, 5]],
        [[6, 5], [4, 5]],
        [[2, 10], [2, 12]],
    ]


def test_a_line_along_an_edge_is_neither_clipped_nor_hidden():
    edge = Polylines.of([[(0, 0), (10, 0)]])
    assert FRAME.clip_lines(edge) == FRAME.hide_lines(edge) == edge


def test_dots_are_kept_or_dropped_whole():
    dots = Polylines.of_dots(np.array([(1.0, 1), (5, 5)]))
    assert listed(FRAME.clip_lines(dots)) == [[[1, 1]]]
    assert listed(FRAME.hide_lines(dots)) == [[[5, 5]]]


@given(st.lists(POINTS, min_size=1, max_size=3), st.sampled_from(["evenodd", "nonzero"]))
def test_tangled_rings_enclose_what_the_scan_lines_fill(rings, rule):
    rings = Polylines.of(rings).closed()
    region = Region.of(rings, rule)
    shift = np.array([0.0137, 0.0291])
    filled = fill_mask(rings.with_points(rings.points * 5 + shift), rule, (40, 40))
    x, y = (np.arange(40) + 0.5 - shift[:, None]) / 5
    assert region.geometry.is_valid
    assert (region.contains(x, y[:, None]) == filled).all()


@given(POINTS, POINTS)
def test_what_is_clipped_and_hidden_is_as_long_as_shapely_finds(ring, line):
    region, lines = Region.of(Polylines.of([ring])), Polylines.of([line]).without_repeats()
    segments = shapely.linestrings(np.stack(lines.segments(), axis=1))
    grown, shrunk = (region.geometry.buffer(by, join_style="mitre") for by in (1e-7, -1e-7))
    inside = shapely.length(shapely.intersection(segments, grown)).sum()
    outside = shapely.length(shapely.difference(segments, shrunk)).sum()
    assert region.clip_lines(lines).steps.sum() == pytest.approx(inside, abs=1e-3)
    assert region.hide_lines(lines).steps.sum() == pytest.approx(outside, abs=1e-3)


def test_many_lines_against_many_edges_are_cut_just_as_a_few_are():
    disc = Region.of(Polylines.of([circle(0, 0, 10, 2001)]))
    heights = np.linspace(-9.9, 9.9, 600)
    chords = disc.clip_lines(Polylines.of([[(-20, y), (20, y)] for y in heights]))
    assert chords.lengths == pytest.approx(2 * np.sqrt(100 - heights**2), abs=1e-3)


def test_a_dash_pattern_runs_on_behind_what_hides_it():
    shown = square(2.5, -1, 2).hide(Strokes.of([[(0, 0), (8, 0)]], pen=Pen(3), dash=(2, 1)))
    assert [line[:, 0].tolist() for line in shown.lines] == [[0, 2], [4.5, 5], [6, 8]]
    assert shown.pen == Pen(3)


def test_text_stays_text_unless_it_is_cut():
    whole, cut = Text("I", (1, 1), 2), Text("HHHHHH", (7, 1), 2)
    assert FRAME.clip(whole) is whole
    assert FRAME.hide(whole) is None
    assert FRAME.clip(cut).lines.bounds.x1 == pytest.approx(10)


def test_an_area_is_cut_and_keeps_its_shade():
    area = Area.of([Box(5, -5, 15, 15).ring], Shade(0.4))
    assert (area_of(FRAME.clip(area)), area_of(FRAME.hide(area))) == pytest.approx((48, 152))
    assert FRAME.clip(area).shade == Shade(0.4)


def test_a_raster_is_cut_finely_however_large_its_cells():
    raster = Raster([[0.25, 0.75]], Box(0, 0, 20, 10))
    inside, outside = FRAME.clip(raster), FRAME.hide(raster)
    x, y = np.array([1, 5, 15]), np.array([5, 5, 5])
    np.testing.assert_equal(inside.sample(x, y), [0.25, np.nan, np.nan])
    np.testing.assert_equal(outside.sample(x, y), [np.nan, 0.25, 0.75])


def test_regions_that_only_touch_have_nothing_in_common():
    nothing, line = square(0, 0) & square(10, 0), Strokes.of([[(10, 0), (10, 10)]])
    assert (nothing.bounds, nothing.clip(line), nothing.hide(line)) == (None, None, line)


def test_a_scribble_is_refused_as_a_region():
    with pytest.raises(InputError, match="crosses itself more than the limit"):
        Region.of(Polylines.of([np.random.default_rng(1).uniform(0, 100, (2000, 2))]))


def test_a_cover_hides_only_what_came_before_it():
    line = Strokes.of([[(-5, 5), (15, 5)]])
    under, over = uncovered([line, line], [Cover(1, square(0, 0))])
    assert (under.lines.lengths.tolist(), over) == ([5, 5], line)


def test_a_cover_for_shading_spares_lines_and_shading_is_painted_first():
    line, area = Strokes.of([[(-5, 5), (15, 5)]]), Area.of([Box(0, 0, 20, 10).ring])
    first, second = uncovered([line, area], [Cover(2, square(0, 0), shading_only=True)])
    assert (area_of(first), second) == (100, line)


def test_a_crowd_of_covers_hides_what_their_union_does():
    covers = [square(x, y, 2) for x, y in np.random.default_rng(2).uniform(0, 20, (200, 2))]
    ring = circle(10, 10, 8)
    (shown,) = uncovered([Strokes.of([ring])], [Cover(1, each) for each in covers])
    left = shapely.linestrings(ring).difference(Region.union(covers).geometry)
    assert shown.lines.steps.sum() == pytest.approx(left.length)
