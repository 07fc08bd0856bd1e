"""The page in a real browser. The fixture fails any test that leaves something on the console."""

import numpy as np
import pytest
from specimens import DEGENERATE, SIZE

from plotroom import read, write
from plotroom.devices import load_profile
from plotroom.display import Drawing, Page, Pen, Polylines, Strokes, Text
from plotroom.viewer import Viewer

RED = Strokes.of([[(20, 40), (240, 40)]], pen=Pen(2, width=1))
BLUE = Strokes.of([[(20, 140), (240, 140)]], pen=Pen(4, width=1))
TWO_LINES = Drawing.of(SIZE, [RED, BLUE])
MARKUP = "</script></title><img src=x onerror=console.error(1)><!-- $& \"'"


@pytest.fixture
def show(browser, tmp_path):
    def open_finished(subject, **options):
        (path,) = write(subject, tmp_path / "replay.html", **options)
        browser.open(path.as_uri())
        browser.press("End")

    return open_finished


def inked(browser, colour):
    """Return the columns and rows of the pixels in a colour."""
    rows, columns = np.nonzero((np.asarray(browser.picture()) == colour).all(axis=2))
    return columns, rows


def amounts(browser):
    return [len(inked(browser, line.pen.ink)[0]) for line in (RED, BLUE)]


def test_the_finished_page_shows_each_line_in_its_place_and_fetches_nothing(browser, show):
    show(TWO_LINES)
    (columns, red), (_, blue) = inked(browser, RED.pen.ink), inked(browser, BLUE.pen.ink)
    assert np.ptp(columns) / (red.mean() - blue.mean()) == pytest.approx(220 / 100, rel=0.02)
    assert [url for url in browser.requests if not url.startswith("data:")] == browser.requests[:1]


def test_scrubbing_takes_ink_away_and_the_clock_follows(browser, show):
    show(TWO_LINES, optimize=False)
    red, _ = amounts(browser)
    total = round(load_profile("hp7475a").seconds(TWO_LINES))
    assert browser.text("#clock") == f"0:{total:02} / 0:{total:02}"
    browser.scrub(0.45)
    assert amounts(browser) == [pytest.approx(red, rel=0.03), pytest.approx(0, abs=150)]
    browser.press("Home")
    assert max(amounts(browser)) < 150
    assert browser.text("#clock").startswith("0:00 /")


def test_it_plays_pauses_and_changes_speed_from_the_keyboard(browser, show):
    show(TWO_LINES)
    browser.press(" ")
    browser.until("scrub.value > 1")
    browser.press(" ")
    paused = browser.run("scrub.value")
    browser.press("]", "]", "]", "]", "]")
    assert (browser.run("scrub.value"), browser.run("speed.value")) == (paused, "50")
    browser.press(" ")
    browser.until("play.ariaLabel === 'Play'")
    assert browser.run("scrub.value") == "1000"


def test_pens_and_pen_up_moves_go_on_and_off(browser, show):
    show(TWO_LINES)
    before, (_, blue) = browser.picture(), amounts(browser)
    browser.press("2")
    assert amounts(browser) == [0, blue]
    browser.press("2", "u")
    assert browser.picture() != before
    browser.press("u")
    assert browser.picture() == before


def test_zooming_enlarges_and_0_shows_the_whole_page(browser, show):
    show(Drawing.of(SIZE, [Strokes.of([[(120, 90), (140, 90)]], pen=RED.pen)]))
    width = np.ptp(inked(browser, RED.pen.ink)[0])
    browser.press("+", "+")
    assert np.ptp(inked(browser, RED.pen.ink)[0]) == pytest.approx(2.25 * width, rel=0.05)
    browser.press("0")
    assert np.ptp(inked(browser, RED.pen.ink)[0]) == width


def test_pages_turn_both_ways_past_a_blank_one(browser, show):
    show(Drawing([Page(SIZE, [RED]), Page(SIZE), Page(SIZE, [BLUE])]))
    browser.press("PageUp")
    assert (browser.text("#page"), [n > 0 for n in amounts(browser)]) == ("Page 1 of 3", [1, 0])
    browser.press("PageDown")
    assert (browser.text("#page"), [n > 0 for n in amounts(browser)]) == ("Page 3 of 3", [0, 1])


def test_the_tube_stores_a_green_trace(browser, show):
    show(TWO_LINES, device="tek4014")
    red, green, _ = np.asarray(browser.picture()).astype(int).T
    assert ((green > 150) & (green > red + 60)).sum() > 600


def test_the_printer_overprints_a_line_one_pass_at_a_time(browser, show):
    show(read(b"\n" + b"O" * 132 + b"\r" + b"X" * 132 + b"\n", format="prn"))
    darkness = []
    for share in (0.02, 0.5, 0.98):
        browser.scrub(share)
        darkness.append(-np.asarray(browser.picture()).astype(int).sum())
    assert darkness[2] - darkness[1] > 0.2 * (darkness[1] - darkness[0]) > 0


def test_a_title_holding_markup_stays_text(browser, show, tmp_path):
    show(Drawing.of(SIZE, [Text(MARKUP, (5, 90))]))
    assert browser.text("h1") == browser.run("document.title") == MARKUP
    device = tmp_path / "own.toml"
    device.write_text(f"based_on = 'ibm1403'\ndescription = '''{MARKUP} '''\n")
    show(read(MARKUP.encode() + b"\n", format="prn"), device=device)
    assert browser.text("header p").strip() == MARKUP
    assert browser.run("document.images.length") == 0


@pytest.mark.filterwarnings("ignore::plotroom.PlotWarning")
@pytest.mark.parametrize("name", ["no pages", "one dot", "tiny page", "off the page"])
def test_odd_drawings_play_to_their_end(browser, show, name):
    show(DEGENERATE[name])
    elapsed, total = browser.text("#clock").split(" / ")
    assert elapsed == total


def test_no_frame_draws_more_than_a_share_of_100_000_segments(browser, show):
    walks = np.random.default_rng(0).normal(0, 0.5, (2000, 51, 2)).cumsum(axis=1)
    walks += np.random.default_rng(1).uniform((30, 30), (230, 150), (2000, 1, 2))
    show(Drawing.of(SIZE, [Strokes(Polylines.of(walks))]), optimize=False)
    browser.run("""
        window.frames_ = [0];
        const { prototype } = CanvasRenderingContext2D, { lineTo } = prototype;
        prototype.lineTo = function (x, y) {
          frames_[frames_.length - 1]++;
          lineTo.call(this, x, y);
        };
        (function tick() { frames_.push(0); requestAnimationFrame(tick); })();
    """)
    browser.scrub(0.9)
    assert 0 < sum(browser.run("frames_")) < 17_000
    browser.press("End", "u")
    assert sum(browser.run("frames_")) > 100_000
    assert max(browser.run("frames_")) < 17_000


def test_a_live_page_follows_the_device_and_keeps_its_picture_at_the_end(browser):
    with Viewer(load_profile("hp7475a")) as viewer:
        browser.open(viewer.url)
        viewer.show([Page(SIZE, [RED])])
        browser.until("pens.children.length === 1 && scrub.value === '1000'")
        assert [count > 500 for count in amounts(browser)] == [True, False]
        viewer.show([Page(SIZE, [RED, BLUE])])
    browser.until("live.textContent === 'Ended' && scrub.value === '1000'")
    browser.settle()
    assert [count > 500 for count in amounts(browser)] == [True, True]
