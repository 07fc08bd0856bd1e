"""A grid as a solid block, in the space that the camera looks at."""

import math
from dataclasses import dataclass, field

import numpy as np

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.terrain.land import Land, check_cells
from plotroom.analysis.terrain.views.camera import Camera
from plotroom.analysis.terrain.views.rays import unobstructed
from plotroom.display.compiled import compiled
from plotroom.display.polylines import Bools, Floats, Point

_FEWEST_CELLS, _MOST_CELLS = 200, 500


@dataclass(frozen=True, eq=False)
class Block:
    """A lattice of cells about the origin, each solid from the `base` up to its four `corners`.

    Row 0 is the southern one, and a cell of NaN is missing. Heights are exaggerated.
    """

    corners: Floats = field(repr=False)
    cell: Point
    base: float
    centre: Floats
    """The x, y and z of the grid that lie at the origin."""
    exaggeration: float

    @classmethod
    def of(
        cls, grid: Grid, exaggeration: float, base: float, smoothing: int, stepped: bool
    ) -> "Block":
        """A `stepped` block has a flat top for each node. Otherwise the nodes are corners."""
        rows, columns = grid.values.shape
        stride = math.ceil(max(rows, columns) / _MOST_CELLS)
        box = grid.edges if stepped else grid.extent
        if stepped:
            tops = grid.values[::-1][stride // 2 :: stride, stride // 2 :: stride]
            corners = np.repeat(tops[..., None], 4, axis=2)
        else:
            check_cells(grid)
            finer = math.ceil(_FEWEST_CELLS / max(rows, columns)) if smoothing else 1
            across, up = (math.ceil((count - 1) * finer / stride) + 1 for count in (columns, rows))
            x, y = np.meshgrid(np.linspace(box.x0, box.x1, across), np.linspace(box.y0, box.y1, up))
            z = grid.at(x, y)
            z = Land.of(grid, smoothing).at(x, y) + 0 * z if smoothing else z
            corners = np.stack([z[:-1, :-1], z[:-1, 1:], z[1:, :-1], z[1:, 1:]], axis=2)
            corners[np.isnan(corners).any(axis=2)] = np.nan
        centre = np.array([*box.centre, (np.nanmax(grid.values) + base) / 2])
        cell = box.width / corners.shape[1], box.height / corners.shape[0]
        heights = (np.maximum(corners, base) - centre[2]) * exaggeration
        return cls(heights, cell, (base - centre[2]) * exaggeration, centre, exaggeration)

    @property
    def size(self) -> Floats:
        return np.asarray(np.multiply(self.corners.shape[1::-1], self.cell))

    def placed(self, points: Floats) -> Floats:
        """Return rows of the grid's x, y and z in the block's space."""
        return (points - self.centre) * (1, 1, self.exaggeration)

    def from_cells(self, steps: Floats, heights: Floats) -> Floats:
        """Return points, given their x and y in cells from the south-west corner."""
        return np.concatenate([steps * self.cell - self.size / 2, heights[..., None]], axis=-1)

    def heights(self, places: Floats) -> Floats:
        """Return the top of the block at rows of x and y, NaN where it is missing."""
        steps = (places[..., :2] + self.size / 2) / self.cell
        column, row = np.moveaxis(
            steps.clip(0, np.array(self.corners.shape[1::-1]) - 1).astype(int), -1, 0
        )
        u, v = steps[..., 0] - column, steps[..., 1] - row
        shares = np.stack([(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v], axis=-1)
        return np.asarray((self.corners[row, column] * shares).sum(axis=-1))

    def normals(self) -> tuple[Floats, Floats]:
        """Return the middle of each cell's top, and the way that it faces."""
        south_west, south_east, north_west, north_east = np.moveaxis(self.corners, 2, 0)
        east = (south_east + north_east - south_west - north_west) / (2 * self.cell[0])
        north = (north_west + north_east - south_west - south_east) / (2 * self.cell[1])
        steps = np.moveaxis(np.indices(east.shape, np.float64)[::-1], 0, 2) + 0.5
        facing = np.stack([-east, -north, east * 0 + 1], axis=2)
        return self.from_cells(steps, self.corners.mean(axis=2)), facing / np.linalg.norm(
            facing, axis=2, keepdims=True
        )

    def walls(self) -> tuple[Floats, Floats]:
        """Return the top and the bottom edge of every upright face, each as its two ends."""
        tops, bottoms = [], []
        around = np.pad(self.corners, ((1, 1), (1, 1), (0, 0)), constant_values=np.nan)
        for one, other, along in (
            (around[1:-1, :-1][..., [1, 3]], around[1:-1, 1:][..., [0, 2]], (0, 1)),
            (around[:-1, 1:-1][..., [2, 3]], around[1:, 1:-1][..., [0, 1]], (1, 0)),
        ):
            faces = ~((one == other) | (np.isnan(one) & np.isnan(other))).all(axis=2)
            first = np.argwhere(faces)[:, None, ::-1]
            ends = np.concatenate([first, first + along], axis=1).astype(np.float64)
            tops.append(self.from_cells(ends, np.fmax(one, other)[faces]))
            bottoms.append(
                self.from_cells(ends, np.nan_to_num(np.minimum(one, other)[faces], nan=self.base))
            )
        return np.vstack(tops), np.vstack(bottoms)

    def seen(self, points: Floats, camera: Camera, slack: float = 0) -> Bools:
        """Say which points the block does not hide. `slack` forgives a ray that grazes it."""
        scale = np.array([*self.cell, 1])
        starts, ways = (points + np.r_[self.size / 2, 0]) / scale, camera.towards(points) / scale
        seen = np.zeros(len(points), dtype=bool)
        top, least = float(np.nanmax(self.corners)), 1e-7 * float(self.size.max())
        compiled(unobstructed, when=len(points) > 500)(
            self.corners, top, starts, ways * min(self.cell), slack + least, seen
        )
        return seen
