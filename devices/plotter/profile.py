"""A pen plotter's profile."""

import re
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

import msgspec

from plotroom.devices.options import WriteOptions
from plotroom.devices.profile import NotNegative, Positive, Profile, Settings
from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.polylines import Box, Point, Polylines
from plotroom.display.style import CAROUSEL, Colour
from plotroom.hpgl.model import Bed, Model

if TYPE_CHECKING:
    from plotroom.devices.plotter.emulator import PlotterEmulator

_Coordinate = Annotated[int, msgspec.Meta(ge=-(2**23), le=2**23)]
Corners = tuple[_Coordinate, _Coordinate, _Coordinate, _Coordinate]

_ESSENTIAL = ("IN", "PA", "PU", "PD")


def colour_named(name: str) -> Colour | None:
    """Return the colour of "#rrggbb" or of a carousel ink's name."""
    if re.fullmatch("#[0-9a-fA-F]{6}", name):
        red, green, blue = bytes.fromhex(name[1:])
        return red, green, blue
    return CAROUSEL.get(name.lower())


class Paper(Settings, frozen=True, kw_only=True):
    """One size of paper, in plotter units."""

    limits: Corners
    p1p2: Corners | None = None
    rotated_p1p2: Corners | None = None
    large: bool = False

    def __post_init__(self) -> None:
        if min(Box(*self.limits).width, Box(*self.limits).height) <= 0:
            raise ValueError(f"limits are [left, bottom, right, top], unlike {list(self.limits)}")

    @property
    def bed(self) -> Bed:
        turned = self.rotated_p1p2 and Box(*self.rotated_p1p2)
        return Bed(Box(*self.limits), Box(*(self.p1p2 or self.limits)), turned, self.large)


class PlotterProfile(Profile, frozen=True, kw_only=True):
    """`docs/profiles.md` explains each setting."""

    native_format: ClassVar[str] = "hpgl"

    identity: Annotated[str, msgspec.Meta(pattern="^[!-~][ -~]{0,39}$")] = "PLOTTER"
    language: Literal["hpgl", "hpgl2"] = "hpgl"
    unit: Annotated[float, msgspec.Meta(ge=0.001, le=1)]
    papers: Annotated[dict[str, Paper], msgspec.Meta(min_length=1)]
    instructions: str
    largest_coordinate: Annotated[int, msgspec.Meta(ge=1, le=2**23)] = 32767
    character_sets: tuple[int, ...] = (0,)
    keeps_last_error: bool = False
    feeds_paper: bool = False

    pens: Annotated[int, msgspec.Meta(ge=1, le=255)] = 1
    pen_width: Annotated[float, msgspec.Meta(ge=0.02, le=10)] = 0.3
    colours: tuple[str, ...] = ()

    buffer: Annotated[int, msgspec.Meta(ge=48, le=2**20)] = 1024
    read_ahead: Annotated[int, msgspec.Meta(ge=0)] = 16
    xon_level: Annotated[int, msgspec.Meta(ge=1)] | None = None

    down_speed: Annotated[float, msgspec.Meta(ge=0.1, le=1000)] = 38.1
    up_speed: Annotated[float, msgspec.Meta(ge=0.1, le=1000)] = 38.1
    speeds_per_axis: bool = False
    acceleration: Positive = 2.0
    slow_acceleration: Positive | None = None
    lift_seconds: NotNegative = 0.05
    change_seconds: NotNegative = 2.0

    def __post_init__(self) -> None:
        for mnemonic in self.mnemonics:
            if not re.fullmatch("[A-Z]{2}", mnemonic):
                raise ValueError(f"instructions are pairs of letters, unlike {mnemonic!r}")
        if not self.mnemonics.issuperset(_ESSENTIAL):
            raise ValueError(f"instructions must include {', '.join(_ESSENTIAL)}")
        if self.pens > 1 and not self.has("SP"):
            raise ValueError("instructions must include SP if there is more than one pen")
        for name in self.colours:
            if colour_named(name) is None:
                raise ValueError(
                    f"colours are #rrggbb or one of {', '.join(CAROUSEL)}, not {name!r}"
                )
        for name, paper in self.papers.items():
            if max(map(abs, paper.limits)) > self.largest_coordinate:
                raise ValueError(f"paper {name} reaches beyond largest_coordinate")

    @property
    def mnemonics(self) -> frozenset[str]:
        return frozenset(self.instructions.upper().replace(",", " ").split())

    @property
    def limits(self) -> Box:
        """The hard-clip limits of the loaded paper, in plotter units."""
        return Box(*self.papers[self.paper].limits)

    @property
    def longest_instruction(self) -> int:
        """The most bytes written in one instruction, so that any fits the buffer with room over."""
        return min(max(self.buffer // 6, 18), 80)

    def has(self, mnemonic: str) -> bool:
        return mnemonic in self.mnemonics

    def ink(self, pen: int) -> Colour:
        """Return the colour in a stall of the carousel."""
        names = (*self.colours, *list(CAROUSEL)[len(self.colours) :])
        return colour_named(names[(pen - 1) % len(names)]) or CAROUSEL["black"]

    def paper_names(self) -> list[str]:
        return list(self.papers)

    def model(self) -> Model:
        """Return the plotter as the interpreter sees it."""
        # PS switches between two sizes of one family, which are listed side by side.
        names = list(self.papers)
        first = names.index(self.paper) // 2 * 2
        family = [self.papers[name].bed for name in names[first : first + 2]]
        return Model(
            bed=self.papers[self.paper].bed,
            unit=self.unit,
            hpgl2=self.language == "hpgl2",
            identity=self.identity,
            pens=self.pens,
            pen_width=self.pen_width,
            largest=self.largest_coordinate,
            top_speed=self.down_speed,
            instructions=self.mnemonics,
            character_sets=frozenset(self.character_sets),
            feeds_paper=self.feeds_paper,
            keeps_last_error=self.keeps_last_error,
            switchable={bed.large: bed for bed in family}
            if family[-1].large != family[0].large
            else {},
        )

    def sheet(self) -> Sheet:
        size = self.limits.width * self.unit, self.limits.height * self.unit
        text_height = max(2.0, 6 * self.pen_width, 10 * self.unit)
        return Sheet(size, text_height=text_height, detail=self.unit)

    def room_for(self, page: Page) -> Point:
        """Return the size that a page is fitted to."""
        return self.sheet().size

    def shape(self, lines: Polylines, options: WriteOptions) -> Polylines:
        """Return the path that the plotter's controller takes through the points of some lines."""
        return lines

    def enact(self, page: Page) -> Page:
        """Return what the plotter's mechanism makes of a page that it is told to draw."""
        return page

    def seconds(self, drawing: Drawing) -> float:
        from plotroom.devices.plotter.timing import plotting_seconds

        return plotting_seconds(drawing, self)

    def emulator(self) -> "PlotterEmulator":
        from plotroom.devices.plotter.emulator import PlotterEmulator

        return PlotterEmulator(self)
