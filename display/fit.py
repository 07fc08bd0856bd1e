"""Moving, scaling and turning a page's items, and getting them onto a device's paper."""

from dataclasses import dataclass, replace

import numpy as np

from plotroom.display.drawing import Page
from plotroom.display.errors import warn
from plotroom.display.items import Area, Item, Marks, Raster, Strokes, Text
from plotroom.display.polylines import Box, Floats, Point
from plotroom.display.style import MAX_PEN_WIDTH, Shade

_SLACK = 1e-6
# A drawing that must shrink either way is turned only if that makes it this much larger.
_WORTH_TURNING = 1.1


@dataclass(frozen=True)
class Placement:
    """An optional quarter turn anticlockwise about the origin, then a scaling, then a shift."""

    scale: float = 1.0
    shift: Point = (0.0, 0.0)
    turned: bool = False

    def points(self, points: Floats) -> Floats:
        if self.turned:
            points = points[:, ::-1] * (-1, 1)
        return points * self.scale + self.shift

    def box(self, box: Box) -> Box:
        return Box.around(self.points(box.ring)) or box

    def item(self, item: Item) -> Item:
        """Return the item in its new place. Its patterns, lettering and pen scale with it."""
        if self == Placement():
            return item
        scale = self.scale
        pen = replace(item.pen, width=min(item.pen.width * scale, MAX_PEN_WIDTH))
        match item:
            case Strokes():
                lines = item.lines.with_points(self.points(item.lines.points))
                return Strokes(lines, pen=pen, dash=tuple(part * scale for part in item.dash))
            case Area():
                rings = item.rings.with_points(self.points(item.rings.points))
                return replace(item, rings=rings, shade=self._shade(item.shade), pen=pen)
            case Text():
                x, y = self.points(np.array([item.anchor]))[0]
                angle, pitch = item.angle + 90 * self.turned, item.pitch and item.pitch * scale
                height = item.height * scale
                return replace(
                    item, anchor=(x, y), height=height, angle=angle, pitch=pitch, pen=pen
                )
            case Marks():
                return Marks(self.points(item.points), item.symbol, item.size * scale, pen=pen)
            case Raster():
                cells = np.rot90(item.cells, -1) if self.turned else item.cells
                shades = tuple(map(self._shade, item.shades))
                return Raster(cells, self.box(item.box), shades, pen=pen)

    def page(self, page: Page, size: Point) -> Page:
        """Return a page of the given size with every item in its new place."""
        return Page(size, [self.item(item) for item in page.items])

    def _shade(self, shade: Shade) -> Shade:
        if not (hatch := shade.hatch):
            return shade
        spacing, angle = hatch.spacing * self.scale, hatch.angle + 90 * self.turned
        return replace(shade, hatch=replace(hatch, spacing=spacing, angle=angle))


def _room(ink: Box, size: Point) -> float:
    """Return the largest scale at which the ink fits."""
    return min(size[0] / max(ink.width, _SLACK), size[1] / max(ink.height, _SLACK))


def centred(ink: Box, size: Point, *, scale: float = 1.0, turned: bool = False) -> Placement:
    """Return the placement that puts the middle of `ink` in the middle of a page."""
    x, y = Placement(scale, turned=turned).box(ink).centre
    return Placement(scale, (size[0] / 2 - x, size[1] / 2 - y), turned)


def fit(page: Page, size: Point, *, may_turn: bool = False, fill: bool = False) -> Page:
    """Return a page of `size` that holds all of the ink. Nothing is ever cropped.

    The ink stays where it is if it can, and otherwise keeps its true size if it can. Turning and
    scaling down are warned of. With `fill`, the ink is made as large as the page allows.
    """
    ink = page.bounds
    if ink is None or (not fill and Box(0, 0, *size).grown(_SLACK).holds(ink)):
        return Page(size, page.items)
    upright, sideways = _room(ink, size), _room(ink, (size[1], size[0]))
    cramped = fill or upright < 1 - _SLACK
    turned = (
        may_turn and cramped and (sideways >= 1 > upright or sideways > _WORTH_TURNING * upright)
    )
    scale = sideways if turned else upright
    if not fill or max(ink.width, ink.height) < _SLACK:
        scale = min(scale, 1.0)
    room = f"{size[0]:.0f} x {size[1]:.0f} mm"
    if turned:
        warn(f"turned a quarter anticlockwise to suit the {room} that the device reaches")
    if scale < 1 - _SLACK and not fill:
        drawn = f"{ink.width:.0f} x {ink.height:.0f} mm"
        warn(f"scaled down to {100 * scale:.3g}%: the drawing is {drawn} and there is {room}")
    return centred(ink, size, scale=scale, turned=turned).page(page, size)


def uncropped(page: Page) -> Page:
    """Return the page, grown if need be to hold ink that lies beyond its edges."""
    ink = page.bounds
    if ink is None or page.box.grown(_SLACK).holds(ink):
        return page
    whole = Box.union([page.box, ink.grown(1.0)]) or ink
    size = whole.width, whole.height
    warn(f"some ink lies off the page, which was enlarged to {size[0]:.0f} x {size[1]:.0f} mm")
    return Placement(shift=(-whole.x0, -whole.y0)).page(page, size)
