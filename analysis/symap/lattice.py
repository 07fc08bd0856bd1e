"""Where a map's characters fall on the ground."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from plotroom.analysis.symap.parts import Parts
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Box, Floats, Ints, Point

MAX_CHARACTERS = 2_000_000
USUAL_TYPE = (10.0, 8.0)
_USUAL_INCHES, _MOST_INCHES = 13.0, 72.0


@dataclass(frozen=True)
class Window:
    """The ground that a map shows, and the inches to each of its units."""

    box: Box
    scale: float

    @classmethod
    def of(cls, parts: Parts) -> "Window":
        given, box = parts.electives, _extremes(parts)
        top, left, bottom, right = (given.value(14, k) or 0 for k in range(4))
        margins, span = np.array([left + right, top + bottom]), np.array([box.width, box.height])
        size = np.array([given.value(1, 1) or np.inf, given.value(1) or np.inf])
        room = size if np.isfinite(size).any() else np.full(2, _USUAL_INCHES)
        scale = given.value(13) or float(((room - margins) / span).min())
        spare = np.where(np.isfinite(size), size - margins - span * scale, 0)
        size = span * scale + margins + spare
        if not (scale > 0 and size.min() > 0):
            raise InputError("the margins of elective 14 leave no room for the map")
        # A map of a stated scale keeps its top left corner. Any other is centred.
        left, top = np.array([left, top]) + spare / 2 * (13 not in given)
        west, height = box.x0 - left / scale, size[1] / scale
        south = box.y0 - top / scale if parts.y_down else box.y1 + top / scale - height
        whole = Box(*map(float, (west, south, west + size[0] / scale, south + height)))
        if size.max() > _MOST_INCHES and 16 not in given:
            warn(f"made the map 13 inches instead of {size.max():.0f}; elective 16 allows over 72")
            scale *= _USUAL_INCHES / size.max()
        return cls(whole, float(scale))


def _extremes(parts: Parts) -> Box:
    if 2 in parts.electives:
        top, left, bottom, right = (parts.electives.value(2, k) or 0 for k in range(4))
        if not (left < right and (top < bottom if parts.y_down else bottom < top)):
            raise InputError(
                "elective 2 takes the top left corner of the window, then the bottom right"
            )
        return Box(left, min(top, bottom), right, max(top, bottom))
    shapes = [parts.outline] if parts.outline and not parts.conformant else parts.zones
    box = Box.around(shapely.get_coordinates(list(shapes)) if len(shapes) else parts.points)
    if box is None or not (box.width > 1e-9 * abs(box.x0) and box.height > 1e-9 * abs(box.y0)):
        raise InputError("nothing covers any ground; add an outline, or a window by elective 2")
    return box


@dataclass(frozen=True)
class Lattice:
    """Rows and columns count from 1, inside a border that is row and column 0."""

    window: Window
    per_inch: Point
    y_down: bool

    def __post_init__(self) -> None:
        if math.prod(self.shape) > MAX_CHARACTERS:
            raise InputError(
                f"the map passes the limit of {MAX_CHARACTERS:,} characters; make it smaller"
            )

    @property
    def cell(self) -> Floats:
        """The ground across one character, and down it."""
        return np.divide(1 / self.window.scale, self.per_inch)

    @property
    def shape(self) -> tuple[int, int]:
        box, (across, down) = self.window.box, self.cell
        return max(round(box.height / down), 1), max(round(box.width / across), 1)

    def steps(self, places: Floats) -> Floats:
        """Return the column and row of places, with their fractions."""
        box = self.window.box
        corner, sign = ((box.x0, box.y0), 1) if self.y_down else ((box.x0, box.y1), -1)
        return np.asarray((places - corner) / self.cell * (1, sign))

    def cells(self, places: Floats) -> Ints:
        """Return the row and column of places. Those on the top or left border are moved within."""
        steps = self.steps(places).clip(-1e9, 1e9)
        nearest = np.floor(steps + 0.5 + 1e-9).astype(np.int64)
        return np.asarray(np.where(steps > -1e-6, nearest.clip(1), nearest)[:, ::-1])

    def places(self, rows: Ints, columns: Ints) -> Floats:
        box, (across, down) = self.window.box, self.cell
        y = box.y0 + rows * down if self.y_down else box.y1 - rows * down
        return np.stack(np.broadcast_arrays(box.x0 + columns * across, y), axis=-1)

    @property
    def centres(self) -> Floats:
        """The place of every character, by row and column."""
        rows, columns = self.shape
        return self.places(np.arange(1, rows + 1)[:, None], np.arange(1, columns + 1))
