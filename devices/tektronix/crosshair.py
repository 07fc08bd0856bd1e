"""Asking the person at a terminal to point at something."""

from typing import NamedTuple

from plotroom.devices.profile_files import Device, load_profile
from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.port import Port, raw_terminal, receive
from plotroom.devices.tektronix.profile import TerminalProfile
from plotroom.devices.tektronix.window import tektronix_mode
from plotroom.display.errors import DeviceError, InputError
from plotroom.display.style import check_range

_POSITION_BYTES, _TERMINATOR_BYTES, _MOST_STALE_BYTES = 4, 2, 4096
# A report takes half a second at 110 baud. Its terminator, if it has one, follows at once.
_REPORT_SECONDS, _TERMINATOR_SECONDS = 1.0, 0.2


class Pick(NamedTuple):
    """The key that was pressed, and where the crosshair stood, in millimetres on the screen."""

    key: str
    x: float
    y: float


def ask_crosshair(
    port: Port | None = None, *, device: Device = "tek4014", timeout: float | None = 60.0
) -> Pick:
    """Show the crosshair, wait up to `timeout` seconds for a key, and return where it was.

    `port` is an open pyserial port, or anything with its `read`, `write` and `timeout`. Without
    one, the terminal that the program runs in is asked; in xterm, a mouse button will do as a key.
    """
    profile = load_profile(device)
    if not isinstance(profile, TerminalProfile):
        raise InputError(f"the {profile.name} has no crosshair; name a terminal, such as tek4014")
    if timeout is not None:
        check_range("the timeout in seconds", timeout, 0, 1e6)
    if port is None:
        with raw_terminal() as own, tektronix_mode(own):
            return _pick(_report(own, timeout), profile)
    try:
        return _pick(_report(port, timeout), profile)
    except OSError as error:
        raise DeviceError(f"the line to the terminal has failed: {error}") from error


def _report(port: Port, timeout: float | None) -> bytes:
    receive(port, _MOST_STALE_BYTES, 0)  # A key typed earlier would pass for the answer.
    port.write(bytes([tek.ESC, tek.SUB]))
    key = b""
    try:
        key = receive(port, 1, timeout)
    finally:
        if not key:
            # Asking for the position puts the crosshair away, so no late report reaches a shell.
            port.write(bytes([tek.ESC, tek.ENQ]))
        position = receive(port, _POSITION_BYTES, _REPORT_SECONDS)
        receive(port, _TERMINATOR_BYTES, _TERMINATOR_SECONDS)
        port.write(bytes([tek.US]))
    if not key:
        cause = "no key was pressed" if position else "the terminal did not answer"
        way_out = "allow a longer timeout" if position else "check the cable and the baud rate"
        raise DeviceError(f"{cause} within {timeout or 0:g} s; {way_out}")
    return key + position


def _pick(report: bytes, profile: TerminalProfile) -> Pick:
    if len(report) != 1 + _POSITION_BYTES or min(report[1:]) < 0x20:
        raise DeviceError(
            f"the terminal answered {report!r}, not a key and a position;"
            " check the baud rate, and that it is in Tektronix mode"
        )
    high_x, low_x, high_y, low_y = (byte & 31 for byte in report[1:])
    x, y = high_x << 7 | low_x << 2, high_y << 7 | low_y << 2
    return Pick(chr(report[0]), x * profile.unit, y * profile.unit)
