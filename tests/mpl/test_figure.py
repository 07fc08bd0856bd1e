import io

import numpy as np
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from matplotlib.transforms import Affine2D
from mpl_figures import FIGURES
from pictures import pixels_of, unlike

import plotroom
from plotroom.devices import load_profile
from plotroom.display import Area, Box, Marks, Polylines, Raster, Strokes, Text
from plotroom.display.drawing import bounds_of
from plotroom.display.lower import lower_to_strokes
from plotroom.display.region import Region
from plotroom.mpl import figure_drawing


@pytest.fixture
def axes():
    """Bare axes that fill a figure, so that data are millimetres on the page."""
    axes = Figure(figsize=(100 / 25.4, 100 / 25.4), dpi=127).add_axes((0, 0, 1, 1))
    axes.set(xlim=(0, 100), ylim=(0, 100), autoscale_on=False)
    axes.set_axis_off()
    return axes


def items(axes, kind=object):
    return [each for each in figure_drawing(axes.figure).pages[0].items if isinstance(each, kind)]


def ink(found):
    return Polylines.join(strokes.lines for strokes in lower_to_strokes(found))


def ink_within(found, box):
    return Region.of_box(box).clip_lines(ink(found)).steps.sum()


def typed(figure):
    return plotroom.encode(figure, "prn").decode()


def test_a_figure_keeps_its_true_size_and_its_white_ground_has_no_ink():
    (page,) = figure_drawing(Figure(figsize=(4, 3))).pages
    assert (page.size, page.items) == (pytest.approx((101.6, 76.2)), ())


def test_a_line_keeps_its_place_colour_width_and_dashes(axes):
    axes.plot([10, 90], [20, 60], color="red", lw=2, dashes=(3, 1))
    (line,) = items(axes)
    assert line.lines.points.ravel() == pytest.approx([10, 20, 90, 60])
    assert (line.pen.number, line.pen.colour) == (2, (255, 0, 0))
    assert (line.pen.width, *line.dash) == pytest.approx(np.array([2, 6, 2]) * 25.4 / 72, rel=1e-5)


def test_a_line_breaks_at_missing_data_and_stops_at_the_edge_however_far_it_goes(axes):
    axes.plot([10, 20, np.nan, 30, 1e15], [5] * 5)
    assert [line[:, 0].round(3).tolist() for line in ink(items(axes))] == [[10, 20], [30, 100]]


def test_shapes_lines_and_pictures_look_as_agg_draws_them(axes):
    x, y = np.meshgrid(np.linspace(5, 45, 20), np.linspace(55, 95, 20))
    axes.contourf(x, y, np.hypot(x - 20, y - 70), 4)
    axes.pcolormesh(x + 48 + np.sin(y / 5), y, x * y, shading="gouraud")
    picture = axes.imshow([[0, 1], [2, np.nan]], extent=(55, 95, 5, 45), aspect="auto", zorder=3)
    picture.set_clip_path(Circle((75, 25), 18, transform=axes.transData))
    axes.plot([5, 95], [10, 20], "k", solid_capstyle="round")
    axes.scatter(
        [20, 26, 30], [25, 30, 20], [2000, 900, 500], ["r", "w", "b"], edgecolors="k", zorder=4
    )
    file = io.BytesIO()
    FigureCanvasAgg(axes.figure).print_png(file)
    ours = plotroom.encode(figure_drawing(axes.figure), "png", dpi=127)
    assert unlike(pixels_of(ours), pixels_of(file.getvalue())) < 250


def test_a_fill_is_an_area_of_its_tone_with_an_edge(axes):
    axes.add_patch(Rectangle((10, 10), 30, 20, facecolor="black", alpha=0.4))
    area, edge = items(axes)
    assert (area.shade.tone, edge.lines.lengths[0]) == pytest.approx((0.4, 100))


def test_matplotlibs_own_hatch_is_drawn_once_and_alone(axes):
    axes.add_patch(Rectangle((1, 1), 50.8, 50.8, facecolor="pink", edgecolor="k", lw=0, hatch="-"))
    assert ink(items(axes)).steps.sum() == pytest.approx(12 * 50.8, rel=1e-4)


def test_nothing_is_drawn_through_a_legend(axes):
    axes.fill_between([0, 100], 0, 100, color="grey")
    axes.imshow([[0, 1]], extent=(0, 100, 0, 50), aspect="auto", zorder=2)
    axes.plot([0, 100], [50, 50], "o-", [50, 50], [0, 100], "--")
    axes.text(50, 50, "under", size=30, ha="center")
    middle = Box(46, 46, 54, 54)
    assert ink_within(items(axes), middle) > 30
    axes.legend([Rectangle((0, 0), 1, 1, visible=False)], [" "], loc="center", borderpad=2)
    assert ink_within(items(axes), middle) == 0


def test_a_translucent_fill_hides_nothing_and_a_white_line_clears_its_path(axes):
    axes.plot([0, 100], [50, 50], "k")
    axes.add_patch(Rectangle((10, 40), 20, 20, alpha=0.3, zorder=3))
    axes.plot([60, 60], [0, 100], "w", lw=72 / 25.4 * 4)
    (line,) = (each for each in items(axes, Strokes) if each.pen.number == 1)
    assert line.lines.points[:, 0] == pytest.approx([0, 58, 62, 100])


def test_small_markers_are_solid_and_a_hollow_one_hides_its_line(axes):
    axes.scatter([10, 20], [10, 10])
    axes.plot([30, 90], [50, 50], "ks-", mfc="w", ms=72 / 25.4 * 10)
    (dots,) = items(axes, Marks)
    assert (dots.symbol, dots.points.ravel()) == ("dot", pytest.approx([10, 10, 20, 10]))
    assert items(axes, Strokes)[0].lines.points[:, 0] == pytest.approx([35, 85])


@pytest.mark.parametrize("interpolation", ["nearest", "none"])
@pytest.mark.parametrize(("turn", "expected"), [(0, [1, 0.5, 0]), (90, [0.5, 0, 1])])
def test_an_image_is_a_raster_the_right_way_up(axes, interpolation, turn, expected):
    place = Affine2D().rotate_deg_around(40, 40, turn) + axes.transData
    style = {"cmap": "gray_r", "aspect": "auto", "interpolation": interpolation}
    axes.imshow([[1, 0.5], [0, 0]], extent=(20, 60, 20, 60), transform=place, **style)
    (raster,) = items(axes, Raster)
    tones = raster.sample(np.array([30, 50, 30]), np.array([50, 50, 30]))
    assert tones == pytest.approx(expected, abs=0.01)
    assert raster.box == pytest.approx((20, 20, 60, 60), abs=0.3)


def test_like_lines_get_pens_of_their_own_but_a_colour_maps_bands_share_one(axes):
    axes.contourf([[0, 1], [2, 3]], cmap="Greens", extent=(0, 50, 0, 50))
    for colour in ("navy", "blue", "grey"):
        axes.plot([60, 90], [60, 90], color=colour)
    assert {area.pen.number for area in items(axes, Area)} == {3}
    navy, blue, grey = (each.pen.number for each in items(axes, Strokes)[-3:])
    assert (grey, len({navy, blue, grey})) == (1, 3)


def test_text_is_aligned_by_the_stroke_fonts_own_measure(axes):
    axes.text(80, 50, "illicit Will", ha="right", va="top", size=20)
    (text,) = items(axes, Text)
    assert text.string == "illicit Will"
    assert (bounds_of(text).x1, bounds_of(text).y1) == pytest.approx((79.1, 50), abs=0.25)


def test_white_text_on_a_dark_fill_is_lettered_in_black_on_a_cleared_patch(axes):
    axes.add_patch(Rectangle((0, 0), 100, 100, color="navy"))
    axes.text(40, 50, "label", color="white")
    (text,) = items(axes, Text)
    assert text.pen.ink == (0, 0, 0)
    assert ink_within(items(axes, Area), bounds_of(text)) == 0


@pytest.mark.parametrize("fonts", ["dejavusans", "cm"])
def test_a_power_is_raised_and_smaller(axes, fonts):
    axes.text(10, 10, "$10^{-3}$", math_fontfamily=fonts)
    one, _, minus, three = texts = items(axes, Text)
    assert [text.string for text in texts] == ["1", "0", "−", "3"]
    assert one.anchor[1] == pytest.approx(10, abs=0.05)
    assert three.height == pytest.approx(0.7 * one.height)
    assert three.anchor[1] == minus.anchor[1] > one.anchor[1] + one.height / 2


def test_a_root_meets_its_bar_and_a_sign_with_no_strokes_is_outlined(axes):
    axes.text(10, 10, r"$\sqrt{2}\,\partial$", size=40)
    root, partial, bar = (shapely.MultiLineString([*each.lines]) for each in items(axes, Strokes))
    assert root.distance(bar) < 0.6
    assert partial.is_closed


def test_tex_is_never_run(axes):
    axes.text(10, 10, r"$\input{x}$", usetex=True)
    with pytest.warns(plotroom.PlotWarning, match="TeX is not run"):
        assert r"\input" in "".join(text.string for text in items(axes, Text))


def test_the_page_grows_to_hold_an_overhanging_label_but_not_a_stray_one(axes):
    axes.text(95, 50, "overhang")
    axes.text(900, 50, "stray")
    (page,) = figure_drawing(axes.figure).pages
    assert [text.string for text in page.items] == ["overhang"]
    assert page.size == pytest.approx((page.bounds.x1, 100))


def test_on_a_tube_a_figure_grows_until_all_its_text_is_legible():
    sheet = load_profile("tek4014").sheet()
    figure = FIGURES["lines"]()
    figure.text(0.2, 0.2, "small print", size=3)
    (page,) = figure_drawing(figure, sheet).pages
    assert page.size[0] == pytest.approx(sheet.size[0])
    heights = [item.height for item in page.items if isinstance(item, Text)]
    assert min(heights) == pytest.approx(sheet.text_height)


def test_on_a_printer_a_figure_fills_the_form_and_is_left_as_it_was():
    figure = FIGURES["lines"]()
    FigureCanvasAgg(figure).draw()
    title = figure.axes[0].title.get_window_extent().bounds
    rows = typed(figure).splitlines()
    assert max(map(len, rows)) > 125
    assert len(rows) > 60
    assert figure.get_size_inches().tolist() == [6.4, 4.8]
    assert figure.axes[0].title.get_window_extent().bounds == title


def test_on_a_printer_a_legends_words_share_a_row_with_their_marker():
    rows = [row.replace("|", " ").split() for row in typed(FIGURES["scatter"]()).splitlines()]
    assert ["*", "north"] in [row[:2] for row in rows]
    assert ["A", "south"] in [row[:2] for row in rows]


def test_on_a_printer_crowded_tick_labels_are_staggered():
    axes = Figure().subplots()
    names = [f"category-{k:02}" for k in range(20)]
    axes.set_xticks(range(20), names, rotation=45)
    assert set(names) <= set(typed(axes.figure).split())


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        ("$10^{-3}$", "10^-3"),
        ("$e^{-x^2}$", "e^(-x^2)"),
        (r"$\frac{a+b}{2}$", "(a+b)/2"),
        (r"CO$_2$ (m$^3$)", "CO_2 (m^3)"),
        (r"$\sqrt{x+1}$", "sqrt (x+1)"),
    ],
)
def test_on_a_printer_a_formula_is_typed_on_one_line(axes, source, plain):
    axes.text(50, 50, source)
    assert typed(axes.figure).strip() == plain


def test_a_figure_is_written_under_any_back_end(axes, tmp_path):
    axes.plot([10, 90], [20, 20], "k")
    FigureCanvasAgg(axes.figure)
    (path,) = plotroom.write(axes.figure, tmp_path / "line.hpgl")
    assert plotroom.read(path).pages[0].bounds.width == pytest.approx(80, abs=0.05)


def test_axes_are_not_a_figure(axes):
    with pytest.raises(plotroom.InputError, match="whole matplotlib Figure"):
        figure_drawing(axes)
