"""Tobler's matrix programs against the digest's computed values, and the GRID map."""

import numpy as np
import pytest
from outside import shared

import plotroom
from plotroom import InputError
from plotroom.analysis import matrices
from plotroom.analysis.inputs import Grid, read_grid, read_table
from plotroom.devices import load_profile
from plotroom.display import Marks

WEIGHTS = np.array([[0.01, 0.02, 0.03], [0.04, 0.7, 0.06], [0.07, 0.08, 0.09]])


@pytest.fixture
def sea():
    return read_grid(shared("data/programs/tobler-temperature-200m.csv"))


def people(seed=0, shape=(12, 14)):
    return Grid(np.random.default_rng(seed).uniform(1, 100, shape))


def printed(result, **style):
    drawing = result.draw(load_profile("ibm1403").sheet(), **style)
    return [line.split("\r")[0] for line in plotroom.encode(drawing, "prn").decode().split("\n")]


def test_moellering_s_folly():
    values = read_grid(shared("data/programs/tobler-slope-test.csv")).values
    grids = matrices.gradient(Grid(values, cell=(1.2, 1.2)), repeats=3).grids
    assert [g.values.mean() for g in grids] == pytest.approx([1.1217, 0.7730, 0.4435], abs=1e-4)
    assert [g.values.max() for g in grids] == pytest.approx([3.9131, 2.1875, 1.2059], abs=1e-4)
    top = [0, 0, 1, 1.2388, 3.5158, 1.9755, 0, 3.9131, 1.75, 0]
    assert grids[0].values[0] == pytest.approx(top, abs=1e-4)


def test_the_dyads_of_the_sea(sea):
    found = matrices.dyads(sea, count=4)
    sizes, shares = (
        [step[key] for step in found.report()["steps"]] for key in ("eigenvalue", "cumulative")
    )
    assert sizes == pytest.approx([34545.038, 344.880, 57.777, 30.495], abs=1e-3)
    assert shares == pytest.approx([0.98678, 0.99663, 0.99828, 0.99915], abs=1e-5)
    assert found.grids[0].values[0, 0] == pytest.approx(7.6515, abs=1e-4)
    each = matrices.dyads(sea, count=99, each=True).grids
    assert sum(grid.values for grid in each) == pytest.approx(sea.values)


def test_a_large_matrix_has_the_dyads_that_numpy_finds():
    grid = people(shape=(320, 330))
    sizes = [step["eigenvalue"] for step in matrices.dyads(grid).report()["steps"]]
    assert sizes == pytest.approx(np.linalg.svd(grid.values, compute_uv=False)[:3] ** 2)


def test_the_smoothed_sea(sea):
    first, *_, last = (grid.values for grid in matrices.smooth(sea, passes=4, every=True).grids)
    figures = first[0, 0], last[0, 0], last[3, 9], last[-1, -1], last.mean(), last.std()
    assert figures == pytest.approx((8.6889, 9.6674, 14.6029, 17.4278, 14.2610, 3.1237), abs=1e-4)


def test_smoothing_keeps_holes_and_takes_nothing_from_them():
    values = np.where(np.eye(4), np.nan, 7)
    np.testing.assert_allclose(matrices.smooth(Grid(values), passes=3).grids[0].values, values)


@pytest.mark.parametrize("shape", [(3, 3), (2, 3), (1, 4)])
def test_a_forecast_follows_tobler_s_formula(shape):
    grid, (a, b, c) = people(), np.random.default_rng(1).normal(0, 0.3, (3, *shape))
    found = matrices.forecast(grid, [a, b, c], times=[1972, 1975], start=1970).grids[1].values
    expected, (high, wide) = np.zeros((12, 14)), shape
    for i, j in np.ndindex(13 - high, 15 - wide):
        window = grid.values[i : i + high, j : j + wide]
        expected[i + high // 2, j + wide // 2] = max(((a + 5 * b + 25 * c) * window).sum(), 0)
    assert found == pytest.approx(expected)


def test_compound_forecasts_start_from_the_last():
    first, second = matrices.forecast(people(), [WEIGHTS], times=[1, 2], compound=True).grids
    assert second.values == pytest.approx(matrices.forecast(first, [WEIGHTS]).grids[0].values)


def test_planted_weights_are_found_and_the_table_gives_the_same(tmp_path):
    before = people()
    after = matrices.forecast(before, [WEIGHTS]).grids[0]
    assert matrices.fit_neighbourhood([before, after]).weights == pytest.approx(WEIGHTS)
    fit = matrices.fit_neighbourhood([before, Grid(after.values + people(1).values / 50)])
    fit.save(tmp_path / "t.csv")
    table = read_table(tmp_path / "t.csv")
    terms = np.column_stack([table.numbers(name) for name in table.names[1:10]])
    weights, (squares,), *_ = np.linalg.lstsq(terms, table.numbers("after"))
    errors = np.sqrt(np.diag(np.linalg.inv(terms.T @ terms)) * squares / (120 - 9))
    order = [0, 1, 2, 3, 5, 6, 7, 8, 4]
    assert fit.weights.ravel()[order] == pytest.approx(weights)
    assert fit.standard_errors.ravel()[order] == pytest.approx(errors)


def test_the_printed_map_has_its_blocks_numbers_and_histogram():
    lines = printed(
        matrices.map_cells(Grid([[0, 0, 1], [0, np.nan, 0]])), block=(2, 1), first=(8, 20)
    )
    body = [line for line in lines if line.startswith(("020", "019"))]
    assert body == ["020 ....OO 020", "019 ..  .. 019"]
    assert lines[lines.index(body[0]) - 2].split() == ["8", "9", "0"]
    bars = [len(line.split()[-1]) for line in lines if line[:2] in ("0 ", "1 ")]
    assert bars == [60, 15]


def test_the_dot_map_has_k_dots_for_the_kth_class():
    cells = matrices.map_cells(Grid([[0, 1, 2, 2]]))
    style = {"dots": True, "numbers": False, "histogram": False, "title": "-"}
    assert "".join(printed(cells, **style)[:6]).count("O") == 9
    marks = [item for item in cells.draw(**style).pages[0].items if isinstance(item, Marks)]
    assert sorted(len(each.points) for each in marks) == [1, 2, 3, 9]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: matrices.combine("a + b", {"a": people(), "b": people(shape=(2, 2))}),
            "12 x 14 and 2 x 2",
        ),
        (lambda: matrices.combine("soils", {"soil": people()}), "soil"),
        (lambda: matrices.dyads(Grid([[1, np.nan]])), "every cell"),
        (lambda: matrices.gradient(people(), repeats=0), "repeats"),
        (lambda: matrices.fit_neighbourhood([people()] * 2, size=(11, 11)), "too few"),
        (lambda: matrices.map_cells(people(), categories=True), "categories"),
    ],
)
def test_what_cannot_be_done_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
