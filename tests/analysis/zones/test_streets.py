"""DIME's edits, GRDSR's matching and tables, and CROPP's parcels."""

import numpy as np
import pyproj
import pytest

from plotroom import InputError, PlotWarning
from plotroom.analysis.inputs import Sites, Table, read_table
from plotroom.analysis.zones import (
    LandSurvey,
    Parcel,
    Segments,
    check_segments,
    match_addresses,
    place_parcels,
    read_zones,
    road_distance,
    tabulate,
)
from plotroom.examples import DATA

TOWN = read_table(DATA / "town.dime")
SIDES = "street node1 node2 left right"
# The examples of Cooke and Maxfield (1967).
BLOCK = ["Main 1 2 202 101", "Elm 1 3 101 301", "High 3 4 101 102", "North 4 2 101 104"]
NODE = ["Main 6 5 202 203", "Main 5 4 103 105", "Elm 8 5 203 105", "Elm 5 2 202 103"]
MAIN = [
    "Main 5 6 105 104 1 10",
    "Main 6 7 106 103 11 18",
    "Main 7 8 101 103 19 29",
    "Main 8 9 101 102 30 42",
]


def segments(names, rows):
    columns = zip(*(row.split() for row in rows), strict=True)
    return Segments.of(Table.of(dict(zip(names.split(), columns, strict=True))))


def faults(own, subject=None):
    return {f.kind for f in check_segments(own).faults if subject in (None, f.subject)}


def town(change):
    rows = [dict(zip(TOWN.names, row, strict=True)) for row in zip(*TOWN.columns, strict=True)]
    change(rows)
    return Segments.of(Table.of({name: [row[name] for row in rows] for name in TOWN.names}))


def test_the_paper_s_block_is_traversed():
    assert faults(segments(SIDES, BLOCK), "101") == set()
    assert faults(segments(SIDES, BLOCK[1:]), "101") == {"traversal"}
    assert faults(segments(SIDES, ["Main 1 2 101 202", *BLOCK[1:]]), "101") == {"sides"}


def test_the_paper_s_node_sums_to_zero():
    assert faults(segments(SIDES, NODE), "5") == set()
    assert faults(segments(SIDES, ["Main 6 5 203 202", *NODE[1:]]), "5") == {"node"}


def test_the_paper_s_main_street_gives_its_address_coding_guide():
    street = segments(SIDES + " low high", MAIN)
    guide = {}
    for blocks, ranges in zip(street.blocks, street.ranges.tolist(), strict=True):
        for block, ends in zip(blocks, ranges, strict=True):
            guide[block] = [guide.get(block, ends)[0], ends[1]]
    assert guide == {
        "102": [30, 42],
        "103": [12, 28],
        "104": [2, 10],
        "105": [1, 9],
        "106": [11, 17],
        "101": [19, 41],
    }
    assert faults(street, "Main") == set()


def test_a_sound_file_has_no_faults():
    assert faults(Segments.of(TOWN)) == set()


PLANTED = {
    "omitted": (lambda rows, k: rows.pop(k), "traversal"),
    "punched twice": (lambda rows, k: rows.append(rows[k]), "record"),
    "sides": (
        lambda rows, k: rows[k].update(left=rows[k]["right"], right=rows[k]["left"]),
        "sides",
    ),
    "nodes": (
        lambda rows, k: rows[k].update(from_node=rows[k]["to_node"], to_node=rows[k]["from_node"]),
        "sides",
    ),
    "wrong block": (lambda rows, k: rows[k].update(left="999"), "node"),
    "wrong node": (lambda rows, k: rows[k].update(to_node="99"), "traversal"),
    "loop": (lambda rows, k: rows[k].update(to_node=rows[k]["from_node"]), "record"),
    "place": (lambda rows, k: rows[k].update(to_x=int(rows[k]["to_x"]) + 1), "place"),
    "parity": (lambda rows, k: rows[k].update(left_to=int(rows[k]["left_to"]) + 1), "parity"),
    "overlap": (lambda rows, k: rows[k].update(left_from=1, left_to=999), "overlap"),
    "gap": (
        lambda rows, k: rows[k].update(
            left_from=int(rows[k]["left_from"]) + 4, left_to=int(rows[k]["left_to"]) - 4
        ),
        "gap",
    ),
}


@pytest.mark.parametrize("error", PLANTED)
def test_an_error_is_found_on_whichever_segment_it_is_planted(error):
    plant, kind = PLANTED[error]
    for k in range(len(TOWN)):
        assert kind in faults(town(lambda rows, k=k: plant(rows, k))), k


def test_a_file_coded_left_for_right_throughout_is_found_by_its_places():
    def mirror(rows):
        for row in rows:
            row.update(left=row["right"], right=row["left"])

    assert [f.kind for f in check_segments(town(mirror)).faults] == ["sides"] * 12


def test_a_node_digitised_across_a_street_is_found():
    def move(rows):
        for row, end in ((row, end) for row in rows for end in ("from", "to")):
            row[f"{end}_x"] = 1330 if row[f"{end}_node"] == "7" else row[f"{end}_x"]

    assert "crossing" in faults(town(move))


@pytest.mark.parametrize(
    ("address", "block", "note"),
    [
        ("115 Main Street", "106", ""),
        ("116 MAIN ST.", "102", ""),
        ("Apt 4, 115B Main, Anytown", "106", ""),
        ("4-115 main str", "106", ""),
        ("115½ Main St #3", "106", ""),
        ("Main Street 115", "106", ""),
        ("15 North Ave", "", ""),
        ("16 North Avenue", "109", ""),
        ("118 Chappel St", "106", "spelling corrected"),
        ("115 Main Road", "", "no street of that type or direction"),
        ("900 Main Street", "", "number outside the street's ranges"),
        ("14 Ocean Drive", "", "no such street"),
        ("Grove Street", "", "no house number"),
        ("", "", "no address"),
    ],
)
def test_an_address_finds_its_block_or_says_why_not(address, block, note):
    matches = match_addresses(Segments.of(TOWN), [address])
    assert (matches.blocks[0], matches.notes[0]) == (block, note)


def test_a_centroid_is_set_back_from_the_middle_of_its_face():
    places = match_addresses(Segments.of(TOWN), ["1 Quay Rd", "100 Quay Rd"], setback=5).places
    ends = Segments.of(TOWN).ends[0]
    assert places.mean(axis=0) == pytest.approx(ends.mean(axis=0))
    assert np.hypot(*(places[0] - places[1])) == pytest.approx(10)
    assert places[0, 1] > places[1, 1]


@pytest.fixture(scope="module")
def homes():
    table = read_table(DATA / "homes.csv")
    matches = match_addresses(Segments.of(TOWN), table.texts("address"))
    x, y = matches.places.T
    table = table.beside(Table.of({"x": x, "y": y, "block": matches.blocks}))
    return table.take(np.flatnonzero(np.isfinite(x))), read_zones(DATA / "town.dime")


def test_a_table_counts_what_was_matched_to_each_block(homes):
    table, blocks = homes
    rows = tabulate(
        Sites.of(table), blocks, by=["tenure"], sums=["people"], means=["people"]
    ).report()["rows"]
    assert len(rows) == 24
    for row in rows:
        own = (np.array(table.texts("block")) == row["area"]) & (
            np.array(table.texts("tenure")) == row["tenure"]
        )
        assert (row["count"], row["sum people"]) == (own.sum(), table.numbers("people")[own].sum())
        assert not own.any() or row["mean people"] == pytest.approx(
            table.numbers("people")[own].mean()
        )


def test_areas_are_added_and_taken_away(homes):
    table, blocks = homes
    areas = {"west": "101 + 105 + 109", "all": "circle(1250, 2150, 999)", "rest": "all - west"}
    west = sum(block in ("101", "105", "109") for block in table.texts("block"))
    counts = tabulate(Sites.of(table), blocks, areas=areas).columns["count"]
    assert counts.tolist() == [west, len(table), len(table) - west]
    with pytest.raises(InputError, match="west"):
        tabulate(Sites.of(table), blocks, areas=areas | {"slip": "wets"})


def test_random_rounding_is_seeded_near_and_unbiased(homes):
    sites, blocks = Sites.of(homes[0]), homes[1]
    true = tabulate(sites, blocks).columns["count"]
    runs = np.array(
        [tabulate(sites, blocks, rounding=5, seed=k % 300).columns["count"] for k in range(301)]
    )
    assert (runs[0] == runs[300]).all()
    assert not (runs % 5).any()
    assert np.abs(runs - true).max() < 5
    assert runs.mean(axis=0) == pytest.approx(true, abs=0.5)


@pytest.mark.parametrize(
    "text",
    [
        "NE 12-3-10 W1",
        "ne-12-003-10-w1m",
        "North East Quarter of Section 12, Township 3, Range 10, West of the Principal Meridian",
        "NE¼ 12 3 10 1W",
    ],
)
def test_a_description_is_read_however_it_is_written(text):
    assert Parcel.of(text) == ("NE", 12, 3, 10, "W1")


def test_sections_wind_from_the_south_east():
    places = np.array([LandSurvey().centroid(f"{k}-1-1 W4") for k in range(1, 37)])
    rows = np.lexsort((places[:, 0], -places[:, 1].round(4))).reshape(6, 6) + 1
    assert rows[[0, 4, 5]].tolist() == [
        [31, 32, 33, 34, 35, 36],
        [7, 8, 9, 10, 11, 12],
        [6, 5, 4, 3, 2, 1],
    ]
    assert places[0] == pytest.approx([-110.011, 49.007], abs=0.001)


def test_theory_puts_section_15_24_1_w5_in_the_middle_of_calgary():
    assert LandSurvey().centroid("15-24-1 W5") == pytest.approx([-114.06, 51.045], abs=0.012)


def test_surveyed_corners_are_used_and_doubtful_ones_named():
    corners = {
        "corner": ["SW", "SE", "NW", "NE"],
        "longitude": [111.2, 110, 111.2, 110],
        "latitude": [49, 49, 50.2, 50.2],
    }
    table = Table.of({"meridian": ["W4"] * 4, "township": [1] * 4, "range": [1] * 4} | corners)
    with pytest.warns(PlotWarning, match="3 corners are over 20 seconds"):
        assert LandSurvey.of(table).centroid("NW 1-1-1 W4") == pytest.approx([-110.15, 49.15])


def test_the_road_distance_is_the_two_sides():
    earth, (west, south, east, north) = pyproj.Geod(ellps="clrk66"), (-100.3, 50, -100, 50.2)
    sides = earth.inv(west, 50.1, east, 50.1)[2] + earth.inv(west, south, west, north)[2]
    assert road_distance((west, south), (east, north)) == pytest.approx(sides / 1000, rel=0.003)


def test_a_parcel_that_cannot_be_placed_says_why():
    register = place_parcels(Table.of({"d": ["1-1-1 W1", "37-1-1 W1", "1-90-34 W4", "lot 7"]}), "d")
    assert register.notes == [
        "",
        "a section is from 1 to 36, not 37",
        "it would lie past the next meridian",
        "it is not like NE 12-3-10 W1",
    ]
