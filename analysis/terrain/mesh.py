"""A triangulation as something to report, draw and save."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.maps.lettering import BLUE
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns
from plotroom.analysis.terrain.contouring import contour, even_levels
from plotroom.analysis.terrain.draft import ContourStyle
from plotroom.analysis.terrain.survey import Survey
from plotroom.analysis.terrain.triangulation import Triangulation
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.items import Item, Marks, Strokes


def triangulate(source: Survey | Grid, *, tolerance: float | None = None) -> "Mesh":
    """Join heights into triangles. With a `tolerance`, keep only the corners that it needs."""
    return Mesh(Triangulation.of(source, tolerance=tolerance))


@dataclass(frozen=True, eq=False)
class Mesh(Product):
    triangulation: Triangulation

    def report(self) -> dict[str, Any]:
        own = self.triangulation
        return {
            "points": len(own.points),
            "triangles": len(own.corners),
            "left_out": own.dropped,
            "greatest_error": own.error,
        }

    def files(self, path: Path, projection: Projection | None = None) -> dict[Path, bytes]:
        if path.suffix.lower() != ".obj":
            return super().files(path, projection)
        vertices = (f"v {x!r} {y!r} {z!r}\n" for x, y, z in self._rows.tolist())
        faces = (f"f {a} {b} {c}\n" for a, b, c in (self.triangulation.corners + 1).tolist())
        return {path: "".join([*vertices, *faces]).encode()}

    @property
    def _rows(self) -> np.ndarray:
        return np.column_stack([self.triangulation.points, self.triangulation.heights])

    def _columns(self) -> Columns:
        return dict(zip("xyz", self._rows.T, strict=True))

    def _features(self) -> Features:
        corners = self._rows[self.triangulation.corners]
        triangles = np.asarray(shapely.polygons(corners[..., :2]))
        return (
            (shape, {"heights": z}) for shape, z in zip(triangles, corners[..., 2], strict=True)
        )

    def _crs(self) -> str | None:
        return self.triangulation.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        own = self.triangulation
        interval = even_levels(own.heights, most=12).step
        subtitle = f"{len(own.corners):,} triangles on {len(own.points):,} points"
        subtitle += f", within {own.error:.3g} of the other {own.dropped:,}" * bool(own.dropped)
        draft = contour(own, interval=interval, smoothing=0, spots=False)._draft(
            sheet, ContourStyle.of({"crosses": False, **style}), "Triangulated surface", subtitle
        )
        frame, edges = draft.plan.frame, own.edges
        sides = clip_lines(edges.with_points(frame.to_page(edges.points)), frame.box)
        if sheet.cell:
            corners: list[Item] = [Marks(np.unique(sides.points, axis=0), "dot", sheet.cell[0])]
            page = draft.page(corners, explain=lambda key: key.mark("Corner", "dot", 1, BLUE))
        else:
            page = draft.page(
                [Strokes(sides, pen=BLUE)],
                explain=lambda key: key.line(
                    "Side of a triangle", lambda line: Strokes(line, pen=BLUE)
                ),
            )
        return Drawing([page])
