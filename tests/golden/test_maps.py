"""Each engine's map, as the plotter, the tube and the printer receive it."""

from functools import cache

import pytest

from plotroom.analysis import surfaces
from plotroom.analysis.inputs import read_table
from plotroom.devices.profile_files import load_profile
from plotroom.examples import DATA


def columns(file, *names):
    return map(read_table(DATA / file).numbers, names)


@cache
def unwin():
    return surfaces.fit_trend(*columns("unwin10.csv", "x", "y", "z"), order=2)


@cache
def wrigley():
    shops = read_table(DATA / "wrigley144.csv").labels("shops")
    return surfaces.fit_probability(
        *columns("wrigley144.csv", "u", "v"), shops, order=2, name="shops"
    )


@cache
def ontario():
    published = [(322, 260), (296, 291), (311, 263), (257, 123), (303, 326)]
    towns = columns("ontario.csv", "x", "y", "growth")
    return surfaces.fit_origins(*towns, origins=published, name="growth")


@cache
def station():
    x, y, changed, a, b = columns("lattice18.csv", "x", "y", "changed", "distance", "vacant")
    return surfaces.fit_local(x, y, changed, {"distance": a, "vacant": b}, name="changed")


MAPS = {
    "trend": (unwin, {}),
    "section": (unwin, {"maps": "section"}),
    "probability": (wrigley, {"maps": "overview"}),
    "origins": (ontario, {"y_down": True}),
    "local": (station, {"maps": "ratio"}),
}


@pytest.mark.parametrize("device", ["hp7475a", "tek4014", "ibm1403"])
@pytest.mark.parametrize("name", MAPS)
def test_the_map_is_unchanged(golden, name, device):
    fit, style = MAPS[name]
    drawing = fit().draw(load_profile(device).sheet(), **style)
    # The comparison ignores the order of strokes, and relative moves make smaller files.
    golden.check(drawing, device=device, optimize=False, relative=True)
