"""The emulated plotter's interface, against the figures in HP's manual."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plotroom import PlotWarning
from plotroom.devices import SimulatedLine, load_profile

pytestmark = pytest.mark.filterwarnings("ignore:.*overflowed:plotroom.PlotWarning")

FILLER = b"PU;"


def plotter(device="hp7475a", paper=None):
    return load_profile(device, paper).emulator()


@pytest.mark.parametrize(
    ("sent", "answer"),
    [
        (b"OI;", b"7475A\r"),
        (b"OF;", b"40,40\r"),
        (b"OO;", b"0,1,0,0,1,0,0,0\r"),
        (b"OS;OS;", b"24\r16\r"),
        (b"OH;OP;", b"0,0,11040,7721\r603,521,10603,7721\r"),
        (b"PS0;OH;OP;", b"0,0,16158,11040\r170,602,15370,10602\r"),
        (b"RO90;IP;OH;OP;", b"0,0,7721,11040\r0,610,7200,10610\r"),
        (b"IW9000,8000,-5,100;OW;", b"0,100,9000,7721\r"),
        (b"OS;IP0,0,9,9;PD;OS;OP;OS;", b"24\r19\r0,0,9,9\r17\r"),
        (b"ZZ;SP9;OS;OE;OE;", b"56\r1\r0\r"),
        (b"IM0;ZZ;OE;", b"0\r"),
        (b"PA32000,0;SI99,1;LBabc\x03OE;IM255;LBabc\x03OE;", b"0\r6\r"),
        (b"CS5;OE;PM0;OE;PG;OE;", b"5\r1\r0\r"),
        (b"IP0,0,20000,5;OE;VS128;OE;RO180;OE;", b"3\r3\r3\r"),
        (b"IW0,0,500,500;PD1000,1000;OA;OC;", b"500,500,0\r1000,1000,1\r"),
        (b"SC0,100,0,100;PU12.5,50;OC;OA;", b"12.5,50,0\r1853,4121,0\r"),
        (b"PA1000,2000;RO90;OC;", b"5721,1000,0\r"),
        (b"PS0;PA1000,2000;RO90;OC;", b"2000,15158,0\r"),
        (b"PA1000,2000;RO90;IN;OA;", b"1000,2000,0\r"),
        (b"IW0,0,500,500;PA1000,2000;RO90;RO0;OA;", b"250,500,0\r"),
        (b"PD100,0;PG;OA;IN1;OE;", b"100,0,1\r2\r"),
        (b'\x1bE;WDabc;BL;CO"x;OI;', b"7475A\r"),
        (b"\x1b.M10\x1b.J\x1b.B", b"1024\r"),
        (b"\x1b.B\x1b.L\x1b.O\x1b.E", b"1024\r1024\r8\r0\r"),
        (b"PA1\x1b.B00,200;OA;", b"1024\r100,200,0\r"),
        (b"\x1b.@500:\x1b.L\x1b.R\x1b.L", b"500\r1024\r"),
        (b"\x1b.X\x1b.E\x1b.E", b"11\r0\r"),
        (b"\x1b.A\x1b.E", b"11\r"),
        (b"\x1b.I5x\x1b.E", b"12\r"),
        (b"\x1b.M99999:\x1b.E", b"13\r"),
        (b"\x1b.@1;1;1:\x1b.E", b"14\r"),
        (b"\x1b.M;;;13;10;2:OI;", b"\x027475A\r\n"),
        (b"\x05", b"\x06"),
        (b"\x1b.N;33:\x1b.H80;5;6:\x05", b"!\x06\r"),
        (b"PA99\x1b.K;OA;", b"0,0,0\r"),
    ],
)
def test_the_7475a_answers(sent, answer):
    assert plotter().receive_instantly(sent) == answer


@pytest.mark.parametrize(
    ("device", "sent", "answer"),
    [
        ("hp7470a", b"\x1b.LOH;OE;", b"255\r1\r"),
        ("hp7470a", b"ZZ;SP9;OE;", b"3\r"),
        ("hp7440a", b"\x1b.LOO;", b"60\r0,1,0,0,0,0,0,0\r"),
        ("hp7550a", b"\x1b.A\x1b.T6000:\x1b.@6000:\x1b.L\x1b.S1:", b"7550A\r6000\r6000\r"),
        ("hp7596a", b"OH;", b"-16080,-11660,16080,11660\r"),
    ],
)
def test_other_models_answer_in_their_own_way(device, sent, answer):
    assert plotter(device).receive_instantly(sent) == answer


def test_the_newest_bytes_are_lost_when_the_buffer_is_full():
    emulator = plotter()
    assert emulator.receive(FILLER * 341 + b"OI;\x1b.B\x1b.E") == b"0\r16\r"
    assert emulator.lost_bytes == 2
    assert emulator.advance(math.inf) == b""


def test_the_handshake_wire_drops_with_less_than_a_block_free():
    emulator = plotter()
    emulator.receive(b";" * 944)
    assert emulator.ready
    emulator.receive(b";")
    assert not emulator.ready


@pytest.mark.parametrize(
    ("device", "size", "xon_at"), [("hp7475a", 1024, 512), ("hp7470a", 255, 128)]
)
def test_xoff_goes_out_at_the_threshold_and_xon_at_the_model_s_level(device, size, xon_at):
    emulator = plotter(device)
    moves = (b"PU0,0;PU999,0;" * 80)[: size - 82]
    assert emulator.receive(b"\x1b.I81;;17:\x1b.N;19:" + moves) == b""
    assert emulator.receive(b";") == b"\x13"
    while not (said := emulator.advance(0.01)):
        pass
    assert said == b"\x11"
    assert xon_at <= int(emulator.receive(b"\x1b.B")) < xon_at + 16


def test_an_enquiry_is_acknowledged_only_when_a_block_fits():
    emulator = plotter()
    assert emulator.receive(b"\x1b.I80;5;6:" + b";" * 950 + b"\x05") == b""
    assert emulator.advance(math.inf) == b"\x06"


def test_the_buffer_size_is_told_only_once_the_buffer_is_empty():
    emulator = plotter()
    assert emulator.receive(b"PU9000,0;" * 4 + b"\x1b.L\x1b.B") == b""
    assert emulator.advance(math.inf) == b"1024\r"
    assert emulator.receive(b"\x1b.E") == b"10\r"


def test_an_answer_waits_for_its_trigger_and_its_delay_and_its_echo_is_ignored():
    emulator = plotter()
    assert emulator.receive(b"\x1b.M500;63;10:\x1b.B") + emulator.advance(9) == b""
    assert emulator.receive(b"?") + emulator.advance(0.49) == b""
    assert emulator.advance(0.02) == b"1024\r"
    assert emulator.receive(b"1024\r\n\x1b.R\x1b.B") == b"1024\r"


def test_a_block_is_held_until_its_check_and_dropped_if_it_was_damaged():
    emulator = plotter()
    assert emulator.receive_instantly(b"\x1b.@;16:OI;") == b""
    assert emulator.receive(b"\x1b.E") + emulator.advance(1) == b"0\r7475A\r"
    emulator.garble()
    assert emulator.receive(b"xOI;\x1b.E") + emulator.advance(1) == b"15\r"


def test_view_and_the_lever_show_in_the_extended_status():
    emulator = plotter()
    emulator.press_view()
    assert emulator.receive_instantly(b"\x1b.OPU;\x1b.O") == b"24\r16\r"
    emulator.press_view(False)
    emulator.raise_lever()
    assert emulator.receive_instantly(b"PD9,9;OE;\x1b.O") == b"8\r40\r"


def test_a_point_is_digitised_when_enter_is_pressed():
    emulator = plotter()
    emulator.receive_instantly(b"OS;PA300,400;DP;")
    emulator.press_enter()
    assert emulator.receive_instantly(b"OS;OD;OS;") == b"20\r300,400,0\r16\r"


def test_a_queued_question_is_answered_when_the_pen_gets_there():
    emulator = plotter()
    emulator.receive(b"VS10;PD10000,0;OA;")
    # 248.8 mm at 100 mm/s, a fiftieth of a second to get up to speed, and the pen's drop.
    assert emulator.advance(2.54) == b""
    assert emulator.advance(0.04) == b"10000,0,1\r"


def test_a_sheet_stays_on_the_bed_only_for_a_client_that_clears_up_first():
    for start, sheets in ((b"IN;", 2), (b"\x1b.KIN;", 1), (b"\x1b.KIN;IW0,0,11040,7721;", 2)):
        emulator = plotter()
        emulator.receive_instantly(b"PD900,900;PU;")
        emulator.hang_up()
        emulator.receive_instantly(start + b"PD0,900;")
        emulator.finish()
        assert len(emulator.take_pages()) == sheets


def test_faults_are_reported_when_the_job_ends():
    emulator = plotter("hp7440a")
    line = SimulatedLine(emulator)
    line.write(b"CI100;PD20000,0;")
    line.settle()
    with pytest.warns(PlotWarning) as caught:
        emulator.finish()
    assert [str(each.message)[:46] for each in caught] == [
        "byte 0: the 7440A has no instruction CI; skipp",
        "about 228 mm of line lay beyond the paper's li",
    ]


PIECES = st.sampled_from(
    [b"\x1b.", b"\x1b.I", b"\x1b.M", b"\x1b.@", b"B", b"E", b"K", b"L", b"N", b":", b";", b"5",
     b"17", b"\x05", b"PD", b"OA;", b"LB", b"\x03", b"900,", b"CI", b"PG", b"IN;"]
)  # fmt: skip


@pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")
@given(st.lists(PIECES, max_size=40))
def test_the_plotter_can_be_brought_back_from_any_state(pieces):
    emulator = plotter()
    emulator.receive_instantly(b"".join(pieces))
    emulator.receive_instantly(b"\x1b.J\x1b.J\x1b.R\x1b.K")
    assert emulator.receive_instantly(b"OI;") == b"7475A\r"
