"""Setting heights into gaps in contours, where the line is straight and the way is clear."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.shapes import lines_of
from plotroom.display.items import Text
from plotroom.display.letter import text_width
from plotroom.display.polylines import Bools, Floats, Polylines
from plotroom.display.style import Pen

_HEIGHTS_APART = 50
"""The distance between labels on one line, in letter heights."""
_STRAIGHT_ENOUGH = 0.95
_MOST_TRIALS = 60


@dataclass
class ContourLabeller:
    """Labels lines one at a time. A label keeps within `ground` and off all the `obstacles`.

    The first obstacles are the lines themselves, in the order of the numbers given to `label`. Any
    that are `yielding` may be lettered over, and are cut afterwards.
    """

    ground: BaseGeometry
    obstacles: shapely.STRtree
    yielding: Bools
    height: float
    pen: Pen
    uphill: bool = False
    """Whether figures follow the curve with their heads to its left, or else stand upright."""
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
            shares = np.linspace(-0.5, 0.5, 5 if self.uphill else 2)
            paths = np.stack([point_at(line, along, trials + each * gap) for each in shares], 1)
            boxes = np.asarray(
                shapely.buffer(shapely.linestrings(paths), 0.75 * self.height, cap_style="flat")
            )
            starts, ends = paths[:, 0], paths[:, -1]
            best = self._best(number, ends - starts, boxes, gap)
            if best is not None:
                if self.uphill:
                    self._set_along(string, line, along, trials[best])
                else:
                    self._set(string, starts[best], ends[best])
                self.boxes.append(boxes[best])
                cuts += [trials[best] - gap / 2, trials[best] + gap / 2]
        stops = np.append(cuts, length)
        return whole.cut(np.zeros(len(stops) // 2, dtype=np.int64), stops[0::2], stops[1::2])

    def cleared(self, line: Floats) -> Polylines:
        """Return a line that yields, without the parts that labels stand on."""
        whole = shapely.LineString(line)
        over = [box for box in self.boxes if box.intersects(whole)]
        left = lines_of(whole - shapely.union_all(over)) if over else Polylines.of([line])
        return left.take(np.flatnonzero(left.lengths > self.height / 2))

    def _best(
        self, number: int, chords: Floats, boxes: NDArray[np.object_], gap: float
    ) -> int | None:
        straightness = np.hypot(*chords.T) / gap
        free = (straightness > _STRAIGHT_ENOUGH) & shapely.contains(self.ground, boxes)
        trial, obstacle = self.obstacles.query(boxes, predicate="intersects")
        gives_way = self.yielding[obstacle]
        free[trial[(obstacle != number) & ~gives_way]] = False
        cost = 0.6 * np.bincount(trial[gives_way], minlength=len(chords))
        if self.uphill:
            # A figure that is upside down is right, but one that is not is easier to read.
            cost += 1 - chords[:, 0] / gap
            free &= shapely.contains(
                self.ground, shapely.buffer(boxes, self.height / 2, quad_segs=1)
            )
        if self.boxes:
            free[shapely.STRtree(self.boxes).query(boxes, "dwithin", self.height)[0]] = False
        if not free.any():
            return None
        off_centre = np.abs(np.linspace(-1, 1, len(chords)))
        return int(np.where(free, 20 * (1 - straightness) + off_centre + cost, np.inf).argmin())

    def _set_along(self, string: str, line: Floats, along: Floats, middle: float) -> None:
        widths = np.array([text_width(figure, self.height) for figure in string])
        stops = middle + np.cumsum(widths) - widths / 2 - widths.sum() / 2
        behind, ahead = (point_at(line, along, stops + side * self.height) for side in (-1, 1))
        angles = np.degrees(np.arctan2(*(ahead - behind).T[::-1]))
        centres = (behind + ahead) / 4 + point_at(line, along, stops) / 2
        self.texts += map(self._text, string, centres, angles)

    def _set(self, string: str, start: Floats, end: Floats) -> None:
        run, rise = end - start
        angle = (np.degrees(np.arctan2(rise, run)) + 90) % 180 - 90
        self.texts.append(self._text(string, (start + end) / 2, angle))

    def _text(self, string: str, centre: Floats, angle: float) -> Text:
        x, y = centre
        return Text(
            string,
            (x, y),
            self.height,
            angle=float(angle),
            align="centre",
            valign="middle",
            pen=self.pen,
        )


def point_at(line: Floats, along: Floats, distances: Floats) -> Floats:
    """Return the points at some distances along a line whose own points lie at `along`."""
    return np.column_stack([np.interp(distances, along, axis) for axis in line.T])
