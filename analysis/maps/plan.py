"""A sheet at a stated scale, with its north point, scale bar and title block."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.projection import Projection, system_of
from plotroom.analysis.maps.base import add_figures
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.scales import numerals
from plotroom.analysis.maps.style import Choices
from plotroom.display.drawing import Page, Sheet
from plotroom.display.errors import InputError, warn
from plotroom.display.items import Item, Marks
from plotroom.display.polylines import Box
from plotroom.display.style import check_range

_USUAL_SCALES = (1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 7.5, 8, 9, 10)
_MILLIMETRES = {
    name: length
    for length, names in {
        10: "cm centimetres centimeters",
        25.4: "in inches",
        304.8: "ft feet",
        914.4: "yd yards",
        1000: "m metres meters",
        1e6: "km kilometres kilometers",
        1_609_344: "mi miles",
    }.items()
    for name in names.split()
}


@dataclass(frozen=True, kw_only=True)
class SheetStyle(Choices):
    """The choices that every sheet offers."""

    title: str | None = None
    units: str = ""
    """Those of x and y: by default, those of the coordinate system."""
    portrait: bool = False

    def turned(self, sheet: Sheet) -> Sheet:
        """Return the sheet stood on its shorter side, if that was asked for and it can be."""
        return replace(sheet, size=sheet.size[::-1]) if self.portrait and not sheet.cell else sheet


@dataclass(frozen=True, kw_only=True)
class PlanStyle(SheetStyle):
    scale: float | None = None
    """The N of 1:N. By default it is the largest usual scale that fits."""
    number: str = ""
    """The sheet's own number, for the title block."""
    window: Sequence[float] | None = None
    """The ground to show: west, south, east and north."""

    def __post_init__(self) -> None:
        check_range("the scale", 1 if self.scale is None else self.scale, 1e-6, 1e12)
        if self.window is not None:
            window_of(self.window)


def window_of(corners: Sequence[float]) -> Box:
    for value in corners:
        check_range("a window's side", value, -1e12, 1e12)
    if len(corners) != 4 or corners[0] >= corners[2] or corners[1] >= corners[3]:
        raise InputError("a window is its west, south, east and north sides, in that order")
    return Box(*corners)


def millimetres_in(units: str) -> float | None:
    return _MILLIMETRES.get(units.lower().removeprefix("us survey "))


def units_of(crs: str | None) -> str:
    if crs is None:
        return ""
    return "degrees" if system_of(crs).is_geographic else Projection(crs).units


class Plan:
    """Draw in its `frame`, add to its `legend`, and then ask for the `page`."""

    def __init__(
        self,
        sheet: Sheet,
        extent: Box,
        style: PlanStyle,
        *,
        title: str,
        subtitle: str = "",
        crs: str | None = None,
    ) -> None:
        self._style = style
        self.units = style.units or units_of(crs) or "metres" * bool(style.scale)
        self._unit = millimetres_in(self.units)
        if style.scale and not self._unit:
            raise InputError(f"a scale needs units of length, such as metres, not {self.units!r}")
        self._crs = crs
        self.extent = extent if style.window is None else window_of(style.window)
        self._layout = MapLayout(
            style.turned(sheet),
            self.extent,
            title=title if style.title is None else style.title,
            subtitle=subtitle,
            reduce=self._stated,
            graticule=Projection(crs).inverse if crs and "+proj=aeqd" in crs else None,
        )
        (self.frame,), self.legend = self._layout.frames, self._layout.legend
        self.letters = self._layout.lettering

    @property
    def placed_frame(self) -> Frame:
        """The frame where it ends up, once the `page` has been made."""
        return replace(self.frame, box=self._layout.centring.box(self.frame.box))

    def on_page(self, ground: BaseGeometry) -> BaseGeometry:
        """Return as much of some ground as lies in the frame, in the page's millimetres."""
        return shapely.transform(ground, self.frame.to_page) & shapely.box(*self.frame.box)

    def crosses(self, clear: BaseGeometry) -> list[Item]:
        """Return crosses where the frame's ticks meet, except on `clear` ground."""
        size = 1.2 * self.letters.height()
        places = self.frame.to_page(np.stack(np.meshgrid(*self.frame.ticks()), -1).reshape(-1, 2))
        free = shapely.box(*self.frame.box.grown(-size)) - clear.buffer(0.7 * size, 2)
        return (
            []
            if self.letters.sheet.cell or self.frame.graticule
            else [Marks(places[shapely.contains_xy(free, *places.T)], "plus", size)]
        )

    def page(
        self,
        items: Sequence[Item],
        figures: Sequence[tuple[str, str]] = (),
        block: Sequence[tuple[str, str]] = (),
    ) -> Page:
        """Return the sheet. `figures` are added as room allows, and `block` to the title block."""
        legend, line = self.legend, self.letters.line()
        number = [("Sheet", self._style.number)] * bool(self._style.number)
        rows = [("Scale", self._statement()), *block, *number]
        needed = (4.6 + 1.25 * len(rows)) * line
        add_figures(legend, figures, spare=needed)
        legend.gap()
        if legend.room > needed + 4.5 * line and self._north_is_up():
            legend.north()
            legend.gap()
        if self._unit == 1000 and self.extent.width > 20_000:
            legend.scale_bar(self.frame.scales[0] * 1000, "kilometres")
        else:
            legend.scale_bar(self.frame.scales[0], self.units)
        legend.gap()
        legend.block(rows, self.frame.box.y0)
        return self._layout.page(items)

    def _north_is_up(self) -> bool:
        if not self._crs or system_of(self._crs).is_geographic:
            return True
        centre, (_, _, _, top) = self.extent.centre, self.extent
        (west, south), (east, north) = Projection(self._crs).inverse(
            np.array([centre, (centre[0], top)])
        )
        return bool(abs(east - west) * math.cos(math.radians(south)) < 0.1 * (north - south))

    def _stated(self, largest: float) -> float:
        """Return the millimetres to a unit at the scale asked for, or at a usual one that fits."""
        unit, wanted = self._unit or 10, self._style.scale
        least = unit / largest * (1 - 1e-9)
        power = 10.0 ** math.floor(math.log10(least))
        usual = next(each * power for each in _USUAL_SCALES if each * power >= least)
        return unit / (wanted if wanted and wanted >= least else usual)

    def _statement(self) -> str:
        ratio = float(f"{(self._unit or 10) / self.frame.scales[0]:.9g}")
        if not self._unit:
            return f"1 cm to {numerals([ratio])[0]}"
        stated = f"1:{ratio:,.10g}".replace(",", " ")
        if self._style.scale and not math.isclose(ratio, self._style.scale):
            warn(
                f"1:{self._style.scale:.10g} does not fit, so drew at {stated};"
                " try a larger --paper"
            )
        return stated
