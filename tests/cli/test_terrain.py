"""`plotroom terrain` and `plotroom symap`."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import shapely
from outside import shared

from plotroom.analysis.inputs import read_grid
from plotroom.examples import DATA

LEXINGTON, LEVELS = DATA / "lexington.csv", DATA / "levels.csv"


def load(name):
    return json.loads(Path(name).read_text())


def test_saved_contours_are_lines_with_a_level_as_long_as_r_s(cli):
    assert (
        cli(
            "terrain",
            "contour",
            shared("data/surfaces/volcano.csv"),
            "--levels",
            "120.5,160.5",
            "--save",
            "c.geojson",
        ).status
        == 0
    )
    found = [
        (each["properties"]["level"], shapely.geometry.shape(each["geometry"]))
        for each in load("c.geojson")["features"]
    ]
    assert [(level, line.geom_type) for level, line in found] == [
        (120.5, "LineString"),
        *[(160.5, "LineString")] * 2,
    ]
    assert found[0][1].length == pytest.approx(2111.02500991609)


def test_kriging_gives_gstat_s_value_and_saves_its_variance(cli):
    flags = "--z log_zinc --variogram spherical,0.05,0.59,900 --at 180000,331500 --cell 100"
    flags += " --save-variance v.asc --report r.json"
    assert cli("terrain", "grid", shared("data/surfaces/meuse.csv"), *flags.split()).status == 0
    (row,) = load("r.json")["predictions"]
    assert (row["z"], row["variance"]) == pytest.approx((5.05297507942891, 0.209604948591834))
    assert read_grid("v.asc").at(180000, 331500) == pytest.approx(row["variance"])


def test_a_scanned_sheet_becomes_a_grid(cli):
    rings = "".join(
        f'<circle cx="50" cy="50" r="{r}" fill="none" stroke="black" stroke-width="0.3"/>'
        for r in (10, 20, 30, 40)
    )
    Path("hill.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm"'
        f' viewBox="0 0 100 100">{rings}</svg>'
    )
    assert cli("convert", "hill.svg", "-o", "hill.png", "--dpi", 300).status == 0
    assert cli("scan", "hill.png", "--save", "traced.geojson").status == 0
    assert (
        cli(
            "terrain",
            "grid",
            "traced.geojson",
            "--tag",
            "5,50,100,45,50,130",
            "--cell",
            1,
            "--save",
            "hill.asc",
        ).status
        == 0
    )
    assert read_grid("hill.asc").at([25, 50, 65], [50, 85, 50]) == pytest.approx(
        [115, 105, 125], abs=0.5
    )


def test_profiles_are_told_apart_by_their_numbers(cli):
    rows = [f"{x},{y},{x + 0.5 * (-1) ** y},{y}" for y in range(12) for x in range(12)]
    Path("scan.csv").write_text("\n".join(["x,y,z,profile", *rows]))
    assert (
        cli(
            "terrain", "grid", "scan.csv", "--scan", "profile", "--cell", 1, "--save", "g.asc"
        ).status
        == 0
    )
    assert read_grid("g.asc").values == pytest.approx(np.tile(np.arange(12), (12, 1)), abs=1e-3)


def test_a_mesh_is_saved_with_each_face_on_three_of_its_vertices(cli):
    assert (
        cli("terrain", "triangulate", LEVELS, "--save", "m.obj", "--save", "m.geojson").status == 0
    )
    lines = [line.split() for line in Path("m.obj").read_text().splitlines()]
    faces = np.array([line[1:] for line in lines if line[0] == "f"], dtype=int)
    assert (faces.min(), faces.max(), len(faces)) == (1, 260, len(load("m.geojson")["features"]))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (
            ["grid", LEVELS, "--method", "linear", "--noise", 1],
            "--noise does not go with --method linear",
        ),
        (["grid", LEVELS, "--save-variance", "v.asc"], "only --method kriging"),
        (["grid", LEVELS, "--variogram", "sphere"], "did you mean 'spherical'"),
        (["grid", LEVELS, "--method", "merrill"], "needs traced contours"),
        (["grid", LEVELS, "--window", "5,5,0,0"], "west, south, east and north"),
        (["slope", LEVELS], "plotroom terrain grid"),
        (["contour", LEXINGTON, "--interval", "0.001"], "over 500 levels"),
        (["contour", LEXINGTON, "--window", "90,90,99,99", "-o", "a.png"], "within the window"),
        (["volume", LEXINGTON], "one of --after and --level"),
        (["profile", LEXINGTON, "--line", "1,2,3"], "an x and a y"),
        (["profile", LEXINGTON], "--line"),
        (["veiw", LEXINGTON], "did you mean 'view'"),
    ],
)
def test_what_cannot_be_done_is_refused_in_a_line(cli, words, message):
    assert cli("terrain", *words).refused(message)
    assert not list(Path().iterdir())


def test_a_table_and_an_outline_make_the_map_that_their_deck_does(cli):
    points = [(1, 1, 5), (1, 5, 9), (3, 2, 30), (3, 5, 12), (2, 3, 0)]
    ring = [(0, 0), (0, 6), (4, 5), (4, 1), (0, 0)]
    Path("p.csv").write_text("x,y,depth\n" + "".join(f"{x},{-y},{z}\n" for y, x, z in points))
    Path("o.csv").write_text("x,y\n" + "".join(f"{x},{-y}\n" for y, x in ring[:-1]))
    cards = [
        "A-OUTLINE",
        *(f"{y:20}{x:10}" for y, x in ring),
        "99999",
        "B-DATA POINTS",
        *(f"{y:20}{x:10}" for y, x, _ in points),
    ]
    cards += [
        "99999",
        "E-VALUES",
        *(f"{z:20}" for *_, z in points),
        "99999",
        "F-MAP",
        "WELLS",
        "",
        "",
        "    3         4",
        "99999",
    ]
    Path("deck").write_text("\n".join(cards))
    assert cli("symap", "deck", "-o", "a.prn").status == 0
    assert (
        cli(
            "symap",
            "p.csv",
            "--outline",
            "o.csv",
            "--classes",
            4,
            "--title",
            "WELLS",
            "-o",
            "b.prn",
        ).status
        == 0
    )
    first, second = (
        Path(name).read_bytes().split(b"\f")[1].split(b"SYMAP")[0] for name in ("a.prn", "b.prn")
    )
    assert first == second
    assert first.count(b"\n") == 69 + 3


@pytest.mark.parametrize("kind", ["contour", "proximal", "base", "trend", "residual"])
def test_each_kind_of_map_comes_from_a_table(cli, kind):
    outcome = cli(
        "symap",
        LEVELS,
        "--kind",
        kind,
        "--elective",
        25,
        "-o",
        "a.prn",
        "-o",
        "a.svg",
        "--report",
        "r.json",
    )
    assert (outcome.status, load("r.json")["maps"][0]["kind"]) == (0, kind)


def test_polygons_make_a_conformant_map(cli):
    flags = "--z PctRural --levels 0,25,50,100 -o a.prn -o a.svg --report r.json"
    assert cli("symap", shared("data/zones/G_utm.shp"), *flags.split()).status == 0
    (report,) = load("r.json")["maps"]
    assert (report["kind"], sum(level["frequency"] for level in report["levels"])) == (
        "conformant",
        159,
    )


def test_a_deck_s_surface_can_be_seen_as_a_block(cli):
    shutil.copy(DATA / "mexico.sym", "deck.txt")
    assert cli("symap", "deck.txt", "--save", "m.asc").status == 0
    assert cli("terrain", "view", "m.asc", "-o", "m.svg").status == 0
    assert cli("symap", "deck.txt", "--outline", "m.asc").refused("own packages")
    assert cli("symap", "deck.txt", "--elective", "3=40").refused("from 1 to 10")
