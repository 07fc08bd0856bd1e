"""`plotroom trend`."""

import json
from pathlib import Path

import pytest
from outside import shared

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
