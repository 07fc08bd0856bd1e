"""`plotroom matrix`: the table of its commands."""

import click

from plotroom.cli.groups import LazyGroup

_SECTIONS = {
    "Map": {"map": "Map a layer of cells, or arithmetic on layers."},
    "Filter": {
        "gradient": "Find the size of the gradient, once or again and again.",
        "smooth": "Smooth with the binomial filter.",
        "dyads": "Fit a sum of outer products.",
    },
    "Forecast": {
        "neighbourhood": "Estimate the weights that turn one matrix into the next.",
        "forecast": "Carry a matrix forward, a page for each time.",
    },
}


@click.group(
    cls=LazyGroup,
    package=__name__,
    sections=_SECTIONS,
    epilog="Example: plotroom matrix map soil.asc -o soil.prn",
)
def matrix() -> None:
    """Map, smooth and forecast layers of cells."""
