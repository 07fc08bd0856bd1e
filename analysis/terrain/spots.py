"""Spot heights: choosing them, and lettering them clear of one another."""

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.overlays import footprints
from plotroom.analysis.maps.plan import Plan
from plotroom.analysis.terrain.land import sampled
from plotroom.analysis.terrain.summits import summits_of
from plotroom.analysis.terrain.triangulation import Triangulation
from plotroom.display.items import Item, Marks
from plotroom.display.polylines import Box, Floats

_MOST_CHOSEN = 40


def chosen_spots(source: Grid | Triangulation, prominence: float) -> Floats:
    """Return x, y and z of the peaks and pits that stand out by so much, the boldest first."""
    grid = source if isinstance(source, Grid) else sampled(source)
    found = np.vstack([summits_of(grid, prominence, sign).tops for sign in (1, -1)])
    spots = found[np.argsort(-found[:, 3], kind="stable")][:_MOST_CHOSEN, :3]
    if isinstance(source, Triangulation) and len(spots):
        corners = KDTree(source.points).query(spots[:, :2])[1]
        return np.column_stack([source.points[corners], source.heights[corners]])
    return spots


def draw_spots(spots: Floats, decimals: int, plan: Plan) -> tuple[list[Item], BaseGeometry]:
    """Return dots with their heights, as far as there is room, and the ground that they take."""
    letters, cell = plan.letters, plan.letters.sheet.cell
    size, margin = (cell[0], -0.01) if cell else (0.35 * letters.height(), 0.3 * letters.height())
    items: list[Item] = []
    taken: BaseGeometry = shapely.Polygon()
    for place, height in zip(plan.frame.to_page(spots[:, :2]), spots[:, 2], strict=True):
        (x, y), string = letters.snap(*place), f"{round(height, decimals) + 0:.{decimals}f}"
        string = f"{string} " if cell else string
        dot, gap = Marks(np.array([(x, y)]), "dot", size), 0.5 * letters.space + size / 2
        for text in (
            letters.text(string, x + gap * (0.5 if cell else 1), y, size=0.9),
            letters.text(string, x - gap * (0.5 if cell else 1), y, size=0.9, align="right"),
        ):
            patch = shapely.union_all(footprints([text], margin) + footprints([dot], 0))
            patch = patch.union(shapely.Point(x, y).buffer(size)).convex_hull
            if plan.frame.box.holds(Box(*patch.bounds)) and not patch.dwithin(
                taken, max(margin, 0)
            ):
                items += [dot, text]
                taken = taken | patch
                break
    return items, taken
