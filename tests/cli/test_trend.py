"""`plotroom trend`."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from outside import shared

from plotroom import read
from plotroom.examples import DATA

SQUARE = "x,y,z\n0,0,1\n1,0,2\n0,1,4\n1,1,4\n2,1,7\n"


def test_meuse_gives_one_page_on_every_device_and_rs_fit(cli):
    names = ["m.hpgl", "m.tek", "m.prn", "m.png", "m.svg"]
    pictures = [word for name in names for word in ("-o", name)]
    meuse = shared("data/surfaces/meuse.csv")
    done = cli("trend", meuse, "--z", "log_zinc", "--order", 2, *pictures, "--report", "m.json")
    assert done.status == 0
    assert sorted(path.name for path in Path().iterdir()) == sorted([*names, "m.json"])
    report = json.loads(Path("m.json").read_text())
    assert report["n"] == 155
    assert [each["order"] for each in report["surfaces"]] == [1, 2]
    assert {"r2", "f", "f_increment", "coefficients"} <= set(report["surfaces"][1])
    assert report["surfaces"][1]["r2"] == pytest.approx(0.508246, abs=1e-6)
    assert "0.508" in done.out


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (SQUARE, ["--z", "depth"], ["no column 'depth'", "x, y, z"]),
        (SQUARE.replace("0,1,4", "0,1,four"), [], ["line 4", "'z'", "'four' is not a number"]),
        (SQUARE, ["--order", "2"], ["too few points", "needs 7", "use order 1"]),
        ("x,y,z\n0,0,1\n1,2,2\n2,4,4\n3,6,4\n4,8,7\n", [], ["straight line"]),
        ("x,y,z\n5,0,1\n5,2,2\n5,4,4\n5,6,4\n5,8,7\n", [], ["straight line"]),
        ("x,y,z\n0,0,1\n1,0,1\n0,1,1\n1,1,1\n", [], ["1 at every point"]),
    ],
)
def test_bad_data_get_one_line_with_the_cause_and_leave_no_file(cli, text, flags, words):
    Path("t.csv").write_text(text)
    assert cli("trend", "t.csv", *flags, "-o", "m.png", "--report", "m.json").refused(
        "t.csv", *words
    )
    assert [path.name for path in Path().iterdir()] == ["t.csv"]


PLANE = "name;x;y;z;code\n=1+2;0;0;1;007\n@b;8;0;17;8\nÑ;0;6;-2,0;9\n-d;8;6;14;10\ne;4;3;7,5;11\n"
"""z = 1 + 2x - y/2."""


def test_saved_tables_keep_text_inert_and_can_be_read_again(cli):
    Path("t.csv").write_text(PLANE)
    assert cli("trend", "t.csv", "--save", "s.csv", "--save", "s.geojson").status == 0
    rows = list(csv.DictReader(Path("s.csv").read_text("utf-8-sig").splitlines()))
    assert [row["name"] for row in rows] == ["'=1+2", "'@b", "Ñ", "'-d", "e"]
    assert (rows[0]["code"], rows[2]["z"]) == ("007", "-2")
    assert [float(row["trend"]) for row in rows] == pytest.approx([1, 17, -2, 14, 7.5])
    for name in ("s.csv", "s.geojson"):
        assert cli("trend", name, "--z", "trend", "--report", "r.json").status == 0
        surface = json.loads(Path("r.json").read_text())["surfaces"][0]
        assert surface["coefficients"] == pytest.approx([1, 2, -0.5])


def test_saved_grids_and_contours_are_in_map_coordinates(cli):
    Path("t.csv").write_text(PLANE)
    cli(
        "trend", "t.csv", "--save", "s.asc", "--save", "s.geojson", "--cell", 0.5, "--levels", "3,9"
    )
    head = {k: float(v) for k, v in map(str.split, Path("s.asc").read_text().splitlines()[:6])}
    grid = np.loadtxt("s.asc", skiprows=6)[::-1]
    assert grid.shape == (head["nrows"], head["ncols"])
    row, column = np.nonzero(grid != head["NODATA_value"])
    x, y = head["xllcorner"] + (column + 0.5) / 2, head["yllcorner"] + (row + 0.5) / 2
    assert 100 < len(x) < grid.size
    assert grid[row, column] == pytest.approx(1 + 2 * x - y / 2)
    lines = json.loads(Path("s.geojson").read_text())["features"][5:]
    assert [line["properties"]["level"] for line in lines] == [3, 9]
    for line in lines:
        x, y = np.transpose(line["geometry"]["coordinates"])
        assert 1 + 2 * x - y / 2 == pytest.approx(line["properties"]["level"])


def test_places_in_degrees_go_in_and_come_out_in_degrees(cli):
    Path("t.csv").write_text("lon,lat,z\n5,50,1\n5.1,50,2\n5,50.1,3\n5.1,50.1,4\n")
    Path("at.csv").write_text("lat,lon\n50.1,5.05\n")
    done = cli("trend", "t.csv", "--at", "5.05,50.05", "--at", "at.csv", "--report", "r.json",
               "--save", "s.geojson", "--save", "s.asc")  # fmt: skip
    assert "EPSG:32631" in done.out
    assert "UTM_Zone_31N" in Path("s.prj").read_text()
    predictions = json.loads(Path("r.json").read_text())["predictions"]
    assert [each["trend"] for each in predictions] == pytest.approx([2.5, 3.5], abs=0.01)
    first = json.loads(Path("s.geojson").read_text())["features"][0]
    assert first["geometry"]["coordinates"] == pytest.approx([5.05, 50.05])


@pytest.mark.parametrize(
    ("flags", "key", "pages"),
    [
        (["--z", "growth", "--weights", "township_density", "--stepwise"], "stepwise", 6),
        (["--z", "growth", "--form", "fourier", "--within", 60, "--binary"], "wavelengths", 6),
        (["--z", "growth", "--w", "market_potential", "--slices", "500,900"], "surfaces", 5),
        (["--z", "growth", "--versus", "published_trend"], "comparison", 3),
        (["--z", "growth", "--versus-table", DATA / "ontario.csv"], "comparison", 3),
        (["--direction", "growth", "--z", "township_density"], "east", 5),
        (["--canonical", "growth,township_density"], "roots", 4),
    ],
)
def test_each_kind_of_trend_reports_saves_and_draws_all_its_maps(cli, flags, key, pages):
    files = ["--report", "r.json", "--save", "s.csv", "-o", "m.plot", "--device", "ibm1403"]
    assert cli("trend", DATA / "ontario.csv", *flags, "--map", "all", *files).status == 0
    assert key in json.loads(Path("r.json").read_text())
    assert len(Path("s.csv").read_text().splitlines()) == 122
    assert len(read("m.plot").pages) == pages


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--save", "t.csv"], ["already being read"]),
        (["--save", "s.xls"], [".csv, .geojson, .asc"]),
        (["--save", "s.csv", "--map", "sections"], ["did you mean 'section'"]),
        (["--save", "s.asc", "--map", "residuals"], ["needs a surface"]),
        (["--save", "s.asc", "--cell", "1e-6"], ["limit"]),
        (["--save", "s.csv", "-o", "nowhere/m.prn"], ["folder does not exist"]),
        (["--at", "1,2,3"], ["--at takes X,Y"]),
        (["--weights", "x"], ["line 2", "above 0"]),
        (["--canonical", "x,y", "--stepwise"], ["--stepwise does not go with --canonical"]),
        (["--order", "two"], ["whole number"]),
    ],
)
def test_bad_flags_get_one_line_and_leave_no_file(cli, flags, words):
    Path("t.csv").write_text(SQUARE)
    assert cli("trend", "t.csv", *flags, "--report", "r.json").refused(*words)
    assert [path.read_text() for path in Path().iterdir()] == [SQUARE]
