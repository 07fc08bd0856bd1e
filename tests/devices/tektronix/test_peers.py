"""Streams that other programs made, read by us and by tek2plot."""

import subprocess

import numpy as np
import pytest
from msgspec.structs import replace
from outside import corpus, program, shared
from scipy.spatial import KDTree

import plotroom
from plotroom.devices import load_profile

# tek2plot keeps what is drawn in write-through.
LIKE_TEK2PLOT = replace(load_profile("tek4014"), store_write_through=True)


def assert_within(units, ours, theirs):
    for some, others in ((ours, theirs), (theirs, ours)):
        if some:
            assert KDTree(others).query(some, p=np.inf)[0].max() <= units


def words(page):
    return "".join(text[0] for text in page.texts).replace(" ", "")


@pytest.mark.filterwarnings("ignore:.*skipped escape sequences")
@pytest.mark.parametrize("path", corpus("tektronix"))
def test_corpus_streams_match_tek2plot_within_three_units(path, seen, tek2plot):
    theirs = tek2plot(path.read_bytes())
    ours = [seen(page) for page in plotroom.read(path, device=LIKE_TEK2PLOT).pages]
    assert len(ours) == len(theirs)
    for our, their in zip(ours, theirs, strict=True):
        assert len(our.vectors) == len(their.vectors)
        assert_within(3, our.vectors, their.vectors)
        assert words(our) == words(their)
        assert set(our.dots) <= set(their.dots)


def test_the_grey_scale_sample_lights_every_point_but_those_of_no_brightness(seen):
    (page,) = plotroom.read(shared("corpus/tektronix/tek4010-greyscaletest.plt")).pages
    assert len(seen(page).dots) == 95 * 101


@pytest.mark.parametrize("terminal", ["tek40xx", "vttek"])
def test_gnuplots_sine_is_a_sine(terminal, seen, tek2plot):
    script = f"set term {terminal}; set title 'A wave'; unset key; plot [0:2*pi] sin(x)"
    stream = subprocess.check_output([program("gnuplot"), "-e", script])
    (page,) = plotroom.read(stream).pages
    assert seen(page).vectors == tek2plot(stream)[0].vectors
    assert "A wave" in [text[0] for text in seen(page).texts]
    x, y = max(page.items[0].lines, key=len).T
    assert np.corrcoef(y, np.sin(2 * np.pi * (x - x[0]) / np.ptp(x)))[0, 1] > 0.9999


@pytest.mark.parametrize("term", ["xterm", "dumb"])
def test_the_graph_programs_streams_read_as_in_tek2plot(term, seen, tek2plot):
    command = [program("graph"), "-T", "tek", "-m", "2", "-L", "Squares"]
    stream = subprocess.check_output(command, input=b"0 0 1 1 2 4 3 9", env={"TERM": term})
    (page,) = plotroom.read(stream).pages
    assert sorted(seen(page).vectors) == sorted(tek2plot(stream)[0].vectors)
    (dotted,) = (item for item in page.items if item.dash)
    heights = dotted.lines.points[:, 1] - dotted.lines.points[0, 1]
    assert heights * 9 / heights[-1] == pytest.approx([0, 1, 4, 9], abs=0.01)
