"""Examples of the statistical surfaces."""

from collections.abc import Callable
from functools import partial

import numpy as np

from plotroom.analysis.inputs import read_table
from plotroom.analysis.surfaces import fit_local, fit_origins, fit_probability, fit_trend
from plotroom.examples import DATA, Example


def _unwin() -> Example:
    table = read_table(DATA / "unwin10.csv")
    fit = fit_trend(*map(table.numbers, "xyz"), order=2)
    return partial(fit.draw, title="Unwin's ten points")


def _ontario() -> Example:
    table = read_table(DATA / "ontario.csv")
    x, y, potential = map(table.numbers, ("x", "y", "market_potential"))
    fit = fit_trend(x, y, np.log10(potential), order=3, name="Market potential (log 10)")
    return partial(fit.draw, title="Towns of southern Ontario", shade=True, y_down=True)


def _wrigley() -> Example:
    table = read_table(DATA / "wrigley144.csv")
    x, y = map(table.numbers, "uv")
    fit = fit_probability(x, y, table.labels("shops"), order=2, name="shopping")
    return partial(fit.draw, maps="overview", title="Who shops at Wrigley's hypermarket")


def _growth() -> Example:
    table = read_table(DATA / "ontario.csv")
    x, y, growth = map(table.numbers, ("x", "y", "growth"))
    fit = fit_origins(x, y, growth / 10, name="Growth, per cent")
    title = "Poles of growth in southern Ontario, 1951 to 1961"
    return partial(fit.draw, title=title, y_down=True)


def _station() -> Example:
    table = read_table(DATA / "lattice18.csv")
    covariates = {name: table.numbers(name) for name in ("distance", "vacant")}
    x, y, changed = map(table.numbers, ("x", "y", "changed"))
    fit = fit_local(x, y, changed, covariates)
    title = "Land use round a made-up station"
    return partial(fit.draw, maps="ratio", title=title, units="km")


EXAMPLES: dict[str, Callable[[], Example]] = {
    "unwin": _unwin,
    "ontario": _ontario,
    "wrigley": _wrigley,
    "growth": _growth,
    "station": _station,
}
