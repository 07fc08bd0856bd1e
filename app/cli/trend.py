"""`plotroom trend`."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click
import numpy as np

from plotroom.analysis import surfaces
from plotroom.analysis.inputs import Sites
from plotroom.analysis.results import Result
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.results import Delivery, delivery_flags
from plotroom.cli.tables import (
    FORM_FLAGS,
    SIGNIFICANCE_FLAG,
    TableSource,
    map_flags,
    name_list,
    number_list,
    slices_flag,
    table_flags,
)
from plotroom.display.errors import InputError, about

_EXAMPLE = "trend wells.csv --z depth --order 2 -o wells.png"


@dataclass(frozen=True)
class _Variables:
    """The columns that were named, which say what kind of trend is wanted."""

    z: str | None = None
    w: str | None = None
    weights: str | None = None
    direction: str | None = None
    axial: bool = False
    canonical: list[str] | None = None
    versus: str | None = None
    versus_table: str | None = None

    def needed(self) -> list[str | None]:
        if self.canonical or self.direction:
            return [*(self.canonical or ()), self.direction, self.z]
        return [self.z or "z", self.w, self.weights, None if self.versus_table else self.versus]

    def check(self, others: set[str]) -> None:
        """Refuse flags that the kind of trend would ignore."""
        given = others | {name for name, value in vars(self).items() if value}
        for kind, allowed in (("canonical", set()), ("direction", {"z", "axial"})):
            if kind in given and (odd := given - allowed - {kind, "order", "form", "wavelengths"}):
                raise InputError(f"--{min(odd).replace('_', '-')} does not go with --{kind}")
        if self.axial and not self.direction:
            raise InputError("--axial describes directions; name their column with --direction")


_variable_flags = flag_set(
    "variables",
    _Variables,
    flag("--z", metavar="COLUMN", help="The column of values.  [z]"),
    flag("--w", metavar="COLUMN", help="A third coordinate, such as depth or time."),
    flag("--weights", metavar="COLUMN", help="The weight of each value."),
    flag("--direction", metavar="COLUMN", help="Fit vectors: degrees from north, of length --z."),
    flag("--axial/--no-axial", help="The directions have no head or tail.  [off]"),
    flag("--canonical", metavar="A,B,...", callback=name_list, help="Fit several columns at once."),
    flag("--versus", metavar="COLUMN", help="Test whether this column has the same surface."),
    flag("--versus-table", metavar="TABLE", help="Test whether this table has the same surface."),
)
_model_flags = flag_set(
    "model",
    dict,
    *FORM_FLAGS,
    flag("--stepwise/--no-stepwise", help="Keep only the significant terms.  [off]"),
    SIGNIFICANCE_FLAG,
)
_moran_flags = flag_set(
    "moran",
    dict,
    flag("--neighbours", "nearest", type=int, metavar="N", help="Moran's I: the nearest N.  [6]"),
    flag("--within", type=float, metavar="N", help="Moran's I: all within a distance instead."),
    flag("--row-weights/--binary", "standardise", help="Moran's I: rows sum to 1.  [on]"),
)


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_variable_flags
@_model_flags
@_moran_flags
@table_flags
@delivery_flags
@map_flags
@click.option("--section", metavar="X,Y,X,Y", callback=number_list,
              help="The ends of the section.  [down the dip]")  # fmt: skip
@slices_flag
@output_flags
def trend(
    path: str,
    variables: _Variables,
    model: dict[str, Any],
    moran: dict[str, Any],
    source: TableSource,
    delivery: Delivery,
    style: dict[str, Any],
    section: list[float] | None,
    slices: list[float] | None,
    outputs: Outputs,
) -> None:
    """Fit trend surfaces up to some order, test each, and map the last.

    \b
    Maps: surface (the usual one), residuals, confidence, lower, upper, section.
    With --versus: difference, first, second.
    With --direction: surface, magnitude, residuals, east, north.
    With --canonical: surface, roots, residuals.
    """
    delivery.check(outputs, path, variables.versus_table)
    variables.check({*model, *("neighbours" if key == "nearest" else key for key in moran)})
    sites = source.sites(path, variables.needed())
    at = delivery.places(sites, source, variables.w)
    with about(path), working("fitting"):
        result = _fit(sites, variables, model, moran)
    if isinstance(result, surfaces.TrendFit) and (variables.versus or variables.versus_table):
        result = _compare(result, path, sites, source, variables, model, moran)
    if section:
        style.setdefault("maps", ["section"])
        if len(section) == 4:
            section = sites.on_plane(np.reshape(section, (2, 2))).ravel().tolist()
    delivery.deliver(result, sites, style | {"section": section, "slices": slices}, outputs, at)


def _fit(sites: Sites, names: _Variables, model: dict[str, Any], moran: dict[str, Any]) -> Result:
    x, y, own = sites.x, sites.y, sites.table.name_of
    if names.canonical:
        columns = {own(name): sites.numbers(name) for name in names.canonical}
        return surfaces.fit_canonical_trend(x, y, columns, **model)
    if names.direction:
        vectors = sites.numbers(names.direction), sites.numbers(names.z) if names.z else None
        name = own(names.direction)
        return surfaces.fit_vector_trend(x, y, *vectors, axial=names.axial, name=name, **model)
    return _plain(sites, names, model, moran, own(names.z or "z"))


def _plain(
    sites: Sites, names: _Variables, model: dict[str, Any], moran: dict[str, Any], name: str
) -> "surfaces.TrendFit":
    weights = sites.numbers(names.weights) if names.weights else None
    if weights is not None and weights.min() <= 0:
        place = sites.table.place(sites.rows[weights.argmin()])
        raise InputError(f"{place}: a weight must be above 0; leave it blank to drop the row")
    if names.w:
        model = model | {"w": sites.numbers(names.w), "w_name": sites.table.name_of(names.w)}
    z = sites.numbers(names.z or "z")
    fit = surfaces.fit_trend(sites.x, sites.y, z, name=name, weights=weights, **model)
    return fit.with_neighbours(**moran)


def _compare(
    first: "surfaces.TrendFit",
    path: str,
    sites: Sites,
    source: TableSource,
    names: _Variables,
    model: dict[str, Any],
    moran: dict[str, Any],
) -> Result:
    other = replace(names, z=names.versus or names.z or "z", versus=None)
    if names.versus_table:
        path, crs = names.versus_table, sites.crs
        sites = replace(source, degrees=bool(crs), crs=crs).sites(path, other.needed())
    with about(path), working("fitting"):
        name = sites.table.name_of(other.z or "z")
        name += f" in {Path(path).name}" if names.versus_table else ""
        same = {"order": first.order, "wavelengths": first.wavelengths}
        return surfaces.compare_trends(first, _plain(sites, other, model | same, moran, name))
