"""Each engine's map, as the plotter, the tube and the printer receive it."""

from functools import cache

import pytest

import plotroom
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


DISTRICTS = "districts.geojson --table districts.csv --units km"
COMMANDS = {
    "symap": "symap mexico.sym",
    "contour": "terrain contour lexington.csv --interval 10",
    "view": "terrain view lexington.csv --lines rows",
    "classes": f"zones map {DISTRICTS} --z income --labels name",
    "classless": f"zones map {DISTRICTS} --z farming/people --show classless",
    "dots": f"zones map {DISTRICTS} --z people --show dots --dot 4000 --over basins.csv",
    "faults": "zones check miscoded.dime",
    "addresses": "zones match homes.csv town.dime",
    "parcels": "zones parcels farms.csv --by elevator",
    "ellipse": "points ellipse towns.csv --weights people",
    "circles": "points circles towns.csv --units km",
    "mixtures": "points mixtures towns.csv --variables farming,industry,services",
    "scatter": "points scatter towns.csv --variables people,income",
    "distances": "points distances cities.csv",
    "coordinates": "points coordinates distances.csv",
    "thiessen": "points thiessen towns.csv",
    "grid": "points grid towns.csv --z income --interval 2000 --bands alternate",
    "group": "points group towns.csv --variables income --groups 4",
    "cells": "matrix map people1960.txt --classes 5 --classing natural",
    "gradient": "matrix gradient people1960.txt",
    "smooth": "matrix smooth people1960.txt",
    "dyads": "matrix dyads people1960.txt --count 1",
    "neighbourhood": "matrix neighbourhood people1960.txt people1970.txt --dots",
    "forecast": "matrix forecast people1970.txt --weights weights.txt",
    "layers": "landuse layers valley.toml vegetation",
    "attractiveness": "landuse attractiveness valley.toml stables",
    "impact": "landuse impact valley.toml erosion",
    "plan": "landuse check valley.toml cautious",
    "score": "landuse score valley.toml cautious",
}
on_each_device = pytest.mark.parametrize("device", ["hp7475a", "tek4014", "ibm1403"])


@on_each_device
@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.filterwarnings("ignore:there are 2 sheets")
def test_command(golden, cli, among_the_data, name, device):
    assert cli(*COMMANDS[name].split(), "--device", device, "-o", "map.plot").status < 2
    paper = "8lpi" if (name, device) == ("symap", "ibm1403") else None
    # Later pages are like the second, or are SYMAP's listing.
    drawing = plotroom.Drawing(plotroom.read("map.plot").pages[: 9 if paper else 2])
    golden.check(drawing, device=device, paper=paper, optimize=False, relative=True)


@on_each_device
@pytest.mark.parametrize("name", MAPS)
def test_the_map_is_unchanged(golden, name, device):
    fit, style = MAPS[name]
    drawing = fit().draw(load_profile(device).sheet(), **style)
    # The comparison ignores the order of strokes, and relative moves make smaller files.
    golden.check(drawing, device=device, optimize=False, relative=True)
