"""What tracing finds on a sheet, in millimetres from its lower left corner."""

from dataclasses import dataclass

import numpy as np

from plotroom.devices.scanner.lines.network import nodes_of, tips_of
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.items import Area, Item, Marks, Strokes
from plotroom.display.polylines import Floats, Point, Polylines
from plotroom.display.style import Pen


@dataclass(frozen=True, eq=False)
class Layer:
    """All that is drawn in one ink. The `pen` has its colour and its measured line width."""

    pen: Pen
    strokes: Polylines
    """The lines as a pen would draw them, straight on through crossings."""
    dots: Floats
    dot_sizes: Floats
    """The diameter of each dot."""
    patches: Polylines
    """The outlines of solid ink. A ring inside another is a hole."""
    chains: Polylines
    """The lines from node to node, with a rim inside each patch. Faces are made of these."""


@dataclass(frozen=True, eq=False)
class Tracing:
    """A layer for each ink on a sheet of the given size. A blank sheet has none."""

    size: Point
    layers: tuple[Layer, ...]

    @property
    def strokes(self) -> Polylines:
        """The strokes of every ink."""
        return Polylines.join(layer.strokes for layer in self.layers)

    @property
    def chains(self) -> Polylines:
        """The chains of every ink."""
        return Polylines.join(layer.chains for layer in self.layers)

    @property
    def dangles(self) -> Floats:
        """The ends that meet no other line."""
        chains = self.chains
        return tips_of(chains).compress(nodes_of(chains)[1] == 1, axis=0)

    def draw(self, sheet: Sheet | None = None, /) -> Drawing:
        """Return the tracing at true size, whatever the sheet, with a pen for each ink."""
        items: list[Item] = []
        for layer in self.layers:
            if len(layer.patches):
                items.append(Area(layer.patches, pen=layer.pen))
            if len(layer.strokes):
                items.append(Strokes(layer.strokes, pen=layer.pen))
            # A mark is sized along the middle of the pen, which adds its own width.
            step = layer.pen.width / 4
            sizes = np.maximum(np.round(layer.dot_sizes / step) - 4, 0) * step
            for size in np.unique(sizes).tolist():
                items.append(Marks(layer.dots[sizes == size], "dot", size, pen=layer.pen))
        return Drawing.of(self.size, items)
