"""Devices and file formats, each running both ways: display list to bytes, and back."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.devices.emulator import Emulator
    from plotroom.devices.line.cable import SimulatedLine
    from plotroom.devices.line.operator import Operator
    from plotroom.devices.line.port import Line
    from plotroom.devices.plotter.emulator import PlotterEmulator
    from plotroom.devices.profile import Profile
    from plotroom.devices.profile_files import load_profile, profile_names

__all__ = [
    "Emulator",
    "Line",
    "Operator",
    "PlotterEmulator",
    "Profile",
    "SimulatedLine",
    "load_profile",
    "profile_names",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        ["profile_files", "line.operator", "line.port", "line.cable", "plotter.emulator"],
        ["calcomp", "printer", "scanner", "tektronix"],
    )
