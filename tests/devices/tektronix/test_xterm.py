"""A real xterm, on a virtual display of its own."""

import io
import json
import os
import shlex
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest
from outside import program
from PIL import Image
from scipy.ndimage import distance_transform_edt
from specimens import sampler

import plotroom
from plotroom.analysis.zones import map_zones, read_zones
from plotroom.devices import load_profile
from plotroom.examples import DATA

PROFILE = load_profile("tek4014")
PYTHON = shlex.quote(sys.executable)
# With a margin of 5 pixels inside a window of this size, a pixel is four addresses.
WINDOW, LEFT, TOP = "%1034x824+0+0", 6, 2


@contextmanager
def running(command, **settings):
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **settings) as process:
        try:
            yield process
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def display():
    """The environment for X clients. The server picks a free number and says which."""
    command = [
        program("Xvfb"),
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1200x900x24",
        "-nolisten",
        "tcp",
    ]
    with running([*command, "-noreset"], stdout=subprocess.PIPE) as server:
        yield os.environ | {"DISPLAY": f":{int(server.stdout.readline())}"}


def xterm(script, display, folder):
    # The text window is kept out of the picture.
    options = f"-geometry 20x2+1060+0 {WINDOW} -b 5 -bg white -fg black".split()
    command = [program("xterm"), *options, "-e", "sh", "-c", f"{script}; read line"]
    return running(command, env=display, cwd=folder)


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


def ink(picture):
    return np.asarray(Image.open(io.BytesIO(picture)).convert("L")) < 200


def test_show_draws_in_the_tek_window_and_switches_back(display, tmp_path):
    plotroom.write(sampler(), tmp_path / "sampler.plot")
    stream = plotroom.encode(sampler(), "tek", magnify="fit")
    wanted = ink(plotroom.encode(plotroom.read(stream), "png", pixels=1024))
    screenshot = [program("import"), "-silent", "-window", "root", "pgm:-"]
    # Only the text window answers a request for the cursor's place.
    back = r"stty raw -echo; printf '\033[6n'; head -c 2 > part; mv part answer"
    with xterm(f"{PYTHON} -m plotroom show sampler.plot; {back}", display, tmp_path):
        eventually((tmp_path / "answer").exists)
        (tmp_path / "screen.pgm").write_bytes(
            shot := subprocess.check_output(screenshot, env=display)
        )
    assert (tmp_path / "answer").read_bytes() == b"\x1b["
    drawn = ink(shot)[TOP:, LEFT:][:780, :1024]
    # The dashes are xterm's own, so a gap in ours may face one of them.
    assert (distance_transform_edt(~wanted)[drawn] <= 2).mean() > 0.99
    assert (distance_transform_edt(~drawn)[wanted] <= 2).mean() > 0.99


def test_the_crosshair_is_where_the_mouse_was_clicked(display, tmp_path):
    xdotool = program("xdotool")
    (tmp_path / "ask.py").write_text(
        "import json, pathlib\n"
        "from plotroom.devices.tektronix import ask_crosshair\n"
        "pathlib.Path('part').write_text(json.dumps(ask_crosshair(timeout=30)))\n"
        "pathlib.Path('part').rename('pick')\n"
    )
    click = [xdotool, "mousemove", str(LEFT + 300), str(TOP + 780 - 200), "click", "1"]
    with xterm(f"{PYTHON} ask.py", display, tmp_path):
        eventually(
            lambda: subprocess.call(click, env=display) == 0 and (tmp_path / "pick").exists()
        )
    key, *position = json.loads((tmp_path / "pick").read_text())
    assert key == "l"
    assert np.array(position) / PROFILE.unit / 4 == pytest.approx([300, 200], abs=2)


def test_the_zone_under_a_click_is_named(display, tmp_path):
    xdotool, districts = program("xdotool"), DATA / "districts.geojson"
    tube = PROFILE.sheet()
    items = map_zones(read_zones(districts), labels="name").draw(tube).pages[0].items
    (label,) = (item for item in items if getattr(item, "string", "") == "Larch")
    x, y = (np.array(label.anchor) / PROFILE.unit / 4).astype(int)
    click = [xdotool, "mousemove", str(LEFT + x), str(TOP + 780 - y), "click", "1"]
    command = f"{PYTHON} -m plotroom zones explore {shlex.quote(str(districts))} --screen xterm"
    with xterm(f"echo identify | {command} > part; mv part name", display, tmp_path):
        eventually(
            lambda: subprocess.call(click, env=display) == 0 and (tmp_path / "name").exists()
        )
    assert (tmp_path / "name").read_text() == "Larch\n"
