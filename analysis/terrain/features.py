"""The points and lines that make a surface what it is (Mark)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLACK, BLUE, GREEN, RED
from plotroom.analysis.maps.overlays import footprints
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns
from plotroom.analysis.terrain.contouring import contour, even_levels
from plotroom.analysis.terrain.courses import courses_of
from plotroom.analysis.terrain.draft import ContourStyle
from plotroom.analysis.terrain.land import check_cells
from plotroom.analysis.terrain.summits import summits_of
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.items import Item, Marks, Strokes, Symbol
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.style import DASHED, Pen, check_range

_COLUMNS = ("x", "y", "z", "prominence")
_MARKS: dict[str, tuple[Symbol, Pen]] = {
    "peak": ("triangle", BLACK),
    "pit": ("circle", BLUE),
    "pass": ("square", GREEN),
}


def find_features(
    grid: Grid, *, prominence: float | None = None, catchment: float | None = None
) -> "Landforms":
    """Find the peaks, pits and passes of some `prominence`, and the ridges and courses.

    By default that is a fiftieth of the range, and a line's `catchment` is 1/300 of the ground.
    """
    check_cells(grid)
    known = grid.values[np.isfinite(grid.values)]
    prominence = float(np.ptp(known)) / 50 if prominence is None else prominence
    catchment = len(known) * grid.cell[0] * grid.cell[1] / 300 if catchment is None else catchment
    check_range("the prominence", prominence, 0)
    check_range("the catchment", catchment, 0)
    peaks, pits = (summits_of(grid, prominence, sign) for sign in (1, -1))
    nodes, first = np.unique(np.r_[peaks.pass_nodes, pits.pass_nodes], return_index=True)
    passes = np.vstack([peaks.passes, pits.passes])[first]
    # Rising and falling floods may each find the same pass, a node or two apart.
    distinct = np.ones(len(passes), dtype=bool)
    distinct[KDTree(passes[:, :2] / grid.cell).query_pairs(2.5, output_type="ndarray")[:, 1]] = (
        False
    )
    return Landforms(
        peaks.tops,
        pits.tops,
        passes[distinct],
        courses_of(grid, -1, peaks.top_nodes, nodes[distinct], catchment),
        courses_of(grid, 1, pits.top_nodes, nodes[distinct], catchment),
        grid,
    )


@dataclass(frozen=True, eq=False)
class Landforms(Product):
    """Points are rows of x, y, z and prominence. Ridges run uphill, and courses down."""

    peaks: Floats
    pits: Floats
    passes: Floats
    ridges: Polylines = field(repr=False)
    courses: Polylines = field(repr=False)
    grid: Grid = field(repr=False)

    @property
    def _points(self) -> dict[str, Floats]:
        return {"peak": self.peaks, "pit": self.pits, "pass": self.passes}

    def report(self) -> dict[str, Any]:
        return {
            "ridge_length": float(self.ridges.lengths.sum()),
            "course_length": float(self.courses.lengths.sum()),
            **{
                name: [dict(zip(_COLUMNS, row, strict=True)) for row in rows.tolist()]
                for name, rows in (
                    ("peaks", self.peaks),
                    ("pits", self.pits),
                    ("passes", self.passes),
                )
            },
        }

    def _columns(self) -> Columns:
        kinds = [kind for kind, rows in self._points.items() for _ in rows]
        return {"kind": kinds} | dict(
            zip(_COLUMNS, np.vstack([*self._points.values()]).T, strict=True)
        )

    def _features(self) -> Features:
        for kind, rows in self._points.items():
            yield from ((r[:2], {"kind": kind, "z": r[2], "prominence": r[3]}) for r in rows)
        for kind, lines in (("ridge", self.ridges), ("course", self.courses)):
            yield from ((line, {"kind": kind}) for line in lines)

    def _crs(self) -> str | None:
        return self.grid.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        interval = even_levels(self.grid.values, most=4 if sheet.cell else 14).step
        plain = ContourStyle.of({"crosses": False, "bands": "lines", **style})
        draft = contour(self.grid, interval=interval, spots=False)._draft(
            sheet, plain, "Forms of the ground"
        )
        frame, size = draft.plan.frame, draft.plan.letters.space
        styles = {"Ridge": (self.ridges, RED, DASHED), "Course": (self.courses, BLUE, ())}
        over: list[Item] = [
            Strokes(
                clip_lines(lines.with_points(frame.to_page(lines.points)), frame.box),
                pen=pen,
                dash=dash,
            )
            for lines, pen, dash in styles.values()
        ]
        for kind, rows in self._points.items():
            places = frame.to_page(rows[:, :2])
            places = places[shapely.intersects_xy(shapely.box(*frame.box), *places.T)]
            over.append(Marks(places, _MARKS[kind][0], size, pen=_MARKS[kind][1]))

        def explain(legend: Legend) -> None:
            for name, (_, pen, dash) in styles.items():
                legend.line(name, lambda line, p=pen, d=dash: Strokes(line, pen=p, dash=d))  # type: ignore[misc]
            for kind, (symbol, pen) in _MARKS.items():
                legend.mark(f"{kind.capitalize()} ({len(self._points[kind])})", symbol, size, pen)

        return Drawing([draft.page(over, shapely.union_all(footprints(over, 0)), explain)])
