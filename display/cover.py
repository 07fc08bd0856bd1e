"""Taking out the ink that opaque things lie over, since a pen cannot erase."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from plotroom.display.drawing import bounds_of
from plotroom.display.items import Area, Item, Raster
from plotroom.display.polylines import Box, Floats
from plotroom.display.region import Region

# Covers that share no more than this, in millimetres, with an item's box only adjoin it.
_TOUCH = 1e-6
_FIRST_BATCH = 6


class Cover(NamedTuple):
    """A region that hides the first `depth` items, or with `shading_only` just their shading."""

    depth: int
    region: Region
    shading_only: bool = False


def uncovered(items: Sequence[Item], covers: Sequence[Cover]) -> list[Item]:
    """Return what still shows of the items, shading first so that it is painted under the lines."""
    covers = [cover for cover in covers if cover.region.bounds]
    tree = shapely.STRtree([cover.region.geometry for cover in covers])
    boxes = np.array([cover.region.bounds for cover in covers]).reshape(-1, 4)
    depths = np.array([cover.depth for cover in covers])
    hides_lines = np.array([not cover.shading_only for cover in covers], dtype=bool)
    shown: list[Item] = []
    for depth, whole in enumerate(items):
        if (box := bounds_of(whole)) is None:
            continue
        over = tree.query(shapely.box(*box))
        over = over[(depths[over] > depth) & (hides_lines[over] | _is_shading(whole))]
        # In a crowd, the few covers that overlap an item most usually hide all of it.
        item: Item | None = whole
        batch = _FIRST_BATCH
        while item and len(over) and (box := bounds_of(item)):
            overlap = _overlaps(boxes[over], box)
            over = over[np.argsort(-overlap, kind="stable")[: np.count_nonzero(overlap)]]
            if len(over):
                item = Region.union(covers[k].region for k in np.sort(over[:batch])).hide(item)
            over, batch = over[batch:], batch * 8
        if item:
            shown.append(item)
    return sorted(shown, key=_painting_order)


def _painting_order(item: Item) -> float:
    """Shades that still overlap are translucent, and the darker is nearer to what both make."""
    return item.shade.tone if isinstance(item, Area) else -1 if isinstance(item, Raster) else 2


def _is_shading(item: Item) -> bool:
    return isinstance(item, Area | Raster)


def _overlaps(boxes: Floats, box: Box) -> Floats:
    """Return a measure of how much of `box` each of the boxes lies over: 0 for none."""
    reaches = ((boxes[:, :2] + _TOUCH < box[2:]) & (boxes[:, 2:] - _TOUCH > box[:2])).all(axis=1)
    shared = np.minimum(boxes[:, 2:], box[2:]) - np.maximum(boxes[:, :2], box[:2])
    overlap: Floats = np.where(reaches, (shared + _TOUCH).prod(axis=1), 0)
    return overlap
