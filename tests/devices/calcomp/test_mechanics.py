"""The three profiles, taking HP-GL."""

import re
import subprocess

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from outside import program
from specimens import DEGENERATE, sampler

import plotroom
from plotroom.devices import load_profile
from plotroom.devices.calcomp import stepping
from plotroom.devices.calcomp.stepping import only_corners, staircase
from plotroom.display import Area, Box, Drawing, Polylines, Strokes
from plotroom.display.errors import collect_warnings
from plotroom.display.lower import lower_to_strokes

DEVICES = ["calcomp565", "calcomp563", "coragraph"]
SQUARE = Drawing.of((300, 279), [Strokes.of([Box(0, 0, 274.32, 274.32).ring])])


def every_step(line):
    runs = np.diff(line, axis=0).astype(int)
    assert ((runs == 0).any(axis=1) | (abs(runs[:, 0]) == abs(runs[:, 1]))).all()
    steps = np.repeat(np.sign(runs), abs(runs).max(axis=1), axis=0)
    return np.vstack([line[0], line[0] + steps.cumsum(axis=0)])


@given(st.integers(-60, 60), st.integers(-60, 60))
def test_a_line_takes_the_fewest_steps_and_keeps_within_half_a_step(x, y):
    path = every_step(staircase(Polylines.of([[(7, -3), (7 + x, y - 3)]])).points)
    assert len(path) - 1 == max(abs(x), abs(y))
    assert abs(path - np.linspace((7, -3), (7 + x, y - 3), len(path))).max() <= 0.5 + 1e-9


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), min_size=1, max_size=6))
def test_a_line_takes_the_same_steps_backwards(points):
    there, back = staircase(Polylines.of([points, points[::-1]]))
    assert there.tolist() == back[::-1].tolist()


def test_a_line_that_doubles_back_keeps_its_far_end():
    lines = only_corners(Polylines.of([[(0, 0), (1, 0), (5, 0), (2, 0)], [(1, 0)]]))
    assert [line.tolist() for line in lines] == [[[0, 0], [5, 0], [2, 0]], [[1, 0]]]


def test_the_drum_draws_hpgl_in_hundredths_of_an_inch(drawn):
    drawing = plotroom.read(b"IN;SP1;PU1,2;PD52,9;", device="calcomp565")
    assert drawn(drawing) == [[(0, 0), (2, 0), (3, 1), (5, 1)]]


def test_the_table_resolves_a_hundredth_of_a_millimetre():
    job = b"IN;IP0,0,40,40;SC0,1000,0,1000;SP1;PU12,0;PD1000,337;"
    (strokes,) = plotroom.read(job, device="coragraph").pages[0].items
    assert strokes.lines.points == pytest.approx(np.array([(0.01, 0), (1, 0.34)]))


@pytest.mark.parametrize(("device", "seconds"), [("calcomp565", 14.4), ("calcomp563", 21.6)])
def test_a_square_of_1080_steps_takes_its_published_time(device, seconds):
    assert load_profile(device).seconds(SQUARE) == pytest.approx(seconds + 2 * 0.1)


def test_a_diagonal_step_takes_no_longer_than_a_straight_one():
    slope = Drawing.of((300, 279), [Strokes.of([[(0, 0), (76.2, 50.8)]])])
    assert load_profile("calcomp565").seconds(slope) == pytest.approx(1 + 2 * 0.1)


def test_the_emulated_drum_takes_that_time_too(drawn):
    emulator = load_profile("calcomp565").emulator()
    emulator.receive(b"IN;SP1;PD10973,0,10973,10973,0,10973,0,0;PU;")
    emulator.advance(np.inf)
    emulator.finish()
    assert emulator.drawing_seconds == pytest.approx(14.6, abs=0.11)
    square = [(0, 0), (1080, 0), (1080, 1080), (0, 1080), (0, 0)]
    assert drawn(Drawing(emulator.take_pages())) == [square]


@pytest.mark.parametrize(("device", "inches"), [("calcomp565", 11), ("calcomp563", 29.5)])
def test_the_drums_have_their_published_sizes(device, inches):
    assert load_profile(device, "roll").sheet().size == pytest.approx((120 * 304.8, inches * 25.4))


@pytest.mark.parametrize("device", DEVICES)
def test_hpgl_read_back_with_no_device_finds_its_paper(device):
    for paper in load_profile(device).paper_names():
        page = plotroom.read(
            plotroom.encode(SQUARE, "hpgl", device=device, paper=paper, magnify=0.5)
        ).pages[0]
        assert page.size == pytest.approx(load_profile(device, paper).sheet().size)
        assert page.bounds == pytest.approx((0, 0, 137.16, 137.16), abs=0.013)


@pytest.mark.parametrize("device", DEVICES)
def test_hp2xx_finds_the_hpgl_at_true_size(device, tmp_path):
    plotroom.write(SQUARE, tmp_path / "square.hpgl", device=device)
    command = [program("hp2xx"), "-t", "-m", "hpgl", "-f", "copy.hpgl", "square.hpgl"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    sides = re.search(r"Width\s+x\s+height: ([\d.]+) x ([\d.]+) mm", said).groups()
    assert list(map(float, sides)) == pytest.approx([274.32, 274.32], abs=0.03)


def test_the_one_pen_draws_for_all_the_others(drawn):
    with pytest.warns(plotroom.PlotWarning, match="has no pen 3; pen 1 is used"):
        drawing = plotroom.read(b"IN;SP0;SP3;PD1016,0;", device="calcomp565")
    assert drawn(drawing) == [[(0, 0), (100, 0)]]
    assert drawing.pages[0].items[0].pen.number == 1


def test_a_solid_fill_misses_no_step(drawn):
    solid = Drawing.of((50, 279), [Area.of([Box(10, 0, 20, 270).ring])])
    lines = drawn(plotroom.read(plotroom.encode(solid, "steps")))
    assert np.diff(np.unique([y for line in lines for _, y in line])).max() == 1


@pytest.mark.parametrize("format", ["hpgl", "steps", "907"])
def test_a_long_drawing_runs_along_the_roll_at_true_size(format):
    long = Drawing.of((5100, 260), [Strokes.of([[(0, 0), (5080, 254)]])])
    settings = {"device": "calcomp565", "paper": "roll"}
    (page,) = plotroom.read(plotroom.encode(long, format, **settings), **settings).pages
    assert page.bounds == pytest.approx((0, 0, 5080, 254))
    assert page.size == pytest.approx((5105.4, 279.4))


@pytest.mark.parametrize("format", ["steps", "907"])
def test_a_tall_drawing_is_turned_onto_the_start_of_the_roll(format):
    tall = Drawing.of((260, 2100), [Strokes.of([[(0, 0), (254, 2032)]])])
    with pytest.warns(plotroom.PlotWarning, match="turned a quarter"):
        data = plotroom.encode(tall, format, paper="roll")
    assert plotroom.read(data).pages[0].bounds == pytest.approx((12.7, 12.7, 2044.7, 266.7))


@pytest.mark.parametrize("device", DEVICES[:2])
def test_all_three_languages_leave_the_same_ink(device):
    with collect_warnings():
        hpgl, steps, records = (
            plotroom.read(plotroom.encode(sampler(), format, device=device), device=device)
            for format in ("hpgl", "steps", "907")
        )
    assert hpgl.pages[0].items == steps.pages[0].items == records.pages[0].items


@pytest.mark.parametrize("name", DEGENERATE)
@pytest.mark.parametrize(
    ("format", "device"),
    [("steps", "calcomp565"), ("907", "calcomp563"), ("hpgl", "calcomp565"), ("hpgl", "coragraph")],
)
def test_degenerate_drawings_keep_their_inked_pages(name, format, device):
    with collect_warnings():
        data = plotroom.encode(DEGENERATE[name], format, device=device, smooth=True)
    if pages := sum(bool(lower_to_strokes(page.items)) for page in DEGENERATE[name].pages):
        assert len(plotroom.read(data, device=device).pages) == pages
    else:
        with pytest.raises(plotroom.InputError, match="it draws nothing"):
            plotroom.read(data, format=format, device=device)


def test_past_the_limit_of_corners_lines_are_shown_straight(monkeypatch, drawn):
    monkeypatch.setattr(stepping, "MAX_CORNERS", 10)
    with pytest.warns(plotroom.PlotWarning, match="shown straight.*have 200 corners"):
        drawing = plotroom.read(b"IN;SP1;PD3048,1016;", device="calcomp565")
    assert drawn(drawing) == [[(0, 0), (300, 100)]]


def test_the_coragraph_says_that_it_is_a_model():
    assert "this is a model" in load_profile("coragraph").assumed[0]
