"""HP-GL files: real ones read without flags, and ours written for each model."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from outside import corpus, shared
from peers import hp2xx_lines
from plotting import scribble, segments
from specimens import sampler

import plotroom
from plotroom import InputError, PlotWarning
from plotroom.devices import load_profile, profile_names
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.display import Box, Drawing, Pen, Polylines, Strokes, Text
from plotroom.display.errors import collect_warnings
from plotroom.display.lower import lower_to_strokes

PLOTTERS = [name for name in profile_names() if type(load_profile(name)) is PlotterProfile]
quiet = pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")


def lines_of(drawing):
    return Polylines.join(strokes.lines for strokes in lower_to_strokes(drawing.pages[0].items))


def rainbow(*pens):
    return Drawing.of(
        (99, 99), [Strokes.of([[(k, 0), (k, 9)]], pen=pen) for k, pen in enumerate(pens)]
    )


@quiet
@pytest.mark.parametrize("path", corpus("hpgl"))
def test_every_real_file_is_told_by_its_content_and_lies_on_its_pages(path):
    drawing = plotroom.read(path.read_bytes())
    assert drawing.source == "hpgl"
    assert all(page.box.grown(1e-6).holds(page.bounds) for page in drawing.pages)


@quiet
@pytest.mark.parametrize(
    "name", ["hp2xx-acad.hp", "cnclib-hedgehog.hpgl", "vk2bea-Cassini.hpgl", "hp2xx-at.hpg"]
)
def test_real_line_drawings_match_hp2xx(name):
    path = shared(f"corpus/hpgl/{name}")
    theirs = Drawing.of((999, 999), [Strokes(hp2xx_lines(path)[0])])
    ours = Drawing.of((999, 999), [Strokes(lines_of(plotroom.read(path)))])
    assert plotroom.compare(ours, theirs, tolerance=0.15, fit=True).equal


@pytest.mark.parametrize("name", ["vk2bea-HP8595E-FM.hpgl", "tgoodhew-test.plt"])
def test_an_analyser_s_labels_are_legible_and_clear_of_one_another(name):
    texts = [
        i
        for i in plotroom.read(shared(f"corpus/hpgl/{name}")).pages[0].items
        if isinstance(i, Text)
    ]
    words = [text for text in texts if len(text.string.strip()) > 1]
    boxes = [Drawing.of((9, 9), [text]).pages[0].bounds.grown(-0.2) for text in words]
    assert len(words) > 8
    assert all(2 < text.height < 7 for text in texts)
    assert not any(a.meets(b) for k, a in enumerate(boxes) for b in boxes[:k])


def test_a_cad_plot_has_a_white_ground_and_its_own_colours(tmp_path):
    from PIL import Image

    plotroom.write(
        plotroom.read(shared("corpus/hpgl/ezdxf-PLOTFILE.plt")), tmp_path / "x.png", dpi=40
    )
    commonest = sorted(Image.open(tmp_path / "x.png").getcolors(1 << 24), reverse=True)
    assert commonest[0][1] == (255, 255, 255)
    assert (255, 0, 255) in [colour for _, colour in commonest[:4]]


@quiet
def test_overlays_inside_pcl_share_a_page_and_pg_ends_one():
    assert len(plotroom.read(shared("corpus/hpgl/hp2xx-spectrum.plt")).pages) == 1
    assert len(plotroom.read(shared("corpus/hpgl/hp2xx-pages.hp")).pages) == 3


def test_a_drawing_at_negative_coordinates_is_moved_onto_its_page():
    page = plotroom.read(b"PU-9000,-9000;PD-5000,-7000;").pages[0]
    assert page.bounds == pytest.approx((5, 5, 5 + 4000 * 0.02488, 5 + 2000 * 0.02488))


def test_relative_lettering_follows_the_paper_that_the_ink_implies():
    def height(reach):
        return plotroom.read(b"PU0,0;PD%d,9;PU9,900;SR1,2;LBx\x03" % reach).pages[0].items[1].height

    assert (height(9000), height(15000)) == pytest.approx((144 * 0.02488, 200 * 0.02488))


@pytest.mark.parametrize(
    "sign", [b"BP;", b"PW0.3;", b"PS9000,9000;", b"\x1b%0B", b"SC0,1,0,1,2;IP0,0,9,9;"]
)
def test_any_sign_of_hpgl2_sets_its_unit(sign):
    assert plotroom.read(b"IN;" + sign + b"SP1;PD4000,0;", format="hpgl").pages[0].bounds.x1 == 100


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_file_saved_again_by_an_editor_reads_the_same(encoding):
    text = "IN;SP1;\r\npu0,0;\r\n\r\nPD400,900;LBRuß\x03"
    assert plotroom.read(text.encode(encoding)) == plotroom.read(text.encode())


def test_damage_yields_the_rest_of_the_picture_and_a_warning():
    with pytest.warns(PlotWarning, match=r"byte 15: skipped stray bytes \(once\)"):
        drawing = plotroom.read(b"IN;SP1;PD400,0;\xff\xfe#$%;PD400,400;")
    assert len(segments(drawing.pages)) == 2


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (b"IN;SP1;PU400,400;", "never lowered"),
        (b"IN;SP0;PD400,400;", "put away"),
        (b"IN;IW0,0,9,9;PU50,50;PD99,99;", "outside the window"),
        (b"IN;SP1;PM0;PD99,99,0,99;", "polygon mode"),
    ],
)
def test_a_file_that_draws_nothing_says_why(data, why):
    with pytest.raises(InputError, match=f"draws nothing: .*{why}"):
        plotroom.read(data)


@pytest.mark.parametrize(
    ("rest", "warning"),
    [
        (b'CO"abc;PD5000,5000;', "byte 16: CO has no closing quotation mark"),
        (b"PM0;PD1000,1000,0,1000;", "byte 16: a polygon was never closed"),
        (b"PG;PS4000,4000;RA5000,5000;", "beyond the paper's limits"),
    ],
)
def test_nothing_goes_missing_in_silence(rest, warning):
    with pytest.warns(PlotWarning, match=warning):
        plotroom.read(b"IN;SP1;PD1000,0;" + rest)


def test_dashes_finer_than_the_pen_are_a_solid_line():
    assert len(lines_of(plotroom.read(b"IN;SP1;LT2,0.01;PD10000,7000,0,7000;"))) == 1


def test_a_named_plotter_clips_and_says_so():
    with pytest.warns(PlotWarning, match="beyond the paper's limits"):
        page = plotroom.read(b"IN;PD20000,0;", device="hp7550a").pages[0]
    assert page.bounds.x1 == page.size[0] == 10870 * 0.025


POINT = st.tuples(st.floats(0, 1), st.floats(0, 1))


@pytest.mark.parametrize("device", PLOTTERS)
@settings(max_examples=12)
@given(
    st.lists(st.lists(POINT, min_size=1, max_size=30), min_size=1, max_size=5),
    st.booleans(),
    st.data(),
)
def test_writing_and_reading_back_keeps_geometry_within_one_unit(device, lines, relative, draws):
    profile = load_profile(device, draws.draw(st.sampled_from(load_profile(device).paper_names())))
    size = profile.sheet().size
    drawing = Drawing.of(size, [Strokes.of(np.array(line) * size for line in lines)])
    data = plotroom.encode(drawing, "hpgl", device=profile, relative=relative)
    assert plotroom.compare(
        plotroom.read(data, device=profile), drawing, tolerance=profile.unit
    ).equal


@quiet
@pytest.mark.parametrize("device", PLOTTERS)
def test_hp2xx_agrees_and_the_model_knows_every_instruction(device, tmp_path):
    profile, path = load_profile(device), tmp_path / "plot.hpgl"
    plotroom.write(sampler(), path, device=device, pen_speeds={0: 10}, relative=device == "hp7550a")
    data = path.read_bytes()
    assert {name.decode() for name in re.findall(rb"[A-Z]{2}", data)} <= profile.mnemonics
    assert max(len(part.strip()) + 1 for part in data.split(b";")) <= max(
        profile.longest_instruction, 32
    )
    ours, (theirs, complaints) = lines_of(plotroom.read(path, device=device)), hp2xx_lines(path)
    assert complaints == []
    # Its list of lines leaves dots out.
    ours = ours.take(np.flatnonzero(ours.counts > 1))
    # hp2xx takes every unit for 0.025 mm, and has an origin of its own.
    pair = [
        (lines.points - lines.points.min(axis=0)) / unit
        for lines, unit in ((ours, profile.unit), (theirs, 0.025))
    ]
    drawings = (
        Drawing.of((9, 9), [Strokes(lines.with_points(p))])
        for lines, p in zip((ours, theirs), pair, strict=True)
    )
    assert plotroom.compare(*drawings, tolerance=1).equal


@pytest.mark.parametrize(
    ("device", "paper"), [("hp7475a", "A3"), ("hp7550a", "A4"), ("hp7585b", "A0"), ("hpgl2", "A2")]
)
def test_our_own_files_say_which_plotter_and_paper_they_are_for(device, paper):
    data = plotroom.encode(scribble(2), "hpgl", device=device, paper=paper)
    told = plotroom.read(data).pages[0]
    named = plotroom.read(data, device=device, paper=paper).pages[0]
    assert (*told.size, *told.bounds) == pytest.approx((*named.size, *named.bounds))


def test_the_file_rounds_first_drops_repeats_and_lifts_the_pen_to_change_it():
    creeping = [(0.01 * k, 0) for k in range(11)]
    drawing = Drawing.of((9, 9), [Strokes.of([creeping]), Strokes.of([[(1, 1)]], pen=Pen(2))])
    options = {"device": "hp7550a", "optimize": False, "relative": True, "pen_speeds": {2: 5}}
    assert plotroom.encode(drawing, "hpgl", **options).split() == [
        b"IN;IW0,0,10870,7600;",
        b"PU;SP1;",
        b"PU0,0;PR;PD1,0,1,0,1,0,1,0;PA;",
        b"PU;SP2;VS5;",
        b"PU40,40;PD40,40;",
        b"PU;SP0;",
    ]


def test_routing_shortens_the_travel_and_keeps_the_ink_and_the_bytes():
    drawing = scribble(80)
    routed, plain = (plotroom.encode(drawing, "hpgl", optimize=choice) for choice in (True, False))
    profile = load_profile("hp7475a")
    assert routed == plotroom.encode(drawing, "hpgl")
    assert segments(plotroom.read(routed).pages) == segments(plotroom.read(plain).pages)
    assert profile.seconds(plotroom.read(routed)) < 0.9 * profile.seconds(plotroom.read(plain))


def stalls(drawing, **options):
    with collect_warnings() as said:
        data = plotroom.encode(drawing, "hpgl", optimize=False, **options)
    return [int(number) for number in re.findall(rb"SP([1-9])", data)], said


def test_more_colours_than_pens_take_the_nearest_and_it_is_said():
    colours = [
        (250, 0, 0),
        (90, 90, 90),
        (0, 0, 255),
        (0, 255, 0),
        (200, 0, 0),
        (150, 0, 200),
        (0, 0, 0),
    ]
    used, said = stalls(rainbow(*(Pen(k + 1, colour) for k, colour in enumerate(colours))))
    assert used == [2, 1, 4, 3, 2, 6, 1]
    assert "7 colours and the hp7475a has 6" in said[0]


def test_a_pen_beyond_the_carousel_gets_a_free_one_and_wishes_come_first():
    drawing = rainbow(Pen(5), Pen(1))
    assert stalls(drawing, device="hp7470a") == (
        [2, 1],
        ["the hp7470a has pens 1 to 2, so it draws pen 5 (brown) with pen 2"],
    )
    assert stalls(rainbow(Pen(1), Pen(9), Pen(1, (99, 99, 99))))[0] == [1, 2, 1]
    assert stalls(drawing, pens={"brown": 3, 1: 6}) == ([3, 6], [])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pens": {1: 9}}, "no pen 9"),
        ({"pens": {"mauve": 1}}, "mauve"),
        ({"pen_speeds": {0: 99}}, "38.1 cm/s"),
    ],
)
def test_impossible_pens_and_speeds_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        plotroom.encode(scribble(1), "hpgl", **options)


@pytest.mark.parametrize("device", ["hp7475a", "hp7470a"])
def test_several_sheets_for_a_plotter_with_no_feeder_are_warned_of_and_read_back(device):
    with pytest.warns(PlotWarning, match="cannot change its paper"):
        data = plotroom.encode(Drawing(scribble(2).pages * 3), "hpgl", device=device)
    assert len(plotroom.read(data).pages) == 3


def test_the_time_counts_speed_acceleration_lifts_and_pen_changes():
    drawing = Drawing.of((300, 9), [Strokes.of([Box(0, 0, 200, 0).ring[:2]])])
    cruise, ramps, lifts, changes = 200 / 381, 381 / (2 * 9806.65), 0.1, 4
    assert load_profile("hp7475a").seconds(drawing) == pytest.approx(
        cruise + ramps + lifts + changes
    )
