"""What a stream tells the terminal to do."""

from dataclasses import dataclass

from plotroom.devices.tektronix.address import Bytes, Units
from plotroom.devices.tektronix.protocol import Mode
from plotroom.display.polylines import Bools, Ints


@dataclass(slots=True)
class Enter:
    """A change of mode."""

    mode: Mode


@dataclass(slots=True)
class Characters:
    offset: int
    string: str


@dataclass(slots=True)
class Motion:
    """BS, HT, LF, VT or CR, moving the alpha cursor."""

    code: int


@dataclass(slots=True)
class Command:
    """The byte after ESC, in a sequence that the terminal knows."""

    code: int


@dataclass(slots=True)
class Addresses:
    """A run of addresses, with the offset at which each ended. `dark` ones are moved to unlit."""

    mode: Mode
    offsets: Ints
    points: Units
    dark: Bools
    centre_margin: bool
    intensities: Bytes | None


@dataclass(slots=True)
class Steps:
    """The letters of incremental plot."""

    offset: int
    letters: bytes


@dataclass(slots=True)
class Remark:
    """Something skipped or doubtful. Like remarks are added up and warned of once."""

    message: str
    offset: int
    count: int = 1


Event = Enter | Characters | Motion | Command | Addresses | Steps | Remark
