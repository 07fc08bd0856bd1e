"""Slopes, profiles, volumes, features and reduced triangulations."""

import subprocess

import numpy as np
import pytest
import shapely
from outside import program
from scipy.interpolate import LinearNDInterpolator

from plotroom import InputError, PlotWarning
from plotroom.analysis import terrain
from plotroom.analysis.inputs import Grid, read_grid, write_grid


def bump(x, y, east, north, width=12):
    return np.exp(-((x - east) ** 2 + (y - north) ** 2) / width**2)


@pytest.mark.parametrize(
    ("measure", "flags"),
    [("percent", ["slope", "-p"]), ("degrees", ["slope"]), ("aspect", ["aspect"])],
)
def test_slopes_agree_with_gdal(volcano, tmp_path, measure, flags):
    write_grid(volcano, tmp_path / "in.asc")
    command = [
        program("gdaldem"),
        flags[0],
        "in.asc",
        "out.asc",
        *flags[1:],
        "-alg",
        "ZevenbergenThorne",
        "-of",
        "AAIGrid",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    theirs = read_grid(tmp_path / "out.asc").values
    ours = terrain.slope(volcano, measure).grid.values
    assert ours[1:-1, 1:-1] == pytest.approx(theirs[1:-1, 1:-1], abs=1e-3, nan_ok=True)


def test_a_cone_s_cut_and_fill_and_trace_are_those_of_geometry(gridded):
    works = terrain.volume(gridded(lambda x, y: 30 - np.hypot(x - 50, y - 50), 201), 0)
    assert (works.cut, works.cut_area) == pytest.approx(
        (np.pi * 30**3 / 3, np.pi * 30**2), rel=1e-3
    )
    assert works.cut_area + works.fill_area == pytest.approx(100**2)
    assert works.trace.lengths.sum() == pytest.approx(2 * np.pi * 30, rel=1e-3)


def test_the_net_volume_is_the_integral_and_a_finer_design_is_resampled(gridded):
    ground = Grid(np.random.default_rng(0).normal(size=(11, 11)), cell=(10, 10))
    works = terrain.volume(ground, gridded(lambda x, y: x / 100))
    assert works.fill - works.cut == pytest.approx(
        5000 - np.trapezoid(np.trapezoid(ground.values)) * 100
    )
    with pytest.raises(InputError, match="share no cell"):
        terrain.volume(ground, Grid(np.ones((2, 2)), origin=(500, 0)))


def test_a_wall_s_dead_ground_is_as_long_as_similar_triangles_say(gridded):
    wall = gridded(lambda x, y: 5.0 * (x == 20))
    cut = terrain.profile(wall, [(0, 50), (100, 50)], eye=10)
    assert cut.distances[~cut.seen][[0, -1]] == pytest.approx([20, 40], abs=0.3)
    assert terrain.profile(wall, [(0, 50), (100, 50)], eye=10, target=5).seen.all()
    assert terrain.profile(wall, [(0, 50), (30, 50)], eye=10).report()[
        "least_clearance"
    ] == pytest.approx(10 / 3 - 5)


def test_the_horizon_of_a_round_earth_is_at_the_root_of_twice_radius_times_height(gridded):
    cut = terrain.profile(gridded(lambda x, y: 0), [(0, 0), (100, 0)], eye=2, earth_radius=900)
    assert cut.distances[cut.seen][-1] == pytest.approx(60, abs=0.3)


def test_a_bent_profile_is_unrolled_and_one_off_the_grid_is_named(gridded):
    plane = gridded(lambda x, y: x + 2 * y)
    report = terrain.profile(plane, [(0, 0), (30, 40), (30, 10)]).report()
    assert [report[key] for key in ("length", "climb", "descent")] == pytest.approx([80, 110, 60])
    with pytest.warns(PlotWarning, match="no heights"):
        terrain.profile(plane, [(-50, 5), (50, 5)]).draw()
    with pytest.raises(InputError, match="misses the grid"):
        terrain.profile(plane, [(-50, 5), (-9, 5)])


def test_planted_peaks_a_pit_and_the_pass_between_are_found(gridded):
    def ground(x, y):
        return 30 * bump(x, y, 30, 60, 15) + 20 * bump(x, y, 70, 60, 15) - 9 * bump(x, y, 50, 15, 6)

    forms = terrain.find_features(gridded(ground))
    assert forms.peaks[:, :2].tolist() == [[30, 60], [70, 60]]
    assert forms.pits[:, :2].tolist() == [[50, 15]]
    saddle = ground(np.arange(30, 71), 60).min()
    assert [
        52,
        60,
        pytest.approx(saddle),
        pytest.approx(ground(70, 60) - saddle),
    ] in forms.passes.tolist()
    ridges = shapely.MultiLineString(list(forms.ridges))
    assert ridges.buffer(1).contains(shapely.LineString([(31, 60), (69, 60)]))


def test_courses_and_ridges_follow_a_corrugated_slope_and_a_plane_has_none(gridded):
    forms = terrain.find_features(gridded(lambda x, y: y / 4 + 4 * np.cos(x * np.pi / 25)))
    for lines, places, rising in ((forms.courses, [25, 75], False), (forms.ridges, [50], True)):
        long = [line for line in lines if np.ptp(line[:, 1]) > 60]
        assert sorted(x for line in long if 5 < (x := np.median(line[:, 0])) < 95) == pytest.approx(
            places, abs=1
        )
        assert all((line[-1, 1] > line[0, 1]) == rising for line in long)
    plain = terrain.find_features(gridded(lambda x, y: x + 2 * y))
    assert (len(plain.ridges), len(plain.courses), len(plain.peaks), len(plain.passes)) == (
        0,
        0,
        0,
        0,
    )


@pytest.mark.parametrize(("tolerance", "most"), [(1, 1800), (5, 220)])
def test_a_reduced_triangulation_keeps_every_node_within_the_tolerance(volcano, tolerance, most):
    triangles = terrain.triangulate(volcano, tolerance=tolerance).triangulation
    assert len(triangles.points) < most
    errors = np.abs(triangles.at(*np.meshgrid(volcano.x, volcano.y)) - volcano.values)
    assert errors.max() == pytest.approx(triangles.error)
    assert triangles.error <= tolerance + 1e-9


def test_a_reduced_survey_is_within_the_tolerance_by_scipy_s_triangles():
    x, y = np.random.default_rng(0).random((2, 3000)) * 100
    z = 30 * bump(x, y, 40, 50, 25)
    kept = terrain.Triangulation.of(terrain.Survey.of(x, y, z), tolerance=0.5)
    assert np.abs(LinearNDInterpolator(kept.points, kept.heights)(x, y) - z).max() <= 0.5
    assert kept.dropped > 2700
