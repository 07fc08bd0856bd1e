import re

import numpy as np
import pytest
import shapely
from specimens import DEGENERATE, SIZE, circle, sampler

import plotroom
from plotroom import PlotWarning
from plotroom.devices import load_profile
from plotroom.display import DASH_DOT, DASHED, DOTTED, Box, Drawing, Pen, Raster, Strokes, Text
from plotroom.display.fit import fit
from plotroom.display.letter import letter
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import Polylines
from plotroom.display.style import tone_of

PROFILE = load_profile("tek4014")
UNIT = PROFILE.unit
LINE = [[(10, 10), (150, 10)]]


def encode(*items, **options):
    return plotroom.encode(Drawing.of(SIZE, items), "tek", **options)


def typed(string, anchor=(20, 100), *, width=56, height=48, **settings):
    return Text(string, anchor, height * UNIT, pitch=width * UNIT, **settings)


def farthest(starts, ends, other_starts, other_ends):
    """Return how far the ends and middles of some segments get from the other segments."""
    others = shapely.linestrings(np.stack([other_starts, other_ends + 1e-9], axis=1))
    points = shapely.points(np.vstack([starts, ends, (starts + ends) / 2]))
    return shapely.STRtree(others).query_nearest(points, return_distance=True)[1].max()


@pytest.mark.parametrize("device", ["tek4014", "tek4010"])
def test_tek2plot_draws_the_display_list_to_within_one_address(device, tek2plot):
    profile = load_profile(device)
    page = fit(sampler().pages[0], profile.sheet().size, fill=True)
    items = [item for item in page.items if isinstance(item, Strokes | Text)]
    (drawn,) = tek2plot(encode(*items, device=device, hardware=False))
    theirs = np.array(drawn.vectors + [dot * 2 for dot in drawn.dots]) * profile.unit
    theirs = theirs[:, :2], theirs[:, 2:]
    ours = Polylines.join(each.lines for each in lower_to_strokes(items)).segments()
    assert max(farthest(*ours, *theirs), farthest(*theirs, *ours)) < profile.step * profile.unit


def test_tek2plot_and_our_reader_agree_exactly_on_all_five_kinds_of_item(seen, tek2plot):
    stream = plotroom.encode(sampler(), "tek", baud=9600)
    (theirs,), ours = tek2plot(stream), seen(plotroom.read(stream).pages[0])
    assert (sorted(ours.vectors), sorted(ours.dots)) == (
        sorted(theirs.vectors),
        sorted(theirs.dots),
    )
    for item in sampler().pages[0].items:
        box = plotroom.Page(SIZE, [item]).bounds.grown(UNIT)
        places = np.array([vector[2:] for vector in theirs.vectors] + theirs.dots) * UNIT
        assert ((places >= box[:2]) & (places <= box[2:])).all(axis=1).any()


@pytest.mark.filterwarnings("ignore:scaled down")
@pytest.mark.parametrize("device", ["tek4014", "tek4010"])
@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_drawings_make_clean_streams(name, device, tek2plot):
    stream = plotroom.encode(DEGENERATE[name], "tek", device=device)
    tek2plot(stream)
    assert stream.startswith(b"\x1b\x0c")
    assert stream.endswith(b"\x1f")


def test_a_drawing_too_large_is_scaled_down_and_never_cropped(tek2plot):
    with pytest.warns(PlotWarning, match="scaled down"):
        (page,) = tek2plot(plotroom.encode(DEGENERATE["huge page"], "tek"))
    ((x0, y0, x1, y1),) = page.vectors
    assert (x0, x1, y1 - y0) == (0, 4095, 2730)


def test_addresses_are_shortened_and_joined_lines_need_no_move():
    points = np.array([(128, 128), (132, 128), (132, 132), (133, 132)]) * UNIT
    assert b"\x1d!``!@AaAaaA\x1f" in encode(Strokes.of([points[:2], points[1:]]))


def test_a_4010_is_sent_nothing_that_it_lacks():
    stream = plotroom.encode(sampler(), "tek", device="tek4010", magnify="fit")
    assert not re.search(rb"[\x1b\x1c\x1e]|[`-\x7f]{2}", stream[2:])


def test_erases_are_padded_only_for_a_baud_rate():
    assert b"\x16" not in encode(Strokes.of(LINE))
    assert re.match(rb"\x1b\x0c\x16{120}[^\x16]*\Z", encode(Strokes.of(LINE), baud=1200))


def test_a_4010_is_given_time_for_each_vector():
    stairs = Strokes.of(
        [[(10 + step // 2 * 0.4, 10 + (step + 1) // 2 * 0.4) for step in range(30)]]
    )
    slow, quick = (encode(stairs, device="tek4010", baud=baud) for baud in (1200, 9600))
    assert b"\x16" not in slow[122:]
    assert min(np.diff([found.start() for found in re.finditer(rb"[@-_]", quick)])) == 3


def test_the_time_is_that_of_the_line_and_the_erase():
    assert PROFILE.seconds(sampler()) == pytest.approx(
        1 + len(plotroom.encode(sampler(), "tek")) / 960
    )


@pytest.mark.parametrize(
    ("dash", "style"),
    [
        (DOTTED, "dotted"),
        (DASH_DOT, "dotdashed"),
        (DASHED, "shortdashed"),
        ((8, 2.5), "longdashed"),
    ],
)
def test_dashes_like_the_terminals_own_are_left_to_it(dash, style, tek2plot):
    (page,) = tek2plot(encode(Strokes.of(LINE, dash=dash)))
    assert (page.styles, len(page.vectors)) == ({style}, 1)
    assert not tek2plot(encode(Strokes.of(LINE, dash=dash), hardware=False))[0].styles


def test_other_dashes_and_dashed_curves_are_drawn_piece_by_piece(tek2plot):
    unlike, curve = Strokes.of(LINE, dash=(20, 20)), Strokes.of([circle(90, 90, 20)], dash=DASHED)
    assert not tek2plot(encode(unlike, curve))[0].styles


def test_two_similar_dashes_stay_distinct(tek2plot):
    (page,) = tek2plot(encode(Strokes.of(LINE, dash=(3.2, 2.2)), Strokes.of(LINE, dash=(2.4, 1.6))))
    assert (page.styles, len(page.vectors)) == ({"shortdashed", "solid"}, 1 + 35)


def test_a_wide_pen_gets_the_defocused_beam_and_the_terminal_is_left_as_it_was():
    stream = encode(Strokes.of(LINE, pen=Pen(width=0.7)), typed("small", width=31, height=26))
    assert re.findall(rb"\x1b(.)", stream[2:]) == [b"h", b"`", b";", b"8"]


def test_enlarging_a_drawing_blurs_only_the_lines_that_stand_out():
    thin, bold = Strokes.of(LINE), Strokes.of(LINE, pen=Pen(width=0.5))
    assert re.findall(rb"\x1b(.)", encode(thin, magnify=2)[2:]) == [b"`"]
    assert re.findall(rb"\x1b(.)", encode(thin, bold, magnify=2)[2:]) == [b"`", b"h", b"`"]


def test_fixed_pitch_text_of_a_hardware_size_is_typed(tek2plot):
    (page,) = tek2plot(encode(typed("Two words", (560 * UNIT, 880 * UNIT))))
    assert (page.texts, page.vectors) == ([("Two words", 560, 880)], [])


@pytest.mark.parametrize(
    "text",
    [
        typed("HHH HH\nHHHH", align="centre", valign="middle"),
        typed("HHHH", align="right", valign="top"),
        typed("H" * 100, width=28, height=27),
    ],
)
def test_typed_characters_stand_where_drawn_ones_would(text):
    (page,) = plotroom.read(encode(text)).pages
    assert all(isinstance(item, Text) for item in page.items)
    drawn = Polylines.join(map(letter, page.items))
    assert np.abs(drawn.points - letter(text).points).max() < 2 * UNIT


@pytest.mark.parametrize(
    "text",
    [
        Text("proportional", (20, 100), 48 * UNIT),
        typed("turned", angle=90),
        typed("slanted", slant=15),
        typed("año"),
        typed("between sizes", width=43, height=37),
        typed("tall", height=90),
    ],
)
def test_any_other_text_is_drawn(text, tek2plot):
    (page,) = tek2plot(encode(text))
    assert page.vectors
    assert not page.texts


@pytest.mark.filterwarnings("ignore:no glyph")
@pytest.mark.parametrize("code", [*range(32), 127, 0x9B, 0x9D])
def test_control_bytes_in_a_title_never_reach_the_terminal(code):
    stream = encode(typed(f"a{chr(code)}\x0cb"), typed(f"a{chr(code)}b"))
    allowed = rb"\x1b\x0c(?:\x1b[`8]|[\x1c\x1d][ -\x7f]+|\x1f[ab]?)*"
    assert re.fullmatch(allowed, stream)


def test_a_stream_survives_being_read_and_written_again():
    first = plotroom.read(
        b"\x1b\x0c(top)"
        + b"x" * 69
        + b"\x1b:\x1bhwide\x1bb\x1d!mr Y8ok?_\x1b`\x1b\x1cw!mr YoZ7[\x1f"
    )
    assert plotroom.read(plotroom.encode(first, "tek")) == first


def test_a_rasters_tones_come_out_in_the_number_and_brightness_of_its_points():
    counts = []
    for tone in (0.1, 0.3, 0.5, 0.7, 1.0):
        (page,) = plotroom.read(encode(Raster([[tone]], Box(0, 0, 640 * UNIT, 640 * UNIT)))).pages
        light = sum(len(item.lines) * tone_of(item.pen.ink) for item in page.items)
        assert light / 80**2 == pytest.approx(tone, rel=0.1)
        counts.append(sum(len(item.lines) for item in page.items))
    assert counts == sorted(set(counts))


def test_empty_cells_stay_dark_and_row_0_is_at_the_bottom(tek2plot):
    (page,) = tek2plot(
        encode(Raster([[1, np.nan], [0, np.nan]], Box(0, 0, 160 * UNIT, 160 * UNIT)))
    )
    assert sorted(page.dots) == [(x, y) for x in range(4, 80, 8) for y in range(4, 80, 8)]
