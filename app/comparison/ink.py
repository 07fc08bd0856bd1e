"""Comparing strokes as the ink they leave, whatever their order, direction or splitting."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plotroom.comparison.coverage import uncovered
from plotroom.comparison.findings import COMMON, EXTRA, MISSING, Findings, Flaws
from plotroom.comparison.pens import PenRule
from plotroom.display.clip import clip_segments
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Bools, Box, Floats, Ints, Polylines
from plotroom.display.style import Pen

_STOPPED = "the plots are so unlike that counting stopped early; the real amounts are larger"
_ROUNDS, _FEW_TWINS = 8, 0.05
# Past this many gaps that no pen fills, it is not worth asking which are only a change of pen.
_MOST_MOVED = 50_000
_MIX = np.array([0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB], dtype=np.uint64)


class _Ink(NamedTuple):
    """Segments as (x0, y0, x1, y1) rows, and for each, which of the `pens` draws it."""

    rows: Floats
    drawn_by: Ints
    pens: list[Pen]

    @classmethod
    def of(cls, strokes: Sequence[Strokes]) -> "_Ink":
        by_pen: dict[Pen, list[Polylines]] = {}
        for item in strokes:
            by_pen.setdefault(item.pen, []).append(item.lines)
        parts = [np.hstack(Polylines.join(lines).segments()) for lines in by_pen.values()]
        drawn_by = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        return cls(np.concatenate([np.empty((0, 4)), *parts]), drawn_by, list(by_pen))


def compare_ink(
    expected: Sequence[Strokes],
    actual: Sequence[Strokes],
    *,
    tolerance: float,
    pens: PenRule,
    ignore: Sequence[Box],
) -> Findings:
    """Find the ink of each page that is farther than the tolerance from the other's."""
    missing, extra, complete = Flaws(), Flaws(), True
    if expected != actual:
        a, b = _Ink.of(expected), _Ink.of(actual)
        alike = pens.table(a.pens, b.pens, tolerance)
        prints = _fingerprints(a.rows), _fingerprints(b.rows)
        missing, all_missing = _flaws(
            a, ~_twinned(a, b, *prints, alike), b, alike, tolerance, ignore
        )
        alike, prints = np.ascontiguousarray(alike.T), prints[::-1]
        extra, all_extra = _flaws(b, ~_twinned(b, a, *prints, alike), a, alike, tolerance, ignore)
        complete = all_missing and all_extra

    def picture() -> list[Item]:
        common = Polylines.join(item.lines for item in [*expected, *actual])
        # Red is the broader, so that it shows round blue where only the pen has changed.
        return [
            Strokes(common, pen=Pen(1, COMMON, 0.25)),
            Strokes(_lines(missing.rows), pen=Pen(2, MISSING, 0.55)),
            Strokes(_lines(extra.rows[~extra.only_pen]), pen=Pen(4, EXTRA, 0.45)),
            Strokes(_lines(extra.rows[extra.only_pen]), pen=Pen(4, EXTRA, 0.25)),
        ]

    return Findings(missing, extra, picture, [] if complete else [_STOPPED])


def _lines(rows: Floats) -> Polylines:
    return Polylines.of_segments(rows[:, :2], rows[:, 2:])


def _fingerprints(rows: Floats) -> NDArray[np.uint64]:
    """Return a number for each segment, the same whichever way it runs."""
    words = np.rint(rows * 1e6).astype(np.int64).view(np.uint64).reshape(-1, 2)
    ends = words[:, 0] * _MIX[0]
    ends ^= ends >> np.uint64(29)
    ends += words[:, 1]
    for factor in _MIX[1:]:
        ends *= factor
        ends ^= ends >> np.uint64(31)
    return np.asarray(ends[0::2] + ends[1::2])


def _twinned(
    ours: _Ink,
    theirs: _Ink,
    our_prints: NDArray[np.uint64],
    their_prints: NDArray[np.uint64],
    alike: Bools,
) -> Bools:
    """Say which of our segments they have exactly. A twin in doubt is left for the walk to find."""
    twinned = np.zeros(len(our_prints), dtype=bool)
    seeking, waiting = np.arange(len(our_prints)), np.arange(len(their_prints))
    # Each round files theirs in a hash table. Those that lose their slot wait for the next.
    for attempt in range(_ROUNDS):
        if not len(seeking) or not len(waiting):
            break
        bits = len(waiting).bit_length() + 1
        factor, shift = _MIX[0] + np.uint64(2 * attempt), np.uint64(64 - bits)
        sought = our_prints[seeking]
        slots = (their_prints[waiting] * factor >> shift).view(np.int64)
        table = np.zeros(1 << bits, dtype=np.int32)
        table[slots] = waiting
        twins = table[(sought * factor >> shift).view(np.int64)]
        found = their_prints[twins] == sought
        found[found] = alike[ours.drawn_by[seeking[found]], theirs.drawn_by[twins[found]]]
        twinned[seeking[found]] = True
        if found.mean() < _FEW_TWINS:
            break
        seeking, waiting = seeking[~found], waiting[table[slots] != waiting]
    return twinned


def _flaws(
    ours: _Ink, lone: Bools, theirs: _Ink, alike: Bools, tolerance: float, ignore: Sequence[Box]
) -> tuple[Flaws, bool]:
    """Return the parts of our `lone` segments that they lack, and whether that is all of them."""
    rows, pens = ours.rows.compress(lone, axis=0), ours.drawn_by[lone]
    for box in ignore:
        rows, pens = _outside(rows, pens, box)
    only_pen, complete = np.zeros(len(rows), dtype=bool), True
    if len(rows):
        rows, owners, complete = uncovered(
            rows, pens, theirs.rows, theirs.drawn_by, alike, tolerance
        )
        only_pen = np.zeros(len(rows), dtype=bool)
        if len(rows) and complete and not alike.all():
            any_pen = np.ones_like(alike)
            bare = uncovered(
                rows, pens[owners], theirs.rows, theirs.drawn_by, any_pen, tolerance, _MOST_MOVED
            )
            only_pen[:] = bare.complete
            only_pen[bare.owners] = False
    return Flaws(rows, np.hypot(*(rows[:, 2:] - rows[:, :2]).T), only_pen), complete


def _outside(rows: Floats, pens: Ints, box: Box) -> tuple[Floats, Ints]:
    """Return the parts of segments that lie outside a box, and their pens."""
    enters, leaves, meets = clip_segments(rows[:, :2], rows[:, 2:], box)
    stubs = np.vstack([np.hstack([rows[meets, :2], enters]), np.hstack([leaves, rows[meets, 2:]])])
    real = (stubs[:, :2] != stubs[:, 2:]).any(axis=1)
    stub_pens = np.tile(pens[meets], 2)[real]
    return np.vstack([rows[~meets], stubs[real]]), np.concatenate([pens[~meets], stub_pens])
