import contextlib
import gzip
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from svg_files import lines, svg

import plotroom
from plotroom.devices.svg.codec import SVG
from plotroom.display.errors import collect_warnings

LINE = '<path d="M0 0H9"/>'
SHEET = Path(__file__).with_name("inkscape.svg").read_text()
WORDS = svg('<text x="9" y="50">Größe</text>').decode()


def multiplied(tag, member):
    levels = (
        f'<{tag} id="a{k + 1}">' + "".join(member(k, j) for j in range(9)) + f"</{tag}>"
        for k in range(12)
    )
    return f'<{tag} id="a0"><rect width="9" height="9"/></{tag}>' + "".join(levels)


@pytest.mark.parametrize(
    "data",
    [
        WORDS.encode("utf-8-sig"),
        WORDS.encode("utf-16"),
        b'<?xml version="1.0" encoding="macintosh"?>' + WORDS.encode("mac-roman"),
        b'\r\n<?xml version="1.0"?><!-- made by a script -->' + WORDS.encode(),
        b'<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd">' + WORDS.encode(),
        re.sub("<(/?)", r"<\1ns0:", WORDS).replace("xmlns=", "xmlns:ns0=").encode(),
        gzip.compress(WORDS.encode(), mtime=0),
    ],
    ids="mark utf-16 declared blank doctype prefixed gzip".split(),
)
def test_a_file_is_recognised_and_read_however_it_was_saved(data):
    assert plotroom.read(data).pages[0].items[0].string == "Größe"


def test_a_code_that_had_to_be_guessed_is_remarked_on():
    with pytest.warns(plotroom.PlotWarning, match="Windows-1252"):
        assert plotroom.read(WORDS.encode("cp1252")).pages[0].items[0].string == "Größe"


@pytest.mark.parametrize("data", [b"IN;LB<svg >\x03", b"<html><svg></svg></html>", b"\x1f\x8bxx"])
def test_a_mention_of_svg_is_not_taken_for_it(data):
    assert not SVG.recognise(data)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('<image href="a.png"/>\n<image/>', "line 2: images are left out (2 times)"),
        ('<g filter="url(#f)"/>', "line 2: filters are not applied (once)"),
        ('<g style="mask:url(#m)"/>', "line 2: masks are not applied (once)"),
        ('<path d="M0 0H9" marker-end="url(#m)"/>', "markers, such as arrowheads, are left out"),
        ("<text><textPath>a</textPath></text>", "text along a path is left out"),
        ("<flowRoot><flowPara>a</flowPara></flowRoot>", "flowed text is left out"),
        ("<style>@import 'other.css';</style>", "style sheets in other files are not read"),
        ("<style>a+b{fill:red}</style>", "unknown CSS selectors"),
        ('<g stroke="blu"/>', "unreadable values of stroke are ignored"),
        ('<circle r="ten"/>', "<circle> elements with unreadable numbers"),
        ('<g transform="rotate(1,2)"/>', "<g> elements with unreadable numbers"),
        ('<g clip-path="url(#gone)"/>', "clip paths that are not in the file"),
        ('<path d="M0 0H9"/>\n<path d="M0 0H200"/>', "beyond the page is cut off (once)"),
        ('<linearGradient id="g"><stop/></linearGradient><g fill="url(#g)"/>', "mean colour"),
    ],
)
def test_what_is_skipped_is_reported_once_with_a_count_and_a_line(body, message):
    with collect_warnings() as said:
        assert lines(f"{LINE}\n{body}")[0] == [(0, 0), (9, 0)]
    assert len(said) == 1
    assert message in said[0]


@pytest.mark.parametrize(
    "shape",
    ['<path d="M0 0 9 0 L5"/>', '<path d="M0 0H9 #5"/>', '<polyline points="0,0 9,0 NaN,3 4,4"/>'],
)
def test_a_damaged_shape_is_drawn_as_far_as_the_damage(shape):
    with pytest.warns(plotroom.PlotWarning, match="damaged shapes"):
        assert lines(shape) == [[(0, 0), (9, 0)]]


def test_ink_beyond_the_page_is_kept_if_the_file_says_so():
    data = svg('<path d="M0 0H192"/>', 'width="96" height="96" overflow="visible"')
    assert plotroom.read(data).pages[0].bounds.x1 == pytest.approx(50.8)


def test_another_file_is_never_read(tmp_path):
    other = tmp_path / "other.svg"
    other.write_bytes(svg('<path id="a" d="M1 1H2"/>'))
    with pytest.warns(plotroom.PlotWarning, match="references to what is not in the file"):
        assert len(lines(f'{LINE}<use href="{other}#a"/><use href="{other.as_uri()}#a"/>')) == 1
    declared = f'<!DOCTYPE svg [<!ENTITY other SYSTEM "{other.as_uri()}">]>'.encode()
    with pytest.raises(plotroom.InputError, match="entities are never resolved"):
        plotroom.read(declared + svg("&other;"))


REFUSED = {
    "line 2, column 3: it is not well-formed XML: mismatched tag": svg("<g>\n</a>"),
    "ends inside <svg>": svg(LINE)[:-6],
    "<html> is not SVG": b"<html/>",
    "the width must be a length": svg(LINE, 'width="wide" height="9"'),
    "the viewBox must be": svg(LINE, 'viewBox="0 0 9"'),
    "a side must be from": svg(LINE, 'width="1e9mm" height="9"'),
    "draws nothing: it has no shapes": svg(""),
    "draws nothing: line 1: images are left out": svg("<image/>"),
    "draws nothing: elements or layers are hidden": svg(f'<g display="none">{LINE}</g>'),
    "draws nothing: shapes have neither stroke nor fill": svg(f'<g stroke="none">{LINE}</g>'),
    "nest deeper than the limit of 200": svg("<g>" * 9999),
    "go round in a circle": svg('<g id="a"><use href="#a"/></g>'),
    "limit of 500,000 copied": svg(multiplied("g", lambda k, _: f'<use href="#a{k}"/>')),
    "clip paths ask for more": svg(
        multiplied(
            "clipPath", lambda k, j: f'<g transform="rotate({k}{j})" clip-path="url(#a{k})"/>'
        )
        + '<g clip-path="url(#a12)"/>'
    ),
    "limit of 5,000,000 points": svg(
        f'<path id="a" d="M0 0{"a1 1 0 111 0" * 500}"/>' + '<use href="#a"/>' * 999
    ),
    "the curves need": svg('<circle r="1e11"/>'),
    "line 1: a point lies beyond": svg('<path d="M0 0H1e300"/>'),
    "dashes in all": svg('<path d="M0 0H1e9" stroke-dasharray=".1"/>'),
    "selector tests": svg(f"<style>{'*{fill:red}' * 999}</style>{LINE * 999}"),
    "unpacks to more than": gzip.compress(svg(" " * 9_000_000)),
    "compressed, but damaged": b"\x1f\x8b" + bytes(40),
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_bad_or_boundless_file_is_refused_in_one_line(words, cli):
    Path("in.svg").write_bytes(REFUSED[words])
    assert cli("convert", "in.svg", "-o", "out.plot").refused("in.svg", words)
    assert not Path("out.plot").exists()


VALUES = [*re.finditer(r'(?<==")[^"]*', SHEET)]
ODD = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-320",
    "nan",
    "50%",
    "none",
    "url(#ring)",
    "#leaf",
    "scale(1e200)",
    "1 1",
]


@settings(max_examples=25)
@given(st.sampled_from(VALUES), st.sampled_from(ODD), st.sampled_from(["outline", "hatch"]))
def test_an_odd_value_anywhere_gives_a_page_or_a_clear_error(place, value, fills):
    data = (SHEET[: place.start()] + value + SHEET[place.end() :]).encode()
    with collect_warnings(), contextlib.suppress(plotroom.InputError):
        assert plotroom.read(data, format="svg", fills=fills).pages[0].bounds


def test_an_unreadable_transform_on_the_root_is_refused():
    with pytest.raises(plotroom.InputError, match="line 1: the <svg> element"):
        plotroom.read(b'<svg xmlns="http://www.w3.org/2000/svg" transform="slide(1)"/>')
