"""`plotroom terrain`: the table of its commands."""

import click

from plotroom.cli.groups import LazyGroup

_SECTIONS = {
    "Make a surface": {
        "grid": "Interpolate scattered heights or traced contours to a grid.",
        "triangulate": "Join heights into triangles, keeping those that a tolerance needs.",
    },
    "Draw it": {
        "contour": "Draw a contour sheet at a stated scale.",
        "view": "Draw a block diagram with hidden lines removed.",
    },
    "Measure it": {
        "slope": "Map the steepness and the facing of the ground.",
        "profile": "Draw a section along a line, with the line of sight.",
        "volume": "Measure cut and fill, and trace the line between them.",
        "features": "Find peaks, pits, passes, ridges and courses.",
    },
}


@click.group(
    cls=LazyGroup,
    package=__name__,
    sections=_SECTIONS,
    epilog="Example: plotroom terrain contour lexington.csv --cell 100 -o hills.hpgl",
)
def terrain() -> None:
    """Grid heights; draw contour sheets, profiles and block diagrams."""
