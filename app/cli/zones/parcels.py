"""`plotroom zones parcels`."""

from typing import Any

import click

from plotroom.analysis.zones.parcels.register import place_parcels
from plotroom.analysis.zones.parcels.survey import LandSurvey
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import SCALE_FLAGS, SHEET_FLAGS
from plotroom.cli.tables import TableSource, text_table_flags
from plotroom.display.errors import InputError, about

_EXAMPLE = "zones parcels farms.csv --by elevator --depot '15-14-13 W1' -o farms.hpgl"

_own_flags = flag_set(
    "choices",
    dict,
    flag("--description", metavar="COLUMN", help="The legal descriptions.  [description]"),
    flag("--survey", "corners", metavar="TABLE", help="Township corners.  [those of theory]"),
    flag("--by", metavar="VALUE", help="Give each category or class a symbol."),
    flag("--depot", "start", metavar="LON,LAT|PARCEL", help="Measure by grid roads to here."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE")
@_own_flags
@text_table_flags
@ending_flags(
    "the parcels with their places", ".csv", ".geojson", style=(*SHEET_FLAGS, *SCALE_FLAGS)
)
def parcels(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Place and map the parcels of the Dominion Land Survey."""
    ending.check(path, corners := choices.get("corners"))
    table, survey = source.read(path), LandSurvey()
    if corners:
        listed = TableSource(encoding=source.encoding, decimal=source.decimal).read(corners)
        with about(corners):
            survey = LandSurvey.of(listed)
    with about("--depot"):
        start = _place(choices["start"], survey) if "start" in choices else None
    with about(path), working("placing"):
        column = choices.get("description") or table.find("legal", "parcel", "lld") or "description"
        result = place_parcels(table, column, survey, to=start, by=choices.get("by"))
    ending.hand_over(result)


def _place(text: str, survey: LandSurvey) -> tuple[float, float]:
    try:
        longitude, latitude = map(float, text.split(","))
    except ValueError:
        longitude, latitude = survey.centroid(text)
    if not (-180 <= longitude <= 0 <= latitude <= 90):
        raise InputError("give the longitude first, below 0, and then the latitude")
    return longitude, latitude
