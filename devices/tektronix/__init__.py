"""The Tektronix 4010 and 4014 storage-tube terminals."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.devices.tektronix.crosshair import Pick, ask_crosshair
    from plotroom.devices.tektronix.profile import TerminalProfile
    from plotroom.devices.tektronix.terminal import Terminal

__all__ = ["Pick", "Terminal", "TerminalProfile", "ask_crosshair"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, ["profile", "crosshair", "terminal"])
