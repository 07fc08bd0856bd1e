"""SCOP, kriging and the plainer methods, against gstat and planted surfaces."""

import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator

from plotroom import InputError, PlotWarning
from plotroom.analysis import terrain
from plotroom.analysis.terrain import (
    Kriging,
    Linear,
    Nearest,
    Scop,
    Shepard,
    Survey,
    TracedContours,
    Variogram,
)
from plotroom.analysis.terrain.gridding.variogram import Lags

SPHERICAL = Variogram("spherical", 0.05, 0.59, 900)
SIDE = np.linspace(0, 1, 101)
PLACES = np.stack(np.meshgrid(SIDE, SIDE), axis=-1).reshape(-1, 2)


def rms(errors):
    return np.sqrt(np.mean(np.square(errors)))


def hills(x, y):
    return 10 * np.sin(5 * x) * np.cos(4 * y)


def sampled(function, count, noise=0.0, seed=1, **structure):
    random = np.random.default_rng(seed)
    x, y = random.random((2, count))
    return Survey.of(x, y, function(x, y) + random.normal(0, noise, count), **structure)


@pytest.fixture(scope="module")
def meuse(table):
    return Survey.of(*map(table("meuse.csv").numbers, ("x", "y", "log_zinc")))


@pytest.mark.parametrize(
    ("case", "choices"),
    [
        ("ordinary", {}),
        ("universal_order1", {"order": 1}),
        ("universal_order2", {"order": 2}),
        ("ordinary_local", {"neighbours": 16}),
    ],
)
def test_kriging_agrees_with_gstat(meuse, reference, case, choices):
    known = reference["meuse_kriging"]
    found = Kriging(variogram=SPHERICAL, **choices).estimate(
        meuse, np.array(known["points"], float)
    )
    assert found.heights == pytest.approx(known[case]["prediction"], abs=1e-8)
    assert found.variances == pytest.approx(known[case]["variance"], abs=1e-8)


def test_leaving_each_point_out_agrees_with_gstat(meuse, reference):
    errors = []
    for k, place in enumerate(meuse.points):
        rest = Survey.of(*np.delete(meuse.points, k, 0).T, np.delete(meuse.heights, k))
        errors.append(
            Kriging(variogram=SPHERICAL).estimate(rest, place[None]).heights[0] - meuse.heights[k]
        )
    assert rms(errors) == pytest.approx(reference["meuse_kriging"]["ordinary_loo_rmse"], abs=1e-8)


def test_the_variogram_and_its_fit_agree_with_gstat(meuse, reference):
    known = reference["meuse_kriging"]["empirical_variogram"]
    lags = Lags.of(meuse.points, meuse.heights, 1500)
    assert lags.pairs.tolist() == known["pairs"]
    assert (lags.distance, lags.gamma) == (
        pytest.approx(known["distance"]),
        pytest.approx(known["gamma"]),
    )
    fitted = Kriging().estimate(meuse, meuse.points[:1]).facts["variogram"]
    # fit.variogram(variogram(log(zinc) ~ 1, meuse), vgm(1, "Sph", 900, 1)) in gstat 2.1
    assert list(fitted.values())[1:] == pytest.approx([0.05066, 0.59061, 897.02], rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_scop_beats_shepard_and_triangles_on_the_volcano(volcano, seed):
    nodes = np.column_stack(
        [each.ravel() for each in (*np.meshgrid(volcano.x, volcano.y), volcano.values)]
    )
    taken, rest = np.split(np.random.default_rng(seed).permutation(nodes), [500])
    scop, shepard, linear = (
        method.estimate(Survey.of(*taken.T), rest[:, :2]).heights - rest[:, 2]
        for method in (Scop(), Shepard(), Linear())
    )
    inside = np.isfinite(linear)
    assert rms(scop) < rms(shepard)
    assert rms(scop[inside]) < rms(linear[inside])


@pytest.mark.parametrize("with_heights", [True, False])
def test_a_break_line_stays_sharp(with_heights):
    def course(x):
        return 0.5 + 0.1 * np.sin(5 * x)

    def valley(x, y):
        return 40 * np.abs(y - course(x)) + 5 * np.sin(4 * x)

    line = np.column_stack([SIDE, course(SIDE), valley(SIDE, course(SIDE))])[:, : 2 + with_heights]
    x = SIDE[10:-10]

    def kink(breaks):
        survey = sampled(valley, 300, breaks=breaks)
        below, on, above = (
            Scop().estimate(survey, np.column_stack([x, course(x) + d])).heights
            for d in (-0.002, 0, 0.002)
        )
        return (below + above - 2 * on) / 0.002

    assert kink([line]) == pytest.approx(80, rel=0.2)
    assert np.abs(kink([])).max() < 15


def test_units_meet_without_seams():
    x = np.linspace(0.02, 0.98, 4001)
    found = Scop().estimate(sampled(hills, 1500, noise=0.3), np.column_stack([x, 0.3 + x / 3]))
    assert found.facts["units"] > 10
    # A step of a thousandth of the noise would show as a second difference this large.
    assert np.abs(np.diff(found.heights, 2)).max() < 3e-4


def test_noise_is_measured_and_filtered_unless_it_is_set_to_nothing():
    survey = sampled(hills, 2000, noise=0.5)
    found = Scop().estimate(survey, survey.points)
    assert found.facts["noise"] == pytest.approx(0.5, rel=0.15)
    assert rms(found.heights - hills(*survey.points.T)) < 0.2
    few = sampled(hills, 200, noise=0.5)
    for exact in (Scop(noise=0), Scop(noise=1e-300)):
        assert exact.estimate(few, few.points).heights == pytest.approx(few.heights, abs=0.01)


def test_generalising_smooths_but_keeps_a_spot_height():
    def rough(x, y):
        return hills(x, y) + np.sin(40 * x) * np.sin(40 * y)

    spot = [0.51, 0.51, rough(0.51, 0.51)]
    survey = sampled(rough, 1500, spots=[spot])
    fine, coarse = (
        Scop(generalise=g).estimate(survey, PLACES).heights.reshape(101, 101) for g in (0, 0.8)
    )
    assert rms(np.diff(coarse, 2)) < 0.6 * rms(np.diff(fine, 2))
    assert coarse[51, 51] == pytest.approx(spot[2], abs=0.05)


def test_the_error_between_forward_and_backward_profiles_is_removed():
    x, y = (each.ravel() for each in np.meshgrid(np.linspace(0, 1, 50), np.linspace(0, 1, 30)))
    way = np.repeat((-1) ** np.arange(30), 50)
    # The operator lags behind the ground, and rides a little high one way.
    z = hills(x - 0.01 * way, y) + 0.3 * way
    plain, filtered = (
        Scop(noise=0).estimate(Survey.of(x, y, z, scan=s), PLACES) for s in (None, way)
    )
    assert rms(filtered.heights - hills(*PLACES.T)) < 0.1 * rms(plain.heights - hills(*PLACES.T))
    assert filtered.facts["scanning_error"] == pytest.approx(0.3, abs=0.15)


def test_crowded_points_get_smaller_units():
    random = np.random.default_rng(2)
    x, y = np.hstack([random.random((2, 200)), 0.5 + 0.02 * random.random((2, 1000))])
    survey = Survey.of(x, y, hills(x, y) + np.exp(-((x - 0.51) ** 2 + (y - 0.51) ** 2) / 1e-5))
    assert Scop().estimate(survey, survey.points).heights == pytest.approx(survey.heights, abs=0.02)


@pytest.mark.parametrize(
    "method", [Scop(), Kriging(variogram=SPHERICAL, order=1), Linear()], ids=type
)
def test_a_plane_far_from_the_origin_is_recovered_despite_repeated_points(method):
    x, y = np.tile(np.random.default_rng(0).random((2, 150)) * 1000, 2)
    places = 300 + 400 * PLACES[::37]
    found = method.estimate(Survey.of(x + 5e5, y + 6e6, 2 * x - y), places + np.array([5e5, 6e6]))
    assert found.heights == pytest.approx(places @ (2, -1), abs=1e-4)


@pytest.mark.parametrize(
    "method", [Scop(), Shepard(), Nearest(), Kriging(variogram=SPHERICAL, order=2)], ids=type
)
@pytest.mark.parametrize("x", [[0.5], [0, 1], SIDE], ids=len)
def test_level_points_on_one_line_give_their_height(method, x):
    assert method.estimate(
        Survey.of(x, x, np.full(len(x), 7)), PLACES[::501]
    ).heights == pytest.approx(7)


def test_triangles_agree_with_scipy():
    survey = sampled(hills, 300)
    theirs = LinearNDInterpolator(survey.points, survey.heights)(PLACES)
    assert Linear().estimate(survey, PLACES).heights == pytest.approx(theirs, nan_ok=True)


def test_tobler_s_grid_gives_the_digest_s_values():
    points = np.array(
        [(0, 0, 10), (4, 0, 20), (0, 4, 30), (4, 4, 40), (2, 5, 50), (6, 2, 60), (9, 9, 70)]
    )
    found = [
        Nearest(power=p).estimate(Survey.of(*points.T), np.ones((1, 2))).heights[0] for p in (1, 2)
    ]
    assert found == pytest.approx([18.95398, 15.24288], abs=1e-5)


def test_a_grid_has_holes_beyond_the_data_unless_a_window_is_given():
    x, y = np.random.default_rng(0).random((2, 400))
    survey = Survey.of(x[x + y < 1], y[x + y < 1], x[x + y < 1])
    assert np.isnan(terrain.interpolate(survey, cell=0.05).grid.at(0.9, 0.9))
    whole = terrain.interpolate(survey, nodes=(5, 3), window=(0, 0, 1, 1)).grid
    assert whole.values == pytest.approx(np.tile(np.linspace(0, 1, 5), (3, 1)), abs=1e-6)
    with pytest.raises(InputError, match="passes the limit"):
        terrain.interpolate(survey, cell=1e-6)


@pytest.fixture(scope="module")
def traced(volcano):
    sheet = terrain.contour(volcano, interval=10, smoothing=1)
    return TracedContours.of(
        *zip(*((line, level) for level in sheet.levels for line in sheet.lines(level)), strict=True)
    )


@pytest.mark.parametrize(("merrill", "most"), [(False, 1.5), (True, 2.5)])
def test_contours_give_back_the_grid_that_they_came_from(volcano, traced, merrill, most):
    found = terrain.interpolate(
        traced.survey(), traced if merrill else None, cell=10, window=volcano.extent
    ).grid
    assert rms((found.values - volcano.values)[volcano.values > 100]) < most


def test_a_stream_takes_its_heights_from_the_contours_and_cuts_a_valley():
    vees = [[(-40, 10 * k - 40), (0, 10 * k), (40, 10 * k - 40)] for k in range(9)]
    contours = TracedContours.of(vees, np.arange(9) * 10)
    survey = contours.survey([[(0, -5), (0, 85)]])
    x = np.linspace(-6, 6, 13)
    assert Scop().estimate(survey, np.column_stack([x, x * 0 + 35])).heights == pytest.approx(
        35 + np.abs(x), abs=0.3
    )


def test_tags_step_the_contours_that_they_cross():
    lines = TracedContours.of([[(x, 0), (x, 9)] for x in (3, 1, 2, 8, 20)])
    tagged = lines.tagged((0, 5, 100, 4, 5, 120)).tagged((7, 1, 150))
    assert tagged.heights[:4].tolist() == [120, 100, 110, 150]
    with pytest.warns(PlotWarning, match="left out 1 of 5 lines"):
        tagged.survey()
    with pytest.raises(InputError, match="makes the 110 contour 105"):
        tagged.tagged((0, 5, 100, 2.5, 5, 105))
    with pytest.raises(InputError, match="two heights are needed"):
        lines.survey()
