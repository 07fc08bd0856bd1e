"""Tones as overprinted characters, and how they look on paper."""

import io
from dataclasses import replace

import numpy as np
import pytest
from outside import corpus
from PIL import Image

import plotroom
from plotroom import PlotWarning
from plotroom.devices import load_profile
from plotroom.devices.printer import page_cells
from plotroom.devices.printer.ramps import SYMAP, cover, long_ramp
from plotroom.display import Area, Box, Drawing, Raster, Shade

SHEET = load_profile("ibm1403").sheet()
W, H = SHEET.cell
TN = frozenset(load_profile("ibm1403").chain)
TONES = dict(zip(*long_ramp(TN, 8), strict=True))


def on_grid(cells, shades=()):
    """Return a raster in the top left corner of the form, a cell to a cell."""
    rows, columns = np.shape(cells)
    return Raster(np.flipud(cells), Box(0, (66 - rows) * H, columns * W, 66 * H), tuple(shades))


def printed(*items, source=None, **options):
    drawing = replace(Drawing.of(SHEET.size, items), source=source)
    (page,) = plotroom.read(plotroom.encode(drawing, "prn", **options)).pages
    return page_cells(page)


def picture(data, **options):
    png = plotroom.encode(plotroom.read(data, format="prn"), "png", **options)
    return np.asarray(Image.open(io.BytesIO(png)), dtype=float)


def test_a_raster_on_the_grid_is_printed_cell_for_cell():
    classes = np.random.default_rng(1).integers(0, 10, (66, 132)).astype(float)
    classes[5, 7] = np.nan
    page = printed(on_grid(classes, [Shade(strikes=each) for each in SYMAP]))
    assert page == {where: SYMAP[int(k)] for where, k in np.ndenumerate(classes) if k >= 0}
    assert printed(on_grid((classes + 1) / 10), ramp="symap") == page


def test_ten_equal_steps_are_symaps_standard_symbols():
    page = printed(on_grid([range(11)], [Shade(k / 10) for k in range(11)]))
    expected = ["", ".", "'", "-", "=", "+", "X", "O", "O-", "OX", "OXAV"]
    assert [page.get((0, k), "") for k in range(11)] == expected


@pytest.mark.parametrize("device", ["ibm1403", "ibm1403-hn"])
@pytest.mark.parametrize("tones", [(0.01, 0.02, 0.5, 0.51, 0.99, 1), np.linspace(0.1, 0.6, 16)])
def test_classes_get_distinct_rising_symbols_that_their_key_shares(tones, device):
    key = [
        Area.of([Box(k * W, 0, (k + 1) * W, H).ring], Shade(float(np.float32(tone))))
        for k, tone in enumerate(tones)
    ]
    page = printed(on_grid([range(len(tones))], map(Shade, tones)), *key, device=device)
    symbols = [page[0, k] for k in range(len(tones))]
    assert symbols == [page[65, k] for k in range(len(tones))]
    assert (np.diff([cover(each) for each in symbols]) > 0).all()


def test_more_classes_than_levels_are_reported():
    with pytest.warns(PlotWarning, match="12 shades share the 10 levels"):
        printed(on_grid([range(12)], map(Shade, np.linspace(0.1, 1, 12))), ramp="symap")


def test_a_printer_that_cannot_overstrike_gets_other_symbols_than_symaps(tmp_path):
    (tmp_path / "flat.toml").write_text('based_on = "ibm1403"\nmost_strikes = 1\n')
    with pytest.warns(PlotWarning, match="cannot strike SYMAP's"):
        page = printed(
            on_grid([np.linspace(0, 1, 50)]), ramp="symap", device=tmp_path / "flat.toml"
        )
    assert {len(each) for each in page.values()} == {1}


@pytest.mark.parametrize("most", [1, 2, 4, 8])
@pytest.mark.parametrize(
    "chain", [TN, load_profile("ibm1403-hn").chain, "0123456789", "*"], ids=len
)
def test_a_long_ramp_rises_strictly_within_the_printers_means(chain, most):
    ramp = long_ramp(frozenset(chain), most)
    assert (np.diff([0, *map(cover, ramp.strikes[1:])]) > 0).all()
    assert set("".join(ramp.strikes)) <= set(chain)
    assert max(map(len, ramp.strikes)) <= most
    assert ramp.tones[-1] == 1


@pytest.mark.parametrize("levels", [SYMAP, list(TONES)[1:]], ids=["symap", "long"])
def test_each_level_is_darker_than_the_last_in_the_picture_too(levels):
    text = "".join("\r".join(strike * 132 for strike in level) + "\n" for level in levels)
    pixels = picture(text.encode(), dpi=240)[: 40 * len(levels), :, 0]
    assert levels is SYMAP or len(levels) >= 20
    assert (np.diff(pixels.reshape(len(levels), -1).mean(axis=1)) < 0).all()


def test_error_diffusion_keeps_a_tone_that_falls_between_levels():
    flat = on_grid(np.full((40, 100), 0.43))
    assert set(printed(flat, ramp="symap").values()) == {"="}
    levels = [SYMAP.index(each) + 1 for each in printed(flat, ramp="symap", dither=True).values()]
    assert set(levels) == {4, 5}
    assert np.mean(levels) == pytest.approx(4.3, abs=0.01)


def test_a_photograph_is_averaged_and_fills_the_width_in_proportion():
    stripes = np.tile([0, 1], (990, 660))
    page = printed(Raster(stripes, Box(0, 0, 40, 30), (Shade(0), Shade(1))), source="image")
    assert max(page) == (round(132 * 0.75 * W / H) - 1, 131)
    assert [TONES[each] for each in page.values()] == pytest.approx([0.5] * len(page), abs=0.06)
    assert np.mean([TONES[each] for each in page.values()]) == pytest.approx(0.5, abs=0.003)


def test_the_command_makes_one_poster_of_a_tall_photograph(cli):
    Image.linear_gradient("L").resize((200, 400)).save("photo.jpg")
    assert cli("convert", "photo.jpg", "-o", "photo.prn").err == ""
    (page,) = plotroom.read("photo.prn").pages
    cells = page_cells(page)
    rows = [np.mean([TONES[cells.get((n, k), "")] for k in range(132)]) for n in range(158)]
    assert rows == pytest.approx(np.linspace(1, 0, 158), abs=0.03)


def test_a_picture_really_overstrikes():
    ink = {text: picture(text, dpi=100)[:17, :120, 0] < 128 for text in (b"O", b"X", b"O\rX")}
    assert ink[b"O\rX"].sum() > 1.3 * max(ink[b"O"].sum(), ink[b"X"].sum())
    assert ink[b"O\rX"][ink[b"O"] | ink[b"X"]].all()


def test_green_bar_paper_has_its_size_bars_and_holes_and_plain_paper_is_white():
    green, plain = (picture(b"A", dpi=40, look=look) for look in ("greenbar", "plain"))
    assert green.shape == plain.shape == (440, 595, 3)
    barred = green[10::20, 300, 1] > green[10::20, 300, 0] + 10
    assert barred.tolist() == [True, False] * 11
    assert (green[10::20, [10, 585]] < 150).all()
    assert (plain[20:] == 255).all()


@pytest.mark.parametrize("paper", ["6lpi", "8lpi"])
def test_any_latin_character_in_a_corner_stays_on_the_page(paper):
    characters = [chr(code) for code in (*range(33, 127), *range(0xC0, 0x180))]
    lines = load_profile("ibm1403", paper).form.lines
    text = "".join(c + "\n" * (lines - 1) + " " * 131 + c + "\f" for c in characters)
    pages = plotroom.read(text.encode(), format="prn", paper=paper).pages
    assert [c for c, p in zip(characters, pages, strict=True) if not p.box.holds(p.bounds)] == []


@pytest.mark.parametrize("path", corpus("printer"))
def test_a_real_listing_has_ink_in_its_printed_cells_and_nowhere_else(path):
    page = plotroom.read(path).pages[0]
    png = plotroom.encode(Drawing([page], source="prn"), "png", dpi=120)
    pixels = np.asarray(Image.open(io.BytesIO(png)).convert("L"))[:, 100:]
    columns = round(page.size[0] / W)
    cells = pixels[:, : 12 * columns].reshape(66, 20, columns, 12)[..., 2:-1].min(axis=(1, 3))
    assert set(map(tuple, np.argwhere(cells < 160).tolist())) == set(page_cells(page))
