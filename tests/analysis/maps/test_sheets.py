"""Every kind of map, on every kind of sheet: nothing overlaps, and nothing is cut off."""

from functools import cache

import numpy as np
import pytest
import shapely

from plotroom import InputError
from plotroom.analysis import surfaces
from plotroom.devices.profile_files import load_profile
from plotroom.display import Raster, Sheet, Text
from plotroom.display.letter import letter

pytestmark = pytest.mark.filterwarnings("ignore:the points are in a strip")

X, Y, W, NOISE = np.random.default_rng(3).uniform(-1, 1, (4, 120))
Z = X - 2 * Y * Y + NOISE / 2
LONG = "Mean concentration of extractable zinc in the topsoil, in milligrams a kilogram"
KINDS = np.array([LONG, "b", "c"])[np.searchsorted([-1, 0], Z + NOISE)]

FITS = {
    "trend": lambda: surfaces.fit_trend(X, Y, Z, order=2, name=LONG),
    "wide": lambda: surfaces.fit_trend(4e4 * X + 5e5, 900 * Y + 5e6, 1e7 * Z, order=2),
    "tall": lambda: surfaces.fit_trend(1e-5 * X - 3, 4e-4 * Y, 1e-9 * Z, order=2),
    "slices": lambda: surfaces.fit_trend(X, Y, Z + W, w=W, w_name=LONG),
    "vector": lambda: surfaces.fit_vector_trend(X, Y, 90 * Z, axial=True),
    "canonical": lambda: surfaces.fit_canonical_trend(X, Y, {LONG: Z, "w": W}),
    "probability": lambda: surfaces.fit_probability(X, Y, KINDS, order=2),
    "origins": lambda: surfaces.fit_origins(X, Y, Z, origins=np.column_stack([W, NOISE])[:20] / 3),
    "local": lambda: surfaces.fit_local(X, Y, Z + W, {LONG: W}, model="gwr", bandwidth=40),
}
MAPS = [
    *(("trend", name) for name in ("surface", "residuals", "section")),
    *((fit, name) for fit in ("wide", "tall") for name in ("surface", "section")),
    *((fit, "surface") for fit in ("slices", "vector", "canonical", "origins")),
    ("probability", "overview"),
    ("probability", "likeliest"),
    ("local", "t"),
]


@cache
def fitted(name):
    return FITS[name]()


def outline(text, sheet):
    if sheet.cell:
        (x, y), (width, height) = text.anchor, sheet.cell
        return shapely.box(x, y, x + width * (len(text.string) - 0.2), y + height / 2)
    return shapely.multipoints(letter(text).points).convex_hull


@pytest.mark.parametrize("device", ["hp7475a", "tek4014", "ibm1403"])
@pytest.mark.parametrize(("fit", "name"), MAPS)
def test_no_lettering_overlaps_or_leaves_the_sheet(fit, name, device):
    sheet = load_profile(device).sheet()
    page = fitted(fit).draw(sheet, maps=name).pages[-1]
    texts = [item for item in page.items if isinstance(item, Text) and item.string]
    shapes = [outline(text, sheet) for text in texts]
    pairs = shapely.STRtree(shapes).query(shapes, "intersects").T
    assert [(texts[a].string, texts[b].string) for a, b in pairs if a < b] == []
    assert shapely.box(*page.box.grown(1e-6)).contains(shapely.union_all(shapes))
    assert sheet.cell or page.box.holds(page.bounds)


@pytest.mark.parametrize("y_down", [False, True])
def test_each_printed_cell_has_the_shade_that_the_key_gives_its_value(y_down):
    sheet = load_profile("ibm1403").sheet()
    page = (
        surfaces.fit_trend(X, Y, Y)
        .draw(sheet, y_down=y_down, levels=[-0.2, 0.2], points=False)
        .pages[0]
    )
    body, *swatches = (item for item in page.items if isinstance(item, Raster))
    texts = [item for item in page.items if isinstance(item, Text)]

    def beside(box):
        (label,) = (t for t in texts if t.anchor[0] > box.x1 and box.y0 < t.anchor[1] < box.y1)
        return label.string

    key = {swatch.shades[0]: beside(swatch.box) for swatch in swatches}
    ticks = {float(t.string): t.anchor[1] for t in texts if t.anchor[0] < body.box.x0 - 5}
    for tick, label in ((-0.5, "below -0.2"), (0, "-0.2 to 0.2"), (0.5, "above 0.2")):
        cell = body.sample(np.array(body.box.centre[0] + 5), np.array(ticks[tick]))
        assert key[body.shades[int(cell)]] == label


@pytest.mark.parametrize("y_down", [False, True])
@pytest.mark.parametrize(("sign", "ticked"), [(1, True), (-1, False)])
def test_a_basin_is_ticked_and_a_dome_is_not(sign, ticked, y_down):
    page = surfaces.fit_trend(X, Y, sign * (X * X + Y * Y), order=2).draw(y_down=y_down).pages[0]
    assert ("Round a hollow" in [getattr(item, "string", "") for item in page.items]) == ticked


@pytest.mark.parametrize(
    ("style", "words"),
    [
        ({"maps": "residual"}, "did you mean 'residuals'"),
        ({"colour": "red"}, "no choice of style"),
        ({"interval": 1e-9}, "over 500 levels"),
        ({"title": LONG * 20}, "shorter --title"),
        ({"slices": [1]}, "--w"),
        ({"section": [0, 0, 0, 0]}, "two different ends"),
        ({"sheet": Sheet((60, 40))}, "too small"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_the_cause(style, words):
    with pytest.raises(InputError, match=words):
        fitted("wide").draw(**style)
