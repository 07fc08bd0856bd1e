import json
import re

import pytest
from specimens import DEGENERATE, SIZE, sampler

from plotroom import InputError, encode, read
from plotroom.devices import load_profile
from plotroom.devices.replay import job
from plotroom.display import Drawing, Strokes

pytestmark = pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")


def job_in(page):
    return json.loads(re.search(rb'type="application/json">(.*?)</script>', page)[1])


@pytest.mark.parametrize(
    ("format", "device", "look"),
    [("hpgl", "hp7475a", "pen"), ("tek", "tek4014", "tube"), ("prn", "ibm1403", "printer")],
)
def test_a_replay_lasts_as_long_as_the_device_takes(format, device, look):
    drawn = read(encode(DEGENERATE["blank between"], format, optimize=False), format=format)
    found = job_in(encode(drawn, "html"))
    assert found["look"] == look
    seconds = sum(page["seconds"] for page in found["pages"])
    assert seconds == pytest.approx(load_profile(device).seconds(drawn))


def test_a_drawing_of_no_device_is_routed_as_a_plotter_would_have_it():
    lines = [[(x, 10), (x, 20)] for x in (10, 200, 12, 202, 14, 204)]
    routed, plain = (
        job_in(encode(Drawing.of(SIZE, [Strokes.of(lines)]), "html", optimize=choice))["pages"][0]
        for choice in (True, False)
    )
    assert routed["count"] == plain["count"] == 12
    assert routed["seconds"] < plain["seconds"] - 1


def test_too_many_points_are_refused(monkeypatch):
    monkeypatch.setattr(job, "MAX_POINTS", 100)
    with pytest.raises(InputError, match="at most 100 points"):
        encode(sampler(), "html", optimize=False)
