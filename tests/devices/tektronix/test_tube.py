import io
import subprocess

import numpy as np
import pytest
from outside import program
from PIL import Image

import plotroom
from plotroom import InputError
from plotroom.devices import load_profile
from plotroom.devices.options import WriteOptions
from plotroom.devices.tektronix.matrix import matrix_dots
from plotroom.display import Text

PROFILE = load_profile("tek4014")
ACROSS_THE_MIDDLE = plotroom.read(b"\x1d,f @,f?_\x1f")


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)


def test_the_plain_look_is_the_drawing_itself():
    assert PROFILE.portray(ACROSS_THE_MIDDLE, WriteOptions(look="plain")) is ACROSS_THE_MIDDLE


def test_the_trace_is_green_and_its_glow_fades_into_dark_glass():
    picture = pixels(plotroom.encode(ACROSS_THE_MIDDLE, "png", look="tube", pixels=1100))
    column = picture[:, 550]
    row = column[:, 1].argmax()
    red, green, blue = column[row]
    assert green > 1.4 * max(red, blue)
    assert green > 170 > column[row + 3, 1] > column[row + 8, 1] > column[row + 90, 1]
    assert picture[:200].max() < 40


def test_an_svg_shows_the_same_tube_as_a_png():
    png = pixels(plotroom.encode(ACROSS_THE_MIDDLE, "png", look="tube", pixels=550))
    svg = plotroom.encode(ACROSS_THE_MIDDLE, "svg", look="tube")
    command = [program("rsvg-convert"), "-w", str(png.shape[1]), "-h", str(png.shape[0])]
    assert np.abs(pixels(subprocess.check_output(command, input=svg)) - png).mean() < 1


def test_a_terminal_has_no_green_bar_look():
    with pytest.raises(InputError, match="tube and plain"):
        plotroom.encode(ACROSS_THE_MIDDLE, "png", device="tek4014", look="greenbar")


def test_every_character_has_dots_of_its_own_within_seven_by_nine():
    glyphs = [matrix_dots(Text(chr(code), (0, 0), 8, pitch=9)) for code in range(33, 127)]
    assert len({glyph.tobytes() for glyph in glyphs}) == 94
    for glyph in glyphs:
        assert glyph == pytest.approx(glyph.round())
        assert (np.ptp(glyph, axis=0) <= (6, 8)).all()


def test_a_row_of_characters_keeps_its_pitch_and_stands_upright():
    dots = matrix_dots(Text(" L", (10, 20), 8, pitch=9)).round().tolist()
    assert dots == [[19, y] for y in range(28, 20, -1)] + [[x, 20] for x in range(19, 26)]
