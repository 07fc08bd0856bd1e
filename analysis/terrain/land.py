"""A grid or a triangulation as one smooth surface.

The surface is smoothed, and never its contours. Contours of one surface cannot cross.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.maps.plan import Plan
from plotroom.analysis.terrain.triangulation import Triangulation
from plotroom.display.errors import InputError
from plotroom.display.polylines import Box, Floats
from plotroom.display.style import check_range

MAX_SMOOTHING = 100
_PITCH, _MOST_NODES = 0.35, 1800
_TERRACE_PASSES, _FINE_ENOUGH = 20, 1_000_000


@dataclass(frozen=True)
class Land:
    """`at` gives a height anywhere, but the heights mean something only on the `ground`."""

    at: Callable[[Floats, Floats], Floats]
    ground: BaseGeometry

    @classmethod
    def of(cls, source: Grid | Triangulation, smoothing: int = 1) -> "Land":
        """With a `smoothing` of 0 the heights are linear; at 1 corners are rounded; more blurs."""
        check_range("the smoothing", smoothing, 0, MAX_SMOOTHING)
        if isinstance(source, Triangulation):
            grid = sampled(source)
            blur = smoothing and 1 + min(
                round(smoothing * (0.35 * source.spacing / grid.cell[0]) ** 2), 400
            )
            return cls(_spline(grid, blur), source.hull)
        return cls(_spline(source, smoothing), ground_of(source))

    @property
    def extent(self) -> Box:
        return Box(*self.ground.bounds)

    def projected(self, projection: Projection) -> "Land":
        """Return land in degrees laid flat. Its straight sides become curves."""

        def at(x: Floats, y: Floats) -> Floats:
            places = projection.inverse(np.column_stack([x.ravel(), y.ravel()]))
            west = self.extent.centre[0] - 180
            east, north = np.nan_to_num(places, posinf=0, neginf=0).T
            return self.at((east - west) % 360 + west, north).reshape(x.shape)

        outline = self.ground.segmentize(self.ground.length / 400)
        return Land(at, shapely.transform(outline, lambda each: projection.forward(*each.T)))

    def relief(self, plan: Plan) -> Relief:
        """Return the heights over a plan's frame, as finely as its device can show them."""
        frame, box = plan.frame, plan.frame.box
        x, y = frame.nodes()
        if not plan.letters.sheet.cell:
            pitch = max(
                _PITCH * plan.letters.height() / 2.25, max(box.width, box.height) / _MOST_NODES
            )
            x, y = (np.linspace(a, b, 2 + int((b - a) / pitch)) for a, b in (box[0::2], box[1::2]))
        places = frame.to_map(np.stack(np.meshgrid(x, y), axis=-1))
        relief = Relief(x, y, self.at(places[..., 0], places[..., 1]), plan.on_page(self.ground))
        shapely.prepare(relief.ground)
        if np.isnan(relief.shown).all():
            raise InputError("none of the heights lie within the window")
        return relief


def check_cells(grid: Grid) -> None:
    """Refuse a grid in which no three nodes enclose any ground."""
    known = np.isfinite(grid.values).astype(np.int8)
    if not (known[1:, 1:] + known[:-1, 1:] + known[1:, :-1] + known[:-1, :-1] >= 3).any():
        raise InputError("the grid has no cell with heights at its corners")


def relief_of(grid: Grid) -> Relief:
    """Return a grid for tracing in map coordinates, with straight lines across its cells."""
    check_cells(grid)
    return Relief(grid.x, grid.y[::-1], grid.values[::-1], shapely.box(*grid.edges))


def ground_of(grid: Grid) -> BaseGeometry:
    """Return the ground that a grid has heights for, without the steps in its outline."""
    relief = relief_of(grid)
    if np.isfinite(grid.values).all():
        return shapely.box(*grid.extent)
    flat = replace(relief, values=relief.values * 0)
    return flat.band(-1, 1).simplify(0.7 * min(grid.cell))


def sampled(triangles: Triangulation) -> Grid:
    """Return a triangulation's heights on a fine grid."""
    extent = Box(*triangles.hull.bounds)
    longest = max(extent.width, extent.height)
    grid = Grid.over(extent, np.clip(triangles.spacing / 4, longest / 1500, longest / 500))
    heights = triangles.at(*np.meshgrid(grid.x, grid.y))
    return replace(grid, values=heights, name=triangles.name, crs=triangles.crs)


def filled(values: Floats) -> Floats:
    """Return a grid's values with the nearest one in each hole."""
    if not (holes := np.isnan(values)).any():
        return values
    nearest = ndimage.distance_transform_edt(holes, return_distances=False, return_indices=True)
    return np.asarray(values[tuple(nearest)])


def _blurred(values: Floats) -> Floats:
    """Return one pass of the binomial filter. A plane is left as it is, even at the edges."""
    wide = np.pad(values, 1, "reflect", reflect_type="odd")
    wide = wide[:-2] + 2 * wide[1:-1] + wide[2:]
    return (wide[:, :-2] + 2 * wide[:, 1:-1] + wide[:, 2:]) / 16


def _without_terraces(values: Floats) -> Floats:
    """Smooth whole numbers within their rounding, which would otherwise make steps of a slope."""
    if values.size > _FINE_ENOUGH or np.ptp(values) < 20 or (values != np.rint(values)).any():
        return values
    smooth = values
    for _ in range(_TERRACE_PASSES):
        smooth = _blurred(smooth).clip(values - 0.49, values + 0.49)
    return smooth


def _spline(grid: Grid, smoothing: int) -> Callable[[Floats, Floats], Floats]:
    values = filled(grid.values)
    values = _without_terraces(values) if smoothing else values
    for _ in range(smoothing - 1):
        values = _blurred(values)
    values = np.pad(values, 1, "reflect", reflect_type="odd")
    # Level ground that lies just at a contour counts as above it, whatever the rounding.
    values = values + 1e-13 * np.abs(values).max()

    def at(x: Floats, y: Floats) -> Floats:
        steps = [(grid.y[0] - y) / grid.cell[1] + 1, (x - grid.x[0]) / grid.cell[0] + 1]
        order: Literal[1, 2] = 2 if smoothing else 1
        return np.asarray(
            ndimage.map_coordinates(
                values, np.array(steps), order=order, mode="nearest", prefilter=False
            )
        )

    return at
