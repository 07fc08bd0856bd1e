"""Restoring the corners that thinning and smoothing have rounded."""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.arms import Arms
from plotroom.devices.scanner.lines.network import joined, keys_of, nodes_of, rings_of
from plotroom.devices.scanner.lines.probe import dots, span_of, unit
from plotroom.devices.scanner.lines.ruler import Ruler
from plotroom.display.polylines import Bools, Floats, Ints, Polylines

_SLIGHT, _SHARP = np.radians(20), np.radians(55)
_RIVALS = 8


def with_sharp_corners(chains: Polylines, ink: Bitmap, width: float) -> Polylines:
    """Return the chains with a point at each bend where the ink shows that the pen turned."""
    ruler, span = Ruler(chains), span_of(width)
    owners, distances = _bends(ruler, span)
    if not len(owners):
        return chains
    bends = ruler.at(2 * owners, distances)
    ruler = Ruler(joined(ruler.split(owners, distances), but=bends))
    nodes, degrees = nodes_of(ruler.lines)
    ends = np.flatnonzero(np.isin(keys_of(ruler.tips), keys_of(bends)) & (degrees == 2))
    arms = Arms.of(ruler, ends, np.full(len(ends), span), ink, span)
    corners, trims = arms.settled(nodes[ends], arms.aimed(nodes[ends], span), ruler, ink, span)
    return joined(ruler.redrawn(ends, trims, corners))


def _bends(ruler: Ruler, span: float) -> tuple[Ints, Floats]:
    """Return the line of each sudden bend, and the distance along it."""
    lines, rings = ruler.lines, rings_of(ruler.lines)
    owners = np.repeat(np.arange(len(lines)), lines.counts)
    distances = ruler.along - ruler.along[lines.offsets[:-1]][owners]
    to_go = ruler.lengths[owners] - distances
    inner = np.where(rings[owners], to_go > 0, np.minimum(distances, to_go) > span)
    owners, distances = owners[inner], distances[inner]
    turns = _turns(ruler, rings, owners, distances, 1.5 * span)
    bent = turns > _SLIGHT
    owners, distances, turns = owners[bent], distances[bent], turns[bent]
    # A curve turns twice as much in twice the distance, and a corner no more.
    sudden = turns > np.minimum(0.7 * _turns(ruler, rings, owners, distances, 3 * span), _SHARP)
    owners, distances = owners[sudden], distances[sudden]
    turns = _turns(ruler, rings, owners, distances, span)
    around = np.where(rings, ruler.lengths, np.inf)[owners]
    best = _sharpest(owners, distances, turns, around, 1.5 * span)
    return owners[best], distances[best]


def _turns(ruler: Ruler, rings: Bools, owners: Ints, distances: Floats, reach: float) -> Floats:
    """Return the angle at each place between the chords to the points `reach` before and after."""
    ring, lengths = rings[owners], np.maximum(ruler.lengths[owners], 1e-9)
    before, here, after = (
        ruler.at(2 * owners, np.where(ring, along % lengths, along))
        for along in (distances - reach, distances, distances + reach)
    )
    turns: Floats = np.arccos(dots(unit(here - before), unit(after - here)).clip(-1, 1))
    return turns


def _sharpest(owners: Ints, distances: Floats, turns: Floats, around: Floats, near: float) -> Bools:
    """Say which bends have no sharper one near them. Lines close up after the length `around`."""
    first, counts = np.searchsorted(owners, owners), np.bincount(owners)[owners]
    own = np.arange(len(owners))
    best = np.ones(len(owners), dtype=bool)
    for step in range(1, _RIVALS + 1):
        rival = (first + (own - first + step) % counts).astype(np.int64)
        apart = np.abs(distances[rival] - distances)
        close = (np.minimum(apart, around - apart) < near) & (rival != own)
        wins = (turns > turns[rival]) | ((turns == turns[rival]) & (own < rival))
        best[np.where(wins, rival, own)[close]] = False
    return best
