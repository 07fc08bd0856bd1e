"""The reader and the writer, judged by librsvg."""

import io
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import pytest
from mpl_figures import FIGURES
from outside import program
from pictures import pixels_of, unlike
from specimens import DEGENERATE, sampler

import plotroom
from plotroom.display import Area, Box, Drawing, Pen, Strokes, Text
from plotroom.display.errors import collect_warnings

DPI = 127


def theirs(data):
    command = [program("rsvg-convert"), "-b", "white", "-d", str(DPI), "-p", str(DPI)]
    return pixels_of(subprocess.run(command, input=data, capture_output=True, check=True).stdout)


def ours(drawing):
    return pixels_of(plotroom.encode(drawing, "png", dpi=DPI))


def saved(name, **settings):
    file = io.BytesIO()
    with matplotlib.rc_context(settings):
        FIGURES[name]().savefig(file, format="svg")
    return file.getvalue()


def test_a_sheet_in_inkscapes_manner_is_read_as_librsvg_draws_it():
    data = Path(__file__).with_name("inkscape.svg").read_bytes()
    drawing = plotroom.read(data, fills="hatch")
    # Each of the two dozen ends that a clip makes is round under a pen, and square in librsvg.
    assert unlike(ours(drawing), theirs(data)) < 120
    assert {item.pen.number for item in drawing.pages[0].items} == {1, 2, 3}


@pytest.mark.parametrize("name", ["scatter", "contours", "logs"])
def test_what_matplotlib_writes_is_read_as_librsvg_draws_it(name):
    # A pen's ends are round, so the file is given the same.
    data = saved(name).replace(b"linecap: butt", b"linecap: round")
    assert unlike(ours(plotroom.read(data, fills="hatch")), theirs(data)) < 10


def test_matplotlibs_text_is_read_as_text_when_it_is_written_so():
    (page,) = plotroom.read(saved("lines", **{"svg.fonttype": "none"})).pages
    texts = {item.string: item for item in page.items if isinstance(item, Text)}
    assert (texts["Stretch"].angle, texts["Damped springs"].align) == (90, "centre")
    assert texts["Damped springs"].anchor[0] == pytest.approx(0.545 * 162.56)


def test_what_we_write_looks_to_librsvg_as_our_png_does():
    assert unlike(theirs(plotroom.encode(sampler(), "svg")), ours(sampler())) == 0


def test_a_fill_stays_between_the_strokes_that_it_lay_between():
    line = Strokes.of([[(0, 5), (10, 5)]], pen=Pen(1, width=2))
    over = Strokes.of([[(5, 0), (5, 10)]], pen=Pen(1, width=2))
    drawing = Drawing.of((10, 10), [line, Area.of([Box(0, 0, 10, 10).ring], pen=Pen(2)), over])
    assert theirs(plotroom.encode(drawing, "svg"))[25, [5, 25], 0].tolist() == [204, 0]


def test_our_own_svg_reads_back_with_its_pens_dots_and_size():
    drawn = [
        Strokes.of([[(0, 0), (123.456, 78)], [(5, 5)]], pen=Pen(7, (1, 2, 3), 0.5)),
        Strokes.of([[(9, 1), (1, 9)]], pen=Pen(2, (200, 0, 0), 0.25)),
    ]
    drawing = Drawing.of((123.456, 78), drawn)
    assert plotroom.read(plotroom.encode(drawing, "svg")) == drawing


def test_markup_in_a_label_stays_text():
    words = '"/><script>&amp;'
    root = ElementTree.fromstring(
        plotroom.encode(Drawing.of((90, 9), [Text(words, (1, 3))]), "svg")
    )
    assert [each.get("aria-label") for each in root.iter() if each.get("aria-label")] == [words]
    assert not [each for each in root.iter() if each.tag.endswith("script")]


@pytest.mark.parametrize("name", DEGENERATE)
def test_a_degenerate_drawing_is_a_sound_file_a_page(name, tmp_path):
    with collect_warnings():
        paths = plotroom.write(DEGENERATE[name], tmp_path / "out.svg")
    assert len(paths) == max(len(DEGENERATE[name].pages), 1)
    assert all(ElementTree.parse(path).getroot().get("width").endswith("mm") for path in paths)
