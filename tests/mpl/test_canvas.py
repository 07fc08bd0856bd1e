import io
import subprocess
import sys

import pytest
from matplotlib.figure import Figure
from PIL import Image

import plotroom
from plotroom.mpl import FigureCanvas


@pytest.fixture
def figure():
    figure = FigureCanvas(Figure(figsize=(4, 3))).figure
    figure.add_axes((0.25, 0.25, 0.5, 0.5), xticks=[], yticks=[])
    return figure


def saved(figure, **keywords):
    file = io.BytesIO()
    figure.savefig(file, **keywords)
    return file.getvalue()


def test_pyplot_saves_to_every_device_once_the_back_end_is_chosen(tmp_path):
    names = {
        "a.hpgl": "hpgl",
        "a.PLT": "hpgl",
        "a.tek": "tek",
        "a.prn": "prn",
        "a.asa": "asa",
        "a.plot": "plot",
    }
    script = (
        "import matplotlib; matplotlib.use('module://plotroom.mpl');"
        "import matplotlib.pyplot as plt; plt.plot([1, 3, 2]); plt.tight_layout();"
        f"[plt.savefig(name) for name in {list(names)}]"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert {name: plotroom.read(tmp_path / name).source for name in names} == names


def test_the_device_the_paper_and_the_options_are_passed_on(figure):
    data = saved(figure, format="hpgl", device="hp7550a", paper="A3", magnify=5)
    box = plotroom.read(data, device="hp7550a", paper="A3").pages[0].bounds
    assert (box.width, box.height) == pytest.approx((254, 190.5), abs=0.05)


def test_a_picture_is_matplotlibs_own_unless_it_is_to_show_a_device(figure):
    plain = Image.open(io.BytesIO(saved(figure, format="png", dpi=50)))
    tube = Image.open(io.BytesIO(saved(figure, format="png", dpi=20, device="tek4014")))
    assert (plain.size, "matplotlib" in plain.info["Software"]) == ((200, 150), True)
    assert max(tube.getpixel((tube.width // 2, tube.height // 2))) < 60


def test_a_tight_box_crops_the_page_to_the_ink(figure):
    data = saved(figure, format="plot", bbox_inches="tight", pad_inches=0.5)
    assert plotroom.read(data).pages[0].size == pytest.approx((76.2, 63.5))


def test_a_ground_colour_lasts_for_one_saving(figure):
    def shaded(**keywords):
        return plotroom.read(saved(figure, format="plot", **keywords)).pages[0].bounds.width > 100

    assert (shaded(facecolor="grey"), shaded()) == (True, False)
    figure.set_facecolor("grey")
    assert (shaded(transparent=True), shaded()) == (False, True)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [({"devise": "x"}, "no option 'devise'"), ({"device": "tek4014"}, "does not take hpgl")],
)
def test_a_wrong_keyword_is_refused_and_nothing_is_written(figure, tmp_path, keywords, words):
    with pytest.raises(plotroom.InputError, match=words):
        figure.savefig(tmp_path / "a.hpgl", **keywords)
    assert not list(tmp_path.iterdir())
