"""The finished block diagram."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.arrays import checked_places
from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.maps.contours import heavy
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.lettering import BLACK, BROWN, GREEN, RED
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.plan import SheetStyle
from plotroom.analysis.maps.scales import roundest
from plotroom.analysis.products import Product
from plotroom.analysis.terrain.contouring import even_levels
from plotroom.analysis.terrain.views import wires
from plotroom.analysis.terrain.views.block import Block
from plotroom.analysis.terrain.views.camera import Camera
from plotroom.analysis.terrain.views.margins import height_scale, north_point
from plotroom.analysis.terrain.views.shaded import shaded
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, unknown
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Bools, Box, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import Pen, check_range

LINES = ("rows", "columns", "diagonals", "contours", "none")
Stereo = Literal["pair", "anaglyph"]
_PARALLAX = 2.0
_POINTS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def view(
    grid: Grid,
    *,
    azimuth: float = 210.0,
    altitude: float = 30.0,
    distance: float | None = None,
    exaggeration: float | None = None,
    base: float | None = None,
    lines: str | Sequence[str] | None = None,
    step: float | None = None,
    levels: Sequence[float] | None = None,
    interval: float | None = None,
    stepped: bool = False,
    smoothing: int = 1,
    stereo: Stereo | None = None,
) -> "BlockDiagram":
    """See a grid from the bearing `azimuth`, at `altitude` degrees above the horizon.

    The view is isometric unless a `distance` is given, in diagonals of the block. `step` is how
    many cells lie between lines, and `base` the height of the block's underside.
    """
    check_range("the azimuth", azimuth, -360, 360)
    check_range("the altitude", altitude, 0, 90)
    check_range("the distance", 1 if distance is None else distance, 0.75, 1e6)
    check_range("the step", 1 if step is None else step, 0.01)
    contoured = levels is not None or interval is not None
    usual = ["none"] if stepped else ["contours"] if contoured else ["rows", "columns"]
    kinds = [lines] if isinstance(lines, str) else list(lines or usual)
    for kind in set(kinds) - {*LINES}:
        raise unknown("kind of lines", kind, LINES)
    if stereo not in (None, "pair", "anaglyph"):
        raise unknown("kind of stereo", stereo, ("pair", "anaglyph"))
    if np.isnan(grid.values).all():
        raise InputError("every value in the grid is missing")
    low, high = float(np.nanmin(grid.values)), float(np.nanmax(grid.values))
    rise, diagonal = high - low or abs(high) or 1.0, math.hypot(grid.edges.width, grid.edges.height)
    base = (
        (0 if stepped and low > 0 else roundest(low - 0.25 * rise, low - 0.1 * rise))
        if base is None
        else base
    )
    check_range("the base", base, -1e100, low)
    if exaggeration is None:
        exaggeration = roundest(*np.array([0.17, 0.24]) * diagonal / (high - base or 1))
    check_range("the exaggeration", exaggeration, 1e-200, 20 * diagonal / (high - base or 1))
    block = Block.of(grid, exaggeration, base, smoothing, stepped)
    if np.isnan(block.corners).all():
        raise InputError("the grid has no whole cell to stand on; try it as stepped")
    far = distance and distance * math.hypot(diagonal, 2 * block.base)
    camera = Camera.at(azimuth, altitude, far)
    chosen = even_levels(grid.values, levels, interval, 40)
    return BlockDiagram(
        azimuth % 360,
        altitude,
        exaggeration,
        base,
        grid,
        block,
        camera,
        kinds,
        step,
        chosen,
        stereo,
    )


@dataclass(frozen=True, eq=False)
class BlockDiagram(Product):
    azimuth: float
    altitude: float
    exaggeration: float
    base: float
    grid: Grid = field(repr=False)
    _block: Block = field(repr=False)
    _camera: Camera = field(repr=False)
    _kinds: Sequence[str]
    _step: float | None
    _levels: Levels = field(repr=False)
    _stereo: Stereo | None

    def seen(self, points: ArrayLike) -> Bools:
        """Say which rows of x, y and z the block does not hide."""
        return self._block.seen(
            self._block.placed(checked_places(points, "the points", 3)), self._camera
        )

    def report(self) -> dict[str, Any]:
        return {
            "azimuth": self.azimuth,
            "altitude": self.altitude,
            "projection": "perspective" if self._camera.distance else "isometric",
            "exaggeration": self.exaggeration,
            "base": self.base,
            "lowest": float(np.nanmin(self.grid.values)),
            "highest": float(np.nanmax(self.grid.values)),
        }

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        chosen, block = SheetStyle.of(style), self._block
        cameras = (
            [self._camera.swung(side * _PARALLAX) for side in (-1, 1)]
            if self._stereo
            else [self._camera]
        )
        paired = self._stereo == "pair" or (self._stereo is not None and sheet.cell is not None)
        outline = np.vstack([each.reshape(-1, 3) for each in (block.normals()[0], *block.walls())])
        box = Box.around(
            np.vstack([each.project(outline[np.isfinite(outline[:, 2])]) for each in cameras])
        )
        assert box
        layout = MapLayout(
            chosen.turned(sheet),
            Box(
                box.x0 - 0.02 * box.width,
                box.y0,
                box.x1 + box.width * (0.02 if paired else 0.1),
                box.y1,
            ),
            title=self.grid.name or "Block diagram" if chosen.title is None else chosen.title,
            subtitle=self._subtitle(),
            captions=("Left eye", "Right eye") if paired else ("",),
            framed=False,
            keyed=False,
            abreast=True,
        )
        frames, items = layout.frames * (1 if paired else len(cameras)), list[Item]()
        inks = (RED, GREEN) if self._stereo and not paired else (None, None)
        for camera, frame, ink in zip(cameras, frames, inks, strict=False):
            items += (
                [shaded(block, camera, frame)] if sheet.cell else self._inked(camera, frame, ink)
            )
        if not self._stereo:
            items += height_scale(block, self._camera, frames[0]) if self.altitude < 75 else []
        return Drawing([layout.page([*items, *north_point(self._camera, frames[0])])])

    def _subtitle(self) -> str:
        side = _POINTS[round(self.azimuth / 45) % 8]
        words = [
            f"Seen from the {side}, {self.altitude:g} degrees up",
            f"heights times {self.exaggeration:.4g}",
        ]
        if "contours" in self._kinds and self._levels.step:
            words.append(f"contours every {self._levels.step:g}")
        return "; ".join(words + ["red is the left eye's"] * (self._stereo == "anaglyph"))

    def _inked(self, camera: Camera, frame: Frame, ink: Pen | None) -> list[Item]:
        block, letters = self._block, frame.lettering
        unit = letters.height() / frame.scales[0]
        step = unit / 8

        def on_page(*parts: wires.Wires) -> Polylines:
            lines = Polylines.join(part.projected(camera) for part in parts)
            lines = simplify(lines.with_points(frame.to_page(lines.points)), letters.sheet.detail)
            return lines.take(np.flatnonzero(lines.lengths > letters.height() / 8))

        plain = [wires.draped(block, camera, plans, step) for plans in self._ruled(camera, unit)]
        bold: list[wires.Wires] = []
        if "contours" in self._kinds:
            for level, index in zip(self._levels.values, self._levels.index, strict=True):
                height = (level - block.centre[2]) * block.exaggeration
                lines = wires.draped(block, camera, wires.contours(block, height), step, height)
                (bold if index else plain).append(lines)
        outlines = wires.edges(block, camera, step, 0.9 * unit), wires.skylines(block, camera, step)
        return [
            Strokes(on_page(*plain), pen=ink or BROWN),
            heavy(on_page(*bold), ink or BROWN),
            Strokes(on_page(*outlines), pen=ink or BLACK),
        ]

    def _ruled(self, camera: Camera, unit: float) -> list[Polylines]:
        """Return the plans of the rows, columns and diagonals, by default a letter apart."""
        across, up = self.grid.cell
        # Of the two diagonals, the one that runs across the view shows the most.
        slant = np.array(
            [across, math.copysign(up, camera.axes[0, 0] * camera.axes[0, 1])]
        ) / math.hypot(across, up)
        ways = {
            "rows": ((1, 0), up),
            "columns": ((0, 1), across),
            "diagonals": (slant, across * abs(slant[1])),
        }
        kinds = [kind for kind in self._kinds if kind in ways]
        plans = []
        for direction, cell in (ways[kind] for kind in kinds):
            cells = self._step or unit * (0.95 if len(kinds) == 1 else 1.1) / cell
            if not self._step:
                cells = round(cells) if cells > 0.8 else 1 / round(1 / cells)
            plans.append(wires.ruled(self._block, np.array(direction, dtype=float), cells * cell))
        return plans
