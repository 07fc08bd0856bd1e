import os
import pty
import select
import signal
import subprocess
import sys
import termios
from contextlib import contextmanager

import pytest

import plotroom
from plotroom.display import Drawing, Page, Strokes

ENTER, ERASE, LEAVE = b"\x1b[?38h", b"\x1b\x0c", b"\x1f\x1b\x03\x1b[?38l"
ASKED, END_OF_PAGE = b"\x1b[c", b"7l\x7f @\x1f"
XTERM, OTHER = b"\x1b[?38;2$y\x1b[?64;1c", b"\x1b[?38;4$y\x1b[?65;1c"
PAGE = Page((100, 100), [Strokes.of([[(10, 10), (50, 20)]])])


class Session:
    """`plotroom show` on a pseudo-terminal, seen from the terminal's side."""

    def __init__(self, process, master):
        self.process, self.master, self.received = process, master, b""

    def until(self, ending):
        while not self.received.endswith(ending):
            assert select.select([self.master], [], [], 30)[0], self.received
            self.received += os.read(self.master, 1)
        received, self.received = self.received, b""
        return received

    def type(self, keys):
        os.write(self.master, keys)


@contextmanager
def showing(folder, *flags, term="xterm"):
    """Show three pages, and check afterwards that the terminal's settings were put back."""
    plotroom.write(Drawing([PAGE] * 3), folder / "three.plot")
    master, slave = pty.openpty()
    before = termios.tcgetattr(slave)
    command = [sys.executable, "-m", "plotroom", "show", folder / "three.plot", *flags]
    settings = {"stdout": slave, "stderr": subprocess.PIPE, "env": os.environ | {"TERM": term}}
    with subprocess.Popen(command, **settings) as process:
        try:
            yield Session(process, master)
            process.wait(30)
            assert termios.tcgetattr(slave) == before
        finally:
            process.kill()
            os.close(master)
            os.close(slave)


def test_a_key_turns_the_page_and_q_stops(tmp_path):
    with showing(tmp_path) as session:
        session.until(ASKED)
        session.type(XTERM)
        assert session.until(END_OF_PAGE).startswith(ENTER + ERASE)
        assert not select.select([session.master], [], [], 0.2)[0]
        session.type(b"\x1b[C")
        assert session.until(END_OF_PAGE).startswith(ERASE)
        session.type(b"q")
        assert session.until(LEAVE) == LEAVE
    assert session.process.returncode == 0


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_the_terminal_is_switched_back_when_the_command_is_stopped(tmp_path, ending):
    with showing(tmp_path, "--force") as session:
        session.until(END_OF_PAGE)
        session.process.send_signal(ending)
        assert session.until(LEAVE) == LEAVE
    assert session.process.returncode == 130


def test_a_terminal_with_no_tektronix_mode_is_refused(tmp_path):
    with showing(tmp_path, "--page", "1") as session:
        session.until(ASKED)
        session.type(OTHER)
        assert b"no Tektronix mode" in session.process.stderr.read()
        assert not select.select([session.master], [], [], 0)[0]
    assert session.process.returncode == 3


def test_a_real_tektronix_is_sent_none_of_xterms_sequences(tmp_path):
    with showing(tmp_path, "--page", "1", "--baud", "300", term="tek4014") as session:
        assert session.until(END_OF_PAGE + b"\x1f").startswith(ERASE + b"\x16" * 30 + b"\x1b`")


def test_piped_output_fills_the_screen_unless_true_size_is_asked_for(cli):
    plotroom.write(PAGE, "page.plot")
    filled, true = cli("show", "page.plot").data, cli("show", "page.plot", "--true-size").data
    assert filled.startswith(ENTER)
    assert filled.endswith(LEAVE)
    widths = [plotroom.read(stream).pages[0].bounds.width for stream in (filled, true)]
    assert widths == pytest.approx([371.5, 40], abs=0.1)


def test_a_streams_own_commands_never_reach_the_terminal(cli, tmp_path):
    (tmp_path / "copy.tek").write_bytes(b"\x1d!mr Y8ok?_\x1b\x17\x1b\x05\x1b]0;title\a\x1f")
    shown = cli("show", "copy.tek").data
    assert shown == ENTER + ERASE + b"\x1b`\x1d!mr Y8ok?_\x1f\x1d" + END_OF_PAGE + LEAVE


def test_a_missing_file_leaves_the_terminal_alone(cli):
    outcome = cli("show", "absent.hpgl")
    assert outcome.refused("absent.hpgl")
    assert outcome.data == b""
