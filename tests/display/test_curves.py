import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import BPoly

from plotroom import InputError
from plotroom.display.curves import CUBIC, LINE, MOVE, QUADRATIC, arc_cubics, flatten

POINT = st.tuples(st.integers(-200, 200), st.integers(-200, 200))


def flat(points, codes, tolerance=0.01):
    return flatten(np.array(points, dtype=float), np.array(codes), tolerance)


@given(st.lists(POINT, min_size=3, max_size=4), st.sampled_from([0.01, 0.5]))
def test_chords_stay_within_the_tolerance_of_the_curve_and_keep_its_ends(controls, tolerance):
    code = CUBIC if len(controls) == 4 else QUADRATIC
    (line,) = flat(controls, [MOVE] + [code] * (len(controls) - 1), tolerance)
    true = BPoly(np.array(controls)[:, None], [0, 1])(np.linspace(0, 1, 200))
    assert shapely.distance(shapely.points(true), shapely.linestrings(line)).max() <= tolerance
    assert line[[0, -1]].tolist() == [list(controls[0]), list(controls[-1])]


def test_lines_and_curves_keep_their_order_and_each_move_starts_a_line():
    points = [(0, 0), (1, 0), (2, 2), (3, 0), (4, 0), (5, 0), (6, 0), (9, 9), (8, 8)]
    codes = [MOVE, LINE, QUADRATIC, QUADRATIC, CUBIC, CUBIC, CUBIC, MOVE, LINE]
    first, second = flat(points, codes, 0.3)
    assert first.round(9).tolist() == [[0, 0], [1, 0], [2, 1], [3, 0], [6, 0]]
    assert second.tolist() == [[9, 9], [8, 8]]


@pytest.mark.parametrize("sweep", [0.1, -2.0, math.tau])
def test_an_arc_lies_on_its_tilted_ellipse_and_goes_the_way_asked(sweep):
    turn = np.exp(0.5j)
    start = 10 + 20j + turn * 80
    controls = np.reshape(
        [start.real, start.imag, *arc_cubics((10, 20), (80, 30), 0, sweep, 0.5)], (-1, 2)
    )
    (line,) = flat(controls, [MOVE] + [CUBIC] * (len(controls) - 1))
    own = (line @ [1, 1j] - (10 + 20j)) / turn
    unit = own.real / 80 + 1j * own.imag / 30
    assert np.abs(unit) == pytest.approx(1, abs=1e-5)
    assert np.unwrap(np.angle(unit))[-1] == pytest.approx(sweep)


def test_an_empty_path_has_no_lines():
    assert len(flatten(np.empty((0, 2)), np.empty(0, dtype=np.uint8))) == 0


@pytest.mark.parametrize(
    ("codes", "words"),
    [
        ([MOVE, CUBIC, CUBIC, CUBIC], "limit is 500,200"),
        ([MOVE, LINE, CUBIC, CUBIC], "lacks a control point"),
        ([LINE, LINE, LINE, LINE], "start with a move"),
    ],
)
def test_a_vast_or_malformed_path_is_refused(codes, words):
    with pytest.raises(InputError, match=words):
        flat([(0, 0), (1e11, 0), (0, 1e11), (0, 0)], codes)
