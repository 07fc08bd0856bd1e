"""Shepard's interpolation, against his formulas worked one place at a time."""

import math

import numpy as np
import pytest

from plotroom.analysis.terrain import Barrier, Shepard, Survey

POINTS = np.random.default_rng(4).random((40, 2)) ** 2 * 10
HEIGHTS = np.sin(POINTS[:, 0]) * 5 + POINTS[:, 1]
RADIUS = math.sqrt(7 * np.ptp(POINTS, axis=0).prod() / (math.pi * 40))


def weights_at(place, among):
    far = {i: math.dist(place, POINTS[i]) for i in among}
    ranked, inside = sorted(far.values()), sum(d < RADIUS for d in far.values())
    r = ranked[4] if inside <= 4 else ranked[10] if inside > 10 else RADIUS
    s = {
        i: 1 / d if d <= r / 3 else 27 / (4 * r) * (d / r - 1) ** 2 for i, d in far.items() if d < r
    }

    def cosine(i, j):
        return (POINTS[i] - place) @ (POINTS[j] - place) / (far[i] * far[j])

    return {
        i: s[i] ** 2 * (1 + sum(s[j] * (1 - cosine(i, j)) for j in s) / sum(s.values())) for i in s
    }


def slope_at(i):
    w = weights_at(POINTS[i], set(range(40)) - {i})
    rises = (
        w[j]
        * (HEIGHTS[j] - HEIGHTS[i])
        * (POINTS[j] - POINTS[i])
        / math.dist(POINTS[i], POINTS[j]) ** 2
        for j in w
    )
    return sum(rises) / sum(w.values())


def test_each_step_of_the_method_is_followed():
    slopes = [slope_at(i) for i in range(40)]
    v = 0.1 * np.ptp(HEIGHTS) / max(map(np.linalg.norm, slopes))
    places, expected = np.random.default_rng(5).random((60, 2)) * 12 - 1, []
    for place in places:
        w = weights_at(place, range(40))
        carried = {
            i: HEIGHTS[i] + slopes[i] @ (place - POINTS[i]) * v / (v + math.dist(place, POINTS[i]))
            for i in w
        }
        expected.append(sum(w[i] * carried[i] for i in w) / sum(w.values()))
    found = Shepard(lowest=-99, highest=99).estimate(Survey.of(*POINTS.T, HEIGHTS), places)
    assert (found.heights, found.facts["radius"]) == (
        pytest.approx(expected),
        pytest.approx(RADIUS),
    )


def between(barriers, place=(1, 0), **choices):
    survey = Survey.of([0, 4], [0, 0], [0, 100])
    return (
        Shepard(barriers=barriers, extrapolation=0, **choices)
        .estimate(survey, np.array([place], float))
        .heights[0]
    )


def test_a_barrier_lengthens_the_distance_by_its_strength_where_it_is_crossed():
    def mean(far):
        near_weight, far_weight = 1 + 2 / (far + 1), (1 + 2 * far / (far + 1)) / far**2
        return 100 * far_weight / (near_weight + far_weight)

    assert between([]) == pytest.approx(mean(3))
    assert between([Barrier.of([(2, -1), (2, 1)], [0, 8])]) == pytest.approx(mean(math.hypot(3, 4)))


def test_an_impermeable_barrier_hides_a_point_unless_it_is_crossed_back_or_passed():
    assert between([Barrier.of([(2, -1), (2, 0), (2, 1)], -1)]) == 0
    assert between([Barrier.of([(2, -1), (2, 1), (3, 1), (3, -1)])]) == between([])
    assert between([Barrier.of([(2, 1), (2, 5)])]) == between([])


def test_points_are_sought_past_a_crowd_that_a_barrier_hides():
    x = np.r_[np.linspace(1, 2, 200), -50]
    survey = Survey.of(x, x * 0, np.r_[np.ones(200), 9])
    walled = Shepard(barriers=[Barrier.of([(0.5, -9), (0.5, 9)])])
    assert walled.estimate(survey, np.zeros((1, 2))).heights == pytest.approx(9)


def test_there_is_no_height_beyond_the_greatest_radius():
    assert np.isnan(between([], (2, 9), greatest_radius=5))


def test_points_that_tie_share_a_place_between_them():
    survey = Survey.of([0, 0, 2, 2], [0, 2, 0, 2], [1, 1, 1, 1])
    assert Shepard(fewest=2, most=2).estimate(survey, np.ones((1, 2))).heights == pytest.approx(1)
