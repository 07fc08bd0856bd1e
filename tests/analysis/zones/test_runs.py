"""Regions as runs, held against shapely, and nested contours."""

import operator

import contourpy
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from plotroom import InputError, PlotWarning
from plotroom.analysis.zones import ContourNest, Runs

CELL = 0.25
CENTRES = np.meshgrid(*[np.arange(-50, 50) * CELL + CELL / 2] * 2)
seeds = st.integers(0, 10_000)


def tangle(seed):
    """Polygons with holes, spikes and corners that touch, on both sides of the axes."""
    ring = np.random.default_rng(seed).uniform(-12, 12, (11, 2))
    return shapely.make_valid(shapely.Polygon(ring))


@given(seeds, seeds)
def test_combined_runs_hold_the_cells_that_shapely_s_regions_do(one, other):
    shapes = tangle(one), tangle(other + 10_001)
    for combine in (operator.or_, operator.and_, operator.sub):
        runs = combine(*(Runs.of(shape, cell=CELL) for shape in shapes))
        inside = shapely.contains_xy(combine(*shapes), *CENTRES)
        assert (runs.contains(*CENTRES) == inside).all()
        assert runs.area == inside.sum() * CELL**2
        assert len(runs) == (np.diff(inside.astype(int), prepend=0) == 1).sum()


@given(seeds)
def test_the_outline_and_distances_are_those_of_the_cells(seed):
    runs = Runs.of(tangle(seed), cell=1)
    rows, first, after = runs.table.T
    cells = shapely.union_all(shapely.box(first, rows, after, rows + 1))
    assert runs.outline().is_valid
    assert runs.outline().symmetric_difference(cells).area == 0
    places = np.random.default_rng(seed).normal(0, 12, (60, 2))
    expected = shapely.distance(shapely.points(places), cells.boundary)
    np.testing.assert_allclose(runs.distance(*places.T), expected)


def test_neighbours_share_no_cell_and_overlapping_polygons_are_one_region():
    west, east = shapely.box(0.5, 0.5, 2.5, 3.5), shapely.box(2.5, 0.5, 6.5, 3.5)
    assert (Runs.of(west, cell=1) & Runs.of(east, cell=1)).cells == 0
    all_three = shapely.GeometryCollection([west, east, shapely.box(1, 1, 5, 2, ccw=False)])
    assert Runs.of(all_three, cell=1).table.tolist() == [[0, 0, 6], [1, 0, 6], [2, 0, 6]]


def test_an_empty_region_holds_nothing_and_is_nowhere_near():
    nothing = Runs.of(shapely.Polygon(), cell=1)
    assert (nothing.area, nothing.contains(0, 0), nothing.distance(0, 0)) == (0, False, np.inf)
    assert nothing.outline().is_empty


@pytest.mark.parametrize(("cell", "cause"), [(1e-8, "limit of"), (1e-12, "too small"), (0, "cell")])
def test_vanishing_cells_are_refused(cell, cause):
    with pytest.raises(InputError, match=cause):
        Runs.of(shapely.box(0, 0, 1, 1), cell=cell)


def contoured(surface, levels):
    x = y = np.linspace(-10, 10, 101)
    tracer = contourpy.contour_generator(x, y, surface(*np.meshgrid(x, y)))
    traced = [(line, level) for level in levels for line in tracer.lines(level)]
    return ContourNest.of(*zip(*traced, strict=True), cell=0.02)


def test_two_summits_lie_side_by_side_within_the_contour_below_their_pass():
    def hills(x, y):
        return sum(top * np.exp(-((x - at) ** 2 + y**2) / 8) for at, top in [(-3, 10), (3, 7)])

    nest = contoured(hills, [2, 6, 9])
    assert (nest.levels.tolist(), nest.parents.tolist()) == ([2, 6, 6, 9], [-1, 0, 0, 1])
    assert nest.innermost([-3, 3, 0, 9], 0).tolist() == [3, 2, 0, -1]


@pytest.mark.parametrize("surface", [np.hypot, lambda x, y: x + 0.0 * y])
def test_heights_on_an_even_slope_are_right_though_its_contours_run_off_the_map(surface):
    nest = contoured(surface, np.arange(-9.9, 14, 1.1))
    x, y = np.random.default_rng(1).uniform(2, 9, (2, 300)) * [[1], [-1]]
    # A place within a cell of a contour may be taken for its other side.
    np.testing.assert_allclose(nest.heights(x, y), surface(x, y), atol=0.03)
    assert np.isnan(nest.heights(11, 0))


def test_contours_that_cross_or_stop_short_are_named():
    square = np.array([(0, 0), (9, 0), (9, 9), (0, 9), (0, 0)])
    with pytest.raises(InputError, match="contours 2 and 1 cross"):
        ContourNest.of([square, square * 0.9 + 2], [1, 2], cell=0.1)
    with pytest.warns(PlotWarning, match="1 contours that end inside the map, from 2"):
        assert len(ContourNest.of([square, [(3, 3), (4, 4)]], [1, 2], cell=0.1).regions) == 1
