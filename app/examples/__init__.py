"""The maps that `plotroom demo` draws, from the published tables beside this file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from plotroom.analysis.inputs import read_table
from plotroom.analysis.surfaces import fit_trend
from plotroom.display.drawing import Drawing, Sheet

DATA = Path(__file__).parent

Example = Callable[[Sheet], Drawing]


def _unwin() -> Example:
    table = read_table(DATA / "unwin10.csv")
    fit = fit_trend(*map(table.numbers, "xyz"), order=2)
    return partial(fit.draw, title="Unwin's ten points")


def _ontario() -> Example:
    table = read_table(DATA / "ontario.csv")
    x, y, potential = map(table.numbers, ("x", "y", "market_potential"))
    fit = fit_trend(x, y, np.log10(potential), order=3, name="Market potential (log 10)")
    return partial(fit.draw, title="Towns of southern Ontario", shade=True, y_down=True)


def _lexington() -> Example:
    heights = np.loadtxt(DATA / "lexington.csv", delimiter=",")
    row, column = np.indices(heights.shape).reshape(2, -1)
    fit = fit_trend(column, row, heights.ravel(), order=9, name="Height")
    title = "The hills by Lexington Reservoir"
    return partial(fit.draw, title=title, units="grid steps", y_down=True, points=False)


EXAMPLES: dict[str, Callable[[], Example]] = {
    "unwin": _unwin,
    "ontario": _ontario,
    "lexington": _lexington,
}
