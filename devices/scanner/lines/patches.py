"""Solid patches: ink too thick to be a line."""

import math

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap, Words, from_east, from_west
from plotroom.devices.scanner.lines.network import joined
from plotroom.display.polylines import Polylines, ranks


def hollow_patches(ink: Bitmap, width: float, thickness: float) -> Bitmap | None:
    """Return the ink that is over `thickness` thick, if any is, and leave only its rim in `ink`.

    The rim is then traced like any line, so faces that border on a patch still close.
    """
    radius, rim = max(round(thickness / 2), 1), max(round(width), 2)
    slim = min(math.ceil(0.6 * width), radius)
    margin = 4 * radius + 3 * slim + 2
    patches = Bitmap.blank(ink.rows, ink.columns)
    for top, bottom in ink.bands(multiple=2 * margin):
        window = ink.window(top, bottom, margin)
        core = _shrunk(window, radius)
        if core.any():
            # The core regrows into the patch's corners, but not along the lines that leave it.
            thick = _grown(_shrunk(window, slim), slim, window)
            patch = _grown(_grown(core, 3 * radius, thick), slim + 1, window)
            patches.words[top:bottom] = patch[margin:-margin]
    if not patches.words.any():
        return None
    for top, bottom in ink.bands(multiple=2 * rim):
        ink.words[top:bottom] &= ~_shrunk(patches.window(top, bottom, rim + 1), rim)[
            rim + 1 : -rim - 1
        ]
    return patches


def outlines(patches: Bitmap) -> Polylines:
    """Return the closed rings round the patches and round the holes in them."""
    from contourpy import contour_generator

    pieces = []
    for top, bottom in patches.bands():
        window = Bitmap(patches.window(top, bottom, 1), patches.columns)
        if window.words.any():
            cells = window.cells(0, None if bottom == patches.rows else -1)
            found = contour_generator(z=np.pad(cells, ((0, 0), (1, 1))), line_type="Separate")
            pieces += [np.add(line, (-0.5, top - 0.5)) for line in found.lines(0.5)]  # type: ignore[arg-type]
    lines = Polylines.of(pieces)
    # Pieces join only where their ends are exactly equal.
    return _squared(joined(lines.with_points(np.round(lines.points * 2) / 2)))


def _squared(rings: Polylines) -> Polylines:
    """Put back the half cell that contouring cuts off a corner between two straight edges."""
    counts = rings.counts - 1
    firsts = np.repeat(rings.offsets[:-1], counts)
    sizes = np.repeat(counts, counts)
    rank = ranks(counts)
    before, start, stop, after = (firsts + (rank + step) % sizes for step in (-1, 0, 1, 2))
    points = rings.points.copy()
    arriving, leaving = points[start] - points[before], points[after] - points[stop]
    square = np.abs(arriving[:, 0] * leaving[:, 1] - arriving[:, 1] * leaving[:, 0]) == 1
    points[start[square]] = points[stop[square]] = points[start[square]] + arriving[square] / 2
    points[rings.offsets[1:] - 1] = points[rings.offsets[:-1]]
    return rings.with_points(points).without_repeats()


def _shrunk(window: Words, steps: int) -> Words:
    """Peel cells off, with and without the diagonal ones in turn, which comes near to a disc."""
    for step in range(steps):
        across = window & from_east(window) & from_west(window)
        upright = across if step % 2 else window
        window = np.zeros_like(window)
        window[1:-1] = across[1:-1] & upright[:-2] & upright[2:]
        if not window.any():
            break
    return window


def _grown(window: Words, steps: int, within: Words) -> Words:
    for step in range(steps):
        across = window | from_east(window) | from_west(window)
        upright = across.copy() if step % 2 else window
        across[1:] |= upright[:-1]
        across[:-1] |= upright[1:]
        window = across & within
    return window
