import io
import subprocess

import pytest
from outside import program
from PIL import Image, ImageDraw, ImageOps
from specimens import circle, sampler

from plotroom import encode
from plotroom.comparison.compare import compare
from plotroom.display import Area, Box, Page, Pen, Shade, Strokes, Text

SIZE = (120, 80)
ITEMS = [
    Area.of([Box(70, 10, 110, 40).ring], Shade(0.4)),
    Strokes.of([Box(5, 5, 115, 75).ring, circle(35, 35, 20)]),
    Text("Sheet 1978", (60, 60), 4, pen=Pen(2)),
]
PAGE = Page(SIZE, ITEMS)


def marked(x, y):
    return Page(SIZE, [*ITEMS, Strokes.of([[(x, y), (x + 1.2, y + 1.6)]])])


def saved(image, kind="PNG", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def opened(data):
    return Image.open(io.BytesIO(data))


def test_a_plot_equals_its_own_png():
    found = compare(sampler(), encode(sampler(), "png", dpi=100))
    assert (found.equal, found.method) == (True, "pixels")


@pytest.mark.parametrize("dpi", [72, 150])
def test_another_renderers_anti_aliasing_is_forgiven_but_not_a_lost_short_line(dpi):
    command = [program("rsvg-convert"), "-d", str(dpi), "-p", str(dpi), "-b", "white"]
    png = subprocess.run(command, input=encode(PAGE, "svg"), capture_output=True, check=True).stdout
    assert compare(PAGE, png)
    for x, y in ((30, 30), (90, 25)):
        (place,) = compare(marked(x, y), png).places
        assert place.kind == "missing"
        assert place.box.centre == pytest.approx((x + 0.6, y + 0.8), abs=0.4)
        assert 1 < place.missing_mm < 3.5


def test_one_short_line_of_single_pixels_counts_in_a_large_sheet():
    sheet = Image.new("L", (3000, 2000), 255)
    for y in range(0, 2000, 12):
        ImageDraw.Draw(sheet).line([(0, y), (3000, y)], 0)
    before = saved(sheet, dpi=(254, 254), compress_level=1)
    ImageDraw.Draw(sheet).line([(1500, 1002), (1505, 1002)], 0)
    (place,) = compare(before, saved(sheet, dpi=(254, 254), compress_level=1)).places
    assert (place.kind, *place.box.centre) == (
        "extra",
        *[pytest.approx(v, abs=0.2) for v in (150.3, 99.8)],
    )


def test_pictures_of_unlike_resolution_or_compression_are_equal():
    png = encode(PAGE, "png", dpi=200)
    assert compare(png, encode(PAGE, "png", dpi=110))
    assert compare(png, saved(opened(png), "JPEG", quality=92, subsampling=0))
    assert not compare(png, encode(marked(30, 30), "png", dpi=110))


def test_a_wrong_colour_counts():
    blue = Page(SIZE, [*ITEMS[:2], Text("Sheet 1978", (60, 60), 4, pen=Pen(4))])
    assert not compare(blue, encode(PAGE, "png"))
    assert compare(blue, encode(PAGE, "png"), ignore=(58, 58, 100, 66))


def test_on_a_dark_ground_a_lost_bright_line_is_missing():
    a, b = (saved(ImageOps.invert(opened(encode(p, "png")))) for p in (marked(30, 30), PAGE))
    assert [place.kind for place in compare(a, b).places] == ["missing"]


def test_fit_finds_a_picture_within_a_wider_border():
    png = encode(PAGE, "png")
    framed = saved(ImageOps.expand(opened(png), (90, 10, 20, 200), "white").rotate(90, expand=True))
    assert not compare(png, framed)
    assert compare(png, framed, fit=True)
    assert not compare(encode(marked(30, 30), "png"), framed, fit=True)


@pytest.mark.parametrize("digit", "012345679")
def test_a_changed_digit_counts_but_not_a_label_moved_by_half_a_pixel(digit):
    def labelled(string, x=10):
        return Page(
            (50, 20),
            [Strokes.of([circle(40, 10, 8)]), Text("Sheet", (2, 3)), Text(string, (x, 10))],
        )

    png = encode(labelled("1978"), "png", dpi=150)
    assert not compare(labelled(f"197{digit}"), png)
    assert compare(labelled("1978", 10 + int(digit) / 100), png)
