"""`plotroom origins`."""

from typing import Any

import click

from plotroom.analysis.surfaces.origins.fit import fit_origins
from plotroom.analysis.surfaces.origins.transforms import TRANSFORMS
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.results import Delivery, delivery_flags, read_places
from plotroom.cli.tables import TableSource, map_flags, table_flags
from plotroom.display.errors import about

_EXAMPLE = "origins towns.csv --z growth --steps 5 -o growth.png"

_model_flags = flag_set(
    "model",
    dict,
    flag("--steps", type=int, metavar="N", help="How many origins to find.  [5]"),
    flag("--least-gain", "threshold", type=float, metavar="SHARE",
         help="Stop at an origin that explains less of what is left, such as 0.05."),
    flag("--transform", type=choice(*TRANSFORMS), metavar="NAME",
         help=f"The function of distance: {', '.join(TRANSFORMS)}.  [reciprocal]"),
    flag("--unit", "scale", type=float, metavar="N", help="The unit of distance in it."),
    flag("--log-values/--no-log-values", help="Fit the logarithms of the values.  [off]"),
    flag("--search", type=choice("optimum", "grid", "geofit"),
         help="The best place, or that on the paper's or on GEOFIT's grids.  [optimum]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@click.option("--z", default="z", metavar="COLUMN", help="The column of values.  [z]")
@click.option("--origin", "given", multiple=True, metavar="X,Y|TABLE",
              help="An origin to take as it is, or a table of them. May be repeated.")  # fmt: skip
@_model_flags
@table_flags
@delivery_flags
@map_flags
@output_flags
def origins(
    path: str,
    z: str,
    given: tuple[str, ...],
    model: dict[str, Any],
    source: TableSource,
    delivery: Delivery,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Find, one after another, the points from which a value falls away or rises.

    \b
    Maps: surface (the usual one), origins, components (a page each), residuals.
    """
    delivery.check(outputs, path, *given)
    sites = source.sites(path, [z])
    at = delivery.places(sites, source)
    fixed = read_places(given, "--origin", sites.projection, source)
    with about(path), working("searching"):
        name = sites.table.name_of(z)
        fit = fit_origins(sites.x, sites.y, sites.numbers(z), name=name, origins=fixed, **model)
    delivery.deliver(fit, sites, style, outputs, at)
