"""Chains, cleaning, dissolving, reduction and overlay, held against shapely and GDAL."""

import json
import subprocess

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from outside import FIXTURES, program, shared
from shapely import box

from plotroom import InputError, PlotWarning
from plotroom.analysis.inputs import Shapes, Table
from plotroom.analysis.zones import build_zones, neighbours, overlay, read_zones
from plotroom.examples import DATA

FORMS = [".geojson", ".shp", ".dictionary", ".chains", ".dime", ".sym"]
seeds = st.integers(0, 10**6)


def zones_of(*polygons, columns=None, **options):
    table = Table.of(columns or {"zone": range(1, len(polygons) + 1)})
    return build_zones(Shapes(np.array(polygons, dtype=object), table), **options)


def patchwork(seed, count=6, side=12):
    """Return zones made of random cells of a crumpled lattice: they have holes, parts and necks."""
    random = np.random.default_rng(seed)
    nodes = np.indices((side + 1, side + 1)).T + random.uniform(-0.3, 0.3, (side + 1, side + 1, 2))
    corners = np.stack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]], axis=2)
    cells = shapely.polygons(corners.reshape(-1, 4, 2))
    centres = shapely.points(random.uniform(0, side, (count, 2)))
    apart = shapely.distance(cells[:, None], centres) + random.uniform(0, 3, (len(cells), count))
    owners = apart.argmin(axis=1)
    polygons = [shapely.union_all(cells[owners == k]) for k in np.unique(owners)]
    numbers = np.arange(len(polygons))
    return zones_of(
        *polygons, columns={"zone": numbers, "people": 10 + numbers, "odd": numbers % 2}
    )


@pytest.fixture(scope="module")
def georgia():
    return read_zones(shared("data/zones/G_utm.shp"), key="AreaKey")


@given(seeds)
def test_chains_hold_each_boundary_once_and_give_back_the_polygons(seed):
    zones = patchwork(seed)
    chains = zones.chains
    assert chains.lines.lengths.sum() == pytest.approx(
        shapely.union_all(shapely.boundary(zones.polygons)).length
    )
    assert shapely.equals(chains.polygons(len(zones)), zones.polygons).all()
    for line, left, right in zip(chains.lines, chains.left, chains.right, strict=True):
        aside = 1e-6 * (line[1] - line[0])[::-1] * (-1, 1)
        assert zones.locate(*(line[:2].mean(axis=0) + np.array([aside, -aside])).T).tolist() == [
            left,
            right,
        ]


@given(seeds)
def test_dissolving_conserves_area_and_sums(seed):
    zones = patchwork(seed)
    merged = zones.dissolve("odd", sums=["people"], means=["zone"])
    for k, polygon in enumerate(merged.polygons):
        own = zones.numbers("odd") == k
        assert polygon.equals(shapely.union_all(zones.polygons[own]))
        assert merged.numbers("people")[k] == zones.numbers("people")[own].sum()
        mean = np.average(zones.numbers("zone")[own], weights=zones.areas[own])
        assert merged.numbers("zone")[k] == pytest.approx(mean)


@settings(max_examples=25)
@given(seeds, st.sampled_from([0, 0.3]))
def test_overlay_conserves_area_and_sums(seed, sliver):
    first, second = patchwork(seed), patchwork(seed + 1, 4)
    units = overlay(first, second, sums=["people"], sliver=sliver)
    whole = shapely.union_all([*first.polygons, *second.polygons])
    assert np.nansum(units.numbers("people")) == pytest.approx(first.numbers("people").sum())
    assert units.areas.sum() == pytest.approx(whole.area, rel=0.01 if sliver else 1e-9)
    assert shapely.coverage_is_valid(units.polygons)
    assert units.areas.min() >= sliver
    if not sliver:
        common = shapely.area(shapely.intersection(first.polygons[:, None], second.polygons))
        expected = first.numbers("people") / first.areas @ common
        gathered = overlay(first, second, sums=["people * 1"], onto=True)
        assert gathered.table.numbers("people * 1") == pytest.approx(expected)


def test_zones_that_share_no_ground_are_not_overlaid():
    with pytest.raises(InputError, match="share no ground"):
        overlay(zones_of(box(0, 0, 1, 1)), zones_of(box(5, 5, 6, 6)))


def check_reduction(zones, **how):
    thinned = zones.reduce(**how)
    before, after = (shapely.union_all(each.polygons) for each in (zones, thinned))
    assert shapely.is_valid(thinned.polygons).all()
    assert thinned.areas.min() > 0
    assert after.area == pytest.approx(thinned.areas.sum()), "zones overlap"
    holes = [shapely.get_num_interior_rings(shapely.get_parts(u)).sum() for u in (before, after)]
    assert holes[0] == holes[1], "a gap has opened"
    assert neighbours(thinned).pairs.tolist() == neighbours(zones).pairs.tolist()
    return thinned


@given(seeds, st.floats(0.05, 20))
def test_reduction_leaves_no_gap_or_overlap(seed, tolerance):
    zones = patchwork(seed)
    thinned = check_reduction(zones, tolerance=tolerance)
    moved = shapely.hausdorff_distance(*(shapely.boundary(z.polygons) for z in (zones, thinned)))
    assert moved.max() <= tolerance


def test_each_level_of_detail_keeps_georgia_whole(georgia):
    points = [check_reduction(georgia, detail=k).report()["points"] for k in range(1, 11)]
    assert points == sorted(set(points))
    assert points[0] < points[-1] / 4


@pytest.mark.parametrize("corners", [False, True])
def test_neighbours_agree_with_shapely(georgia, corners):
    one, other = np.triu_indices(len(georgia), 1)
    pattern = "****T****" if corners else "****1****"
    near = shapely.intersects(georgia.polygons[one], georgia.polygons[other])
    near[near] = shapely.relate_pattern(
        georgia.polygons[one[near]], georgia.polygons[other[near]], pattern
    )
    assert neighbours(georgia, corners=corners).pairs.tolist() == np.c_[one, other][near].tolist()


@settings(max_examples=15)
@given(seeds)
def test_a_grid_has_the_zone_at_each_centre(seed):
    zones = patchwork(seed)
    grid = zones.grid("people", cell=0.37)
    x, y = np.meshgrid(grid.x, grid.y)
    expected = np.append(zones.numbers("people"), np.nan)[zones.locate(x, y)]
    np.testing.assert_array_equal(grid.values, expected)


def test_a_vertex_on_one_side_only_still_makes_one_boundary():
    zones = zones_of(box(0, 0, 2, 1), box(0, 1, 1, 2), box(1, 1, 2, 2))
    assert zones.report()["shared_length"] == 3


def test_a_crossed_ring_is_repaired_and_named():
    bow = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    with pytest.warns(PlotWarning, match="repaired 1 invalid.*row 2 has self-intersection at 1 1"):
        assert zones_of(box(5, 5, 6, 6), bow).areas.tolist() == [1, 2]


def test_the_smaller_of_two_overlapping_zones_keeps_the_ground():
    with pytest.warns(PlotWarning, match="overlap in 1 places"):
        zones = zones_of(box(0, 0, 4, 4), box(1, 1, 2, 2))
    assert (zones.areas.tolist(), zones.report()["holes"]) == ([15, 1], 1)


def test_rows_with_one_key_are_one_zone():
    parts = box(0, 0, 1, 1), box(1, 0, 2, 1), box(5, 0, 6, 1)
    zones = zones_of(*parts, columns={"state": "aaa"}, key="state")
    assert (len(zones), zones.report()["parts"], zones.report()["shared_length"]) == (1, 2, 0)


def test_snapping_closes_a_crack_and_slivers_join_a_neighbour():
    assert zones_of(box(0, 0, 1, 1), box(1.01, 0, 2, 1), snap=0.02).report()["shared_length"] == 1
    notched = shapely.Polygon([(1, 0), (2, 0), (2, 1), (1, 1), (1.01, 0.5)])
    assert zones_of(box(0, 0, 1, 1), notched, sliver=0.01).areas.sum() == pytest.approx(2)


def test_loose_lines_enclose_zones_that_points_name():
    lines = [box(0, 0, 4, 2).boundary, shapely.LineString([(1, -0.5), (1, 1.98)])]
    shapes = *lines, shapely.Point(0.5, 1), shapely.Point(3, 1)
    columns = {"name": ["", "", "west", "east"]}
    with pytest.warns(PlotWarning, match="label the same face"):
        assert len(zones_of(*shapes, columns=columns)) == 1
    zones = zones_of(*shapes, columns=columns, snap=0.05)
    assert dict(zip(zones.keys, zones.areas.round(1), strict=True)) == {"west": 2, "east": 6}


def same_zones(ours, theirs):
    order = np.argsort(theirs.areas)[np.argsort(np.argsort(ours.areas))]
    return (shapely.area(ours.polygons ^ theirs.polygons[order]) < 1e-5 * ours.areas).all()


@pytest.mark.parametrize("suffix", FORMS)
@pytest.mark.parametrize("seed", range(4))
def test_every_form_holds_holes_and_islands(tmp_path, suffix, seed):
    zones = patchwork(seed) if seed else read_zones(DATA / "districts.geojson")
    zones.save(path := tmp_path / f"zones{suffix}")
    found = read_zones(path)
    assert same_zones(zones, found)
    assert suffix == ".sym" or sorted(found.keys) == sorted(zones.keys)


@pytest.mark.parametrize("suffix", FORMS[2:])
def test_the_first_version_of_each_form_opens(suffix):
    zones = read_zones(FIXTURES / "formats" / f"fields-1{suffix}")
    assert same_zones(
        zones_of(
            box(10, 20, 14, 24) - box(11, 21, 12, 22), box(14, 20, 16, 24) | box(17, 20, 18, 21)
        ),
        zones,
    )


def test_gdal_reads_our_shapefile(tmp_path):
    read_zones(DATA / "districts.geojson").save(tmp_path / "d.shp")
    text = subprocess.check_output(
        [program("ogr2ogr"), "-f", "GeoJSON", "/vsistdout/", tmp_path / "d.shp"]
    )
    theirs, ours = (
        json.loads(t)["features"] for t in (text, (DATA / "districts.geojson").read_text())
    )
    for one, other in zip(theirs, ours, strict=True):
        assert one["properties"] == other["properties"]
        assert shapely.geometry.shape(one["geometry"]).equals(
            shapely.geometry.shape(other["geometry"])
        )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# plotroom chains 2\nchain,left,right,x,y\n1,a,,0,0\n", "version 2"),
        ("chain,left,right,x,y\n1,a,,0,0\n1,a,,1,0\n1,a,,1,1\n", "'a' does not close at 0, 0"),
        ("chain,left,right,x,y\n1,a,,0,0\n1,a,,1,0\n2,a,,1,1\n", "line 4: a chain has only one"),
        ("chain,left,right,x,y\n1,a,,0,0\n1,a,,2,2\n1,a,,2,0\n1,a,,0,2\n1,a,,0,0\n", "'a' cross"),
        ("point,x,y,zone,points\n1,0,0,,\n,,,a,1 2\n", "line 3: there is no point '2'"),
        ('WKT,id\n"LINESTRING (0 0, 1 1)",1\n', "enclose nothing"),
    ],
)
def test_a_faulty_file_is_named(tmp_path, text, words):
    (path := tmp_path / "zones.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        read_zones(path)


@pytest.mark.parametrize("row", ['a,"{}"', "a;{}", "a\t{}"])
def test_the_spaces_in_well_known_text_are_not_taken_for_separators(tmp_path, row):
    rows = [row.format(each) for each in ("WKT", box(0, 0, 1, 1).wkt, box(1, 0, 3, 1).wkt)]
    (path := tmp_path / "zones.csv").write_text("\n".join(rows))
    assert read_zones(path).areas.tolist() == [1, 2]
