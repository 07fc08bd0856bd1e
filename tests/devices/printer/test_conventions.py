"""Reading and writing each carriage-control convention."""

import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st
from outside import corpus, shared

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.devices.printer import page_cells

CONVENTIONS = ["prn", "backspace", "asa", "machine", "fba", "fbm", "vba", "vbm"]


def cells(data, format=None, **options):
    return [page_cells(page) for page in plotroom.read(data, format=format, **options).pages]


def fixed(*records, length=133):
    return b"".join(record.ljust(length, b"\x40") for record in records)


def variable(*records):
    return b"".join((len(record) + 4).to_bytes(2) + b"\0\0" + record for record in records)


def ebcdic(text):
    return text.encode("cp037")


@pytest.mark.parametrize(
    ("data", "pages"),
    [
        (b"OK\rX\n", [{(0, 0): "OX", (0, 1): "K"}]),
        (b"AB\r  C\n", [{(0, 0): "A", (0, 1): "B", (0, 2): "C"}]),
        (b"A\nB\r\nC\n\rD", [{(0, 0): "A", (1, 0): "B", (2, 0): "C", (3, 0): "D"}]),
        (b"\fA\n\f\fB\f\n", [{(0, 0): "A"}, {}, {(0, 0): "B"}]),
        (b"\n\fA", [{}, {(0, 0): "A"}]),
        (b"_\bAB\bB\n", [{(0, 0): "_A", (0, 1): "BB"}]),
        (b"AB\b\b__\n\b\bC", [{(0, 0): "A_", (0, 1): "B_", (1, 0): "C"}]),
        (b"A\tB\r\tC", [{(0, 0): "A", (0, 8): "BC"}]),
        (b"A\r\n\0\0B\r\n\x1a", [{(0, 0): "A", (1, 0): "B"}]),
        ("e\u0301\u00a0x".encode(), [{(0, 0): "é", (0, 2): "x"}]),
        (b" \n", [{}]),
    ],
)
def test_text_moves_the_paper_as_a_printer_would(data, pages):
    assert cells(data, "prn") == pages


@pytest.mark.parametrize(
    ("data", "pages"),
    [
        (b" A\n B\n0C\n-D\n", [{(0, 0): "A", (1, 0): "B", (3, 0): "C", (6, 0): "D"}]),
        (b"+A\n+B\n", [{(0, 0): "AB"}]),
        (b"0A\n", [{(1, 0): "A"}]),
        (b"1A\n\n B\n1\n1C", [{(0, 0): "A", (2, 0): "B"}, {}, {(0, 0): "C"}]),
        (b"1A\n2B\nCC\n9D\n", [{(0, 0): "A", (6, 0): "B", (60, 0): "C", (62, 0): "D"}]),
        (b"3A\n3B\n2C\n", [{(12, 0): "A"}, {(12, 0): "B"}, {(6, 0): "C"}]),
        (b"1A\r\n\r\n\r\n B\r\n", [{(0, 0): "A", (3, 0): "B"}]),
        (b"1A\n\r\n\r B\n\r", [{(0, 0): "A", (2, 0): "B"}]),
    ],
)
def test_an_asa_control_acts_before_its_line(data, pages):
    assert cells(data, "asa") == pages


def test_channels_follow_the_form_that_is_named():
    assert cells(b"9A\n", "asa", paper="std2") == [{(48, 0): "A"}]
    assert cells(b"CA\n", "asa", paper="8lpi") == [{(77, 0): "A"}]


def test_a_skip_to_a_channel_that_is_not_punched_is_refused(tmp_path):
    profile = tmp_path / "labels.toml"
    profile.write_text('based_on = "ibm1403"\n[forms.labels]\nlines_per_inch = 6\nlines = 9\n')
    with pytest.raises(InputError, match="line 2 skips to channel 5"):
        cells(b"1A\n5B\n", "asa", device=profile)


def test_a_machine_code_acts_after_its_line():
    data = b"\x8b\n\x01A\n\x09B\n\x11C\n\x0bunseen\n\x03\n\x91D\n\x89E\n\x8b\n\x09F\n"
    first = {(0, 0): "AB", (1, 0): "C", (4, 0): "D", (6, 0): "E"}
    assert cells(data) == [first, {(0, 0): "F"}]


@pytest.mark.parametrize("length", [81, 121, 133, 151])
def test_the_length_of_fixed_records_is_found(length):
    data = fixed(ebcdic("1A"), ebcdic("+B"), ebcdic("0" + " " * (length - 2) + "C"), length=length)
    assert cells(data) == [{(0, 0): "AB", (2, length - 2): "C"}]


def test_an_unusual_record_length_and_code_page_can_be_declared():
    data = fixed("1[".encode("cp500"), " ]".encode("cp500"), length=7)
    assert cells(data, "fba", record_length=7, encoding="cp500") == [{(0, 0): "[", (1, 0): "]"}]


def test_fixed_records_that_were_translated_to_ascii_still_read():
    assert cells(b"1A".ljust(133) + b"0B".ljust(133)) == [{(0, 0): "A", (2, 0): "B"}]


def test_variable_records_read_alike_with_and_without_blocks():
    records = [ebcdic("1A"), ebcdic("+B"), ebcdic(" C")]
    blocked = variable(variable(*records[:2]), variable(records[2]))
    assert cells(variable(*records)) == cells(blocked) == [{(0, 0): "AB", (1, 0): "C"}]


def test_mainframe_records_are_written_in_code_page_037():
    drawing = plotroom.read(b"A1\r+\n", format="prn")
    assert plotroom.encode(drawing, "fba") == fixed(b"\xf1\xc1\xf1", b"\x4e\x4e")
    assert plotroom.encode(drawing, "vbm") == variable(b"\x8b", b"\x01\xc1\xf1", b"\x89\x4e")


@pytest.mark.parametrize(
    ("data", "format", "words"),
    [
        (b" A\n?B\n*C\n", "asa", r"line 2: unknown carriage controls .*\(2 times\)"),
        (b"\x09A\n\x07B\n", "machine", "unknown machine codes"),
        (variable(b"\x5a\0\x08", b"\x09\xc1"), "vbm", "AFP"),
        (b"A\n\x1b[1mB\x1b[0m\n", "prn", r"line 2: escape sequences .*\(2 times\)"),
        (b"\x1b[1m1A\x1b[0m\n", "asa", "escape sequences"),
        (b"caf\xe9\n", "prn", "byte 3 is not UTF-8"),
        (b"A\aB\n", "prn", "control characters"),
        (b"A" * 2500, "prn", "folded"),
        (b"line\r" * 20, "prn", "no line feeds"),
        (b"line\r" * 20 + b"\f", "prn", "no line feeds"),
        (fixed(*[ebcdic(" LINE")] * 5)[:-9], None, "last record has 124 bytes"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_passed_over_is_reported_once(data, format, words):
    with pytest.warns(PlotWarning, match=words) as caught:
        cells(data, format)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("data", "format", "options", "words"),
    [
        (bytes(range(256)) * 4, "prn", {}, "not a text listing"),
        (variable(ebcdic("1A"), ebcdic(" BC"))[:-1], "vba", {}, "byte 6: .* cut short"),
        (b"1A\n B\n", "vba", {}, "byte 0: .* length word"),
        (ebcdic("HELLO" * 70), "fba", {}, "--record-length"),
        (fixed(ebcdic("1A")), "fba", {"encoding": "klingon"}, "klingon"),
        (b"\n" * 1_000_001, "asa", {}, "limit of 1,000,000 lines"),
        (b"A\f" * 10_001, "prn", {}, "limit of 10,000 pages"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_listings_are_refused_with_the_cause(data, format, options, words):
    with pytest.raises(InputError, match=words):
        cells(data, format, **options)


@pytest.mark.parametrize("format", CONVENTIONS)
@given(data=st.binary(min_size=1, max_size=300))
def test_any_bytes_are_read_or_refused(format, data):
    with warnings.catch_warnings(action="ignore", category=PlotWarning):
        try:
            assert plotroom.read(data, format=format).pages
        except InputError as error:
            assert "\n" not in str(error)


def test_text_that_overruns_the_form_is_paged_at_the_perforations():
    pages = cells(b"".join(b"line number %d\n" % number for number in range(150)), "prn")
    assert [max(page)[0] + 1 for page in pages] == [66, 66, 18]


@pytest.mark.parametrize("line", [b"OXOXOX\rXVAVAM\n", b"..::==MMMMMMMM==::..\n", b"|   /  |\n"])
def test_a_poster_that_overruns_the_form_stays_in_one_piece(line):
    (page,) = plotroom.read(line * 150, format="prn").pages
    assert max(page_cells(page))[0] == 149
    assert page.size[1] == pytest.approx(25 * 25.4)


def test_a_full_form_is_not_followed_by_a_blank_one():
    drawing = plotroom.read(b"a line\n" * 66 + b"\fnext\n")
    assert len(drawing.pages) == 2
    assert plotroom.encode(drawing, "prn").endswith(b"a line\fnext\n\f")


passes = st.lists(st.text("  01+-AXo.,\\¬", max_size=12), max_size=4).map("\r".join)
lines = st.lists(st.tuples(passes, st.sampled_from([1, 1, 1, 2, 64, 70])), max_size=5)
listings = st.lists(lines.map(lambda each: "".join(t + "\n" * n for t, n in each)), max_size=4)


@pytest.mark.parametrize("format", CONVENTIONS)
@given(pages=listings)
def test_any_listing_round_trips_cell_for_cell(format, pages):
    data = "".join(page + "\n\f" for page in pages or [""]).encode()
    written = plotroom.encode(plotroom.read(data, format="prn", encoding="utf-8"), format)
    assert cells(written, format) == cells(data, "prn")


@pytest.mark.filterwarnings("ignore:.*(kept whole|bytes long)")
@pytest.mark.parametrize("path", corpus("printer"))
def test_every_real_listing_is_recognised_and_round_trips_in_every_convention(path):
    drawing = plotroom.read(path.read_bytes())
    assert drawing.source == {"asa": "asa", "cr": "prn"}[path.name.split("-")[0]]
    expected = [page_cells(page) for page in drawing.pages]
    for format in CONVENTIONS:
        assert cells(plotroom.encode(drawing, format)) == expected, format


@pytest.mark.parametrize(
    ("name", "pages", "deepest"),
    [
        # A page for the start and for each "1", and one more where a page overruns 66 lines.
        ("asa-nastran-d01011b.out", 1 + 26, 1),
        ("asa-nastran-t01311a.out", 1 + 13 + 1, 1),
        ("asa-prt1403-testB.lst", 1 + 11 + 1, 1),
        ("cr-astronaut_mccandless.txt", 1, 3),
        ("cr-dali.txt", 1, 3),
        ("cr-pjw.txt", 1, 2),
    ],
)
def test_real_listings_have_their_pages_and_every_strike(name, pages, deepest):
    data = shared(f"corpus/printer/{name}").read_bytes()
    read = cells(data)
    strikes = [each for page in read for each in page.values()]
    printed = b"".join(line[name.startswith("asa") :] for line in data.split(b"\n"))
    assert (len(read), max(map(len, strikes))) == (pages, deepest)
    assert sorted("".join(strikes)) == sorted("".join(printed.decode().split()))


@pytest.mark.parametrize("format", CONVENTIONS)
def test_a_listing_wider_than_the_printer_is_kept_whole_with_a_warning(format):
    data = (b"A" + b" " * 160 + b"B\r_\n") * 2
    with pytest.warns(PlotWarning) as caught:
        written = plotroom.encode(plotroom.read(data), format)
    assert "162 columns" in str(caught[0].message)
    assert cells(written) == cells(data)


def test_a_listing_survives_the_plot_file():
    drawing = plotroom.read(b"OK\rX\n\f\f  B\n", paper="8lpi")
    stored = plotroom.read(plotroom.encode(drawing, "plot"))
    assert plotroom.encode(stored, "prn", paper="8lpi") == b"OK\rX\n\f\n\f  B\n\f"
    with pytest.warns(PlotWarning, match="8 lines an inch"):
        plotroom.encode(stored, "prn")


def test_only_a_listing_has_cells():
    page = plotroom.display.Page((50, 50), [plotroom.display.Text("A", (9, 9))])
    with pytest.raises(InputError, match="not read from a listing"):
        page_cells(page)
