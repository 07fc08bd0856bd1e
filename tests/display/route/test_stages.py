"""The stages of routing, each against a plain way of getting its answer."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from plotroom.display import Box, Polylines
from plotroom.display.route import shorten as shortening
from plotroom.display.route.doubles import without_doubled_segments
from plotroom.display.route.exchange import Effort
from plotroom.display.route.greedy import greedy_order
from plotroom.display.route.neighbours import neighbours
from plotroom.display.route.shorten import shorten
from plotroom.display.route.tour import hop_lengths
from plotroom.display.route.trails import join_touching

points = st.tuples(st.integers(0, 4), st.integers(0, 4))
tangles = st.lists(st.lists(points, min_size=1, max_size=6), min_size=1, max_size=15).map(
    lambda lines: Polylines.of(lines).without_repeats()
)


def segments(lines):
    """Count the segments between points, which are numbered from 0 to 24."""
    starts, ends = ((side @ (5, 1)).astype(int).tolist() for side in lines.segments())
    return Counter(tuple(sorted(pair)) for pair in zip(starts, ends, strict=True))


def is_tour(order):
    """Say whether an order of stops keeps the start, the finish and each stroke's two ends."""
    strokes = (order[1:-1].reshape(-1, 2) + 1) // 2
    whole = np.array_equal(np.sort(order), np.arange(len(order)))
    return whole and order[0] == 0 and (strokes[:, 0] == strokes[:, 1]).all()


@given(tangles)
def test_each_segment_and_dot_is_left_exactly_once(lines):
    assert segments(without_doubled_segments(lines)) == Counter(segments(lines).keys())


@given(tangles)
def test_joining_leaves_as_few_trails_as_eulers_theorem_allows(lines):
    edges = np.array([(a, b) for a, b in segments(lines).elements() if a != b], int).reshape(-1, 2)
    _, part = connected_components(coo_array((np.ones(len(edges)), edges.T), shape=(25, 25)))
    odd = np.bincount(edges.ravel(), minlength=25) % 2
    fewest = sum(max(odd[part == each].sum() // 2, 1) for each in set(part[edges.ravel()]))
    joined = join_touching(lines)
    assert segments(joined) == segments(lines)
    assert (joined.counts > 1).sum() == fewest


def test_the_inner_lines_of_a_grid_of_cells_are_drawn_straight_through():
    cells = Polylines.of(Box(x, y, x + 1, y + 1).ring for x in range(6) for y in range(6))
    trails = join_touching(without_doubled_segments(cells))
    steps = [np.diff(trail, axis=0) for trail in trails]
    corners = sum((step[1:] != step[:-1]).any(axis=1).sum() for step in steps)
    # The frame has four corners, and one more where it is joined to an inner line.
    assert (len(trails), corners) == (10, 5)


@pytest.mark.parametrize("spread", [10**6, 10**3])
def test_nearly_all_the_true_neighbours_are_found_however_points_cluster(spread):
    random = np.random.default_rng(1)
    spots = random.uniform(0, 10**7, (10, 2)).repeat(500, axis=0) + random.normal(
        0, spread, (5000, 2)
    )
    near, far = neighbours(spots, np.arange(5000), 8)
    true = KDTree(spots).query(spots, 9)[1][:, 1:]
    assert (near[:, 0] == true[:, 0]).mean() > 0.99
    assert (near[:, :, None] == true[:, None]).any(axis=1).mean() > 0.9
    assert far == pytest.approx(np.linalg.norm(spots[near] - spots[:, None], axis=2))


def test_a_list_of_neighbours_that_runs_short_ends_in_infinity():
    _, far = neighbours(np.array([(0.0, 0), (1, 0), (4, 4)]), np.array([7, 7, 8]), 2)
    assert far[1].tolist() == [5, np.inf]


def test_strokes_that_all_lie_at_one_point_still_make_a_tour():
    stops = np.zeros((4002, 2))
    assert is_tour(greedy_order(stops))
    assert is_tour(shorten(stops, Effort(10, compiled=False)))


def test_the_search_gives_the_same_tour_compiled_as_interpreted():
    stops = np.random.default_rng(2).integers(0, 300, (802, 2)).astype(float)
    order = shorten(stops, Effort(25, compiled=False))
    assert is_tour(order)
    assert hop_lengths(stops[order]).sum() < hop_lengths(stops).sum() / 10
    assert np.array_equal(order, shorten(stops, Effort(25, compiled=True)))


def test_searching_by_districts_loses_little(monkeypatch):
    stops = np.random.default_rng(3).uniform(0, 1000, (6002, 2))
    stops = stops[greedy_order(stops)]
    whole = shorten(stops, Effort(25, compiled=True))
    monkeypatch.setattr(shortening, "_DISTRICT", 300)
    parts = shorten(stops, Effort(25, compiled=True))
    assert is_tour(parts)
    assert hop_lengths(stops[parts]).sum() < 1.02 * hop_lengths(stops[whole]).sum()
