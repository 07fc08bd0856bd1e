"""Sending, on a simulated line with its own clock."""

import re

import msgspec
import numpy as np
import pytest
from outside import FIXTURES
from plotting import scribble, segments

import plotroom
from plotroom import DeviceError, InputError, PlotWarning
from plotroom.devices import Operator, SimulatedLine, load_profile, profile_names
from plotroom.devices.plotter.sending.journal import read_journal
from plotroom.display import Drawing, Pen, Strokes

HANDSHAKES = ["poll", "xonxoff", "enqack", "hardwire"]


class Attendant(Operator):
    """Keeps what it is told. Each keyword is a time on the line's clock, and what to do then."""

    def __init__(self, line=None, present=False, **actions):
        self.present, self.line, self.actions = present, line, actions
        self.requests, self.news, self.shares = [], [], []

    def ask(self, request):
        self.requests.append(request)

    def tell(self, news):
        self.news.append(news)

    def progress(self, share, seconds_left):
        self.shares.append(share)
        for name, (time, action) in list(self.actions.items()):
            if self.line.now() >= time:
                del self.actions[name]
                action()


class Tapped(SimulatedLine):
    """Keeps all that is written, and fails if a question is asked while another is open."""

    written = b""
    open_questions = 0

    def write(self, data):
        self.written += data
        self.open_questions += len(re.findall(rb"\x1b\.[BEO]|O[AEHIW];", data))
        assert self.open_questions <= 1
        super().write(data)

    def read(self, timeout):
        data = super().read(timeout)
        self.open_questions -= data.count(b"\r")
        return data


def plotter(device="hp7475a", paper=None):
    return load_profile(device, paper).emulator()


def drawn(emulator):
    emulator.finish()
    return emulator.take_pages()


def expected(job, device="hp7475a"):
    return segments(plotroom.read(job, device=device).pages)


@pytest.fixture(scope="module")
def job():
    return plotroom.encode(scribble(60), "hpgl")


@pytest.mark.parametrize("handshake", HANDSHAKES)
@pytest.mark.parametrize("device", ["hp7475a", "hp7470a", "hp7440a"])
def test_every_handshake_fills_the_buffer_without_overflow_through_a_deep_adapter(
    device, handshake
):
    job = plotroom.encode(scribble(40), "hpgl", device=device)
    emulator = plotter(device)
    line = Tapped(emulator, adapter_queue=4096)
    plotroom.send(job, line, handshake=handshake)
    assert not emulator.busy
    assert emulator.lost_bytes == 0
    assert emulator.fullest > emulator.profile.buffer / 3
    assert segments(drawn(emulator)) == expected(job, device)


def test_a_naive_sender_overflows_the_same_emulator(job):
    emulator = plotter()
    line = SimulatedLine(emulator)
    line.write(job)
    with pytest.warns(PlotWarning, match="overflowed"):
        line.settle()
    assert emulator.lost_bytes > 1000
    with pytest.warns(PlotWarning):
        assert segments(drawn(emulator)) != expected(job)


def test_polling_keeps_a_margin_and_cuts_only_between_instructions(job):
    emulator = plotter()
    line = Tapped(emulator)
    plotroom.send(job, line)
    assert emulator.fullest <= 1024 - 128
    assert not re.search(rb"[-0-9,A-Z]\x1b\.B", re.sub(rb"\x1b\.[A-Z(](?=\x1b)", b"", line.written))
    assert job in re.sub(rb"\x1b\.[BEO]", b"", line.written)


@pytest.mark.parametrize("device", ["hp7475a", "hp7440a"])
def test_cut_at_twenty_points_and_resumed_the_sheet_lacks_nothing(device, tmp_path):
    job = plotroom.encode(scribble(25), "hpgl", device=device)
    wanted, journal = expected(job, device), tmp_path / "journal"
    whole = SimulatedLine(plotter(device))
    plotroom.send(job, whole)
    times = np.random.default_rng(7).uniform(1, whole.now() - 4, 20)
    for number, time in enumerate(times):
        emulator = plotter(device)
        line = SimulatedLine(emulator, adapter_queue=256)
        mishap = ["unplug", "power", "interrupt"][number % 3]
        line.unplug_at = time if mishap == "unplug" else np.inf
        actions = {"unplug": lambda: None, "power": emulator.cut_power, "interrupt": interrupt}
        attendant = Attendant(line, mishap=(time, actions[mishap]))
        with pytest.raises(KeyboardInterrupt if mishap == "interrupt" else DeviceError):
            plotroom.send(job, line, journal=journal, operator=attendant)
        line.settle()
        emulator.restore_power()
        emulator.hang_up()
        plotroom.send(b"", SimulatedLine(emulator), journal=journal, resume=True)
        (page,) = drawn(emulator)
        ink = segments([page])
        assert set(ink) == set(wanted)
        # No segment takes fewer bytes than this.
        assert (ink - wanted).total() * len("1000,1000,") <= emulator.profile.buffer
        assert not journal.exists()


def interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize("handshake", HANDSHAKES)
def test_an_interrupt_leaves_the_pen_up_and_the_plotter_empty(job, handshake):
    emulator = plotter()
    line = SimulatedLine(emulator, adapter_queue=512)
    with pytest.raises(KeyboardInterrupt):
        plotroom.send(job, line, handshake=handshake, operator=Attendant(line, stop=(6, interrupt)))
    line.settle()
    assert not emulator.pen_is_down
    assert emulator.receive_instantly(b"\x1b.B\x1b.EOE;") == b"1024\r0\r0\r"
    assert set(segments(drawn(emulator))) < set(expected(job))


STATEFUL = (
    b"IN;SP2;IP1000,1000,9000,7000;SC0,100,0,100;DT#;SI.3,.4;DI0,1;PU10,10;LBone#PU20,10;LBtwo#"
    b"SM*;PU30,30;PR;" + b"PD2,1;PD-1,2;" * 12 + b"PA;SM;SP3;FT3,5;PU60,20;RA80,40;"
    b"RO90;IP;" + b"".join(b"PU%d,50;CI%d;" % (20 + 4 * k, k + 1) for k in range(12)) + b"SP0;"
)


@pytest.mark.parametrize("time", [3, 5, 9, 14, 20, 27, 33])
def test_a_resumed_file_gets_back_its_scaling_rotation_modes_and_pen(time, tmp_path):
    emulator = msgspec.structs.replace(load_profile("hp7475a"), buffer=64).emulator()
    line = SimulatedLine(emulator)
    attendant = Attendant(line, cut=(time, emulator.cut_power))
    with pytest.raises(DeviceError, match="--resume"):
        plotroom.send(STATEFUL, line, journal=tmp_path / "j", operator=attendant)
    emulator.restore_power()
    plotroom.send(b"", SimulatedLine(emulator), journal=tmp_path / "j", resume=True)
    assert plotroom.compare(Drawing(drawn(emulator)), plotroom.read(STATEFUL), tolerance=0.05).equal


def test_a_version_1_journal_still_resumes(tmp_path):
    journal = tmp_path / "journal"
    journal.write_bytes((FIXTURES / "formats" / "version1.journal").read_bytes())
    _, data, offset, _ = read_journal(journal)
    emulator = plotter()
    plotroom.send(b"", SimulatedLine(emulator), journal=journal, resume=True)
    assert 0 < offset < len(data)
    assert set() < set(segments(drawn(emulator))) < set(expected(data))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-9], "damaged"),
        (lambda data: data.replace(b"\n0000", b"\n0001", 1), "damaged"),
        (lambda data: data.replace(b"journal 1", b"journal 9"), "version 9"),
    ],
)
def test_a_bad_journal_is_refused_before_the_plotter_is_touched(tmp_path, damage, message):
    (tmp_path / "j").write_bytes(damage((FIXTURES / "formats" / "version1.journal").read_bytes()))
    line = Tapped(plotter())
    with pytest.raises(InputError, match=message):
        plotroom.send(b"", line, journal=tmp_path / "j", resume=True)
    assert line.written == b""


def test_a_plot_is_not_resumed_on_other_paper(tmp_path):
    (tmp_path / "j").write_bytes((FIXTURES / "formats" / "version1.journal").read_bytes())
    with pytest.raises(InputError, match="same paper"):
        plotroom.send(b"", SimulatedLine(plotter(paper="A3")), journal=tmp_path / "j", resume=True)


@pytest.mark.parametrize("start", [3, 4.1, 5.9, 7.3])
@pytest.mark.parametrize("handshake", HANDSHAKES)
def test_view_is_a_pause_however_long(job, handshake, start):
    emulator = plotter()
    line = SimulatedLine(emulator)
    original = emulator.advance

    def advance(seconds):
        emulator.press_view(start < line.now() < 100)
        return original(seconds)

    emulator.advance = advance
    attendant = Attendant()
    plotroom.send(job, line, handshake=handshake, operator=attendant)
    assert line.now() > 100
    assert handshake == "hardwire" or "paused" in attendant.news[1]
    assert attendant.shares == sorted(attendant.shares)
    assert attendant.shares[-1] == 1
    assert segments(drawn(emulator)) == expected(job)


def test_silence_names_the_likely_causes(job):
    emulator = plotter()
    emulator.cut_power()
    with pytest.raises(DeviceError, match=r"no answer at 9600 baud.*null-modem"):
        plotroom.send(job, SimulatedLine(emulator))


def test_garbage_for_an_answer_points_to_the_baud_rate(job):
    emulator = plotter()
    emulator.receive = lambda data: b"\xf8\x80" if b"O" in data else b""
    with pytest.raises(DeviceError, match="a baud rate other than 9600"):
        plotroom.send(job, SimulatedLine(emulator))


@pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")
def test_a_lost_byte_stops_the_plot(job):
    emulator = plotter()
    line = SimulatedLine(emulator)
    receive = emulator.receive

    def noisy(data):
        if line.now() > 5 and data[:1].isdigit() and not emulator.drawing_seconds > 6:
            emulator.garble()
        return receive(data)

    emulator.receive = noisy
    with pytest.raises(DeviceError, match="I/O error 15"):
        plotroom.send(job, line)


@pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")
def test_lines_dropped_while_the_lever_was_up_are_drawn_on_resuming(job, tmp_path):
    emulator = plotter()
    line = SimulatedLine(emulator)
    with pytest.raises(DeviceError, match="lever"):
        attendant = Attendant(line, lever=(8, emulator.raise_lever))
        plotroom.send(job, line, journal=tmp_path / "j", operator=attendant)
    emulator.raise_lever(False)
    plotroom.send(b"", SimulatedLine(emulator), journal=tmp_path / "j", resume=True)
    assert set(segments(drawn(emulator))) == set(expected(job))


ROWS = b"".join(b"PU100,%d;PD3000,%d;" % (y, y) for y in range(100, 1600, 10))


def broken_and_resumed(file, emulator, journal, **actions):
    """Send a file until one of the actions stops it, then resume it. Return the sheet."""
    line = SimulatedLine(emulator)
    with pytest.raises((DeviceError, KeyboardInterrupt)):
        plotroom.send(file, line, journal=journal, operator=Attendant(line, **actions))
    line.settle()
    emulator.raise_lever(False)
    plotroom.send(b"", SimulatedLine(emulator), journal=journal, resume=True)
    return Drawing(drawn(emulator))


@pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")
@pytest.mark.parametrize(
    "mishap", ["lever, then interrupt", "lever for a moment", "noise, then interrupt"]
)
def test_lines_lost_between_two_checks_are_drawn_on_resuming(mishap, tmp_path):
    emulator = plotter()
    first = (lambda: emulator.garble(9)) if "noise" in mishap else emulator.raise_lever
    second = interrupt if "interrupt" in mishap else lambda: emulator.raise_lever(False)
    file = b"IN;SP1;" + ROWS
    ink = broken_and_resumed(
        file, emulator, tmp_path / "j", first=(10.5, first), second=(11.2, second)
    )
    assert set(segments(ink.pages)) >= set(expected(file))


def test_a_file_that_chooses_no_pen_gets_one_and_gets_it_again(tmp_path):
    emulator = plotter()
    emulator.receive_instantly(b"SP0;")
    with pytest.warns(PlotWarning, match="pen 1 is taken"):
        ink = broken_and_resumed(ROWS, emulator, tmp_path / "j", stop=(9, interrupt))
    assert plotroom.compare(ink, ROWS).equal


def test_a_file_of_relative_moves_resumes_from_where_the_pen_first_was(tmp_path):
    emulator, file = plotter(), b"IN;SP1;PR;" + b"PD2000,0;PU-2000,10;" * 120
    emulator.receive_instantly(b"PA3000,2000;")
    ink = broken_and_resumed(file, emulator, tmp_path / "j", stop=(9, interrupt))
    assert plotroom.compare(ink, b"PA3000,2000;" + file).equal


def test_a_listing_in_labels_resumes_near_where_it_stopped(tmp_path):
    file = b"IN;SP1;SI.05,.05;PU100,7500;" + b"LBa line of \x03LBthe listing\r\n\x03" * 100
    emulator = plotter()
    ink = broken_and_resumed(file, emulator, tmp_path / "j", stop=(150, interrupt))
    assert plotroom.compare(ink, file, tolerance=0.03).equal
    whole = plotter()
    whole.receive_instantly(file)
    assert emulator.drawing_seconds < 1.1 * whole.drawing_seconds


def test_a_pen_change_at_the_very_start_is_asked_for_again_on_resuming(tmp_path):
    drawing = Drawing.of((99, 99), [Strokes.of([[(0, 0), (90, 0)]], pen=Pen(7))])
    absent, present = Attendant(present=True), Attendant(present=True)
    absent.ask = lambda _request: interrupt()
    with pytest.raises(KeyboardInterrupt):
        plotroom.send(drawing, SimulatedLine(plotter()), journal=tmp_path / "j", operator=absent)
    plotroom.send(
        b"", SimulatedLine(plotter()), journal=tmp_path / "j", resume=True, operator=present
    )
    assert present.requests == ["Put orange in stall 1"]


def test_a_label_left_open_is_closed_before_the_pen_is_put_away():
    emulator = plotter()
    plotroom.send(b"IN;SP1;PU900,900;LBTitle", SimulatedLine(emulator))
    assert [item.string for item in drawn(emulator)[0].items] == ["Title"]


def test_axes_left_turned_by_an_earlier_job_are_turned_back():
    emulator, attendant = plotter("hp7595a", "A3"), Attendant()
    emulator.receive_instantly(b"RO90;")
    plotroom.send(scribble(2), SimulatedLine(emulator), operator=attendant)
    assert "A3 paper" in attendant.news[0]


@pytest.mark.parametrize(
    "device",
    [name for name in profile_names() if load_profile(name).native_format not in ("tek", "prn")],
)
def test_every_plotter_can_be_sent_to(device):
    emulator = plotter(device)
    plotroom.send(scribble(2, pens=1), SimulatedLine(emulator))
    assert plotroom.compare(Drawing(drawn(emulator)), scribble(2, pens=1), tolerance=0.3).equal


def test_the_lifts_of_a_line_type_take_time_and_are_no_jam():
    emulator = plotter()
    plotroom.send(b"IN;SP1;LT1,0.2;PU0,0;PD10000,0,10000,3000;", SimulatedLine(emulator))
    assert emulator.drawing_seconds > 50


def test_an_instruction_that_the_model_lacks_is_foretold_and_then_reported():
    line = SimulatedLine(plotter("hp7440a"))
    with (
        pytest.warns(PlotWarning, match="has no instruction CI"),
        pytest.raises(DeviceError, match="HP-GL error 1"),
    ):
        plotroom.send(b"IN;SP1;PU900,900;PD999,999;CI100;", line)


@pytest.mark.parametrize(
    "subject",
    [
        b"SP1;PD0,0,15000,0;",
        b"SP1;PU9000,6000;RA15000,10000;",
        Drawing.of((400, 9), [Strokes.of([[(0, 0), (380, 0)]])]),
    ],
)
def test_a_job_too_large_for_the_paper_stops_before_the_first_stroke(subject):
    small, large = plotter(paper="A4"), plotter(paper="A3")
    with pytest.raises(InputError, match=r"does not fit .* A4"):
        plotroom.send(subject, SimulatedLine(small))
    plotroom.send(subject, SimulatedLine(large))
    assert (len(drawn(small)), len(drawn(large))) == (0, 1)


def test_a_drafting_plotter_is_drawn_on_about_its_centre():
    emulator = plotter("hp7585b", "A2")
    drawing = scribble(3)
    plotroom.send(drawing, SimulatedLine(emulator))
    assert np.allclose(drawn(emulator)[0].bounds, drawing.pages[0].bounds, atol=0.025)


def test_a_raw_file_loses_only_its_escapes_and_questions():
    points = b",".join(b"%d,%d" % (k * 9, 100 + k % 7 * 50) for k in range(900))
    file = (
        b"\x1b.I81;;17:\x1b.N;19:INSP1OP;PU0,0PD" + points + b"PU0,3000LB" + b"long " * 12 + b"\x03"
    )
    emulator = plotter("hp7440a")
    with pytest.warns(PlotWarning, match="questions"):
        plotroom.send(file, SimulatedLine(emulator))
    assert segments(drawn(emulator)) == expected(file, "hp7440a")


def test_the_operator_is_asked_for_paper_and_pens_once_the_plotter_has_stopped():
    emulator = plotter("hp7470a")
    page = scribble(6, pens=3).pages[0]
    attendant = Attendant(present=True)
    attendant.ask = lambda request: attendant.requests.append((request, emulator.busy))
    plotroom.send(Drawing([page, page]), SimulatedLine(emulator), operator=attendant)
    assert attendant.requests == [
        ("Put green in stall 1", False),
        ("Load a fresh sheet. Put black in stall 1, red in stall 2", False),
        ("Put green in stall 1", False),
    ]
    assert [len(segments([sheet])) for sheet in drawn(emulator)] == [66, 66]


def test_a_raw_file_of_two_sheets_pauses_once_with_the_pen_up():
    emulator, attendant = plotter(), Attendant(present=True)
    attendant.ask = lambda request: attendant.requests.append((request, emulator.pen_is_down))
    file = b"IN;SP1;PD0,0,900,900;PG;PU0,0;PD900,0;PU;SP0;PG;"
    plotroom.send(file, SimulatedLine(emulator), operator=attendant)
    assert attendant.requests == [("Load a fresh sheet", False)]


def test_paced_sending_asks_nothing_and_overflows_nothing(job):
    emulator = plotter()
    line = Tapped(emulator)
    plotroom.send(job, line, handshake="paced")
    assert line.written == job
    assert not emulator.busy
    assert segments(drawn(emulator)) == expected(job)


def test_a_pen_speed_in_the_input_reaches_the_plotter():
    drawing = Drawing.of((99, 99), [Strokes.of([[(0, 0), (90, 0)]], pen=Pen(speed=1))])
    emulator = plotter()
    plotroom.send(drawing, SimulatedLine(emulator))
    assert emulator.drawing_seconds > 9


def test_a_terminal_is_sent_its_pages_at_the_speed_of_the_line():
    terminal = load_profile("tek4014").emulator()
    line = SimulatedLine(terminal, baud=2400)
    attendant = Attendant(present=True)
    plotroom.send(
        Drawing(scribble(5).pages * 2), line, device="tek4014", baud=2400, operator=attendant
    )
    assert len(attendant.requests) == 1
    wanted = segments(plotroom.read(plotroom.encode(scribble(5), "tek")).pages)
    assert [segments([page]) for page in drawn(terminal)] == [wanted, wanted]
