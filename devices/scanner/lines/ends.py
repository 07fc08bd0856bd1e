"""Loose ends, dots and dashes: put where the pen came down, which thinning only comes near."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.network import nodes_of, only
from plotroom.devices.scanner.lines.probe import (
    COMPASS,
    depth,
    half_width,
    rays,
    reach,
    span_of,
    unit,
)
from plotroom.devices.scanner.lines.ruler import Ruler
from plotroom.display.polylines import Floats, Polylines


def without_blobs(chains: Polylines, ink: Bitmap, width: float) -> tuple[Polylines, Floats]:
    """Take out the lone chains that are too short to show a direction, and return their middles."""
    (_, degrees), lengths, span = nodes_of(chains), chains.lengths, span_of(width)
    tiny = (degrees[0::2] == 1) & (degrees[1::2] == 1) & (lengths < 3 * span)
    firsts, lasts = chains.firsts, chains.lasts
    deepest = np.maximum(*(depth(ink, tips[tiny], 2 * span) for tips in (firsts, lasts)))
    tiny[tiny] = lengths[tiny] < np.maximum(span, 2 * deepest)
    return only(chains, ~tiny), (firsts + lasts)[tiny] / 2


def dashes_and_dots(middles: Floats, ink: Bitmap, width: float) -> tuple[Polylines, Floats]:
    """Return the blobs round the given points: oblong ones as lines, the rest as (x, y, size)."""
    limit = 4 * span_of(width)
    for _ in range(2):
        middles = middles + rays(ink, middles, limit) @ COMPASS / 8
    reaches = rays(ink, middles, limit)
    doubled = reaches**2 @ (COMPASS[:, 0] + 1j * COMPASS[:, 1]) ** 2
    angles = np.angle(doubled) / 2
    along = np.column_stack([np.cos(angles), np.sin(angles)])
    ahead, behind = reach(ink, middles, along, limit), reach(ink, middles, -along, limit)
    half = half_width(ink, middles, along, limit)
    oblong = ahead + behind - 2 * half > np.maximum(half, 1.5)
    starts = middles - along * (behind - half)[:, None]
    stops = middles + along * (ahead - half)[:, None]
    dots = np.column_stack([middles, 2 * reaches.mean(axis=1)])
    return Polylines.of_segments(starts[oblong], stops[oblong]), dots[~oblong]


def with_true_ends(chains: Polylines, ink: Bitmap, width: float) -> Polylines:
    """Return the chains with each loose end straight, and half a line's width inside the ink."""
    ends = np.flatnonzero(nodes_of(chains)[1] == 1)
    if not len(ends):
        return chains
    ruler, span = Ruler(chains), span_of(width)
    lengths = ruler.lengths[ends >> 1]
    trims = np.minimum(0.6 * span, 0.3 * lengths)
    bases = ruler.at(ends, trims)
    outward = unit(bases - ruler.at(ends, np.minimum(trims + span, 0.85 * lengths)))
    half = half_width(ink, bases, outward, 2 * span)
    ahead = np.clip(reach(ink, bases, outward, 4 * span) - half, 0, trims + 1.5 * span)
    return ruler.redrawn(ends, trims, bases + outward * ahead[:, None])
