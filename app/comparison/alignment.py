"""Lining up a plot with another that was shifted, scaled or turned."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from plotroom.display.fit import Placement
from plotroom.display.items import Item
from plotroom.display.polylines import Box, Point

# Ink whose proportions are this far out is not the same drawing, whichever way it is turned.
_OUT_OF_PROPORTION = 0.1
_TURNS = {0: "", 1: "turned anticlockwise, ", 3: "turned clockwise, "}


@dataclass(frozen=True)
class Alignment:
    """Quarter turns anticlockwise about the origin, then a scaling, then a shift."""

    quarters: int = 0
    scale: float = 1.0
    shift: Point = (0.0, 0.0)

    def moved(self, items: Sequence[Item]) -> list[Item]:
        for _ in range(self.quarters):
            items = [Placement(turned=True).item(item) for item in items]
        return [Placement(self.scale, self.shift).item(item) for item in items]

    def __str__(self) -> str:
        x, y = self.shift
        return (
            f"{_TURNS[self.quarters]}scaled by {self.scale:.5g} and moved by ({x:.2f}, {y:.2f}) mm"
        )


def alignments(onto: Box | None, ink: Box | None) -> Iterator[Alignment]:
    """Yield the ways to bring one plot's box of ink onto another's, the likeliest first."""
    if onto is None or ink is None:
        return
    target = np.array([onto.width, onto.height])
    for quarters in _TURNS:
        box = ink
        for _ in range(quarters):
            box = Placement(turned=True).box(box)
        sides = np.array([box.width, box.height])
        scale = float(target @ sides / (sides @ sides)) if sides.any() and target.any() else 1.0
        if (
            not quarters
            or np.abs(sides * scale - target).max() <= _OUT_OF_PROPORTION * target.max()
        ):
            x, y = np.array(onto.centre) - np.array(box.centre) * scale
            yield Alignment(quarters, scale, (float(x), float(y)))
