import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from plotroom import InputError
from plotroom.devices import load_profile
from plotroom.devices.tektronix.address import AddressDecoder, encode_addresses
from plotroom.display.errors import collect_warnings

PROFILE = load_profile("tek4014")
STATUS, CROSSHAIR = b"\x1b\x05", b"\x1b\x1a"
TO_100_200 = b"\x1d&h#D"

PIECES = [
    *(bytes([byte]) for byte in b"\0\a\b\t\n\v\r\x16\x1b\x1c\x1d\x1d\x1e\x1f !7?@AEPZ_`mr\x7f\x9d"),
    *(b"\x1b" + bytes([byte]) for byte in b"\x03\x05\x0c\x18\x1a\x1c8;?`bhpM(P"),
    b"!mr Y", b"8ok?_", b"\x1d&h#D", b"\x1b[?38h", b"\x1b[1;2;3;4;5;6m", b"\x1b]0;a long title\a",
]  # fmt: skip
STREAMS = st.lists(st.sampled_from(PIECES), min_size=15, max_size=60).map(b"".join)


def outcome(pieces):
    terminal = PROFILE.emulator()
    with collect_warnings() as warnings:
        replies = b"".join(terminal.receive(piece) for piece in pieces)
        terminal.finish()
    return replies, terminal.take_pages(), sorted(warnings)


@given(STREAMS, st.integers(1, 7))
def test_input_may_be_split_anywhere(stream, size):
    pieces = [stream[start : start + size] for start in range(0, len(stream), size)]
    assert outcome(pieces) == outcome([stream])


def by_the_registers(stream, *, keeps_extra):
    """Decode a byte at a time, as the hardware does."""
    high_y = extra = low_y = high_x = lows = 0
    for byte in stream:
        if byte >= 0x60:
            extra, low_y, lows = low_y if lows else extra, byte & 31, lows + 1
        elif byte >= 0x40:
            extra = extra if keeps_extra or lows == 2 else 0
            yield [
                high_x * 128 + (byte & 31) * 4 + extra % 4,
                high_y * 128 + low_y * 4 + extra // 4,
            ]
            lows = 0
        elif lows:
            high_x = byte & 31
        else:
            high_y = byte & 31


COORDINATES = st.sampled_from([0, 1, 3, 4, 8, 124, 127, 128, 132, 3119, 4095])


@given(st.lists(st.tuples(COORDINATES, COORDINATES), min_size=1, max_size=30))
def test_short_addresses_mean_the_same_whether_extra_is_kept_or_cleared(points):
    points = np.array(points)
    stream = encode_addresses(points, np.arange(len(points)) == 0, extra=True)
    assert list(by_the_registers(stream, keeps_extra=True)) == points.tolist()
    assert list(by_the_registers(stream, keeps_extra=False)) == points.tolist()
    assert AddressDecoder().decode(np.frombuffer(stream, "u1")).points.tolist() == points.tolist()


def test_the_status_report_is_the_one_that_xterm_gives():
    terminal = replace(PROFILE, terminator="none").emulator()
    assert terminal.receive(TO_100_200 + b"\x1f" + STATUS) == bytes.fromhex("3423242628")


def test_the_status_shows_graph_mode_and_the_centre_margin():
    terminal = replace(PROFILE, terminator="cr-eot").emulator()
    assert terminal.receive(TO_100_200 + STATUS) == b"8#$&(\r\x04"
    assert terminal.receive(b"\x1b\x0c" + b"\n" * 35 + STATUS) == b"60 7?\r\x04"


def test_a_key_reports_the_crosshair_once_and_its_echo_draws_nothing():
    terminal = PROFILE.emulator()
    terminal.crosshair = (400 * PROFILE.unit, 800 * PROFILE.unit)
    assert terminal.receive(CROSSHAIR) == b""
    assert terminal.crosshair_showing
    report = terminal.press("k")
    assert report == b"k#$&(\r"
    terminal.receive(report)
    assert not terminal.current_page().items
    assert terminal.press("k") == b"k"


def test_the_host_can_read_the_crosshair_without_a_key():
    terminal = PROFILE.emulator()
    terminal.crosshair = (-5, 1e6)
    assert terminal.receive(CROSSHAIR + STATUS) == b"  8+\r"
    assert not terminal.busy


def test_an_unattended_terminal_presses_a_key_after_a_moment():
    terminal = PROFILE.emulator()
    terminal.receive(CROSSHAIR)
    assert (terminal.busy, terminal.advance(0.1)) == (True, b"")
    assert (terminal.advance(math.inf), terminal.busy) == (b" 0 ,&\r", False)


def test_without_a_crosshair_key_the_terminal_waits():
    terminal = replace(PROFILE, crosshair_key="").emulator()
    terminal.receive(CROSSHAIR)
    assert (terminal.advance(math.inf), terminal.busy, terminal.crosshair_showing) == (
        b"",
        False,
        True,
    )


def test_a_key_or_position_that_cannot_be_is_refused():
    terminal = PROFILE.emulator()
    with pytest.raises(InputError, match="one ASCII character"):
        terminal.press("é")
    with pytest.raises(InputError, match="crosshair"):
        terminal.crosshair = (math.nan, 0)


def test_pages_are_handed_over_as_they_end_and_another_job_may_follow(seen):
    terminal = PROFILE.emulator()
    terminal.receive(b"one\x1b\x0c\x1b;two")
    assert [seen(page).texts for page in terminal.take_pages()] == [[("one", 0, 3071)]]
    assert seen(terminal.current_page()).texts == [("two", 0, 3071)]
    terminal.finish()
    terminal.receive(b"three")
    terminal.finish()
    assert [page.items[0].pitch / PROFILE.unit for page in terminal.take_pages()] == pytest.approx(
        [31, 56]
    )
