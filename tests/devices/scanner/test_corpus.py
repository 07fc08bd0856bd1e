"""Real scans, against scipy's flood fill and distance transform."""

import numpy as np
import pytest
import shapely
from outside import corpus, shared
from PIL import Image
from scipy import ndimage
from scipy.spatial import KDTree

from plotroom.devices.scanner import find_faces, name_faces, read_scan, trace

# A column and row in each county, model-labelled from the picture.
COUNTIES = """
Erie 370 500  Crawford 350 660  Warren 660 610  McKean 900 610  Potter 1150 650  Tioga 1380 630
Bradford 1660 630  Susquehanna 1900 600  Wayne 2110 690  Mercer 280 850  Venango 480 790
Forest 670 735  Elk 880 790  Cameron 1030 705  Clinton 1260 890  Lycoming 1430 810
Sullivan 1660 770  Wyoming 1840 730  Lackawanna 1980 790  Pike 2190 810  Lawrence 260 980
Butler 410 1040  Clarion 590 840  Jefferson 750 940  Clearfield 950 1010  Centre 1190 1045
Union 1460 960  Montour 1590 940  Columbia 1690 960  Luzerne 1850 900  Monroe 2100 960
Beaver 255 1130  Armstrong 580 1010  Indiana 710 1160  Cambria 840 1170  Blair 990 1180
Huntingdon 1120 1250  Mifflin 1300 1105  Juniata 1390 1135  Snyder 1470 1050
Northumberland 1630 1020  Schuylkill 1770 1140  Carbon 1960 980  Northampton 2130 1090
Lehigh 2010 1170  Allegheny 370 1170  Washington 280 1380  Westmoreland 580 1330
Perry 1400 1230  Dauphin 1560 1210  Lebanon 1690 1240  Berks 1880 1270  Bucks 2170 1230
Greene 270 1540  Fayette 490 1520  Somerset 720 1490  Bedford 930 1490  Fulton 1070 1520
Franklin 1230 1530  Cumberland 1440 1330  Adams 1400 1540  York 1590 1520  Lancaster 1770 1460
Chester 1950 1510  Montgomery 2060 1290  Delaware 2070 1490  Philadelphia 2170 1440
"""


@pytest.fixture(scope="module")
def pennsylvania():
    path = shared("corpus/scan/pa-counties.png")
    scan = read_scan(path)
    return path, scan, find_faces(trace(scan))


def test_each_of_the_67_counties_is_a_face_of_its_own(pennsylvania):
    _, scan, faces = pennsylvania
    rows = np.reshape(COUNTIES.split(), (-1, 3))
    faces, strays = name_faces(faces, scan.to_sheet(rows[:, 1:].astype(float)), rows[:, 0].tolist())
    assert strays == []
    assert [len(face.names) for face in faces if face.names] == [1] * 67


def test_the_large_faces_are_those_of_a_flood_fill(pennsylvania):
    path, scan, faces = pennsylvania
    regions, _ = ndimage.label(np.asarray(Image.open(path).convert("L")) > 128)
    sizes = np.bincount(regions.ravel())
    outside = {0, *regions[[0, -1]].ravel(), *regions[:, [0, -1]].ravel()}
    filled = sorted(set(np.flatnonzero(sizes > 2000)) - outside)
    large = [face.polygon for face in faces if face.polygon.area / scan.cell**2 > 2000]
    rows, columns = np.mgrid[2 : scan.shape[0] : 4, 2 : scan.shape[1] : 4].reshape(2, -1)
    x, y = scan.to_sheet(np.column_stack([columns, rows]) + 0.5).T
    found = []
    for polygon in large:
        left, bottom, right, top = polygon.bounds
        near = np.flatnonzero((x > left) & (x < right) & (y > bottom) & (y < top))
        inside = near[shapely.contains_xy(polygon, x[near], y[near])]
        counts = np.bincount(regions[rows[inside], columns[inside]])
        found.append(region := counts[1:].argmax() + 1)
        assert 16 * counts[region] == pytest.approx(sizes[region], rel=0.05)
    assert sorted(found) == filled
    assert len(filled) >= 67


@pytest.mark.parametrize("path", corpus("scan"))
def test_the_trace_lies_on_the_ink_and_leaves_little_of_it_out(path):
    scan = read_scan(path)
    (layer,) = trace(scan).layers
    ink = scan.to_sheet(np.argwhere(scan.cells())[:, ::-1] + 0.5)
    lines = shapely.MultiLineString(list(layer.strokes))
    traced = np.vstack([shapely.get_coordinates(lines.segmentize(scan.cell)), layer.dots])
    assert np.mean(KDTree(ink).query(traced[::5])[0] <= scan.cell) > 0.995
    patches = shapely.union_all([shapely.make_valid(shapely.Polygon(r)) for r in layer.patches])
    sample = ink[::20][~shapely.contains_xy(patches, *ink[::20].T)]
    assert np.mean(KDTree(traced).query(sample)[0] <= layer.pen.width + scan.cell) > 0.97
