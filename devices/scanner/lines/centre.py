"""Taking chains off the grid: to the middle of the ink, and smooth."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.network import in_batches, nodes_of, rings_of
from plotroom.devices.scanner.lines.probe import normal, reach, span_of, unit
from plotroom.devices.scanner.scan import Progress
from plotroom.display.polylines import Bools, Floats, Ints, Polylines
from plotroom.display.simplify import distance_to_segments

_PASSES = 6
# Dropping points this near the line changes no later step, and leaves each far less work.
_UNSEEN, _HALVINGS = 0.12, 3


def centred(chains: Polylines, ink: Bitmap, width: float, progress: Progress) -> Polylines:
    """Return the chains along the middle of the ink. Their junctions stay where they are."""
    rings, meeting = rings_of(chains), (nodes_of(chains)[1] > 2).reshape(-1, 2)

    def work(batch: Polylines, which: slice) -> Polylines:
        progress("centring lines", which.start / len(chains))
        return _sparser(_centred(batch, rings[which], meeting[which], ink, span_of(width)))

    return in_batches(chains, work)


def _centred(
    chains: Polylines, rings: Bools, meeting: Bools, ink: Bitmap, span: float
) -> Polylines:
    firsts, lasts = chains.offsets[:-1], chains.offsets[1:] - 1
    before, after = np.arange(len(chains.points)) - 1, np.arange(len(chains.points)) + 1
    before[firsts], after[lasts] = np.where(rings, [lasts - 1, firsts + 1], [firsts, lasts])
    # Smoothing draws a loose end back a little, which a short line cannot spare.
    held = meeting | ((chains.lengths < 3 * span) & ~rings)[:, None]
    pinned = np.append(firsts[held[:, 0]], lasts[held[:, 1]])
    before[pinned] = after[pinned] = pinned
    rough = _blurred(chains.points, before, after, 1)
    across = normal(unit(rough.take(after, axis=0) - rough.take(before, axis=0)))
    left, right = (reach(ink, chains.points, side, 2.5 * span) for side in (across, -across))
    shift = (left - right) / 2
    # The skeleton is never far out, so a long way to one edge means that another line joins there.
    shift[np.abs(shift) > 0.5 + 0.15 * span] = 0
    points = chains.points + across * shift[:, None]
    # Blurring pulls a curve inwards. Adding the blurred remainder puts it back.
    smooth = _blurred(points, before, after, _PASSES)
    return chains.with_points(smooth + _blurred(points - smooth, before, after, _PASSES))


def _sparser(chains: Polylines) -> Polylines:
    """Drop every other point where a line is as good as straight, a few times over."""
    points, fixed = chains.points, chains.lifted
    fixed[chains.offsets[1:] - 1] = True
    left = np.arange(len(points))
    for _ in range(_HALVINGS):
        middle = slice(1, len(left) - 1, 2)
        spare = distance_to_segments(points[middle], points[:-2:2], points[2::2]) < _UNSEEN
        kept = np.ones(len(left), dtype=bool)
        kept[middle] = fixed[left[middle]] | ~spare
        points, left = points.compress(kept, axis=0), left.compress(kept)
    return Polylines(points, np.searchsorted(left, chains.offsets))


def _blurred(points: Floats, before: Ints, after: Ints, passes: int) -> Floats:
    for _ in range(passes):
        sums = points.take(before, axis=0) + points.take(after, axis=0)
        sums += points
        sums += points
        sums *= 0.25
        points = sums
    return points
