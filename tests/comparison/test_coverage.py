import numpy as np
import pytest
import shapely

from plotroom.comparison import coverage


def bare(segments, covers, tolerance, **limits):
    segments, covers = (np.array(rows, dtype=float) for rows in (segments, covers))
    pens, cover_pens = (np.zeros(len(rows), dtype=np.int64) for rows in (segments, covers))
    return coverage.uncovered(
        segments, pens, covers, cover_pens, np.ones((1, 1), bool), tolerance, **limits
    )


def length(gaps):
    return np.hypot(*(gaps.rows[:, 2:] - gaps.rows[:, :2]).T).sum()


def test_a_crossing_line_covers_twice_the_tolerance():
    gaps = bare([(0, 0, 10, 0)], [(4, -5, 4, 5)], 0.5)
    np.testing.assert_allclose(gaps.rows, [(0, 0, 3.5, 0), (4.5, 0, 10, 0)], atol=1e-5)


def test_a_dot_covers_a_chord_of_its_circle():
    assert length(bare([(0, 0, 20, 0)], [(10, 3, 10, 3)], 5)) == pytest.approx(12, abs=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_the_bare_length_is_what_geos_finds(seed, monkeypatch):
    monkeypatch.setattr(coverage, "_WORTH_COMPILING", 0 if seed < 8 else 10**9)
    random = np.random.default_rng(seed)
    tolerance, span = random.choice([0.02, 0.3, 2]), random.choice([1, 8, 60])
    starts = random.uniform(0, 60, (2, 80, 2))
    moves = random.normal(0, span, (2, 80, 2))
    if seed % 2:
        # Lines along the grid's own borders, level, upright and of no length.
        starts, moves = starts.round(), moves.round() * random.integers(0, 2, (2, 80, 2))
        tolerance *= 1.03
    ours, theirs = np.concatenate([starts, starts + moves], axis=2)
    lines, covers = (shapely.linestrings(rows.reshape(-1, 2, 2)) for rows in (ours, theirs))
    covered = shapely.union_all(shapely.buffer(covers, tolerance, quad_segs=64))
    expected = shapely.length(shapely.difference(lines, covered)).sum()
    assert length(bare(ours, theirs, tolerance)) == pytest.approx(expected, rel=1e-3, abs=0.02)


def test_a_stray_far_from_the_sheet_is_still_found_and_still_covers():
    crowd = np.random.default_rng(0).uniform(0, 100, (3000, 4))
    far = [(1e9, 1e9, 1e9 + 5, 1e9), (-1e9, 7, 50, -3e8)]
    assert not len(bare(far, [*crowd, *far], 0.1).rows)
    assert bare(far, [*crowd, far[1]], 0.1).owners.tolist() == [0]


def test_kilometre_lines_at_a_micron_tolerance_need_no_sampling():
    halves = [(0, 0, 5e5, 2.5e5), (1e6, 5e5, 5e5, 2.5e5)]
    assert not len(bare([(0, 0, 1e6, 5e5)], halves, 0.001).rows)
    assert length(bare([(0, 0.002, 1e6, 5e5 + 0.002)], halves, 0.001)) > 1e6


def test_counting_stops_and_says_so_once_the_gaps_pass_the_limit():
    gaps = bare([(0, 0, 20, 0)], [(x, -1, x, 1) for x in range(20)], 0.1, most_gaps=5)
    assert (len(gaps.rows), gaps.complete) == (5, False)
