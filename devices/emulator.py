"""What an emulated device offers to the line it sits on. It knows no port, clock or file."""

import math
from abc import ABC, abstractmethod

from plotroom.display.drawing import Page


class Emulator(ABC):
    """Bytes in, replies and pages out. Input may be split anywhere.

    Skipped or damaged input is reported with `PlotWarning`, at the latest by `finish`.
    """

    @abstractmethod
    def receive(self, data: bytes) -> bytes:
        """Take bytes from the line, and return whatever the device answers at once."""

    def receive_instantly(self, data: bytes) -> bytes:
        """Take bytes as a device would that draws in no time, and so never runs out of room."""
        return self.receive(data)

    def advance(self, seconds: float) -> bytes:
        """Let the device work for a while, and return what it says meanwhile.

        With `math.inf` it does all that it can.
        """
        return b""

    @property
    def busy(self) -> bool:
        """Whether work is left for `advance` to do."""
        return False

    @property
    def next_event(self) -> float:
        """The seconds for which the device is sure to say nothing unasked."""
        return math.inf

    @property
    def ready(self) -> bool:
        """The level of the hardware handshake line."""
        return True

    @abstractmethod
    def take_pages(self) -> list[Page]:
        """Hand over the pages that have ended since the last call. Blank ones are left out."""

    @abstractmethod
    def current_page(self) -> Page:
        """Return the page under way, as far as it has got."""

    def hang_up(self) -> None:
        """Take note that the client has gone. Unless the device knows better, its job is over."""
        self.finish()

    @abstractmethod
    def finish(self) -> None:
        """End the job: draw what is waiting and end the page. Another job may follow."""
