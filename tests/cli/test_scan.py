import json
import os
import threading
from pathlib import Path

import pytest
import shapely
from PIL import Image, ImageDraw

import plotroom
from plotroom.devices.line import port


@pytest.fixture
def sheet(cli):
    """Three fields of 10 x 20 mm in a row, a loose line, a dot and a solid patch."""
    image = Image.new("1", (500, 300), 1)
    pen = ImageDraw.Draw(image)
    for left in (50, 150, 250):
        pen.rectangle((left - 2, 48, left + 101, 251), outline=0, width=4)
    pen.line((400, 50, 400, 120), 0, 4)
    pen.ellipse((440, 50, 444, 54), 0)
    pen.rectangle((400, 200, 459, 249), 0)
    image.save("sheet.png", dpi=(254, 254))
    Path("control.csv").write_text(
        "column,row,easting,northing\n"
        "50,250,500000,4000000\n350,250,500300,4000000\n350,50,500300,4000200\n50,50,500000,4000200\n"
    )
    return "sheet.png"


def features(kind):
    found = json.loads(Path("out.geojson").read_text())["features"]
    chosen = [each for each in found if each["properties"]["kind"] == kind]
    return [(each["properties"], shapely.geometry.shape(each["geometry"])) for each in chosen]


def test_a_sheet_goes_to_any_device_at_true_size(cli, sheet):
    done = cli("scan", sheet, "-o", "a.hpgl", "-o", "a.tek", "-o", "a.prn", "-o", "a.plot")
    assert (done.status, done.err) == (0, "")
    assert "500 x 300 cells at 254 dpi, 50.0 x 30.0 mm" in done.out
    for name in ("a.hpgl", "a.tek", "a.plot"):
        bounds = plotroom.read(name).pages[0].bounds
        assert (bounds.width, bounds.height) == pytest.approx((41, 20), abs=0.3)


def test_dpi_is_the_resolution_of_the_image(cli, sheet):
    cli("scan", sheet, "--dpi", 127, "-o", "a.plot")
    assert plotroom.read("a.plot").pages[0].size == pytest.approx((100, 60))


def test_the_summary_keeps_out_of_a_piped_plot(cli, sheet):
    done = cli("scan", sheet, "-o", "-", "--to", "svg")
    assert ("<svg" in done.out, "faces" in done.out, "faces" in done.err) == (True, False, True)


def test_geojson_holds_each_kind_of_thing_in_millimetres(cli, sheet):
    assert cli("scan", sheet, "--save", "out.geojson").status == 0
    assert [shape.area for _, shape in features("face")] == pytest.approx([200] * 3, rel=0.005)
    assert [shape.bounds for _, shape in features("patch")] == [(40, 5, 46, 10)]
    assert features("dot")[0][1].coords[0] == pytest.approx((44.25, 24.75), abs=0.05)
    assert sum(shape.length for _, shape in features("line")) == pytest.approx(146.7, abs=0.5)


def test_control_points_put_named_faces_on_the_map(cli, sheet):
    Path("labels.csv").write_text('name,x,y\n"Año ""1""",500050,4000100\n', encoding="utf-8")
    flags = "--control", "control.csv", "--label-points", "labels.csv", "--save", "out.geojson"
    assert "root mean square residual" in cli("scan", sheet, *flags).out
    ((properties, shape),) = [face for face in features("face") if face[0]["name"]]
    assert (properties["name"], properties["area"]) == ('Año "1"', pytest.approx(2e4, rel=0.005))
    assert shape.bounds == pytest.approx((500_000, 4_000_000, 500_100, 4_000_200), abs=0.5)
    assert shape.exterior.is_ccw


def test_faults_of_naming_and_dangling_ends_are_reported(cli, sheet):
    Path("labels.csv").write_text(
        "Name;Column;Row\nOak;100;100\nElm;200;100\nAsh;200;200\nOak;110;110\nYew\x1b;20;20\n"
    )
    done = cli("scan", sheet, "--label-points", "labels.csv", "--report", "report.json")
    report = json.loads(Path("report.json").read_text())
    assert [face["names"] for face in report["named_twice"]] == [["Elm", "Ash"]]
    assert [round(face["column"], -2) for face in report["unnamed"]] == [300]
    assert [round(end["column"], -1) for end in report["dangles"]] == [400, 400]
    assert report["stray_labels"] == ["Yew\x1b"]
    assert "Elm, Ash" in done.out
    assert "\x1b" not in done.out


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("--label-points", "x,y\n1,2\n", "no column is named name"),
        ("--label-points", "name,a,b\nOak,1,2\n", "no columns are named x and y"),
        ("--label-points", "name,x,y\nOak,1,2\nElm,,2\n", "line 3, column 'x'"),
        ("--control", "x,y\n1,2\n", "column and row"),
        ("--control", "column,row,x,y\n1,2,3,4\n", "at least 3"),
    ],
)
def test_a_faulty_file_of_points_is_refused_and_nothing_is_written(cli, sheet, flag, text, words):
    Path("points.csv").write_text(text)
    assert cli("scan", sheet, flag, "points.csv", "-o", "a.svg").refused("points.csv", words)
    assert not Path("a.svg").exists()


def test_wrong_usage_is_refused(cli, sheet):
    assert cli("scan").refused("either an image or a --port")
    assert cli("scan", "control.csv").refused("control.csv", "it is not a PNG")
    assert cli("scan", "none.png").refused("none.png", "cannot read it")
    assert cli("scan", sheet, "--save", "a.csv").refused(".geojson")
    assert cli("scan", sheet, "--threshold", 128).refused("threshold", "from 0 to 1")


def test_a_blank_sheet_says_so(cli):
    Image.new("L", (50, 50), 240).save("blank.png")
    done = cli("scan", "blank.png", "-o", "a.svg", "--save", "out.geojson")
    assert (done.status, done.err) == (0, "plotroom: warning: blank.png: the sheet is blank\n")
    assert features("line") == []


def test_a_plot_can_be_scanned_into_turns_and_traced_back(cli):
    Path("a.hpgl").write_text("IN;SP1;PU400,400;PD1600,400,1600,1200,400,400;PU;")
    assert cli("convert", "a.hpgl", "-o", "a.turns", "--dpi", 300).status == 0
    ink = plotroom.read("a.hpgl").pages[0].bounds
    assert cli("scan", "a.turns", "--save", "out.geojson").status == 0
    assert [shape.area for _, shape in features("face")] == pytest.approx(
        [ink.width * ink.height / 2], rel=0.005
    )


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="it needs a pseudo-terminal")
def test_a_sheet_comes_in_over_a_serial_line(cli, sheet, monkeypatch):
    cli("convert", sheet, "-o", "sheet.turns", "--dpi", 254)
    far, near = os.openpty()
    stream, open_port = Path("sheet.turns").read_bytes(), port.open_port

    def send():
        with os.fdopen(far, "wb", closefd=False) as line:
            line.write(stream)

    def open_and_start(*arguments):
        opened = open_port(*arguments)
        threading.Thread(target=send, daemon=True).start()
        return opened

    monkeypatch.setattr(port, "open_port", open_and_start)
    done = cli("scan", "--port", os.ttyname(near), "--baud", 19200, "--save", "out.geojson")
    os.close(far)
    os.close(near)
    assert (done.status, "19200 baud" in done.err, len(features("face"))) == (0, True, 3)


def test_a_missing_port_is_a_device_fault(cli):
    done = cli("scan", "--port", Path("no-such-port").resolve())
    assert (done.status, "no such port" in done.err) == (3, True)
