"""Bytes in, geometry out. Figures are in plotter units, and come from HP's manuals."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plotroom import InputError
from plotroom.devices import load_profile
from plotroom.display import Area, Box, Polylines, Strokes, Text
from plotroom.display.lower import lower_to_strokes
from plotroom.hpgl.faults import Error
from plotroom.hpgl.instructions import TABLE
from plotroom.hpgl.interpreter import Interpreter

HP7475A = replace(load_profile("hp7475a").model(), unit=1.0, pen_width=12)
HP7550A = replace(load_profile("hp7550a").model(), unit=1.0, pen_width=12)
ANY = replace(HP7475A, instructions=None, largest=2**23, pens=255)
HPGL2 = replace(load_profile("hpgl2").model(), instructions=None)


@dataclass
class Plot:
    pages: list
    error: int
    remarks: list
    position: tuple
    unit: float

    @property
    def items(self):
        return self.pages[0] if self.pages else []

    @property
    def lines(self):
        lines = Polylines.join(strokes.lines for strokes in lower_to_strokes(self.items))
        return lines.with_points((lines.points / self.unit).round(2))

    @property
    def polylines(self):
        return [list(map(tuple, line.tolist())) for line in self.lines]


def interpret(data, model=HP7475A, *, pieces=None):
    interpreter = Interpreter(model)
    for piece in pieces or [data]:
        interpreter.feed(piece)
    interpreter.feed(b"", final=True)
    interpreter.end_sheet()
    machine = interpreter.machine
    pages = [sheet.items for sheet in machine.sheets]
    return Plot(pages, machine.status.error, machine.tally.take(), machine.position, model.unit)


def test_every_instruction_of_every_profile_is_known():
    for device in ("hp7475a", "hp7550a", "hp7596a", "hpgl2"):
        assert load_profile(device).mnemonics <= set(TABLE)
    assert len(load_profile("dxy1300").mnemonics) == 56


@pytest.mark.parametrize(
    ("data", "polylines", "error"),
    [
        (b"PAPD10,20PU;", [[(0, 0), (10, 20)]], 0),
        (b"pd 10 20 , 30+40,,;;", [[(0, 0), (10, 20), (30, 40)]], 0),
        (b"P D10,20\nPU\r\n", [[(0, 0), (10, 20)]], 0),
        (b"PA100,100;PR;PD-10-20;", [[(100, 100), (90, 80)]], 0),
        (b"PA9,9;PD1234.9,7.2;PR-0.4,0;", [[(9, 9), (1234, 7), (1233, 7)]], 0),
        (b"PD400,0,800;", [[(0, 0), (400, 0)]], Error.PARAMETER_COUNT),
        (b"PD10,0,99999,0,20,0;", [[(0, 0), (10, 0), (20, 0)]], Error.OUT_OF_RANGE),
        (b"ZZ5;PD9,9;", [[(0, 0), (9, 9)]], Error.UNKNOWN_INSTRUCTION),
        (b"X;PD9,9;", [[(0, 0), (9, 9)]], Error.UNKNOWN_INSTRUCTION),
        (b"PA5,6;PD;PU;", [[(5, 6)]], 0),
        (b"SP0;PD9,9;", [], 0),
        (b"EA5,5,9,9;", [[(0, 0), (5, 0), (5, 5), (0, 5), (0, 0)]], Error.PARAMETER_COUNT),
        (b"EA5;", [], Error.PARAMETER_COUNT),
        (b"EA;WG;", [], 0),
        (b"PA9,9;ER-4,3;PD9,0;", [[(9, 9), (5, 9), (5, 12), (9, 12), (9, 9)], [(9, 9), (9, 0)]], 0),
        (b"SC0,10,0,10;PU0,0;PD10,10;", [[(603, 521), (10603, 7721)]], 0),
        (b"SC0,10.9,0,10;IP0,0,100,200;PD20,5;", [[(0, 0), (200, 100)]], 0),
        (b"IP0,0,100,100;IP50,50;SC0,1,0,1;PU0,0;PD1,1;", [[(50, 50), (150, 150)]], 0),
        (b"SC5,5,0,1;PD7,7;", [[(0, 0), (7, 7)]], 0),
        (b"IP0,0,10,10;SC0,1,0,1;DF;PD7,7;SC0,1,0,1;PD2,2;", [[(0, 0), (7, 7), (20, 20)]], 0),
        (b"IW30,99,10,0;PU0,5;PD40,5,40,9,0,9;", [[(10, 5), (30, 5)], [(30, 9), (10, 9)]], 0),
        (b"SC0,1,0,1;IW0,0,700,9000;PU0,0;PD1,0;", [[(603, 521), (700, 521)]], 0),
        (b"RO90;RO90;PU7721,0;PD7000,100;", [[(0, 0), (100, 721)]], 0),
        (b"PS0;RO90;PU0,16158;PD100,16000;", [[(0, 0), (158, 100)]], 0),
        (b"PA500,500;XT;YT;", [[(500, 536), (500, 464)], [(550, 500), (450, 500)]], 0),
        (b"TL100;PA603,521;XT;", [[(603, 7721), (603, 521)]], 0),
        (b"LT0;PU1,1;PD5,5,9,1;", [[(1, 1)], [(5, 5)], [(9, 1)]], 0),
        (b"IP0,0,800,600;LT2,10;PD70,0,70,80;", [[(0, 0), (50, 0)], [(70, 30), (70, 80)]], 0),
        (b"IP0,0,800,600;LT4,10;PD99,0;", [[(0, 0), (80, 0)], [(90, 0)]], 0),
        (b"LT2;LT-2;PD900,0;", [[(0, 0), (900, 0)]], 0),
        (b"PA100,100;CI-50,90;", [[(50, 100), (100, 50), (150, 100), (100, 150), (50, 100)]], 0),
        (b"PA200,100;PD;AA100,100,180,270;", [[(200, 100), (100, 200), (0, 100)]], 0),
        (b"PA100,200;AR0,-100,-90;PD0,0;", [[(200, 100), (0, 0)]], 0),
        (b"PA50,50;EW50,0,90,90;", [[(50, 50), (100, 50), (50, 100), (50, 50)]], 0),
        (
            b"SI4,8;UC1,2,99,4,0,0,8,-99;PD0,0;",
            [[(10, 20), (50, 20), (50, 100)], [(60, 0), (0, 0)]],
            0,
        ),
    ],
)
def test_the_7475a_draws(data, polylines, error):
    plot = interpret(data)
    assert (plot.polylines, plot.error) == (polylines, error)


def test_a_circle_has_72_chords_and_is_an_ellipse_under_unequal_units():
    (ring,) = interpret(b"IP0,0,2000,1000;SC0,10,0,10;PA5,5;CI2;").lines
    assert len(ring) == 73
    assert Box.around(ring) == (600, 300, 1400, 700)


def test_the_chords_of_an_arc_are_equal():
    steps = interpret(b"PA2000,1000;PD;AA1000,1000,100,30;").lines.steps[1:]
    assert steps == pytest.approx([2000 * math.sin(math.radians(12.5))] * 4, abs=0.02)


def test_hatching_keeps_its_spacing_and_its_angle_goes_in_steps_of_45_degrees():
    flat = interpret(b"PA10,10;FT3,100,10;RA410,410;").lines
    assert flat.firsts[:, 1].tolist() == flat.lasts[:, 1].tolist() == [100, 200, 300, 400]
    assert len(interpret(b"PA10,10;FT3,100;FT4;RA410,410;").lines) == 8


def test_a_solid_fill_is_an_area_unless_the_pen_thickness_leaves_gaps():
    real = load_profile("hp7475a").model()
    assert isinstance(interpret(b"RA400,400;", real).items[0], Area)
    assert len(interpret(b"PT2.5;PA10,10;RA410,410;", real).lines) == 4
    assert isinstance(interpret(b"PT2.5;SP2;RA400,400;", real).items[0], Area)


RING = b"PM0;PD100,0,100,100,0,100;PM1;PU20,20;PD80,20,80,80,20,80;PM2;"


def test_polygon_mode_draws_nothing_until_it_is_edged_or_filled():
    assert interpret(RING, HP7550A).polylines == []
    assert interpret(RING + b"EP;", HP7550A).lines.lengths.tolist() == [400, 240]
    (area,) = interpret(RING + b"FP;", HPGL2).items
    assert (len(area.rings), area.rule) == (2, "evenodd")
    assert interpret(RING + b"FP1;", HPGL2).items[0].rule == "nonzero"


def test_edges_given_with_the_pen_up_bound_a_fill_but_are_not_drawn():
    shape = b"PM0;PD100,0;PU100,100;PD0,100;PU;PM2;"
    assert interpret(shape + b"EP;", HP7550A).polylines == [
        [(0, 0), (100, 0)],
        [(100, 100), (0, 100)],
    ]
    assert interpret(RING + b"EP;", HPGL2).lines.lengths.tolist() == [300, 240]


def test_a_circle_in_polygon_mode_is_a_ring_of_its_own():
    (area,) = interpret(b"PA500,500;PM0;CI400;CI200;PM2;FP;", HPGL2).items
    assert area.rings.counts.tolist() == [73, 73]


@pytest.mark.parametrize(
    ("data", "end"),
    [
        (b"LBabc\x03", (1000 + 3 * 60, 1000)),
        (b"LBabc\r\nd\x03", (1060, 1000 - 160)),
        (b"LBab\b\t\v\x03", (1030, 1160)),
        (b"DT#;LBab#", (1180, 1000)),
        (b"DT;LBab;", (1180, 1000)),
        (b"DI0,1;LBab\n\x03", (1160, 1120)),
        (b"IP0,0,3000,4000;DR1,1;LBa\x03", (1036, 1048)),
        (b"SI-4,8;LBab\x03", (880, 1000)),
        (b"SR1,1;LBa\x03", (1150, 1000)),
        (b"SI;LBa\x03", (1000 + 2.805, 1000)),
        (b"CP2,-.5;", (1120, 920)),
        (b"LBab\x03CP0,-.5;LBc\r\x03", (1000, 920)),
        (b"LBab\x03CP;", (1000, 840)),
        (b"CS2;LBe'\x03", (1060, 1000)),
    ],
)
def test_a_character_cell_is_one_and_a_half_widths_by_two_heights(data, end):
    assert interpret(b"SI4,8;PA1000,1000;" + data).position == pytest.approx(end)


def test_a_label_stays_text_and_a_capital_fills_its_box():
    plot = interpret(b"SI4,8;PA1000,1000;SL1;DI0,1;LBH\x03")
    assert plot.items == [
        Text("H", (1000, 1000), 80, angle=90, slant=45, pitch=60, pen=plot.items[0].pen)
    ]
    assert interpret(b"SI4,8;PA1000,1000;LBH\x03").lines.bounds == (1000, 1000, 1040, 1080)


def test_a_mirrored_or_clipped_label_becomes_strokes():
    assert interpret(b"SI-4,-8;PA1000,1000;LBH\x03").lines.bounds == (960, 920, 1000, 1000)
    plot = interpret(b"SI4,8;IW0,0,1020,9000;PA1000,1000;LT2;LBH\x03")
    assert (type(plot.items[0]), plot.items[0].dash, plot.lines.bounds.x1) == (Strokes, (), 1020)


@pytest.mark.parametrize(
    ("origin", "box"),
    [
        (1, (1000, 1000, 1100, 1080)),
        (5, (950, 960, 1050, 1040)),
        (9, (900, 920, 1000, 1000)),
        (11, (1020, 1040, 1120, 1120)),
        (18, (880, 960, 980, 1040)),
    ],
)
def test_the_label_origin_is_a_corner_side_or_middle(origin, box):
    for label in (b"LBHH\x03", b"BLHH\x03PB;"):
        assert interpret(b"SI4,8;PA1000,1000;LO%d;" % origin + label, HP7550A).lines.bounds == box


def test_a_symbol_is_centred_on_every_point_with_the_pen_up_too():
    plot = interpret(b"SI4,8;SMH;PU500,500;SM;PU900,900;")
    assert plot.lines.bounds == (480, 460, 520, 540)


def test_the_alternate_set_is_shifted_in_and_out():
    plot = interpret(b"PA900,900;CA33;LB[\x0e[~\x0f[\x03CS4;LBn|\x03")
    assert [item.string for item in plot.items] == ["[", "Äß", "[", "ñ"]


def pe(*values):
    """Encode numbers in base 64, as the reference guide describes; bytes pass through."""
    data = b""
    for value in values:
        if isinstance(value, bytes):
            data += value
            continue
        number = 2 * value if value >= 0 else 1 - 2 * value
        while number >= 64:
            number, digit = divmod(number, 64)
            data += bytes([63 + digit])
        data += bytes([191 + number])
    return b"PE" + data + b";"


@pytest.mark.parametrize(
    ("data", "polylines"),
    [
        (b"PE" + bytes([121, 71, 196, 79, 222]) + b";", [[(0, 0), (10525, 1000)]]),
        (b"PE7" + bytes([89, 80, 115, 32, 10, 79, 93, 96]) + b";", [[(0, 0), (10525, 1000)]]),
        (pe(b"<=", 100, 100, 32, -1, b"=", 5, 5), [[(100, 100), (132, 99), (5, 5)]]),
        (pe(b">", 2, 10, 6) + b"PA9,9;", [[(0, 0), (2.5, 1.5), (9, 9)]]),
        (pe(1000, 0).decode("latin-1").encode(), [[(0, 0), (1000, 0)]]),
        (b"PD1.5,2.25;", [[(0, 0), (1.5, 2.25)]]),
        (b"IP0,0,200,100;SC0,10,0,10,1;PU0,0;PD10,10;", [[(50, 0), (150, 100)]]),
        (b"IP0,0,200,100;SC0,10,0,10,1,0,0;PD10,10;", [[(0, 0), (100, 100)]]),
        (b"IP0,0,9,9;SC-1,40,-1,20,2;PU0,0;PD1,1;", [[(40, 20), (80, 40)]]),
        (b"PS1000,500;IR10,10,50,50;SC0,1,0,1;PU0,0;PD1,1;", [[(100, 50), (500, 250)]]),
        (b"PS500,1000;RO90;PD100,100;", [[(0, 0), (900, 100)]]),
        (
            b"PS1000,500;RO180;PU0,0;PD9,0;RO270;PU0,0;PD9,0;",
            [[(1000, 500), (991, 500)], [(0, 500), (0, 491)]],
        ),
        (b"IP0,0,10,10;SC0,1,0,1;IW0,0,2,2;PD5,0;", [[(0, 0), (20, 0)]]),
        (b"PD;AT100,100,200,0,90;", [[(0, 0), (100, 100), (200, 0)]]),
        (b"PA0,100;PD;RT100,-100,200,0,90;", [[(0, 100), (100, 0), (200, 100)]]),
        (
            b"LT2,1,1;PD70,0;LT;PU0,9;LT99;PD30,9;",
            [[(0, 0), (20, 0)], [(40, 0), (60, 0)], [(0, 9), (20, 9)]],
        ),
        (b"LT-2,1,1;PD44,0;", [[(0, 0), (11, 0)], [(33, 0), (44, 0)]]),
        (b"UL3,1,3;LT3,1,1;PD45,0;", [[(0, 0), (10, 0)], [(40, 0), (45, 0)]]),
        (b'BP1,"PD9,9;";CO"say ""PD1,1;""";PD5,5;', [[(0, 0), (5, 5)]]),
        (b"\x1b%-12345X@PJL SET X=PD\n@PJL ENTER LANGUAGE = HPGL2\nPD5,5;", [[(0, 0), (5, 5)]]),
        (b"\x1bE\x1b*b9W\x1b%0BPD9,9\x1b&l1o2A\x1b%1BPD5,5;\x1b%0APD7,7", [[(0, 0), (5, 5)]]),
    ],
)
def test_hpgl2_draws(data, polylines):
    assert interpret(data, HPGL2).polylines == polylines


def test_a_bezier_curve_passes_through_its_middle():
    (curve,) = interpret(b"PD;BZ0,4000,4000,4000,4000,0;", HPGL2).lines
    assert (curve[:, 1].max(), *curve[-1]) == pytest.approx((3000, 4000, 0), abs=1)


def test_a_pen_keeps_the_colour_and_width_it_had_for_each_stroke():
    plot = interpret(b"SP2;PD9,9;CR0,100,0,100,0,100;PC2,0,0,100;PW1,2;PD0,9;SP8;PD5,5;", HPGL2)
    pens = [(item.pen.number, item.pen.ink, item.pen.width) for item in plot.items]
    assert pens == [(2, (255, 0, 0), 0.35), (2, (0, 0, 255), 1), (1, (0, 0, 0), 0.35)]


def test_pages_end_at_pg_and_bp_but_not_inside_pcl():
    assert len(interpret(b"PD9,9;PG;PG;PD5,5;BP;PD7,7;", HPGL2).pages) == 3
    assert len(interpret(b"\x1b%0BPD9,9;PG;BP;PD5,5;\x1bE\x1b%0BPD7,7;", HPGL2).pages) == 2


def test_what_is_skipped_is_reported_once_with_a_count_and_an_offset():
    assert interpret(b"IN;ZZ1;PD9,9;ZZ2;ZZ;").remarks == [
        "byte 3: unknown instruction ZZ; skipped (3 times)"
    ]


@pytest.mark.parametrize(
    "data",
    [
        b"LT2,0.0001;PD8000000,8000000,0,8000000;",
        b"FT3,0.0001;RA8000000,8000000;",
        b"FT4,13,45;" + b"RA40000,40000;" * 50,
        b"PA9,0;PD;" + b"AA0,0,32767,0;" * 50,
        b"CI8000000,0;" * 5,
        b"PM0;" + b"CI9,0;" * 9 + b"PM2;" + b"EP;" * 900,
    ],
)
def test_a_few_bytes_cannot_ask_for_unbounded_work(data):
    try:
        plot = interpret(data, replace(ANY, unit=0.025, pen_width=0.3))
    except InputError as error:
        assert "limit" in str(error)
        assert str(error).startswith("byte ")
    else:
        assert sum(len(i.lines.points) for i in plot.items if isinstance(i, Strokes)) < 200_000


NUMBER = st.integers(-300, 9000).map(lambda n: b"%d" % n) | st.sampled_from(
    [b"2.5", b"-.5", b"+7", b"1.", b"9" * 30]
)
VECTOR = st.builds(
    lambda name, pairs, end: name + b",".join(n for pair in pairs for n in pair) + end,
    st.sampled_from([b"PU", b"PD", b"PD", b"PA", b"PR"]),
    st.lists(st.tuples(NUMBER, NUMBER), max_size=3),
    st.sampled_from([b";", b"", b"\n", b";\r\n"]),
)
OTHER = st.sampled_from(
    [b"SP2;", b"LT2;", b"LBhi\x03", b"DT#;LBa;b#DF;", b"CI50;", b"SMx", b"SM;", b"SC0,999,0,999;",
     b"PD5;", b'CO"a;b";', b"\x1b%0B", b"\x1b*b3Wabc", b"ZZ", b"?", pe(5, 5), b"PG;"]
)  # fmt: skip


@given(st.lists(VECTOR | OTHER, max_size=25).map(b"".join), st.data())
def test_a_stream_may_be_split_anywhere(data, draws):
    cuts = sorted(draws.draw(st.lists(st.integers(0, len(data)), max_size=30)))
    pieces = [data[a:b] for a, b in zip([0, *cuts], [*cuts, len(data)], strict=True)]
    whole, split = interpret(data, ANY), interpret(data, ANY, pieces=pieces)
    assert (split.polylines, split.position, split.error) == (
        whole.polylines,
        whole.position,
        whole.error,
    )


@given(
    st.lists(VECTOR.filter(lambda text: b"9" * 30 not in text), min_size=5, max_size=30),
    st.booleans(),
)
def test_a_long_run_of_vectors_draws_just_what_its_instructions_do_singly(vectors, scaled):
    start = b"SC0,5000,0,9000;" * scaled + b"PD3,3;"
    run = b"".join(vectors) * 40
    at_once, singly = interpret(start + run, ANY), interpret((start + run).lower(), ANY)
    assert np.array_equal(at_once.lines.offsets, singly.lines.offsets)
    assert np.allclose(at_once.lines.points, singly.lines.points, atol=0.011)


ANYTHING = st.builds(
    lambda name, numbers: name.encode() + b",".join(numbers) + b";\x03",
    st.sampled_from(sorted(TABLE)),
    st.lists(
        NUMBER | st.sampled_from([b"0", b"1", b"2", b"90", b"-1", b"0.00001", b"8388607"]),
        max_size=7,
    ),
)


@given(
    st.lists(ANYTHING, min_size=20, max_size=60).map(b"".join),
    st.sampled_from([HP7475A, ANY, HPGL2]),
)
def test_any_instructions_with_any_parameters_leave_the_plotter_able_to_draw(data, model):
    try:
        plot = interpret(
            data + b"\x03;DF;IN;PG;SP1;PU0,0;PD1,1;", replace(model, unit=0.025, pen_width=0.3)
        )
    except InputError as error:
        assert str(error).startswith("byte ")
    else:
        assert plot.position == (1, 1)
