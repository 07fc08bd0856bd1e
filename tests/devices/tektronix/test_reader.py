import numpy as np
import pytest
from outside import SHARED

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.devices import load_profile
from plotroom.devices.tektronix import reader
from plotroom.devices.tektronix.codec import TEK

UNIT = load_profile("tek4014").unit
ESC, FS, GS, RS, US, ERASE = b"\x1b", b"\x1c", b"\x1d", b"\x1e", b"\x1f", b"\x1b\x0c"


def at(x, y):
    return bytes(
        [32 + y // 128, 96 + y % 4 * 4 + x % 4, 96 + y // 4 % 32, 32 + x // 128, 64 + x // 4 % 32]
    )


A, B, C = at(101, 203), at(4095, 3119), at(2000, 10)
AB, BC = (101, 203, 4095, 3119), (4095, 3119, 2000, 10)


def read(stream, **settings):
    return plotroom.read(stream, format="tek", **settings)


@pytest.fixture
def page(seen):
    return lambda stream: seen(read(stream).pages[0])


@pytest.mark.parametrize(
    ("stream", "vectors"),
    [
        (GS + bytes.fromhex("216D722059 386F6B3F5F"), [AB]),
        (GS + bytes.fromhex("20602040 386B3F5F"), [(0, 0, 4092, 3116)]),
        (GS + at(103, 203) + b"Z", [(103, 203, 107, 203)]),
        (GS + A + b"\x7fY", [(101, 203, 101, 255)]),
        (GS + A + ESC + b"?Y", [(101, 203, 101, 255)]),
        (GS + A + b'"Y', [(101, 203, 101, 331)]),
        (GS + A + b"r!Y", [(101, 203, 229, 203)]),
        (GS + A + US + GS + b"Z[", [(105, 203, 109, 203)]),
        (GS + A + GS + B + C, [BC]),
        (GS + A + US + GS + b"\a" + B, [AB]),
        (GS + A + B[:2] + b"\0\x16\n" + B[2:], [AB]),
        (GS + A + B[:2] + ESC + b"`" + B[2:], [AB]),
        (GS + A + A, [(101, 203, 101, 203)]),
    ],
)
def test_addresses_whole_and_shortened(page, stream, vectors):
    assert page(stream).vectors == vectors


@pytest.mark.parametrize("parity", [0, 1])
def test_parity_is_ignored(page, parity):
    stream = bytes(
        b | 128 * (b.bit_count() % 2 == parity) for b in GS + A + B + GS + C + US + b"hi"
    )
    assert TEK.recognise(stream)
    assert (page(stream).vectors, page(stream).texts) == ([AB], [("hi", 2000, 10)])


@pytest.mark.parametrize("damage", [B[:4], B[:3], b"```", b"!!"])
def test_the_address_after_a_damaged_one_is_read_rightly(page, damage):
    with pytest.warns(PlotWarning, match=f"byte {10 + len(damage)}: .* damaged addresses .once"):
        found = page(GS + A + damage + at(2000, 210) + B)
    assert found.vectors == [(101, 203, 2000, 210), (2000, 210, 4095, 3119)]


def test_an_address_broken_off_by_a_change_of_mode_is_dropped(page):
    with pytest.warns(PlotWarning, match="byte 9: .* damaged"):
        assert page(GS + A + C[:3] + GS + B + C).vectors == [BC]


@pytest.mark.parametrize("ending", [C[:3], ESC, ESC + b"[1;"])
def test_a_stream_cut_short_keeps_its_picture(page, ending):
    with pytest.warns(PlotWarning, match="ends in the middle"):
        assert page(GS + A + B + ending).vectors == [AB]


def test_each_line_style_has_its_own_dash_and_the_spare_codes_are_solid():
    dashes = [read(ESC + bytes([96 + n]) + GS + A + B).pages[0].items[0].dash for n in range(8)]
    assert len(set(dashes[:5])) == 5
    assert dashes[0] == dashes[5] == dashes[6] == dashes[7] == ()


def test_the_defocused_beam_is_wider_and_may_be_chosen_in_mid_line(seen):
    (page,) = read(GS + A + B + ESC + b"h" + C).pages
    assert page.items[1].pen.width == 2 * page.items[0].pen.width
    assert seen(page).vectors == [AB, BC]


def test_write_through_moves_the_beam_and_stores_nothing(page):
    with pytest.warns(PlotWarning, match=r"byte 12: left out write-through.*\(3 times\)"):
        found = page(ESC + b"p" + GS + A + B + ESC + b"`" + C + ESC + b"p" + US + b"no")
    assert (found.vectors, found.texts) == ([BC], [])


def test_point_plot_puts_a_dot_at_every_address(page):
    assert page(FS + A + B + b"@").dots == [(101, 203), (4095, 3119), (3971, 3119)]


def test_special_points_have_the_brightness_and_beam_of_their_intensity_byte():
    # The intensities O and @ look like a LoX, and 7 like a HiY.
    (page,) = read(ESC + FS + b"w" + A + b"OZ" + b"o[" + b"@\\" + b"7]").pages
    found = [(round(i.lines.points[0, 0] / UNIT), i.pen.ink[0], i.pen.width) for i in page.items]
    assert found == [
        (105, 247, 4 * UNIT),
        (109, 128, 4 * UNIT),
        (117, 0, 8 * UNIT),
        (101, 0, 4 * UNIT),
    ]


def test_incremental_plot_steps_in_all_eight_directions(page):
    vectors = np.array(page(GS + A + RS + b" AAPAEDFBJHI").vectors)
    assert vectors[0, :2].tolist() == [103, 203]
    steps = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]]
    assert (vectors[:, 2:] - vectors[:, :2]).tolist() == steps


def test_stepping_off_the_edge_comes_in_at_the_other_without_a_line(page):
    assert page(GS + at(1, 9) + RS + b"PBBB").vectors == [(1, 9, 0, 9), (4095, 9, 4094, 9)]


def test_going_back_from_point_plot_to_graph_is_obeyed_with_a_warning(page):
    with pytest.warns(PlotWarning, match="byte 6: .* a real 4014 ignores"):
        assert page(FS + A + GS + B + C).vectors == [BC]


@pytest.mark.parametrize(
    ("size", "columns", "lines"), [(b"8", 74, 35), (b"9", 81, 38), (b":", 121, 58), (b";", 133, 64)]
)
def test_text_fills_the_screen_and_goes_on_at_the_centre_margin(page, size, columns, lines):
    *rows, last = page(ESC + size + b"x" * columns * lines + b"y").texts
    assert [len(row[0]) for row in rows] == [columns] * lines
    assert last == ("y", 2048, 3071)


def test_controls_move_the_cursor(page):
    found = page(GS + at(560, 880) + US + b"ab\b\b_\tc\nd\ve\rf\x0cg").texts
    assert found == [
        ("ab", 560, 880), ("_", 560, 880), ("c", 672, 880),
        ("d", 728, 792), ("e", 784, 880), ("fg", 0, 880),
    ]  # fmt: skip


def test_the_extra_byte_can_choose_the_centre_margin(page):
    assert page(GS + b"!}r Y" + b"\rx").texts == [("x", 2048, 203)]


def test_alpha_text_keeps_the_terminals_pitch():
    (text,) = read(ESC + b":  two words ").pages[0].items
    assert (text.string, text.pitch, text.anchor[0]) == ("two words", 34 * UNIT, 68 * UNIT)


def test_each_erase_ends_a_page_and_blank_ones_are_left_out(seen):
    pages = read(ERASE + GS + A + B + ERASE + b"  " + ERASE + b"home" + ERASE).pages
    assert [(seen(p).vectors, seen(p).texts) for p in pages] == [
        ([AB], []),
        ([], [("home", 0, 3071)]),
    ]


@pytest.mark.parametrize(
    "sequence",
    [
        b"[1;31m",
        b"[?1049h",
        b"]0;title\a",
        b"]2;t\x1b\\",
        b"Pq#0;2~~@@\x1b\\",
        b"(B",
        b"%!0",
        b"ML1\0",
    ],
)
def test_other_terminals_sequences_are_skipped_whole(page, sequence):
    with pytest.warns(PlotWarning, match=r"byte 6: skipped escape.*\(2 times\)"):
        found = page(GS + A + ESC + sequence + B + GS + C + US + b"a" + ESC + sequence + b"b")
    assert (found.vectors, found.texts) == ([AB], [("ab", 2000, 10)])


def test_a_control_string_that_never_ends_does_not_swallow_the_plot(page):
    with pytest.warns(PlotWarning, match="skipped escape"):
        assert page(ESC + b"]0;" + b"x" * 300_000 + GS + A + B).vectors == [AB]


def test_what_goes_to_xterms_text_window_is_not_drawn(page):
    with pytest.warns(PlotWarning, match="text window"):
        found = page(b"\x1b[?38h" + GS + A + B + US + b"\x1b\x03$ ls\r\n\x1b[0m")
    assert (found.vectors, found.texts) == ([AB], [])


def test_bypass_hides_an_echo_until_a_control_ends_it(page):
    assert page(ESC + b"\x18hidden" + US + b"shown").texts == [("shown", 0, 3071)]


def test_a_4010_drops_the_low_bits_and_says_what_it_lacks(seen):
    with pytest.warns(PlotWarning, match=r"need a 4014.*\(2 times\)"):
        (page,) = read(ESC + b"a" + ESC + b";" + GS + A + B, device="tek4010").pages
    assert seen(page, load_profile("tek4010").unit).vectors == [(100, 200, 4092, 3116)]
    assert page.items[0].dash == ()


def test_the_page_grows_to_hold_ink_above_the_screen():
    (page,) = read(GS + A + at(50, 4000)).pages
    assert page.size == pytest.approx((4096 * UNIT, 4000 * UNIT))


@pytest.mark.parametrize(
    ("stream", "why"),
    [
        (ERASE, "only moves"),
        (GS + A + US, "only moves"),
        (ESC + b"p" + GS + A + B, "write-through"),
    ],
)
def test_a_stream_that_draws_nothing_is_refused_with_the_reason(stream, why):
    with pytest.raises(InputError, match=f"draws nothing.*{why}"):
        read(stream)


def test_utf8_in_a_label_is_not_garbled_in_silence(page):
    with pytest.warns(PlotWarning, match="byte 14: .* only 2 bytes; text that is not ASCII"):
        assert page(GS + B + A + US + "20°".encode()).texts == [("20B0", 101, 203)]


def test_too_many_pages_or_characters_are_refused(monkeypatch):
    with pytest.raises(InputError, match="limit of 1,000,000 characters"):
        read(b"x" * 3_000_000)
    monkeypatch.setattr(reader, "MAX_PAGES", 50)
    with pytest.raises(InputError, match="limit of 50 pages"):
        read((b"x" + ERASE) * 51)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_stream_saved_as_unicode_text_reads_the_same(encoding):
    stream = GS + A + B + GS + C + US + b"hi"
    assert plotroom.read(stream.decode().encode(encoding)) == read(stream)


@pytest.mark.parametrize(
    "data",
    [
        b"IN;SP1;PU0,0;PD400,0;LBa\x03",
        b"\x1b.(\x1b.I81;;17:IN;PD1,1;",
        b"\x0cTITLE\r_____\n",
        "“Alas” to ABE, “no” so I".encode(),
        "1TITLE OF A LISTING".ljust(133).encode("cp037") * 9,
        b"01\x1d10 ab C and other fields of a bar code",
        *(np.random.default_rng(seed).bytes(4000) for seed in range(3)),
    ],
    ids=range(9),
)
def test_other_formats_are_not_claimed(data):
    assert not TEK.recognise(data)


def test_of_the_whole_corpus_just_the_tektronix_streams_are_recognised():
    files = list(SHARED.glob("corpus/*/*.*")) or pytest.skip("../shared/corpus is not here")
    claimed = {file for file in files if TEK.recognise(file.read_bytes())}
    assert claimed == {file for file in files if file.parent.name == "tektronix"}
