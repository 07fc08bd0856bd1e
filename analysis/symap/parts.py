"""What one map is made of. Places are (across, down) on cards, and otherwise (x, y)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.symap.electives import Electives
from plotroom.analysis.terrain.gridding.barriers import Barrier
from plotroom.display.polylines import Floats, Point


class Legend(NamedTuple):
    """Overprinted `strikes` on a point, line or area; or `text` that starts at a point."""

    kind: Literal["P", "L", "A"]
    points: Floats
    strikes: str = ""
    text: str = ""
    downwards: bool = False
    shift: Point = (0, 0)
    """In columns to the right, and rows down."""


class Echo(NamedTuple):
    """A package's name and its cards, for the listing."""

    name: str
    cards: Sequence[str]


@dataclass(frozen=True, eq=False)
class Parts:
    """`values` go with the `points`, or on a conformant map with the `zones`. NaN is a blank."""

    titles: Sequence[str] = ()
    electives: Electives = field(default_factory=Electives)
    outline: BaseGeometry | None = None
    zones: Sequence[BaseGeometry] = ()
    zone_names: Sequence[str] = ()
    marked_zones: bool = False
    points: Floats = field(default_factory=lambda: np.empty((0, 2)))
    values: Floats | None = None
    legends: Sequence[Legend] = ()
    barriers: Sequence[Barrier] = ()
    echoes: Sequence[Echo] = ()
    y_down: bool = True
    crs: str | None = None

    @property
    def conformant(self) -> bool:
        return len(self.zones) > 0 and 27 not in self.electives
