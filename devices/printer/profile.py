"""A line printer: its width, its print chain and the forms that it takes."""

from collections.abc import Sequence
from typing import Annotated, ClassVar

import msgspec

from plotroom.devices.emulator import Emulator
from plotroom.devices.options import WriteOptions
from plotroom.devices.profile import Positive, Profile, Settings
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import collect_warnings
from plotroom.display.letter import LINE_SPACING
from plotroom.display.polylines import Point

MAX_COLUMNS = 1000
MAX_FORMS = 100
"""The most forms that one picture may run over."""

_PerInch = Annotated[float, msgspec.Meta(ge=1, le=30)]


class Form(Settings, frozen=True, kw_only=True):
    """Fanfold paper, and the carriage tape that goes with it."""

    lines_per_inch: _PerInch
    lines: Annotated[int, msgspec.Meta(ge=1, le=255)]
    channels: Annotated[tuple[int, ...], msgspec.Meta(min_length=1, max_length=12)] = (1,)
    """The line, from 1, at which each channel stops the paper; 0 where it is not punched."""

    def __post_init__(self) -> None:
        if self.channels[0] != 1 or not all(0 <= line <= self.lines for line in self.channels):
            raise ValueError(f"channels must start with 1 and lie within the {self.lines} lines")


class PrinterProfile(Profile, frozen=True, kw_only=True):
    """A line printer with one of its forms loaded."""

    native_format: ClassVar[str] = "prn"

    columns: Annotated[int, msgspec.Meta(ge=20, le=MAX_COLUMNS)]
    characters_per_inch: _PerInch = 10
    chain: str
    """Every character that the printer can print."""
    most_strikes: Annotated[int, msgspec.Meta(ge=1, le=32)]
    """How many characters may be printed in one cell."""
    lines_per_minute: Positive
    skipped_inches_per_second: Positive
    forms: Annotated[dict[str, Form], msgspec.Meta(min_length=1)]

    def __post_init__(self) -> None:
        if not self.chain.strip() or not self.chain.isprintable():
            raise ValueError("the chain must list printable characters, on one line")

    @property
    def form(self) -> Form:
        return self.forms[self.paper]

    @property
    def cell(self) -> Point:
        """The width and height of one print position, in millimetres."""
        return 25.4 / self.characters_per_inch, 25.4 / self.form.lines_per_inch

    def paper_names(self) -> Sequence[str]:
        return list(self.forms)

    def sheet(self) -> Sheet:
        width, height = self.cell
        size = self.columns * width, self.form.lines * height
        return Sheet(size, text_height=height / LINE_SPACING, detail=width, cell=self.cell)

    def seconds(self, drawing: Drawing) -> float:
        from plotroom.devices.printer.compose import compose

        with collect_warnings():
            pages = compose(drawing, self, WriteOptions())
        form = self.form
        passes = sum(len(line) for page in pages for line in page)
        fed = sum(-(-max(len(page), 1) // form.lines) for page in pages) * form.lines
        skipped = fed - sum(bool(line) for page in pages for line in page)
        skipping = skipped / form.lines_per_inch / self.skipped_inches_per_second
        return passes * 60 / self.lines_per_minute + skipping

    def emulator(self) -> Emulator:
        from plotroom.devices.printer.emulator import PrinterEmulator

        return PrinterEmulator(self)

    def portray(self, drawing: Drawing, options: WriteOptions) -> Drawing:
        from plotroom.devices.printer.paper import portray

        return portray(drawing, self, options)
