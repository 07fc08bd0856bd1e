"""A section along any line, and what can be seen from its start."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.base import add_figures
from plotroom.analysis.maps.contour_labels import point_at
from plotroom.analysis.maps.contours import heavy
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.lettering import BLACK, BROWN, GREEN, RED
from plotroom.analysis.maps.plan import SheetStyle, units_of
from plotroom.analysis.maps.shading import Fill
from plotroom.analysis.products import Product
from plotroom.analysis.reports import Columns, written
from plotroom.analysis.terrain.survey import checked_line
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, warn
from plotroom.display.items import Item, Raster, Strokes
from plotroom.display.polylines import Bools, Box, Floats, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import DASHED, DOTTED, Hatch, Shade, check_range

MAX_STATIONS = 1_000_000
_BETWEEN, _MOST_BENDS = 4, 40
_SEEN = Fill(Shade(hatch=Hatch(2.5, 45), strikes=".", colour=(232, 241, 198)), GREEN)
_DEAD = Fill(Shade(hatch=Hatch(1.8, 135), strikes="X", colour=(232, 232, 232)), BLACK)


def profile(
    grid: Grid,
    line: ArrayLike,
    *,
    eye: float = 0.0,
    target: float = 0.0,
    earth_radius: float | None = None,
) -> "Profile":
    """Cut a grid along a line of (x, y) rows, wherever it crosses a row or column and in between.

    The `eye` stands so high above the start, and a `target` so high above each station. The ground
    falls away as on a sphere of `earth_radius`, if one is given. A bent line is taken as unrolled.
    """
    check_range("the height of the eye", eye, 0, 1e100)
    check_range("the height of the target", target, 0, 1e100)
    check_range("the earth's radius", 1 if earth_radius is None else earth_radius, 1e-9)
    path = Polylines.of([checked_line(line, "the line")[:, :2]]).without_repeats()
    if len(path.points) < 2:
        raise InputError("the line has no length")
    bends = np.cumsum(path.steps)
    distances = _stations(grid, path.points, bends)
    places = point_at(path.points, bends, distances)
    heights = grid.at(*places.T)
    if np.isfinite(heights).sum() < 2:
        raise InputError(f"the line misses the grid, which covers {written(list(grid.extent))}")
    if np.isnan(heights).any():
        warn("part of the line has no heights, and is left blank")
    known = np.flatnonzero(np.isfinite(heights))
    away = distances[known] - distances[known[0]]
    ground = (
        heights[known]
        - (away**2 / (2 * earth_radius) if earth_radius else 0)
        - heights[known[0]]
        - eye
    )
    horizon = np.maximum.accumulate(np.r_[-np.inf, ground[1:-1] / away[1:-1]])
    seen = np.zeros(len(heights), dtype=bool)
    seen[known] = np.r_[True, (ground[1:] + target) / away[1:] >= horizon - 1e-9]
    sight = np.full(len(heights), np.nan)
    sight[known] = heights[known] - ground + away * (ground[-1] + target) / away[-1]
    return Profile(distances, places, heights, seen, sight, bends, grid)


def _stations(grid: Grid, points: Floats, bends: Floats) -> Floats:
    steps = (points - grid.origin) / grid.cell
    within = steps.clip(0, grid.values.shape[::-1])
    if _BETWEEN * (len(steps) + np.abs(np.diff(within, axis=0)).sum()) > MAX_STATIONS:
        raise InputError(f"the line passes the limit of {MAX_STATIONS:,} stations; shorten it")
    stops = [bends]
    for k in range(len(points) - 1):
        for first, last, count in zip(steps[k], steps[k + 1], grid.values.shape[::-1], strict=True):
            low, high = np.clip(sorted((first, last)), 0, count - 1)
            lines = np.arange(np.ceil(low), np.floor(high) + 1) if first != last else np.empty(0)
            shares = (lines - first) / (last - first or 1)
            stops.append(bends[k] + shares[(shares > 0) & (shares < 1)] * (bends[k + 1] - bends[k]))
    crossings = np.unique(np.concatenate(stops))
    crossings = crossings[np.r_[np.diff(crossings) > 1e-9 * bends[-1], True]]
    return np.interp(
        np.arange((len(crossings) - 1) * _BETWEEN + 1) / _BETWEEN,
        np.arange(len(crossings)),
        crossings,
    )


@dataclass(frozen=True, eq=False)
class Profile(Product):
    """For each station: its distance, place and height, whether it is `seen`, and the height there
    of the line of `sight` to the far end.
    """

    distances: Floats = field(repr=False)
    places: Floats = field(repr=False)
    heights: Floats = field(repr=False)
    seen: Bools = field(repr=False)
    sight: Floats = field(repr=False)
    _bends: Floats = field(repr=False)
    _source: Grid = field(repr=False)

    def report(self) -> dict[str, Any]:
        rises, runs = np.diff(self.heights), np.diff(self.distances)
        known = np.isfinite(rises)
        clearance = (self.sight - self.heights)[np.isfinite(self.heights)]
        return {
            "length": float(self.distances[-1]),
            "lowest": float(np.nanmin(self.heights)),
            "highest": float(np.nanmax(self.heights)),
            "climb": float(rises[known].clip(0).sum()),
            "descent": float(-rises[known].clip(None, 0).sum()),
            "share_seen": float(runs[known & self.seen[1:]].sum() / (runs[known].sum() or 1)),
            "end_seen": bool(self.seen[np.isfinite(self.heights)][-1]),
            "least_clearance": float(clearance.min()),
        }

    def _columns(self) -> Columns:
        x, y = self.places.T
        return {
            "distance": self.distances,
            "x": x,
            "y": y,
            "z": self.heights,
            "seen": self.seen.astype(int),
        }

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        chosen, report = SheetStyle.of(style), self.report()
        low, high = report["lowest"], max(report["highest"], np.nanmax(self.sight))
        pad = 0.12 * (high - low) + 1e-6 * abs(high) or 1.0
        start, end = (written(place.tolist()) for place in self.places[[0, -1]])
        layout = MapLayout(
            chosen.turned(sheet),
            Box(0, low - pad, self.distances[-1], high + pad),
            title="Profile" if chosen.title is None else chosen.title,
            subtitle=f"From {start} to {end}",
            captions=[self._source.name or "Height"],
            graph=True,
        )
        (frame,), legend, letters = layout.frames, layout.legend, layout.lettering
        legend.heading("From the start")
        legend.swatches(["Dead ground", "In view"], [_DEAD, _SEEN])
        legend.gap()
        legend.line("Line of sight", lambda line: Strokes(line, pen=RED, dash=DASHED))
        items = self._printed(frame) if sheet.cell else self._drawn(frame)
        sight = simplify(self._line(frame, self.sight, np.isfinite(self.sight)), sheet.detail)
        items.append(Strokes(sight, pen=RED, dash=DASHED))
        figures = [
            (key.capitalize(), f"{report[key]:.5g}") for key in ("length", "climb", "descent")
        ]
        figures += [
            ("In view", f"{report['share_seen']:.0%}"),
            ("Far end", "seen" if report["end_seen"] else "hidden"),
        ]
        add_figures(
            legend, [*figures, ("Heights drawn times", f"{frame.scales[1] / frame.scales[0]:.3g}")]
        )
        units = chosen.units or units_of(self._source.crs)
        x, y = frame.box.centre[0], frame.box.y0 - letters.line() * (2.5 if sheet.cell else 2)
        items.append(letters.text("Distance" + f", in {units}" * bool(units), x, y, align="centre"))
        return Drawing([layout.page(items)])

    def _line(self, frame: Frame, heights: Floats, kept: Bools) -> Polylines:
        """Return the runs of stations that are `kept`, on the page."""
        points = frame.to_page(np.column_stack([self.distances, heights]))[kept]
        return Polylines.of_moves(points, (kept & ~np.r_[False, kept[:-1]])[kept])

    def _drawn(self, frame: Frame) -> list[Item]:
        known, floor, detail = np.isfinite(self.heights), frame.box.y0, frame.lettering.sheet.detail
        dead = known & ~self.seen
        items: list[Item] = []
        for fill, kept in (
            (_SEEN, self.seen),
            (_DEAD, known & (dead | np.r_[dead[1:], False] | np.r_[False, dead[:-1]])),
        ):
            runs = simplify(self._line(frame, self.heights, kept), detail)
            rings = [[*run, (run[-1, 0], floor), (run[0, 0], floor)] for run in runs]
            items += fill.items(Polylines.of(rings))
        bends = frame.to_page(np.column_stack([self._bends, self._bends]))[1:-1, 0][:_MOST_BENDS]
        items.append(Strokes.of([[(x, floor), (x, frame.box.y1)] for x in bends], dash=DOTTED))
        return [*items, heavy(simplify(self._line(frame, self.heights, known), detail), BROWN)]

    def _printed(self, frame: Frame) -> list[Item]:
        x, y = frame.nodes()
        along, up = frame.to_page(np.column_stack([self.distances, self.heights])).T
        station = np.searchsorted(along, x).clip(0, len(along) - 1)
        cells = np.where(y[:, None] <= np.interp(x, along, up), self.seen[station], np.nan)
        return [Raster(cells.astype(np.float32), frame.box, (_DEAD.shade, _SEEN.shade))]
