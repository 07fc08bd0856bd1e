"""What every device profile offers, whatever kind of device it describes."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Self

import msgspec

from plotroom.devices.emulator import Emulator
from plotroom.devices.options import WriteOptions
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import unknown

Positive = Annotated[float, msgspec.Meta(ge=1e-6, le=1e9)]
NotNegative = Annotated[float, msgspec.Meta(ge=0, le=1e9)]


class Settings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A table of a profile's TOML file. Its keys and their types are checked as it loads."""


class Profile(Settings, frozen=True, kw_only=True):
    """One model of device, with one of its papers loaded."""

    native_format: ClassVar[str]
    """The name of the format that the device itself takes."""

    name: str
    description: str = ""
    paper: str = ""
    assumed: tuple[str, ...] = ()
    """The facts in this profile that no source confirms."""

    def paper_names(self) -> Sequence[str]:
        """Return the papers or forms that the device takes."""
        return ()

    def paper_named(self, name: str) -> str | None:
        """Return the profile's own spelling of a paper's name, or None if it has no such paper."""
        return next((own for own in self.paper_names() if own.casefold() == name.casefold()), None)

    def with_paper(self, name: str) -> Self:
        """Return the same device with another paper loaded."""
        if (own := self.paper_named(name)) is None:
            raise unknown(f"{self.name} paper", name, self.paper_names() or ["(it takes none)"])
        return msgspec.structs.replace(self, paper=own)

    def sheet(self) -> Sheet:
        """Return what an engine needs to lay a map out for this device."""
        raise NotImplementedError

    def seconds(self, drawing: Drawing) -> float:
        """Estimate how long the device takes to draw the items in the order they stand."""
        raise NotImplementedError

    def emulator(self) -> Emulator:
        """Return an emulated device, just switched on."""
        raise NotImplementedError

    def portray(self, drawing: Drawing, options: WriteOptions) -> Drawing:
        """Dress a drawing read from such a device's bytes as it looks on its paper or glass."""
        return drawing
