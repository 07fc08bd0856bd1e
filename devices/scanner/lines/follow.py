"""Following a skeleton from cell to cell, into chains that run from node to node."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap, neighbours, set_bits
from plotroom.devices.scanner.lines.graph import paths
from plotroom.devices.scanner.scan import Progress
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, Ints, Polylines, offsets_of, ranks

MAX_POINTS, MAX_CHAINS = 25_000_000, 1_000_000
"""The most that one ink's lines may come to before they are reduced."""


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
        lone = set_bits(own & ~(n | ne | e | se | s | sw | w | nw))
        alone.append(_centres(lone, stride, top))
        # A link is left out where others go round the same way, so that every loop holds paper.
        links = {1: e & ~(s & se), stride - 1: sw & ~(s | w), stride: s, stride + 1: se & ~(s | e)}
        starts = {step: set_bits(own & link) for step, link in links.items()}
        cells = np.concatenate(
            [np.column_stack([at, at + step]) for step, at in starts.items()]
        ).ravel()
        if len(cells):
            cells, counts = _in_order(cells, stride, own.size * 64)
            chains.append(_sparser(cells, counts, every, stride, top))
        _check_amount(chains, alone)
    return Polylines.join(chains), np.concatenate(alone)


def _check_amount(chains: list[Polylines], alone: list[Floats]) -> None:
    pieces = sum(map(len, chains)) + sum(map(len, alone))
    if pieces > MAX_CHAINS or sum(len(part.points) for part in chains) > MAX_POINTS:
        raise InputError(
            f"its lines pass the limit of {MAX_CHAINS:,} pieces or {MAX_POINTS:,} points;"
            " if it is a drawing and not a photograph, raise --speck or scan it in parts"
        )


def _in_order(cells: Ints, stride: int, size: int) -> tuple[Ints, Ints]:
    """String links, given as a cell for each end, into chains. Return their cells and counts."""
    order = np.argsort(cells, kind="stable")
    ranked = cells.take(order)
    same = np.concatenate([[False], ranked[1:] == ranked[:-1], [False]])
    # Cells in the first row and below the last may have more links in another band.
    inside = (ranked[1:] >= stride) & (ranked[1:] < size)
    passing = np.flatnonzero(same[1:-1] & ~same[:-2] & ~same[2:] & inside)
    one, other = order.take(passing), order.take(passing + 1)
    partners = np.full(len(cells), -1)
    partners[one], partners[other] = other, one
    entered, starts = paths(partners)
    firsts = np.flatnonzero(starts)
    counts = np.diff(firsts, append=len(entered)) + 1
    return np.insert(cells[entered ^ 1], firsts, cells[entered[firsts]]), counts


def _sparser(cells: Ints, counts: Ints, every: int, stride: int, top: int) -> Polylines:
    """Keep every so many cells of each chain, and its last. Short chains keep more."""
    offsets = offsets_of(counts)
    kept = ranks(counts) % np.repeat(np.clip(counts // 4, 1, every), counts) == 0
    kept[offsets[1:] - 1] = True
    return Polylines(_centres(cells.compress(kept), stride, top), offsets_of(kept)[offsets])


def _centres(cells: Ints, stride: int, top: int) -> Floats:
    rows, columns = np.divmod(cells, stride)
    return np.column_stack([columns + 0.5, rows + (top + 0.5)])
