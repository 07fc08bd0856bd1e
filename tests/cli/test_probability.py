"""`plotroom probability`."""

import json
import re
from pathlib import Path

import pytest

from plotroom import read
from plotroom.examples import DATA

SHOPS = ("probability", DATA / "wrigley144.csv", "--z", "shops")


def test_the_report_has_wrigleys_figures_and_there_is_a_map_for_each_category(cli):
    done = cli(*SHOPS, "--order", 2, "--report", "r.json", "-o", "m.prn", "--at", "0,0")
    report = json.loads(Path("r.json").read_text())
    assert report["categories"] == ["never", "occasional", "regular"]
    surfaces = report["surfaces"]
    assert [each["order"] for each in surfaces] == [0, 1, 2]
    logliks = [each["loglik"] for each in surfaces]
    assert logliks == pytest.approx([-154.634, -154.421, -107.051], abs=0.002)
    assert surfaces[2]["rho2"] == pytest.approx(0.3077, abs=1e-4)
    assert report["predictions"][0]["likeliest"] == "regular"
    assert "-107.051" in done.out
    assert len(read("m.prn").pages) == 4


def test_his_printer_map_has_his_symbols_and_shows_the_basin_doughnut_and_dome(cli):
    cli(*SHOPS, "--order", 2, "--map", "surface", "--symbols", "wrigley", "-o", "m.prn")
    pages = Path("m.prn").read_text().strip("\f").split("\f")
    middles = []
    for page in pages:
        assert re.search(r"\\{6} 0.5 to 0.6", page)
        assert re.search(r"4{6} 0.1 to 0.2", page)
        assert re.search(r"Reference contour +0.5", page)
        (row,) = re.findall(r"^ +0 \+(.*?)\+", page, re.MULTILINE)
        middles.append(re.sub(r"(.)\1+", r"\1", row.strip()))
    basin, doughnut, dome = middles
    assert basin == "7.6.\\.5.4.4.5.\\.6.7"
    assert doughnut == ".4.5.\\.5.\\.5.4."
    assert dome == ".4.5.\\.\\.5.4."


def test_orders_for_each_response_set_the_main_order(cli):
    cli(*SHOPS, "--orders", "Occasional=1,regular=2", "--report", "r.json")
    assert json.loads(Path("r.json").read_text())["surfaces"][-1]["parameters"] == 9


def test_a_grid_is_saved_for_each_category(cli):
    done = cli(*SHOPS, "--save", "p.asc", "--cell", 0.5)
    assert "3 surfaces" in done.err
    assert sorted(path.name for path in Path().iterdir()) == ["p-2.asc", "p-3.asc", "p.asc"]


def test_separated_categories_get_one_line_and_no_file(cli):
    Path("t.csv").write_text("x,y,z\n0,0,a\n0,1,a\n1,3,a\n2,0,b\n2,1,b\n3,3,b\n")
    assert cli("probability", "t.csv", "-o", "m.prn").refused("t.csv", "separated", "'a' from 'b'")
    assert not Path("m.prn").exists()
