"""`plotroom zones`: the table of its commands."""

import click

from plotroom.cli.groups import LazyGroup

_SECTIONS = {
    "Maps": {
        "map": "Shade zones by a value, or mark it with dots or symbols.",
        "explore": "Change a map at a prompt, and see it redrawn.",
    },
    "Topology": {
        "build": "Make clean zones of polygons, loose lines or a traced sheet.",
        "neighbours": "List the zones that touch each zone.",
        "dissolve": "Merge zones that share a value.",
        "reduce": "Thin boundaries, keeping neighbours joined.",
        "overlay": "Cut two sets of zones into their least common units.",
        "grid": "Turn zones into a grid.",
        "convert": "Convert among polygon, point, chain, DIME and SYMAP forms.",
        "regions": "Measure and combine regions held as sorted runs.",
    },
    "Streets and parcels": {
        "check": "Find the coding errors in a DIME segment file.",
        "match": "Place street addresses on their block faces.",
        "tabulate": "Count, sum and average records by area.",
        "streets": "Draw a street map.",
        "parcels": "Place and map Dominion Land Survey parcels.",
    },
}


@click.group(
    cls=LazyGroup,
    package=__name__,
    sections=_SECTIONS,
    epilog="Example: plotroom zones map counties.shp --z income -o income.hpgl",
)
def zones() -> None:
    """Map, clean, join and check polygons and street files."""
