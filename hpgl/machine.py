"""The state of a plotter, and the few motions that every instruction is made of."""

from typing import NamedTuple

import numpy as np

from plotroom.display.clip import clip_segments
from plotroom.display.items import Item
from plotroom.display.polylines import Box, Point
from plotroom.display.style import MAX_PEN_WIDTH, Pen
from plotroom.display.tally import Tally
from plotroom.hpgl.faults import Error, Refusal
from plotroom.hpgl.frame import Frame
from plotroom.hpgl.lexer import ETX, Lexer
from plotroom.hpgl.model import Model
from plotroom.hpgl.recorder import LineType, Recorder, Style
from plotroom.hpgl.settings import Fills, Lettering, Lines, Palette, Status

Vertex = tuple[float, float, bool]
"""A point of a polygon, and whether the edge that leads to it was given with the pen down."""


class Sheet(NamedTuple):
    """A finished page. Its items and limits are in millimetres from the plotter's origin."""

    limits: Box
    items: list[Item]


class Machine:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.lexer = Lexer(model)
        self.frame = Frame(model.bed)
        self.status, self.palette = Status(), Palette()
        self.lines, self.fills, self.lettering = Lines(), Fills(), Lettering()
        # Plots that never choose a pen were drawn with the one left in the holder.
        self.pen = 1
        self.down = self.relative = False
        self.position: Point = (0.0, 0.0)
        """Where the pen was told to go, which may be outside the window."""
        self.actual: Point = (0.0, 0.0)
        self.margin: Point = (0.0, 0.0)
        """Where a carriage return goes back to."""
        self.polygon: list[list[Vertex]] = []
        self.polygon_offset = 0
        """Where in the stream the shape in the polygon buffer began."""
        self.in_polygon = False
        self.has_edges = model.real
        self.encoded_as_utf8 = False

        self.mnemonic, self.offset = "", 0
        self.tally = Tally()
        self.replies: list[str] = []
        self.sheets: list[Sheet] = []
        self.sheets_ended = 0
        """How many times the paper has been changed, blank or not."""
        self.style_is_stale = False
        self._recorder = Recorder(model.unit, self._style())
        self.restore_defaults()

    def restore_defaults(self) -> None:
        """Do what DF does."""
        self.lines, self.fills, self.lettering = Lines(), Fills(), Lettering()
        if self.model.hpgl2:
            self.lettering.draws_terminator = False
        else:
            self.lettering.size = (0.75, 1.5)
        self.frame.scale(())
        self.frame.window = None
        self.lexer.terminator = ETX
        self.status.error_mask, self.status.digitising = Status.error_mask, False
        self.relative = self.in_polygon = False
        self.polygon, self.margin = [], self.position

    @property
    def paper(self) -> Recorder:
        """The recorder, ready to draw in the current style."""
        if self.style_is_stale:
            self._recorder.use(self._style())
            self.style_is_stale = False
        return self._recorder

    @property
    def recorder(self) -> Recorder:
        """The recorder, for what does not draw."""
        return self._recorder

    @property
    def window(self) -> Box:
        """The window, cut to the hard-clip limits."""
        limits = self.frame.limits
        low, high = limits[:2], limits[2:]
        corners = np.reshape(self.frame.window or limits, (2, 2)).clip(low, high)
        return Box(*corners.ravel().tolist())

    def note(self, remark: str) -> None:
        self.tally.add(remark, self.offset)

    def fault(self, error: Error, remark: str | None = None) -> None:
        """Signal an error, as the status byte and OE will show it."""
        self.note(remark or f"{self.mnemonic}: {error.meaning}")
        status = self.status
        if status.error_mask >> (error - 1) & 1 and (
            not status.error or self.model.keeps_last_error
        ):
            status.error = error

    def in_range(self, x: float, y: float) -> bool:
        most = self.model.largest
        return -most - 1 <= x < most + 1 and -most - 1 <= y < most + 1

    def locate(self, x: float, y: float, *, relative: bool) -> Point:
        """Return the plotter position of a point in current units, or refuse it."""
        frame = self.frame
        if self.model.real and not self.in_range(x, y):
            raise Refusal
        if not frame.scaling and not self.model.hpgl2:
            x, y = x // 1, y // 1
        if relative:
            x, y = self.position[0] + x * frame.factor[0], self.position[1] + y * frame.factor[1]
        else:
            x, y = frame.to_plotter(x, y)
        if not self.in_range(x, y):
            raise Refusal
        return x, y

    def go(self, points: list[Point], *, down: bool) -> None:
        """Take the pen through the points, or add them to the polygon being defined."""
        if self.in_polygon:
            for x, y in points:
                self.polygon[-1].append((x, y, down and bool(self.polygon[-1])))
        else:
            if self.status.lever_up:
                raise Refusal(Error.PINCH_WHEELS_UP)
            if down:
                self.paper.trace(self.position, points)
            else:
                self._recorder.lift()
            if self.model.real:
                self._follow(points, down)
        self.position = self.margin = points[-1]

    def end_sheet(self) -> None:
        self.sheets_ended += 1
        if items := self._recorder.take_items():
            self.sheets.append(Sheet(self.sheet_limits, items))

    @property
    def sheet_limits(self) -> Box:
        return Box(*(side * self.model.unit for side in self.frame.bed.limits))

    def current_pen(self) -> Pen | None:
        speed = self.lines.speeds.get(self.pen, self.lines.speeds.get(None))
        if not self.model.hpgl2:
            return Pen(self.pen, width=self.model.pen_width, speed=speed) if self.pen else None
        palette = self.palette
        usual = 0.1 if palette.widths_are_relative else 0.35
        width = palette.widths.get(self.pen, palette.widths.get(None, usual))
        if palette.widths_are_relative:
            width *= self.frame.diagonal * self.model.unit / 100
        return Pen(self.pen, palette.colour(self.pen), min(width, MAX_PEN_WIDTH), speed)

    def _follow(self, points: list[Point], down: bool) -> None:
        """Move the real pen, which stops at the edge of the window."""
        here, edges, asked = self.position, self.frame.limits, self.frame.window
        for point in points:
            spot = Box(*point, *point)
            if edges.holds(spot) and (not asked or asked.holds(spot)):
                self.actual = point
            else:
                _, ends, visible = clip_segments(np.array([here]), np.array([point]), self.window)
                self.actual = (ends[0, 0], ends[0, 1]) if visible[0] else self.actual
            if watcher := self._recorder.watcher:
                unit = self.model.unit
                watcher.move(self.actual[0] * unit, self.actual[1] * unit, down=down)
            here = point

    def _style(self) -> Style:
        frame = self.frame
        x, y = frame.unturning()[1].tolist() if frame.turns else (0.0, 0.0)
        edges = frame.limits if self.has_edges else None
        return Style(
            self.current_pen(), self._line_type(), frame.window, edges, frame.turns, (x, y)
        )

    def _line_type(self) -> LineType:
        lines = self.lines
        if not lines.type:
            return LineType(dots_only=lines.type == 0)
        unit = 1 / self.model.unit if lines.length_in_mm else self.frame.diagonal / 100
        shares = lines.pattern(abs(lines.type))
        pattern = tuple(share * lines.length * unit / sum(shares) for share in shares)
        return LineType(pattern, adaptive=lines.type < 0)
