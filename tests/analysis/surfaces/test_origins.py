"""Origins beside Casetti and Semple's, an independent search, and planted ones."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from plotroom import InputError, PlotWarning
from plotroom.analysis.surfaces import fit_local, fit_origins

X, Y = np.random.default_rng(68).uniform(0, 20, (2, 60))
D = np.hypot(X - 7.3, Y - 12.1)


def assert_same(fit, expected, within, slopes):
    for origin, wanted in zip(fit.origins, expected, strict=True):
        assert (origin.x, origin.y) == pytest.approx((wanted["x"], wanted["y"]), abs=within)
        assert origin.slope == pytest.approx(wanted["slope"], rel=slopes)
        assert origin.share == pytest.approx(wanted["share_of_residual"], abs=1e-4)
        assert origin.cumulative == pytest.approx(wanted["cumulative"], abs=1e-4)


@pytest.fixture(params=["repaired", "unrepaired"])
def ontario(request, reference, table):
    entry = reference["ontario_origins"]
    columns = map(table(entry["files"][request.param]).numbers, ("x", "y", "growth"))
    return list(columns), entry[request.param], entry["published"]


def test_the_published_origins_have_their_signs_and_explain_over_90_per_cent(ontario):
    columns, expected, published = ontario
    fit = fit_origins(*columns, origins=published["origins"])
    assert "".join("+" if each.peak else "-" for each in fit.origins) == published["signs"]
    assert_same(fit, expected["published_origins"], 0, 1e-8)
    assert_allclose(1 - fit.residuals.var() / fit.z.var(), fit.origins[-1].cumulative)
    assert fit.residuals.mean() == pytest.approx(0, abs=1e-9)


def test_the_papers_grid_search_is_followed_step_for_step(ontario):
    columns, expected, _ = ontario
    assert_same(fit_origins(*columns, search="grid", steps=14), expected["grid"], 1e-6, 1e-8)


def test_the_optimum_is_that_of_a_dense_scan_and_holds_four_published_origins(ontario):
    columns, expected, published = ontario
    fit = fit_origins(*columns, steps=6)
    assert_same(fit, expected["optimum"][:6], 0.01, 1e-3)
    for k in (0, 1, 2, 4):
        x, y = published["origins"][k]
        (near,) = (each for each in fit.origins if np.hypot(each.x - x, each.y - y) < 3)
        assert near.peak == (published["signs"][k] == "+")


def test_the_papers_stopping_rule_drops_the_first_weak_origin(reference, table):
    columns = map(table("ontario.csv").numbers, ("x", "y", "growth"))
    assert len(fit_origins(*columns, search="grid", steps=20, threshold=0.05).origins) == 4


@pytest.mark.parametrize("search", ["grid", "optimum"])
def test_planted_poles_are_found_where_the_reference_finds_them(reference, table, search):
    fit = fit_origins(*map(table("poles.csv").numbers, "xyz"), steps=2, search=search)
    assert_same(fit, reference["planted_poles"][search], 1e-3, 1e-3)


def test_the_regressions_of_the_papers_fifth_table_are_statsmodels(reference, table):
    towns = table("ontario.csv")
    for value, expected in reference["ontario_table5"]["computed"].items():
        covariates = {name: towns.numbers(name) for name in expected["on"]}
        columns = map(towns.numbers, ("x", "y", value))
        fit = fit_local(*columns, covariates, model="gwr", bandwidth=121)
        assert_allclose(fit.report()["global"]["beta"], expected["coefficients"], rtol=1e-8)


@pytest.mark.parametrize(
    ("transform", "scale", "z", "slope", "peak"),
    [
        ("reciprocal", None, 5 + 40 / (1 + D), 40, True),
        ("reciprocal", 4, 5 - 40 / (1 + D / 4), -40, False),
        ("logarithmic", None, np.exp(3 - 0.2 * D), -0.2, True),
        ("inverse", None, 9 / D.clip(0.1**0.5), 9, True),
        ("log-distance", None, 2 * np.log(D.clip(0.1**0.5)), 2, False),
        ("exponential", 10, -np.exp(D / 10), -1, True),
        ("decay", 3, 7 * np.exp(-D / 3), 7, True),
        ("distance", None, 100 - 5 * D, -5, True),
        ("square", None, D * D, 1, False),
    ],
)
def test_each_transformation_recovers_its_pole_on_utm_coordinates(transform, scale, z, slope, peak):
    fit = fit_origins(X + 5e5, Y + 5e6, z, steps=1, transform=transform, scale=scale)
    (origin,) = fit.origins
    assert (origin.x - 5e5, origin.y - 5e6) == pytest.approx((7.3, 12.1), abs=1e-3)
    assert (origin.slope, origin.peak) == (pytest.approx(slope, rel=1e-3), peak)
    assert_allclose(fit.residuals, 0, atol=1e-3 * np.ptp(z))


def test_geofits_three_grids_land_on_a_cone_and_a_perfect_fit_ends_the_steps():
    x, y = np.indices((6, 6)).reshape(2, -1) * 2
    fit = fit_origins(
        x, y, 100 - 5 * np.hypot(x - 3.4, y - 6.2), transform="distance", search="geofit"
    )
    (origin,) = fit.origins
    assert (origin.x, origin.y, origin.slope, origin.intercept) == pytest.approx(
        (3.4, 6.2, -5, 100)
    )
    z = 100 - 5 * np.hypot(x - 3.4, y - 6.2)
    first = fit_origins(x, y, z, transform="distance", origins=[(3, 6)])
    assert np.sqrt(1 - first.residuals.var() / z.var()) == pytest.approx(0.98927, abs=1e-5)


@pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")
@pytest.mark.parametrize("seed", range(3))
def test_no_node_of_a_fine_grid_beats_the_optimum_even_in_pure_noise(seed):
    z = np.random.default_rng(seed).normal(size=60)
    nodes = np.mgrid[1:19:0.1, 1:19:0.1].reshape(2, -1, 1)
    curves = 1 / (1 + np.hypot(nodes[0] - X, nodes[1] - Y))
    best = np.max((curves @ (z - z.mean()) / 60) ** 2 / curves.var(axis=1) / z.var())
    assert best - 1e-9 <= fit_origins(X, Y, z, steps=1).origins[0].share


def test_a_plane_and_a_lone_spike_are_pointed_out():
    with pytest.warns(PlotWarning, match="edge of the search"):
        fit_origins(X, Y, X, steps=1, transform="distance")
    with pytest.warns(PlotWarning, match="--unit"):
        fit_origins(1e4 * X, 1e4 * Y, np.arange(60) == 7, steps=1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"steps": 0}, "from 1 to 50"),
        ({"transform": "cube"}, "no transformation"),
        ({"transform": "logarithmic", "z": D - 5}, "no logarithm"),
        ({"transform": "exponential", "scale": 0.01}, "overflows"),
        ({"origins": [1, 2]}, "rows of 2"),
        ({"origins": [[1e60, 0]]}, "cannot tell the points apart"),
        ({"x": X > 5, "y": Y > 5}, "too few points"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_the_cause(arguments, words):
    with pytest.raises(InputError, match=words):
        fit_origins(**{"x": X, "y": Y, "z": D} | arguments)
