"""Devices and file formats, each running both ways: display list to bytes, and back."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.devices.emulator import Emulator
    from plotroom.devices.profile import Profile
    from plotroom.devices.profile_files import load_profile, profile_names

__all__ = ["Emulator", "Profile", "load_profile", "profile_names"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__, ["emulator", "profile", "profile_files"], ["calcomp", "plotter", "tektronix"]
    )
