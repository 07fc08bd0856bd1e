"""Undoing what thinning does to junctions.

It dents a T, splits a crossing into two forks with a link between, and turns the point of a V
into a fork with a stub.
"""

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.arms import Arms
from plotroom.devices.scanner.lines.graph import groups_of
from plotroom.devices.scanner.lines.network import best_pairs, joined, nodes_of, spliced
from plotroom.devices.scanner.lines.probe import depth, dots, norms, span_of, unit
from plotroom.devices.scanner.lines.ruler import Ruler
from plotroom.display.polylines import Bools, Floats, Ints, Polylines

_STRAIGHT_ON = np.cos(np.radians(35))
_MOST_ARMS = 12


def with_clean_junctions(chains: Polylines, ink: Bitmap, width: float) -> Polylines:
    """Return the chains with one node at each junction, where their straight lines meet."""
    all_nodes, degrees = nodes_of(chains)
    ends = np.flatnonzero(degrees > 2)
    if not len(ends):
        return chains
    ruler, span, nodes = Ruler(chains), span_of(width), all_nodes[ends]
    _, one_arm, junction = np.unique(nodes, return_index=True, return_inverse=True)
    depths = depth(ink, ruler.tips[ends[one_arm]], 3 * span)[junction]
    arms = Arms.of(ruler, ends, depths + 0.6 * span, ink, span)
    aims = arms.aimed(nodes, span)
    aims = _at_points(arms, nodes, aims, degrees, ruler, span)
    places, trims = arms.settled(nodes, aims, ruler, ink, span)
    kept = np.ones(len(chains), dtype=bool)
    stubs = (degrees[ends ^ 1] == 1) & (norms(ruler.tips[ends ^ 1] - places) < 0.7 * span)
    kept[ends[stubs & (np.bincount(nodes, ~stubs)[nodes] > 0)] >> 1] = False

    links, crossings = _links(arms, all_nodes, degrees, aims, ruler, span)
    outer = np.isin(crossings[nodes], crossings[all_nodes[0::2][links]]) & ~links[ends >> 1]
    crossing, around = crossings[nodes[outer]], arms.only(outer)
    centres = around.aimed(crossing, span)
    sound = around.on_ink(crossing, centres, ruler, ink, span)
    merged = np.flatnonzero(outer)[sound]
    places[merged], trims[merged] = centres[sound], around.trims_for(centres, span)[sound]
    kept &= ~(links & np.isin(crossings[all_nodes[0::2]], crossing[sound]))
    return joined(ruler.redrawn(ends, trims, places, kept=kept))


def _at_points(
    arms: Arms, nodes: Ints, aims: Floats, degrees: Ints, ruler: Ruler, span: float
) -> Floats:
    """Return the aims, moved to the far end of any loose arm that is only the point of a V."""
    advances, lengths = arms.advances(aims), ruler.lengths[arms.ends >> 1]
    stubs = (degrees[arms.ends ^ 1] == 1) & (advances > 0.3 * lengths)
    stubs &= lengths - advances < span + 0.2 * advances
    stubs &= np.bincount(nodes, stubs)[nodes] == 1
    # The far end is known less well than the aim, so a near miss is left alone.
    stubs &= norms(ruler.tips[arms.ends ^ 1] - aims) > 0.35 * span
    points = np.empty((nodes.max() + 1, 2))
    points[nodes] = aims
    points[nodes[stubs]] = ruler.tips[arms.ends[stubs] ^ 1]
    return points[nodes]


def _links(
    arms: Arms, nodes: Ints, degrees: Ints, aims: Floats, ruler: Ruler, span: float
) -> tuple[Bools, Ints]:
    """Say which chains only link the forks of one crossing, and number each node's crossing."""
    advances = np.zeros(len(nodes))
    advances[arms.ends] = arms.advances(aims)
    closing = np.maximum(advances[0::2] + advances[1::2], 0)
    links = (degrees[0::2] > 2) & (degrees[1::2] > 2)
    links &= ruler.lengths - closing < 0.8 * span + 0.3 * closing
    crossings = groups_of(nodes.max() + 1, nodes[0::2][links], nodes[1::2][links])
    # Links that close a loop hold a face, and many in a row are texture, not a crossing.
    sizes, own = np.bincount(crossings), crossings[nodes[0::2]]
    simple = (np.bincount(own[links], minlength=len(sizes)) < sizes) & (sizes <= _MOST_ARMS - 2)
    return links & simple[own], crossings


def carried_through(chains: Polylines, span: float) -> Polylines:
    """Return strokes: the chains, joined at each node to the one that leads most nearly on."""
    nodes, degrees = nodes_of(chains)
    ends = np.flatnonzero(degrees > 1)
    ends = ends[np.argsort(nodes[ends], kind="stable")]
    ruler = Ruler(chains)
    outward = unit(ruler.at(ends, 2 * span) - ruler.tips[ends])
    steps = range(1, _MOST_ARMS)
    sharing = [np.flatnonzero(nodes[ends[step:]] == nodes[ends[:-step]]) for step in steps]
    first = np.concatenate(sharing)
    second = first + np.repeat(steps, list(map(len, sharing)))
    turns = dots(outward[first], outward[second])
    onward = (turns < -_STRAIGHT_ON) | (degrees[ends[first]] == 2)
    partners = best_pairs(len(nodes), ends[first[onward]], ends[second[onward]], turns[onward])
    return spliced(chains, partners)
