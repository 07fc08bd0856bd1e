"""`plotroom origins`."""

import json
from pathlib import Path

import pytest

from plotroom import read
from plotroom.examples import DATA

GROWTH = ("origins", DATA / "ontario.csv", "--z", "growth")


def test_the_report_has_the_papers_first_two_origins(cli):
    done = cli(
        *GROWTH, "--steps", 2, "--report", "r.json", "--y-down", "--map", "all", "-o", "m.prn"
    )
    first, second = json.loads(Path("r.json").read_text())["origins"]
    places = [first["x"], first["y"], second["x"], second["y"]]
    assert places == pytest.approx([322, 260, 296, 291], abs=2)
    assert min(first["slope"], second["slope"]) > 0
    assert second["cumulative"] == pytest.approx(0.8487, abs=1e-4)
    assert "84.87%" in done.out
    assert len(read("m.prn").pages) == 5


def test_origins_may_be_typed_or_listed_and_the_search_goes_on_after_them(cli):
    Path("o.csv").write_text("x,y\n296,291\n311,263\n")
    cli(*GROWTH, "--origin", "322,260", "--origin", "o.csv", "--steps", 4, "--report", "r.json")
    origins = json.loads(Path("r.json").read_text())["origins"]
    assert [each["x"] for each in origins] == pytest.approx([322, 296, 311, 303], abs=1)


def test_a_decline_cannot_be_fitted_in_logarithms(cli):
    assert cli(*GROWTH, "--transform", "logarithmic").refused("growth is -30", "no logarithm")
