"""Maps of zones, measured on what the plotter draws."""

import itertools

import numpy as np
import pytest
import shapely
from outside import shared
from pictures import pixels_of

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.analysis.inputs import Shapes, Table, read_table
from plotroom.analysis.maps.classing import Classes
from plotroom.analysis.zones import build_zones, map_zones, read_zones
from plotroom.devices import load_profile
from plotroom.display import Marks, Polylines, Strokes, Text
from plotroom.examples import DATA

PLOTTER = load_profile("hp7475a").sheet()


@pytest.fixture(scope="module")
def districts():
    return read_zones(DATA / "districts.geojson").join(read_table(DATA / "districts.csv"))


def items(drawing, kind):
    return [item for item in drawing.pages[0].items if isinstance(item, kind)]


def strip(count):
    squares = shapely.box(np.arange(count), 0, np.arange(count) + 1, 1)
    return build_zones(Shapes(squares, Table.of({"zone": range(count)})))


@pytest.mark.parametrize("name", ["G_utm", "mexicojoin"])
def test_the_pen_draws_each_boundary_once(cli, name):
    path = shared(f"data/zones/{name}.shp")
    assert cli("zones", "map", path, "--bare", "--no-degrees", "-o", "bare.hpgl").status == 0
    drawn = Polylines.join(each.lines for each in items(plotroom.read("bare.hpgl"), Strokes))
    zones = read_zones(path)
    union = shapely.union_all(shapely.boundary(zones.polygons)).length
    expected = union * drawn.bounds.width / zones.extent.width
    assert drawn.lengths.sum() == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("cover", [0.05, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9])
def test_classless_hatching_has_the_ink_that_was_meant(cover):
    mapped = map_zones(strip(3), [0.05, cover, 0.9], show="classless", exponent=1)
    drawing = mapped.draw(PLOTTER, bare=True, window=(1.01, 0.01, 1.99, 0.99))
    plot = plotroom.read(plotroom.encode(drawing, "hpgl", optimize=False))
    red = pixels_of(plotroom.encode(plot, "png", dpi=250))[..., 0]
    rows, columns = np.array(red.shape) // 2
    ink = (255 - red[rows - 700 : rows + 700, columns - 700 : columns + 700]) / (255 - red.min())
    assert ink.mean() == pytest.approx(cover, abs=0.03)


@pytest.mark.parametrize("seed", range(5))
def test_natural_classes_are_the_best_of_all(seed):
    values = np.sort(np.random.default_rng(seed).lognormal(size=14).round(1))

    def spread(groups):
        return sum(group.var() * len(group) for group in groups)

    best = min(spread(np.split(values, cuts)) for cuts in itertools.combinations(range(1, 14), 3))
    index = Classes.of(values, 4).index(values)
    assert spread(values[index == k] for k in range(4)) == pytest.approx(best)


def test_the_other_classings():
    values = np.arange(12.0) ** 2
    assert Classes.of(values, 2, "equal").limits.tolist() == [0, 60.5, 121]
    assert np.bincount(Classes.of(values, 4, "quantile").index(values)).tolist() == [3] * 4
    assert Classes.of(values, levels=[9, 50]).names() == ["0 to 9", "9 to 50", "50 to 121"]
    assert Classes.of(np.ones(3)).names() == ["1"]


def test_the_ten_hatchings_grow_darker_on_the_plotter():
    drawing = map_zones(strip(10), np.arange(10), classes=10, classing="equal").draw(
        PLOTTER, bare=True
    )
    plot = plotroom.read(plotroom.encode(drawing, "hpgl"))
    ink = 255 - pixels_of(plotroom.encode(plot, "png", dpi=100))[..., 0]
    inked = ink[ink.any(axis=1)][:, ink.any(axis=0)]
    darkness = [part[8:-8, 8:-8].mean() for part in np.array_split(inked, 10, axis=1)]
    assert (np.diff(darkness) > 0).all()


def test_dots_fall_in_their_own_zones(districts):
    mapped = map_zones(districts, "people", show="dots", dot=5000)
    dots = max(items(mapped.draw(PLOTTER, bare=True), Marks), key=lambda each: len(each.points))
    assert len(dots.points) == np.floor(districts.numbers("people") / 5000 + 0.5).sum()
    found = [mapped.zone_at(x, y, PLOTTER, bare=True) for x, y in dots.points[:12]]
    assert (
        found
        == np.repeat(range(26), np.floor(districts.numbers("people") / 5000 + 0.5).astype(int))[
            :12
        ].tolist()
    )


def test_a_label_lies_in_its_zone(districts):
    mapped = map_zones(districts, "income", labels="name")
    names = [text for text in items(mapped.draw(PLOTTER), Text) if text.string in districts.keys]
    assert len(names) > 20
    for text in names[::4]:
        assert districts.keys[mapped.zone_at(*text.anchor, PLOTTER)] == text.string


def test_unmatched_keys_and_missing_values_are_named(districts):
    table = Table.of({"district": ["ALDER", " bírch", "Atlantis"], "rain": [1, 2, 3]})
    with pytest.warns(PlotWarning) as remarks:
        zones = districts.join(table, ["name", "district"])
    assert "24 of the name keys have no row: Cedar" in str(remarks[0].message)
    assert "1 of its rows match nothing: Atlantis" in str(remarks[1].message)
    mapped = map_zones(zones, "rain")
    assert len(mapped.report()["missing"]) == 24
    assert "No data (24)" in [text.string for text in items(mapped.draw(), Text)]


def test_a_key_that_is_given_twice_is_refused(districts):
    with pytest.raises(InputError, match="row 2: the key 'elm' is also on row 1"):
        districts.join(Table.of({"name": ["Elm", "elm"], "rain": [1, 2]}), "name")


def test_degrees_with_no_prj_are_said_to_be_and_marked_on_the_frame(cli):
    outcome = cli("zones", "map", shared("data/zones/mexicojoin.shp"), "-o", "m.plot")
    assert "no coordinate system is named; took degrees" in outcome.err
    texts = {text.string: text.anchor for text in items(plotroom.read("m.plot"), Text)}
    assert texts["110°W"][0] < texts["90°W"][0]
    assert texts["20°N"][1] < texts["30°N"][1]


@pytest.mark.parametrize(
    ("value", "options", "words"),
    [
        ("incom", {}, "income"),
        ("region", {"show": "dots"}, "need numbers"),
        ("0 - people", {"show": "circles"}, "less than none"),
        ("people / 0", {}, "no zone has a value"),
        ("people", {"classes": 11}, "number of classes"),
        ("people", {"show": "dots", "dot": 1}, "limit is 200,000"),
        ([1, 2], {}, "each of the 26 zones"),
    ],
)
def test_a_map_that_cannot_be_made_says_why(districts, value, options, words):
    with pytest.raises(InputError, match=words):
        map_zones(districts, value, **options).draw()


def test_a_doubtful_number_is_still_doubtful_once_joined(tmp_path):
    (path := tmp_path / "t.csv").write_text("zone;rent\n0;17.220\n1;18.590\n")
    with pytest.raises(InputError, match=r"joined table, line 2, column 'rent'.*thousands"):
        strip(2).join(read_table(path)).numbers("rent")
