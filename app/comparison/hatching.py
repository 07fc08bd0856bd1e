"""Finding which hatch a plotter's file used for each flat fill of an SVG file.

SVG keeps a tone only as a colour, to one part in 255. Hatch lines are counted from the page's
origin, so even that error moves them by millimetres. The spacing has to be measured.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from plotroom.display.drawing import Page
from plotroom.display.hatch import hatch_for
from plotroom.display.items import Area
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import Bools, Floats, Polylines
from plotroom.display.scanlines import fill_mask
from plotroom.display.style import WHITE, Hatch, Pen, Shade

_MOST_FILLS = 300
_MASK_SIDE = 1000
_OFF_LINE = 0.04
_TONE_ERROR = 0.006


def hatched_like(page: Page, plotted: Page, line_width: float) -> Page:
    """Return the page with each fill given the hatch, of those its colour allows, that was used."""
    fills: dict[tuple[int, Shade], list[Area]] = {}
    for item in page.items:
        if isinstance(item, Area):
            fills.setdefault((item.pen.number, item.shade), []).append(item)
    if len(fills) > _MOST_FILLS:
        return page
    starts, ends = Polylines.join(s.lines for s in lower_to_strokes(plotted.items)).segments()
    run, rise = np.abs(ends - starts).T
    slanting = (np.abs(run - rise) < 2 * _OFF_LINE) & (run > 0.2)
    starts, ends = starts[slanting], ends[slanting]
    shades = {}
    for (number, shade), areas in fills.items():
        within = _within(areas, (starts + ends) / 2)
        tone = _tone(shade, Pen(number))
        hatch = _measured(starts[within], ends[within], tone, line_width)
        shades[number, shade] = Shade(shade.tone if tone is None else tone, hatch)
    items = [
        replace(item, shade=shades[item.pen.number, item.shade]) if isinstance(item, Area) else item
        for item in page.items
    ]
    return Page(page.size, items)


def _tone(shade: Shade, pen: Pen) -> float | None:
    """Return the tone of the pen's ink that gives the shade's colour, if any does."""
    colour, ink = np.subtract(WHITE, shade.tint(pen)), np.subtract(WHITE, pen.ink)
    tone = float(colour @ ink / (ink @ ink))
    return min(tone, 1) if np.abs(colour - tone * ink).max() <= 1 else None


def _within(areas: Sequence[Area], points: Floats) -> Bools:
    rings = Polylines.join(area.rings for area in areas)
    if not (box := rings.bounds):
        return np.zeros(len(points), dtype=bool)
    scale = _MASK_SIDE / max(box.width, box.height, 1)
    # A border of empty cells takes the points that lie outside.
    rings = rings.with_points((rings.points - box[:2]) * scale + 1)
    mask = fill_mask(rings, "evenodd", (_MASK_SIDE + 3, _MASK_SIDE + 3))
    column, row = ((points - box[:2]) * scale + 1).clip(0, _MASK_SIDE + 2).astype(int).T
    return np.asarray(mask[row, column])


def _measured(starts: Floats, ends: Floats, tone: float | None, width: float) -> Hatch | None:
    """Return the widest hatch that explains most of some lines at 45 degrees."""
    run, rise = (ends - starts).T
    rising, lengths = run * rise > 0, np.abs(run)
    cross = bool(lengths[~rising].sum() > lengths[rising].sum() / 2)
    x, y = ((starts + ends) / 2).T
    longest = np.argsort(-lengths)[:200]
    offsets = np.abs(np.where(rising, y - x, y + x))[longest] / math.sqrt(2)
    spacings = np.concatenate([[], *(d / np.arange(0.5, d / width) for d in offsets[:4])])
    if tone is not None:
        usual = hatch_for(Shade(tone), width)
        covered = 1 - (1 - width / spacings) ** (1 + cross)
        spacings = spacings[(np.abs(covered - tone) < _TONE_ERROR) & bool(usual and usual.angle)]
    if not len(spacings):
        return None
    counts = np.floor(offsets / spacings[:, None]) + 0.5
    explained = np.abs(offsets - counts * spacings[:, None]) < _OFF_LINE
    best = np.lexsort((spacings, (explained @ lengths[longest]).round(3)))[-1]
    counts, offsets = counts[best, explained[best]], offsets[explained[best]]
    return Hatch(float(offsets @ counts / (counts @ counts)), cross=cross)
