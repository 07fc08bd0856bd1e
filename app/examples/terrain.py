"""Examples of SYMAP and of terrain."""

from functools import partial

from plotroom.analysis import symap, terrain
from plotroom.analysis.inputs import read_grid, read_shapes, read_table
from plotroom.display.drawing import Drawing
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


def _mexico() -> Example:
    run = symap.read_deck(DATA / "mexico.sym")
    # A listing's last page is its map.
    return lambda sheet: Drawing(run.draw(sheet).pages[-1:])


EXAMPLES = {
    "lexington": _lexington,
    "block": _block,
    "valley": _valley,
    "mexico": _mexico,
}
