"""Local models beside mgwr, R and SciPy's minimiser."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats
from scipy.spatial.distance import cdist
from scipy.special import log_ndtr

from plotroom import InputError, PlotWarning
from plotroom.analysis.inputs import read_table
from plotroom.analysis.surfaces import fit_local
from plotroom.examples import DATA

X, Y = np.random.default_rng(2006).uniform(-1, 1, (2, 500))
A, NOISE = np.random.default_rng(14).normal(size=(2, 500))
SQUARES = (X - 0.3) ** 2 + Y**2


def lattice(*, shift=0, scale=1, **options):
    x, y, distance, vacant, z = map(
        read_table(DATA / "lattice18.csv").numbers, ("x", "y", "distance", "vacant", "changed")
    )
    covariates = {"distance": distance, "vacant": vacant}
    return fit_local(x * scale + shift, y * scale + shift, z, covariates, **options)


@pytest.fixture
def georgia(reference, table):
    counties, entry = table("georgia.csv"), reference["georgia_gwr"]
    covariates = {name: counties.numbers(name) for name in entry["covariates"]}
    columns = list(map(counties.numbers, ("x", "y", "PctBach")))
    return lambda **options: fit_local(*columns, covariates, model="gwr", **options)


def test_the_probit_at_chosen_points_is_scipys_and_rs(reference):
    expected = reference["lattice_probit"]
    report = lattice(at=[each["focal"] for each in expected["focal_points"]]).report()
    assert_allclose(report["global"]["beta"], expected["probit"]["beta"], atol=1e-5)
    assert_allclose(report["global"]["loglik"], expected["probit"]["loglik"], atol=1e-6)
    for fit, wanted in zip(report["fits"], expected["focal_points"], strict=True):
        for key in ("focal", "beta", "gamma", "loglik", "lr", "p"):
            assert_allclose(fit[key], wanted[key], atol=1e-4, err_msg=key)
        errors = [*fit["standard_errors"], fit["gamma_error"]]
        assert_allclose(errors, wanted["standard_errors"], atol=1e-4)


def test_the_probit_converges_at_all_324_cells(reference):
    fit, expected = lattice(), reference["lattice_probit"]["all_324_cells"]
    assert fit.found.all()
    assert not fit.outdone.any()
    assert_allclose(fit.loglik.min(), expected["loglik_min"], atol=1e-5)
    assert_allclose(fit.loglik.max(), expected["loglik_max"], atol=1e-5)
    assert (fit.p < 0.05).sum() == expected["lr_significant_at_5_percent"]


def test_metres_far_from_the_origin_only_rescale_gamma():
    near, far = lattice(grid=4), lattice(grid=4, scale=1000, shift=5e6)
    assert len(near.focal) == 16
    assert_allclose(far.beta, near.beta, rtol=1e-6)
    assert_allclose(far.gamma * 1e6, near.gamma, rtol=1e-6)


def test_corrections_are_bonferronis_and_benjamini_and_hochbergs():
    assert lattice().threshold() == 0.05 / 324
    fit = lattice(correction="fdr", significance=0.2)
    rejected = stats.false_discovery_control(fit.p) <= 0.2
    assert 0 < rejected.sum() < (fit.p < 0.2).sum()
    assert ((fit.p <= fit.threshold()) == rejected).all()


@pytest.mark.parametrize("gamma", [-1.5, 3, 8])
def test_steep_weights_are_climbed_as_high_as_scipy_gets_from_the_truth(gamma):
    z = (1 + 2 * A) * np.exp(-gamma * SQUARES) + NOISE > 0
    fit = fit_local(X, Y, z, {"a": A}, at=[(0.3, 0)])
    peer = optimize.minimize(
        lambda p: -log_ndtr((2 * z - 1) * (p[0] + p[1] * A) * np.exp(-p[2] * SQUARES)).sum(),
        [1, 2, gamma],
    )
    assert_allclose([*fit.beta[0], fit.gamma[0], fit.loglik[0]], [*peer.x, -peer.fun], rtol=1e-3)


def test_focal_points_with_no_maximum_are_named_and_left_empty():
    # Near the first point the covariate decides without error, and elsewhere nothing does.
    z = np.where(SQUARES < 0.4, A > 0, NOISE > 0)
    with pytest.warns(PlotWarning, match=r"no maximum at 1 of 2 focal points: 0.3, 0$"):
        fit = fit_local(X, Y, z, {"a": A}, at=[(0.3, 0), (-1, 1)])
    assert fit.found.tolist() == [False, True]
    report = fit.report()
    assert report["no_estimate"] == [[0.3, 0]]
    assert report["fits"][0]["gamma"] is None


def test_the_linear_model_maximises_the_normal_likelihood():
    z = 4 + 2 * A + 0.5 * NOISE * np.exp(1.5 * SQUARES / 2)
    fit = fit_local(X, Y, z, {"a": A}, model="linear", at=[(0.3, 0)])
    peer = optimize.minimize(
        lambda p: -stats.norm.logpdf(z, p[0] + p[1] * A, np.exp(p[3] + p[2] * SQUARES / 2)).sum(),
        [4, 2, 1.5, 0],
    )
    assert_allclose(
        [*fit.beta[0], fit.gamma[0], fit.loglik[0]], [*peer.x[:3], -peer.fun], rtol=1e-5
    )
    weights = np.exp(-2 * peer.x[3] - peer.x[2] * SQUARES)
    covariance = np.linalg.inv([A**0, A] * weights @ np.transpose([A**0, A]))
    assert_allclose(fit.standard_errors[0], np.sqrt(np.diag(covariance)), rtol=1e-4)
    assert fit.gamma[0] == pytest.approx(1.5, abs=0.25)


@pytest.mark.parametrize("name", ["bisquare_adaptive", "gaussian_fixed", "bisquare_fixed"])
def test_gwr_is_mgwrs(reference, georgia, name):
    rows, expected = reference["georgia_gwr"]["rows"], reference["georgia_gwr"]["fits"][name]
    kernel, kind = name.split("_")
    fit = georgia(kernel=kernel, adaptive=kind == "adaptive", bandwidth=expected["bandwidth"])
    for key in ("aicc", "r2", "trace_s", "sigma2"):
        assert_allclose(getattr(fit.kernel, key), expected[key], atol=1e-5, err_msg=key)
    assert_allclose(fit.beta[rows], expected["coefficients"], atol=1e-5)
    assert_allclose(fit.standard_errors[rows], expected["standard_errors"], atol=1e-5)
    assert_allclose(fit.beta.mean(axis=0), expected["mean_coefficients"], atol=1e-5)
    assert_allclose(np.sum(fit.residuals**2), fit.kernel.rss)


def test_the_bandwidth_search_does_at_least_as_well_as_mgwrs(reference, georgia):
    entry = reference["georgia_gwr"]
    found, expected = georgia().kernel, entry["bisquare_adaptive_search"]["exhaustive_from_20"]
    assert (found.bandwidth, found.aicc) == pytest.approx(list(expected.values()))
    for kernel in ("gaussian", "bisquare"):
        theirs = entry["fits"][f"{kernel}_fixed"]["aicc"]
        assert theirs - 0.1 < georgia(kernel=kernel, adaptive=False).kernel.aicc < theirs + 1e-6


@pytest.mark.parametrize("criterion", ["aicc", "cv"])
def test_the_search_among_many_points_ends_at_a_least_score(criterion):
    def fit(**options):
        z = np.sin(4 * X) + Y * A + NOISE / 3
        return fit_local(X, Y, z, {"a": A}, model="gwr", criterion=criterion, **options).kernel

    best = fit()
    others = [fit(bandwidth=k) for k in (12, best.bandwidth - 1, best.bandwidth + 1, 100, 500)]
    assert getattr(best, criterion) < min(getattr(each, criterion) for each in others)
    assert getattr(best, criterion) == pytest.approx(
        getattr(fit(bandwidth=best.bandwidth), criterion)
    )


def test_gwr_between_and_beyond_duplicated_sites_is_weighted_least_squares():
    sites, at = np.round(np.column_stack([X, Y]), 1), np.array([(0.03, 0.04), (3, -2)])
    fit = fit_local(*sites.T, NOISE, {"a": A}, model="gwr", bandwidth=60, at=at)
    for beta, distances in zip(fit.beta, cdist(at, sites), strict=True):
        root = (1 - (distances / np.sort(distances)[59] / 1.0000001) ** 2).clip(0)
        assert_allclose(beta, np.linalg.lstsq(np.transpose([root, root * A]), root * NOISE)[0])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"z": NOISE}, "two outcomes"),
        ({"z": A > 0}, "separated"),
        ({"covariates": {"a": A, "b": 2 * A + 1}}, "b is constant, or follows"),
        ({"bandwidth": 30}, "belong to the gwr model"),
        ({"model": "gwr", "bandwidth": 2.5}, "whole number"),
        ({"model": "gwr", "bandwidth": 1e-3, "adaptive": False}, "use a larger one"),
        ({"model": "linear", "z": 2 * A}, "exactly"),
        ({"grid": 5, "at": [(0, 0)]}, "not both"),
        ({"grid": 500}, "limit"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_the_cause(arguments, words):
    with pytest.raises(InputError, match=words):
        fit_local(**{"x": X, "y": Y, "z": NOISE > 0, "covariates": {"a": A}} | arguments)
