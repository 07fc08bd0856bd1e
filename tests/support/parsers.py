"""Every parser that plotroom has, with sound inputs to start from, for fuzzing."""

import contextlib
import io
import warnings
import zipfile
from collections.abc import Callable
from typing import NamedTuple

import shapefile
from outside import FIXTURES, ROOT, SHARED
from specimens import sampler

import plotroom
from plotroom.analysis import inputs, landuse, points, symap, zones
from plotroom.analysis.inputs.expressions import values_of
from plotroom.analysis.landuse import decks
from plotroom.analysis.points.distance_files import read_distances
from plotroom.devices import load_profile
from plotroom.devices.plotter.sending.journal import read_journal
from plotroom.examples import DATA

LONGEST_SEED = 6000


class Target(NamedTuple):
    parse: Callable
    """Takes the path of a file."""
    seeds: Callable


def files(*patterns, under=DATA):
    return [
        path.read_bytes()[:LONGEST_SEED] for each in patterns for path in sorted(under.glob(each))
    ]


def written(*formats, corpus=None):
    real = [each[:1500] for each in files(f"corpus/{corpus}/*", under=SHARED)]
    return [plotroom.encode(sampler(), each)[:LONGEST_SEED] for each in formats] + real


def drawn(*formats):
    """Return a parser that reads a picture, in a format that its length chooses; some are drawn."""

    def parse(path):
        data = path.read_bytes()
        drawing = plotroom.read(data, format=formats[len(data) % len(formats)])
        if sum(data) % 8 == 0:
            plotroom.encode(plotroom.Drawing(drawing.pages[:1]), "png", pixels=64)

    return parse


def emulated(path):
    data = path.read_bytes()
    device = ("hp7475a", "hp7550a", "tek4014", "ibm1403", "calcomp565")[len(data) % 5]
    emulator = load_profile(device).emulator()
    for start in range(0, len(data), 97):
        emulator.receive(data[start : start + 97])
        emulator.advance(5)
    emulator.finish()


def tabulated(path):
    table = inputs.read_table(path)
    for name in table.names[:5]:
        with contextlib.suppress(plotroom.InputError):
            table.labels(name)
            table.numbers(name)
    inputs.Sites.of(table)


def dealt(path):
    run = symap.read_deck(path)
    if max(each["rows"] * each["columns"] for each in run.report()["maps"]) < 20_000:
        run.draw(load_profile("hp7475a" if path.stat().st_size % 16 == 0 else "ibm1403").sheet())


def outlined(path):
    shapes = inputs.read_shapes(path).on_plane()[0]
    shapes.lines(), shapes.areas()


def zoned(path):
    found = zones.read_zones(path, snap=path.stat().st_size % 5 == 0)
    found.report(), found.reduce(detail=2)


def addressed(path):
    """The first line is an address, a parcel and an expression; the rest is a DIME file."""
    line, _, rest = path.read_bytes().partition(b"\n")
    path.write_bytes(rest)
    text, table = line.decode("utf-8", "replace"), inputs.read_table(path)
    with contextlib.suppress(plotroom.InputError):
        zones.LandSurvey().centroid(text)
    with contextlib.suppress(plotroom.InputError):
        values_of(table, text)
    segments = zones.Segments.of(table)
    zones.check_segments(segments).report()
    zones.match_addresses(segments, [text]).report()


def studied(path):
    text = path.read_bytes().decode("latin-1")
    if not text.startswith(" "):
        study = landuse.read_study(path)
        study.bank(), study.check(), study.score()
    for parse in (
        lambda: decks.parse_bank(text, 3),
        lambda: decks.parse_attractiveness(text),
        lambda: decks.parse_impact(text, {}, {}),
        lambda: decks.parse_plan(text, (2, 3)),
    ):
        with contextlib.suppress(plotroom.InputError):
            parse()


def shapefiles():
    main, table, archive = io.BytesIO(), io.BytesIO(), io.BytesIO()
    with shapefile.Writer(shp=main, shx=io.BytesIO(), dbf=table) as writer:
        writer.field("name", "C", 8)
        writer.poly([[(0, 0), (0, 4), (4, 4), (0, 0)], [(1, 2), (2, 3), (1, 3), (1, 2)]])
        writer.record("field")
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("a.shp", main.getvalue())
        members.writestr("a.dbf", table.getvalue())
    return [main.getvalue(), archive.getvalue()]


def profiled(path):
    toml = path.replace(path.with_suffix(".toml"))
    plotroom.encode(plotroom.read(b"IN;PD99,99;"), "svg", device=toml)


LISTINGS = ("prn", "asa", "backspace", "machine", "fba", "fbm", "vba", "vbm")
CARDS = b"(A4,2F6.2,I3)\nAB    1.50   250  7\nCD    2.50   150  9\n"
POINTS = b"""{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"z": 1},
"geometry": {"type": "Point", "coordinates": [4.5, 52]}}]}"""
RINGS = b"""{"type": "Feature", "properties": {"id": "a"}, "geometry": {"type": "MultiPolygon",
"coordinates": [[[[0, 0], [4, 0], [4, 4], [0, 0]], [[2, 1], [3, 1], [3, 2]]]]}}"""
ESRI = b"ncols 3\nnrows 2\nxllcorner 0\nyllcorner 5\ncellsize 2\nNODATA_value -9\n1 2 3\n4 -9 6\n"

TARGETS = {
    "hpgl": Target(drawn("hpgl"), lambda: written("hpgl", corpus="hpgl")),
    "tek": Target(drawn("tek"), lambda: written("tek", corpus="tektronix")),
    "listing": Target(drawn(*LISTINGS), lambda: written(*LISTINGS, corpus="printer")),
    "svg": Target(drawn("svg"), lambda: written("svg") + files("tests/**/*.svg", under=ROOT)),
    "calcomp": Target(drawn("steps", "907"), lambda: written("steps", "907")),
    "stored": Target(drawn(None), lambda: files("*.plot", "*.turns", under=FIXTURES / "formats")),
    "emulators": Target(
        emulated, lambda: [b"\x1b.I80;;17:\x1b.B\x1b.EOI;", *written("hpgl", "tek")]
    ),
    "profile": Target(profiled, lambda: files("devices/profiles/*.toml", under=ROOT)),
    "journal": Target(read_journal, lambda: files("formats/*.journal", under=FIXTURES)),
    "table": Target(tabulated, lambda: [CARDS, POINTS, *files("unwin10.csv", "ontario.csv")]),
    "deck": Target(dealt, lambda: files("*.sym") + files("corpus/symap/*", under=SHARED)),
    "shapes": Target(
        outlined,
        lambda: [
            POINTS,
            RINGS,
            b'WKT\n"POLYGON((0 0,2 0,2 2,0 0))"\n',
            *files("brook.csv"),
            *shapefiles(),
        ],
    ),
    "zones": Target(zoned, lambda: [RINGS, *files("formats/fields-1.*", under=FIXTURES)]),
    "streets": Target(
        addressed,
        lambda: [
            line + b"\n" + files("town.dime")[0][:400].rpartition(b"\n")[0]
            for line in (
                b"Apt 2, 15 Quay Rd",
                b"NE 1/4 12-3-10 W1",
                b"max([left], 2^to_x) = 1 or 2",
            )
        ],
    ),
    "study": Target(studied, lambda: files("formats/study-1/*", under=FIXTURES)),
    "distances": Target(
        lambda path: points.coordinates_from(read_distances(path)[0]),
        lambda: [b"name,a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\n", b"0\n3 0\n4 5 0\n"],
    ),
    "grid": Target(
        inputs.read_grid, lambda: [ESRI, b"x,y,z\n0,0,1\n1,0,2\n0,1,3\n", b"1;2,5\n3;4\n"]
    ),
}


def survive(name, data, folder):
    """Parse some bytes, and say whether they were taken. Any fault but a refusal is raised."""
    (path := folder / "input").write_bytes(data)
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        warnings.simplefilter("ignore", plotroom.PlotWarning)
        try:
            TARGETS[name].parse(path)
        except plotroom.InputError:
            return False
    return True
