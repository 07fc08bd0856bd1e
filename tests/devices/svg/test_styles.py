import pytest
from svg_files import items, lines

from plotroom.display import Area, Pen
from plotroom.display.region import Region

RED, BLUE = (255, 0, 0), (0, 0, 255)
LINE = '<path d="M0 0H9" {}/>'


def layer(label, body=None, more=""):
    return f'<g inkscape:groupmode="layer" inkscape:label="{label}" {more}>{body or stroked()}</g>'


def stroked(*colours):
    return "".join(LINE.format(f'stroke="{colour}"') for colour in colours or ["black"])


def numbers(body):
    return [item.pen.number for item in items(body)]


@pytest.mark.parametrize(
    ("sheet", "attributes"),
    [
        ("path{stroke:red}", 'stroke="blue"'),
        (".a.b{stroke:red} path{stroke:blue} .a.c{stroke:blue}", 'class="b a"'),
        ("#p{stroke:red} g path.a{stroke:blue}", 'class="a" id="p"'),
        ("path{stroke:blue} /* } */ circle,path{stroke:red}", ""),
        ("#p{stroke:blue}", 'id="p" style="stroke: RED"'),
        ("path{stroke:red !important}", 'style="stroke:blue"'),
        ("svg path{stroke:red} svg>path{stroke:blue}", ""),
        ("[k='1']:first-child{stroke:red} [k='2']{stroke:blue}", 'k="1"'),
        ("@font-face{src:url(x)} g{stroke:currentColor;color:blue}", 'color="red"'),
        ("g{stroke:red} path:hover{stroke:blue}", 'stroke="inherit"'),
    ],
)
def test_the_cascade_picks_the_winning_declaration(sheet, attributes):
    (item,) = items(f"<g>{LINE.format(attributes)}</g><style>{sheet}</style>")
    assert item.pen.colour == RED


@pytest.mark.parametrize(
    "colour",
    [
        "#f00",
        "#FF000080",
        "rgb(100%,0%,0%)",
        "rgba(300, 0, 0, .5)",
        "hsl(360deg 100% 50%)",
        "url(#no) red",
    ],
)
def test_colours_are_read_in_each_notation(colour):
    assert items(stroked(colour))[0].pen.colour == RED


def test_a_pen_keeps_its_strokes_colour_and_width_on_the_page():
    body = LINE.format('stroke="blue" stroke-width=".25" transform="scale(2)"')
    assert items(body)[0].pen == Pen(1, BLUE, 0.5)
    fixed = LINE.format(
        'stroke-width="1mm" vector-effect="non-scaling-stroke" transform="scale(9)"'
    )
    assert items(fixed)[0].pen.width == 1


@pytest.mark.parametrize(
    "hiding",
    [
        'style="display:none"',
        'visibility="hidden"',
        'opacity="0"',
        'stroke-width="0"',
        'transform="scale(0)"',
    ],
)
def test_what_is_hidden_is_not_drawn(hiding):
    assert lines(layer("2", more=hiding) + '<path d="M1 1H2"/>') == [[(1, 1), (2, 1)]]


def test_a_child_may_show_itself_in_an_invisible_group():
    shown = LINE.format('visibility="visible"')
    assert len(lines(f'<g visibility="hidden">{shown}{stroked()}</g>')) == 1


def test_a_switch_draws_only_its_first_plain_choice():
    body = f'<switch><foreignObject/><path d="M1 1H2"/>{stroked()}</switch>'
    assert lines(body) == [[(1, 1), (2, 1)]]


def test_a_layers_leading_number_is_its_pen_and_other_layers_take_free_ones():
    body = (
        layer("sky") + layer("1 black", stroked("red", "blue")) + layer("5") + layer("2024 survey")
    )
    assert numbers(body) == [2, 1, 1, 5, 3]


def test_a_sublayer_has_its_parents_pen_unless_it_is_numbered():
    assert numbers(layer("4", layer("inner") + layer("2 inner"))) == [4, 2]


def test_colours_are_pens_where_layers_say_nothing():
    body = stroked("blue", "black", "red", "blue")
    assert numbers(body) == numbers(layer("Layer 1", body)) == [4, 1, 2, 4]


def test_a_filled_shape_is_outlined_once_and_closed():
    body = '<path d="M1 1h4v4" fill="red" stroke="none"/><path d="M11 1h4v4" fill="red"/>'
    assert lines(body) == [[(1, 1), (5, 1), (5, 5), (1, 1)], [(11, 1), (15, 1), (15, 5)]]
    assert lines(body, fills="ignore") == [[(11, 1), (15, 1), (15, 5)]]


@pytest.mark.parametrize(
    "ground",
    ['width="100%" height="100%" fill="navy"', 'x="5" y="5" width="50" height="50" fill="#fff"'],
)
def test_a_page_sized_or_white_background_is_not_outlined(ground):
    assert len(lines(f'<rect {ground} stroke="none"/>{stroked()}')) == 1


def test_white_on_a_darker_shape_and_a_disc_that_fills_the_page_are_outlined():
    discs = (
        '<circle cx="50" cy="50" r="50" fill="red"/><circle cx="50" cy="50" r="9" fill="white"/>'
    )
    assert [item.pen.colour for item in items(f'<g stroke="none">{discs}</g>')] == [RED, (0, 0, 0)]


def test_a_fill_edged_in_white_is_outlined_in_its_own_colour():
    (item,) = items('<rect width="9" height="9" fill="red" stroke="white"/>')
    assert item.pen.colour == RED


def test_hatching_gives_an_area_its_tone_and_hides_what_is_behind():
    area, line = items(
        '<path d="M0 15H50"/><g stroke="none">'
        '<rect x="10" y="10" width="20" height="10" fill="#666"/>'
        '<rect x="25" y="10" width="10" height="10" fill="white"/></g>',
        fills="hatch",
    )
    assert isinstance(area, Area)
    assert (area.shade.tone, area.shade.colour) == (pytest.approx(0.6), (102, 102, 102))
    assert Region.of(area.rings).bounds == (10, 80, 25, 90)
    assert line.lines.points[:, 0].tolist() == [0, 10, 35, 50]


def test_a_translucent_fill_is_paler_and_hides_nothing():
    body = '<path d="M0 5H50"/><rect width="9" height="9" fill="black" opacity=".2" stroke="none"/>'
    area, line = items(body, fills="hatch")
    assert (area.shade.tone, line.lines.lengths[0]) == pytest.approx((0.2, 50))
