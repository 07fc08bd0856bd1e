"""`plotroom symap`."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, get_args

import click
import numpy as np
import shapely

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.inputs.shape_files import SHAPE_SUFFIXES, read_shapes
from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.symap.deck import is_deck, read_deck
from plotroom.analysis.symap.run import SymapRun, symap_of
from plotroom.analysis.symap.surface import Kind
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.handover import Handover, handover_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.sheets import WINDOW_FLAG
from plotroom.cli.tables import TableSource, number_list, numbers_of, table_flags
from plotroom.cli.terrain.heights import height_column, read_beside
from plotroom.cli.terrain.methods import read_barriers
from plotroom.display.errors import InputError, about
from plotroom.display.files import read_bytes

_EXAMPLE = "symap mexico.sym -o mexico.prn -o mexico.hpgl"

_Electives = dict[int, tuple[float | None, ...]]


@dataclass(frozen=True)
class _Choices:
    z: str | None = None
    outline: str | None = None
    barriers: str | None = None
    legends: str | None = None
    kind: Kind | None = None
    order: int = 1
    classes: int | None = None
    classing: str | None = None
    levels: list[float] | None = None
    size: tuple[float, ...] | None = None
    window: tuple[float, ...] | None = None
    elective: tuple[tuple[float | None, ...], ...] = ()
    title: tuple[str, ...] = ()

    def electives(self, *, y_down: bool) -> _Electives:
        """Return the electives that named flags stand for, and those given by number."""
        kinds: dict[str | None, _Electives] = {
            "proximal": {27: (), 31: (), 36: (), 37: ()},
            "contour": {27: ()},
            "trend": {27: (), 38: (self.order,)},
            "residual": {27: (), 38: (self.order, 1)},
        }
        given = kinds.get(self.kind, {})
        given |= {1: self.size[::-1]} if self.size else {}
        given |= {3: (self.classes,)} if self.classes is not None else {}
        given |= {6: ()} if self.classing == "quantile" else {}
        if self.window:
            west, low, east, high = self.window
            given[2] = (low, west, high, east) if y_down else (high, west, low, east)
        if limits := self.levels:
            widths = tuple(b - a for a, b in pairwise(limits))
            given |= {3: (len(widths),), 4: (limits[0],), 5: (limits[-1],), 6: widths}
        return given | {int(number or 0): tuple(values) for number, *values in self.elective}

    def from_data(self, path: str, source: TableSource) -> tuple[SymapRun, Projection | None]:
        sites, values, projection, crs = self._data(path, source)
        extras: dict[str, Any] = {}
        if self.barriers:
            extras["barriers"] = read_barriers(self.barriers, projection)
        if self.outline:
            shapes = read_beside(self.outline, projection)
            with about(self.outline):
                extras["outline"] = shapely.union_all(shapes.areas())
        if self.legends:
            shapes = read_beside(self.legends, projection)
            column = shapes.table.find("text", "symbol", "label", "name")
            texts = shapes.table.texts(column) if column else ["*"] * len(shapes)
            extras["legends"] = list(zip(shapes.geometries, texts, strict=True))
        with about(path):
            return symap_of(
                sites, values, electives=self.electives(y_down=False), crs=crs, **extras
            ), projection

    def _data(
        self, path: str, source: TableSource
    ) -> tuple[Any, Any, Projection | None, str | None]:
        shapes = None
        if self.kind == "conformant" or Path(path).suffix.lower() in SHAPE_SUFFIXES:
            shapes = read_shapes(path, encoding=source.encoding)
        if shapes and (
            self.kind == "conformant" or shapely.get_dimensions(shapes.geometries).max() > 0
        ):
            with about(path):
                shapes, projection = shapes.on_plane(source.degrees, source.crs)
                values = None if self.kind == "base" else shapes.table.numbers(self.z or "z")
                return list(shapes.geometries), values, projection, shapes.crs
        table = source.read(path)
        with about(path):
            sites = Sites.of(table, x=source.x, y=source.y, degrees=source.degrees, crs=source.crs)
            values = None if self.kind == "base" else sites.numbers(height_column(table, self.z))
        return np.column_stack([sites.x, sites.y]), values, sites.projection, sites.crs


def _numbered(_context: object, _flag: object, texts: tuple[str, ...]) -> tuple[object, ...]:
    try:
        cards = [text.replace("=", ",").split(",") for text in texts]
        return tuple(
            (int(n), *(float(v) if v.strip() else None for v in values)) for n, *values in cards
        )
    except ValueError:
        raise click.BadParameter(
            "write each as a number and its values, such as 8 or 36=3,6."
        ) from None


_choice_flags = flag_set(
    "choices",
    _Choices,
    flag("--z", metavar="COLUMN", help="The column of values.  [z, or the only other]"),
    flag("--outline", metavar="FILE", help="The study area: polygons, or a table of vertices."),
    flag("--barriers", metavar="FILE", help="Lines that points are not seen across."),
    flag("--legends", metavar="FILE", help="Points, lines and areas, with a column of text."),
    flag("--kind", type=choice(*get_args(Kind)), metavar="NAME",
         help=f"{', '.join(get_args(Kind))}."),
    flag("--order", type=int, metavar="N", help="The order of a trend.  [1]"),
    flag("--classes", type=int, metavar="N", help="How many levels.  [5]"),
    flag("--classing", type=choice("equal", "quantile"), help="How to divide them.  [equal]"),
    flag("--levels", metavar="A,B,...", callback=number_list, help="Or all their limits."),
    flag("--size", metavar="W,H", callback=numbers_of(2), help="The printed map, in inches."),
    WINDOW_FLAG,
    flag("--elective", multiple=True, metavar="N[=A,B,...]", callback=_numbered,
         help="Any elective, by its number."),
    flag("--title", multiple=True, metavar="TEXT", help="A line of the title. May be repeated."),
)  # fmt: skip


@command(_EXAMPLE)
@click.argument("path", metavar="DECK|TABLE|ZONES")
@_choice_flags
@table_flags
@handover_flags("the value at each character", *GRID_SUFFIXES)
@output_flags
def symap(
    path: str, choices: _Choices, source: TableSource, handover: Handover, outputs: Outputs
) -> None:
    """Run a SYMAP deck, or make the same maps from a table of points or a file of zones."""
    files = choices.outline, choices.barriers, choices.legends
    handover.check(outputs, path, *files)
    outputs.prefer_paper("8lpi")
    with about(path):
        cards = Path(path).suffix.lower() in (".sym", ".deck") or is_deck(read_bytes(path))
    with working("mapping"):
        if not cards:
            run, projection = choices.from_data(path, source)
        elif any(files) or choices.z or choices.kind in ("base", "conformant"):
            raise InputError(
                f"{path}: a deck's own packages give its data, outline, barriers and legends"
            )
        else:
            run, projection = read_deck(path, encoding=source.encoding), None
        more = choices.electives(y_down=True) if cards else {}
        with about(path):
            run = run.with_electives(more, choices.title) if more or choices.title else run
    handover.hand_over_product(outputs, run, projection=projection)
