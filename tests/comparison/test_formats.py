"""One map in two formats is equal, and stops being so when one short stroke is added."""

import subprocess

import pytest
from outside import program
from specimens import SIZE, circle

from plotroom import encode, read
from plotroom.comparison.compare import compare
from plotroom.display import DASHED, Area, Box, Drawing, Marks, Pen, Shade, Strokes, Text
from plotroom.display.fit import Placement


def a_map(*more, tone=0.2371):
    return Drawing.of(
        SIZE,
        [
            Area.of([circle(45, 110, 30), circle(45, 110, 13)], Shade(tone), pen=Pen(4)),
            Area.of([Box(190, 125, 225, 165).ring], Shade(0.6133)),
            Area.of([circle(220, 40, 12)], Shade(0.31, colour=(200, 220, 90)), pen=Pen(3)),
            Area.of([[(135, 85), (150, 85), (142, 105)]], pen=Pen(2)),
            Strokes.of([Box(5, 5, 255, 175).ring]),
            Strokes.of([[(15, 62), (165, 72)]], pen=Pen(2), dash=DASHED),
            Text("Sheet 1978", (100, 155), 7),
            Marks([(30, 30), (60, 35)], "circle", 4),
            *more,
        ],
    )


STROKE = Strokes.of([[(120, 30), (122, 30)]])


@pytest.mark.parametrize(
    "formats",
    [
        "hpgl plot",
        "hpgl svg",
        "svg hpgl",
        "svg plot",
        "plot tek",
        "prn plot",
        "steps plot",
        "plot png",
        "png svg",
    ],
)
@pytest.mark.filterwarnings("ignore:there are 4 colours")
def test_one_map_in_two_formats_is_equal_but_for_an_added_stroke(formats):
    first, second = formats.split()
    a = encode(a_map(), first)
    assert (found := compare(a, encode(a_map(), second))), str(found)
    (place,) = compare(a, encode(a_map(STROKE), second)).places
    assert place.kind == "extra"


def test_a_changed_tone_shows_between_flat_colour_and_hatching():
    assert not compare(encode(a_map(), "svg"), encode(a_map(tone=0.26), "hpgl"))


def test_an_svg_file_equals_its_conversion_to_outlines():
    svg = encode(a_map(), "svg")
    assert compare(svg, encode(read(svg), "hpgl"))
    assert compare(encode(read(svg), "png"), svg)


def test_a_wrong_pen_shows_between_formats_that_have_pens():
    red = Drawing.of(SIZE, [Strokes(STROKE.lines, pen=Pen(2))])
    black = encode(Drawing.of(SIZE, [STROKE]), "hpgl")
    assert [bool(compare(black, encode(red, f))) for f in ("svg", "plot", "tek")] == [0, 0, 1]


@pytest.mark.filterwarnings("ignore:scaled down")
def test_a_map_that_the_writer_scaled_down_needs_fit():
    large = Placement(1.7).page(a_map().pages[0], (450, 310))
    plotted = encode(large, "hpgl")
    assert not compare(large, plotted)
    assert compare(large, plotted, fit=True)


def test_blank_pages_are_passed_over_between_formats():
    (page,) = Drawing.of(SIZE, [STROKE]).pages
    drawing = Drawing([page, *Drawing.of(SIZE).pages, page])
    assert compare(drawing, encode(drawing, "tek"))
    assert not compare(drawing, Drawing([page, page]))


def test_a_stream_equals_its_picture_on_the_tube():
    stream, picture = encode(a_map(), "tek"), encode(a_map(), "png", device="tek4014", dpi=60)
    assert compare(stream, picture)
    assert [place.kind for place in compare(encode(a_map(STROKE), "tek"), picture).places] == [
        "missing"
    ]


def test_another_programs_curve_in_two_languages_is_equal_once_fitted():
    def graph(language, points):
        command = [program("graph"), "-T", language, "-g", "0"]
        return subprocess.run(command, input=points, capture_output=True, check=True).stdout

    points = b"0 0 1 3 2 1 3 4 4 2"
    assert compare(graph("hpgl", points), graph("tek", points), fit=True, tolerance=0.4)
    other = graph("tek", points.replace(b"2 1", b"2 1.1"))
    assert not compare(graph("hpgl", points), other, fit=True, tolerance=0.4)


def test_a_plotters_solid_fill_over_a_line_equals_its_svg():
    plot = b"IN;SP1;PU0,500;PD2000,500;PU400,400;SP2;FT1;RA%d,800;"
    svg = encode(read(plot % 900), "svg")
    assert compare(plot % 900, svg)
    assert not compare(svg, plot % 920)


def test_a_plot_equals_its_png_at_a_resolution_that_png_rounds():
    lines = [[(x * 1.37, 10), (x * 1.37, 30)] for x in range(1, 180)]
    plot = Drawing.of(SIZE, [Strokes.of(lines, pen=Pen(width=0.15))])
    assert compare(plot, encode(plot, "png", pixels=900))
