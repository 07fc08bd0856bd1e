"""Measuring the ink round many points at once."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap, set_bits
from plotroom.display.polylines import Floats

MAX_WIDTH = 100.0
"""The widest line, in cells, that can be measured or asked for."""

_ANGLES = np.arange(16) * np.pi / 8
COMPASS: Floats = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])

_STEP = 0.5
_AT_ONCE = 8192
_SAMPLES = 1200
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
    scaled: Floats = vectors / np.maximum(norms(vectors), 1e-12)[..., None]
    return scaled


def normal(directions: Floats) -> Floats:
    return np.stack([-directions[..., 1], directions[..., 0]], axis=-1)


def reach(ink: Bitmap, points: Floats, directions: Floats, limit: float) -> Floats:
    """Return how far the ink goes on from each point in its direction, up to `limit`."""
    found = np.full(len(points), limit, dtype=float)
    going, done = np.arange(len(points)), 0.0
    (x, y), (run, rise) = points.T.copy(), directions.T.copy()
    while len(going) and done < limit:
        # A few points take many steps at once, as each array operation has its own cost.
        steps = np.clip(_AT_ONCE // len(going), 1, np.ceil((limit - done) / _STEP))
        distances = done + _STEP * (np.arange(steps)[:, None] + 0.5)
        inked = ink.at(x + distances * run, y + distances * rise)
        through = inked.all(axis=0)
        stopped = np.flatnonzero(~through)
        if len(stopped):
            further = inked[:, stopped].argmin(axis=0) if steps > 1 else 0
            found[going[stopped]] = done + _STEP * further
            still = np.flatnonzero(through)
            going, x, y, run, rise = (each.take(still) for each in (going, x, y, run, rise))
        done += _STEP * steps
    return found


def rays(ink: Bitmap, points: Floats, limit: float) -> Floats:
    """Return the reach from each point (a row) to each point of the compass (a column)."""
    ways = (np.broadcast_to(way, points.shape) for way in COMPASS)
    return np.column_stack([reach(ink, points, way, limit) for way in ways])


def depth(ink: Bitmap, points: Floats, limit: float) -> Floats:
    """Return the distance from each point to the paper, overlooking a single nick in the ink."""
    return np.partition(rays(ink, points, limit), 1, axis=1)[:, 1]


def half_width(ink: Bitmap, points: Floats, directions: Floats, limit: float) -> Floats:
    """Return half the width of the line that runs through each point in its direction."""
    across = normal(directions)
    return (reach(ink, points, across, limit) + reach(ink, points, -across, limit)) / 2


def cover(ink: Bitmap, points: Floats, radii: Floats) -> Floats:
    """Return the share of a circle round each point that lies on ink."""
    x, y = points.T
    inked = [ink.at(x + radii * east, y + radii * south) for east, south in COMPASS]
    shares: Floats = np.mean(inked, axis=0)
    return shares


def line_widths(ink: Bitmap) -> tuple[float, float]:
    """Return the widths of the usual line and of a bold one, from chords through sample cells."""
    reaches = rays(ink, _sample(ink), 2 * MAX_WIDTH)
    chords = reaches[:, :8] + reaches[:, 8:]
    sample, along = np.arange(len(chords)), chords.argmax(axis=1)
    longest, across = chords[sample, along], chords[sample, (along + 4) % 8]
    # A chord that cuts the corner of a patch is short too, but the ink does not go on both ways.
    both_ways = np.minimum(reaches[sample, along], reaches[sample, along + 8]) >= across
    in_line = both_ways & (longest >= np.maximum(3 * across, 5))
    if in_line.any() and in_line.mean() >= 0.03:
        widths = np.maximum(across[in_line], 1)
        # A line twice as wide has twice the cells, but is no more line.
        usual, bold = np.quantile(widths, (0.5, 0.9), weights=1 / widths, method="inverted_cdf")
        alike = widths[np.abs(widths - usual) <= max(0.35 * usual, 1.5)]
        return float(np.clip(alike.mean(), 1, MAX_WIDTH)), float(bold)
    dot = float(np.median(longest)) if len(longest) else np.inf
    return (dot, dot) if dot <= _LARGEST_DOT else (_WIDTH_WITHOUT_LINES, _WIDTH_WITHOUT_LINES)


def _sample(ink: Bitmap) -> Floats:
    """Return points on the ink, drawn evenly from the whole sheet."""
    totals = np.cumsum(np.bitwise_count(ink.words).sum(axis=1), dtype=np.int64)
    random = np.random.default_rng(0)
    chosen = random.integers(max(totals[-1], 1), size=min(totals[-1], _SAMPLES))
    rows = np.searchsorted(totals, chosen, side="right")
    columns = [
        set_bits(ink.words[row])[rank - totals[row]] for row, rank in zip(rows, chosen, strict=True)
    ]
    points: Floats = np.column_stack([columns, rows]) + random.random((len(rows), 2))
    return points
