"""What the interpreter needs to know of the plotter that it plays."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from plotroom.display.polylines import Box


@dataclass(frozen=True)
class Bed:
    """The geometry that goes with one size of paper, in plotter units."""

    limits: Box
    corners: Box
    """The default P1 and P2."""
    turned_corners: Box | None = None
    """The default P1 and P2 after RO90, if they are not just the others swapped."""
    large: bool = False
    """A3 or B on a desktop plotter, which letters larger and turns the other way."""


@dataclass(frozen=True)
class Model:
    """A plotter. With no `instructions` it is an imaginary one, for files of unknown origin.

    That one knows every instruction, has as many pens as are asked for, and has no edges unless a
    plot gives itself some.
    """

    bed: Bed
    unit: float = 0.02488
    """Millimetres in a plotter unit."""
    hpgl2: bool = False
    identity: str = "7475A"
    pens: int = 255
    pen_width: float = 0.3
    largest: int = 2**23
    """The largest coordinate."""
    top_speed: float = 127.0
    instructions: frozenset[str] | None = None
    character_sets: frozenset[int] | None = None
    feeds_paper: bool = True
    keeps_last_error: bool = False
    switchable: Mapping[bool, Bed] = field(default_factory=dict)
    """The beds that PS chooses between, by whether they are large."""
    clips_to_page: bool = True
    """Whether the size that HP-GL/2's PS gives is believed."""

    @property
    def real(self) -> bool:
        return self.instructions is not None

    def knows(self, mnemonic: str) -> bool:
        return self.instructions is None or mnemonic in self.instructions
