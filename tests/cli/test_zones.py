"""`plotroom zones` as it is typed, and its prompt."""

import io
import json
import shutil
import sys

import numpy as np
import pytest
import shapely
from plotting import emulating

import plotroom
from plotroom.analysis.inputs import read_table
from plotroom.analysis.zones import read_zones
from plotroom.cli.zones.session import Screen, Session
from plotroom.display import Text
from plotroom.examples import DATA

DISTRICTS = DATA / "districts.geojson", "--table", DATA / "districts.csv"


@pytest.fixture
def prompt(cli, monkeypatch):
    def typed(lines, *flags):
        monkeypatch.setattr(sys, "stdin", io.StringIO(lines))
        return cli("zones", "explore", *DISTRICTS, *flags)

    return typed


def test_the_prompt_plots_the_same_map_as_the_command(cli, prompt):
    assert prompt("v inc; c 4 q\nla na\nsel region = 'East'\nwin Oak\nundo\np a.hpgl\n").status == 0
    flags = "--z", "income", "--classes", 4, "--classing", "quantile", "--labels", "name"
    cli("zones", "map", *DISTRICTS, *flags, "--where", "region = 'East'", "-o", "b.hpgl")
    assert plotroom.compare("a.hpgl", "b.hpgl")


def test_the_prompt_sends_its_map_to_a_plotter(prompt, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    plotter = emulating(
        "hp7475a", "--pty", "--speed", 0, "--once", "-o", "sent.plot", folder=tmp_path
    )
    with plotter as (process, port):
        assert prompt(f"detail 2; plot same.hpgl; transmit {port}\n").status == 0
        process.wait(30)
    assert plotroom.compare("same.hpgl", "sent.plot")


def test_the_prompt_helps_lists_and_names(prompt):
    out = prompt("?\nv people / 1000\nc 0 20 100\nlist\ni 265 433\ni 0 0\nq\nnonsense\n").out
    assert all(
        words in out for words in ("transmit PORT", "Oak: people / 1000 is", "No zone is there")
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("s x", "could be shading or select"),
        ("varible", "variable"),
        ("v incme", "income"),
        ("c 40", "classes"),
        ("i", "only xterm"),
        ("u", "nothing to take back"),
    ],
)
def test_a_piped_slip_is_placed(prompt, line, words):
    assert prompt(f"map\n{line}\n").refused("line 2", words)


def test_the_crosshair_names_the_zone_whose_label_it_is_on():
    class Pointing(Screen):
        def show(self, drawing):
            self.texts = {i.string: i.anchor for i in drawing.pages[0].items if isinstance(i, Text)}

        def pick(self):
            return self.texts["Larch"]

    session = Session(read_zones(DATA / "districts.geojson"), {}, {}, Pointing(), [])
    assert session.run("labels name; identify") == "Larch"
    assert session.run("window Larch; identify") == "Larch"


def test_a_traced_sheet_becomes_zones(cli, tmp_path):
    cli("zones", "map", DATA / "town.dime", "--bare", "-o", "sheet.png", "--dpi", 150)
    cli("scan", "sheet.png", "--save", "traced.geojson")
    assert cli("zones", "build", "traced.geojson", "--report", "r.json").status == 0
    assert json.loads((tmp_path / "r.json").read_text())["zones"] == 12


def test_degrees_are_measured_on_the_ground_and_saved_as_degrees(cli, tmp_path):
    squares = [shapely.box(10 + k, 60, 11 + k, 61) for k in range(2)]
    features = [
        {"type": "Feature", "properties": {}, "geometry": s.__geo_interface__} for s in squares
    ]
    (tmp_path / "in.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    cli("zones", "dissolve", "in.geojson", "--save", "out.geojson", "--report", "r.json")
    assert json.loads((tmp_path / "r.json").read_text())["area"] == pytest.approx(
        1.2246e10, rel=0.005
    )
    assert read_zones("out.geojson").extent == pytest.approx((10, 60, 12, 61))


def test_addresses_are_matched_and_then_counted(cli):
    assert (
        "no such street"
        in cli("zones", "match", DATA / "homes.csv", DATA / "town.dime", "--save", "p.csv").out
    )
    cli(
        "zones", "tabulate", "p.csv", DATA / "town.dime", "--where", "people > 2", "--save", "t.csv"
    )
    placed = read_table("p.csv")
    large = (placed.numbers("people") > 2) & np.isfinite(placed.numbers("x"))
    assert read_table("t.csv").numbers("count").sum() == large.sum()


def test_regions_are_combined(cli, tmp_path):
    for name, shape in (("a", shapely.box(0, 0, 400, 400)), ("b", shapely.box(200, 0, 600, 300))):
        (tmp_path / f"{name}.csv").write_text(f'id,WKT\n1,"{shape.wkt}"\n')
    for flag, area in (("--add", 220_000), ("--inside", 60_000), ("--without", 100_000)):
        cli(
            "zones",
            "regions",
            "a.csv",
            flag,
            "b.csv",
            "--cell",
            10,
            "--at",
            "300,100",
            "--report",
            "r.json",
        )
        report = json.loads((tmp_path / "r.json").read_text())
        assert (report["area"], report["places"][0]["inside"]) == (area, flag != "--without")


def test_an_input_is_never_written_over(cli):
    shutil.copy(DATA / "town.dime", ".")
    assert cli("zones", "convert", "town.dime", "--save", "town.dime").refused("already being read")
