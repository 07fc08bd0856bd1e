"""CalComp's subroutines."""

import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from outside import ROOT

import plotroom
from plotroom import InputError
from plotroom.devices.calcomp import (
    axis,
    factor,
    line,
    newpen,
    number,
    plot,
    plots,
    scale,
    symbol,
    where,
)
from plotroom.display import Strokes, Text


@pytest.fixture
def job():
    """A plot whose origin is at (2, 2), which the two functions below take off again."""
    opened = plots(0, 0, 9)
    plot(2, 2, -3)
    return opened


def inches(millimetres):
    return np.round(np.divide(millimetres, 25.4) - 2, 9).tolist()


def lines(job):
    items = job.draw().pages[0].items
    return [inches(each) for item in items if isinstance(item, Strokes) for each in item.lines]


def texts(job):
    return [
        (item.string, *inches(item.anchor), round(item.height / 25.4, 9))
        for item in job.draw().pages[0].items
        if isinstance(item, Text)
    ]


def test_plot_draws_moves_and_sets_the_origin(job):
    plot(1, 0, 2)
    plot(1, 1, -2)
    plot(1, 0, 3)
    plot(1, 0, 2)
    assert lines(job) == [[[0, 0], [1, 0], [1, 1]], [[2, 1]]]


def test_factor_is_not_cumulative_and_where_answers_in_its_units(job):
    plot(3, 1, 3)
    factor(4)
    factor(2)
    assert where() == pytest.approx((1.5, 0.5, 2))
    plot(2, 2, 2)
    symbol(0, 0, 0.14, "A", 0, 1)
    assert lines(job) == [[[3, 1], [4, 4]]]
    assert texts(job) == [("A", 0, 0, 0.28)]


def test_a_plot_starts_with_pen_1(job):
    plot(1, 0, 2)
    newpen(3)
    plot(1, 1, 2)
    assert [item.pen.number for item in job.draw().pages[0].items] == [1, 3]
    assert lines(job) == [[[0, 0], [1, 0]], [[1, 0], [1, 1]]]


def test_999_ends_the_plot_which_can_still_be_written(job):
    plot(1, 0, 2)
    plot(12, 0, 999)
    with pytest.raises(InputError, match="call plots"):
        plot(0, 0, 2)
    bounds = plotroom.read(plotroom.encode(job, "steps")).pages[0].bounds
    assert bounds == pytest.approx((50.8, 50.8, 76.2, 50.8))


def test_each_thread_has_a_plot_of_its_own(job):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(lambda: (plots(), plot(5, 5, 2))).result()
    plot(1, 0, 2)
    assert lines(job) == [[[0, 0], [1, 0]]]


def test_running_into_the_stop_finds_the_edge_of_the_paper():
    job = plots()
    plot(0, -11, -3)
    plot(0, 0.5, -3)
    plot(1, 0, 2)
    assert job.draw().pages[0].bounds == pytest.approx((0, 12.7, 25.4, 12.7))


def test_ink_behind_the_start_is_kept_on_the_page():
    job = plots()
    axis(0, 0, "Y", 1, 3, 90, 0, 1)
    (page,) = job.draw().pages
    assert page.box.grown(-6).holds(page.bounds)


def test_each_character_advances_by_its_height_and_999_continues(job):
    symbol(1, 1, 0.21, "ABCDEF", 0, 3)
    symbol(999.0, 999.0, 0.14, "X", 0, 4)
    symbol(999.0, 2, 0.14, "YZ", 90, 0)
    symbol(0, 999.0, 0.07, "whole")
    assert texts(job) == [
        ("ABC", 1, 1, 0.21),
        ("X", 1.63, 1, 0.14),
        ("Y", 2.19, 2, 0.14),
        ("whole", 0, 2.14, 0.07),
    ]
    assert where() == pytest.approx((0.35, 2.14, 1))


def test_a_capital_stands_on_its_corner_and_keeps_within_its_cell(job):
    symbol(0, 0, 0.7, "HH", 0, 2)
    (x0, y0), (x1, y1) = inches(np.reshape(job.draw().pages[0].bounds, (2, 2)))
    assert (x0, y0, y1) == (0, 0, 0.7)
    assert 0.7 + 0.4 <= x1 < 0.7 + 0.47


TICK = [(2, 2), (2, 4)]
PLUS = [[(2, 0), (2, 4)], [(0, 2), (4, 2)]]
CROSS = [[(0, 0), (4, 4)], [(0, 4), (4, 0)]]
TRIANGLE = [(0, 1), (4, 1), (2, 4), (0, 1)]
SHAPES = [
    [[(0, 0), (4, 0), (4, 4), (0, 4), (0, 0)], TICK],
    [[(1, 0), (3, 0), (4, 1), (4, 3), (3, 4), (1, 4), (0, 3), (0, 1), (1, 0)], TICK],
    [TRIANGLE, TICK],
    PLUS,
    CROSS,
    [[(2, 0), (4, 2), (2, 4), (0, 2), (2, 0)], TICK],
    [PLUS[0], [(0, 2), (4, 2), (2, 4), (0, 2)]],
    [*CROSS, [(0, 4), (4, 4)]],
    [[(0, 4), (4, 4), (0, 0), (4, 0)], [(1, 2), (3, 2)]],
    [[(0, 4), (2, 2), (4, 4)], [(2, 2), (2, 0)]],
    [
        [(0, 0), (1, 1), (3, 1), (4, 0)],
        [(0, 4), (1, 3), (3, 3), (3, 1)],
        [(1, 1), (1, 3)],
        [(2, 2), (4, 4)],
    ],
    PLUS + CROSS,
    [*CROSS, [(0, 4), (4, 4)], [(0, 0), (4, 0)]],
    [PLUS[0]],
    [TRIANGLE, [(0, 3), (4, 3), (2, 0), (0, 3)], TICK],
]


@pytest.mark.parametrize("code", range(15))
def test_the_centred_symbols_have_their_published_shapes(job, code):
    symbol(2, 2, 4, code, 0, -1)
    assert shapely.MultiLineString(lines(job)).equals(shapely.MultiLineString(SHAPES[code]))
    assert where()[:2] == pytest.approx((2, 2))


def test_minus_two_draws_a_line_to_a_symbol_which_can_be_turned(job):
    symbol(1, 1, 1, 13, 90, -2)
    assert lines(job) == [[[0, 0], [1, 1]], [[0.5, 1], [1.5, 1]]]


@pytest.mark.parametrize(
    ("value", "ndec", "shown"),
    [
        (-123.45678, 2, "-123.46"),
        (-123.45678, 0, "-123."),
        (-123.45678, -1, "-123"),
        (-123.45678, -2, "-12"),
        (1978, -3, "20"),
        (2.5, -1, "3"),
        (1.005, 2, "1.01"),
        (-0.001, 2, "0.00"),
        (0, 9, "0.000000000"),
        (np.float32(0.5), 12, "0.500000000"),
        (1e22, -1, "1" + "0" * 22),
    ],
)
def test_number_rounds_as_published(job, value, ndec, shown):
    number(0, 0, 0.1, value, 0, ndec)
    assert texts(job)[0][0] == shown


def test_scale_gives_the_published_values_and_stores_them_after_the_data():
    data = [301, 500, 912]
    assert scale(data, 10, 3, 1) == (240, 80)
    assert data == [301, 500, 912, 240, 80]
    strided = np.array([301, -1, 912, -1, -1, -1, -1.0])
    scale(strided, 10, 2, -2)
    assert strided.tolist() == [301, -1, 912, -1, 960, -1, -80]


@pytest.mark.parametrize(
    ("data", "expected"),
    [([0, 10], (0, 1)), ([0.5, 10.5], (0, 2)), ([0.3, 1.3], (0.3, 0.1)), ([7, 7], (6.4, 0.8))],
)
def test_scale_takes_the_next_step_only_if_the_data_overrun(data, expected):
    assert scale(data, 10, 2, 1) == expected


@given(
    st.integers(-(10**6), 10**6),
    st.integers(1, 10**6),
    st.integers(-12, 12),
    st.integers(2, 30),
    st.sampled_from([1, -1]),
)
def test_scaled_data_lie_on_the_axis_at_round_steps(low, span, power, axlen, inc):
    data = np.array([low, low + span]) * 10.0**power
    first, delta = scale(data.tolist(), axlen, 2, inc)
    assert re.fullmatch(r"[12458]\.0+e.*", f"{delta * inc:e}")
    assert first / delta == pytest.approx(round(first / delta))
    assert (abs((data - first) / delta - axlen / 2) <= axlen / 2 + 1e-6).all()


def test_an_x_axis_is_ticked_numbered_and_titled_below(job):
    axis(0, 0, "TIME", -4, 2.5, 0, 240, 80)
    assert texts(job) == [
        ("240.00", -0.1, -0.2, 0.105),
        ("320.00", 0.9, -0.2, 0.105),
        ("400.00", 1.9, -0.2, 0.105),
        ("TIME", 0.97, -0.4, 0.14),
    ]
    ticks = [[(inch, 0), (inch, -0.07)] for inch in range(3)]
    expected = shapely.MultiLineString([[(0, 0), (2.5, 0)], *ticks])
    assert shapely.MultiLineString(lines(job)).equals(expected)


def test_a_y_axis_is_annotated_on_the_left_within_half_an_inch(job):
    axis(0, 0, "VOLTS", 5, 4, 90, 0, 1000)
    (x0, _), (x1, _) = inches(np.reshape(job.draw().pages[0].bounds, (2, 2)))
    assert -0.5 < x0 < -0.35
    assert x1 == 0


@pytest.mark.parametrize(
    ("deltav", "shown"),
    [
        (80, ["80.00", "T"]),
        (0.01, ["0.01", "T"]),
        (100, ["10.00", "T", "*10", "1"]),
        (-5000, ["-50.00", "T", "*10", "2"]),
        (0.0002, ["0.02", "T", "*10", "-2"]),
    ],
)
def test_large_and_small_steps_give_the_title_a_power_of_ten(job, deltav, shown):
    axis(0, 0, "T", 1, 1, 0, 0, deltav)
    assert [text[0] for text in texts(job)] == ["0.00", *shown]


@pytest.mark.parametrize(
    ("lintyp", "joined", "marked"), [(0, 1, []), (2, 1, [0, 2]), (-1, 0, [0, 1, 2])]
)
def test_line_joins_and_marks_scaled_points(job, lintyp, joined, marked):
    line([240, 320, 400, 240, 80], [5, 3, 1, 5, -2], 3, 1, lintyp, 13)
    bars = [[[at, at + 0.04], [at, at - 0.04]] for at in marked]
    assert lines(job) == [[[0, 0], [1, 1], [2, 2]]] * joined + bars


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot(0, 0, 5), "ipen is 2, 3, -2, -3 or 999, not 5"),
        (lambda: plot(float("nan"), 0, 2), "x, in inches from the start, must be"),
        (lambda: factor(0), "the factor must be"),
        (lambda: newpen(0), "newpen's pen must be from 1"),
        (lambda: symbol(0, 0, 0.1, 20, 0, -1), "there is no symbol 20"),
        (lambda: symbol(0, 0, -1, "A"), "height of lettering"),
        (lambda: symbol(0, 0, 0.1, "A", 0, 1.5), "nchar must be a whole number"),
        (lambda: number(0, 0, 0.1, float("inf")), "must be a finite number"),
        (lambda: scale([1, 2], 5, 3, 1), "an array of 2 does not hold 3 values"),
        (lambda: scale([1, float("nan")], 5, 2, 1), "index 1 is nan"),
        (lambda: scale(np.array([1.0, 2.0]), 5, 2, 1), "at least 4 floats"),
        (lambda: scale(np.arange(9), 5, 2, 1), "at least 4 floats"),
        (lambda: scale([-1, 1], 1, 2, 1), "make the axis longer"),
        (lambda: axis(0, 0, "T", 1, 5, 0, 0, 0), "deltav"),
        (lambda: axis(0, 0, "T", 1, 1e9, 0, 0, 1), "length of an axis"),
        (lambda: line([1, 2], [1, 2], 2, 1), "call scale, or store them"),
    ],
)
def test_bad_arguments_are_refused_and_draw_nothing(job, call, message):
    with pytest.raises(InputError, match=message):
        call()
    assert not job.draw().pages[0].items


def test_the_port_in_the_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (ROOT / "docs" / "calcomp.md").read_text()
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {})
    assert plotroom.read("wave.steps").pages[0].bounds.width == pytest.approx(197, abs=3)
