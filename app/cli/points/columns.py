"""Choosing the columns of a table of points."""

from collections.abc import Sequence

from plotroom.analysis.inputs.expressions import column_of
from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.inputs.table import Table
from plotroom.cli.flags import flag
from plotroom.cli.tables import TableSource, name_list
from plotroom.display.errors import InputError

NAMES_FLAG = flag("--labels", metavar="COLUMN", help="The column of names.  [name, or the like]")
VARIABLES_FLAG = flag(
    "--variables",
    metavar="A,B,...",
    callback=name_list,
    help="The columns to use.  [those of numbers]",
)


def names_in(table: Table, column: str | None) -> Sequence[str] | None:
    column = column or table.find("name", "town", "city", "place", "label", "id")
    return table.texts(column) if column else None


def axes_in(table: Table, source: TableSource) -> tuple[str, ...]:
    """Return the columns of coordinates, if the table has any."""
    try:
        return (
            (table.name_of(source.x), table.name_of(source.y))
            if source.x and source.y
            else table.coordinate_names()
        )
    except InputError:
        if source.x or source.y:
            raise
        return ()


def variables_in(table: Table, chosen: Sequence[str] | None, but: Sequence[str] = ()) -> list[str]:
    """Return the columns that were chosen, or else all of numbers except a key and some others."""
    if chosen:
        return list(map(table.name_of, chosen))
    passed = {*but, table.find("id", "label", "name")}
    return [
        name
        for name in table.names
        if name not in passed and column_of(table, name).dtype.kind != "U"
    ]


def sites_in(
    table: Table, source: TableSource, numbers: Sequence[str] = (), labels: Sequence[str] = ()
) -> Sites:
    return Sites.of(
        table, numbers, labels, x=source.x, y=source.y, degrees=source.degrees, crs=source.crs
    )
