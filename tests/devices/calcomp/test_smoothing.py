"""The drawing table's third-order curves."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from specimens import circle

import plotroom
from plotroom.devices.calcomp.smoothing import smooth
from plotroom.display import Box, Drawing, Marks, Polylines, Strokes, Text


def curve(points, tolerance=0.001):
    return smooth(Polylines.of([points]), tolerance=tolerance).points


@pytest.mark.parametrize("sides", [5, 6, 12])
def test_a_closed_polygon_becomes_its_circle_with_no_kink_at_the_join(sides):
    points = curve(circle(0, 0, 50, sides + 1))
    assert np.hypot(*points.T) == pytest.approx(50, abs=0.005)
    assert points[0] == pytest.approx(points[-1])
    chords = np.diff(points @ (1, 1j))
    assert np.degrees(abs(np.angle(chords / np.roll(chords, 1)))).max() < 1


def test_an_open_arc_stays_round_to_its_ends():
    assert np.hypot(*curve(circle(0, 0, 50, 9)[:4]).T) == pytest.approx(50, abs=0.005)


def test_frames_ticks_zigzags_and_dots_are_left_as_they_are():
    zigzag = [(0, 0), (1, 5), (2, 0), (3, 5), (2, 0)]
    lines = Polylines.of([Box(0, 0, 200, 100).ring, [(0, 0), (3, 1)], [(5, 5)], zigzag])
    assert smooth(lines, tolerance=0.01) == lines


def test_a_long_side_beside_a_short_one_stays_all_but_straight():
    points = curve([(-1, 1), (0, 0), (200, 0), (201, 1)])
    assert abs(points[(points[:, 0] > 0) & (points[:, 0] < 200), 1]).max() < 0.3


def test_the_sides_of_a_spike_do_not_cross():
    assert shapely.LineString(curve([(40, 30), (20, 1), (0, 0), (20, -1), (40, -30)])).is_simple


@given(st.lists(st.tuples(st.floats(0.01, 50), st.floats(-3.1, 3.1)), min_size=2, max_size=6))
def test_curves_pass_through_the_points_and_neither_loop_nor_overshoot(legs):
    lengths, turns = np.array(legs).T
    corners = np.append(0, np.cumsum(lengths * np.exp(1j * np.cumsum(turns))))
    points, at = curve(np.column_stack([corners.real, corners.imag])) @ (1, 1j), 0
    for start, end in pairwise(corners):
        reached = at + 1 + points[at + 1 :].tolist().index(end)
        along_chord = (points[at : reached + 1] - start) / (end - start)
        assert (np.diff(along_chord.real) > 0).all()
        assert abs(along_chord.imag).max() < 0.3
        at = reached


def test_only_the_table_smooths_and_only_lines_and_only_when_asked():
    def differs(item, device):
        page = Drawing.of((200, 200), [item])
        plain, smoothed = (
            plotroom.encode(page, "hpgl", device=device, smooth=asked) for asked in (False, True)
        )
        return plain != smoothed

    hexagon = Strokes.of([circle(100, 100, 50, 7)])
    assert differs(hexagon, "coragraph")
    assert not differs(hexagon, "calcomp565")
    assert not differs(Text("OS", (20, 20), 40), "coragraph")
    assert not differs(Marks([(50, 50)], "circle", 60), "coragraph")
