"""Examples of zones, points and cells."""

from functools import partial

from plotroom.analysis import landuse, points, zones
from plotroom.analysis.inputs import read_table
from plotroom.examples import DATA, Example


def _districts() -> Example:
    districts = zones.read_zones(DATA / "districts.geojson").join(
        read_table(DATA / "districts.csv")
    )
    mapped = zones.map_zones(districts, "income", name="Income a head", labels="name")
    return partial(mapped.draw, title="An invented island", units="km")


def _thiessen() -> Example:
    towns = read_table(DATA / "towns.csv")
    cells = points.thiessen(towns.numbers("x"), towns.numbers("y"), names=towns.texts("name"))
    return partial(cells.draw, units="km")


EXAMPLES = {
    "districts": _districts,
    "thiessen": _thiessen,
    "landuse": lambda: landuse.read_study(DATA / "valley.toml").attractiveness("walking").draw,
}
