"""`send` and `emulate` as separate programs, over real pseudo-terminals and sockets."""

import os
import shutil
import signal
import socket
import subprocess
import threading
import time
from pathlib import Path

import pytest
import serial
import serial.rfc2217
from outside import ROOT
from plotting import PLOTROOM, emulating, scribble, segments

import plotroom
from plotroom.devices import load_profile
from plotroom.devices.plotter.sending.journal import read_journal

SQUARE = b"IN;SP1;PU1000,1000;PD3000,1000,3000,3000,1000,3000,1000,1000;PU;SP0;"


@pytest.fixture(autouse=True)
def _own_journals(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


def ink(source, device="hp7475a"):
    return segments(plotroom.read(source, device=device).pages)


def ended(process):
    """Wait for an emulator, and return what it complained of."""
    complaints = process.communicate(timeout=120)[1]
    assert process.returncode == 0, complaints
    return [line for line in complaints.splitlines() if "warning" in line]


@pytest.mark.parametrize("handshake", ["poll", "xonxoff", "enqack", "hardwire"])
@pytest.mark.parametrize("device", ["hp7475a", "hp7470a", "hp7440a"])
def test_a_job_of_200_kb_arrives_whole_under_every_handshake(cli, tmp_path, device, handshake):
    plotroom.write(scribble(1590, step=1), "job.hpgl", device=device, optimize=False)
    assert Path("job.hpgl").stat().st_size > 200_000
    flags = "--pty --once --speed 2000 --adapter-queue 512 -o out.plot".split()
    with emulating(device, *flags, folder=tmp_path) as (process, port):
        sent = cli("send", "job.hpgl", "--raw", "--port", port, "--handshake", handshake)
        assert sent.status == 0, sent.err
        assert ended(process) == []
    assert segments(plotroom.read("out.plot").pages) == ink("job.hpgl", device)


def test_a_plain_copy_overflows_the_emulator_unless_it_has_no_delays(tmp_path):
    job = plotroom.encode(scribble(60), "hpgl")
    for speed, whole in ((200, False), (0, True)):
        flags = "--pty", "--once", "--speed", speed, "-o", "out.plot"
        with emulating("hp7475a", *flags, folder=tmp_path) as (process, port):
            Path(port).write_bytes(job)
            assert any("overflowed" in line for line in ended(process)) != whole
        assert (segments(plotroom.read(tmp_path / "out.plot").pages) == ink(job)) == whole


@pytest.mark.parametrize(("queue", "whole"), [(16, True), (512, False)])
def test_the_driver_s_own_xon_xoff_is_enough_only_without_a_deep_adapter(tmp_path, queue, whole):
    job = b"\x1b.I81;;17:\x1b.N;19:" + plotroom.encode(scribble(60), "hpgl")
    flags = "--pty", "--once", "--speed", 200, "--adapter-queue", queue, "-o", "out.plot"
    with emulating("hp7475a", *flags, folder=tmp_path) as (process, port):
        with serial.Serial(port, 9600, xonxoff=True, timeout=30) as line:
            line.write(job + b"\x1b.E")
            assert line.read_until(b"\r") == (b"0\r" if whole else b"16\r")
        assert (ended(process) == []) == whole


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_sender_that_is_stopped_or_killed_can_be_resumed(cli, tmp_path, stop):
    plotroom.write(scribble(120), "job.hpgl")
    with emulating("hp7475a", "--pty", "--speed", 30, "-o", "out.plot", folder=tmp_path) as (
        process,
        port,
    ):
        command = [*PLOTROOM, "send", "job.hpgl", "--raw", "--port", port]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as sender:
            deadline = time.monotonic() + 60
            while not any(offset_in(j) > 3000 for j in tmp_path.glob("state/plotroom/*.journal")):
                assert time.monotonic() < deadline
                time.sleep(0.01)
            sender.send_signal(stop)
            assert ("--resume" in sender.communicate()[1]) == (stop == signal.SIGINT)
        assert cli("send", "job.hpgl", "--resume", "--port", port).status == 0
        process.terminate()
        ended(process)
    (sheet,) = plotroom.read("out.plot").pages
    assert set(segments([sheet])) == set(ink("job.hpgl"))
    assert (segments([sheet]) - ink("job.hpgl")).total() < 103
    assert cli("send", "job.hpgl", "--resume", "--port", "loop").status != 0


def offset_in(journal):
    try:
        return read_journal(journal).offset
    except plotroom.InputError:
        return 0


def test_each_client_on_a_socket_gets_a_sheet_that_is_saved_as_it_ends(cli, tmp_path):
    Path("square.hpgl").write_bytes(SQUARE)
    with emulating("hp7475a", "--listen", 0, "--speed", 0, "-o", "s.svg", folder=tmp_path) as (
        process,
        url,
    ):
        assert url.startswith("socket://127.0.0.1:")
        for sheet in (1, 2):
            assert cli("send", "square.hpgl", "--port", url).status == 0
            assert f"saved sheet {sheet}" in process.stderr.readline()
    assert Path("s.svg").read_bytes() == Path("s-2.svg").read_bytes()


def test_a_plot_goes_through_an_rfc_2217_server(cli):
    Path("square.hpgl").write_bytes(SQUARE)
    plotter, server = load_profile("hp7475a").emulator(), socket.create_server(("127.0.0.1", 0))

    def gateway():
        client = server.accept()[0]
        manager = serial.rfc2217.PortManager(
            serial.serial_for_url("loop://"), client.makefile("wb", 0)
        )
        while data := client.recv(4096):
            client.sendall(plotter.receive_instantly(b"".join(manager.filter(data))))

    threading.Thread(target=gateway, daemon=True).start()
    with server:
        assert (
            cli(
                "send", "square.hpgl", "--port", f"rfc2217://127.0.0.1:{server.getsockname()[1]}"
            ).status
            == 0
        )
    assert segments([plotter.current_page()]) == ink(SQUARE)


@pytest.mark.parametrize(("device", "suffix"), [("tek4014", "tek"), ("ibm1403", "prn")])
def test_a_terminal_or_printer_takes_a_job_from_a_simulator_s_line(tmp_path, device, suffix):
    job = plotroom.encode(scribble(5), suffix)
    with socket.create_server(("127.0.0.1", 0)) as simulator:
        flags = "--connect", simulator.getsockname()[1], "--speed", 0, "-o", "out.plot"
        with emulating(device, *flags, folder=tmp_path) as (process, _):
            with simulator.accept()[0] as line:
                line.sendall(job)
            assert ended(process) == []
    assert segments(plotroom.read(tmp_path / "out.plot").pages) == segments(
        plotroom.read(job, format=suffix).pages
    )


def test_an_emulated_terminal_answers_on_a_pseudo_terminal_and_takes_a_sent_picture(cli, tmp_path):
    Path("square.hpgl").write_bytes(SQUARE)
    with emulating(
        "tek4014", "--pty", "--once", "--speed", 0, "-o", "out.plot", folder=tmp_path
    ) as (process, port):
        with serial.Serial(port, timeout=30) as line:
            line.write(b"\x1b\x05")
            assert len(line.read(5)) == 5
            assert (
                cli(
                    "send", "square.hpgl", "--device", "tek4014", "--baud", 115200, "--port", port
                ).status
                == 0
            )
        ended(process)
    assert plotroom.compare("out.plot", "square.hpgl", tolerance=0.15).equal


def test_on_a_real_port_a_silence_ends_the_job(tmp_path):
    instrument, port = os.openpty()
    flags = "--port", os.ttyname(port), "--once", "--silence", 0.5, "--speed", 0, "-o", "out.plot"
    with emulating("hp7475a", *flags, folder=tmp_path) as (process, _):
        os.write(instrument, SQUARE + b"OP;")
        assert os.read(instrument, 99) == b"603,521,10603,7721\r"
        assert ended(process) == []
    assert segments(plotroom.read(tmp_path / "out.plot").pages) == ink(SQUARE)


def test_a_wrong_baud_rate_a_busy_port_and_a_missing_one_are_device_faults(cli, tmp_path):
    Path("square.hpgl").write_bytes(SQUARE)

    def fault(*flags):
        outcome = cli("send", "square.hpgl", "--timeout", 0.3, "--port", *flags)
        assert (outcome.status, outcome.err.count("\n")) == (3, 1)
        return outcome.err

    with emulating("hp7475a", "--pty", "--baud", 2400, "-o", "x.png", folder=tmp_path) as (
        process,
        port,
    ):
        assert "baud" in fault(port)
        assert "9600 baud" in process.stderr.readline()
        with serial.Serial(port, exclusive=True):
            assert "busy" in fault(port)
    assert "no such port" in fault(tmp_path / "ttyUSB9")
    assert "not a serial port" in fault("square.hpgl")


def test_bad_usage_is_refused_in_a_line(cli):
    assert cli("send").status == 0
    assert cli("send", "x.hpgl").refused("--port")
    assert cli("emulate", "hp7475a", "-o", "x.png").refused("--pty")
    assert cli("emulate", "hp7475a", "--listen", "http", "-o", "x.png").refused("HOST:PORT")
    assert cli("emulate", "hp7475a", "--pty", "-o", "nowhere/x.png").refused("folder")
    assert cli("emulate", "hp7475a", "--pty", "--speed", -1, "-o", "x.png").refused("speed")


def client(name):
    found = shutil.which(name, path=ROOT / ".peers" / "bin")
    return found or pytest.skip("the outside clients are not installed; run `make peers`")


def test_hpgl_buddy_plots_to_the_emulator(tmp_path):
    plotroom.write(scribble(40), tmp_path / "job.hpgl")
    with emulating(
        "hp7475a", "--pty", "--once", "--speed", 50, "-o", "out.plot", folder=tmp_path
    ) as (process, port):
        subprocess.run(
            [client("hpgl-buddy"), "plot", "job.hpgl", "--port", port],
            cwd=tmp_path,
            check=True,
            timeout=120,
        )
        assert ended(process) == []
    assert segments(plotroom.read(tmp_path / "out.plot").pages) == ink(tmp_path / "job.hpgl")


CHIPLOTLE = """
import sys, serial
from chiplotle3.plotters import HP7475A
plotter = HP7475A(serial.Serial(sys.argv[1], 9600, timeout=0.05, xonxoff=True))
assert plotter.id == "7475A"
assert plotter.margins.hard.right == 11040
plotter.write_file("job.hpgl")
assert plotter.actual_position[1] == 0
"""


def test_chiplotle_plots_to_the_emulator(tmp_path):
    client("hpgl-buddy")
    plotroom.write(scribble(25), tmp_path / "job.hpgl")
    with emulating(
        "hp7475a", "--pty", "--once", "--speed", 50, "-o", "out.plot", folder=tmp_path
    ) as (process, port):
        home = os.environ | {"HOME": str(tmp_path)}
        command = [client("python"), "-c", CHIPLOTLE, port]
        subprocess.run(command, cwd=tmp_path, env=home, input=b"\n\n", check=True, timeout=120)
        assert ended(process) == []
    assert segments(plotroom.read(tmp_path / "out.plot").pages) == ink(tmp_path / "job.hpgl")
