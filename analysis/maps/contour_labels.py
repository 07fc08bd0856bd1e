"""Setting heights into gaps in contours, where the line is straight and the way is clear."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from plotroom.display.items import Text
from plotroom.display.letter import text_width
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.style import Pen

_HEIGHTS_APART = 50
"""The distance between labels on one line, in letter heights."""
_STRAIGHT_ENOUGH = 0.95
_MOST_TRIALS = 60


@dataclass
class ContourLabeller:
    """Labels lines one at a time. A label keeps within `ground` and off all the `obstacles`.

    The first obstacles are the lines themselves, in the order of the numbers given to `label`.
    """

    ground: BaseGeometry
    obstacles: shapely.STRtree
    height: float
    pen: Pen
    texts: list[Text] = field(default_factory=list)
    boxes: list[BaseGeometry] = field(default_factory=list)

    def label(self, number: int, line: Floats, string: str) -> Polylines:
        """Label a line where it can be, and return what is left of it between the gaps."""
        whole = Polylines.of([line])
        along = np.cumsum(whole.steps)
        length, gap = along[-1], text_width(string, self.height) + 0.7 * self.height
        if length < 2 * gap:
            return whole
        count = max(1, round(length / (_HEIGHTS_APART * self.height)))
        cuts = [0.0]
        for section in range(count):
            low, high = np.array([section, section + 1]) * length / count
            trials = np.linspace(max(low, cuts[-1]) + 0.9 * gap, high - 0.9 * gap, _MOST_TRIALS)
            if trials[0] > trials[-1]:
                continue
            starts, ends = (point_at(line, along, trials + side * gap / 2) for side in (-1, 1))
            best = self._best(number, starts, ends, gap)
            if best is not None:
                self._set(string, starts[best], ends[best])
                cuts += [trials[best] - gap / 2, trials[best] + gap / 2]
        stops = np.append(cuts, length)
        return whole.cut(np.zeros(len(stops) // 2, dtype=np.int64), stops[0::2], stops[1::2])

    def _best(self, number: int, starts: Floats, ends: Floats, gap: float) -> int | None:
        straightness = np.hypot(*(ends - starts).T) / gap
        boxes = self._boxes(starts, ends)
        free = (straightness > _STRAIGHT_ENOUGH) & shapely.contains(self.ground, boxes)
        trial, obstacle = self.obstacles.query(boxes, predicate="intersects")
        free[trial[obstacle != number]] = False
        if self.boxes:
            free[shapely.STRtree(self.boxes).query(boxes, "dwithin", self.height)[0]] = False
        if not free.any():
            return None
        off_centre = np.abs(np.linspace(-1, 1, len(starts)))
        return int(np.where(free, 20 * (1 - straightness) + off_centre, np.inf).argmin())

    def _boxes(self, starts: Floats, ends: Floats) -> NDArray[np.object_]:
        chords = shapely.linestrings(np.stack([starts, ends], axis=1))
        return np.asarray(shapely.buffer(chords, 0.75 * self.height, cap_style="flat"))

    def _set(self, string: str, start: Floats, end: Floats) -> None:
        (run, rise), (x, y) = end - start, (start + end) / 2
        angle = (np.degrees(np.arctan2(rise, run)) + 90) % 180 - 90
        text = Text(
            string,
            (x, y),
            self.height,
            angle=float(angle),
            align="centre",
            valign="middle",
            pen=self.pen,
        )
        self.texts.append(text)
        self.boxes.append(self._boxes(start[None], end[None])[0])


def point_at(line: Floats, along: Floats, distances: Floats) -> Floats:
    """Return the points at some distances along a line whose own points lie at `along`."""
    return np.column_stack([np.interp(distances, along, axis) for axis in line.T])
