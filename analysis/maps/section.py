"""A section through a surface: its profile, the band about it, and the data near the line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plotroom.analysis.maps.base import add_figures
from plotroom.analysis.maps.contours import heavy
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.lettering import BLUE, BROWN, GREEN
from plotroom.analysis.maps.shading import Fill
from plotroom.analysis.maps.style import MapStyle
from plotroom.display.drawing import Page, Sheet
from plotroom.display.items import Item, Marks, Raster, Strokes
from plotroom.display.polylines import Box, Floats, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import Shade

_MOST_POINTS = 600


@dataclass(frozen=True, kw_only=True)
class Section:
    """`heights` and the `margins` either side of them are given at rising `distances`."""

    distances: Floats
    heights: Floats
    margins: Floats
    points: Floats
    """The distance and height of each datum near the line."""
    name: str
    title: str
    subtitle: str
    band: str
    figures: Sequence[tuple[str, str]] = ()

    def page(self, sheet: Sheet, style: MapStyle) -> Page:
        stride = 1 + len(self.points) // _MOST_POINTS
        points = self.points[:0] if style.points is False else self.points[::stride]
        heights = np.r_[self.heights - self.margins, self.heights + self.margins, points[:, 1]]
        pad = 0.06 * np.ptp(heights) + 1e-6 * np.abs(heights).max() or 1.0
        extent = Box(0, heights.min() - pad, self.distances[-1], heights.max() + pad)
        title = self.title if style.title is None else style.title
        layout = MapLayout(
            sheet, extent, title=title, subtitle=self.subtitle, captions=[self.name], graph=True
        )
        (frame,), legend, letters = layout.frames, layout.legend, layout.lettering
        legend.heading("Section")
        if sheet.cell:
            fills = [Fill(Shade(strikes=".")), Fill(Shade(strikes="OX"))]
            legend.swatches([self.band, "Surface"], fills)
            items: list[Item] = [self._printed(frame, fills)]
        else:
            fill = Fill(Shade(0.08, colour=(226, 238, 190)), GREEN)
            legend.swatches([self.band], [fill])
            legend.line("Surface", lambda line: heavy(line, BROWN))
            items = self._drawn(frame, fill)
        if len(points):
            size = letters.space if sheet.cell else 0.6 * letters.height()
            legend.mark("Data near the line", "plus", size, BLUE)
            items.append(Marks(frame.to_page(points), "plus", size, pen=BLUE))
        add_figures(legend, self.figures)
        words = "Distance along the section" + (f", in {style.units}" if style.units else "")
        x, y = frame.box.centre[0], frame.box.y0 - letters.line() * (2.5 if sheet.cell else 2)
        items.append(letters.text(letters.shortened(words, frame.box.width), x, y, align="centre"))
        return layout.page(items)

    def _curves(self, frame: Frame) -> list[Floats]:
        return [
            frame.to_page(np.column_stack([self.distances, self.heights + side * self.margins]))
            for side in (-1, 0, 1)
        ]

    def _drawn(self, frame: Frame, fill: Fill) -> list[Item]:
        detail = frame.lettering.sheet.detail / 2
        low, middle, high = simplify(Polylines.of(self._curves(frame)), detail)
        return [
            *fill.items(Polylines.of([np.vstack([low, high[::-1]])])),
            Strokes.of([low, high], pen=GREEN),
            heavy(Polylines.of([middle]), BROWN),
        ]

    def _printed(self, frame: Frame, fills: Sequence[Fill]) -> Raster:
        x, y = frame.nodes()
        low, middle, high = (np.interp(x, *curve.T) for curve in self._curves(frame))
        cells = np.where((y[:, None] >= low) & (y[:, None] <= high), 0, np.nan)
        cells[np.abs(y[:, None] - middle).argmin(axis=0), np.arange(len(x))] = 1
        return Raster(cells.astype(np.float32), frame.box, tuple(fill.shade for fill in fills))
