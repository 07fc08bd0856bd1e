"""Bridging the gaps where a pen skipped, or where another ink lies on top."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.graph import groups_of
from plotroom.devices.scanner.lines.network import best_pairs, joined, nodes_of, spliced
from plotroom.devices.scanner.lines.probe import dots, normal, norms, span_of, unit
from plotroom.devices.scanner.lines.ruler import Ruler
from plotroom.display.polylines import Bools, Floats, Ints, Polylines, offsets_of, ranks

# Letters stand as close together as the ends of a broken line, so small figures get less.
_LETTER_SPANS, _LEAST_SHARE = 18, 0.15
_STEADY = np.cos(np.radians(45))
_MOST_HIDDEN = 5
_NEAREST, _SAMPLES = 5, 48
_BATCH, _SEGMENTS = 1000, 100_000
# Squares are numbered this many to a column. If two share a number, that only costs time.
_SQUARES = 1024
_FAN = (0.0, -0.2, 0.2)


class _LooseEnds:
    def __init__(self, chains: Polylines, span: float, gap: float) -> None:
        self.ruler = Ruler(chains)
        nodes, degrees = nodes_of(chains)
        self.ends = np.flatnonzero(degrees == 1)
        self.tips, self.lengths = self.ruler.tips[self.ends], self.ruler.lengths[self.ends >> 1]
        # The last of a line is often askew where it broke off.
        last = self.ruler.at(self.ends, np.minimum(0.5 * span, self.lengths / 4))
        self.outward = unit(last - self.ruler.at(self.ends, 2 * span))
        further = unit(self.ruler.at(self.ends, 1.2 * span) - self.ruler.at(self.ends, 3 * span))
        nearer = unit(self.tips - self.ruler.at(self.ends, 1.2 * span))
        self.steady = (self.lengths > 3 * span) & (dots(nearer, further) > _STEADY)
        figures = groups_of(len(nodes), nodes[0::2], nodes[1::2])[nodes[0::2]]
        self.figures = figures[self.ends >> 1]
        sizes = _diagonals(chains, figures) / (_LETTER_SPANS * span)
        self.gaps = gap * np.clip(sizes[self.ends >> 1] ** 3, _LEAST_SHARE, 1)


def _diagonals(chains: Polylines, figures: Ints) -> Floats:
    """Return, for each chain, the diagonal of the box round the figure that it is part of."""
    low, high = np.full((2, figures.max() + 1, 2), [[[np.inf]], [[-np.inf]]])
    np.minimum.at(low, figures, np.minimum.reduceat(chains.points, chains.offsets[:-1]))
    np.maximum.at(high, figures, np.maximum.reduceat(chains.points, chains.offsets[:-1]))
    return norms((high - low)[figures])


def bridged(chains: Polylines, sheet: Bitmap, width: float, gap: float) -> Polylines:
    """Join loose ends that face each other across at most `gap` of the sheet's bare paper."""
    if not len(chains):
        return chains
    span = span_of(width)
    loose = _LooseEnds(chains, span, gap)
    if len(loose.ends) < 2:
        return chains
    first, second = _neighbours(loose.tips, gap + _MOST_HIDDEN * span)
    ways = loose.tips[second] - loose.tips[first]
    lengths, ahead, back = norms(ways), loose.outward[first], loose.outward[second]
    facing = np.minimum(dots(unit(ways), ahead), -dots(unit(ways), back))
    asides = np.abs([dots(ways, normal(ahead)), dots(ways, normal(back))]).max(axis=0)
    allowed = np.maximum(loose.gaps[first], loose.gaps[second])
    in_line = (facing > 0.5) & (asides < 0.4 * span + 0.3 * lengths)
    at_corner = (facing > 0) & (lengths < allowed + 1.5 * span) & (dots(ahead, back) < 0.7)
    # A short line may not bite its own tail.
    own = (loose.ends[first] ^ 1 == loose.ends[second]) & (loose.lengths[first] < 3 * lengths)
    near = (in_line | at_corner) & ~own
    both_halves = np.minimum(1.3 * (loose.gaps[first] + loose.gaps[second]), gap)
    allowed = np.where(in_line & (loose.steady[first] | loose.steady[second]), both_halves, allowed)
    # A broken O is closed however small it is, but the serifs of an n are left apart.
    one_figure = loose.figures[first] == loose.figures[second]
    allowed[in_line & one_figure & loose.steady[first] & loose.steady[second]] = gap
    near[near] = _paper(sheet, loose.tips[first[near]], ways[near]) <= allowed[near]
    costs = (lengths * (2 - facing))[near]
    ends = loose.ends[first[near]], loose.ends[second[near]]
    partners = best_pairs(2 * len(chains), *ends, costs)
    ends_joined = np.flatnonzero(partners > np.arange(len(partners)))
    if not len(ends_joined):
        return chains
    both = np.append(ends_joined, partners[ends_joined])
    trims = np.minimum(0.5 * span, loose.ruler.lengths[both >> 1] / 4)
    middles = loose.ruler.at(both, trims).reshape(2, -1, 2).mean(axis=0)
    return spliced(loose.ruler.redrawn(both, trims, np.tile(middles, (2, 1))), partners)


def led_to_lines(
    inks: Sequence[Polylines], sheet: Bitmap, width: float, gap: float
) -> list[Polylines]:
    """Carry each loose end on to a line of any ink that lies just ahead, and make a node there."""
    chains, span = Polylines.join(inks), span_of(width)
    if not len(chains):
        return list(inks)
    loose = _LooseEnds(chains, span, gap)
    rays, lines, distances = _hits(loose, sheet, span)
    if not len(rays):
        return list(inks)
    # A line that lands beside a node or an end is taken to be meant for it.
    lengths = loose.ruler.lengths[lines]
    beside = np.minimum(distances, lengths - distances) < 0.6 * span
    distances = np.where(beside, np.where(distances < lengths / 2, -1, lengths + 1), distances)
    landings = loose.ruler.at(2 * lines, distances)
    pieces = loose.ruler.split(lines, distances)
    cuts = np.unique(np.column_stack([lines, distances])[~beside], axis=0)[:, 0].astype(np.int64)
    firsts = offsets_of(1 + np.bincount(cuts, minlength=len(chains)))
    ends = loose.ends[rays]
    ends = np.where(ends & 1, 2 * firsts[(ends >> 1) + 1] - 1, 2 * firsts[ends >> 1])
    led = Ruler(pieces).redrawn(ends, np.zeros(len(ends)), landings)
    bounds = firsts[offsets_of([len(ink) for ink in inks])]
    # Where one ink ends on another, the other must keep its node.
    shared = landings if len(inks) > 1 else None
    return [joined(led.take(np.arange(*own)), but=shared) for own in pairwise(bounds.tolist())]


def _hits(loose: _LooseEnds, sheet: Bitmap, span: float) -> tuple[Ints, Ints, Floats]:
    """Return the loose ends that have a line just ahead, that line, and the distance along it."""
    # Rays a little to each side find a corner that the one straight ahead slips past.
    owners = np.tile(np.arange(len(loose.ends)), len(_FAN))
    asides = np.repeat(_FAN, len(loose.ends))
    outward = unit(loose.outward[owners] + asides[:, None] * normal(loose.outward[owners]))
    tips, gaps = loose.tips[owners], loose.gaps[owners]
    ways = outward * (gaps + 2 * span)[:, None]
    rays = np.flatnonzero(_paper(sheet, tips, ways) < gaps + 1.25 * span - 0.5)
    if not len(rays):
        return rays, rays, np.empty(0)
    chains = loose.ruler.lines
    starts, stops = chains.segments()
    beams = np.stack([tips + 0.01 * outward, tips + ways], axis=1)[rays]
    segments, beam = _crossings(starts, stops, beams)
    rays, across = rays[beam], normal(stops[segments] - starts[segments])
    ahead = dots(starts[segments] - tips[rays], across) / dots(outward[rays], across)
    ways = outward[rays] * ahead[:, None]
    order = np.lexsort((ahead + span * (asides[rays] != 0), owners[rays]))
    order = order[(_paper(sheet, tips[rays], ways) <= gaps[rays])[order]]
    best = order[np.diff(owners[rays[order]], prepend=-1) != 0]
    rays, segments, lengths = rays[best], segments[best], norms(stops - starts)
    firsts = offsets_of(np.maximum(chains.counts - 1, 1))
    lines = np.searchsorted(firsts, segments, side="right") - 1
    before = np.cumsum(lengths) - lengths
    along = before[segments] - before[firsts[lines]]
    return owners[rays], lines, along + norms(tips[rays] + ways[best] - starts[segments])


def _crossings(starts: Floats, stops: Floats, beams: Floats) -> Ints:
    """Return a row of segments, and a row of the beams that cross them."""
    tree, found = shapely.STRtree(np.asarray(shapely.linestrings(beams))), []
    near = np.flatnonzero(_might_cross(starts, stops, beams))
    for some in np.array_split(near, len(near) // _SEGMENTS + 1):
        batch = shapely.linestrings(np.stack([starts[some], stops[some]], axis=1))
        found.append(tree.query(batch, predicate="crosses"))
        found[-1][0] = some[found[-1][0]]
    return np.concatenate(found, axis=1)


def _might_cross(starts: Floats, stops: Floats, beams: Floats) -> Bools:
    """Say which segments are long, or start in or beside the square where a beam does."""
    half = max(float(norms(beams[:, 1] - beams[:, 0]).max()), 32.0)

    def squares(points: Floats) -> Ints:
        x, y = np.floor(points.T / (2 * half)).astype(np.int64)
        return np.asarray(x * _SQUARES + y)

    around = np.add.outer([-_SQUARES, 0, _SQUARES], [-1, 0, 1]).reshape(-1, 1)
    return np.isin(squares(starts), squares(beams[:, 0]) + around) | (norms(stops - starts) > half)


def _neighbours(points: Floats, reach: float) -> tuple[Ints, Ints]:
    """Return pairs of points within `reach`: for each, no more than its nearest few."""
    places = np.asarray(shapely.points(points))
    tree, pairs = shapely.STRtree(places), []
    for low in range(0, len(points), _BATCH):
        first, second = tree.query(places[low : low + _BATCH], predicate="dwithin", distance=reach)
        first += low
        order = np.lexsort((norms(points[first] - points[second]), first))
        near = order[ranks(np.bincount(first - low)) <= _NEAREST]
        pairs.append(np.stack([first[near], second[near]])[:, first[near] != second[near]])
    first, second = np.concatenate(pairs, axis=1)
    return first, second


def _paper(sheet: Bitmap, starts: Floats, ways: Floats) -> Floats:
    """Return how much bare paper each straight way crosses."""
    bare = np.zeros(len(starts))
    for share in (np.arange(_SAMPLES) + 0.5) / _SAMPLES:
        bare += ~sheet.at(*(starts + share * ways).T)
    return bare / _SAMPLES * norms(ways)
