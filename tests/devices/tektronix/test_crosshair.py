import pytest
import serial
from msgspec.structs import replace

from plotroom import DeviceError, InputError
from plotroom.devices import load_profile
from plotroom.devices.tektronix import ask_crosshair

PROFILE = load_profile("tek4014")


class Line:
    """A port with an emulated terminal on it, where someone presses `key` at the crosshair."""

    timeout = 7

    def __init__(self, terminal, key, waiting=b""):
        self.terminal, self.key, self.waiting = terminal, key, waiting

    def write(self, data):
        self.waiting += self.terminal.receive(data)
        if self.key and self.terminal.crosshair_showing:
            self.waiting += bytes(byte | 128 for byte in self.terminal.press(self.key))

    def read(self, size):
        data, self.waiting = self.waiting[:1], self.waiting[1:]
        return data


@pytest.mark.parametrize("terminator", ["none", "cr", "cr-eot"])
@pytest.mark.parametrize("key", ["a", "\r"])
def test_the_key_and_position_come_back_and_the_line_is_left_clean(terminator, key):
    terminal = replace(PROFILE, terminator=terminator).emulator()
    terminal.crosshair = (120, 45)
    line = Line(terminal, key, waiting=b"typed earlier")
    pick = ask_crosshair(line)
    assert (pick.key, pick.x, pick.y) == (
        key,
        pytest.approx(120, abs=0.2),
        pytest.approx(45, abs=0.2),
    )
    assert (line.waiting, line.timeout) == (b"", 7)


def test_when_no_key_comes_the_crosshair_is_put_away():
    line = Line(PROFILE.emulator(), None)
    with pytest.raises(DeviceError, match="no key was pressed within 2 s"):
        ask_crosshair(line, timeout=2)
    assert (line.terminal.crosshair_showing, line.waiting) == (False, b"")


def test_a_line_that_echoes_is_not_taken_for_a_terminal():
    with serial.serial_for_url("loop://") as port, pytest.raises(DeviceError, match="not a key"):
        ask_crosshair(port, timeout=1)


def test_a_closed_port_is_a_device_fault():
    with pytest.raises(DeviceError, match="has failed"):
        ask_crosshair(serial.Serial(), timeout=1)


def test_a_timeout_must_make_sense():
    with pytest.raises(InputError, match="timeout"):
        ask_crosshair(Line(PROFILE.emulator(), "a"), timeout=-1)
