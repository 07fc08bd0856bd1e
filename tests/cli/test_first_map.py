"""One command, one map, on every device, as other people's programs read it."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from outside import ROOT, program, shared
from peers import hp2xx_lines

import plotroom
from plotroom.display import Drawing, Strokes
from plotroom.display.lower import lower_to_strokes


def test_the_meuse_map_comes_out_of_every_device(cli):
    outputs = [
        part
        for suffix in ["hpgl", "tek", "prn", "png", "svg", "plot"]
        for part in ("-o", f"m.{suffix}")
    ]
    table = shared("data/surfaces/meuse.csv")
    assert (
        cli("trend", table, "--z", "log_zinc", "--order", 2, "--report", "m.json", *outputs).status
        == 0
    )
    assert round(json.loads(Path("m.json").read_text())["surfaces"][1]["r2"], 3) == 0.508
    assert "Trend surface of log_zinc" in Path("m.prn").read_text()
    for same in ("m.hpgl", "m.svg", "m.png"):
        assert plotroom.compare("m.plot", same).equal

    theirs, complaints = hp2xx_lines("m.hpgl")
    ours = [
        Strokes(each.lines) for each in lower_to_strokes(plotroom.read("m.plot").pages[0].items)
    ]
    assert complaints == []
    assert plotroom.compare(
        Drawing.of((9, 9), ours), Drawing.of((9, 9), [Strokes(theirs)]), fit=True, tolerance=0.05
    ).equal
    drawn = subprocess.run(
        [program("tek2plot"), "-T", "meta", "-O", "m.tek"], capture_output=True, check=True
    )
    assert drawn.stderr == b""
    assert drawn.stdout.count(b"\n) ") > 2000


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_the_demo_runs_from_a_wheel_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    listed = subprocess.run(
        ["git", "ls-files", "-co", "--exclude-standard"],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=True,
    )
    for name in listed.stdout.splitlines():
        if (ROOT / name).exists() and not name.startswith(("tests/", "fixtures/", "docs/")):
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, source / name)
    build = [
        sys.executable,
        "-m",
        "build",
        "--wheel",
        "--no-isolation",
        "--outdir",
        tmp_path,
        source,
    ]
    subprocess.run(build, capture_output=True, check=True)
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), site, "zip")
    script = (
        f"import sys; sys.path.insert(0, {str(site)!r}); from plotroom.cli.main import run;"
        "assert run(['demo']) == run(['convert', 'demo/unwin.hpgl', '-o', 'a.html']) == 0;"
        "ours = [m.__file__ for name, m in sys.modules.items() if name.startswith('plotroom')];"
        "assert all(path.startswith(sys.path[0]) for path in ours)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    for ending in (".hpgl", ".tek", ".prn", ".svg", "-plotter.png", "-tube.png", "-printer.png"):
        assert plotroom.read(tmp_path / "demo" / f"unwin{ending}").pages[0].bounds
