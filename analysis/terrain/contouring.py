"""The contours of a grid or a triangulation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked_places
from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.plan import Plan
from plotroom.analysis.maps.scales import round_step
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.products import Features, Product
from plotroom.analysis.terrain.draft import ContourStyle, Draft
from plotroom.analysis.terrain.land import Land, check_cells, relief_of
from plotroom.analysis.terrain.spots import chosen_spots
from plotroom.analysis.terrain.triangulation import Triangulation
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.polylines import Floats, Polylines

_CONTOURS, _SAVED_NODES = 32, 1000


def contour(
    source: Grid | Triangulation,
    *,
    levels: Sequence[float] | None = None,
    interval: float | None = None,
    smoothing: int | None = None,
    spots: ArrayLike | bool = True,
    crs: str | None = None,
) -> "ContourSheet":
    """Contour a grid or a triangulation. `spots` are rows of x, y and z, or true to choose some.

    With a `crs`, the source is in degrees and is laid flat in that projection.

    >>> sheet = contour(Grid([[0, 0, 0], [0, 4, 0], [0, 0, 0]]), levels=[2])
    >>> round(float(sheet.lines(2).lengths.sum()), 3)
    2.828
    """
    heights = source.values if isinstance(source, Grid) else source.heights
    chosen = even_levels(heights, levels, interval, _room_for_contours(source))
    if isinstance(spots, bool):
        step = chosen.step or np.nanmax(heights) / 20 - np.nanmin(heights) / 20
        marked = chosen_spots(source, 0.5 * step) if spots else np.empty((0, 3))
    else:
        marked = checked_places(spots, "the spot heights", 3)
    return ContourSheet(source, chosen, smoothing, marked, Projection(crs) if crs else None)


def _room_for_contours(source: Grid | Triangulation) -> float:
    """Return how many contours would stay apart on all but the steepest tenth of a small sheet."""
    if not isinstance(source, Grid):
        return _CONTOURS
    check_cells(source)
    size = max(source.extent.width / 180, source.extent.height / 140)
    steep = np.nanquantile(np.hypot(*source.gradient()), 0.9) * size * 1.1
    rise = np.nanmax(source.values) - np.nanmin(source.values)
    return float(np.clip(rise / (steep or np.inf), 8 if steep else _CONTOURS, _CONTOURS))


def even_levels(
    heights: Floats,
    levels: Sequence[float] | None = None,
    interval: float | None = None,
    most: float = _CONTOURS,
) -> Levels:
    """Return the levels asked for that lie within some heights, or else about `most` round ones."""
    low, high = np.nanmin(heights), np.nanmax(heights)
    if levels is None and interval is None and high - low > 1e-10 * max(abs(low), abs(high)):
        interval = round_step((high - low) / most)
        interval *= 2 if f"{interval:e}".startswith("2.5") and interval < 10 else 1
    return Levels.choose(
        np.array([low, high]), round(most), MapStyle(levels=levels, interval=interval)
    )


@dataclass(frozen=True, eq=False)
class ContourSheet(Product):
    """With `smoothing` left as None, the sheet is smoothed but the saved lines are not."""

    _source: Grid | Triangulation = field(repr=False)
    _levels: Levels
    smoothing: int | None
    spots: Floats = field(repr=False)
    _projection: Projection | None = None

    @property
    def levels(self) -> Floats:
        return self._levels.values

    def lines(self, level: float) -> Polylines:
        """Return a level's contours in map coordinates, with higher ground on their left."""
        return self._traced.lines(level)

    def report(self) -> dict[str, Any]:
        lengths = [self.lines(level).lengths for level in self.levels]
        return {
            "lowest": self._range[0],
            "highest": self._range[1],
            "interval": self._levels.step,
            "contours": [
                {"level": level, "lines": len(each), "length": float(each.sum())}
                for level, each in zip(self.levels.tolist(), lengths, strict=True)
            ],
            "spot_heights": [dict(zip("xyz", spot, strict=True)) for spot in self.spots.tolist()],
        }

    @cached_property
    def _range(self) -> tuple[float, float]:
        heights = self._source.values if isinstance(self._source, Grid) else self._source.heights
        return float(np.nanmin(heights)), float(np.nanmax(heights))

    @cached_property
    def _land(self) -> Land:
        return Land.of(self._source, 1 if self.smoothing is None else self.smoothing)

    @cached_property
    def _traced(self) -> Relief | Triangulation:
        if not self.smoothing:
            return relief_of(self._source) if isinstance(self._source, Grid) else self._source
        box = self._land.extent
        x, y = (np.linspace(a, b, _SAVED_NODES) for a, b in (box[0::2], box[1::2]))
        return Relief(x, y, self._land.at(*np.meshgrid(x, y)), self._land.ground)

    def _features(self) -> Features:
        for level, index in zip(self.levels.tolist(), self._levels.index, strict=True):
            yield from ((line, {"level": level, "index": index}) for line in self.lines(level))

    def _crs(self) -> str | None:
        return "EPSG:4326" if self._projection else self._source.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        return Drawing([self._draft(sheet, ContourStyle.of(style)).page()])

    def _draft(
        self, sheet: Sheet, style: ContourStyle, title: str = "", subtitle: str = ""
    ) -> Draft:
        """Return the sheet before it is finished, so that more can be drawn on it."""
        land, spots, crs, name = self._land, self.spots, self._source.crs, self._source.name
        if projection := self._projection:
            land, crs = land.projected(projection), projection.definition
            spots = np.column_stack([projection.forward(*spots.T[:2]), spots[:, 2]])
        title = title or ("Contours" if name in ("", "Height") else f"Contours of {name}")
        plan = Plan(sheet, land.extent, style, title=title, subtitle=subtitle, crs=crs)
        return Draft(
            plan, style, land.relief(plan), self._levels, spots, self._range, name or "Height"
        )
