import re
import subprocess

import pytest
from outside import program
from pictures import pixels_of, unlike
from specimens import DEGENERATE, circle, sampler

import plotroom
from plotroom.display import Area, Box, Drawing, Page, Pen, Polylines, Raster, Strokes
from plotroom.display.errors import collect_warnings


def poppler(name, pdf, *arguments):
    done = subprocess.run(
        [program(name), *arguments, "-"], input=pdf, capture_output=True, check=True
    )
    assert not done.stderr
    return done.stdout


def sizes(pdf):
    found = re.findall(rb"size: +([\d.e-]+) x ([\d.e-]+) pts", poppler("pdfinfo", pdf, "-l", "99"))
    return [tuple(round(float(side) * 25.4 / 72, 2) for side in size) for size in found]


def rendered(drawing, dpi, **options):
    return pixels_of(
        poppler("pdftoppm", plotroom.encode(drawing, "pdf", **options), "-r", str(dpi), "-png")
    )


def test_each_page_has_its_own_true_size():
    pages = [Page((210, 297)), *sampler().pages, Page((1189, 841))]
    assert sizes(plotroom.encode(Drawing(pages), "pdf")) == [(210, 297), (260, 180), (1189, 841)]


def test_all_five_kinds_of_item_look_as_they_do_in_the_png():
    ours = pixels_of(plotroom.encode(sampler(), "png", dpi=127))
    assert unlike(rendered(sampler(), 127), ours) < 10


def test_a_dot_is_as_wide_as_its_pen():
    dot = Drawing.of((10, 10), [Strokes.of([[(5, 5)]], pen=Pen(1, width=4))])
    assert (rendered(dot, 254)[..., 0] < 128).sum() == pytest.approx(3.1416 * 20**2, rel=0.05)


@pytest.mark.parametrize(("rule", "middle"), [("evenodd", 255), ("nonzero", 0)])
def test_the_fill_rule_decides_whether_an_inner_ring_is_a_hole(rule, middle):
    rings = Polylines.of([circle(10, 10, 9), circle(10, 10, 4)])
    assert rendered(Drawing.of((20, 20), [Area(rings, rule=rule)]), 127)[50, 50, 0] == middle


def test_what_is_under_an_empty_cell_shows_through():
    items = [Area.of([Box(0, 0, 20, 10).ring]), Raster([[0, float("nan")]], Box(0, 0, 20, 10))]
    assert rendered(Drawing.of((20, 10), items), 127)[25, [25, 75], 0] == pytest.approx(
        [255, 0], abs=3
    )


def test_the_bytes_hold_no_time_and_never_vary():
    pdf = plotroom.encode(sampler(), "pdf")
    assert pdf == plotroom.encode(sampler(), "pdf")
    assert set(re.findall(rb"\(D:(\d{8})", pdf)) == {b"20000101"}


def test_printers_are_asked_not_to_scale_it():
    assert b"/PrintScaling /None" in plotroom.encode(sampler(), "pdf")


@pytest.mark.parametrize("name", DEGENERATE)
def test_a_degenerate_drawing_is_a_sound_file_with_all_its_pages(name):
    with collect_warnings():
        pdf = plotroom.encode(DEGENERATE[name], "pdf")
    assert len(sizes(pdf)) == max(len(DEGENERATE[name].pages), 1)
