"""`convert`, `info` and `devices`, and that any input goes to any output."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from plotting import PLOTROOM
from specimens import DEGENERATE, circle, sampler

import plotroom
from plotroom.devices import profile_names
from plotroom.devices.registry import FORMATS
from plotroom.display import Area, Box, Drawing, Marks, Raster, Shade, Strokes, Text

WRITTEN = [each.name for each in FORMATS if each.name != "image"]
READ = [name for name in WRITTEN if name not in ("pdf", "html")]
SQUARE = b"IN;SP1;PU400,400;PD4400,400,4400,4400,400,4400,400,400;SP2;PU4400,7400;PD400,7400;"
quiet = pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")


def small():
    """All five kinds of item, on little enough paper that every pair of formats is quick."""
    items = [
        Strokes.of([Box(3, 3, 57, 37).ring]),
        Area.of([circle(15, 20, 8)], Shade(0.3)),
        Raster([[0.2, 0.9]], Box(30, 8, 50, 18)),
        Text("Map", (30, 26), 4),
        Marks([(52, 30)]),
    ]
    return Drawing.of((60, 40), items)


@quiet
@pytest.mark.parametrize("source", READ)
def test_any_input_converts_to_any_output(cli, source):
    Path("in").write_bytes(plotroom.encode(small(), source, dpi=50))
    for target in WRITTEN:
        assert cli("convert", "in", "-o", "out", "--to", target, "--dpi", 50).status == 0
        # An SVG's embedded images are not read.
        if target in READ and not (target == "svg" and source in ("png", "turns")):
            assert plotroom.read("out", format=target if target != "png" else None).pages[0].bounds


@quiet
@pytest.mark.parametrize("name", DEGENERATE)
def test_empty_and_degenerate_drawings_go_to_every_output(cli, name):
    plotroom.write(DEGENERATE[name], "in.plot")
    runs = [["--to", target] for target in WRITTEN]
    runs += [
        ["--to", "png", "--device", each]
        for each in ("hp7475a", "tek4014", "ibm1403", "calcomp565")
    ]
    for flags in runs:
        outcome = cli("convert", "in.plot", "-o", "out", "--dpi", 4, *flags)
        assert outcome.status == 0, (flags, outcome.err)
    assert json.loads(cli("info", "in.plot", "--json").out)["format"] == "plot"


@quiet
@pytest.mark.parametrize("name", READ)
def test_a_format_is_told_by_its_content_whatever_the_suffix(name, tmp_path):
    (tmp_path / "wrong.svg").write_bytes(plotroom.encode(sampler(), name, dpi=30))
    assert plotroom.read(tmp_path / "wrong.svg").source == {"png": "image"}.get(name, name)


@quiet
@pytest.mark.parametrize("name", ["hpgl", "tek", "prn", "asa"])
def test_control_bytes_in_a_title_stay_text(name):
    def encoded(string):
        return plotroom.encode(Drawing.of((260, 99), [Text(string, (9, 50), 3, pitch=4)]), name)

    hostile = encoded("a\x03;IN;\x1b\x0c\x1d\x1b[?38l\r\x1b.Kb")
    plain = encoded("a;IN;[?38l.Kb")
    assert [hostile.count(code) for code in b"\x03\x1b\x0c\r"] == [
        plain.count(code) for code in b"\x03\x1b\x0c\r"
    ]
    assert len(plotroom.read(hostile, format=name).pages) == 1


def test_info_measures_a_plot(cli):
    Path("a.hpgl").write_bytes(SQUARE + b"ZZ;")
    info = json.loads(cli("info", "a.hpgl", "--json", "--device", "hp7550a").out)
    wanted = {
        "format": "hpgl",
        "pages": 1,
        "pens": [1, 2],
        "strokes": 2,
        "bounds_mm": [10, 10, 110, 185],
    }
    assert info | wanted == info
    assert (info["pen_down_mm"], info["pen_up_mm"]) == pytest.approx((500, 201.556))
    assert 6 < info["seconds"] < 8
    assert info["warnings"] == ["a.hpgl: byte 82: unknown instruction ZZ; skipped (once)"]
    assert "pen down  0.498 m" in cli("info", "a.hpgl").out


def test_a_png_is_true_size_at_the_resolution_asked_for(cli):
    plotroom.write(small(), "a.plot")
    assert cli("convert", "a.plot", "-o", "a.png", "--dpi", 254).status == 0
    assert cli("convert", "a.plot", "-o", "b.png", "--pixels", 90).status == 0
    assert (Image.open("a.png").size, Image.open("b.png").size) == ((600, 400), (90, 60))
    assert Image.open("a.png").info["dpi"] == pytest.approx((254, 254))


def test_a_drawing_too_large_is_scaled_down_and_it_is_said(cli):
    plotroom.write(Drawing.of((400, 200), [Strokes.of([[(0, 0), (400, 200)]])]), "a.plot")
    assert "scaled down to 68.7%" in cli("convert", "a.plot", "-o", "a.hpgl").err
    assert (
        cli("convert", "a.plot", "-o", "a.hpgl", "-o", "a.tek", "--paper", "a3").err.count("a.hpgl")
        == 0
    )
    assert plotroom.read("a.hpgl").pages[0].bounds == pytest.approx((0, 0, 400, 200), abs=0.02)


def test_magnify_and_centre_place_the_ink(cli):
    Path("a.hpgl").write_bytes(SQUARE)
    cli("convert", "a.hpgl", "-o", "b.hpgl", "--magnify", 0.5, "--centre")
    page = plotroom.read("b.hpgl").pages[0]
    assert (page.bounds.width, *page.bounds.centre) == pytest.approx(
        (49.76, *page.box.centre), abs=0.03
    )


def test_later_pages_of_a_picture_go_to_numbered_files(cli):
    plotroom.write(Drawing(small().pages * 3), "a.plot")
    assert "a-2.svg to a-3.svg" in cli("convert", "a.plot", "-o", "a.svg").err
    assert sorted(path.name for path in Path().glob("*.svg")) == ["a-2.svg", "a-3.svg", "a.svg"]
    assert cli("convert", "a.plot", "-o", "-", "--to", "svg").refused("choose a page")
    assert (
        cli("convert", "a.plot", "-o", "-", "--to", "svg", "--page", 2).data
        == Path("a.svg").read_bytes()
    )


def test_a_pipe_goes_in_and_out():
    done = subprocess.run(
        [*PLOTROOM, "convert", "-", "-o", "-", "--to", "tek"], input=SQUARE, capture_output=True
    )
    assert (done.returncode, done.stderr, done.stdout) == (
        0,
        b"",
        plotroom.encode(plotroom.read(SQUARE), "tek"),
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("convert nothing.hpgl -o x.png", ["nothing.hpgl", "No such file"]),
        ("convert empty -o x.png", ["empty: the file is empty"]),
        ("convert junk -o x.png", ["junk", "--from"]),
        ("convert a.hpgl", ["-o"]),
        ("convert a.hpgl -o x.png -o x.doc", ["x.doc", ".hpgl"]),
        ("convert a.hpgl -o x.jpg", [".png"]),
        ("convert a.hpgl -o x.png -o no/x.svg", ["no/x.svg", "folder"]),
        ("convert a.hpgl -o -", ["--to"]),
        ("convert a.hpgl -o x.hpgl --device hp7457a", ["did you mean 'hp7475a'"]),
        ("convert a.hpgl -o x.hpgl --device tek4014", ["does not take hpgl"]),
        ("convert a.hpgl -o x.hpgl --paper A9", ["A9", "A4, A3"]),
        ("convert a.hpgl -o x.png -o x.hpgl --paper A0", ["hp7475a paper 'A0'"]),
        ("convert a.hpgl -o x.png --dpi nan", ["dpi", "nan"]),
        ("convert a.hpgl -o x.svg -o x.png --dpi 9000", ["x.png", "lower the resolution"]),
        ("convert a.hpgl -o x.hpgl --pen red", ["red=2"]),
        ("convert a.hpgl -o x.png --page 2", ["no page 2"]),
        ("covnert", ["did you mean 'convert'"]),
    ],
)
def test_bad_input_gets_one_line_and_leaves_no_file(cli, line, words):
    inputs = {"a.hpgl": SQUARE, "empty": b"", "junk": bytes(range(256))}
    for name, data in inputs.items():
        Path(name).write_bytes(data)
    outcome = cli(*line.split())
    assert outcome.refused(*words), outcome.err
    assert {path.name for path in Path().iterdir()} == set(inputs)


def test_a_file_s_name_cannot_command_the_terminal(cli):
    assert "\x1b" not in cli("info", "\x1b[2Jx").err


def test_devices_lists_every_profile_and_format(cli):
    assert [line.split()[0] for line in cli("devices").out.splitlines()] == profile_names()
    assert len(cli("devices", "--formats").out.splitlines()) == len(FORMATS)
    assert "assumed" in cli("devices", "coragraph").out


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [("--help", "numpy"), ("convert a.hpgl -o a.png -o b.hpgl", "numba scipy shapely matplotlib")],
)
def test_quick_commands_load_no_heavy_library(tmp_path, arguments, unwanted):
    (tmp_path / "a.hpgl").write_bytes(SQUARE)
    script = (
        "import sys; from plotroom.cli.main import run;"
        "assert not run(sys.argv[1:]); print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments.split()],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert not set(unwanted.split()) & set(done.stdout.split())
