import numpy as np
import pytest
import shapely
from svg_files import items, lines, svg

import plotroom
from plotroom.display import Text

DIAGONAL = '<path d="M0 0 10 10"/>'


@pytest.mark.parametrize(
    ("root", "size", "end"),
    [
        ('width="96" height="192px"', (25.4, 50.8), 10 * 25.4 / 96),
        ('width="72pt" height="6pc" viewBox="0 0 10 10"', (25.4, 25.4), 25.4),
        ('width="2in" height="5.08cm" viewBox="0,0,20,20"', (50.8, 50.8), 25.4),
        ('width="40mm" viewBox="0 0 20 10"', (40, 20), 20),
        ('width="100%" height="100%" viewBox="0 0 96 48"', (25.4, 12.7), 10 * 25.4 / 96),
    ],
)
def test_the_page_has_its_true_size_and_y_runs_up(root, size, end):
    (page,) = plotroom.read(svg(DIAGONAL, root)).pages
    assert page.size == pytest.approx(size)
    assert page.items[0].lines.points.ravel() == pytest.approx([0, size[1], end, size[1] - end])


def test_a_file_with_no_size_gets_a_page_round_its_ink():
    (page,) = plotroom.read(svg('<path d="M-96 0 960 96"/>', "")).pages
    assert page.size == pytest.approx((279.4, 25.4))
    assert page.bounds == pytest.approx((0, 0, 279.4, 25.4))


@pytest.mark.parametrize(
    ("aspect", "expected"),
    [
        ("", [(20, 10), (40, 30)]),
        ("xMaxYMin meet", [(30, 10), (50, 30)]),
        ("none", [(10, 10), (50, 30)]),
        ("xMinYMax slice", [(30, 10), (50, 30)]),
        ("xMidYMin slice", [(10, 10), (30, 30)]),
    ],
)
def test_a_nested_svg_places_and_clips_its_view(aspect, expected):
    place = 'x="10" y="10%" width="40" height="20" viewBox="0 0 10 10"'
    assert lines(f'<svg {place} preserveAspectRatio="{aspect}">{DIAGONAL}</svg>') == [expected]


@pytest.mark.parametrize(
    ("attributes", "end"),
    [
        ('transform="translate(5) scale(2,3)"', (25, 30)),
        ('transform="rotate(90,50,50)"', (90, 10)),
        ('transform="skewX(45),skewY(45)"', (30, 20)),
        ('transform="matrix(1 2 3 4 5 6)"', (45, 66)),
        ('style="transform: translate(5px, 10px) rotate(-0.125turn)"', (19.1421, 10)),
        ('transform="rotate(180)" transform-origin="center"', (90, 90)),
        ('style="transform:scale(.5);transform-box:fill-box;transform-origin:50% 50%"', (7.5, 7.5)),
    ],
)
def test_transforms_apply_from_the_right(attributes, end):
    assert lines(f"<g {attributes}>{DIAGONAL}</g>")[0][-1] == end


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("m1 1 2 0 0 2z l0 5", [[(1, 1), (3, 1), (3, 3), (1, 1)], [(1, 1), (1, 6)]]),
        ("M1e1,.5.5.5l1-.5H7v2 2", [[(10, 0.5), (0.5, 0.5), (1.5, 0), (7, 0), (7, 2), (7, 4)]]),
        ("M1 1M2 2h0M9 9", [[(2, 2)]]),
        ("M1 1A0 5 0 0 0 5 5a3 3 0 0 0 0 0", [[(1, 1), (5, 5)]]),
    ],
)
def test_path_data_is_read_in_all_its_spellings(data, expected):
    assert lines(f'<path d="{data}"/>') == expected


@pytest.mark.parametrize(
    "data",
    [
        "M10 50C20 10 40 10 50 50S80 90 90 50s-9-9-20 0",
        "M10 50Q30 10 50 50T70 50t10 0L60 90T20 80",
        "M30 50a2 1 20 0 1 40 0",
        *(f"M45 45a20 12 30 {flags}10 8" for flags in ("00", "01", "10", "11")),
    ],
)
def test_curves_and_arcs_run_where_svgelements_has_them(data):
    theirs = pytest.importorskip("svgelements").Path(data)
    true = np.concatenate([part.npoint(np.linspace(0, 1, 200)) for part in theirs[1:]])
    (ours,) = lines(f'<path d="{data}"/>')
    assert shapely.hausdorff_distance(shapely.linestrings(true), shapely.linestrings(ours)) < 0.012


@pytest.mark.parametrize(
    ("shape", "length"),
    [
        ('<circle cx="50" cy="50" r="10%"/>', 20 * np.pi),
        ('<ellipse cx="50" cy="50" rx="10"/>', 20 * np.pi),
        ('<rect x="5" y="5" width="30" height="20" ry="5"/>', 60 + 10 * np.pi),
        ('<rect width="20" height="20" rx="99"/>', 20 * np.pi),
        ('<polygon points="0,0 3,0 3,4"/>', 12),
        ('<polyline points="0,0 3,0 3,4"/>', 7),
        ('<line x2="2em" font-size="4"/>', 8),
    ],
)
def test_each_shape_is_one_line_of_the_right_length(shape, length):
    assert items(shape)[0].lines.lengths == pytest.approx([length], rel=1e-3)


def test_use_copies_what_it_names_even_from_later_on_and_styles_it():
    first, second = items(
        '<use xlink:href="#a" x="5" transform="scale(2)" stroke="red"/>'
        '<use href="#s" width="20" height="20"/>'
        '<defs><path id="a" d="M0 0H10"/></defs>'
        '<symbol id="s" viewBox="0 0 10 10"><use href="#a"/></symbol>'
    )
    assert (first.lines.points[:, 0].tolist(), first.pen.colour) == ([10, 30], (255, 0, 0))
    assert (second.lines.points[:, 0].tolist(), second.pen.width) == ([0, 20], 2)


def test_clip_paths_unite_their_shapes_and_narrow_one_another():
    assert lines(
        '<clipPath id="a"><rect width="10" height="99"/><circle cx="50" cy="5" r="10"/></clipPath>'
        '<clipPath id="b"><rect width="45" height="99"/></clipPath><g clip-path="url(#a)">'
        '<path d="M0 5H90" transform="translate(5)" style="clip-path:url(\'#b\')"/></g>'
    ) == [[(5, 5), (10, 5)], [(40, 5), (50, 5)]]


def test_dashes_scale_and_an_odd_list_is_doubled():
    (item,) = items('<path d="M0 0H9" stroke-dasharray="1,2 3" transform="scale(2)"/>')
    assert item.dash == (2, 4, 6, 2, 4, 6)


def test_dashes_keep_their_offset_and_are_measured_before_a_stretch():
    style = 'stroke-dasharray="2" stroke-dashoffset="1" transform="scale(10,1)"'
    assert lines(f'<path d="M0 0H6" {style}/>') == [[(0, 0), (10, 0)], [(30, 0), (50, 0)]]


def test_text_keeps_its_words_anchor_and_turn():
    (text,) = items(
        '<text transform="translate(50 40) rotate(-30)" style="font: italic 8px/1.2 serif"'
        ' text-anchor="middle">\n a &lt;b&gt;   <tspan>c</tspan> </text>'
    )
    assert text == Text(
        "a <b> c", (50, 60), text.height, angle=30, slant=12, align="centre", pen=text.pen
    )
    assert text.height == pytest.approx(5.25)


def test_tspans_start_lines_and_share_an_anchor():
    one, left, right = items(
        '<text font-size="8" text-anchor="end"><tspan x="90" y="10">one</tspan>'
        '<tspan x="90" dy="1.5em">I<tspan fill="red">I</tspan></tspan></text>'
    )
    assert (one.anchor, one.align) == ((90, 90), "right")
    assert [*left.anchor, *right.anchor] == pytest.approx([86, 78, 88, 78])


def test_mirrored_text_is_lettered_backwards():
    (strokes,) = items('<text transform="translate(50 50) scale(-1 1)" font-size="8">L</text>')
    assert strokes.lines.bounds == pytest.approx((46, 50, 49, 55.25))


def test_text_that_runs_off_the_page_is_kept_whole():
    assert items('<text x="90" y="50">overhang</text>')[0].string == "overhang"
