"""Taking chains off the grid: to the middle of the ink, and smooth."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.network import in_batches, rings_of
from plotroom.devices.scanner.lines.probe import normal, reach, span_of, unit
from plotroom.devices.scanner.scan import Progress
from plotroom.display.polylines import Bools, Floats, Ints, Polylines
from plotroom.display.simplify import simplify

_PASSES = 6
# Dropping points this near the line changes no later step, and leaves each a tenth of the work.
_UNSEEN = 0.15


def centred(chains: Polylines, ink: Bitmap, width: float, progress: Progress) -> Polylines:
    """Return the chains along the middle of the ink. Their nodes stay where they are."""
    rings = rings_of(chains)

    def work(batch: Polylines, which: slice) -> Polylines:
        progress("centring lines", which.start / len(chains))
        return simplify(_centred(batch, rings[which], ink, span_of(width)), _UNSEEN)

    return in_batches(chains, work)


def _centred(chains: Polylines, rings: Bools, ink: Bitmap, span: float) -> Polylines:
    firsts, lasts = chains.offsets[:-1], chains.offsets[1:] - 1
    before, after = np.arange(len(chains.points)) - 1, np.arange(len(chains.points)) + 1
    before[firsts], after[firsts] = np.where(rings, [lasts - 1, firsts + 1], firsts)
    before[lasts], after[lasts] = np.where(rings, [lasts - 1, firsts + 1], lasts)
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


def _blurred(points: Floats, before: Ints, after: Ints, passes: int) -> Floats:
    for _ in range(passes):
        points = (points.take(before, axis=0) + points.take(after, axis=0)) * 0.25 + points * 0.5
    return points
