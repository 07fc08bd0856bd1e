"""Trend methods with no published values: planted answers, and plain least squares as a check."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, stats

from plotroom import InputError, PlotWarning
from plotroom.analysis.surfaces import (
    compare_trends,
    fit_canonical_trend,
    fit_trend,
    fit_vector_trend,
)

X, Y, W, NOISE, MORE_NOISE = (
    *np.random.default_rng(5).uniform(-2, 2, (3, 200)),
    *np.random.default_rng(6).normal(0, 0.1, (2, 200)),
)
QUADRATIC = np.column_stack([X**0, X, Y, X * X, X * Y, Y * Y])


def rss(terms, z):
    return np.sum((z - terms @ np.linalg.lstsq(terms, z)[0]) ** 2)


def test_each_term_is_tested_as_the_normal_equations_would():
    z, weights = 1 + X - Y * Y + NOISE, np.exp(W)
    surface = fit_trend(X, Y, z, order=2, weights=weights).surface
    inverse = np.linalg.inv(QUADRATIC.T * weights @ QUADRATIC)
    beta = inverse @ (QUADRATIC.T * weights @ z)
    errors = np.sqrt(np.diag(inverse) * np.sum(weights * (z - QUADRATIC @ beta) ** 2) / 194)
    assert_allclose(surface.coefficients, beta)
    assert_allclose(surface.standard_errors, errors)
    assert_allclose(surface.p_terms, 2 * stats.t.sf(np.abs(beta / errors), 194))


def test_a_whole_weight_counts_as_that_many_copies_of_a_site():
    z, copies = X * Y + NOISE, np.arange(200) % 3 + 1
    weighted = fit_trend(X, Y, z, order=2, weights=copies)
    repeated = fit_trend(*(np.repeat(each, copies) for each in (X, Y, z)), order=2)
    assert_allclose([weighted.r2, *weighted.coefficients], [repeated.r2, *repeated.coefficients])
    assert np.isfinite(repeated.moran().z)


def test_cross_validation_equals_leaving_each_point_out_in_turn():
    x, y, z = X[:15], Y[:15], NOISE[:15]
    misses = [
        z[k] - fit_trend(*(np.delete(a, k) for a in (x, y, z))).predict(x[k], y[k])
        for k in range(15)
    ]
    assert_allclose(fit_trend(x, y, z).cross_validation(), np.sqrt(np.mean(np.square(misses))))


def test_utm_coordinates_and_whole_numbers_change_nothing():
    x, y, z = (np.rint(1000 * each).astype(np.int32) for each in (X, Y, X**3 - Y + NOISE))
    near, far = fit_trend(x, y, z, order=6), fit_trend(x + 500_000, y + 5_400_000, z, order=6)
    assert_allclose(far.residuals, near.residuals, atol=1e-7)


@pytest.mark.parametrize("offset", [0, 5e6])
def test_stepwise_keeps_the_planted_terms_wherever_the_origin_is(offset):
    u, v = X - X.mean(), Y - Y.mean()
    z = 3 + 2 * u - u * v * v + NOISE
    fit = fit_trend(X + offset, Y + offset, z, order=3, stepwise=True, significance=0.001)
    assert fit.surface.terms == ("1", "x", "xy^2")
    terms = np.column_stack([u**0, u, u * v * v])
    assert_allclose(fit.coefficients, np.linalg.lstsq(terms, z)[0], rtol=1e-6)
    assert_allclose(np.sum(fit.residuals**2), rss(terms, z), rtol=1e-6)
    assert fit.report()["stepwise"]["df"] == (2, 197)


@pytest.mark.parametrize(
    ("z", "order"), [(X + NOISE, 1), (X * X + Y * Y + NOISE, 2), (X * X + Y**3 + NOISE, 3)]
)
def test_the_automatic_order_is_the_planted_one(z, order):
    assert fit_trend(X, Y, z, order="auto", significance=0.001).order == order


def test_the_confidence_surfaces_hold_the_truth_as_often_as_they_claim():
    random, x, y = np.random.default_rng(1), X[:8], Y[:8]
    fits = [fit_trend(x, y, x + random.normal(size=8), significance=0.2) for _ in range(120)]
    assert np.mean([abs(f.predict(1, 1) - 1) < f.margin(1, 1) for f in fits]) == pytest.approx(
        0.8, abs=0.08
    )


def test_a_fourier_series_recovers_planted_waves():
    z = 2 + 3 * np.cos(2 * np.pi * X / 4) - np.sin(2 * np.pi * X / 4) * np.cos(4 * np.pi * Y / 3)
    fit = fit_trend(X, Y, z, order=2, form="fourier", wavelengths=(4, 3))
    found = {
        t: c for t, c in zip(fit.surface.terms, fit.coefficients, strict=True) if abs(c) > 1e-9
    }
    assert found == pytest.approx({"1": 2, "cos(X)": 3, "sin(X)cos(2Y)": -1})


def test_a_third_coordinate_recovers_planted_terms():
    fit = fit_trend(X, Y, 1 + X * (W + 9) - 2 * Y * (W + 9) ** 2, w=W + 9, order=3)
    found = {
        t: c for t, c in zip(fit.surface.terms, fit.coefficients, strict=True) if abs(c) > 1e-7
    }
    assert found == pytest.approx({"1": 1, "xw": 1, "yw^2": -2})
    assert fit.predict(1, 1, 10) == pytest.approx(-189)


def test_a_vector_trend_is_not_upset_by_directions_either_side_of_north():
    east, north = 0.3 * X + NOISE, 2 + 0.2 * Y + MORE_NOISE
    fit = fit_vector_trend(X, Y, np.degrees(np.arctan2(east, north)) % 360, np.hypot(east, north))
    direction, magnitude = fit.predict([-1, 1], [0, 0])
    assert_allclose(direction, [351.5, 8.5], atol=1)
    assert_allclose(magnitude, 2.02, atol=0.03)
    assert fit.p < 1e-20


def test_an_axis_is_the_same_whichever_end_was_measured():
    degrees = 170 + 5 * X + 20 * NOISE + 180 * (np.arange(200) % 2)
    assert fit_vector_trend(X, Y, degrees, axial=True).predict(0, 0)[0] == pytest.approx(170, abs=1)


def test_canonical_correlations_are_the_cosines_of_scipys_subspace_angles():
    variables = {"a": X * Y + W + NOISE, "b": 5 * W, "c": MORE_NOISE}
    fit = fit_canonical_trend(X, Y, variables, order=2)
    sets = (
        each - each.mean(axis=0) for each in (QUADRATIC[:, 1:], np.transpose([*variables.values()]))
    )
    cosines = np.sort(np.cos(linalg.subspace_angles(*sets)))[::-1]
    assert_allclose([root.correlation for root in fit.roots], cosines)
    assert_allclose([trend.r2 for trend in fit.trends], cosines**2)
    assert_allclose(fit.trends[0].z.std(ddof=1), 1)
    assert abs(np.corrcoef(fit.trends[0].z, X * Y)[0, 1]) > 0.99
    assert fit.roots[0].p < 1e-20 < 0.01 < fit.roots[1].p


def test_independent_samples_get_chows_test():
    z, first = X + Y * Y + NOISE + (np.arange(200) < 80), slice(80)
    parts = first, slice(80, None)
    found = compare_trends(*(fit_trend(X[part], Y[part], z[part], order=2) for part in parts))
    apart = sum(rss(QUADRATIC[part], z[part]) for part in parts)
    shifted = rss(np.column_stack([QUADRATIC, np.arange(200) < 80]), z)
    assert not found.paired
    assert_allclose(found.equal.f, (rss(QUADRATIC, z) - apart) / 6 / (apart / 188))
    assert_allclose(found.parallel.f, (shifted - apart) / 5 / (apart / 188))
    assert found.equal.p < 1e-20 < 0.01 < found.parallel.p


def test_values_at_the_same_sites_are_paired_so_shared_errors_cancel():
    first, second = X + 9 * W + NOISE, 1.1 * X + 9 * W
    found = compare_trends(fit_trend(X, Y, first), fit_trend(X, Y, second))
    left = rss(QUADRATIC[:, :3], first - second)
    assert found.paired
    assert_allclose(found.equal.f, (np.sum((first - second) ** 2) - left) / 3 / (left / 197))
    assert compare_trends(fit_trend(X, Y, first), fit_trend(X, Y, first)).equal.p == 1


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [
        (np.rint(X / 2) + NOISE / 9, np.rint(Y / 2) + MORE_NOISE / 9, "clustered"),
        (X + Y / 20, X - Y / 20, "in a strip"),
        (np.cos(9 * X) + NOISE / 1e6, np.sin(9 * X), "ill-conditioned"),
    ],
)
def test_badly_spread_points_are_warned_of(x, y, words):
    with pytest.warns(PlotWarning) as caught:
        fit_trend(x, y, W, order=2)
    assert any(words in str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"order": 0}, "from 1 to 30"),
        ({"order": 1.5}, "whole number"),
        ({"weights": X}, "above 0"),
        ({"weights": [1, 2]}, "one length"),
        ({"form": "spline"}, "no form"),
        ({"wavelengths": [3]}, "Fourier"),
        ({"w": X + Y}, "one plane"),
        ({"z": NOISE * 1e-200}, "smaller units"),
        ({"significance": 5}, "between 0 and 1"),
        ({"z": np.where(X > 0, np.nan, 1)}, "is nan"),
        ({"x": np.rint(X / 3), "order": 3}, "too few lines.*use order 2"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_the_cause(arguments, words):
    with pytest.raises(InputError, match=words):
        fit_trend(**{"x": X, "y": Y, "z": NOISE} | arguments)
