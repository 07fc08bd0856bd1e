from functools import partial
from types import SimpleNamespace

import pytest
from mpl_figures import FIGURES

from plotroom.mpl import figure_drawing

# matplotlib sets formulae itself, and its releases place a power a little differently.
TOLERANCES = {("logs", "hp7475a"): 0.25, ("logs", "tek4014"): 0.6}


@pytest.mark.parametrize("device", ["hp7475a", "tek4014", "ibm1403"])
@pytest.mark.parametrize("name", FIGURES)
def test_figure(golden, name, device):
    figure = SimpleNamespace(draw=partial(figure_drawing, FIGURES[name]()))
    golden.check(figure, device=device, tolerance=TOLERANCES.get((name, device)))
