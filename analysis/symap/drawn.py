"""The same map for a pen or a beam."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.bands import shade_regions
from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.lettering import BLACK, BLUE, BROWN, RED, Lettering
from plotroom.analysis.maps.overlays import footprints
from plotroom.analysis.maps.plan import units_of
from plotroom.analysis.maps.shading import Fill, graded_fills, signed_fill
from plotroom.analysis.maps.shapes import lines_of, lines_off, rings_of
from plotroom.analysis.reports import written
from plotroom.analysis.symap.characters import dot_share, shape_of
from plotroom.analysis.symap.parts import Legend
from plotroom.analysis.symap.surface import HIGH, INVALID, LOW, Surface
from plotroom.analysis.symap.symbols import Symbols
from plotroom.display.drawing import Page, Sheet
from plotroom.display.items import Area, Item, Marks, Strokes, Text
from plotroom.display.polylines import Box, Point, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import DASHED, Hatch, Shade

_MOST_LABELS = 400
_NOTHING = shapely.Polygon()
Regions = dict[int, BaseGeometry]


def drawn(surface: Surface, sheet: Sheet) -> Page:
    parts, given = surface.parts, surface.parts.electives
    title, *more = [each.strip() for each in parts.titles if each.strip()] or [
        f"{surface.kind.capitalize()} map"
    ]
    layout = MapLayout(
        sheet, surface.window.box, title=title, subtitle="; ".join(more), y_down=parts.y_down
    )
    (frame,), key, letters = layout.frames, layout.legend, layout.lettering

    def on_page(shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, frame.to_page) & shapely.box(*frame.box)

    zones = [on_page(zone) for zone in parts.zones] if parts.conformant else []
    ground = (
        shapely.union_all(zones)
        if zones
        else on_page(parts.outline or shapely.box(*surface.window.box))
    )
    legends = _legends(surface, frame)
    sites = _sites(surface, frame) if surface.marks_sites else []
    words = shapely.union_all(footprints([*legends, *sites], 0.25 * letters.height()))
    areas = shapely.union_all(
        [on_page(shape_of(each)) for each in parts.legends if each.kind == "A"]
    )
    covered = words | areas
    regions, lines = _regions(surface, frame, ground, zones)
    regions = {kind: region - areas for kind, region in regions.items()}
    key.heading(f"{surface.kind.capitalize()} map")
    items = _shading(surface, regions, covered, layout) if regions else []
    if 8 not in given:
        items.append(
            Strokes(
                lines_off(simplify(lines, sheet.detail), covered), pen=BLACK if zones else BROWN
            )
        )
    if parts.outline and not zones:
        items.append(Strokes(lines_off(rings_of(ground), words)))
    if parts.barriers:
        barriers = on_page(shapely.MultiLineString([each.line for each in parts.barriers]))
        items.append(Strokes(lines_of(barriers), pen=RED, dash=DASHED))
        key.line("Barrier", lambda line: Strokes(line, pen=RED, dash=DASHED))
    if sites:
        key.mark("Zone" if zones else "Data point", "dot", 0.45 * letters.height(), BLACK)
    key.gap()
    key.scale_bar(frame.scales[0], units_of(parts.crs) or "the source's units")
    key.gap()
    for line in given.text:
        if key.room < 3 * letters.line():
            key.note("The listing has the rest.")
            break
        key.note(line)
    return layout.page([*items, *legends, *sites])


def _regions(
    surface: Surface, frame: Frame, ground: BaseGeometry, zones: Sequence[BaseGeometry]
) -> tuple[Regions, Polylines]:
    """Return the ground of each level, and the lines between."""
    levels, parts, plain = surface.site_levels, surface.parts, surface.shepard
    if surface.kind == "proximal" and not parts.barriers and plain.greatest_radius == np.inf:
        sites, first = np.unique(
            frame.to_page(surface.sites[surface.valid]), axis=0, return_index=True
        )
        cells = shapely.voronoi_polygons(
            shapely.MultiPoint(sites), extend_to=shapely.box(*frame.box), ordered=True
        )
        zones = list(shapely.intersection(shapely.get_parts(cells), ground)) or [ground]
        levels = levels[surface.valid][first]
    if zones:
        thick = 0.4 * frame.lettering.height()
        areas = np.array(
            [zone if zone.area else zone.buffer(thick) for zone in zones], dtype=object
        )
        regions = {
            int(k): shapely.union_all(areas[levels == k]) for k in np.unique(levels) if k != INVALID
        }
        edges = shapely.union_all(
            shapely.boundary(
                [
                    shapely.MultiPolygon(_polygons(each))
                    for each in (areas if parts.conformant else regions.values())
                ]
            ),
            grid_size=1e-4,
        )
        edges = edges if parts.conformant else edges & ground.buffer(-1e-3)
        return {} if surface.kind == "base" else regions, lines_of(
            shapely.line_merge(shapely.MultiLineString(list(lines_of(edges))))
        )
    if surface.kind == "base":
        return {}, Polylines.of()
    x, y = frame.nodes()
    values = surface.at(frame.to_map(np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2))).reshape(
        len(y), -1
    )
    limits = (
        surface.limits
        + 1e-9 * np.abs(surface.limits).max() * np.r_[-np.ones(len(surface.limits) - 1), 1]
    )
    relief, kinds = Relief(x, y, values, ground), [LOW, *range(len(limits) - 1), HIGH]
    bands = (
        relief.band(low, high) if low < high else _NOTHING
        for low, high in pairwise([-np.inf, *limits, np.inf])
    )
    return dict(zip(kinds, bands, strict=True)), Polylines.join(
        map(relief.lines, np.unique(limits))
    )


def _polygons(shape: BaseGeometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area]


def _shading(
    surface: Surface, regions: Regions, covered: BaseGeometry, layout: MapLayout
) -> list[Item]:
    """Return the regions shaded, and add their key, with how many of the data each level has."""
    limits, given, letters = surface.limits, surface.parts.electives, layout.lettering
    count, symbols = len(limits) - 1, Symbols.of(len(limits) - 1, given.symbols)
    fills = dict(enumerate(graded_fills(count, letters))) | {
        LOW: signed_fill(-1, letters),
        HIGH: signed_fill(1, letters),
    }
    fills |= {
        kind: Fill(Shade(0))
        for kind in fills
        if not symbols.ground[kind] or (28 in given and kind < 10)
    }
    ends = [
        written(float(f"{limit:.4g}" if len({f"{v:.4g}" for v in limits}) > count else limit))
        for limit in limits
    ]
    names = dict(enumerate(f"{a} to {b}" for a, b in pairwise(ends))) | {
        LOW: f"below {ends[0]}",
        HIGH: f"above {ends[-1]}",
    }
    kinds = [
        k for k in (LOW, *range(count), HIGH) if k < 10 or regions.get(k) or surface.frequencies[k]
    ]
    labels = [names[k] + f" ({surface.frequencies[k]})" * (9 not in given) for k in kinds]
    items = shade_regions(
        [regions.get(k, _NOTHING) for k in kinds], [fills[k] for k in kinds], covered, letters
    )
    if 28 in given:
        for kind, label in reversed(list(zip(kinds, labels, strict=True))):
            layout.legend.sample(
                label, partial(_sample, kind, count, letters), 1.4 * letters.line()
            )
            items += _dots(regions.get(kind, _NOTHING) - covered, kind, count, letters.height())
    else:
        layout.legend.swatches(labels, [fills[k] for k in kinds])
    layout.legend.gap()
    return items


def _sample(level: int, count: int, letters: Lettering, centre: Point) -> list[Item]:
    square = shapely.box(*Box(*centre, *centre).grown(0.7 * letters.line()))
    return _dots(square, level, count, letters.height())


def _dots(region: BaseGeometry, level: int, count: int, size: float) -> list[Item]:
    if region.is_empty or level >= 10:
        return []
    pitch = 0.42 * size / float(dot_share(np.array(level), count)) ** 0.5
    (x0, y0, x1, y1) = region.bounds
    places = np.stack(
        np.meshgrid(np.arange(x0 + pitch / 2, x1, pitch), np.arange(y0 + pitch / 2, y1, pitch)), -1
    ).reshape(-1, 2)
    return [Marks(places[shapely.contains_xy(region, *places.T)], "dot", BLACK.width)]


def _sites(surface: Surface, frame: Frame) -> list[Item]:
    letters, levels, places = frame.lettering, surface.site_levels, frame.to_page(surface.sites)
    shown = shapely.intersects_xy(shapely.box(*frame.box.grown(1e-6)), *places.T)
    shown &= (levels != INVALID) | (23 not in surface.parts.electives)
    labels = surface.site_labels() or [""] * len(places)
    items: list[Item] = [Marks(places[shown], "dot", 0.45 * letters.height())] * bool(shown.any())
    taken: BaseGeometry = shapely.Polygon()
    for site in np.flatnonzero(shown)[: _MOST_LABELS if shown.sum() <= _MOST_LABELS else 0]:
        label = (
            "M"
            if levels[site] == INVALID
            else labels[site] or {LOW: "L", HIGH: "H"}.get(levels[site])
        )
        if not label:
            continue
        x, y = places[site]
        for side, align in ((1, "left"), (-1, "right")):
            text = letters.text(label, x + side * 0.5 * letters.space, y, size=0.9, align=align)  # type: ignore[arg-type]
            patch = shapely.union_all(footprints([text], 0.1 * letters.height()))
            if patch.within(shapely.box(*frame.box)) and not patch.intersects(taken):
                items, taken = [*items, text], taken | patch
                break
    return items


def _legends(surface: Surface, frame: Frame) -> list[Item]:
    """Return the legends. As on a printer, one that is struck later takes the place of another."""
    items: list[Item] = []
    taken: BaseGeometry = _NOTHING
    for legend in reversed(surface.parts.legends):
        own = _legend(legend, surface, frame)
        patch = shapely.union_all(footprints(own, 0))
        if not patch.intersects(taken):
            items, taken = own + items, taken | patch
    return items


def _legend(legend: Legend, surface: Surface, frame: Frame) -> list[Item]:
    """Return a legend. Its characters keep their places in rows and columns, but stay legible."""
    cell = surface.lattice().cell * abs(frame.scales[0])
    cell *= max(1, 1.35 * frame.lettering.sheet.text_height / cell[1])
    shift = np.array(legend.shift) * cell * (1, -1)
    shape = shapely.transform(shape_of(legend), lambda at: frame.to_page(at) + shift) & shapely.box(
        *frame.box
    )
    if legend.kind == "A":
        hatch = Hatch(frame.lettering.height() / (1 + len(legend.strikes) / 2), 0)
        return [
            Area(rings_of(shape), Shade(hatch=hatch), pen=BLUE),
            Strokes(rings_of(shape), pen=BLUE),
        ] * bool(legend.strikes)
    if legend.kind == "L" or shape.is_empty:
        return [Strokes(lines_of(shape), pen=BLUE)] * bool(legend.strikes)
    (x, y), height = shapely.get_coordinates(shape)[0] - (cell[0] / 3, 0), cell[1] / 1.35
    rows = [*legend.text] if legend.downwards else [legend.text]
    room = int((frame.box.x1 - x) / cell[0] + 0.5)
    placed = (
        [(row[:room], y - n * cell[1]) for n, row in enumerate(rows)]
        if legend.text
        else [(each, y) for each in legend.strikes]
    )
    return [
        Text(row, (x, up), height, valign="middle", pitch=cell[0])
        for row, up in placed
        if row.strip() and up > frame.box.y0
    ]
