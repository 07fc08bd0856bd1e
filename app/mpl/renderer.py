"""matplotlib's drawing calls, turned into millimetres and handed to a painter."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from plotroom.display.items import Area
from plotroom.display.polylines import Box, Polylines
from plotroom.display.region import Region
from plotroom.display.style import Shade
from plotroom.mpl.images import IMAGE_PIXEL, draw_cells, draw_pixels
from plotroom.mpl.lettering import Label, StrokeLettering
from plotroom.mpl.markers import draw_markers
from plotroom.mpl.mathtext import tex_as_mathtext
from plotroom.mpl.painter import Line, Paint, Painter
from plotroom.mpl.paths import lines_of, tiled
from plotroom.mpl.typewriter import Typewriter

# A line keeps its width when a figure is enlarged, as it would under a pen.
_POINT = 25.4 / 72
# A mesh of more cells is a picture, and is drawn as a raster.
_MOST_MESH_AREAS = 150


class Renderer(RendererBase):
    """A figure of `dpi` pixels an inch is drawn with each pixel `pixel` millimetres wide."""

    def __init__(
        self, painter: Painter, lettering: StrokeLettering | Typewriter, dpi: float, pixel: float
    ) -> None:
        super().__init__()
        self.dpi, self._pixel = dpi, pixel
        self._point = dpi / 72 * pixel
        self._painter, self._lettering = painter, lettering
        self._groups: list[str] = []
        self._clips: dict[object, Region] = {}

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._painter.page.width / self._pixel, self._painter.page.height / self._pixel

    def points_to_pixels(self, points: Any) -> Any:
        return points * self.dpi / 72

    def get_image_magnification(self) -> float:
        return self._pixel / IMAGE_PIXEL

    def option_scale_image(self) -> bool:
        return True

    def open_group(self, s: str, gid: Any = None) -> None:
        self._groups.append(s)

    def close_group(self, s: str) -> None:
        del self._groups[-1:]

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        face, edge, clip = _paint(gc, rgbFace), self._line(gc), self._clip(gc)
        hatched = bool(gc.get_hatch())
        if not (face or edge or hatched):
            return
        width, height = self.get_canvas_width_height()
        within = None if face or hatched else (-width, -height, 2 * width, 2 * height)
        lines = lines_of(path, transform, self._pixel, within=within, sketch=gc.get_sketch_params())
        if not (lines.bounds and clip.bounds and clip.bounds.grown(1e-6).meets(lines.bounds)):
            return
        if self._groups and self._groups[-1].lower().endswith(("contourset", "quadmesh")):
            self._painter.graded |= {paint.colour for paint in (face, edge and edge.paint) if paint}
        if self._groups[-1:] == ["PathCollection"] and not hatched:
            place = np.array([lines.bounds.centre])
            shape = lines.with_points(lines.points - place)
            draw_markers(self._painter, shape, place, face, edge, clip)
            return
        if self._painter.cell and "legend" in self._groups and face and not face.is_paper:
            edge = None  # A sample is one row high, so its edge would leave no room for its shade.
        if hatched:
            self._hatch(gc, lines, face, clip)
        elif face and (lines.counts > 2).any():
            self._painter.fill(lines, face, clip, edged=bool(edge and not edge.paint.is_paper))
        if edge:
            self._painter.stroke(lines, edge, clip)

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        if gc.get_hatch():
            super().draw_markers(gc, marker_path, marker_trans, path, trans, rgbFace)
            return
        places = trans.transform(path.vertices).reshape(-1, 2) * self._pixel
        shape = lines_of(marker_path, marker_trans, self._pixel)
        face, edge = _paint(gc, rgbFace), self._line(gc)
        draw_markers(self._painter, shape, places, face, edge, self._clip(gc))

    def draw_image(
        self, gc: GraphicsContextBase, x: float, y: float, im: Any, transform: Any = None
    ) -> None:
        pixels, clip = np.asarray(im), self._clip(gc)
        if transform is None:
            x, y = x * self._pixel, y * self._pixel
            draw_pixels(self._painter, pixels, Box(x, y, x + IMAGE_PIXEL, y + IMAGE_PIXEL), clip)
        else:
            onto_page = transform + Affine2D().translate(x, y).scale(self._pixel)
            draw_cells(self._painter, pixels, onto_page.get_matrix(), clip)

    def draw_quad_mesh(self, gc: GraphicsContextBase, *mesh: Any) -> None:
        transform, across, up, corners, *_, edges = mesh
        if across * up <= _MOST_MESH_AREAS:
            super().draw_quad_mesh(gc, *mesh)
            return
        self._through_agg(gc, lambda agg: agg.draw_quad_mesh(gc, *mesh[:-1], np.empty((0, 4))))
        if len(edges) and (paint := _paint(gc, edges[0])) and len(np.unique(edges, axis=0)) == 1:
            grid = transform.transform(corners.reshape(-1, 2)).reshape(corners.shape) * self._pixel
            lines = Polylines.of([*grid, *grid.swapaxes(0, 1)])
            line = Line(paint, gc.get_linewidth() * _POINT)
            if line.width:
                self._painter.stroke(lines, line, self._clip(gc))

    def draw_gouraud_triangles(self, gc: GraphicsContextBase, *triangles: Any) -> None:
        self._through_agg(gc, lambda agg: agg.draw_gouraud_triangles(gc, *triangles))

    def _through_agg(self, gc: GraphicsContextBase, draw: Callable[[Any], None]) -> None:
        """Draw smooth shading as a picture, with matplotlib's own rasteriser."""
        width, height = map(math.ceil, self.get_canvas_width_height())
        agg: Any = RendererAgg(width, height, self.dpi)  # type: ignore[no-untyped-call]
        draw(agg)
        pixels = np.asarray(agg.buffer_rgba())[::-1]
        draw_pixels(self._painter, pixels, Box(0, 0, self._pixel, self._pixel), self._clip(gc))

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: bool | str
    ) -> tuple[float, float, float]:
        width, height, descent = self._lettering.measure(_label(s, prop, ismath))
        return width / self._pixel, height / self._pixel, descent / self._pixel

    def _get_font_height_metrics(self, prop: FontProperties) -> tuple[float, ...]:
        """Keep matplotlib from spacing lines by the tables of a font that is not used."""
        metrics = self._lettering.line_metrics(_label("", prop, False))
        return tuple(length / self._pixel for length in metrics)

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: bool | str = False,
        mtext: Any = None,
    ) -> None:
        if paint := _paint(gc, gc.get_rgb()):
            anchor = x * self._pixel, y * self._pixel
            label = _label(s, prop, ismath)._replace(anchor=anchor, angle=angle, paint=paint)
            label = label._replace(in_legend="legend" in self._groups)
            if "xtick" in self._groups and mtext and mtext.get_verticalalignment() == "top":
                across, up = mtext.get_transform().transform(mtext.get_unitless_position())
                label = label._replace(tick=(across * self._pixel, up * self._pixel))
            clipped = gc.get_clip_rectangle() is not None or gc.get_clip_path()[0] is not None
            self._lettering.draw(label, self._clip(gc) if clipped else None)

    def draw_tex(self, gc: GraphicsContextBase, *text: Any, mtext: Any = None) -> None:
        x, y, string, prop, angle = text
        self.draw_text(gc, x, y, string, prop, angle, "TeX")

    def _hatch(
        self, gc: GraphicsContextBase, rings: Polylines, face: Paint | None, clip: Region
    ) -> None:
        """Draw matplotlib's own hatch. It takes the place of the fill's, which would muddle it."""
        region, painter = Region.of(rings, "nonzero") & clip, self._painter
        if face and face.is_opaque:
            painter.cover(region, None)
        if face and not face.is_paper:
            if painter.cell:
                painter.shade(rings, face, clip, edged=True)
                return
            painter.add(Area(region.rings, Shade(0.0, colour=face.tint)))
        ink = _paint(gc, gc.get_hatch_color())
        if ink and region.bounds and (pattern := gc.get_hatch_path()) is not None:
            ink = face if face and ink.is_paper else ink
            lines = tiled(pattern, 72 * self._point, region.bounds)
            painter.stroke(lines, Line(ink, gc.get_hatch_linewidth() * _POINT), region)

    def _line(self, gc: GraphicsContextBase) -> Line | None:
        paint, width = _paint(gc, gc.get_rgb()), gc.get_linewidth() * _POINT
        if not (paint and width > 0):
            return None
        phase, pattern = gc.get_dashes()
        dash = () if pattern is None else tuple(np.multiply(pattern, self._point).tolist())
        return Line(paint, width, dash * (1 + len(dash) % 2), (phase or 0) * self._point)

    def _clip(self, gc: GraphicsContextBase) -> Region:
        """Return where a call may draw: never beyond the figure."""
        path: Any
        rectangle, (path, transform) = gc.get_clip_rectangle(), gc.get_clip_path()
        extents = None if rectangle is None else tuple(np.multiply(rectangle.extents, self._pixel))
        shape = None
        if path is not None and transform is not None:
            shape = np.asarray(path.vertices).tobytes(), transform.get_matrix().tobytes()
        if (extents, shape) not in self._clips:
            region = Region.of_box(self._painter.page)
            if extents:
                region &= Region.of_box(Box(*extents))
            if path is not None and transform is not None:
                region &= Region.of(lines_of(path, transform, self._pixel), "nonzero")
            self._clips[extents, shape] = region
        return self._clips[extents, shape]


def _paint(gc: GraphicsContextBase, levels: Any) -> Paint | None:
    if levels is None:
        return None
    opacity = gc.get_alpha() if gc.get_forced_alpha() or len(levels) < 4 else levels[3]
    red, green, blue = (round(255 * float(level)) for level in levels[:3])
    return Paint((red, green, blue), float(opacity)) if opacity > 0 else None


def _label(string: str, font: FontProperties, maths: bool | str) -> Label:
    string = tex_as_mathtext(string) if maths == "TeX" else string
    return Label(string, font.get_size_in_points(), bool(maths), font.get_style() != "normal")
