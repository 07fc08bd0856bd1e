"""The finished map of some zones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import numpy as np
import shapely
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.expressions import Values
from plotroom.analysis.maps.classing import MAX_CLASSES, Classes, Classing
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import Lettering
from plotroom.analysis.maps.overlays import footprints
from plotroom.analysis.maps.plan import Plan, PlanStyle, window_of
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, rows_of, written
from plotroom.analysis.zones.maps.canvas import Canvas
from plotroom.analysis.zones.maps.layers import Layer, labels_that_fit
from plotroom.analysis.zones.maps.themes import Theme
from plotroom.analysis.zones.topology import Zones
from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.errors import InputError, unknown
from plotroom.display.items import Area, Item, Raster, Strokes
from plotroom.display.polylines import Box
from plotroom.display.style import check_range

_FEW = 60

Show = Literal["classes", "classless", "dots", "circles"]


@dataclass(frozen=True, kw_only=True)
class ZoneStyle(PlanStyle):
    bare: bool = False
    """Whether to leave out the frame and all lettering."""
    pen_width: float = 0.3
    """That of the pen which draws classless shading, in millimetres."""


def map_zones(
    zones: Zones,
    value: str | ArrayLike | None = None,
    *,
    name: str | None = None,
    show: Show = "classes",
    classes: int = 5,
    classing: Classing = "natural",
    levels: Sequence[float] | None = None,
    exponent: float = 1.4,
    dot: float | None = None,
    seed: int = 0,
    labels: str | None = None,
    layers: Sequence[Layer] = (),
) -> "ZoneMap":
    """Map a column, arithmetic on columns, or an array. With no value it is an outline map.

    Classless shading rises as the value to the `exponent`. `dot` is what one dot stands for.
    """
    if show not in get_args(Show):
        raise unknown("way of showing values", show, get_args(Show))
    check_range("the number of classes", classes, 1, MAX_CLASSES)
    check_range("the exponent", exponent, 0.1, 10)
    check_range("the value of a dot", 1 if dot is None else dot, 1e-100)
    check_range("the seed", seed, 0)
    values = divided = None
    if value is not None:
        values = _checked(
            zones.values(value) if isinstance(value, str) else np.asarray(value), zones, show
        )
        if values.dtype.kind != "U" and show == "classes":
            divided = Classes.of(values[np.isfinite(values)], classes, classing, levels)
    names = _labels(zones, labels) if labels else None
    name = name or (value if isinstance(value, str) else "Value" * (value is not None))
    return ZoneMap(zones, values, name, show, divided, exponent, dot, seed, names, layers)


def _labels(zones: Zones, text: str) -> Sequence[str]:
    """Return a column as it is spelt, or the answers to some arithmetic."""
    if text.replace("_", "").isalnum() and (column := zones.table.find(text)):
        return zones.table.texts(column)
    return [written(each) for each in zones.values(text).tolist()]


def _checked(values: Values, zones: Zones, show: Show) -> Values:
    if values.shape != (len(zones),):
        raise InputError(f"there must be a value for each of the {len(zones)} zones")
    if values.dtype.kind == "U":
        if show != "classes":
            raise InputError(f"{show} need numbers, and these are words")
        return values
    values = np.where(np.abs(values.astype(np.float64)) < 1e100, values, np.nan)
    if np.isnan(values).all():
        raise InputError("no zone has a value")
    if show in ("dots", "circles") and (values < 0).any():
        raise InputError(
            f"{show} show amounts, "
            f"and zone {zones.keys[int(np.nanargmin(values))]} has less than none"
        )
    return values


@dataclass(frozen=True, eq=False)
class ZoneMap(Product):
    zones: Zones = field(repr=False)
    values: Values | None = field(repr=False)
    name: str
    _show: Show
    _classes: Classes | None
    _exponent: float
    _dot: float | None
    _seed: int
    _labels: Sequence[str] | None = field(repr=False)
    _layers: Sequence[Layer] = field(repr=False)

    def report(self) -> dict[str, Any]:
        values, report = self.values, dict[str, Any](zones=len(self.zones))
        if values is None:
            return self.zones.report()
        lacking = values == "" if values.dtype.kind == "U" else np.isnan(values)
        report |= {"value": self.name, "missing": np.array(self.zones.keys)[lacking].tolist()}
        if values.dtype.kind == "U":
            names, counts = np.unique(values[~lacking], return_counts=True)
            return report | {"classes": rows_of({"category": names, "zones": counts})}
        report |= {"lowest": float(np.nanmin(values)), "highest": float(np.nanmax(values))}
        if classes := self._classes:
            counts = np.bincount(classes.index(values[~lacking]), minlength=len(classes))
            report["classes"] = rows_of(
                {"minimum": classes.limits[:-1], "maximum": classes.limits[1:], "zones": counts}
            )
        return report

    def zone_at(self, x: float, y: float, sheet: Sheet, **style: Any) -> int:
        """Return the zone, or -1, at a place on the page that `draw` lays out in the same way."""
        frame = self._laid_out(sheet, ZoneStyle.of(style))[1]
        inside = frame.box.holds(Box(x, y, x, y))
        return int(self.zones.locate(*frame.to_map(np.array([x, y])))) if inside else -1

    def _columns(self) -> Columns:
        columns: dict[str, Any] = {"zone": self.zones.keys}
        if self.values is not None:
            columns["value"] = self.values
            if self._classes:
                columns["class"] = [
                    k + 1 or None for k in self._classes.index(self.values).tolist()
                ]
        return columns

    def _features(self) -> Features:
        return zip(self.zones.polygons, rows_of(self._columns()), strict=True)

    def _crs(self) -> str | None:
        return self.zones.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        return Drawing([self._laid_out(sheet, ZoneStyle.of(style))[0]])

    def _laid_out(self, sheet: Sheet, style: ZoneStyle) -> tuple[Page, Frame]:
        check_range("the width of the pen", style.pen_width, 0.05, 5)
        extent = self.zones.extent
        extent = extent.grown(0.02 * max(extent.width, extent.height))
        if style.bare:
            frame = _whole_sheet(
                sheet := style.turned(sheet), window_of(style.window) if style.window else extent
            )
            unseen = Legend(frame.lettering, Box(0, 0, *sheet.size))
            items = self._items(Canvas(self.zones, frame), unseen, style)
            return Page(
                sheet.size, sorted(items, key=lambda item: not isinstance(item, Area | Raster))
            ), frame
        plan = Plan(sheet, extent, style, title=self.name or "Zones", crs=self.zones.crs)
        plan.legend.heading(self.name or f"{len(self.zones):,} zones")
        page = plan.page(self._items(Canvas(self.zones, plan.frame), plan.legend, style))
        return page, plan.placed_frame

    def _items(self, canvas: Canvas, legend: Legend, style: ZoneStyle) -> list[Item]:
        letters, values = canvas.frame.lettering, self.values
        if not shapely.area(canvas.polygons).any():
            raise InputError("no zone lies within the window")
        texts, left_out = (
            labels_that_fit(canvas, self._labels) if self._labels and not style.bare else ([], 0)
        )
        clear = shapely.union_all(footprints(texts, 0.25 * letters.height()))
        theme, items = Theme(canvas, legend, clear), list[Item]()
        if values is None:
            pass
        elif values.dtype.kind == "U":
            items = theme.categories(values)
        elif self._classes:
            items = theme.classed(values, self._classes)
        elif self._show == "classless":
            items = theme.classless(values, self._exponent, style.pen_width)
        else:
            items = (
                theme.dots(values, self._dot, self._seed)
                if self._show == "dots"
                else theme.circles(values)
            )
        legend.gap()
        over = [
            item
            for number, layer in enumerate(self._layers)
            for item in layer.draw(number, canvas.frame, legend)
        ]
        if left_out:
            legend.gap()
            legend.note(f"{left_out:,} names do not fit.")
        return [*self._outlines(canvas), *items, *over, *texts]

    def _outlines(self, canvas: Canvas) -> list[Item]:
        """Return the boundaries. Among a printer's symbols only the outermost can be told."""
        if not canvas.frame.lettering.sheet.cell or (
            self.values is None and len(self.zones) < _FEW
        ):
            return [Strokes(canvas.boundaries())]
        shaded = self.values is not None and self._show in ("classes", "classless")
        return [] if shaded else [Strokes(Canvas(self.zones.dissolve(), canvas.frame).boundaries())]


def _whole_sheet(sheet: Sheet, extent: Box) -> Frame:
    scale = 0.98 * min(sheet.size[0] / extent.width, sheet.size[1] / extent.height)
    size = np.array([extent.width, extent.height]) * scale
    corner = (sheet.size - size) / 2
    if sheet.cell:
        corner, size = corner // sheet.cell * sheet.cell, np.ceil(size / sheet.cell) * sheet.cell
    return Frame(
        Box(*corner.tolist(), *(corner + size).tolist()),
        extent.centre,
        (scale, scale),
        Lettering(sheet),
    )
