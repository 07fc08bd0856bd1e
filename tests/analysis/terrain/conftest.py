import numpy as np
import pytest
from outside import shared

from plotroom.analysis.inputs import Grid, read_grid


@pytest.fixture(scope="session")
def volcano():
    return read_grid(shared("data/surfaces/volcano.csv"))


@pytest.fixture(scope="session")
def gridded():
    """Return a function's values on a square of side 100."""

    def making(function, nodes=101):
        x, y = np.meshgrid(np.linspace(0, 100, nodes), np.linspace(100, 0, nodes))
        return Grid(function(x, y) + 0 * x, cell=(100 / (nodes - 1),) * 2)

    return making
