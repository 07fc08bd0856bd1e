"""Following a skeleton from cell to cell, into chains that run from node to node."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap, neighbours, unpacked
from plotroom.devices.scanner.lines.network import partners_at, paths
from plotroom.devices.scanner.scan import Progress
from plotroom.display.polylines import Floats, Ints, Polylines, offsets_of, ranks


def follow(skeleton: Bitmap, every: int, progress: Progress) -> tuple[Polylines, Floats]:
    """Return the chains, through every so many cells, and the cells that stand alone.

    Chains are cut where they leave a band, and have yet to be joined.
    """
    chains, alone = [], [np.empty((0, 2))]
    stride = skeleton.stride
    for top, bottom in skeleton.bands(multiple=64):
        progress("following lines", top / skeleton.rows)
        window = skeleton.window(top, bottom, 1)
        own = window[1:-1]
        n, ne, e, se, s, sw, w, nw = neighbours(window)
        lone = np.flatnonzero(unpacked(own & ~(n | ne | e | se | s | sw | w | nw)))
        alone.append(_centres(lone, stride, top))
        # A link is left out where others go round the same way, so that every loop holds paper.
        links = {1: e & ~(s & se), stride - 1: sw & ~(s | w), stride: s, stride + 1: se & ~(s | e)}
        starts = {step: np.flatnonzero(unpacked(own & link)) for step, link in links.items()}
        cells = np.concatenate([np.add.outer(at, [0, step]) for step, at in starts.items()]).ravel()
        if len(cells):
            cells, counts = _in_order(cells, stride, own.size * 64)
            chains.append(_sparser(_centres(cells, stride, top), counts, every))
    return Polylines.join(chains), np.concatenate(alone)


def _in_order(cells: Ints, stride: int, size: int) -> tuple[Ints, Ints]:
    """String links, given as a cell for each end, into chains. Return their cells and counts."""
    order = np.argsort(cells, kind="stable")
    same = np.concatenate([[False, False], np.diff(cells[order]) == 0, [False, False]])
    just_two = same[2:-1] & ~same[1:-2] & ~same[3:]
    passing = np.empty(len(cells), dtype=bool)
    passing[order] = just_two | np.roll(just_two, 1)
    # Cells in the first row and below the last may have more links in another band.
    entered, starts = paths(partners_at(cells, passing & (cells >= stride) & (cells < size)))
    firsts = np.flatnonzero(starts)
    counts = np.diff(firsts, append=len(entered)) + 1
    return np.insert(cells[entered ^ 1], firsts, cells[entered[firsts]]), counts


def _sparser(points: Floats, counts: Ints, every: int) -> Polylines:
    """Keep every so many points of each chain, and its last. Short chains keep more."""
    offsets = offsets_of(counts)
    kept = ranks(counts) % np.repeat(np.clip(counts // 4, 1, every), counts) == 0
    kept[offsets[1:] - 1] = True
    return Polylines(points[kept], offsets_of(kept)[offsets])


def _centres(cells: Ints, stride: int, top: int) -> Floats:
    rows, columns = np.divmod(cells, stride)
    return np.column_stack([columns + 0.5, rows + (top + 0.5)])
