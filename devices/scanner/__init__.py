"""The drum scanner: images in, lines and polygons out, and an emulated scanner to test them."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.devices.scanner.control import ControlFit, fit_control
    from plotroom.devices.scanner.drum import Scanner
    from plotroom.devices.scanner.faces import Face, find_faces, name_faces
    from plotroom.devices.scanner.geojson import to_geojson
    from plotroom.devices.scanner.pipeline import trace
    from plotroom.devices.scanner.reading import read_scan
    from plotroom.devices.scanner.scan import Scan
    from plotroom.devices.scanner.tracing import Layer, Tracing

__all__ = [
    "ControlFit",
    "Face",
    "Layer",
    "Scan",
    "Scanner",
    "Tracing",
    "find_faces",
    "fit_control",
    "name_faces",
    "read_scan",
    "to_geojson",
    "trace",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__, ["scan", "control", "drum", "reading", "tracing", "pipeline", "faces", "geojson"]
    )
