"""Telling listings apart, from each other and from everything else."""

import random

import pytest
from outside import corpus, shared

import plotroom
from plotroom.devices.printer import page_cells
from plotroom.devices.printer.detect import convention

ASA = "1TITLE\n\n0        FIRST,   ONE\n+        _____\n        SECOND\n1\n  END\n"
PRN = "TITLE\n\n        FIRST\r        _____\n\fEND\n"


@pytest.mark.parametrize(
    "format", ["prn", "backspace", "asa", "machine", "fba", "fbm", "vba", "vbm"]
)
def test_each_convention_is_told_by_content(format):
    assert convention(plotroom.encode(plotroom.read(PRN.encode()), format)) == format


def test_our_text_is_never_taken_for_asa_whatever_its_first_column_holds():
    drawing = plotroom.read(b"1A\n+B\n C\n", format="prn")
    assert convention(plotroom.encode(drawing, "prn")) == "prn"


EDITS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "unmarked UTF-16": lambda text: text.encode("utf-16-be"),
    "CR LF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR LF twice": lambda text: text.replace("\n", "\r\r\n").encode(),
    "tabs": lambda text: text.replace("\n        ", "\n\t").encode(),
    "padding": lambda text: text.replace("\n", "   \n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "DOS end mark": lambda text: text.encode() + b"\x1a",
}


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("text", [ASA, PRN], ids=["asa", "prn"])
def test_a_listing_that_passed_through_an_editor_reads_the_same(text, edit):
    before, after = plotroom.read(text.encode()), plotroom.read(EDITS[edit](text))
    assert after.source == before.source
    assert list(map(page_cells, after.pages)) == list(map(page_cells, before.pages))


@pytest.mark.parametrize(
    "data",
    [
        b"IN;SP1;PU0,0;\rPD400,0;\r\n\f",
        b"x,y,z\n1,2,3\n0,1,2\n",
        b"1,2,3\n0,1,2\n-1,4,4\n",
        b"10;a\n11;b\n12;c\n",
        b"1\t2\n0\t5\n1\t7\n",
        b'id,note\n1,"two\rlines"\n2,none\n',
        b" 8 4.5\n 9 3.5\n10 2.5\n11 1.5\n",
        b" 8 Ayr\n 9 Hull\n10 York\n",
        b"  indented\n  prose\n",
        b"- one\n  more\n- two\n",
        b"\tindented\n\tby tabs\n",
        b"%PDF-1.4\r%x\n\f",
        b"\x1b\x0c\x1d `` @\r\n",
        b"\0" * 1330,
        b"@" * 1330,
    ],
    ids=lambda data: str(data[:16]),
)
def test_other_text_is_not_claimed(data):
    assert convention(data) is None


def test_binary_junk_is_not_claimed():
    source = random.Random(1403)
    assert {convention(source.randbytes(133 * (1 + n % 9))) for n in range(300)} == {None}


@pytest.mark.parametrize("path", [*corpus("hpgl"), *corpus("tektronix"), *corpus("scan")])
def test_other_devices_files_are_not_claimed(path):
    assert convention(path.read_bytes()) is None


def test_data_files_are_not_claimed():
    files = [path for path in shared("data").rglob("*") if path.is_file()]
    assert files
    assert [path.name for path in files if convention(path.read_bytes())] == []
