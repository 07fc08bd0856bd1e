import numpy as np
import pytest
from specimens import circle, sampler

from plotroom import InputError
from plotroom.display import Area, Box, Page, Pen, Shade, Strokes
from plotroom.display import rasterise as painting
from plotroom.display.rasterise import rasterise


def darkness(items, dpi=254, size=(60, 40)):
    return 1 - np.asarray(rasterise(Page(size, items), dpi).convert("L")) / 255


@pytest.mark.parametrize("width", [0.3, 1, 5])
@pytest.mark.parametrize("end", [(50, 10), (45, 30), (10, 30)])
def test_a_stroke_has_the_area_and_the_centre_of_a_round_pen_s_line(width, end):
    ink = darkness([Strokes.of([[(10, 10), end]], pen=Pen(width=width))])
    length = np.hypot(end[0] - 10, end[1] - 10)
    rows, columns = np.indices(ink.shape) + 0.5
    centre = np.average(columns, weights=ink) / 10, 40 - np.average(rows, weights=ink) / 10
    assert ink.sum() / 100 == pytest.approx(length * width + np.pi * width**2 / 4, rel=0.12)
    assert centre == pytest.approx(((10 + end[0]) / 2, (10 + end[1]) / 2), abs=0.05)


def test_edges_are_anti_aliased_and_an_area_has_its_true_size():
    ink = darkness([Area.of([circle(30, 20, 15, 999), circle(30, 20, 5, 999)])], dpi=101.6)
    assert ink.sum() / 16 == pytest.approx(np.pi * 200, rel=0.002)
    assert len(np.unique(ink)) > 6


def test_later_items_cover_earlier_ones():
    line, patch = Strokes.of([[(5, 20), (55, 20)]]), Area.of([Box(0, 0, 60, 40).ring], Shade(0))
    assert not darkness([line, patch]).any()
    assert darkness([patch, line]).any()


def test_bands_leave_no_seams(monkeypatch):
    page = sampler().pages[0]
    whole = np.asarray(rasterise(page, 60), dtype=float)
    monkeypatch.setattr(painting, "_BAND_PIXELS", 40_000)
    assert np.abs(np.asarray(rasterise(page, 60)) - whole).mean() < 0.3


def test_a_crowd_of_lines_looks_the_same_however_it_is_traced(monkeypatch):
    random = np.random.default_rng(1)
    walks = random.uniform((10, 10), (190, 190), (400, 1, 2)) + random.normal(
        0, 0.3, (400, 100, 2)
    ).cumsum(1)
    items = [Strokes.of(walks.clip(1, 199))]
    crowded = darkness(items, 100, (200, 200))
    monkeypatch.setattr(painting, "_CROWD", 10**9)
    assert np.abs(darkness(items, 100, (200, 200)) - crowded).sum() < 0.05 * crowded.sum()


def test_ink_far_off_the_page_costs_nothing_and_a_huge_picture_is_refused():
    assert darkness([Strokes.of([[(-1e9, 20), (1e9, 20)]])])[199].min() > 0.9
    with pytest.raises(InputError, match="lower the resolution"):
        rasterise(Page((1000, 1000)), 1200)
