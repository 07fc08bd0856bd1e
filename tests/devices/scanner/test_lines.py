"""Small figures, drawn by shapely and not by our own rasteriser. Lengths are cells."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import ndimage

from plotroom import InputError, PlotWarning
from plotroom.devices.scanner import Scan, bitmap, find_faces, to_geojson, trace
from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines import follow
from plotroom.devices.scanner.lines.despeckle import despeckled
from plotroom.devices.scanner.lines.thin import thinned
from plotroom.devices.scanner.scan import unwatched
from plotroom.display import Area, Marks
from plotroom.display.errors import collect_warnings

X, Y = np.meshgrid(np.arange(200) + 0.5, np.arange(200)[::-1] + 0.5)
RULE = [(10, 10), (190, 10)]
EIGHT = np.ones((3, 3))
TEXTURES = arrays(bool, st.tuples(st.integers(1, 24), st.integers(1, 70)), fill=st.nothing())


def scan_of(*lines, width=5, solids=()):
    shapes = [shapely.LineString(line).buffer(width / 2) for line in lines]
    return Scan.of(shapely.contains_xy(shapely.union_all([*shapes, *solids]), X, Y), dpi=25.4)


def assert_strokes(tracing, *lines, within=1.0):
    """Each line must come back as one stroke, with a point at each of its own."""
    strokes = list(tracing.strokes)
    assert len(strokes) == len(lines)
    for line in map(shapely.LineString, lines):
        best = min(strokes, key=lambda s: line.hausdorff_distance(shapely.LineString(s)))
        assert line.hausdorff_distance(shapely.LineString(best)) <= within
        for point in line.coords:
            assert np.hypot(*(best - point).T).min() <= within


def through_centre(degrees):
    way = 80 * np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    return [100.2 - way, 100.2 + way]


@pytest.mark.parametrize("width", [1.5, 4, 5, 12])
@pytest.mark.parametrize("degrees", [0, 17, 45, 90, 135])
def test_a_straight_line_is_two_points_and_its_width_is_measured(degrees, width):
    tracing = trace(scan_of(through_centre(degrees), width=width))
    assert_strokes(tracing, through_centre(degrees), within=1.25)
    assert len(tracing.strokes.points) == 2
    assert tracing.layers[0].pen.width == pytest.approx(width, abs=0.75)


@pytest.mark.parametrize("degrees", [90, 60, 35, 20])
def test_crossing_lines_go_straight_through_one_node(degrees):
    lines = through_centre(8), through_centre(8 + degrees)
    tracing = trace(scan_of(*lines))
    assert_strokes(tracing, *lines)
    assert len(tracing.chains) == 4


def test_the_bar_of_a_t_is_not_dented():
    lines = [(20, 150), (180, 150)], [(100, 150), (100, 30)]
    assert_strokes(trace(scan_of(*lines)), *lines, within=0.5)


@pytest.mark.parametrize("half_spread", [20, 35, 80])
def test_a_corner_stays_sharp_and_grows_no_spur(half_spread):
    vee = [(100 - half_spread, 150), (100, 50), (103 + half_spread, 150)]
    assert_strokes(trace(scan_of(vee)), vee, within=1.5)


def test_a_square_comes_back_as_its_four_corners():
    square = [(40, 40), (160, 50), (150, 170), (30, 160), (40, 40)]
    tracing = trace(scan_of(square))
    assert_strokes(tracing, square)
    assert len(tracing.strokes.points) == 5


@pytest.mark.parametrize("radius", [10, 60])
def test_a_ring_stays_closed_and_round(radius):
    (ring,) = trace(scan_of(shapely.Point(100, 100).buffer(radius).exterior.coords)).strokes
    assert (ring[0] == ring[-1]).all()
    assert np.hypot(*(ring - 100).T) == pytest.approx(radius, abs=0.6)


@pytest.mark.parametrize("length", [4, 7, 15])
def test_a_short_line_keeps_its_length(length):
    dash = [(100, 100), (100 + 0.8 * length, 100 + 0.6 * length)]
    assert_strokes(trace(scan_of(RULE, dash)), RULE, dash)


def test_dots_stay_as_points_of_their_own_size_and_dust_goes():
    blobs = [shapely.Point(x, 100).buffer(r) for x, r in ((50, 2.5), (100, 6), (150, 1))]
    tracing = trace(scan_of(RULE, solids=blobs))
    (layer,) = tracing.layers
    order = np.argsort(layer.dots[:, 0])
    assert layer.dots[order] == pytest.approx(np.array([(50, 100), (100, 100)]), abs=0.5)
    assert layer.dot_sizes[order] == pytest.approx([5, 12], abs=1)
    assert sum(isinstance(item, Marks) for item in tracing.draw().pages[0].items) == 2


def test_a_small_gap_is_bridged_unless_told_otherwise_and_a_wide_one_is_not():
    small = scan_of([(10, 100), (95, 100)], [(104, 100), (190, 100)])
    assert_strokes(trace(small), [(10, 100), (190, 100)])
    assert len(trace(small, gap=0).strokes) == 2
    assert len(trace(scan_of([(10, 100), (90, 100)], [(110, 100), (190, 100)])).strokes) == 2


def test_lines_that_end_side_by_side_are_not_joined():
    lines = [(10, 100), (150, 100)], [(10, 109), (150, 109)]
    assert_strokes(trace(scan_of(*lines)), *lines)


def test_a_boundary_that_stops_just_short_still_closes_its_faces():
    frame = [(20, 20), (180, 20), (180, 180), (20, 180), (20, 20)]
    tracing = trace(scan_of(frame, [(100, 20), (100, 171)]))
    assert [face.polygon.area for face in find_faces(tracing)] == pytest.approx(
        [12800] * 2, rel=0.01
    )


def test_a_line_that_stops_short_of_a_corner_is_led_to_it():
    corner = [(20, 90), (100, 100), (103, 20)]
    tracing = trace(scan_of(corner, [(101, 195), (101, 108)]))
    assert (len(tracing.chains), len(tracing.dangles)) == (3, 3)


def test_a_bump_is_pruned_and_a_tick_is_kept():
    tick = [(140, 10), (140, 19)]
    tracing = trace(scan_of(RULE, tick, solids=[shapely.box(60, 10, 62, 15)]))
    assert_strokes(tracing, RULE, tick)


@pytest.mark.parametrize("band_cells", [1, 10**6])
def test_a_solid_patch_is_an_area_with_its_hole_and_no_skeleton(band_cells, monkeypatch):
    monkeypatch.setattr(bitmap, "BAND_CELLS", band_cells)
    patch = shapely.box(40, 30, 160, 200).difference(shapely.box(80, 90, 120, 130))
    tracing = trace(scan_of(RULE, width=3, solids=[patch]))
    assert_strokes(tracing, RULE)
    area = tracing.draw().pages[0].items[0]
    assert isinstance(area, Area)
    assert sorted(shapely.Polygon(ring).area for ring in area.rings) == [1600, 20400]
    assert len(area.rings.points) == 10


def test_a_patch_closes_the_face_beside_it_and_is_no_face_itself():
    hoop = [(100, 60), (20, 60), (20, 140), (100, 140)]
    (face,) = find_faces(trace(scan_of(hoop, solids=[shapely.box(100, 40, 180, 160)])))
    assert face.polygon.area == pytest.approx(80 * 82, rel=0.03)


def test_bold_lines_among_fine_ones_stay_lines():
    bold = [shapely.LineString(through_centre(a)).buffer(5.5) for a in (45, 135)]
    (layer,) = trace(scan_of(RULE, [(10, 190), (190, 190)], width=2, solids=bold)).layers
    assert (len(layer.strokes), len(layer.patches)) == (4, 0)


def test_a_blank_sheet_says_so():
    with pytest.warns(PlotWarning, match="the sheet is blank"):
        tracing = trace(scan_of())
    assert (tracing.layers, find_faces(tracing), tracing.draw().pages[0].items) == ((), [], ())


@pytest.mark.parametrize("option", ["width", "speck", "spur", "gap", "solid", "tolerance"])
@pytest.mark.parametrize("value", [-1, np.nan, 1e9])
def test_a_senseless_size_is_refused(option, value):
    with pytest.raises(InputError, match=f"{option} in mm must be from 0"):
        trace(Scan.of([[True]], dpi=25.4), **{option: value})


def test_a_sheet_of_too_many_pieces_is_refused(monkeypatch):
    monkeypatch.setattr(follow, "MAX_CHAINS", 3)
    with pytest.raises(InputError, match="limit of 3 pieces"):
        trace(scan_of(through_centre(0), through_centre(90)))


def pieces_and_holes(cells):
    return ndimage.label(cells, EIGHT)[1], ndimage.label(~np.pad(cells, 1))[1] - 1


@settings(max_examples=30)
@given(TEXTURES)
def test_thinning_keeps_the_pieces_and_holes_that_scipy_counts(cells):
    skeleton = thinned(Bitmap.of(cells), unwatched).cells()
    assert pieces_and_holes(skeleton) == pieces_and_holes(cells)
    assert not (skeleton & ~cells).any()


@settings(max_examples=30)
@given(TEXTURES, st.integers(0, 6))
def test_despeckling_drops_the_blobs_that_scipy_finds_small(cells, most):
    blobs = ndimage.label(cells, EIGHT)[0]
    wanted = cells & (np.bincount(blobs.ravel())[blobs] > most)
    assert np.array_equal(despeckled(Bitmap.of(cells), most, 0, unwatched).cells(), wanted)


@settings(max_examples=20)
@given(TEXTURES, st.integers(1, 5))
def test_any_texture_is_traced_into_lines_on_its_sheet(cells, zoom):
    scan = Scan.of(cells.repeat(zoom, axis=0).repeat(zoom, axis=1), dpi=25.4)
    with collect_warnings():
        tracing = trace(scan)
    assert (tracing.strokes.counts > 1).all()
    assert (
        np.abs(tracing.strokes.points - np.divide(scan.size, 2)) < np.divide(scan.size, 2) + 3
    ).all()
    assert b"NaN" not in to_geojson(tracing, find_faces(tracing))
