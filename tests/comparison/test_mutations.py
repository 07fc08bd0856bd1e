"""Harmless rewrites of real plots are never flagged, and harmful changes always are.

Whether a change is beyond the tolerance is for GEOS to say, since a stroke that another retraces
can go unmissed.
"""

import zlib

import numpy as np
import pytest
import shapely
from outside import corpus

from plotroom import encode, read
from plotroom.comparison.compare import compare
from plotroom.display import Page, Pen, Polylines, Strokes
from plotroom.display.errors import collect_warnings
from plotroom.display.lower import lower_to_strokes

TOLERANCE = 0.1
MOST_SEGMENTS = 20_000
SIZE = (420, 297)


def segments_of(page):
    strokes = lower_to_strokes(page.items)
    rows = [np.stack(item.lines.segments(), axis=1) for item in strokes]
    pens = np.repeat([item.pen.number for item in strokes], [len(each) for each in rows])
    return np.concatenate(rows), pens


def page_of(rows, pens):
    groups = ((pen, rows[pens == pen].transpose(1, 0, 2)) for pen in np.unique(pens))
    return Page(SIZE, [Strokes(Polylines.of_segments(*ends), pen=Pen(pen)) for pen, ends in groups])


def rewritten(rows, pens, random):
    """Split, reverse, shuffle and round every segment, moving no point more than 0.036 mm."""
    cuts = rows[:, 0] + random.random((len(rows), 1)) * (rows[:, 1] - rows[:, 0])
    halves = np.concatenate([np.stack([rows[:, end], cuts], axis=1) for end in (0, 1)])
    order = random.permutation(len(halves))
    return np.rint(halves[order] / 0.05) * 0.05, np.tile(pens, 2)[order]


def farthest(segment, others):
    """Return how far a segment gets from all the others, up to a millimetre."""
    low, high = segment.min(axis=0) - 1, segment.max(axis=0) + 1
    near = others[((others.max(axis=1) >= low) & (others.min(axis=1) <= high)).all(axis=1)]
    count = int(np.hypot(*(segment[1] - segment[0])) / 0.02) + 2
    points = shapely.points(np.linspace(*segment, count))
    if not len(near):
        return 1.0
    tree = shapely.STRtree(shapely.linestrings(near))
    return min(tree.query_nearest(points, return_distance=True, all_matches=False)[1].max(), 1.0)


def mutations(rows, pens, random):
    """Yield a changed plot, and how far its ink and the original's get from each other."""
    for kind in ("removal", "shift", "pen"):
        index = random.integers(len(rows))
        others = np.arange(len(rows)) != index
        if kind == "removal":
            yield (
                rows[others],
                pens[others],
                farthest(rows[index], rows[others & (pens == pens[index])]),
            )
            continue
        new_rows, new_pens = rows.copy(), pens.copy()
        if kind == "shift":
            angle = random.uniform(0, 2 * np.pi)
            new_rows[index] += 1.3 * TOLERANCE * np.array([np.cos(angle), np.sin(angle)])
        else:
            new_pens[index] += 1
        lost = farthest(rows[index], new_rows[new_pens == pens[index]])
        gained = farthest(new_rows[index], rows[pens == new_pens[index]])
        yield new_rows, new_pens, max(lost, gained)


@pytest.mark.parametrize("path", [*corpus("hpgl"), *corpus("tektronix")])
def test_a_real_plot_may_be_rewritten_but_not_changed(path):
    random = np.random.default_rng(zlib.crc32(path.name.encode()))
    with collect_warnings():
        rows, pens = segments_of(next(page for page in read(path).pages if page.bounds))
    start = random.integers(max(len(rows) - MOST_SEGMENTS, 1))
    rows, pens = rows[start : start + MOST_SEGMENTS], pens[start : start + MOST_SEGMENTS]
    original = page_of(rows, pens)
    assert compare(original, page_of(*rewritten(rows, pens, random)))
    for new_rows, new_pens, distance in mutations(rows, pens, random):
        # GEOS was asked at points 0.02 mm apart, so the true distance may be 0.01 more.
        if not TOLERANCE - 0.01 < distance <= TOLERANCE + 1e-5:
            assert compare(original, page_of(new_rows, new_pens)).equal == (distance < TOLERANCE)


def test_one_stroke_of_2_mm_among_20_000_is_missed_however_the_rest_are_rewritten():
    random = np.random.default_rng(1)
    starts, angles = random.uniform((30, 30), (240, 160), (20_000, 2)), random.uniform(0, 7, 20_000)
    ends = starts + 2 * np.column_stack([np.cos(angles), np.sin(angles)])
    rows, pens = np.stack([starts, ends], axis=1), np.ones(20_000, dtype=int)
    stored = read(encode(page_of(rows, pens), "hpgl", optimize=False))
    assert compare(
        stored,
        encode(page_of(*rewritten(rows, pens, random)), "hpgl", relative=True, optimize=False),
    )
    for index in random.integers(20_000, size=5):
        found = compare(stored, page_of(*rewritten(np.delete(rows, index, 0), pens[1:], random)))
        (place,) = found.places
        assert place.kind == "missing"
        assert place.box.centre == pytest.approx(rows[index].mean(axis=0), abs=1)
