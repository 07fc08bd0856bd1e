"""What `route` promises of any input: the same ink, no more travel, and the same answer."""

import hashlib
import itertools
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import distance_matrix
from specimens import circle

from plotroom.display import Box, Polylines
from plotroom.display.errors import InputError
from plotroom.display.route import route
from plotroom.display.route.plan import MOST_INTERPRETED


def ink(lines):
    """Count each segment, whichever way it is drawn, and each dot."""
    starts, ends = lines.without_repeats().segments()
    pairs = zip(map(tuple, starts.tolist()), map(tuple, ends.tolist()), strict=True)
    return Counter(frozenset(pair) for pair in pairs)


def travel(lines, start=(0, 0)):
    return np.hypot(*(lines.firsts - np.vstack([start, lines.lasts])[:-1]).T).sum()


def routed(lines, start=(0, 0)):
    return [list(map(tuple, line.tolist())) for line in route(Polylines.of(lines), start=start)]


def scattered(count, seed=1):
    """Short strokes at whole coordinates. The old generator's numbers never change."""
    random = np.random.RandomState(seed)
    starts = random.randint(0, 10_000, (count, 2))
    return Polylines.of_segments(starts, starts + random.randint(-200, 200, (count, 2)))


def drawings(size):
    points = st.tuples(st.integers(-size, size), st.integers(-size, size))
    lines = st.lists(points, min_size=1, max_size=7)
    loops = lines.map(lambda line: line + line[:1])
    return st.tuples(st.lists(lines | loops, max_size=25).map(Polylines.of), points)


@settings(max_examples=100)
@given(drawings(1) | drawings(3) | drawings(1000))
def test_the_ink_is_the_same_and_the_travel_no_longer(drawing):
    lines, start = drawing
    result = route(lines, start=start)
    assert ink(result).keys() == ink(lines).keys()
    assert ink(result) <= ink(lines)
    assert travel(result, start) <= travel(lines, start) + 1e-9


def test_no_lines_give_no_lines():
    assert routed([]) == []


def test_a_start_that_is_not_a_number_is_refused():
    with pytest.raises(InputError, match="coordinate"):
        routed([[(1, 1)]], start=(np.nan, 0))


def test_strokes_are_turned_and_taken_in_order_from_the_start():
    lines = [[(30, 0), (20, 0)], [(-5, 0), (10, 0)], [(40, 0), (50, 0)]]
    there = [[(-5, 0), (10, 0)], [(20, 0), (30, 0)], [(40, 0), (50, 0)]]
    assert routed(lines) == there
    assert routed(lines, start=(60, 0)) == [line[::-1] for line in there[::-1]]


def test_a_dot_survives_once_even_on_the_end_of_a_line():
    result = routed([[(5, 5)], [(5, 5), (9, 9)], [(5, 5), (5, 5)], [(9, 9)]])
    assert result == [[(5, 5)], [(5, 5), (9, 9)], [(9, 9)]]


def test_zero_and_minus_zero_touch():
    assert len(routed([[(0.0, 5), (9, 9)], [(-0.0, 5), (-9, 9)]], start=(9, 9))) == 1


def test_a_loop_is_entered_at_its_nearest_point_and_keeps_its_direction():
    assert routed([Box(-20, -20, -10, -10).ring]) == [
        [(-10, -10), (-20, -10), (-20, -20), (-10, -20), (-10, -10)]
    ]


def test_nested_loops_are_crossed_in_one_straight_run():
    random = np.random.default_rng(1)
    rings = [circle(0, 0, 100 * k)[:-1].round() for k in random.permutation(60) + 1]
    lines = Polylines.of(np.roll(ring, random.integers(72), axis=0) for ring in rings).closed()
    assert travel(route(lines, start=(7000, 0)), (7000, 0)) == pytest.approx(6900)


def test_neighbouring_polygons_have_their_shared_borders_drawn_once():
    random = np.random.default_rng(2)
    cells = shapely.voronoi_polygons(shapely.multipoints(random.uniform(0, 9000, (150, 2)))).geoms
    lines = Polylines.of(np.round(cell.exterior.coords) for cell in cells)
    result = route(lines)
    assert ink(result) == Counter(ink(lines).keys())
    assert result.lengths.sum() == pytest.approx(
        shapely.union_all([shapely.LineString(line) for line in lines]).length
    )


def test_a_line_drawn_there_and_back_again_is_drawn_once():
    line = [(10, 10), (20, 30), (40, 10)]
    assert routed([line, line[::-1], line]) == [line]


def test_a_retraced_spur_stays_if_dropping_it_would_add_travel():
    spurred = [(0, 0), (10, 0), (10, 5), (10, 0), (20, 0)]
    assert routed([spurred]) == [spurred]
    assert routed([spurred, spurred[::-1]]) == [spurred]


def test_a_spiky_trace_is_not_broken_at_its_peaks():
    trace = [(x, y) for x in range(0, 100, 10) for y in (0, 3, 0)]
    result = routed([[(9000, 0), (9000, 9)], trace, trace[:9]])
    assert result == [trace, [(9000, 0), (9000, 9)]]


def test_a_stretch_that_two_open_lines_share_is_drawn_once():
    shared = [(20, 0), (30, 5), (40, 0)]
    lines = Polylines.of([[(10, 9), *shared, (50, 9)], [(10, -9), *shared, (50, -9)]])
    assert ink(route(lines)) == Counter(ink(lines).keys())


def test_lines_that_need_their_doubles_are_still_joined():
    lines = [[(0, 0), (9, 0)], [(9, 0), (0, 0)], [(0, 0), (0, 9)]]
    assert routed(lines) == [[(0, 0), (9, 0), (0, 0), (0, 9)]]


@pytest.mark.parametrize("seed", range(12))
def test_five_strokes_come_within_a_twentieth_of_the_best_of_all_orders(seed):
    ends = np.random.default_rng(seed).integers(0, 1000, (5, 2, 2))
    orders = np.array(list(itertools.permutations(range(5))))[:, None]
    turned = np.array(list(itertools.product([0, 1], repeat=5)))
    entries, exits = ends[orders, turned], ends[orders, 1 - turned]
    entries[:, :, 1:] -= exits[:, :, :-1]
    best = np.linalg.norm(entries, axis=3).sum(axis=2).min()
    assert travel(route(Polylines.of(ends))) <= 1.05 * best


def test_a_shuffled_lattice_of_dots_is_toured_nearly_without_waste():
    dots = np.random.default_rng(3).permutation(np.indices((30, 30)).reshape(2, -1).T)
    assert travel(route(Polylines.of_dots(dots))) <= 1.02 * 899


def test_tight_clusters_far_apart_are_each_visited_once():
    random = np.random.default_rng(4)
    centres = random.integers(0, 10**7, (30, 2))
    dots = random.permutation(centres.repeat(40, axis=0) + random.integers(0, 30, (1200, 2)))
    result = route(Polylines.of_dots(dots), start=tuple(centres[0]))
    hops = np.hypot(*np.diff(result.points, axis=0).T)
    assert (hops > 100).sum() == 29
    assert hops.sum() <= 1.25 * minimum_spanning_tree(distance_matrix(centres, centres)).sum()


def test_many_random_dots_come_near_the_known_length_of_the_best_tour():
    count = 9000
    dots = np.random.default_rng(5).integers(0, 10**6, (count, 2))
    # Johnson, McGeoch and Rothberg's constant, and the square's edges as in Percus and Martin.
    best = 0.7124 * 10**6 * np.sqrt(count) * (1 + 0.33 / np.sqrt(count))
    result = route(Polylines.of_dots(dots))
    assert len(result) == count
    assert travel(result) <= 1.035 * best


def test_a_fan_of_strokes_from_one_point_is_drawn_in_pairs():
    tips = circle(0, 0, 10**5, points=1001)[:-1].round()
    assert len(route(Polylines.of_segments(np.zeros_like(tips), tips))) == 500


def test_routing_a_routed_plot_does_not_undo_it():
    once = route(scattered(300))
    assert travel(route(once)) <= travel(once)


def test_a_small_job_imports_neither_numba_nor_scipy():
    script = f"""
import sys, numpy
from plotroom.display import Polylines
from plotroom.display.route import route
ends = numpy.random.default_rng(1).integers(0, 10**6, (2, {MOST_INTERPRETED}, 2))
route(Polylines.of_segments(*ends))
print(sorted({{"numba", "scipy"}} & set(sys.modules)))
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout == "[]\n"


def test_the_order_is_the_same_on_every_machine():
    """Renew the digest when the search is changed on purpose."""
    lines = scattered(400)
    boxes = Polylines.of(Box(x, y, x + 500, y + 300).ring for x, y in scattered(50, 2).firsts)
    points = route(Polylines.join([lines, boxes])).points.astype("<i8")
    assert hashlib.sha256(points.tobytes()).hexdigest()[:16] == "8f56c9c1933175c0"
