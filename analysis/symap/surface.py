"""One map worked out, apart from any device: its valid data, its levels and its surface."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from plotroom.analysis.reports import written
from plotroom.analysis.surfaces.trend.fit import fit_trend
from plotroom.analysis.surfaces.trend.result import TrendFit
from plotroom.analysis.symap.lattice import USUAL_TYPE, Lattice, Window
from plotroom.analysis.symap.parts import Parts
from plotroom.analysis.terrain.gridding.shepard import Shepard
from plotroom.analysis.terrain.survey import Survey
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Bools, Floats, Ints, Point

Kind = Literal["contour", "proximal", "conformant", "base", "trend", "residual"]

LOW, HIGH, NO_DATA, BACKGROUND, LINE, INVALID, COINCIDENT = range(10, 17)
"""What a character may show besides the levels, which are 0 to 9."""


@dataclass(frozen=True, eq=False)
class Surface:
    parts: Parts
    window: Window

    @classmethod
    def of(cls, parts: Parts) -> "Surface":
        """Work a map out far enough that any fault in it is found."""
        if 26 in parts.electives:
            warn("elective 26 changes nothing; choose how to overprint by the format, such as .asa")
        surface = cls(parts, Window.of(parts))
        surface.lattice()
        if surface.kind != "base":
            if not surface.valid.any():
                raise InputError("it has values but no valid data points or zones")
            surface.levels_of(surface.at(surface.sites[:1]))
        return surface

    def lattice(self, per_inch: Point = USUAL_TYPE) -> Lattice:
        given = self.parts.electives
        pitch = given.value(15, 1) or per_inch[0], given.value(15) or per_inch[1]
        return Lattice(self.window, pitch, self.parts.y_down)

    @property
    def kind(self) -> Kind:
        given = self.parts.electives
        if self.parts.values is None:
            return "base"
        if self.parts.conformant:
            return "conformant"
        if 38 in given:
            return "residual" if given.value(38, 1) else "trend"
        return (
            "proximal" if self.shepard.most == 1 and not self.shepard.extrapolation else "contour"
        )

    @cached_property
    def sites(self) -> Floats:
        """The data points, or a place within each zone."""
        if not self.parts.conformant and (len(self.parts.points) or not self.parts.zones):
            return self.parts.points
        zones = np.array(self.parts.zones, dtype=object)
        if (empty := shapely.is_empty(zones)).any():
            raise InputError(f"zone {self.parts.zone_names[int(empty.argmax())]} covers no ground")
        centres = shapely.centroid(zones)
        return shapely.get_coordinates(
            np.where(shapely.contains(zones, centres), centres, shapely.point_on_surface(zones))
        )

    @cached_property
    def valid(self) -> Bools:
        given, values = self.parts.electives, self.parts.values
        if values is None:
            return np.zeros(len(self.sites), dtype=bool)
        blank = np.isnan(values) | ((values == 0) & np.signbit(values))
        top, bottom, known = given.value(19), given.value(20), np.nan_to_num(values)
        within = (known < (np.inf if top is None else top)) & (
            known > (-np.inf if bottom is None else bottom)
        )
        return np.asarray(within & ~(blank & (18 in given)))

    @cached_property
    def data(self) -> Floats:
        """The value of each site, or on a residual map its residual."""
        values = (
            np.zeros(len(self.sites))
            if self.parts.values is None
            else np.nan_to_num(self.parts.values) + 0
        )
        return values - self.trend.predict(*self.sites.T) if self.kind == "residual" else values

    @cached_property
    def shepard(self) -> Shepard:
        given = self.parts.electives
        fewest, most = (given.value(36) or 1, given.value(36, 1)) if 36 in given else (4, 10)
        if most and most < fewest:
            raise InputError("elective 36 takes the fewest points, and then the most")
        return Shepard(
            fewest=int(fewest),
            most=int(most or fewest),
            radius=given.value(34),
            greatest_radius=given.value(35) or np.inf,
            extrapolation=given.value(31) or 0 if 31 in given else 0.1,
            lowest=given.value(32),
            highest=given.value(33),
            barriers=self.parts.barriers,
            snap=float(self.lattice().cell[0] / 2),
        )

    @cached_property
    def _survey(self) -> Survey:
        assert self.parts.values is not None
        x, y = self.sites[self.valid].T
        return Survey.of(x, y, np.nan_to_num(self.parts.values[self.valid]))

    @cached_property
    def trend(self) -> TrendFit:
        order = int(self.parts.electives.value(38) or 1)
        x, y = self._survey.points.T
        return fit_trend(x, y, self._survey.heights, order=order, name="the value")

    @cached_property
    def radius(self) -> float:
        """The first search radius."""
        return float(self.shepard.estimate(self._survey, self.sites[:1]).facts["radius"])

    def at(self, places: Floats) -> Floats:
        """Return the value at rows of places, NaN where there is none."""
        if self.kind == "conformant":
            return np.append(np.where(self.valid, self.data, np.nan), np.nan)[self.zones_at(places)]
        if self.kind == "trend":
            return self.trend.predict(*places.T)
        values = self.shepard.estimate(self._survey, places).heights
        return values - self.trend.predict(*places.T) if self.kind == "residual" else values

    def zones_at(self, places: Floats) -> Ints:
        """Return the zone at each place, or -1. Of zones that overlap, the last counts."""
        found = np.full(len(places), -1)
        place, zone = shapely.STRtree(self.parts.zones).query(shapely.points(places), "intersects")
        np.maximum.at(found, place, zone)
        return found

    @cached_property
    def limits(self) -> Floats:
        """The lower limit of each level, and the upper limit of the last."""
        given, data = self.parts.electives, self.data[self.valid]
        low, high = (
            own if (asked := given.value(n)) is None else asked
            for n, own in ((4, data.min()), (5, data.max()))
        )
        if low > high:
            raise InputError(
                f"the levels cannot run from {low:g} up to {high:g}; see electives 4 and 5"
            )
        widths = [each for each in given.numbers.get(6, ()) if each is not None]
        count = int(given.value(3) or len(widths) or 5)
        if widths and len(widths) != count:
            raise InputError(
                f"elective 6 gives {len(widths)} widths, and elective 3 asks for {count} levels"
            )
        inside = data[(data >= low) & (data <= high)]
        if 6 in given and not widths and len(inside):
            inner = np.quantile(inside, np.arange(1, count) / count, method="averaged_inverted_cdf")
        else:
            shares = np.cumsum(widths or [1] * count)
            inner = low + (high - low) * shares[:-1] / shares[-1]
        return np.array([low, *(float(f"{each:.14g}") for each in inner), high]).clip(low, high)

    def levels_of(self, values: Floats) -> Ints:
        """Return each value's level from 0, or what else it is. One at a limit goes above it."""
        limits = self.limits
        slack = 1e-12 * np.abs(limits).max()
        levels = np.searchsorted(limits[1:-1], values + slack, side="right")
        return np.select(
            [np.isnan(values), values < limits[0] - slack, values > limits[-1] + slack],
            [NO_DATA, LOW, HIGH],
            levels,
        )

    @cached_property
    def site_levels(self) -> Ints:
        if self.kind == "base":
            return np.zeros(len(self.sites), dtype=np.int64)
        return np.where(self.valid, self.levels_of(self.data), INVALID)

    @property
    def frequencies(self) -> Ints:
        """How many sites there are of each level, or are LOW, HIGH or INVALID."""
        return np.bincount(self.site_levels, minlength=COINCIDENT)

    @property
    def marks_sites(self) -> bool:
        parts, given = self.parts, self.parts.electives
        return 25 not in given and (
            not parts.conformant or parts.marked_zones or 11 in given or self.kind == "base"
        )

    def site_labels(self) -> list[str] | None:
        """Return what is written at each site in place of its symbol, if anything is."""
        if self.kind == "base":
            return (
                list(self.parts.zone_names)
                if self.parts.conformant
                else [str(n + 1) for n in range(len(self.sites))]
            )
        return (
            [written(float(f"{value:.9g}")) for value in self.data]
            if 11 in self.parts.electives
            else None
        )
