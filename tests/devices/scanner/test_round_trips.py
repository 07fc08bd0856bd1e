"""Draw, scan with faults, trace, and compare with what was drawn."""

import numpy as np
import pytest
import shapely
from contourpy import contour_generator

from plotroom.devices.scanner import Scanner, bitmap, find_faces, trace
from plotroom.display import Page, Polylines, Strokes, Text
from plotroom.display.letter import letter

FAULTS = {
    "noise": 0.1,
    "specks": 0.001,
    "dropouts": 3,
    "skew": 0.7,
    "jitter": 0.25,
    "aperture": 1.5,
}


def contour_map():
    random = np.random.default_rng(0)
    x, y = np.meshgrid(np.linspace(5, 115, 220), np.linspace(5, 85, 160))
    hills = random.uniform((10, 10, 6, -1), (110, 80, 13, 1), (14, 4))
    z = sum(
        np.sign(h) * np.exp(-((x - a) ** 2 + (y - b) ** 2) / (2 * s * s)) for a, b, s, h in hills
    )
    contours, levels = contour_generator(x, y, z), np.linspace(z.min(), z.max(), 13)[1:-1]
    lines = Polylines.of(line for level in levels for line in contours.lines(level))
    rings = int(np.all(lines.firsts == lines.lasts, axis=1).sum())
    return lines, rings, rings


def zone_map():
    frame = shapely.box(5, 5, 115, 85)
    seeds = np.random.default_rng(0).uniform(5, (115, 85), (60, 2))
    edges = shapely.voronoi_polygons(shapely.multipoints(seeds), only_edges=True, extend_to=frame)
    lines = [*(edge.coords for edge in edges.intersection(frame).geoms), frame.exterior.coords]
    return Polylines.of(lines), 0, 60


def lettering():
    rows = ["ABCDEFGHIJKLM", "NOPQRSTUVWXYZ", "abcdefghijklm", "nopqrstuvwxyz", "0123456789 +-=."]
    lines = Polylines.join(letter(Text(row, (8, 75 - 12 * n), 5)) for n, row in enumerate(rows))
    return lines, len("DOo0"), len("ABBDOPQRabdegopq046889")


def traced(lines, seed):
    page, scanner = Page((120, 90), [Strokes(lines)]), Scanner(**FAULTS, seed=seed)
    scan = scanner.scan(page)
    return lines.with_points(scanner.placed(lines.points, page)), scan, trace(scan)


def free_rings(tracing):
    shapes = np.array([shapely.LineString(chain) for chain in tracing.chains])
    return sum(one.is_closed and shapely.intersects(one, shapes).sum() == 1 for one in shapes)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("subject", [contour_map, zone_map, lettering])
def test_a_faulty_scan_gives_back_its_lines_rings_and_faces(subject, seed, agreement):
    lines, rings, faces = subject()
    truth, scan, tracing = traced(lines, seed)
    assert agreement(truth, tracing, 1.5 * scan.cell) >= 0.99
    assert (free_rings(tracing), len(find_faces(tracing))) == (rings, faces)


def test_a_faulty_scan_of_zones_has_no_spurs_or_dots():
    *_, tracing = traced(zone_map()[0], 2)
    assert (len(tracing.dangles), len(tracing.layers[0].dots)) == (0, 0)
    assert tracing.layers[0].pen.width == pytest.approx(0.3, abs=0.02)


def test_the_size_of_the_bands_leaves_no_mark(monkeypatch, agreement):
    _, scan, whole = traced(zone_map()[0], 3)
    monkeypatch.setattr(bitmap, "BAND_CELLS", 1)
    banded = trace(scan)
    assert len(find_faces(banded)) == 60
    assert agreement(whole.strokes, banded, scan.cell) > 0.999
