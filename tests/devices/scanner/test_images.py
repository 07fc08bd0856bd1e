"""Image files, as rasters and as scans."""

import io
import struct
import subprocess
import zlib

import numpy as np
import pytest
from outside import program
from PIL import Image, ImageDraw, ImageFilter

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.devices.scanner import find_faces, raster, read_scan, trace
from plotroom.devices.scanner.codec import IMAGE
from plotroom.display import Box

# An L, which shows any turn or flip.
MARK = np.zeros((40, 70), dtype=bool)
MARK[5:35, 10:14] = MARK[31:35, 10:60] = True
PAPER = Image.fromarray(~MARK).convert("L")


def saved(image, kind="PNG", **settings):
    if isinstance(image, np.ndarray):
        image = Image.fromarray(image.clip(0, 255).astype(np.uint8))
    image.save(file := io.BytesIO(), kind, **settings)
    return file.getvalue()


def grid():
    """Twelve squares, as the share of the light that each cell gives back."""
    image = Image.new("L", (480, 360), 255)
    for x in range(40, 440, 100):
        for y in range(30, 330, 100):
            ImageDraw.Draw(image).rectangle((x - 2, y - 2, x + 101, y + 101), outline=0, width=4)
    return np.asarray(image.filter(ImageFilter.GaussianBlur(0.8))) / 255


ACROSS, DOWN = np.meshgrid(np.linspace(0, 1, 480), np.linspace(0, 1, 360))
NOISE = np.random.default_rng(0).normal(size=(360, 480))


@pytest.mark.parametrize(
    "arguments",
    [
        "-monochrome -compress Group4 tif:-",
        "-monochrome -compress Fax -define tiff:fill-order=lsb tif:-",
        "-colorspace CMYK -compress LZW tif:-",
        "-depth 16 -define tiff:endian=msb tif:-",
        "-depth 32 -define quantum:format=floating-point -compress zip tif:-",
        "-depth 16 +level 11,97% -define png:bit-depth=16 png:-",
        "-interlace PNG png24:-",
        "-transparent white png8:-",
        "-transparent white -background black -alpha background png32:-",
        "-negate -transparent black png32:-",
        "-negate -monochrome png:-",
        "-quality 90 jpg:-",
        "pbm:-",
        "-compress none pbm:-",
        "-depth 16 pgm:-",
        "gif:-",
        "bmp:-",
    ],
)
def test_what_imagemagick_writes_gives_the_same_ink(arguments):
    command = [program("convert"), "png:-", *arguments.split()]
    data = subprocess.run(command, input=saved(PAPER), capture_output=True, check=True).stdout
    assert np.array_equal(read_scan(data).cells(), MARK)
    assert plotroom.read(data).pages[0].items[0].cells.shape == MARK.shape


def test_a_grey_image_is_tones_at_true_size_with_its_top_row_uppermost():
    (page,) = plotroom.read(saved(PAPER, dpi=(254, 127))).pages
    assert page.size == pytest.approx((7, 8))
    assert page.items[0].box == Box(0, 0, *page.size)
    assert np.array_equal(page.items[0].cells[::-1], MARK)


def test_few_colours_are_kept_exactly_and_what_is_clear_is_empty():
    cells = np.array([[(200, 30, 40, 255), (1, 2, 250, 255), (9, 9, 9, 0)]])
    (item,) = plotroom.read(saved(cells)).pages[0].items
    assert [item.shades[int(n)].colour for n in item.cells[0, :2]] == [(200, 30, 40), (1, 2, 250)]
    assert np.isnan(item.cells[0, 2])


def test_many_colours_become_at_most_256_classes():
    cells = np.dstack([ACROSS, DOWN, 1 - ACROSS])[::4, ::4] * 255
    (item,) = plotroom.read(saved(cells)).pages[0].items
    colours = np.array([shade.colour for shade in item.shades])
    assert len(colours) <= 256
    assert np.abs(colours[item.cells[::-1].astype(int)] - cells).mean() < 6


def test_a_huge_image_is_averaged_down_with_a_warning(monkeypatch):
    monkeypatch.setattr(raster, "MAX_RASTER_CELLS", 1000)
    with pytest.warns(PlotWarning, match="each 2 x 2"):
        (page,) = plotroom.read(saved(PAPER, dpi=(254, 254))).pages
    assert (page.items[0].cells.shape, page.size) == ((20, 35), pytest.approx((7, 4)))
    assert page.items[0].cells.mean() == pytest.approx(MARK.mean(), abs=0.001)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_an_image_is_turned_as_its_tag_says_and_its_resolution_with_it(kind):
    tags = Image.Exif()
    tags[274] = 6
    data = saved(PAPER.rotate(90, expand=True), kind, exif=tags, dpi=(127, 254))
    (page,) = plotroom.read(data).pages
    assert np.array_equal(page.items[0].cells[::-1] > 0.5, MARK)
    assert page.size == pytest.approx((7, 8))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "PPM"])
def test_a_missing_resolution_is_assumed_and_noted_unless_one_is_given(kind):
    scan = read_scan(saved(PAPER, kind))
    assert (scan.dpi, "96 dpi was assumed" in scan.notes[0]) == (96, True)
    told = read_scan(saved(PAPER, kind), dpi=400)
    assert (told.dpi, told.notes) == (400, ())


def test_a_fax_is_stretched_to_square_cells():
    scan = read_scan(saved(PAPER.convert("1"), "TIFF", dpi=(200, 100)))
    assert scan.dpi == 200
    assert np.mean(scan.cells() != MARK.repeat(2, axis=0)) < 0.002


def test_each_page_of_a_tiff_is_a_page_and_can_be_scanned():
    data = saved(PAPER, "TIFF", save_all=True, append_images=[PAPER.rotate(90, expand=True)])
    assert [page.items[0].cells.shape for page in plotroom.read(data).pages] == [(40, 70), (70, 40)]
    assert np.array_equal(read_scan(data, page=2).cells(), np.rot90(MARK))
    with pytest.warns(PlotWarning, match="first of its 2 pages"):
        assert np.array_equal(read_scan(data).cells(), MARK)
    with pytest.raises(InputError, match="no page 3; it has 2"):
        read_scan(data, page=3)


@pytest.mark.parametrize("read", [plotroom.read, read_scan])
def test_an_image_beyond_the_limit_is_refused_from_its_header(read):
    header = b"IHDR" + struct.pack(">II5B", 20_000, 20_000, 8, 2, 0, 0, 0)
    png = saved(PAPER)
    forged = png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]
    for data, size in ((forged, "20,000 x 20,000"), (b"P4 90000 90000\n", "90,000 x 90,000")):
        with pytest.raises(InputError, match=f"{size} cells; the limits"):
            read(data)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "PPM", "GIF", "BMP"])
@pytest.mark.parametrize("share", [0.1, 0.7])
def test_an_image_that_is_cut_short_is_refused(kind, share):
    data = saved(128 + 40 * NOISE, kind)
    for read in (plotroom.read, read_scan):
        with pytest.raises(InputError, match="damaged"):
            read(data[: int(len(data) * share)])


def test_a_damaged_fax_is_not_misread_in_silence(capfd):
    data = bytearray(saved(Image.fromarray(grid() > 0.5), "TIFF", compression="group4"))
    data[60:90] = b"\x55\x03\x80" * 10
    with pytest.warns(PlotWarning, match="damaged .* at line 4"):
        read_scan(bytes(data))
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    "text", [b"P1 OF THE REPORT", b"BMW PARTS LIST FOR 1978", b"II. METHODS", b""]
)
def test_a_listing_is_not_taken_for_an_image(text):
    assert not IMAGE.recognise(text)


@pytest.mark.parametrize(
    "levels",
    [
        pytest.param(lambda g: (30 + 215 * g) * (0.3 + 0.7 * ACROSS) + 4 * NOISE, id="lit aslant"),
        pytest.param(lambda g: (30 + 215 * g) * np.where(ACROSS + DOWN > 1, 0.45, 1), id="shadow"),
        pytest.param(lambda g: 190 + 50 * g + 3 * NOISE, id="faint"),
        pytest.param(lambda g: 30 + 190 * g + 25 * NOISE, id="grainy"),
        pytest.param(lambda g: (230 - 150 * g) * (0.4 + 0.6 * ACROSS), id="negative"),
        pytest.param(lambda g: 240 - g[..., None] * (220, 180, 100), id="blueprint"),
        pytest.param(
            lambda g: 255 - (1 - g) * np.where(ACROSS > 0.45, 100, 255), id="pencil and ink"
        ),
        pytest.param(
            lambda g: np.dstack([np.roll(g, n, 1) for n in (-1, 0, 1)]) * 255, id="fringed"
        ),
    ],
)
def test_a_poor_picture_of_a_grid_gives_its_twelve_squares(levels):
    tracing = trace(read_scan(saved(levels(grid()), "JPEG", quality=85), dpi=25.4))
    assert [face.polygon.area for face in find_faces(tracing)] == pytest.approx(
        [1e4] * 12, rel=0.02
    )
    assert (len(tracing.layers), len(tracing.dangles), len(tracing.layers[0].dots)) == (1, 0, 0)


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_grainy_paper_in_uneven_light_is_blank(kind):
    assert not read_scan(saved(230 * (0.3 + 0.7 * ACROSS) + 5 * NOISE, kind)).cells().any()


def test_a_fixed_threshold_and_a_stated_polarity_are_obeyed():
    wedge = saved(np.tile(np.arange(0, 250, 2.5), (4, 1)))
    assert read_scan(wedge, threshold=0.75, negative=False).cells()[0].sum() == 26
    assert np.array_equal(read_scan(saved(PAPER.convert("1")), negative=True).cells(), ~MARK)


def three_inks():
    image = Image.new("RGB", (900, 600), (250, 245, 225))
    pen = ImageDraw.Draw(image)
    pen.ellipse((150, 60, 630, 540), outline=(150, 85, 35), width=12)
    pen.line((30, 150, 870, 450), (25, 70, 185), 12)
    pen.line((780, 30, 780, 570), (245, 220, 20), 12)
    return saved(image.reduce(3))


def test_each_ink_gets_a_pen_and_a_line_is_carried_on_under_another():
    brown, blue, yellow = trace(read_scan(three_inks())).layers
    assert [layer.pen.number for layer in (brown, blue, yellow)] == [1, 2, 3]
    assert [np.argmin(layer.pen.colour) for layer in (brown, blue, yellow)] == [2, 0, 2]
    assert [len(layer.strokes) for layer in (brown, blue, yellow)] == [1, 1, 1]
    assert np.array_equal(brown.strokes.firsts, brown.strokes.lasts)


def test_faces_are_bounded_by_lines_of_any_ink():
    assert len(find_faces(trace(read_scan(three_inks())))) == 2


def test_named_inks_take_the_cells_nearest_in_hue():
    warm, blue = read_scan(three_inks(), inks=["#aa7722", "Blue"]).inks
    assert (warm.colour, warm.bitmap.cells()[20, 260], blue.bitmap.cells()[100, 150]) == (
        (170, 119, 34), True, True,
    )  # fmt: skip
    assert len(read_scan(three_inks(), inks=["black"]).inks) == 1
    with pytest.raises(InputError, match="no ink 'bleu'; did you mean 'blue'"):
        read_scan(three_inks(), inks=["bleu"])
