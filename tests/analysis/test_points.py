"""Tobler's point programs, against the digest's computed values, pyproj, scipy and shapely."""

import itertools

import numpy as np
import pyproj
import pytest
import shapely
from outside import shared
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import pdist, squareform

from plotroom import InputError, PlotWarning
from plotroom.analysis import points
from plotroom.analysis.inputs import read_grid, read_table
from plotroom.analysis.points.distance_files import read_distances


def sample(name):
    return read_table(shared(f"data/programs/tobler-{name}.csv"))


def cloud(seed, *shape):
    return np.random.default_rng(seed).uniform(0, 100, shape)


def test_the_ellipse_of_detroit():
    (found,) = points.standard_ellipses(*map(sample("detroit-1837").numbers, "xy")).ellipses
    figures = {"x": 244.5, "y": 132, "sxx": 124.75, "syy": 301, "sxy": -91.5, "angle": 113.038}
    figures |= {"standard_distance": 20.6337, "major": 18.4367, "minor": 9.2649}
    figures |= {"area": 536.629, "circularity": 0.50253}
    assert {name: getattr(found, name) for name in figures} == pytest.approx(figures, rel=1e-5)
    reach = found.ring[0] - (found.x, found.y)
    assert np.degrees(np.arctan2(*reach[::-1])) == pytest.approx(found.angle)


def test_a_weight_is_so_many_points():
    (x, y), weights = cloud(0, 2, 9), np.arange(9)
    one = points.standard_ellipses(x, y, weights).ellipses[0]
    other = points.standard_ellipses(x.repeat(weights), y.repeat(weights)).ellipses[0]
    assert one.ring == pytest.approx(other.ring)


def test_pelto_s_classes():
    rows = np.array([(70, 20, 10), (45, 10, 45), (1, 1, 1), (1, 0, 0)])
    found = points.classify_mixtures(dict(zip("abc", rows.T, strict=True)))
    assert (found.classes.tolist(), found.groups.tolist()) == ([1, 2, 3, 1], [1, 5, 7, 1])
    assert found.dominance == pytest.approx([60, 75, 66.667, 0], abs=1e-3)
    assert found.entropy == pytest.approx([72.985, 86.374, 100, 0], abs=1e-3)


def test_the_radius_of_a_town():
    towns = [0, 50], [0, 0], [1e5, 1e6]
    assert points.population_circles(*towns).radii == pytest.approx([3.4709, 9.5597], abs=1e-4)
    assert points.population_circles(*towns, units="km").radii[0] == pytest.approx(5.5859, abs=1e-4)


def test_great_circles_agree_with_pyproj():
    east, north = cloud(1, 2, 40) * [[3.6], [1.8]] - [[180], [90]]
    east[:4], north[:4] = [0, 0, 180, 1e-7], [90, 0, 1e-3, 0]
    found = points.great_circles(east, north)
    one, other = np.triu_indices(40, 1)
    sphere = pyproj.Geod(a=found.radius, f=0)
    bearings, _, distances = sphere.inv(east[one], north[one], east[other], north[other])
    assert found.distances[one, other] == pytest.approx(distances, rel=1e-9)
    assert found.bearings[one, other][one > 3] == pytest.approx(bearings[one > 3] % 360)
    assert (found.radius, found.distances[0, 1]) == pytest.approx((6378.278, 10018.976), abs=1e-3)


@pytest.mark.parametrize("count", [3, 30, 450])
def test_plane_distances_are_recovered(count):
    apart = pdist(cloud(count, count, 2))
    found = points.coordinates_from(squareform(apart))
    assert pdist(found.coordinates) == pytest.approx(apart)
    assert (found.multiplier, found.eigenvalues.sum()) == pytest.approx((1, found.trace))


@pytest.mark.parametrize(
    "text",
    [
        "name,a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0",
        "a\nb 3\nc 4 5",
        "0\n3 0\n4 5 0",
        "0,\n3,0,\n4,5,0,",
        "a;b;c\n0;3;4\n;0;5\n;;0",
    ],
)
def test_a_table_of_distances_may_be_half_filled(tmp_path, text):
    (path := tmp_path / "d.csv").write_text(text)
    matrix, names = read_distances(path)
    assert pdist(points.coordinates_from(matrix).coordinates) == pytest.approx([3, 4, 5])
    assert names == (list("abc") if "a" in text else None)


def test_a_comma_that_may_mark_thousands_is_not_guessed_at(tmp_path):
    (path := tmp_path / "d.csv").write_text('a,0\nb,"2,966",0\n')
    with pytest.raises(InputError, match="decimals or thousands"):
        read_distances(path)


def test_a_row_of_totals_is_not_a_place(tmp_path):
    (path := tmp_path / "d.csv").write_text("name,a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\nTotal,7,8,9\n")
    with pytest.warns(PlotWarning, match="left out line 5"):
        matrix, names = read_distances(path)
    assert (matrix.tolist(), names) == ([[0, 3, 4], [3, 0, 5], [4, 5, 0]], list("abc"))


def test_morton_s_regression():
    table = sample("morton-italy")
    (pair,) = points.scatter({name: table.numbers(name) for name in ("v3", "v5")}).pairs
    figures = [pair[key] for key in ("intercept", "slope", "r", "n")]
    assert figures == pytest.approx([-21.3357, 1.1297, 0.97311, 23], abs=5e-5)


def test_each_pair_has_a_page_and_its_own_rows():
    found = points.scatter({"a": [1, 2, 3], "b": [2, np.nan, 6], "c": [3, 1, 2]})
    assert [pair["n"] for pair in found.pairs] == [2, 3, 2]
    assert len(found.draw().pages) == 3
    assert (
        len(points.scatter({"a": [1, 2, 3], "b": [1, 4, 9]}, against="b", squares=True).pairs) == 3
    )


def test_the_gridded_value_of_the_digest(cli, tmp_path):
    (tmp_path / "p.csv").write_text("0,0,10\n4,0,20\n0,4,30\n4,4,40\n2,5,50\n6,2,60\n9,9,70\n")
    for power, expected in ((1, 18.95398), (2, 15.24288)):
        cli("points", "grid", "p.csv", "--cell", 1, "--power", power, "--save", "g.asc")
        assert read_grid("g.asc").at(1, 1) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_thiessen_polygons_and_orders_agree_with_shapely_and_scipy(seed):
    places, window = cloud(seed, 30, 2), shapely.box(0, 0, 100, 100)
    found = points.thiessen(*places.T, order=3, window=window.bounds)
    diagram = shapely.voronoi_polygons(shapely.multipoints(places), extend_to=window, ordered=True)
    cells = shapely.get_parts(diagram) & window
    assert shapely.area(cells ^ found.polygons).max() < 1e-6
    steps = shortest_path(shapely.distance(cells[:, None], cells) < 1e-9, unweighted=True)
    assert (found.orders.toarray() == np.where(steps > 3, 0, steps)).all()
    added = points.thiessen(*np.vstack([places, (41, 57)]).T, window=window.bounds).pairs
    first = [k for k, order in found.neighbours_of(41, 57).items() if order == 1]
    assert first == sorted(added[added[:, 1] == 30, 0])


def test_polygons_that_meet_at_a_point_are_not_neighbours():
    assert len(points.thiessen(*np.indices((3, 3)).reshape(2, -1)).pairs) == 12
    assert sorted(points.thiessen([0, 1, 2], [0, 1, 2]).pairs.tolist()) == [[0, 1], [1, 2]]


@pytest.mark.parametrize("count", [9, 60, 900])
def test_free_grouping_agrees_with_scipy(count):
    values = cloud(count, count, 3)
    found, theirs = (
        points.group(dict(zip("abc", values.T, strict=True)), groups=2),
        linkage(values, "centroid"),
    )
    assert found.joins[:, 2] == pytest.approx(theirs[:, 2] ** 2)
    assert found.joins[:, 3].tolist() == theirs[:, 3].tolist()
    theirs[:, 2] = np.arange(count - 1)
    assert len(set(zip(found.groups, fcluster(theirs, 2, "maxclust"), strict=True))) == 2


def test_the_joins_of_the_digest():
    assert points.group({"z": [0, 1, 4, 10]}).joins[:, 2] == pytest.approx(
        [1, 12.25, 69.4444], abs=1e-4
    )


@pytest.mark.parametrize("seed", range(4))
def test_constrained_grouping_agrees_with_a_search_of_every_pair(seed):
    x, y, z = cloud(seed, 3, 25)
    pairs = {*map(tuple, points.thiessen(x, y).pairs.tolist())}
    groups, expected = {k: [k] for k in range(25)}, []
    while len(groups) > 1:
        square, low, high = min(
            ((z[groups[a]].mean() - z[groups[b]].mean()) ** 2, a, b)
            for a, b in itertools.combinations(groups, 2)
            if any((min(p), max(p)) in pairs for p in itertools.product(groups[a], groups[b]))
        )
        groups[low] += groups.pop(high)
        expected.append((low, high, square))
    assert points.group({"z": z}, touching=list(pairs)).joins[:, :3] == pytest.approx(
        np.array(expected)
    )


def test_parts_that_do_not_touch_stay_apart():
    with pytest.warns(PlotWarning, match="2 parts"):
        found = points.group({"z": [1, 2, 1, 2]}, groups=1, touching=[(0, 1), (2, 3)])
    assert found.groups.tolist() == [1, 1, 2, 2]
    assert found.draw().pages[0].items


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: points.great_circles(*cloud(0, 2, 5001) / 2), "limit is 5,000"),
        (lambda: points.group({"z": cloud(0, 20_001)}), "limit is 20,000"),
        (lambda: points.great_circles([0], [95]), "no longitude and latitude"),
        (lambda: points.thiessen([0, 1, 0], [0, 1, 0]), "points 1 and 3 are in one place"),
        (lambda: points.coordinates_from([[0, np.nan], [np.nan, 0]]), "places 1 and 2 need"),
        (lambda: points.classify_mixtures({"a": [1, 0], "b": [1, 0]}), "mixture 2"),
        (lambda: points.standard_ellipses([0, 1], [0, 1], [0, 0]), "no weight"),
    ],
)
def test_what_cannot_be_done_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
