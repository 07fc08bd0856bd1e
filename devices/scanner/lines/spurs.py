"""Pruning the twigs that thinning grows towards every bump in a line's edge."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.network import joined, nodes_of, only, tips_of
from plotroom.devices.scanner.lines.probe import depth, norms, reach, span_of, unit
from plotroom.display.polylines import Bools, Polylines

_ROUNDS = 3
_STOUT_SHARE = 0.45


def pruned(chains: Polylines, ink: Bitmap, width: float, spur: float) -> Polylines:
    """Drop the loose chains whose ink stands less than `spur` clear of the line they leave."""
    for _ in range(_ROUNDS):
        spurs = _spurs(chains, ink, width, spur)
        if not spurs.any():
            break
        chains = only(chains, ~spurs)
        chains = joined(chains)
    return chains


def _spurs(chains: Polylines, ink: Bitmap, width: float, spur: float) -> Bools:
    nodes, degrees = nodes_of(chains)
    tips, span = tips_of(chains), span_of(width)
    deepest = 3 * span
    loose = np.flatnonzero((degrees == 1) & (degrees[np.arange(len(tips)) ^ 1] > 2))
    # A chain has a point at least every half width, so this many cannot be a short one.
    loose = loose[chains.counts[loose >> 1] <= 8 * (spur + deepest) / span + 8]
    lengths = np.maximum(
        norms(tips[loose] - tips[loose ^ 1]), 0.8 * chains.take(loose >> 1).lengths
    )
    root = depth(ink, tips[loose ^ 1], deepest)
    clear = lengths + reach(ink, tips[loose], unit(tips[loose] - tips[loose ^ 1]), deepest) - root
    # A twig as stout as a line is likelier to be one, and a bold line has bumps to match.
    stout = depth(ink, tips[loose], deepest) >= np.maximum(0.3 * width, 1)
    short = clear < spur * np.where(stout, _STOUT_SHARE, 1) * np.maximum(root / (0.7 * span), 1)
    loose, lengths = loose[short], lengths[short]
    # A blob that is nothing but spurs keeps its longest, or it would vanish.
    roots = nodes[loose ^ 1]
    order = np.lexsort((-lengths, roots))
    longest = np.diff(roots[order], prepend=-1) != 0
    bare = (np.bincount(roots)[roots] == degrees[loose ^ 1])[order]
    spurs = np.zeros(len(chains), dtype=bool)
    spurs[loose[order][~(longest & bare)] >> 1] = True
    return spurs
