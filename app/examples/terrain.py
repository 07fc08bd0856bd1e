"""Examples of SYMAP and of terrain."""

from collections.abc import Callable
from functools import partial

from plotroom.analysis import symap, terrain
from plotroom.analysis.inputs import read_grid, read_shapes, read_table
from plotroom.examples import DATA, Example

_HILLS = "The hills by Lexington Reservoir"


def _lexington() -> Example:
    sheet = terrain.contour(read_grid(DATA / "lexington.csv"), interval=5)
    return partial(sheet.draw, title=_HILLS, units="grid steps")


def _block() -> Example:
    diagram = terrain.view(read_grid(DATA / "lexington.csv"), azimuth=125, altitude=32)
    return partial(diagram.draw, title=_HILLS)


def _valley() -> Example:
    x, y, z = map(read_table(DATA / "levels.csv").numbers, "xyz")
    survey = terrain.Survey.of(x, y, z, breaks=read_shapes(DATA / "brook.csv").lines()[0])
    gridding = terrain.interpolate(survey, window=(0, 0, 600, 400))
    return partial(gridding.draw, title="An invented valley", units="metres")


EXAMPLES: dict[str, Callable[[], Example]] = {
    "lexington": _lexington,
    "block": _block,
    "valley": _valley,
    "mexico": lambda: symap.read_deck(DATA / "mexico.sym").draw,
}
