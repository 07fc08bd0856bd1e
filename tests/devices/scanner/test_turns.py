"""The stream of drum turns, from a file and from a line."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from outside import FIXTURES

import plotroom
from plotroom import DeviceError, InputError, PlotWarning
from plotroom.devices.scanner import Scan, read_scan
from plotroom.devices.scanner.receive import receive_sheet
from plotroom.devices.scanner.scan import unwatched
from plotroom.devices.scanner.turns import TurnReader, read_turns, write_turns
from plotroom.display import Area, Box, Drawing, Page

SAMPLE = (FIXTURES / "formats" / "box-1.turns").read_bytes()
PICTURE = (
    "............ ..######.... ..#....#.... ..#....#.... ..######.... ............ ############"
)
CELLS = np.array([list(row) for row in PICTURE.split()]) == "#"


def test_the_version_1_sample_opens_as_a_scan_and_as_a_raster():
    assert np.array_equal(read_scan(SAMPLE).cells(), CELLS)
    (page,) = plotroom.read(SAMPLE).pages
    assert page.size == pytest.approx((1.2, 0.7))
    assert np.array_equal(page.items[0].cells[::-1], CELLS)


def test_the_writer_writes_the_sample_but_for_its_comment():
    lines = [line for line in SAMPLE.splitlines(keepends=True) if not line.startswith(b"#")]
    assert write_turns(Scan.of(CELLS, 254)) == b"".join(lines)


@given(
    arrays(bool, st.tuples(st.integers(1, 5), st.sampled_from([1, 63, 64, 65]))),
    st.sampled_from([b"\n", b"\r\n", b"\r", b"\r\x00\x13\x11\n"]),
    st.integers(1, 9),
)
def test_a_stream_may_be_split_anywhere(cells, line_end, size):
    data, reader = write_turns(Scan.of(cells, 300.5)).replace(b"\n", line_end), TurnReader()
    (sheet,) = [s for at in range(0, len(data), size) for s in reader.feed(data[at : at + size])]
    assert (sheet.dpi, sheet.cells().tolist()) == (300.5, cells.tolist())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_stream_saved_by_a_windows_editor_opens(encoding):
    data = SAMPLE.decode().strip().replace("\n", "\r\n").encode(encoding)
    assert np.array_equal(read_scan(data).cells(), CELLS)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"2 6 4", b"2 6 5", "line 4: the runs of turn 2 add up to 13 cells, not 12"),
        (b"2 6 4", b"2 6 " + b"9" * 5000, "line 4: the runs of turn 2 add up to"),
        (b"2 6 4", b"2 -6 16", "line 4: .* not '-'"),
        (b"0 12\n", b"", "line 9: END comes after 6 of 7 turns"),
        (b"END", b"12", "line 10: END should follow"),
        (b"END", b"", "stops without END"),
        (b"TURNS 1", b"TURNS 2", "version 2 stream"),
        (b" dpi=254", b"", "line 1: the header should read"),
        (b"dpi=254", b"dpi=0", "resolution"),
        (b"cells=12", b"cells=0", "at least one cell"),
        (b"cells=12 turns=7", b"cells=100000 turns=100000", "limits"),
    ],
)
def test_a_damaged_stream_is_refused_with_its_place(old, new, message):
    with pytest.raises(InputError, match=message):
        read_turns(SAMPLE.replace(old, new))


def test_text_round_a_sheet_is_skipped_with_a_warning():
    with pytest.warns(PlotWarning, match="outside a sheet"):
        assert np.array_equal(read_scan(b"READY\n" + SAMPLE).cells(), CELLS)


def test_writing_a_drawing_scans_each_page():
    pages = [Page((10, 8), [Area.of([Box(1, 1, right, 2).ring])]) for right in (3, 5)]
    sheets = read_turns(plotroom.encode(Drawing(pages), "turns", dpi=254))
    assert [np.argwhere(s.cells())[[0, -1]].tolist() for s in sheets] == [
        [[60, 10], [69, 29]],
        [[60, 10], [69, 49]],
    ]


class ScriptedLine:
    name = "line"

    def __init__(self, *pieces):
        self.pieces, self.time = iter(pieces), 0.0

    def now(self):
        return self.time

    def read(self, timeout):
        self.time += timeout
        return next(self.pieces, b"")


def test_a_scanner_may_take_its_time_to_start():
    line = ScriptedLine(*[b""] * 1000, SAMPLE[:50], b"", SAMPLE[50:])
    assert np.array_equal(read_scan(receive_sheet(line, unwatched)).cells(), CELLS)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (SAMPLE[:-12], "fell silent 71% of the way"),
        (b"\xf8\x80" * 3000, "no sheet's header; check --baud"),
        (SAMPLE.replace(b"2 6", b"2 7"), "line 4: .*garbled"),
    ],
)
def test_a_bad_line_is_a_device_fault(data, message):
    with pytest.raises(DeviceError, match=message):
        receive_sheet(ScriptedLine(data), unwatched)
