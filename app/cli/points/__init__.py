"""`plotroom points`: the table of its commands."""

import click

from plotroom.cli.groups import LazyGroup

_SECTIONS = {
    "Describe": {
        "ellipse": "Fit the standard deviational ellipse.",
        "circles": "Draw towns as circles of their size on the ground.",
        "mixtures": "Find Pelto's dominance and entropy of components.",
        "scatter": "Draw scatter diagrams, with regression.",
    },
    "Distances": {
        "distances": "Measure the great circles between places.",
        "coordinates": "Find places from the distances between them.",
    },
    "Neighbours": {
        "thiessen": "Draw Thiessen polygons, and list neighbours of any order.",
        "grid": "Grid values from their nearest points.",
        "group": "Group like with like among neighbours.",
    },
}


@click.group(
    cls=LazyGroup,
    package=__name__,
    sections=_SECTIONS,
    epilog="Example: plotroom points ellipse homes.csv -o homes.png",
)
def points() -> None:
    """Measure, group and map patterns of points."""
