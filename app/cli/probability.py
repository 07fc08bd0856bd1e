"""`plotroom probability`."""

from collections.abc import Sequence
from typing import Any

import click

from plotroom.analysis.surfaces.probability.fit import fit_probability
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
    slices_flag,
    table_flags,
    w_flag,
)
from plotroom.display.errors import about

_EXAMPLE = "probability survey.csv --z shops --order 2 -o shops.pdf"


def _orders(context: object, flag: object, texts: Sequence[str]) -> dict[str, int] | None:
    pairs = [pair.rpartition("=") for pair in name_list(context, flag, texts) or ()]
    try:
        return {category: int(order) for category, _, order in pairs} or None
    except ValueError:
        raise click.BadParameter("write each as CATEGORY=N, such as never=1.") from None


_model_flags = flag_set(
    "model",
    dict,
    *FORM_FLAGS,
    flag("--categories", metavar="A,B,...", callback=name_list, help="Their sequence.  [sorted]"),
    flag("--ordered/--unordered", help="Fit one surface to ranked categories.  [unordered]"),
    flag("--reference", metavar="CATEGORY", help="What the odds are against.  [the first]"),
    flag("--orders", multiple=True, metavar="CATEGORY=N,...", callback=_orders,
         help="Hold some categories to lower orders."),
    SIGNIFICANCE_FLAG,
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@click.option("--z", default="z", metavar="COLUMN", help="The column of categories.  [z]")
@w_flag
@_model_flags
@table_flags
@delivery_flags
@map_flags
@slices_flag
@output_flags
def probability(
    path: str,
    z: str,
    w: str | None,
    model: dict[str, Any],
    source: TableSource,
    delivery: Delivery,
    style: dict[str, Any],
    slices: list[float] | None,
    outputs: Outputs,
) -> None:
    """Fit surfaces of the probability of each category, test each order, and map the last.

    \b
    Maps: surface (a page for each category) and likeliest are the usual ones;
    overview (every category on one sheet), residuals, standardised.
    """
    delivery.check(outputs, path)
    sites = source.sites(path, [w], [z])
    at = delivery.places(sites, source, w)
    if w:
        model |= {"w": sites.numbers(w), "w_name": sites.table.name_of(w)}
    if "orders" in model:
        model.setdefault("order", max(1, *model["orders"].values()))
    with about(path), working("fitting"):
        name = sites.table.name_of(z)
        fit = fit_probability(sites.x, sites.y, sites.labels(z), name=name, **model)
    delivery.deliver(fit, sites, style | {"slices": slices}, outputs, at)
