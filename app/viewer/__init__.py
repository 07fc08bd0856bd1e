"""The replay page, served live while an emulator draws."""

from plotroom.viewer.server import Viewer

__all__ = ["Viewer"]
