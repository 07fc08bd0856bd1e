"""The order in which one pen draws its lines."""

import numpy as np

from plotroom.display.polylines import Point, Polylines

__all__ = ["route"]


def route(lines: Polylines, *, start: Point = (0, 0)) -> Polylines:
    """Return the same ink in an order that needs no more pen-up travel from `start`."""
    if not len(lines):
        return lines
    x, y = (lines.firsts - lines.firsts.min(axis=0)).T
    band = np.floor(y / (y.max() + 1) * np.sqrt(len(lines) / 3))
    swept = lines.take(np.lexsort([np.where(band % 2, -x, x), band]))
    return min(lines, swept, key=lambda order: _travel(order, start))


def _travel(lines: Polylines, start: Point) -> float:
    return float(np.hypot(*(lines.firsts - np.vstack([start, lines.lasts[:-1]])).T).sum())
