"""Pages and drawings, and the sheet that an engine lays its map out on."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Protocol, runtime_checkable

from plotroom.display.errors import InputError
from plotroom.display.items import MAX_LENGTH, Area, Item, Marks, Raster, Strokes, Text
from plotroom.display.letter import letter
from plotroom.display.polylines import Box, Point
from plotroom.display.style import check_range


def _checked_size(size: Point) -> Point:
    width, height = size
    check_range("a page's width in mm", width, 1e-6, MAX_LENGTH)
    check_range("a page's height in mm", height, 1e-6, MAX_LENGTH)
    return float(width), float(height)


def bounds_of(item: Item) -> Box | None:
    """Return the box round an item's ink, not counting the width of the pen."""
    match item:
        case Strokes():
            return item.lines.bounds
        case Area():
            return item.rings.bounds
        case Text():
            return letter(item, quiet=True).bounds
        case Marks():
            centres = Box.around(item.points)
            return centres and centres.grown(item.size / 2)
        case Raster():
            return item.box


@dataclass(frozen=True)
class Page:
    """Items in drawing order, on a (width, height) in millimetres. The origin is lower left."""

    size: Point
    items: Sequence[Item] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", _checked_size(self.size))
        object.__setattr__(self, "items", tuple(self.items))
        for item in self.items:
            if not isinstance(item, Item):
                raise InputError(f"a page cannot hold a {type(item).__name__}")

    @property
    def box(self) -> Box:
        return Box(0.0, 0.0, *self.size)

    @cached_property
    def bounds(self) -> Box | None:
        """The box round all the ink, or None for a blank page."""
        return Box.union(map(bounds_of, self.items))


@dataclass(frozen=True)
class Drawing:
    """A display list: pages in order. `source` names the format it was read from, if it was."""

    pages: Sequence[Page] = ()
    source: str | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "pages", tuple(self.pages))
        for page in self.pages:
            if not isinstance(page, Page):
                raise InputError(f"a drawing holds pages, not a {type(page).__name__}")

    @classmethod
    def of(cls, size: Point, items: Iterable[Item] = ()) -> "Drawing":
        """Return a drawing of one page."""
        return cls([Page(size, tuple(items))])


@dataclass(frozen=True)
class Sheet:
    """All that an engine learns of a device. Lengths are millimetres.

    `text_height` is the smallest legible capital and `detail` the finest thing worth drawing.
    A device that can only put characters on a grid gives the (width, height) of its `cell`.
    The default is the part of an A4 sheet that a desktop plotter can reach.
    """

    size: Point = (274.0, 192.0)
    _: KW_ONLY
    text_height: float = 2.0
    detail: float = 0.025
    cell: Point | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", _checked_size(self.size))
        check_range("a sheet's text height", self.text_height, 1e-6)
        check_range("a sheet's detail", self.detail, 1e-6)


@runtime_checkable
class Drawable(Protocol):
    """Anything that can lay itself out afresh for each device, such as an engine's result."""

    def draw(self, sheet: Sheet, /) -> Drawing: ...
