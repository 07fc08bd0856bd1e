import json
from pathlib import Path

import pytest
from PIL import Image

LINE = "IN;SP1;PU400,400;PD2400,400;"
MORE = LINE + "PU4000,4000;PD4080,4000;"


@pytest.fixture
def files(cli):
    def write(**contents):
        for name, text in contents.items():
            path = Path(f"{name.replace('_', '/')}.hpgl")
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)

    write(line=LINE, more=MORE, back="IN;SP1;PA2400,400;PR;PD-1000,0,-1000,0;")
    return write


def test_equal_plots_end_with_status_0(cli, files):
    outcome = cli("compare", "line.hpgl", "back.hpgl")
    assert (outcome.status, outcome.out) == (0, "equal within 0.1 mm\n")


def test_different_plots_end_with_status_1_and_say_where(cli, files):
    outcome = cli("compare", "more.hpgl", "line.hpgl", "--diff", "d.png")
    assert outcome.status == 1
    assert "2.0 x 0.0 mm at (100.5, 99.5): 2.0 mm missing" in outcome.out
    assert (215, 25, 32) in {colour for _, colour in Image.open("d.png").getcolors(9999)}


def test_json_holds_the_amounts_and_places(cli, files):
    found = json.loads(cli("compare", "line.hpgl", "more.hpgl", "--json").out)
    assert (found["equal"], found["missing_mm"], found["extra_mm"]) == (False, 0, 1.9904)
    (place,) = found["places"]
    assert place.pop("box") == pytest.approx([99.5, 99.5, 101.5, 99.5], abs=0.05)
    assert place == {"page": 1, "kind": "extra", "missing_mm": 0, "extra_mm": 1.9904}


def test_tolerance_ignore_and_fit_reach_the_comparison(cli, files):
    files(moved="IN;SP1;PU400,420;PD2400,420;")
    assert cli("compare", "line.hpgl", "moved.hpgl", "--tolerance", 0.49).status == 1
    assert cli("compare", "line.hpgl", "moved.hpgl", "--tolerance", 0.51).status == 0
    assert cli("compare", "line.hpgl", "moved.hpgl", "--fit").status == 0
    assert cli("compare", "line.hpgl", "more.hpgl", "--ignore", "90,90,110,110").status == 0


@pytest.mark.parametrize("suffix", ["svg", "plot", "tek", "png"])
def test_a_plot_equals_its_conversion_and_not_anothers(cli, files, suffix):
    cli("convert", "line.hpgl", "-o", f"line.{suffix}")
    assert cli("compare", "line.hpgl", f"line.{suffix}").status == 0
    assert cli("compare", f"line.{suffix}", "more.hpgl").status == 1


def test_two_folders_make_one_report(cli, files):
    files(a_same=LINE, b_same=LINE, a_lost=LINE, b_new=LINE, a_as=MORE)
    files(**{"a_<b>&": LINE, "b_<b>&": MORE})
    cli("convert", "a/as.hpgl", "-o", "b/as.svg")
    outcome = cli("compare", "a", "b", "--diff", "report.html", "--json")
    assert outcome.status == 1
    assert {each["name"]: each["status"] for each in json.loads(outcome.out)["files"]} == {
        "<b>&.hpgl": "different",
        "as.hpgl and as.svg": "equal",
        "lost.hpgl": "missing",
        "new.hpgl": "extra",
        "same.hpgl": "equal",
    }
    report = Path("report.html").read_text()
    assert "&lt;b&gt;&amp;.hpgl" in report
    assert "<b>&" not in report
    assert report.count("data:image/png") == 5


def test_an_unreadable_file_does_not_stop_the_rest_of_a_folder(cli, files):
    files(a_bad="", b_bad=LINE, a_good=LINE, b_good=LINE)
    outcome = cli("compare", "a", "b")
    assert outcome.refused("bad.hpgl", "empty")
    assert outcome.out == "1 unreadable, 1 equal\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("line.hpgl none.hpgl", ["none.hpgl", "cannot read"]),
        (". line.hpgl", ["two plots or two folders"]),
        (". . --diff d.png", [".html"]),
        ("- -", ["standard input"]),
        ("line.hpgl more.hpgl --diff more.hpgl", ["one of the plots"]),
        ("line.hpgl more.hpgl --ignore 1,2,3", ["X0,Y0,X1,Y1"]),
        ("line.hpgl more.hpgl --tolerance -1", ["tolerance"]),
        (". . --tolerance -1", ["tolerance"]),
    ],
)
def test_bad_usage_is_refused_in_one_line(cli, files, arguments, words):
    assert cli("compare", *arguments.split()).refused(*words)
