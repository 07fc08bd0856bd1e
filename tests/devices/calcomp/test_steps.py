"""Step streams."""

import numpy as np
import pytest
from outside import FIXTURES, corpus

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.devices.calcomp import codec, commands, step_writer
from plotroom.devices.calcomp.drum import Drum, play
from plotroom.devices.calcomp.step_reader import DigitParser, WordParser
from plotroom.display import Drawing, Page, Strokes

HEADING = b"plotroom steps 1\nstep 0.254\ncarriage 1100\n"
SAMPLE = FIXTURES / "formats" / "version1.steps"

# To (4, 2), then an octagon clockwise from due north, in the code of each computer.
DIGITS = b"13332 0 11 22 33 44 55 66 77 88 9"
WORDS = [0x0800, 0x4000, 0x4000, 0x4000, 0x4800, 0x8000]
WORDS += [w for w in (0x800, 0x4800, 0x4000, 0x5000, 0x1000, 0x3000, 0x2000, 0x2800) for _ in "12"]
WORDS += [0x0400]


def read(data, **settings):
    return plotroom.read(data, format="steps", **settings)


def words(values, order=">u2"):
    return np.array(values, order).tobytes()


@pytest.mark.parametrize(
    "data",
    [
        DIGITS,
        DIGITS.decode().encode("utf-16"),
        DIGITS.decode().encode("utf-16-le"),
        words(WORDS),
        words(WORDS, "<u2"),
        b"\r\n".join(b"%04X" % word for word in WORDS),
    ],
)
def test_bare_digits_and_words_step_in_the_published_directions(data, drawn):
    octagon = [(4, 2), (4, 4), (6, 6), (8, 6), (10, 4), (10, 2), (8, 0), (6, 0), (4, 2)]
    assert drawn(read(data)) == [octagon]


def test_other_words_are_ignored_with_a_warning(drawn):
    with pytest.warns(PlotWarning, match=r"byte 4: words that are none .* \(2 in all\)"):
        drawing = read(words([0x8000, 0x4000, 0x6000, 0xC000, 0x4000, 0x4000, 0x0400]))
    assert drawn(drawing) == [[(0, 0), (3, 0)]]


def test_half_a_word_is_warned_of():
    with pytest.warns(PlotWarning, match="byte 4: the stream ends in half a word"):
        read(words([0x8000, 0x4000]) + b"\x40")


def test_the_writer_gives_the_documented_bytes():
    page = Page((20, 20), [Strokes.of([[(0.508, 0), (1.778, 0.254)], [(1.778, 0.762)]])])
    heading, digits = plotroom.encode(page, "steps", optimize=False).split(b"page 1700\n")
    assert heading == HEADING
    assert digits.startswith(b"9" b"33" b"0" b"33233" b"9" b"11" b"09")  # fmt: skip
    assert digits.endswith(b"\nend\n")
    assert max(map(len, digits.split())) == 80


def test_version_1_keeps_opening(drawn):
    drawing = plotroom.read(SAMPLE)
    assert [page.size for page in drawing.pages] == [pytest.approx((50.8, 279.4))] * 2
    assert drawn(drawing) == [[(10, 10), (50, 10), (50, 30), (10, 30), (10, 10)], [(30, 20)]]
    assert drawn(drawing, 1) == [[(0, 0), (20, 20), (40, 0)]]


def test_the_digits_alone_put_the_pages_side_by_side():
    page = Page((100, 100), [Strokes.of([[(0, 0), (25.4, 0)]])])
    data = plotroom.encode(Drawing([page, page]), "steps")
    bare = b"".join(row for row in data.splitlines() if row.isdigit())
    assert read(bare).pages[0].bounds == pytest.approx((0, 0, 101.6, 0))


def test_lost_steps_shift_what_follows(drawn):
    with pytest.warns(PlotWarning, match="byte 0: the carriage ran into its stops.* lost 5 steps"):
        assert drawn(read(b"55555 11111 0 33 9")) == [[(0, 5), (2, 5)]]


def test_at_the_upper_stop_the_drum_goes_on_turning(drawn):
    with pytest.warns(PlotWarning, match="byte 1099: .* 279 mm apart, and lost 3 steps"):
        drawing = read(b"1" * 1098 + b"0222225559", device="calcomp565")
    assert drawn(drawing) == [[(0, 1098), (2, 1100), (5, 1100), (5, 1097)]]


def test_with_no_device_named_a_wide_plot_is_taken_for_the_563():
    assert read(b"0" + b"1" * 2000).pages[0].size == pytest.approx((914.4, 749.3))


def test_the_drum_turns_back_past_its_start():
    page = read(b"0" + b"7" * 300).pages[0]
    assert page.bounds == pytest.approx((25.4, 0, 101.6, 0))


def test_the_roll_ends_after_120_feet():
    with pytest.warns(PlotWarning, match="the 36.6 m roll ran out"):
        page = read(b"0" + b"3" * 150_000 + b"1" * 50).pages[0]
    assert page.bounds == pytest.approx((0, 0, 36576, 0))


def test_the_file_gives_the_step_unless_a_device_is_named():
    data = b"plotroom steps 1\nstep 0.1\ncarriage 2800\npage 500\n03333333333\nend"
    assert plotroom.read(data).pages[0].size == pytest.approx((50, 280))
    assert plotroom.read(data).pages[0].bounds.x1 == pytest.approx(1)
    with pytest.warns(PlotWarning, match="made for steps of 0.1 mm"):
        assert plotroom.read(data, device="calcomp565").pages[0].bounds.x1 == pytest.approx(2.54)


def test_a_file_cut_short_is_warned_of():
    with pytest.warns(PlotWarning, match="no `end` line"):
        read(SAMPLE.read_bytes()[:-20])


@pytest.mark.parametrize(
    ("make", "data"),
    [(DigitParser, SAMPLE.read_bytes()), (lambda: WordParser(">u2"), words(WORDS))],
)
def test_a_stream_may_be_split_anywhere(make, data):
    def drawing(size):
        parser = make()
        parts = [parser.feed(data[at : at + size]) for at in range(0, len(data), size)]
        return play(np.concatenate([*parts, parser.finish()]), Drum.narrowest(0))

    assert drawing(1) == drawing(3) == drawing(7) == read(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"plotroom steps 2\n", "version '2' step file; this plotroom reads version 1"),
        (b"0333x33", "byte 4: 'x' is no step"),
        (b"0333\x1a#\x1a\n\xa0x", "is no step"),
        (b"3333", "it draws nothing"),
        (b"plotroom steps 1\npage 5\n", "byte 17: `step` and `carriage` must come before"),
        (b"plotroom steps 1\nstep 0,254\n", "`step` takes a number from 0.001 to 1, not '0,254'"),
        (b"plotroom steps 1\nstep nan\n", "`step` takes a number"),
        (HEADING + b"033", "byte 42: steps belong between"),
        (HEADING + b"page 5\n03\nend\n33", "byte 56: steps belong between"),
        (HEADING + b"page 5\n03\nstep 1\n", "byte 52: 'step 1' is out of place"),
        (HEADING + b"page 9999999\n", "passes the limit of 500 m"),
        (HEADING + b"page 5\n" * 1001, "limit of 1,000 pages"),
        (b"#" * 2000, "passes 1000 bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_streams_are_refused_with_place_and_cause(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_there_is_a_limit_to_the_steps_written_and_read(monkeypatch):
    monkeypatch.setattr(step_writer, "MAX_COMMANDS", 100)
    monkeypatch.setattr(commands, "MAX_COMMANDS", 100)
    with pytest.raises(InputError, match="the limit is 100; write it as 907"):
        plotroom.encode(Page((99, 99), [Strokes.of([[(0, 0), (50, 0)]])]), "steps")
    with pytest.raises(InputError, match="limit of 100 moves"):
        read(b"0" + b"23" * 60)


def test_words_are_recognised_but_digits_and_text_are_not():
    assert plotroom.read(words(WORDS)).source == "steps"
    for data in (DIGITS, b"\0" * 99, b"\x80\0" * 99, "0 (0 P@H 0 0 0 0 0".encode("utf-16-le")):
        assert not codec.STEPS.recognise(data)
        assert not codec.CONTROLLER.recognise(data)


@pytest.mark.parametrize(
    "path", [path for kind in ("hpgl", "tektronix", "printer", "scan") for path in corpus(kind)]
)
def test_no_file_of_another_format_is_claimed(path):
    data = path.read_bytes()
    assert not codec.STEPS.recognise(data)
    assert not codec.CONTROLLER.recognise(data)
