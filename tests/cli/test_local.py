"""`plotroom local`."""

import json
from pathlib import Path

import pytest

from plotroom import read
from plotroom.examples import DATA

CELLS = ("local", DATA / "lattice18.csv")
PROBIT = (*CELLS, "--z", "changed", "--model", "probit", "--covariates", "distance,vacant")


def test_the_report_has_a_fit_for_each_focal_point(cli):
    done = cli(*PROBIT, "--at", "0,0", "--at", "-0.85,-0.85", "--report", "r.json")
    first, second = json.loads(Path("r.json").read_text())["fits"]
    assert (first["focal"], second["focal"]) == ([0, 0], [-0.85, -0.85])
    assert first["beta"] == pytest.approx([-2.83411, 1.4217, 1.89945], abs=1e-4)
    assert (second["gamma"], second["loglik"]) == pytest.approx((-0.0978554, -181.623), abs=1e-3)
    assert "-179.983" in done.out


@pytest.mark.parametrize(
    ("flags", "rows", "pages"),
    [
        (["--z", "changed", "--grid", 5], 25, 7),
        (["--z", "distance", "--model", "linear"], 324, 7),
        (["--z", "distance", "--model", "gwr", "--kernel", "gaussian", "--fixed"], 324, 5),
    ],
)
def test_each_model_saves_its_fits_and_draws_all_its_maps(cli, flags, rows, pages):
    files = ["--save", "s.csv", "-o", "m.prn", "--report", "r.json"]
    assert cli(*CELLS, *flags, "--covariates", "vacant", "--map", "all", *files).status == 0
    assert len(Path("s.csv").read_text().splitlines()) == rows + 1
    assert len(read("m.prn").pages) == pages


def test_words_will_do_for_the_outcomes(cli):
    text = CELLS[1].read_text().replace(",1\n", ",yes\n").replace(",0\n", ",no\n")
    Path("t.csv").write_text(text)
    done = cli("local", "t.csv", *PROBIT[2:], "--at", "0,0")
    assert "changed = yes" in done.out
    assert "-2.8341" in done.out


def test_measurements_are_sent_to_another_model(cli):
    assert cli(*CELLS, "--z", "vacant").refused("two outcomes", "gwr")
