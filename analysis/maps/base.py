"""What all maps of scattered data share: the sheet, the ground, overlays, figures and scale."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import shapely

from plotroom.analysis.maps.ground import ground_near
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import BLACK
from plotroom.analysis.maps.overlays import Overlay, Places, View
from plotroom.analysis.maps.shapes import rings_of
from plotroom.analysis.maps.style import MapStyle
from plotroom.display.drawing import Page, Sheet
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Box, Floats
from plotroom.display.simplify import simplify

Surface = Callable[[Floats, Floats], Floats]
"""Gives the values at arrays of x and y, in the same shape."""


@dataclass(frozen=True, kw_only=True)
class Map:
    """A sheet with a frame for each caption. It is bare unless a kind of map supplies a `body`."""

    sites: Floats
    """The data that the map came from, as (x, y) rows."""
    name: str
    """The heading of the legend."""
    title: str
    subtitle: str = ""
    captions: Sequence[str] = ("",)
    figures: Sequence[tuple[str, str]] = ()
    """Statistics for the legend, each a name and a value."""
    overlays: Sequence[Overlay] = ()

    def body(self, views: Sequence[View], over: Sequence[list[Item]], legend: Legend) -> list[Item]:
        """Return the map itself and add its key. `over` is what will lie over each view."""
        return []

    def page(self, sheet: Sheet, style: MapStyle) -> Page:
        near = ground_near(self.sites, style.reach)
        named = [Box.around(each.places) for each in self.overlays if isinstance(each, Places)]
        extent = Box.union([Box(*near.bounds), *named])
        assert extent
        layout = MapLayout(
            sheet,
            extent.grown(0.025 * max(extent.width, extent.height)),
            title=self.title if style.title is None else style.title,
            subtitle=self.subtitle,
            captions=self.captions,
            y_down=style.y_down,
        )
        views = [View(f, shapely.transform(near, f.to_page), style) for f in layout.frames]
        shapely.prepare([view.ground for view in views])
        over: list[list[Item]] = [[] for _ in views]
        shown = []
        for overlay in self.overlays:
            for view, under in zip(views, over, strict=True):
                under += (drawn := overlay.draw(view, under))
            shown += [overlay] * bool(drawn)

        legend = layout.legend
        legend.heading(self.name)
        items = self.body(views, over, legend)
        if not sheet.cell:
            dash = (0.5 * layout.lettering.height(),) * 2
            legend.line("Limit of nearby data", lambda line: Strokes(line, dash=dash))
            for view in views:
                limit = simplify(rings_of(view.ground), sheet.detail / 2)
                items.append(Strokes(limit, pen=BLACK, dash=dash))
        for overlay in shown:
            overlay.explain(legend, views[0])
        add_figures(legend, self.figures, spare=4 * layout.lettering.line())
        legend.gap()
        legend.scale_bar(views[0].frame.scales[0], style.units)
        return layout.page([*items, *(item for each in over for item in each)])


def add_figures(legend: Legend, figures: Sequence[tuple[str, str]], spare: float = 0) -> None:
    """Add as many figures as leave `spare` room. They are in the report too, unlike the key."""
    legend.gap()
    for name, value in figures:
        if legend.room > spare * 1.25:
            legend.figure(name, value)
