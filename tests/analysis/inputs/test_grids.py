"""Grids in each form that people save them in."""

import json
import subprocess

import numpy as np
import pytest
from outside import program, shared
from scipy.interpolate import RegularGridInterpolator

from plotroom import InputError, PlotWarning
from plotroom.analysis.inputs import Grid, read_grid, write_grid
from plotroom.display.polylines import Box

NAN = np.nan
ROWS = [[1.5, 2, 3, 4], [5, NAN, 7, 8.25]]
ESRI = "ncols 4\nnrows 2\nxllcorner 95\nyllcorner 195\ncellsize 10\nNODATA_value -9999\n"


@pytest.fixture
def read(tmp_path):
    def from_text(text, code="utf-8", **options):
        (tmp_path / "grid.txt").write_bytes(text.encode(code))
        return read_grid(tmp_path / "grid.txt", **options)

    return from_text


@pytest.mark.parametrize(
    "text",
    [
        "1.5 2 3 4\n5 NA 7 8.25\n",
        "1.5,2,3,4\r\n5,,7,8.25\r\n,,,\r\n",
        "1.5, 2, 3, 4,\n5, nan, 7, 8.25,\n",
        "Heights in metres\n\n1,5;2;3;4\r5;;7;8,25",
        "# a remark\n1,5 2 3 4\n5 - 7 8,25\n\x1a",
        "V1\tV2\tV3\tV4\n1.5\t2\t3\t4\n5\t\t7\t8.25\n",
        '"1.5","2","3","4"\n"5","","7","8.25"\n',
    ],
)
@pytest.mark.parametrize("code", ["utf-8-sig", "utf-16"])
def test_a_bare_matrix_is_read_however_it_was_saved(read, text, code):
    np.testing.assert_array_equal(read(text, code).values, ROWS)


@pytest.mark.parametrize("header", ['"","V1","V2","V3","V4"', ",0,1,2,3"])
def test_the_row_names_of_r_and_pandas_are_no_values(read, header):
    with pytest.warns(PlotWarning, match="names of the rows"):
        grid = read(f"{header}\n0,1.5,2,3,4\n1,5,NA,7,8.25\n")
    np.testing.assert_array_equal(grid.values, ROWS)


@pytest.mark.parametrize(
    "text",
    [
        ESRI + "1.5 2 3 4\n5 -9999 7 8.25\n",
        ESRI.upper() + "1,5 2 3\n4 5 -9999\n\n7 8,25",
        ESRI.replace("corner 95", "center 100").replace("corner 195", "center 200")
        + "1.5 2 3 4 5 -9999 7 8.25",
        "y,x,height\n200,100,5\n200,120,7\n200,130,8.25\n"
        "210,100,1.5\n210,110,2\n210,120,3\n210,130,4\n",
        "100 210 1.5\n110 210 2\n120 210 3\n130 210 4\n"
        "100 200 5\n110 200 NaN\n120 200 7\n130 200 8.25\n",
    ],
)
def test_a_placed_grid_has_its_nodes_at_the_centres_of_its_cells(read, text):
    grid = read(text)
    np.testing.assert_array_equal(grid.values, ROWS)
    assert (grid.origin, grid.cell, grid.edges) == ((100, 200), (10, 10), (95, 195, 135, 215))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3 4\n5 6 7 8\n1 2\n", "line 3 has 2 values"),
        ("1 2 3 4\n5 6 7x 8\n", "line 2, value 3: '7x' is not a number"),
        ("1 2 3 4\n5 6 inf 8\n", "'inf' is not a number"),
        ("1,234\t2\t3\t4\n5\t6\t7\t8\n", "--decimal"),
        ("", "no rows of numbers"),
        ("NA NA\nNA NA\n", "every value"),
        (ESRI + "1 2 3 4\n5 6 7\n", "promises 2 x 4 values, and it has 7"),
        (ESRI.replace("cellsize 10\n", "") + "1 2 3 4 5 6 7 8", "needs a number for cellsize"),
        (ESRI.replace("4", "1e9"), "passes the limit"),
        ("x,y,z\n0,0,1\n1,0.3,2\n2.7,1,3\n", "not on a regular grid"),
        ("x,y,z\n0,0,1\n1,0,2\n0,1,3\n1,1,4\n0,0,5\n", "line 2: a later row gives this node"),
    ],
)
def test_a_faulty_grid_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_code_for_holes_is_taken_only_when_it_is_declared(read):
    with pytest.warns(PlotWarning, match="--missing -9999"):
        assert read("1 2\n-9999 4").values[1, 0] == -9999
    assert np.isnan(read("1 2\n-9999 4", missing=-9999).values[1, 0])


def test_r_s_volcano_has_its_summit_where_r_has_it():
    grid = read_grid(shared("data/surfaces/volcano.csv"))
    row, column = np.unravel_index(grid.values.argmax(), grid.values.shape)
    assert (grid.values.shape, grid.cell, grid.values.max()) == ((61, 87), (10, 10), 195)
    # In R, which(volcano == 195, arr.ind = TRUE) is row 20, column 31.
    assert (column + 1, 61 - row) == (20, 31)


@pytest.mark.parametrize("suffix", [".asc", ".xyz"])
def test_gdal_finds_each_saved_value_at_its_place(tmp_path, suffix):
    grid = Grid(np.arange(12).reshape(3, 4), origin=(100, 200), cell=(10, 5), crs="EPSG:32631")
    write_grid(grid, path := tmp_path / f"grid{suffix}")
    ask = [program("gdallocationinfo"), "-geoloc", "-valonly", path, "124", "211"]
    assert json.loads(subprocess.check_output(ask)) == 2
    again = read_grid(path)
    assert (again.extent, "UTM_Zone_31N" in again.crs) == (grid.extent, True)


def test_values_between_nodes_are_scipy_s():
    random = np.random.default_rng(1)
    grid = Grid(random.normal(size=(5, 7)), origin=(3, -2), cell=(0.1, 0.3))
    x, y = random.uniform([2.9, -2.1], [3.7, -0.7], (200, 2)).T
    theirs = RegularGridInterpolator((grid.y, grid.x), grid.values, bounds_error=False)((y, x))
    np.testing.assert_allclose(grid.at(x, y), theirs)


def test_a_node_beside_a_hole_keeps_its_value():
    grid = Grid(ROWS, cell=(0.1, 0.1))
    np.testing.assert_array_equal(grid.at(*np.meshgrid(grid.x, grid.y)), ROWS)
    assert np.isnan(grid.at(0.05, 0.05))


def test_a_grid_over_an_extent_has_its_nodes_at_round_places():
    assert Grid.over(Box(12, 20, 38, 41), 10).extent == (10, 20, 40, 50)


def test_a_slip_in_a_matrix_s_first_row_does_not_make_it_a_title(tmp_path):
    (path := tmp_path / "slip.txt").write_text("1 2 oh dear 4 5\n6 7 8 9 10\n1 2 3 4 5\n")
    with pytest.raises(InputError, match="line 1"):
        read_grid(path)
