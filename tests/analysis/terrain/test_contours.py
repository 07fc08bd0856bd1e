"""Contour sheets: their lines, their lettering and their scale."""

from itertools import combinations

import numpy as np
import pytest
import shapely

from plotroom import InputError, PlotWarning, Sheet
from plotroom.analysis import terrain
from plotroom.analysis.inputs import Grid, read_grid
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.maps.lettering import BROWN
from plotroom.analysis.maps.plan import Plan, PlanStyle
from plotroom.analysis.maps.shapes import strings_of
from plotroom.analysis.terrain.land import Land
from plotroom.display import Strokes, Text
from plotroom.display.letter import letter
from plotroom.examples import DATA


def words(page):
    return [item.string for item in page.items if isinstance(item, Text)]


def figures(page):
    return [item for item in page.items if isinstance(item, Text) and item.pen == BROWN]


def brown(page):
    return np.concatenate(
        [strings_of(i.lines) for i in page.items if isinstance(i, Strokes) and i.pen == BROWN]
    )


def cone(x, y):
    return 100 - np.hypot(x - 50, y - 50)


def test_the_volcano_s_contours_agree_with_r(volcano, reference):
    known = reference["volcano_contours"]
    found = terrain.contour(volcano, levels=known["levels"]).report()["contours"]
    assert [each["lines"] for each in found] == known["r"]["lines"]
    assert [each["length"] for each in found] == pytest.approx(known["r"]["length"], rel=1e-9)


@pytest.mark.parametrize("smoothing", [1, 6])
def test_smoothed_contours_never_cross_on_the_roughest_ground(smoothing):
    sheet = terrain.contour(
        Grid(np.random.default_rng(0).normal(size=(12, 12))), interval=0.25, smoothing=smoothing
    )
    lines = [shapely.MultiLineString(list(sheet.lines(level))) for level in sheet.levels]
    assert sum(line.length > 0 for line in lines) > 3
    assert not any(a.intersects(b) for a, b in combinations(lines, 2))


def test_a_triangulation_s_contours_lie_at_their_level_with_high_ground_on_the_left():
    x, y = np.random.default_rng(1).random((2, 300)) * 100
    triangles = terrain.Triangulation.of(terrain.Survey.of(x, y, cone(x, y)))
    (ring,) = terrain.contour(triangles).lines(75)
    assert triangles.at(*ring.T) == pytest.approx(75)
    assert shapely.LinearRing(ring).is_ccw


@pytest.mark.parametrize("sign", [1, -1])
def test_heights_follow_the_curve_with_their_heads_uphill(gridded, sign):
    (page,) = (
        terrain.contour(gridded(lambda x, y: sign * cone(x, y) + 200), interval=2, spots=False)
        .draw()
        .pages
    )
    rings = [ring for ring in brown(page) if ring.is_closed]
    centre = np.array(min(rings, key=shapely.length).centroid.coords[0])
    assert len(figures(page)) >= 12
    for figure in figures(page):
        head, inwards = np.radians(figure.angle + 90), centre - figure.anchor
        assert sign * (inwards @ (np.cos(head), np.sin(head))) > 0.98 * np.linalg.norm(inwards)
    assert ("Round a hollow" in words(page)) == (sign < 0)


@pytest.mark.parametrize("name", ["volcano", "lexington"])
def test_no_height_touches_a_contour_or_any_other_lettering(name, request):
    grid = (
        read_grid(DATA / "lexington.csv") if name == "lexington" else request.getfixturevalue(name)
    )
    (page,) = terrain.contour(grid, interval=2).draw(portrait=name == "lexington").pages
    texts = [item for item in page.items if isinstance(item, Text)]
    inks = [shapely.MultiLineString(list(letter(text))) for text in texts]
    assert len(figures(page)) > 20
    assert shapely.STRtree(brown(page)).query(inks, "dwithin", 0.15).size == 0
    one, other = shapely.STRtree(inks).query(inks, "intersects")
    assert (one == other).all()


def test_the_stated_scale_is_the_scale_drawn(gridded):
    sheet = terrain.contour(gridded(cone), levels=[80], spots=False)
    (page,) = sheet.draw(scale=1000).pages
    assert "1:1 000" in words(page)
    assert shapely.bounds(max(brown(page), key=shapely.length)) @ (-1, 0, 1, 0) == pytest.approx(
        40, abs=0.1
    )
    with pytest.warns(PlotWarning, match="1:100 does not fit, so drew at 1:700"):
        assert "1:700" in words(sheet.draw(scale=100).pages[0])
    assert "1:250" in words(sheet.draw(units="feet").pages[0]) or "1:200" in words(
        sheet.draw(units="feet").pages[0]
    )
    with pytest.raises(InputError, match="units of length"):
        sheet.draw(scale=100, units="cubits")


def test_the_volcano_s_summit_and_crater_get_spot_heights(volcano):
    assert terrain.contour(volcano).spots[:2].tolist() == [[190, 300, 195], [290, 330, 148]]


def test_nothing_is_drawn_in_a_hole(gridded):
    grid = gridded(lambda x, y: np.where(np.hypot(x - 50, y - 50) < 20, np.nan, x))
    plan = Plan(Sheet(), grid.extent, PlanStyle(), title="")
    lines = Land.of(grid).relief(plan).lines(50)
    assert len(lines) == 2
    assert np.hypot(*(plan.frame.to_map(lines.points) - 50).T).min() == pytest.approx(20, abs=1.2)


def test_a_grid_in_degrees_is_laid_out_as_tobler_s_contur_does():
    inch = 19 / 8.32712 * np.pi / 180 * 6_371_000
    projection = Projection("+proj=stere +lat_0=54 +lon_0=-38 +R=6371000")
    land = Land.of(Grid(np.eye(8, 20), origin=(-63.5, 36.5))).projected(projection)
    corners = (
        shapely.get_coordinates(land.ground) - projection.forward(np.array([-54]), np.array([40]))
    ) / inch
    for corner in [(-2.6469, 2.3693), (3.0874, -2.0302)]:
        assert np.hypot(*(corners - corner).T).min() < 2e-4


@pytest.mark.parametrize(
    "values", [[[1, 1], [1, 1]], [[0, 1e-9], [0, 0]], [[1e9, 0, np.nan], [0, 5, 1]]]
)
@pytest.mark.parametrize(
    "sheet", [Sheet(), Sheet((335, 279), cell=(2.54, 4.23))], ids=["pen", "printer"]
)
def test_the_least_grid_goes_through_every_engine(values, sheet):
    grid = Grid(values)
    products = [
        f(grid)
        for f in (
            terrain.contour,
            terrain.slope,
            terrain.find_features,
            terrain.view,
            terrain.triangulate,
        )
    ]
    products += [
        terrain.volume(grid, 1),
        terrain.profile(grid, [(0, 0), (1, 1)]),
        terrain.slope(grid, "aspect"),
    ]
    for product in products:
        assert product.summary()
        assert product.draw(sheet).pages[0].bounds
