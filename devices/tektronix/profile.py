"""A model of storage-tube terminal."""

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

import msgspec

from plotroom.devices.options import WriteOptions
from plotroom.devices.profile import Profile
from plotroom.devices.tektronix import protocol as tek
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, collect_warnings
from plotroom.display.style import WHITE, Pen, blend

if TYPE_CHECKING:
    from plotroom.devices.tektronix.terminal import Terminal

BITS_A_CHARACTER = 10

# Eleven pixels where the screen is shown 1024 wide, and eight in xterm's usual window.
_LEGIBLE_CAPITAL = 44


class TerminalProfile(Profile, frozen=True, kw_only=True):
    """A Tektronix 4010 or 4014, or something that imitates one."""

    native_format: ClassVar[str] = "tek"

    width: Annotated[float, msgspec.Meta(ge=10, le=10_000)]
    """The width of the addressable screen, in millimetres."""
    enhanced: bool = True
    """Whether it has 12-bit addresses, line styles, point plot and four character sizes."""
    baud: Annotated[int, msgspec.Meta(ge=1, le=4_000_000)] = 9600
    erase_seconds: Annotated[float, msgspec.Meta(ge=0, le=10)] = 1.0
    vector_seconds: Annotated[float, msgspec.Meta(ge=0, le=0.01)] = 0.0
    """The least time between addresses."""
    terminator: Literal["none", "cr", "cr-eot"] = "cr"
    """What follows a report of the status or the crosshair."""
    crosshair_key: Annotated[str, msgspec.Meta(pattern=r"\A[\x00-\x7f]?\Z")] = " "
    """The key that an unattended emulator answers the crosshair with. If empty, it waits."""
    store_write_through: bool = False
    """Whether pictures keep what is drawn in write-through, which a real tube does not."""

    @property
    def unit(self) -> float:
        """The millimetres in one 12-bit unit."""
        return self.width / tek.WIDTH

    @property
    def step(self) -> int:
        """The 12-bit units from one address to the next."""
        return 1 if self.enhanced else tek.COARSE_STEP

    def pen(self, beam: tek.Beam, brightness: float = 1.0) -> Pen:
        """Return the pen that stands for a beam in a display list. A dim one is grey."""
        units = tek.DEFOCUSED_WIDTH if beam is tek.Beam.DEFOCUSED else tek.FOCUSED_WIDTH
        grey = blend(WHITE, (0, 0, 0), brightness) if brightness < 1 else None
        return Pen(colour=grey, width=units * self.unit)

    def sheet(self) -> Sheet:
        size = (tek.WIDTH - self.step) * self.unit, (tek.HEIGHT - self.step) * self.unit
        return Sheet(size, text_height=_LEGIBLE_CAPITAL * self.unit, detail=self.step * self.unit)

    def seconds(self, drawing: Drawing) -> float:
        """Return the time on the line, which is slower than the beam."""
        from plotroom.devices.tektronix.writer import write_stream

        with collect_warnings():
            stream = write_stream(drawing, self, WriteOptions(baud=self.baud))
        return len(stream) * BITS_A_CHARACTER / self.baud

    def emulator(self) -> "Terminal":
        from plotroom.devices.tektronix.terminal import Terminal

        return Terminal(self)

    def portray(self, drawing: Drawing, options: WriteOptions) -> Drawing:
        if options.look == "plain":
            return drawing
        if options.look == "greenbar":
            raise InputError(
                f"the {self.name} has no green-bar paper; its looks are tube and plain"
            )
        from plotroom.devices.tektronix.tube import on_the_tube

        return Drawing([on_the_tube(page, self.unit) for page in drawing.pages])
