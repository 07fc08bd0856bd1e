"""The paper: turns what the pen does, in plotter units, into display-list items in millimetres."""

import math
from array import array
from dataclasses import dataclass
from itertools import chain
from typing import Protocol

import numpy as np

from plotroom.display.clip import clip_lines, clip_rings
from plotroom.display.dash import FINEST_PATTERN, dash_lines, runs_together
from plotroom.display.errors import InputError
from plotroom.display.hatch import hatch_area
from plotroom.display.items import Area, FillRule, Item, Strokes, Text
from plotroom.display.letter import letter, rotation
from plotroom.display.polylines import Box, Floats, Point, Polylines
from plotroom.display.style import Dash, Pen, Shade

FREE_POINTS, POINTS_A_BYTE = 100_000, 100
"""Curves, dashes and fills may come to this many points, and this many more for each byte read."""


class Watcher(Protocol):
    """Follows the pen, in millimetres, to tell how long things take."""

    def move(self, x: float, y: float, *, down: bool) -> None: ...
    def draw(self, lines: Polylines) -> None: ...
    def dash(self, count: float) -> None: ...
    def take(self, pen: Pen | None) -> None: ...


@dataclass(frozen=True)
class LineType:
    pattern: Dash = ()
    """In plotter units."""
    adaptive: bool = False
    """Whether each segment holds a whole number of patterns."""
    dots_only: bool = False


@dataclass(frozen=True)
class Style:
    """Everything that decides what ink a move leaves."""

    pen: Pen | None
    line_type: LineType
    window: Box | None
    edges: Box | None
    turns: int
    shift: Point


class Recorder:
    def __init__(self, unit: float, style: Style) -> None:
        self.unit = unit
        self.watcher: Watcher | None = None
        self.allowance = float(FREE_POINTS)
        self.spent = 0.0
        self.reach: Box | None = None
        """The box round the lines drawn, lettering apart, in plotter units."""
        self.without_pen = self.outside_window = False
        self.length_kept = self.length_lost = 0.0
        """How much line lay within the paper's edges, and how much beyond them."""
        self.inked = False
        self._items: list[Item] = []
        self._style = style
        self._points, self._starts = array("d"), array("q")
        self._open = False

    def use(self, style: Style) -> None:
        if style != self._style:
            self._flush()
            self._style = style

    def spend(self, points: float) -> None:
        """Count points that are about to be generated against the allowance."""
        if not self.spent + points <= self.allowance:
            raise InputError(
                f"curves, dashes and fills pass the limit of {FREE_POINTS:,} points"
                f" and {POINTS_A_BYTE} more for each byte of the plot"
            )
        self.spent += points

    @property
    def in_line(self) -> bool:
        """Whether the pen is at the end of a line that it may go on with."""
        return self._open

    def lift(self) -> None:
        self._open = False

    def trace(self, start: Point, points: list[Point]) -> None:
        """Draw on from `start` through the points."""
        if not self._open:
            self._starts.append(len(self._points) // 2)
            self._points.extend(start)
            self._open = True
        self._points.extend(chain.from_iterable(points))
        if self.watcher and self._style.line_type.pattern:
            self._time_dashes(sum(map(math.dist, [start, *points], points)))
        self.inked |= self._style.pen is not None

    def add_lines(
        self, lines: Polylines, *, onward: bool = False, leave_open: bool = False
    ) -> None:
        """Draw lines in the current line type. With `onward`, the first continues an open one."""
        if len(lines):
            starts = lines.offsets[int(onward and self._open) : -1] + len(self._points) // 2
            self._starts.frombytes(starts.tobytes())
            self._points.frombytes(lines.points.tobytes())
            self.inked |= self._style.pen is not None
            if self.watcher:
                self.watcher.draw(lines.with_points(lines.points * self.unit))
                self._time_dashes(float(lines.steps.sum()))
        self._open = leave_open and bool(len(lines))

    def add_lettering(self, lines: Polylines) -> None:
        """Draw lines solid, whatever the line type."""
        self._flush()
        if self.watcher:
            self.watcher.draw(lines.with_points(lines.points * self.unit))
        self._keep(lines, ())

    def add_text(self, string: str, origin: Point, size: Point, angle: float, slant: float) -> None:
        """Letter characters of a (width, height) in fixed cells. It stays text if it is whole."""
        (width, height), style = size, self._style
        shape = np.array([[width, 0], [height * slant, height]]) @ rotation(angle)
        body = Box(0, -0.5, 1.5 * len(string), 1.5).ring @ shape + origin
        whole = all(not box or box.holds(Box.around(body) or box) for box in self._bounds())
        if not (whole and style.pen and width > 0 and height > 0 and abs(slant) < 100):
            lines = letter(Text(string, (0, 0), 1, pitch=1.5))
            self.spend(len(lines.points) / 10)
            self.add_lettering(lines.with_points(lines.points @ shape + origin))
            return
        self._flush()
        x, y = self._on_paper(np.array([origin], dtype=float))[0]
        text = Text(
            string,
            (x, y),
            height * self.unit,
            angle=(angle + 90 * style.turns) % 360,
            slant=math.degrees(math.atan(slant)),
            pitch=1.5 * width * self.unit,
            pen=style.pen,
        )
        self._add(text)
        if self.watcher:
            self.watcher.draw(letter(text, quiet=True))

    def add_area(self, rings: Polylines, shade: Shade, rule: FillRule) -> None:
        self._flush()
        if self._style.pen is None:
            self.without_pen = True
            return
        window, edges = self._bounds()
        rings = clip_rings(rings, window) if window else rings
        if edges:
            whole, rings = rings, clip_rings(rings, edges)
            self._count_clipped(whole, rings)
        if bounds := rings.bounds:
            self.reach = Box.union([self.reach, bounds])
            # A pen device will hatch it, with some four lines to the millimetre.
            self.spend(8 * self.unit * min(bounds.width, bounds.height))
            rings = rings.with_points(self._on_paper(rings.points))
            area = Area(rings, shade, pen=self._style.pen, rule=rule)
            self._add(area)
            if self.watcher:
                self.watcher.draw(hatch_area(area, area.pen.width))

    def items(self) -> list[Item]:
        """Return the page so far, leaving a line under way free to go on."""
        before = dict(vars(self))
        self._items = list(self._items)
        self._flush()
        items = self._items
        vars(self).update(before)
        return items

    def take_items(self) -> list[Item]:
        """Return the page, and start a blank one."""
        self._flush()
        items, self._items, self.inked = self._items, [], False
        return items

    def _bounds(self) -> tuple[Box | None, Box | None]:
        return self._style.window, self._style.edges

    def _on_paper(self, points: Floats) -> Floats:
        if self._style.turns:
            points = points @ rotation(90 * self._style.turns)
        return (points + self._style.shift if any(self._style.shift) else points) * self.unit

    def _add(self, item: Item) -> None:
        self._items.append(item)
        self.inked = True

    def _flush(self) -> None:
        self._open = False
        if not self._starts:
            return
        points = np.frombuffer(self._points).reshape(-1, 2)
        lines = Polylines(points, np.append(self._starts, len(points))).without_repeats()
        self._points, self._starts = array("d"), array("q")
        self.reach = Box.union([self.reach, lines.bounds])
        kind = self._style.line_type
        width = max(self._style.pen.width if self._style.pen else 0, 2 * FINEST_PATTERN)
        pattern = () if runs_together(kind.pattern, width / self.unit) else kind.pattern
        if kind.dots_only:
            lines, pattern = Polylines.of_dots(lines.points), ()
        elif pattern:
            self.spend(float(lines.steps.sum()) / sum(pattern) * len(pattern))
            if kind.adaptive:
                lines, pattern = _adaptive_dashes(lines, pattern), ()
        self._keep(lines, pattern)

    def _count_clipped(self, whole: Polylines, left: Polylines) -> None:
        kept = float(left.steps.sum()) + len(left)
        self.length_kept += kept
        if left is not whole:
            self.length_lost += max(float(whole.steps.sum()) + len(whole) - kept, 0)

    def _time_dashes(self, length: float) -> None:
        pattern = self._style.line_type.pattern
        if self.watcher and sum(pattern) * self.unit >= FINEST_PATTERN:
            self.watcher.dash(length / sum(pattern) * len(pattern) / 2)

    def _keep(self, lines: Polylines, pattern: Dash) -> None:
        """Clip lines and put them on the page."""
        pen, (window, edges) = self._style.pen, self._bounds()
        if pen is None or lines.bounds is None:
            self.without_pen |= pen is None
            return
        if any(box and not box.holds(lines.bounds) for box in (window, edges)):
            # The pattern runs on where the line is hidden, so it must be laid down first.
            lines, pattern = dash_lines(lines, pattern), ()
        if window:
            lines = clip_lines(lines, window)
            self.outside_window |= not len(lines)
        if edges:
            whole, lines = lines, clip_lines(lines, edges)
            self._count_clipped(whole, lines)
        if len(lines):
            dash = tuple(part * self.unit for part in pattern)
            self._add(Strokes(lines.with_points(self._on_paper(lines.points)), pen=pen, dash=dash))


def _adaptive_dashes(lines: Polylines, pattern: Dash) -> Polylines:
    """Dash each segment with a whole number of patterns, half of the first dash at either end."""
    starts, ends = lines.segments()
    lengths = np.hypot(*(ends - starts).T)
    repeats = np.maximum(np.rint(lengths / sum(pattern)), 1)
    # Dash stand-ins that are a whole number of patterns long, each on a row of its own.
    rows = np.arange(len(starts), dtype=float)
    flat = Polylines.of_segments(np.c_[0 * rows, rows], np.c_[repeats * sum(pattern), rows])
    dashes = dash_lines(flat, pattern, phase=pattern[0] / 2)
    row = np.rint(dashes.points[:, 1]).astype(np.intp)
    share = dashes.points[:, :1] / (repeats[row, None] * sum(pattern))
    return dashes.with_points(starts[row] + share * (ends - starts)[row])
