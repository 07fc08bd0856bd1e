"""What a tracing came to, and what in it needs a look, as plain data."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from plotroom.devices.scanner.control import ControlFit
from plotroom.devices.scanner.faces import Face, patch_shapes
from plotroom.devices.scanner.scan import Scan
from plotroom.devices.scanner.tracing import Layer, Tracing
from plotroom.display.polylines import Floats


def report_of(
    scan: Scan,
    tracing: Tracing,
    faces: Sequence[Face] | None = None,
    strays: Sequence[str] | None = None,
    control: ControlFit | None = None,
) -> dict[str, Any]:
    """Return the figures that `docs/scanning.md` lists. `strays` is None if nothing was named."""

    def places(points: Floats) -> list[dict[str, Any]]:
        cells = (points / scan.cell * (1, -1) + (0, scan.shape[0])).round(1)
        rows = np.hstack([control.to_map(points) if control else points.round(3), cells]).tolist()
        return [dict(zip(("x", "y", "column", "row"), row, strict=True)) for row in rows]

    def described(chosen: list[Face]) -> list[dict[str, Any]]:
        inside = shapely.get_coordinates([face.polygon.point_on_surface() for face in chosen])
        return [
            place | {"area_mm2": round(face.polygon.area, 3), "names": list(face.names)}
            for face, place in zip(chosen, places(inside), strict=True)
        ]

    report: dict[str, Any] = {
        "columns": scan.shape[1],
        "rows": scan.shape[0],
        "dpi": scan.dpi,
        "size_mm": list(scan.size),
        "notes": list(scan.notes),
        "inks": [_ink(layer) for layer in tracing.layers],
        "dangles": places(tracing.dangles),
    }
    if faces is not None:
        report["faces"] = len(faces)
    if faces is not None and strays is not None:
        report["unnamed"] = described([face for face in faces if not face.names])
        report["named_twice"] = described([face for face in faces if len(face.names) > 1])
        report["stray_labels"] = list(strays)
    if control:
        matrix, residuals = control.matrix.tolist(), control.residuals.tolist()
        report["control"] = {"matrix": matrix, "residuals": residuals, "rms": control.rms}
    return report


def _ink(layer: Layer) -> dict[str, Any]:
    strokes = layer.strokes
    return {
        "colour": "#" + bytes(layer.pen.ink).hex(),
        "width_mm": round(layer.pen.width, 4),
        "lines": len(strokes),
        "rings": int(np.all(strokes.firsts == strokes.lasts, axis=1).sum()),
        "points": len(strokes.points),
        "length_mm": round(float(strokes.lengths.sum()), 3),
        "dots": len(layer.dots),
        "patches": len(patch_shapes(layer.patches)),
    }
