import pytest
from mpl_figures import FIGURES

# matplotlib sets formulae itself, and its releases place a power a little differently.
TOLERANCES = {("logs", "hp7475a"): 0.25, ("logs", "tek4014"): 0.6}


@pytest.mark.parametrize("device", ["hp7475a", "tek4014", "ibm1403"])
@pytest.mark.parametrize("name", FIGURES)
def test_figure(golden, name, device):
    golden.check(FIGURES[name](), device=device, tolerance=TOLERANCES.get((name, device)))
