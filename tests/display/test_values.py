"""The display list's values: what they refuse, and that they cannot change."""

import zlib

import numpy as np
import pytest
from outside import FIXTURES
from specimens import DEGENERATE, sampler

import plotroom
from plotroom import InputError
from plotroom.display import (
    Area,
    Box,
    Drawing,
    Hatch,
    Marks,
    Page,
    Pen,
    Polylines,
    Raster,
    Shade,
    Strokes,
    Text,
)
from plotroom.display.plotfile import dump_plot, load_plot

UNIT = Box(0, 0, 1, 1)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Strokes.of([[(0, np.nan)]]), "nan"),
        (lambda: Strokes.of([[(0, 0, 0)]]), "pairs"),
        (lambda: Strokes.of([[("a", 0)]]), "numbers"),
        (lambda: Strokes.of([], dash=(1, 2, 3)), "gap"),
        (lambda: Strokes([[(0, 0)]]), "Strokes.of"),
        (lambda: Polylines(np.zeros((3, 2)), [0, 2]), "offsets"),
        (lambda: Shade(1.5), "from 0 to 1, not 1.5"),
        (lambda: Hatch(0), "spacing"),
        (lambda: Pen(colour=(0, 0, 256)), "256"),
        (lambda: Text("x", (0, 0), align="center"), "did you mean 'centre'"),
        (lambda: Marks([(0, 0)], "ring"), "no symbol 'ring'"),
        (lambda: Raster([[2.0]], UNIT), "tones from 0 to 1, not 2"),
        (lambda: Raster([[0.5]], UNIT, (Shade(), Shade())), "whole numbers"),
        (lambda: Page((0, 10)), "width"),
        (lambda: Page((9, 9), ["text"]), "cannot hold a str"),
    ],
)
def test_a_bad_value_is_refused_and_quoted(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_display_list_is_out_of_reach_of_the_arrays_it_was_made_from():
    points = np.zeros((2, 2))
    strokes, marks = Strokes.of([points]), Marks(points)
    points[:] = 5
    assert not strokes.lines.points.any()
    assert not marks.points.any()
    with pytest.raises(ValueError, match="read-only"):
        marks.points[0] = 1


def test_an_area_closes_its_rings():
    assert Area.of([[(0, 0), (1, 0), (0, 1)]]).rings.points[-1].tolist() == [0, 0]


@pytest.mark.parametrize("drawing", [sampler(), *DEGENERATE.values()], ids=["sampler", *DEGENERATE])
def test_a_plot_file_loses_nothing(drawing):
    assert load_plot(dump_plot(drawing)) == drawing


def test_a_version_1_plot_file_still_opens_whole():
    (page,) = plotroom.read(FIXTURES / "formats" / "version1.plot").pages
    assert page == Page(
        (100, 50),
        [
            Strokes.of([[(1, 2), (3, 4)], [(5, 6)]], pen=Pen(2, (1, 2, 3), 0.5, 10), dash=(2, 1)),
            Area.of([[(0, 0), (9, 0), (0, 9)]], Shade(0.5, Hatch(2, 30, True), "OX", (9, 8, 7))),
            Text("Año", (7, 8), 4, angle=30, slant=10, align="centre", valign="top", pitch=3),
            Marks([(20, 20)], "star", 3),
            Raster([[0, np.nan], [1, 0]], Box(30, 0, 40, 10), (Shade(0.2), Shade(0.9))),
        ],
    )


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-1], "cut short"),
        (lambda data: data.replace(b"\n", b"\r\n"), "copied as text"),
        (lambda data: data.replace(b"plot 1", b"plot 2"), "version 2"),
        (lambda data: b"\x80\x04pickle", "starts with"),
    ],
)
def test_a_damaged_or_newer_plot_file_is_refused(damage, message):
    with pytest.raises(InputError, match=message):
        load_plot(damage(dump_plot(sampler())))


def test_an_index_that_overstates_its_arrays_is_refused():
    body = dump_plot(Drawing.of((9, 9), [Marks([(1, 1)])])).partition(b"\n")[2]
    body = body.replace(b'"points":1', b'"points":2000000000')
    with pytest.raises(InputError, match="more numbers than the file holds"):
        load_plot(b"plotroom plot 1 %08x\n%s" % (zlib.crc32(body), body))
