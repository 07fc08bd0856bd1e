"""The 907 controller's records."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from specimens import circle

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.devices.calcomp.commands import MOVE, commands_of, parse
from plotroom.devices.calcomp.record_reader import RecordParser
from plotroom.devices.calcomp.record_writer import packed
from plotroom.display import Drawing, Page, Pen, Strokes
from plotroom.display.errors import collect_warnings

# What the encoder of an independent driver, Dc1077.c of OEMG 3.2, gives: radix 64, with checksums.
ITS_OPENING = b"\x02 !  !'_(*(\" (# ($!# (%!#!(&!#.$!)!`\x03" + b" " * 20
ITS_PLOT = ITS_OPENING + b"\x02 #4!D#(\"B'T@!&9>>#6,@$LI\x03"
ITS_MOVES = ITS_OPENING + (
    b"\x02 3!.(!.(K!D!.(O#!.(?!.(N#!.(J!D!.(2!.(!.(S!.(!D7!D!D[#!DC!DZ#!D6!D!DR!.(!DW!.(#_!D#;##G#"
    b":##^!D#V!.(#=!.(A!DE#F#B!D>!.(U!.(#Q\x03"
    b"\x02 ]!D#9##D#8##\\!D#T!.(#Q!.(!D5!D!DY#!D@!DX#!D4!D!DP!.(!D1!.(!.(I!D!.(M#!.(<!.(L#!.(H!D!.("
    b"0!.(!.(C\x03"
)


def record(values):
    return b"\x02 " + bytes(value + 32 for value in bytes.fromhex(values)) + b"\x03"


def read(*records, **settings):
    return plotroom.read(b"".join(map(record, ["075E", *records])), **settings)


def moves_in(data):
    commands = parse(data, RecordParser())
    return commands[commands["action"] == MOVE][["x", "y"]].tolist()


def test_the_worked_example_is_written_and_read():
    assert packed(commands_of(1, x=100, y=-3)) == [bytes.fromhex("3E 01 05 03")]
    assert moves_in(record("075E") + bytes.fromhex("02 20 5E 21 25 23 03")) == [(100, -3)]
    line = Page((99, 99), [Strokes.of([[(0, 0.762), (25.4, 0)]])])
    assert bytes.fromhex("22 5E 21 25 23 23") in plotroom.encode(line, "907", optimize=False)


def test_the_largest_move_is_857374_steps_and_a_longer_one_is_split():
    assert packed(commands_of(1, x=857_374)) == [bytes.fromhex("1E 5E 5E 5E")]
    (values,) = packed(commands_of(1, x=-857_375, y=2))
    assert moves_in(record("075E" + values.hex())) == [(-428_688, 1), (-428_687, 1)]


def test_all_48_move_codes_agree_with_an_independent_driver():
    sizes = (-5000, -100, -3, 0, 3, 100, 5000)
    assert moves_in(ITS_MOVES) == [(x, y) for y in sizes for x in sizes if x or y]


def test_a_plot_from_that_driver_is_recognised_and_drawn(drawn):
    assert drawn(plotroom.read(ITS_PLOT)) == [[(100, 200), (600, 200), (600, 270), (570, 300)]]


PART = st.one_of(st.integers(-100, 100), st.integers(-857_374, 857_374), st.just(9025))


@given(st.lists(st.tuples(PART, PART).filter(any), min_size=1, max_size=60))
def test_each_record_fits_the_buffer_and_holds_whole_commands(moves):
    x, y = zip(*moves, strict=True)
    records = [record(values.hex()) for values in packed(commands_of(len(x), x=x, y=y))]
    assert max(map(len, records)) <= 128
    assert [move for each in records for move in moves_in(record("075E") + each)] == moves


@pytest.mark.parametrize("size", [1, 2, 5, 64])
def test_a_stream_may_be_split_anywhere(size):
    data = ITS_MOVES.replace(b"\x02", b"\x02\x02") + record("02 05") + b"\x02 &!"
    with collect_warnings() as whole:
        expected = parse(data, RecordParser())
    with collect_warnings() as split:
        parser = RecordParser()
        parts = [parser.feed(data[at : at + size]) for at in range(0, len(data), size)]
        assert np.concatenate([*parts, parser.finish()]).tolist() == expected.tolist()
    assert len(whole) == 3
    assert sorted(split) == sorted(whole)


def test_what_lies_between_records_and_line_ends_within_them_are_ignored():
    assert moves_in(b"JOB 12\r\n" + record("075E") + b"\0junk\x03\x02 ^!\r\n%#\x03") == [(100, -3)]


def test_the_unknown_extension_is_skipped_by_its_length(drawn):
    assert drawn(read("0E3F 02 02020202 00 2605 02 2605")) == [[(5, 0), (10, 0)]]


def test_a_change_of_pen_lifts_it_and_a_named_drum_has_only_one(drawn):
    job = "02 2605 0403 2405 02 2605"
    assert drawn(read(job)) == [[(0, 0), (5, 0)], [(5, 5), (10, 5)]]
    assert [item.pen.number for item in read(job).pages[0].items] == [1, 3]
    with pytest.warns(PlotWarning, match="byte 10: the plotter has no pen 3"):
        assert [item.pen.number for item in read(job, device="calcomp565").pages[0].items] == [1]


def test_a_search_address_starts_a_page_only_on_clear_paper(drawn):
    apart = read("02 2605 03 2610", "01000002 02 2405")
    assert [drawn(apart, page) for page in (0, 1)] == [[[(0, 0), (5, 0)]], [[(0, 0), (0, 5)]]]
    assert len(read("02 2605 03 2610", "01000002 2512 02 2405").pages) == 1


def test_a_move_that_meets_a_stop_slides_along_it(drawn):
    with pytest.warns(PlotWarning, match="lost 6 steps"):
        drawing = read("2404 02 1A0A0A 2403")
    assert drawn(drawing) == [[(0, 4), (4, 0), (10, 0), (10, 3)]]


def test_a_few_bytes_cannot_ask_for_more_than_a_roll():
    with pytest.warns(PlotWarning, match="roll ran out"):
        assert read("02" + "1E5E5E5E" * 20).pages[0].bounds.x1 == pytest.approx(36576)


def test_a_sloping_move_is_cut_where_the_roll_ends():
    with pytest.warns(PlotWarning, match="roll ran out"):
        page = read("02" + packed(commands_of(1, x=288_000, y=100))[0].hex()).pages[0]
    assert page.bounds == pytest.approx((0, 0, 36576, 12.7))


def test_a_plot_too_wide_for_the_drums_is_taken_to_have_fine_steps():
    with pytest.warns(PlotWarning, match="9,025 steps across.* 0.0125 mm was assumed"):
        assert read("02 1C010000").pages[0].bounds.y1 == pytest.approx(9025 * 0.0125)


def test_a_profile_of_ones_own_gives_other_steps_and_more_pens(tmp_path):
    device = tmp_path / "fine.toml"
    device.write_text('based_on = "calcomp563"\nstep = 0.0125\npens = 4\n')
    lines = [Strokes.of([circle(50, 50, 10 * pen)], pen=Pen(pen)) for pen in (2, 4)]
    original = Drawing.of((99, 99), lines)
    drawing = plotroom.read(plotroom.encode(original, "907", device=device), device=device)
    assert [item.pen.number for item in drawing.pages[0].items] == [2, 4]
    assert drawing.pages[0].bounds == pytest.approx((10, 10, 90, 90))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (record("2605 05 2605"), "byte 15: code 05 is not known"),
        (record("2605 1401"), "byte 15: a record ends inside a command"),
        (record("2605 21"), "byte 15: a record fails its checksum"),
        (record("265F"), "byte 13: a move has a digit beyond the radix"),
        (record("0902 2605"), "byte 13: a scale was taken to multiply"),
        (b"\x02 F%", "byte 11: a record has no end byte"),
        (b"\x02 F\x07%\x03", "byte 14: a control byte"),
        (b"\x02@F%\x03", "byte 11: a record's bias is not 20"),
    ],
)
def test_damage_is_warned_of_with_its_place(damage, message):
    with pytest.warns(PlotWarning, match=message):
        plotroom.read(record("075E") + record("02 2605") + damage)


def test_a_missing_radix_is_warned_of():
    with pytest.warns(PlotWarning, match="no radix is declared; 95 was assumed"):
        assert moves_in(record("3E010503")) == [(100, -3)]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"IN;SP1;", "it holds no 907 record"),
        (record("0700 2605"), "byte 2: the radix must be from 2 to 128"),
        (b"\x02 " + b"!" * 3000, "byte 0: a record passes the limit of 2,048"),
        (record("075E") + record("02 03 2601 01000001") * 1002, "limit of 1,000 pages"),
    ],
    ids=["no record", "radix", "long record", "pages"],
)
def test_bad_files_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        plotroom.read(data, format="907")


@given(st.lists(st.tuples(st.integers(0, 60), st.integers(0, 255)), min_size=1, max_size=6))
def test_a_damaged_file_gives_a_drawing_or_a_refusal(changes):
    data = bytearray(ITS_PLOT.replace(b" " * 20, b""))
    for place, byte in changes:
        data[place] = byte
    with collect_warnings():
        try:
            assert plotroom.read(bytes(data), format="907").pages[0].bounds
        except InputError as error:
            assert "\n" not in str(error)
