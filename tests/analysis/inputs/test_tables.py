"""Tables as people save them."""

import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

from plotroom import InputError, PlotWarning
from plotroom.analysis.inputs import Sites, read_table

CLEAN = "name,x,y,z\nAndré,1.5,20,-3\nBeta,2.25,1000.5,4\nGamma,3,40,0.125\n"
VALUES = [[1.5, 2.25, 3], [20, 1000.5, 40], [-3, 4, 0.125]]
ROWS = [["name", "x", "y", "z"], *zip(["André", "Beta", "Gamma"], *VALUES, strict=True)]


@pytest.fixture
def read(tmp_path):
    def save_and_read(content, **options):
        (tmp_path / "t").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(tmp_path / "t", **options)

    return save_and_read


def values(table):
    return [table.numbers(name).tolist() for name in "xyz"]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def points(*features, **members):
    listed = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": place}, "properties": rest}
        for place, rest in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members})


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace("1000.5", "1 000,5").replace(".", ","),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", "|").encode("utf-8-sig"),
        CLEAN.replace(",", "   ").replace("\n", "\r"),
        "# a remark, with commas\n# " + CLEAN.replace(",", " "),
        "Survey of 1978,,,\n\n" + CLEAN.replace("\n", "\r\n,,,\r\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("x,y,z", ' X (m), "Y", Z'),
        CLEAN.replace("1000.5", '"1,000.5"').replace("-3", "−3").replace("20", "２０"),
        CLEAN.replace("Beta", "#2 well"),
        CLEAN.replace("Beta", '"two\nlines"'),
        f"```\n{CLEAN}```\n",
        workbook(data=[["Survey"], [], *ROWS]),
        "(A5,F4.2,F6.1,F5.3)\nAndré 150   200-3000\nBeta  2251000.5   4.\nGamma 300   400  125\n",
    ],
    ids=lambda content: ascii(content[:10]),
)
def test_each_way_of_saving_gives_the_clean_values(read, content):
    table = read(content)
    assert values(table) == VALUES
    assert table.texts("NAME")[0] == "André"


def test_a_guessed_character_code_is_named(read):
    with pytest.warns(PlotWarning, match="line 2: read 'é' as Windows-1252.*--encoding"):
        assert read(CLEAN.encode("cp1252")).texts("name")[0] == "André"
    with pytest.warns(PlotWarning, match="as UTF-8"):
        damaged = read(CLEAN.replace("Gamma", "Ñandú").encode().replace(b"Beta", b"B\xffta"))
    assert damaged.texts("name")[2] == "Ñandú"
    russian = CLEAN.replace("André", "Омск").encode("cp1251")
    assert read(russian, encoding="cp1251").texts("name")[0] == "Омск"


def test_a_row_of_totals_is_left_out_but_a_category_of_that_name_is_not(read):
    with pytest.warns(PlotWarning, match="line 5, which is marked 'Total'"):
        assert values(read(CLEAN + "Total,6.75,1060.5,1.125\n")) == VALUES
    assert len(read("x,y,z\n1,2,average\n2,3,poor\n3,1,average\n")) == 3


def test_a_table_with_no_header_loses_no_row(read):
    assert read("1,2,yes\n3,4,no\n").labels("z") == ["yes", "no"]
    assert read("7 1 2 3\n8 4 5 6\n", columns=["id", "x", "y", "z"]).numbers("x").tolist() == [1, 4]
    with pytest.raises(InputError, match="--x and --y from: 1, 2, 3, 4"):
        read("7 1 2 3\n8 4 5 6\n").coordinate_names()


def test_a_mark_that_could_be_either_is_not_guessed(read):
    content = "x;y;z\n1;2;1.234\n3;4;5\n"
    with pytest.raises(InputError, match=r"line 2, column 'z'.*--decimal"):
        read(content).numbers("z")
    assert read(content, decimal=",").numbers("z")[0] == 1234


def test_a_workbooks_numbers_are_exact_beside_text_with_decimal_commas(read):
    table = read(workbook(data=[["x", "y", "z"], [1.234, 1, "2,5"], [2, 2, 1.234]]))
    assert values(table) == [[1.234, 2], [1, 2], [2.5, 1.234]]


def test_worksheets_are_named_and_can_be_chosen(read):
    content = workbook(first=ROWS[:3], second=[*ROWS, ["d", 1, 2, "deep"]])
    with pytest.warns(PlotWarning, match="read the worksheet 'first'.*second"):
        assert len(read(content)) == 2
    with pytest.raises(InputError, match="row 5, column 'z'"):
        read(content, worksheet="Second").numbers("z")


def test_a_workbook_that_unpacks_without_bound_is_refused(read, monkeypatch):
    monkeypatch.setattr("plotroom.analysis.inputs.workbooks.MAX_UNPACKED_BYTES", 2**20)
    file = io.BytesIO(workbook(data=ROWS))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2**21))
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(file.getvalue())


def test_cards_may_hold_several_rows_or_part_of_one_and_a_blank_is_missing(read):
    table = read(" 1 2 3 4 5  \n 7 8 9\n", cards="6f2.0", columns="xyz")
    assert_allclose(values(table), [[1, 4, 7], [2, 5, 8], [3, np.nan, 9]])
    deck = "TITLE\n(2I3/F4.1)\n  2  4\n  1  2\n  35\n  4  5\n  65\n"
    assert values(read(deck, skip=3)) == [[1, 4], [2, 5], [3.5, 6.5]]


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("", {}, "empty"),
        ("x,y,z\n", {}, "no rows"),
        ("x,y,z\n1,2,3\n1,5,2,5,3\n4,5,6\n", {}, "line 3 has 5 cells.*decimal commas"),
        ('x,y,z\n1,2,"3\n4,5,6\n7,8,9\n', {}, "line 2.*quotation"),
        (b"\x89PNG\x00\x00\xff", {}, "binary"),
        (b"\xd0\xcf\x11\xe0\x00", {}, "old or encrypted Excel"),
        (workbook(data=ROWS)[:900], {}, "not a sound .xlsx"),
        ('{"type": "FeatureCollection", "features": [', {}, "line 1, column 44"),
        ('{"a": ' + "[" * 100_000, {}, "nested too deeply"),
        ('{"a": 1}', {}, "not a GeoJSON"),
        (points((["1", 2], {})), {}, "feature 1"),
        (" 1 2 x\n", {"cards": "(3F2.0)"}, "card 1"),
        ("1 2 3 4 5 6\n", {"cards": "(3F4.0)"}, "card 1: '1 2' is not one number"),
        ("1\n", {"cards": "(999(999F1.0))"}, "limit"),
        ("1\n", {"cards": "(3F2.0"}, "not a FORTRAN format"),
        ("(A4,2B6.2,I3)\nAB    1.50   250  7\n", {}, "B6.2 in the format"),
        ("T 1\n", {"cards": "(L1,I2)"}, "L1 in the format"),
        ("1 ab\n", {"cards": "(I2,A)"}, "A in the format"),
        ("1\n", {"cards": "(0I3)"}, "not a FORTRAN format"),
        ("  1.5\n  n/a\n", {"cards": "(G5.1)"}, "card 2"),
    ],
    ids=lambda each: ascii(each)[:20],
)
def test_what_cannot_be_read_is_refused_with_the_place_and_cause(read, content, options, words):
    with pytest.raises(InputError, match=words):
        read(content, **options)


def test_categories_are_spelt_one_way_and_none_is_one_of_them(read):
    table = read("x,y,a,b\n1,1,none,1\n2,2,Some,1.0\n3,3,some,2\n4,4,some,\n5,5,NA,2\n")
    with pytest.warns(PlotWarning, match="line 3: took 'Some' for 'some'"):
        assert table.labels("a") == ["none", "some", "some", "some", ""]
    assert table.labels("b") == ["1", "1", "2", "", "2"]


def test_rows_with_missing_values_are_counted(read):
    table = read("x,y,z,unused\n1,1,1,\n2,,2,a\n3,3,NA,b\n4,4,4,c\n")
    with pytest.warns(PlotWarning, match="left out 2 of 4 rows.*line 3"):
        assert Sites.of(table, ["z"]).numbers("z").tolist() == [1, 4]


def test_degrees_are_projected_to_their_utm_zone(read):
    sites = Sites.of(read(points(([3, 0], {"z": 1, "X": 9}), ([3, 45], {"z": 2}))), ["z"])
    assert sites.projection.definition == "EPSG:32631"
    # The meridian arc to 45° is 4,984,944.378 m, and UTM scales it by 0.9996.
    assert_allclose([*sites.x, *sites.y], [5e5, 5e5, 0, 0.9996 * 4_984_944.378], atol=0.01)


def test_distances_are_true_across_the_180th_meridian(read):
    sites = Sites.of(read("Lat,Lon\n0,175\n0,-175\n"))
    assert abs(sites.x[1] - sites.x[0]) == pytest.approx(1_113_194.9, abs=1)


def test_geojson_on_a_plane_is_left_there(read):
    assert Sites.of(read(points(([3, 4], {}), crs=None))).x.tolist() == [3]
    assert Sites.of(read(points(([179_500, 330_500], {})))).projection is None


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("lon,lat\n5,95\n", {}, "line 2: 5, 95 is no longitude"),
        ("lon,lat\n5,50\n", {"x": "lat", "y": "lon"}, "exchange"),
        ("lon,lat\n5,50\n", {"crs": "EPSG:4326"}, "not a map projection"),
        ("lon,lat\n0,0\n120,0\n-120,0\n", {}, "hemisphere"),
        ("x,y\n5,50\n", {"crs": "EPSG:28992"}, "--degrees"),
    ],
)
def test_coordinates_that_cannot_be_projected_are_refused(read, content, options, words):
    with pytest.raises(InputError, match=words):
        Sites.of(read(content), **options)
