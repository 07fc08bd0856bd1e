"""From a survey to a grid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.grid import Grid, check_size
from plotroom.analysis.maps.ground import ground_near
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLUE, RED
from plotroom.analysis.maps.overlays import Points, View
from plotroom.analysis.maps.plan import window_of
from plotroom.analysis.maps.scales import round_step
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.products import Product
from plotroom.analysis.reports import readable
from plotroom.analysis.terrain.contouring import contour
from plotroom.analysis.terrain.draft import ContourStyle
from plotroom.analysis.terrain.gridding.method import Estimates, Method
from plotroom.analysis.terrain.gridding.scop import Scop
from plotroom.analysis.terrain.survey import Survey, spacing_of
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Floats
from plotroom.display.style import DASHED, check_range


def interpolate(
    survey: Survey,
    method: Method | None = None,
    *,
    cell: float | None = None,
    nodes: Sequence[int] | None = None,
    window: Sequence[float] | None = None,
    reach: float | None = None,
) -> "Gridding":
    """Estimate heights on a grid, by SCOP's method unless another is given.

    The grid has a `cell`, or so many `nodes` across and up. Nodes beyond `reach` of the data are
    holes; by default that is about one spacing of the points, unless a `window` is given.
    """
    grid = _lattice(survey, cell, nodes, window)
    x, y = np.meshgrid(grid.x, grid.y)
    wanted = np.ones(x.shape, dtype=bool)
    if reach != np.inf and (reach is not None or window is None):
        shapely.prepare(ground := ground_near(survey.points, reach))
        wanted = shapely.intersects_xy(ground, x, y)
    method = method or Scop()
    if wanted.any():
        found = _estimates(method, survey, np.column_stack([x[wanted], y[wanted]]))
    if not wanted.any() or np.isnan(found.heights).all():
        raise InputError("no node of the grid lies within reach of the data")

    def spread(values: Floats, name: str) -> Grid:
        whole = np.full(x.shape, np.nan)
        whole[wanted] = values
        return replace(grid, values=whole, name=name, crs=survey.crs)

    variance = (
        None if found.variances is None else spread(found.variances, f"Variance of {survey.name}")
    )
    return Gridding(spread(found.heights, survey.name), variance, survey, method, found.facts)


def _estimates(method: Method, survey: Survey, places: Floats) -> Estimates:
    found = method.estimate(survey, places)
    return replace(found, heights=survey.held(places, found.heights))


def _lattice(
    survey: Survey, cell: float | None, nodes: Sequence[int] | None, window: Sequence[float] | None
) -> Grid:
    extent = survey.extent if window is None else window_of(window)
    if not (extent.width and extent.height):
        raise InputError("the points cover no ground; give a window")
    if nodes is None:
        longest = max(extent.width, extent.height)
        usual = float(np.clip(spacing_of(survey.points) / 4, longest / 600, longest / 160))
        return Grid.over(extent, round_step(usual) if cell is None else cell)
    if cell is not None:
        raise InputError("give either the size of a cell or the number of nodes, not both")
    across, up = nodes[0], nodes[-1]
    check_range("the number of nodes on a side", min(across, up), 2)
    check_size(up, across)
    size = extent.width / (int(across) - 1), extent.height / (int(up) - 1)
    return Grid(np.zeros((int(up), int(across))), origin=extent[:2], cell=size)


@dataclass(frozen=True, eq=False)
class Gridding(Product):
    """A grid, and from kriging that of its `variance`."""

    grid: Grid
    variance: Grid | None
    survey: Survey = field(repr=False)
    method: Method
    _facts: dict[str, Any] = field(repr=False)

    def at(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats | None]:
        """Return the method's own heights at some places, and their variances if it has any."""
        places = np.stack(np.broadcast_arrays(x, y), axis=-1).reshape(-1, 2).astype(np.float64)
        found = _estimates(self.method, self.survey, places)
        return found.heights, found.variances

    def report(self) -> dict[str, Any]:
        values = self.grid.values
        return {
            "method": self._method_name.lower(),
            "n": len(self.survey),
            "columns": values.shape[1],
            "rows": values.shape[0],
            "cell": list(self.grid.cell),
            "holes": int(np.isnan(values).sum()),
            "lowest": float(np.nanmin(values)),
            "highest": float(np.nanmax(values)),
            **self._facts,
        }

    def summary(self) -> str:
        return readable({key: value for key, value in self.report().items() if key != "lags"})

    @property
    def _method_name(self) -> str:
        return type(self.method).__name__.replace("Scop", "SCOP")

    def _grid(self) -> Grid:
        return self.grid

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        choices = {"crosses": False, **style}
        levels: dict[str, Any] = {
            key: choices.pop(key) for key in ("levels", "interval") if key in choices
        }
        marking = MapStyle(points=choices.pop("points", None))
        chosen = ContourStyle.of(choices)
        pages = [self._page(self.grid, sheet, chosen, marking, levels)]
        if self.variance and np.ptp(self.variance.values[np.isfinite(self.variance.values)]):
            errors = self.variance.holding(np.sqrt(self.variance.values), "Standard error")
            plain = replace(chosen, shade=True, title=f"Standard error of {self.survey.name}")
            pages.append(self._page(errors, sheet, plain, marking, {"most": 10}))
        return Drawing(pages)

    def _page(
        self,
        grid: Grid,
        sheet: Sheet,
        style: ContourStyle,
        marking: MapStyle,
        levels: dict[str, Any],
    ) -> Page:
        if most := levels.pop("most", None):
            levels = {
                "interval": round_step(
                    float(np.nanmax(grid.values) - np.nanmin(grid.values)) / most
                )
            }
        subtitle = f"Gridded from {len(self.survey):,} points. Method: {self._method_name}"
        draft = contour(grid, spots=False, **levels)._draft(sheet, style, subtitle=subtitle)
        frame = draft.plan.frame
        view, points = View(frame, draft.relief.ground, marking), self.survey.points
        framed = shapely.intersects_xy(shapely.box(*frame.extent), *points.T)
        marks = Points(points[framed], pen=BLUE, printed=None)
        over: list[Item] = marks.draw(view, [])
        shown, breaks = bool(over), self.survey.breaks
        over.append(
            Strokes(
                clip_lines(breaks.with_points(frame.to_page(breaks.points)), frame.box),
                pen=RED,
                dash=DASHED,
            )
        )

        def explain(legend: Legend) -> None:
            if shown:
                marks.explain(legend, view)
            if len(breaks):
                legend.line("Break line", lambda line: Strokes(line, pen=RED, dash=DASHED))

        return draft.page(over, explain=explain)
