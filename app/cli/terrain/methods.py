"""The flags that choose a way of gridding and tune it."""

from dataclasses import fields
from typing import Any

import click
import numpy as np

from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.terrain.gridding.barriers import Barrier
from plotroom.analysis.terrain.gridding.kriging import Kriging
from plotroom.analysis.terrain.gridding.method import Linear, Method, Nearest
from plotroom.analysis.terrain.gridding.scop import Scop
from plotroom.analysis.terrain.gridding.shepard import Shepard
from plotroom.analysis.terrain.gridding.variogram import Variogram
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.tables import numbers_of
from plotroom.cli.terrain.heights import read_beside
from plotroom.display.errors import InputError, about

_METHODS: dict[str, Any] = {
    "scop": Scop,
    "shepard": Shepard,
    "kriging": Kriging,
    "linear": Linear,
    "nearest": Nearest,
}


def method_of(choices: dict[str, Any], projection: Projection | None) -> Method:
    """Return the method that the flags describe. A flag of another method is refused."""
    own = dict(choices)
    name = own.pop("method", "kriging" if "variogram" in own else "scop")
    if name == "shepard" and "neighbours" in own:
        own["most"] = own.pop("neighbours")
        own["fewest"] = min(own["most"], Shepard.fewest)
    if name == "shepard" and "limits" in own:
        own["lowest"], own["highest"] = own.pop("limits")
    for key in own.keys() - {each.name for each in fields(_METHODS[name])}:
        raise InputError(f"--{key.replace('_', '-')} does not go with --method {name}")
    if "barriers" in own:
        own["barriers"] = read_barriers(own["barriers"], projection)
    method: Method = _METHODS[name](**own)
    return method


def read_barriers(path: str, projection: Projection | None) -> list[Barrier]:
    """Return a file's lines as barriers, impermeable unless they have a `strength`."""
    shapes = read_beside(path, projection)
    with about(path):
        column = shapes.table.find("strength")
        strengths = (
            np.nan_to_num(shapes.table.numbers(column), nan=-1)
            if column
            else np.full(len(shapes), -1)
        )
        return [Barrier.of(line, strengths[row]) for line, row in zip(*shapes.lines(), strict=True)]


def _variogram(_context: object, _flag: object, text: str | None) -> Variogram | str | None:
    if text is None or "," not in text:
        return text and text.lower()
    model, *numbers = text.lower().split(",")
    try:
        nugget, sill, reach = map(float, numbers)
    except ValueError:
        raise click.BadParameter("write it as MODEL or MODEL,NUGGET,PARTIAL_SILL,RANGE.") from None
    return Variogram(model, nugget, sill, reach)


method_flags = flag_set(
    "method",
    dict,
    flag("--method", type=choice(*_METHODS, "merrill"), metavar="NAME",
         help=f"{', '.join(_METHODS)}, or from contours merrill.  [scop]"),
    flag("--neighbours", type=int, metavar="N", help="How many points each estimate uses."),
    flag("--order", type=int, metavar="N", help="The order of the trend.  [SCOP 1, kriging 0]"),
    flag("--noise", type=float, metavar="N", help="SCOP: the error of a height.  [fitted]"),
    flag("--generalise", type=float, metavar="SHARE", help="SCOP: filter out this much more."),
    flag("--variogram", metavar="MODEL[,N,S,R]", callback=_variogram,
         help="Kriging: spherical, exponential or gaussian; with nugget, partial sill and range."),
    flag("--cutoff", type=float, metavar="N", help="Kriging: fit the variogram this far."),
    flag("--radius", type=float, metavar="N", help="Shepard: the first search radius."),
    flag("--greatest-radius", type=float, metavar="N", help="Shepard: never search further."),
    flag("--extrapolation", type=float, metavar="SHARE", help="Shepard: what slopes add.  [0.1]"),
    flag("--limits", metavar="LOW,HIGH", callback=numbers_of(2), help="Shepard: keep within."),
    flag("--barriers", metavar="FILE", help="Shepard: lines that points are not seen across."),
    flag("--power", type=float, metavar="N", help="Nearest: the power of distance.  [1]"),
)  # fmt: skip
