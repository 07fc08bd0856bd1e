"""Probability surfaces beside R's, statsmodels' and Wrigley's, and planted ones."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit, softmax

from plotroom import InputError, PlotWarning
from plotroom.analysis.surfaces import fit_probability

ENTRIES = [
    *("wrigley108", "wrigley144", "meuse_soil_multinomial", "meuse_ffreq_multinomial"),
    *("meuse_lime_binary", "meuse_ffreq_ordered", "meuse_soil_ordered"),
]
X, Y, W = np.random.default_rng(16).uniform(-1, 1, (3, 3000))


@pytest.fixture
def fit_entry(reference, table):
    def fit(entry, **options):
        data = table(reference[entry]["file"])
        places = map(data.numbers, data.coordinate_names())
        return fit_probability(*places, data.labels(reference[entry]["value"]), **options)

    return fit


def drawn_from(*log_odds):
    utilities = np.column_stack([0 * log_odds[0], *log_odds])
    return (utilities + np.random.default_rng(7).gumbel(size=utilities.shape)).argmax(axis=1)


@pytest.mark.parametrize("entry", ENTRIES)
def test_likelihoods_and_probabilities_are_rs(reference, fit_entry, entry):
    expected = reference[entry]
    orders = {int(k): each for k, each in expected["orders"].items() if "separated" not in each}
    fit = fit_entry(entry, order=max(orders), ordered=entry.endswith("ordered"))
    assert (list(fit.categories), list(fit.counts)) == (expected["categories"], expected["counts"])
    assert_allclose(fit.surfaces[0].loglik, expected["loglik_order0"], atol=1e-8)
    for order, values in orders.items():
        for key in {"loglik", "parameters", "rho2", "pseudo_r2"} & set(values):
            assert_allclose(getattr(fit.surfaces[order], key), values[key], atol=1e-6, err_msg=key)
        chances = fit.predict(*np.transpose(expected["points"]), order=order)
        assert_allclose(chances, values["probabilities"], atol=1e-5)


def test_wrigleys_third_table_is_reproduced_as_far_as_it_is_right(reference, fit_entry):
    fit = fit_entry("wrigley108", order=2)
    computed, published = (reference["wrigley108_table3"][key] for key in ("computed", "published"))
    assert_allclose(fit.surface.coefficients, computed["coefficients"], atol=1e-5)
    assert_allclose(fit.surface.standard_errors, computed["standard_errors"], atol=1e-5)
    assert_allclose(fit.surface.coefficients, published["coefficients"], atol=0.004)
    columns = fit.records()
    yes = np.flatnonzero(columns["residual_yes"] > 0)[:10]
    assert_allclose(columns["p_yes"][yes], computed["first_ten_yes"], atol=1e-5)
    assert_allclose(columns["standardised_yes"][yes[0]], 1.9846, atol=0.003)


@pytest.mark.parametrize("entry", ["wrigley108", "wrigley144"])
def test_the_automatic_order_passes_the_flat_plane_and_stops_at_the_dome(fit_entry, entry):
    fit = fit_entry(entry, order="auto")
    assert [each.p_increment < 0.05 for each in fit.surfaces[1:]] == [False, True, False]
    assert fit.order == 2


def test_the_errors_for_three_responses_are_those_of_statsmodels(fit_entry):
    plain = fit_entry("wrigley144", order=2).surface
    assert_allclose(plain.standard_errors[::3], [0.73552, 0.12751, 0.78158, 0.16564], atol=1e-5)
    assert_allclose(plain.covariance[0][6], 0.49319, atol=1e-5)
    ranks = ["never", "occasional", "regular"]
    first, _, *rest = fit_entry(
        "wrigley144", order=2, ordered=True, categories=ranks
    ).surface.standard_errors
    assert_allclose(
        [first, *rest], [0.49922, 0.12046, 0.11449, 0.09475, 0.08372, 0.08617], atol=1e-5
    )


def test_separation_is_explained(fit_entry):
    with pytest.raises(InputError, match=r"separated.*order 3.*'3'.*use order 2"):
        fit_entry("meuse_soil_multinomial", order=3)
    with pytest.warns(PlotWarning, match="stopped at order 2"):
        assert fit_entry("meuse_soil_multinomial", order="auto").order == 2


@pytest.mark.filterwarnings("ignore:the points are clustered")
@pytest.mark.parametrize("ordered", [False, True])
def test_separation_is_found_with_ties_on_the_line_but_not_after_one_error(ordered):
    x = np.rint(5 * X)
    z = np.where(x == 0, W > 0, x > 0)
    with pytest.raises(InputError, match="separated"):
        fit_probability(x, Y, z, ordered=ordered)
    z[np.flatnonzero(x == 1)[0]] = z[np.flatnonzero(x == 1)[1]] = False
    assert fit_probability(x, Y, z, ordered=ordered).surface.rho2 > 0.8


def test_each_response_can_have_its_own_order():
    fit = fit_probability(X, Y, drawn_from(2 * X, 1 - 3 * Y * Y), order=2, orders={"1": 1})
    surface = fit.surface
    assert [each.parameters for each in fit.surfaces] == [2, 6, 9]
    misses = np.subtract(surface.coefficients, [0, 2, 0, 1, 0, 0, 0, 0, -3])
    assert np.abs(misses / surface.standard_errors).max() < 3
    assert_allclose(fit.residuals.T @ np.column_stack([X**0, X, Y]), 0, atol=1e-6)


def test_another_reference_changes_the_odds_but_not_the_probabilities():
    z = drawn_from(X, -Y)
    first, last = fit_probability(X, Y, z), fit_probability(X, Y, z, reference=2)
    assert_allclose(last.predict(0.3, 0.4), first.predict(0.3, 0.4))
    assert_allclose(last.surface.coefficients[:3], -np.array(first.surface.coefficients[3:]))


def test_ordered_cuts_and_their_errors_are_in_the_users_coordinates():
    x = X + 10
    z = np.searchsorted([19, 20, 21.5], 2 * x - Y + np.random.default_rng(2).logistic(size=3000))
    fit = fit_probability(x, Y, z, ordered=True)
    *cuts, a, b = fit.surface.coefficients
    assert_allclose(fit.predict(10, 1).cumsum()[:3], expit(np.array(cuts) - 10 * a - b))
    misses = np.subtract(fit.surface.coefficients, [19, 20, 21.5, 2, -1])
    assert np.abs(misses / fit.surface.standard_errors).max() < 3


def test_the_covariance_of_two_ordered_categories_is_the_plain_logits():
    z = drawn_from(X - Y)
    plain, ordered = (fit_probability(X + 3, Y, z, ordered=o).surface for o in (False, True))
    assert_allclose(np.abs(ordered.covariance), np.abs(plain.covariance), rtol=1e-4)


def test_fourier_and_three_coordinate_forms_recover_planted_probabilities():
    waves = drawn_from(2 * np.sin(np.pi * X) * np.cos(np.pi * Y))
    fit = fit_probability(X, Y, waves, form="fourier", wavelengths=[2])
    assert fit.predict(0.5, 0)[1] == pytest.approx(expit(2), abs=0.04)
    fit = fit_probability(X, Y, drawn_from(3 * X * W), w=W, order=2)
    assert fit.predict(0.6, 0, -0.6)[1] == pytest.approx(expit(-1.08), abs=0.04)


def test_twelve_categories_are_sorted_as_numbers_and_recovered():
    slopes = np.linspace(0, 2, 12)
    fit = fit_probability(X, Y, drawn_from(*np.outer(slopes[1:], X)).astype(str))
    assert fit.categories == tuple(map(str, range(12)))
    assert_allclose(fit.predict(0.5, 0), softmax(slopes / 2), atol=0.025)


def test_a_large_sample_reaches_the_same_maximum_as_its_parts():
    z = drawn_from(X, Y * Y)
    whole = fit_probability(*(np.tile(each, 14) for each in (X, Y, z)), order=2)
    assert_allclose(whole.surface.loglik, 14 * fit_probability(X, Y, z, order=2).surface.loglik)


def test_an_order_taken_from_the_alphabet_is_pointed_out():
    z = np.array(["low", "middle", "high"])[drawn_from(X, 2 * X)]
    with pytest.warns(PlotWarning, match="high < low < middle"):
        guessed = fit_probability(X, Y, z, ordered=True)
    told = fit_probability(X, Y, z, ordered=True, categories=["Low", "middle", "high"])
    assert told.surface.loglik > guessed.surface.loglik + 50


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"z": X}, "not 3,000; for measurements"),
        ({"z": X < 9}, "not 1"),
        ({"z": np.where(X > 0, np.nan, 1)}, "missing"),
        ({"categories": [0, 1]}, "each category once"),
        ({"reference": 7}, "no category '7'"),
        ({"orders": {"0": 1}}, "is the reference"),
        ({"orders": {"1": 2}}, "main order"),
        ({"ordered": True, "orders": {"1": 1}}, "share one surface"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_the_cause(arguments, words):
    with pytest.raises(InputError, match=words):
        fit_probability(**{"x": X, "y": Y, "z": np.arange(3000) % 3} | arguments)
