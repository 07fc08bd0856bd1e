"""Shapes from GeoJSON, shapefiles and tables."""

import json
import subprocess
import zipfile

import numpy as np
import pytest
import shapely
from outside import program, shared

from plotroom import InputError, PlotWarning
from plotroom.analysis.inputs import read_shapes, read_table

SQUARE = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]


def collection(*geometries, **members):
    features = [
        {"type": "Feature", "geometry": each, "properties": {"n": n}}
        for n, each in enumerate(geometries)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


@pytest.fixture
def read(tmp_path):
    def reading(text, name="shapes.geojson", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return read_shapes(tmp_path / name)

    return reading


@pytest.mark.parametrize("name", ["G_utm", "mexicojoin", "streets", "crimes"])
def test_a_shapefile_reads_as_gdal_reads_it(name, tmp_path):
    path = shared(f"data/zones/{name}.shp")
    subprocess.run(
        [program("ogr2ogr"), tmp_path / "gdal.geojson", path], check=True, capture_output=True
    )
    ours, theirs = read_shapes(path), read_shapes(tmp_path / "gdal.geojson")
    assert shapely.hausdorff_distance(ours.geometries, theirs.geometries).max() < 1e-6
    assert shapely.area(ours.geometries) == pytest.approx(shapely.area(theirs.geometries))
    assert ours.table.names == theirs.table.names
    first = ours.table.names[0]
    assert ours.table.numbers(first) == pytest.approx(theirs.table.numbers(first))


def test_a_zipped_shapefile_reads_and_one_cut_short_is_refused(tmp_path):
    path = shared("data/zones/streets.shp")
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for suffix in (".shp", ".dbf", ".prj"):
            archive.write(path.with_suffix(suffix), f"folder/STREETS{suffix.upper()}")
    shapes = read_shapes(tmp_path / "all.zip")
    assert (len(shapes), "Arizona" in shapes.crs) == (293, True)
    (tmp_path / "cut.shp").write_bytes(path.read_bytes()[:5000])
    with pytest.raises(InputError, match="cut short"):
        read_shapes(tmp_path / "cut.shp")


def test_a_shapefile_of_points_is_a_table():
    table = read_table(shared("data/zones/crimes.shp"))
    assert (len(table), table.coordinate_names()) == (287, ("x", "y"))
    with pytest.raises(InputError, match="shape 1 is not a point"):
        read_table(shared("data/zones/streets.shp"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_geojson_keeps_holes_heights_and_features_with_no_shape(read, encoding):
    holed = {"type": "Polygon", "coordinates": [SQUARE[:-1], [[1, 1], [2, 1], [2, 2], [1, 2]]]}
    line = {"type": "LineString", "coordinates": [[0, 0, 5], [1, 1, 7]]}
    shapes = read(collection(holed, None, line, crs=None), encoding=encoding)
    assert (shapely.area(shapes.geometries).tolist(), shapes.crs) == ([15, 0, 0], None)
    lines, rows = shapes.lines()
    assert (rows.tolist(), lines[-1][:, 2].tolist()) == ([0, 0, 2], [5, 7])


@pytest.mark.parametrize(
    "geometry",
    [
        {"type": "Polygon", "coordinates": [[0, 0], [1, 1], [2, 0]]},
        {"type": "LineString", "coordinates": [[0, 0], [1]]},
        {"type": "LineString", "coordinates": [[0, 0], [1, 1e99]]},
        {"type": "Point", "coordinates": "here"},
        {"type": "Circle", "coordinates": [0, 0]},
    ],
)
def test_a_bad_geometry_is_named(read, geometry):
    with pytest.raises(InputError, match="feature 2"):
        read(collection({"type": "Point", "coordinates": [0, 0]}, geometry))


def test_a_table_s_vertices_make_rings_islands_and_lines(read):
    rings = [*SQUARE, [1, 1], [2, 1], [2, 2], [1, 1], [5, 0], [6, 0], [6, 1], [5, 0]]
    text = "id,x,y\n" + "".join(f"a,{x},{y}\n" for x, y in rings) + "b,0,0\nb,3,4\n"
    shapes = read(text, "outline.csv")
    assert shapely.area(shapes.geometries).tolist() == [16, 0]
    assert (shapes.geometries[1].length, list(shapes.table.texts("id"))) == (5, ["a", "b"])


def test_well_known_text_is_read_and_its_faults_are_placed(read):
    assert read('name,WKT\nA,"POLYGON((0 0,2 0,2 2,0 0))"\n', "a.csv").geometries[0].area == 2
    with pytest.raises(InputError, match="line 2: 'POLYGON"):
        read('name,WKT\nA,"POLYGON((0 0,2 0"\n', "a.csv")


def test_degrees_with_no_system_are_named_as_a_guess():
    shapes = read_shapes(shared("data/zones/mexicojoin.shp"))
    with pytest.warns(PlotWarning, match="took degrees"):
        flat, projection = shapes.on_plane()
    assert shapely.area(flat.geometries).sum() == pytest.approx(1.96e12, rel=0.02)
    assert (projection.units, shapes.on_plane(False)[1]) == ("metres", None)
    assert np.isfinite(shapely.get_coordinates(flat.geometries)).all()
