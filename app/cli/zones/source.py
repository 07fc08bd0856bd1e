"""The flags that say how to read zones, and how to map them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from plotroom.analysis.inputs.expressions import numbers_of
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.inputs.shape_files import read_shapes
from plotroom.analysis.inputs.shapes import Shapes
from plotroom.analysis.inputs.table_files import read_table
from plotroom.analysis.zones.building import build_zones
from plotroom.analysis.zones.form_writing import FORM_SUFFIXES
from plotroom.analysis.zones.forms import parse_zone_shapes
from plotroom.analysis.zones.maps.choropleth import Show
from plotroom.analysis.zones.maps.layers import Layer
from plotroom.analysis.zones.topology import Zones
from plotroom.cli.flags import choice, flag, flag_set
from plotroom.cli.messages import working
from plotroom.cli.sheets import CLASS_FLAGS, PLAN_FLAGS
from plotroom.cli.tables import DECIMAL_MARKS, TEXT_FLAGS, name_list
from plotroom.display.errors import about
from plotroom.display.files import read_bytes

SAVED_ZONES = ("the zones", ".geojson", *FORM_SUFFIXES, ".csv")


@dataclass(frozen=True)
class ZoneSource:
    key: str | None = None
    table: str | None = None
    on: Sequence[str] | None = None
    where: str | None = None
    snap: float = 0
    sliver: float = 0
    degrees: bool | None = None
    crs: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    def shapes(self, path: str) -> Shapes:
        with about(path), working(f"reading {path}"):
            return parse_zone_shapes(
                read_bytes(path), Path(path), self.encoding, DECIMAL_MARKS.get(self.decimal)
            )

    def read(self, path: str, *, flat: bool = True) -> tuple[Zones, Projection | None]:
        """Return the zones, and the projection if they were in degrees and are now `flat`."""
        shapes, projection = self.shapes(path), None
        with about(path), working("building"):
            if flat or self.crs or self.degrees is not None:
                shapes, projection = shapes.on_plane(self.degrees, self.crs)
            zones = build_zones(shapes, key=self.key, snap=self.snap, sliver=self.sliver)
        if self.table:
            table = read_table(
                self.table, encoding=self.encoding, decimal=DECIMAL_MARKS.get(self.decimal)
            )
            with about(self.table):
                zones = zones.join(table, self.on)
        with about(path):
            zones = zones.where(self.where) if self.where else zones
        return zones, None if self.crs else projection


def alongside(shapes: Shapes, crs: str | None, projection: Projection | None) -> Shapes:
    """Return shapes in the system of some zones. If they name none, they share the zones' own."""
    if projection:
        return shapes.on_plane(None if shapes.crs else True, projection.definition)[0]
    return shapes.on_plane(None, crs)[0] if crs and shapes.crs and shapes.crs != crs else shapes


def read_layer(text: str, zones: Zones, projection: Projection | None) -> Layer:
    """Return the points and lines of `FILE`, or of `FILE=VALUE`."""
    path, _, value = (text, "", "") if Path(text).exists() else text.partition("=")
    shapes = read_shapes(path, points=True)
    with about(path):
        shapes = alongside(shapes, zones.crs, projection)
        values = numbers_of(shapes.table, value) if value else None
    return Layer(shapes.geometries, value or Path(path).stem, values)


def _pair(context: object, own: object, text: str | None) -> list[str] | None:
    return name_list(context, own, text and text.replace("=", ","))


zone_flags = flag_set(
    "source",
    ZoneSource,
    flag("--key", metavar="COLUMN", help="The column that names the zones.  [a unique one]"),
    flag("--table", metavar="TABLE", help="A table to join to them."),
    flag("--on", metavar="COLUMN[=COLUMN]", callback=_pair, help="The key that joins it."),
    flag("--where", metavar="TEST", help="Take only the zones that pass, such as 'people > 50'."),
    flag("--snap", type=float, metavar="N", help="Draw together lines that are this near."),
    flag("--sliver", type=float, metavar="AREA", help="Join smaller scraps to a neighbour."),
    flag("--degrees/--no-degrees", help="The coordinates are longitude and latitude."),
    flag("--crs", metavar="CODE", help="The projection to use.  [one that suits]"),
    *TEXT_FLAGS,
)
THEME_FLAGS = (
    flag("--z", "value", metavar="VALUE", help="A column, or arithmetic on columns and `area`."),
    flag("--name", metavar="TEXT", help="What to call the value."),
    flag("--show", type=choice(*get_args(Show)), help="How to show it.  [classes]"),
    *CLASS_FLAGS,
    flag("--exponent", type=float, metavar="N", help="Classless: ink rises as this power.  [1.4]"),
    flag("--dot", type=float, metavar="N", help="Dots: what one stands for."),
    flag("--seed", type=int, metavar="N", help="Dots: the seed of their places.  [0]"),
    flag("--labels", metavar="COLUMN", help="Write this in each zone where it fits."),
    flag("--over", "layers", multiple=True, metavar="FILE[=VALUE]",
         help="Points or lines to draw on top, sized by a value. May be repeated."),
)  # fmt: skip
ZONE_STYLE_FLAGS = (
    *PLAN_FLAGS,
    flag("--bare/--framed", help="Leave out the frame and all lettering.  [framed]"),
    flag("--pen-width", type=float, metavar="MM", help="Classless: the pen's width.  [0.3]"),
)


def with_layers(
    theme: dict[str, Any], zones: Zones, projection: Projection | None
) -> dict[str, Any]:
    return theme | {
        "layers": [read_layer(text, zones, projection) for text in theme.get("layers", ())]
    }
