"""`plotroom points group`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np
import shapely

from plotroom.analysis.inputs.joins import plain_key
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.inputs.shape_files import SHAPE_SUFFIXES, read_shapes
from plotroom.analysis.inputs.table_files import read_table
from plotroom.analysis.points import grouping
from plotroom.analysis.points.sphere import distinct_names
from plotroom.analysis.points.thiessen_polygons import thiessen
from plotroom.analysis.zones.adjacency import neighbours
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.points.columns import (
    NAMES_FLAG,
    VARIABLES_FLAG,
    axes_in,
    names_in,
    sites_in,
    variables_in,
)
from plotroom.cli.sheets import SCALE_FLAGS, SHEET_FLAGS
from plotroom.cli.tables import TableSource, table_flags
from plotroom.cli.zones.source import ZoneSource
from plotroom.display.errors import InputError, about, unknown
from plotroom.display.polylines import Floats, Ints

_EXAMPLE = "points group towns.csv --variables income,age --groups 6 -o regions.pdf"

_own_flags = flag_set(
    "choices",
    dict,
    VARIABLES_FLAG,
    flag("--groups", type=int, metavar="N", help="How many groups to stop at.  [5]"),
    flag("--contiguous/--no-contiguous", help="Join only those that touch.  [if there are places]"),
    flag("--touching", metavar="TABLE", help="The pairs that touch, by name, in two columns."),
    flag("--standardise/--no-standardise", help="Give each variable one spread.  [off]"),
    NAMES_FLAG,
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="TABLE|ZONES")
@_own_flags
@table_flags
@ending_flags("each row's group", ".csv", ".geojson", style=(*SHEET_FLAGS, *SCALE_FLAGS))
def group(path: str, choices: dict[str, Any], source: TableSource, ending: Ending) -> None:
    """Group like with like among neighbours; draw the map, and then the dendrogram."""
    ending.check(path, listed := choices.pop("touching", None))
    rows = _read(path, source, choices.pop("variables", None), choices.pop("labels", None))
    pairs = _listed(listed, rows.names) if listed else rows.pairs
    if (contiguous := choices.pop("contiguous", pairs is not None)) and pairs is None:
        raise InputError(f"{path}: it has no places; list the pairs that touch by --touching")
    with about(path), working("grouping"):
        result = grouping.group(
            rows.variables,
            touching=pairs if contiguous else None,
            names=rows.names,
            polygons=rows.polygons,
            crs=rows.crs,
            **choices,
        )
    ending.hand_over(result, rows.projection)


class _Rows(NamedTuple):
    variables: dict[str, Floats]
    names: list[str]
    pairs: Ints | None = None
    polygons: np.ndarray | None = None
    crs: str | None = None
    projection: Projection | None = None


def _read(path: str, source: TableSource, chosen: list[str] | None, labels: str | None) -> _Rows:
    if (
        Path(path).suffix.lower() in SHAPE_SUFFIXES
        and shapely.area(read_shapes(path).geometries).any()
    ):
        zones, projection = ZoneSource(labels, degrees=source.degrees, crs=source.crs).read(path)
        with about(path):
            variables = {
                n: zones.numbers(n) for n in chosen or variables_in(zones.table, None, [zones.key])
            }
        return _Rows(
            variables,
            list(zones.keys),
            neighbours(zones).pairs,
            zones.polygons,
            zones.crs,
            projection,
        )
    table = source.read(path)
    with about(path):
        columns = variables_in(table, chosen, axes := axes_in(table, source))
        if not axes:
            return _Rows(
                {n: table.numbers(n) for n in columns},
                distinct_names(names_in(table, labels), len(table)),
            )
        sites = sites_in(table, source, columns)
        cells = thiessen(sites.x, sites.y, names=names_in(table.take(sites.rows), labels))
        variables = {name: sites.numbers(name) for name in columns}
        return _Rows(
            variables, list(cells.names), cells.pairs, cells.polygons, sites.crs, sites.projection
        )


def _listed(path: str, names: Sequence[str]) -> Ints:
    table, rows = read_table(path), {plain_key(name): row for row, name in enumerate(names)}
    with about(path):
        if len(table.columns) < 2:
            raise InputError("it needs two columns of names")
        for name in (
            cell for cells in table.columns[:2] for cell in cells if plain_key(cell) not in rows
        ):
            raise unknown("row", name, names)
    return np.array([[rows[plain_key(cell)] for cell in cells] for cells in table.columns[:2]]).T
