import subprocess

import pytest
from outside import program

from plotroom.display.font import glyph
from plotroom.display.letter import characters_of
from plotroom.hpgl.charsets import KNOWN_SETS, decode_label

PRINTING = bytes(range(33, 127))


@pytest.mark.parametrize(
    ("number", "code"),
    [(6, "JP"), (30, "SE"), (31, "SE2"), (32, "NO"), (33, "DE"), (34, "FR1"), (35, "GB"),
     (36, "IT"), (37, "ES"), (38, "PT"), (39, "NO2")],
)  # fmt: skip
def test_the_national_sets_agree_with_iconv(number, code):
    command = [program("iconv"), "-f", f"ISO646-{code}", "-t", "UTF-8"]
    theirs = subprocess.run(
        command, input=PRINTING, capture_output=True, check=True
    ).stdout.decode()
    assert decode_label(PRINTING, number) == theirs


@pytest.mark.parametrize("number", sorted(KNOWN_SETS - {8}))
def test_every_character_of_every_latin_set_has_a_glyph(number):
    labels = (decode_label(bytes([ord("a"), code]), number) for code in PRINTING)
    assert [c for label in labels for c in characters_of(label) if glyph(c) is None] == []


def test_bytes_above_127_are_utf8_if_they_can_be_and_otherwise_roman_8():
    assert decode_label("5 µV".encode(), 0) == "5 µV"
    assert decode_label(b"20\xb3C", 0) == "20°C"
