"""Measuring the ink round many points at once."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap, unpacked
from plotroom.display.polylines import Floats

MAX_WIDTH = 100.0
"""The widest line, in cells, that can be measured or asked for."""

_ANGLES = np.arange(16) * np.pi / 8
COMPASS: Floats = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])

_STEP = 0.5
_SAMPLES = 3000
_LARGEST_DOT, _WIDTH_WITHOUT_LINES = 16.0, 2.0


def span_of(width: float) -> float:
    """Return the length by which shapes are judged: the line width, unless the grid is coarser."""
    return max(width, 3.0)


def norms(vectors: Floats) -> Floats:
    lengths: Floats = np.sqrt(dots(vectors, vectors))
    return lengths


def dots(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 0] + first[..., 1] * second[..., 1]


def unit(vectors: Floats) -> Floats:
    """Return the vectors at length 1. Those of no length stay so."""
    return vectors / np.maximum(norms(vectors), 1e-12)[..., None]


def normal(directions: Floats) -> Floats:
    return directions[..., ::-1] * np.array([-1.0, 1.0])


def reach(ink: Bitmap, points: Floats, directions: Floats, limit: float) -> Floats:
    """Return how far the ink goes on from each point in its direction, up to `limit`."""
    found = np.full(len(points), limit, dtype=float)
    going = np.arange(len(points))
    (x, y), (run, rise) = points.T.copy(), directions.T.copy()
    for distance in np.arange(_STEP / 2, limit, _STEP):
        inked = ink.at(x + distance * run, y + distance * rise)
        if not inked.all():
            found[going[~inked]] = distance - _STEP / 2
            still = np.flatnonzero(inked)
            going, x, y, run, rise = (each.take(still) for each in (going, x, y, run, rise))
        if not len(going):
            break
    return found


def rays(ink: Bitmap, points: Floats, limit: float) -> Floats:
    """Return the reach from each point (a row) to each point of the compass (a column)."""
    starts, directions = np.repeat(points, len(COMPASS), axis=0), np.tile(COMPASS, (len(points), 1))
    return reach(ink, starts, directions, limit).reshape(-1, len(COMPASS))


def depth(ink: Bitmap, points: Floats, limit: float) -> Floats:
    """Return the distance from each point to the paper, overlooking a single nick in the ink."""
    return np.partition(rays(ink, points, limit), 1, axis=1)[:, 1]


def half_width(ink: Bitmap, points: Floats, directions: Floats, limit: float) -> Floats:
    """Return half the width of the line that runs through each point in its direction."""
    across = normal(directions)
    return (reach(ink, points, across, limit) + reach(ink, points, -across, limit)) / 2


def cover(ink: Bitmap, points: Floats, radii: Floats) -> Floats:
    """Return the share of a circle round each point that lies on ink."""
    x, y = (points[:, axis, None] + radii[:, None] * COMPASS[:, axis] for axis in (0, 1))
    shares: Floats = ink.at(x, y).mean(axis=1)
    return shares


def line_width(ink: Bitmap) -> float:
    """Return the width of the commonest line, from chords through a sample of the inked cells."""
    reaches = rays(ink, _sample(ink), 2 * MAX_WIDTH)
    chords = reaches[:, :8] + reaches[:, 8:]
    along = chords.argmax(axis=1)
    longest, across = chords.max(axis=1), chords[np.arange(len(chords)), (along + 4) % 8]
    in_line = longest >= np.maximum(3 * across, 5)
    if in_line.any() and in_line.mean() >= 0.03:
        widths = across[in_line]
        # A line twice as wide has twice the cells, but is no more line.
        usual = np.quantile(widths, 0.5, weights=1 / widths, method="inverted_cdf")
        alike = widths[np.abs(widths - usual) <= max(0.35 * usual, 1)]
        return float(np.clip(alike.mean(), 1, MAX_WIDTH))
    dot = float(np.median(longest)) if len(longest) else np.inf
    return dot if dot <= _LARGEST_DOT else _WIDTH_WITHOUT_LINES


def _sample(ink: Bitmap) -> Floats:
    """Return the centres of inked cells drawn evenly from the whole sheet."""
    totals = np.cumsum(np.bitwise_count(ink.words).sum(axis=1), dtype=np.int64)
    chosen = np.random.default_rng(0).integers(max(totals[-1], 1), size=min(totals[-1], _SAMPLES))
    rows = np.searchsorted(totals, chosen, side="right")
    columns = [
        np.flatnonzero(unpacked(ink.words[row]))[rank - totals[row]]
        for row, rank in zip(rows, chosen, strict=True)
    ]
    return np.column_stack([columns, rows]) + 0.5
