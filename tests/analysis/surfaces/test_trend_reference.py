"""Trend surfaces beside R's, statsmodels' and Unwin's."""

import re
from dataclasses import astuple

import numpy as np
import pytest
from numpy.testing import assert_allclose

from plotroom.analysis.surfaces import fit_trend

ENTRIES = pytest.mark.parametrize("entry", ["topo_trend", "meuse_trend"])
ORDERS = pytest.mark.parametrize("order", [1, 2, 3, 4])


@pytest.fixture
def fitted(reference, table, entry, order):
    expected = reference[entry]
    columns = map(table(expected["file"]).numbers, ("x", "y", expected["value"]))
    return fit_trend(*columns, order=order), expected["orders"][str(order)], expected["points"]


def test_unwins_ten_points_give_the_surfaces_of_statsmodels(reference, table):
    expected = reference["unwin10"]["computed"]
    fit = fit_trend(*map(table("unwin10.csv").numbers, "xyz"), order=2)
    plane, quadratic = fit.surfaces
    assert_allclose(plane.coefficients, expected["linear"], rtol=1e-8)
    assert_allclose(quadratic.coefficients, expected["quadratic"], rtol=1e-8)
    assert_allclose([100 * plane.r2, 100 * quadratic.r2], expected["percent_rss"], rtol=1e-8)
    assert_allclose(plane.f, expected["f_linear"], rtol=1e-8)
    assert_allclose(quadratic.f_increment, expected["f_quadratic_increment"], rtol=1e-8)
    assert_allclose(fit.predict(fit.x, fit.y, order=1), expected["linear_fitted"], rtol=1e-8)
    assert_allclose(plane.coefficients, reference["unwin10"]["published"]["linear"], atol=1e-6)


@ENTRIES
@ORDERS
def test_the_analysis_of_variance_is_rs(fitted):
    fit, expected, _ = fitted
    for key in ("r2", "adjusted_r2", "rss", "sigma", "f", "df", "f_increment", "df_increment",
                "p_increment"):  # fmt: skip
        assert_allclose(getattr(fit.surfaces[-1], key), expected[key], rtol=1e-8, err_msg=key)


@ENTRIES
@ORDERS
def test_predictions_and_their_errors_are_rs(fitted):
    fit, expected, points = fitted
    assert_allclose(fit.predict(*np.transpose(points)), expected["prediction"], rtol=1e-8)
    assert_allclose(fit.standard_error(*np.transpose(points)), expected["se_mean"], rtol=1e-8)


@ENTRIES
@ORDERS
def test_cross_validation_and_morans_i_are_rs(fitted):
    fit, expected, _ = fitted
    assert_allclose(fit.cross_validation(), expected["loo_rmse"], rtol=1e-8)
    for name, moments in expected["moran"].items():
        kind, size, style = re.fullmatch(r"(knn|band)([\d.]+)_(.*)", name).groups()
        neighbours = {"nearest": int(size)} if kind == "knn" else {"within": float(size)}
        found = fit.with_neighbours(**neighbours, standardise=style != "binary").moran()
        assert_allclose(astuple(found), list(moments.values()), rtol=1e-8, err_msg=name)
