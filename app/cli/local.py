"""`plotroom local`."""

from typing import Any

import click

from plotroom.analysis.surfaces.local.fit import fit_local
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.results import Delivery, delivery_flags
from plotroom.cli.tables import SIGNIFICANCE_FLAG, TableSource, map_flags, name_list, table_flags
from plotroom.display.errors import InputError, about

_EXAMPLE = "local cells.csv --z changed --covariates distance,vacant -o local.pdf"

_model_flags = flag_set(
    "model",
    dict,
    flag("--model", type=choice("probit", "linear", "gwr"),
         help="Páez's probit, his linear model, or kernel regression.  [probit]"),
    flag("--grid", type=int, metavar="N", help="Fit on a grid N points long.  [at every site]"),
    SIGNIFICANCE_FLAG,
    flag("--correction", type=choice("bonferroni", "fdr", "none"),
         help="How to allow for many tests.  [bonferroni]"),
    flag("--kernel", type=choice("bisquare", "gaussian"), help="GWR: the weights.  [bisquare]"),
    flag("--adaptive/--fixed", help="GWR: a bandwidth in points, or a distance.  [adaptive]"),
    flag("--bandwidth", type=float, metavar="N", help="GWR: the bandwidth.  [the best]"),
    flag("--criterion", type=choice("aicc", "cv"), help="GWR: what makes it best.  [aicc]"),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@click.option("--z", default="z", metavar="COLUMN", help="The column to be explained.  [z]")
@click.option("--covariates", multiple=True, metavar="A,B,...", callback=name_list,
              help="The columns that explain it.")  # fmt: skip
@_model_flags
@table_flags
@delivery_flags
@map_flags
@output_flags
def local(
    path: str,
    z: str,
    covariates: list[str] | None,
    model: dict[str, Any],
    source: TableSource,
    delivery: Delivery,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Fit a model about each focal point, and map how its coefficients vary.

    \b
    Maps: surface (the usual one, a page for each coefficient), t, residuals;
    and except for gwr, gamma and ratio.
    """
    delivery.check(outputs, path)
    names, binary = covariates or [], model.get("model", "probit") == "probit"
    sites = source.sites(path, names, [z]) if binary else source.sites(path, [z, *names])
    at, own = delivery.places(sites, source), sites.table.name_of
    with about(path), working("fitting"):
        columns = {own(name): sites.numbers(name) for name in names}
        if own(z) in columns:
            raise InputError(f"{own(z)} cannot explain itself; take it out of --covariates")
        values = sites.labels(z) if binary else sites.numbers(z)
        fit = fit_local(sites.x, sites.y, values, columns, at=at, name=own(z), **model)
    focal = fit.focal if "grid" in model else at
    delivery.deliver(fit, sites, style, outputs, focal, predict=False)
