"""The bands between contours: hatched with a pen, or in characters on a printer."""

import string
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

import numpy as np
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.legend import Legend
from plotroom.analysis.maps.lettering import Lettering
from plotroom.analysis.maps.levels import Levels
from plotroom.analysis.maps.shading import Fill, graded_fills
from plotroom.analysis.maps.shapes import rings_of
from plotroom.display.items import Item, Raster
from plotroom.display.polylines import Bools, Floats, Polylines
from plotroom.display.simplify import simplify
from plotroom.display.style import Shade

BandStyle = Literal["tones", "solid", "alternate", "lines"]
"""Overprinted greys, or Tobler's figures: in every band, every other, or only at their edges."""

_MOST_HATCHED, _MOST_TONES = 12, 10
_FIGURES = string.digits + string.ascii_uppercase


def shade_regions(
    regions: Sequence[BaseGeometry], fills: Sequence[Fill], clear: BaseGeometry, letters: Lettering
) -> list[Item]:
    """Return each region in its fill. Colour carries on over `clear` ground, but ink does not."""

    def outline(shape: BaseGeometry) -> Polylines:
        return simplify(rings_of(shape), 2 * letters.sheet.detail)

    return [
        item
        for region, fill in zip(regions, fills, strict=True)
        if not region.is_empty
        for item in fill.items(outline(region), outline(region - clear))
    ]


def keyed_bands(
    relief: Relief,
    levels: Levels,
    frame: Frame,
    legend: Legend,
    clear: BaseGeometry,
    style: BandStyle = "tones",
) -> list[Item]:
    """Return the bands between as many of the levels as can be told apart, and add their key."""
    letters = frame.lettering
    if letters.sheet.cell and style != "tones":
        levels = levels.thinned(len(_FIGURES))
        figures = list(_FIGURES[: len(levels.values) + 1])
        figures[1::2] = [" " if style == "alternate" else each for each in figures[1::2]]
        fills = [Fill(Shade(strikes=figure.strip())) for figure in figures]
    else:
        levels = levels.thinned(_MOST_TONES if letters.sheet.cell else _MOST_HATCHED)
        fills = graded_fills(len(levels.values) + 1, letters)
    legend.swatches(levels.class_names(), fills)
    legend.gap()
    if not letters.sheet.cell:
        bands = [relief.band(*pair) for pair in pairwise([-np.inf, *levels.values, np.inf])]
        return shade_regions(bands, fills, clear, letters)
    shown = relief.shown
    if style == "lines":
        shown = np.where(_upper_edges(_classes(shown, levels.values)), shown, np.nan)
    return [printed_bands(frame, shown, levels.values, fills, parted=style == "tones")]


def printed_bands(
    frame: Frame, shown: Floats, bounds: Floats, fills: Sequence[Fill], *, parted: bool
) -> Raster:
    classes = _classes(shown, bounds)
    # A contour is a line of blanks, on its higher side, unless that would wipe out the band.
    blank = _upper_edges(classes)
    for each in range(len(fills) if parted else 0):
        if (band := classes == each).any() and blank[band].mean() < 0.4:
            classes[band & blank] = np.nan
    return Raster(classes.astype(np.float32), frame.box, tuple(fill.shade for fill in fills))


def _classes(shown: Floats, bounds: Floats) -> Floats:
    return np.where(np.isnan(shown), np.nan, np.searchsorted(bounds, shown, side="right"))


def _upper_edges(classes: Floats) -> Bools:
    """Say which cells have a lower class beside, above or below them."""
    around = np.pad(classes, 1, constant_values=np.nan)
    beside = (around[1:-1, :-2] < classes) | (around[1:-1, 2:] < classes)
    return beside | (around[:-2, 1:-1] < classes) | (around[2:, 1:-1] < classes)
