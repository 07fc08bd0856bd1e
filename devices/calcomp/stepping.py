"""Lines as an incremental plotter draws them: in whole steps, in eight directions."""

from collections.abc import Sequence

import numpy as np

from plotroom.display.drawing import Page
from plotroom.display.errors import warn
from plotroom.display.items import Strokes
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import Floats, Ints, Polylines, offsets_of, ranks

MAX_CORNERS = 4_000_000
"""The most corners that staircases may add to a drawing."""

FINEST_STAIRS = 0.05
"""Steps smaller than this, in millimetres, are lost in the width of any pen."""


def in_steps(lines: Polylines, step: float) -> Polylines:
    """Return lines in millimetres as lines between the nearest whole steps."""
    # The nudge sends a half step the same way whatever rounding error it has picked up.
    return lines.with_points(np.floor(lines.points / step + 0.500001)).without_repeats()


def _moves(lines: Polylines) -> tuple[Ints, Ints, Ints]:
    """Return the move to each point, its count of steps, and the count of the rarer kind of step.

    A move mixes two kinds: diagonal steps, and steps along its longer axis.
    """
    moves = np.diff(lines.points, axis=0, prepend=0).astype(np.int64)
    moves[lines.offsets[:-1]] = 0
    run, rise = np.abs(moves).T
    steps, diagonal = np.maximum(run, rise), np.minimum(run, rise)
    return moves, steps, np.minimum(diagonal, steps - diagonal)


def staircase(lines: Polylines) -> Polylines:
    """Return the corners of the steps that keep nearest to lines between whole steps.

    A line takes the same steps whichever end it is drawn from.

    >>> staircase(Polylines.of([[(0, 0), (5, 1)]])).points.tolist()
    [[0.0, 0.0], [2.0, 0.0], [3.0, 1.0], [5.0, 1.0]]
    """
    moves, steps, rare = _moves(lines)
    if not rare.any():
        return lines
    diagonal = np.sign(moves)
    along_x = np.abs(moves[:, 0]) == steps
    straight = diagonal * np.column_stack([along_x, ~along_x])
    mostly_straight = (np.abs(moves).min(axis=1) == rare)[:, None]
    usual_step = np.where(mostly_straight, straight, diagonal)
    rare_step = np.where(mostly_straight, diagonal, straight)
    backwards = straight.sum(axis=1) < 0

    move, nth = np.repeat(np.arange(len(moves)), rare), ranks(rare)
    steps_before = ((2 * nth + 1) * steps[move] + backwards[move] - 1) // (2 * rare[move])
    foot = lines.points[move - 1] + nth[:, None] * rare_step[move]
    foot += (steps_before - nth)[:, None] * usual_step[move]

    places = offsets_of(2 * rare + 1)
    points = np.empty((places[-1], 2))
    points[places[1:] - 1] = lines.points
    points[places[move] + 2 * nth] = foot
    points[places[move] + 2 * nth + 1] = foot + rare_step[move]
    return Polylines(points, places[lines.offsets]).without_repeats()


def only_corners(lines: Polylines) -> Polylines:
    """Drop the points at which lines go straight on."""
    lines = lines.without_repeats()
    moves: Floats = np.diff(lines.points, axis=0)
    (x0, y0), (x1, y1) = moves[:-1].T, moves[1:].T
    kept = lines.lifted
    kept[lines.offsets[1:] - 1] = True
    kept[1:-1] |= (x0 * y1 != y0 * x1) | (x0 * x1 + y0 * y1 < 0)
    return lines.keep(kept)


def inked(parts: Sequence[Polylines], step: float) -> list[Polylines]:
    """Return the ink, in millimetres, of each set of lines between whole steps."""
    if step >= FINEST_STAIRS:
        corners = sum(2 * int(_moves(lines)[2].sum()) for lines in parts)
        if corners <= MAX_CORNERS:
            parts = [staircase(lines) for lines in parts]
        else:
            warn(
                f"sloping lines are shown straight: their steps have {corners:,} corners,"
                f" and the limit is {MAX_CORNERS:,}"
            )
    return [lines.with_points(lines.points * step) for lines in map(only_corners, parts)]


def stepped(page: Page, step: float, pen_width: float) -> Page:
    """Return a page as a pen draws it that moves only by whole steps."""
    items = lower_to_strokes(page.items, line_width=pen_width)
    ink = inked([in_steps(item.lines, step) for item in items], step)
    return Page(
        page.size, [Strokes(lines, pen=item.pen) for item, lines in zip(items, ink, strict=True)]
    )
