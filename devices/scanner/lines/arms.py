"""Where lines really meet. Thinning bends them near a node, so they are aimed from further out."""

from dataclasses import dataclass, fields

import numpy as np

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.lines.probe import cover, dots, half_width, normal, norms, unit
from plotroom.devices.scanner.lines.ruler import Ruler
from plotroom.display.polylines import Bools, Floats, Ints

# The pull of a node's old place, against 1 for a straight arm. It decides only among parallel arms.
_INERTIA = 0.002
_FURTHEST = 6.0
_TIGHTEST_TURN = np.radians(50)
_STRAIGHT = 0.55
_ROUGHNESS, _ENOUGH_COVER = 0.55, 0.8


@dataclass(frozen=True)
class Arms:
    """Ends of lines, each with the straight line that it follows once it is clear of its node."""

    ends: Ints
    tips: Floats
    trims: Floats
    """How much of each is bent."""
    bases: Floats
    outward: Floats
    trust: Floats
    """Near 1 for a long, straight arm, and near 0 for a short or a curved one."""
    radii: Floats
    """The radius of a disc that fits well inside each line."""

    @classmethod
    def of(cls, ruler: Ruler, ends: Ints, bent: Floats, ink: Bitmap, span: float) -> "Arms":
        lengths = ruler.lengths[ends >> 1]
        all_trims = np.zeros(len(ruler.tips))
        all_trims[ends] = trims = np.minimum(bent, 0.4 * lengths)
        room = lengths - trims - all_trims[ends ^ 1]
        bases = ruler.at(ends, trims)
        runs = np.minimum(room, 1.1 * span)
        outward, bows = _chords(ruler, ends, trims, runs)
        # A curve goes on curving: each stretch turns from the last as that did from the one before.
        beyond, _ = _chords(ruler, ends, trims + runs, runs)
        turns = np.arctan2(dots(outward, normal(beyond)), dots(outward, beyond))
        steady = (room >= 2 * runs) & (np.abs(turns) < _TIGHTEST_TURN)
        turns = np.where(steady, 0.8 * turns, 0)[:, None]
        outward = outward * np.cos(turns) + normal(outward) * np.sin(turns)
        for longer in (np.minimum(room, 3 * span), np.minimum(room, 6 * span)):
            chords, long_bows = _chords(ruler, ends, trims, longer)
            straight = long_bows < _STRAIGHT
            outward[straight], runs[straight] = chords[straight], longer[straight]
            bows[straight] = 0
        trust = np.minimum(runs / (2.5 * span), 1) ** 2 / (1 + (1.5 * bows / _STRAIGHT) ** 2)
        half = half_width(ink, ruler.at(ends, trims + runs / 2), outward, 2 * span)
        radii = np.maximum(np.minimum(half, span / 2) - _ROUGHNESS, 0)
        return cls(ends, ruler.tips[ends], trims, bases, outward, trust, radii)

    def only(self, chosen: Bools) -> "Arms":
        return Arms(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def middles(self, nodes: Ints) -> Floats:
        """Return, for each arm, the mean of the tips that share its node."""
        sums = np.column_stack([np.bincount(nodes, axis)[nodes] for axis in self.tips.T])
        return sums / np.bincount(nodes)[nodes, None]

    def aimed(self, nodes: Ints, span: float) -> Floats:
        """Return, for each arm, the point nearest to the straight lines of all its node's arms."""
        middles, across = self.middles(nodes), normal(self.outward)
        misses, (x, y) = dots(self.bases - middles, across), across.T
        xx, xy, yy, to_x, to_y = (
            np.bincount(nodes, self.trust * term).astype(float)[nodes]
            for term in (x * x, x * y, y * y, x * misses, y * misses)
        )
        xx, yy = xx + _INERTIA, yy + _INERTIA
        moves = np.column_stack([yy * to_x - xy * to_y, xx * to_y - xy * to_x])
        moves /= (xx * yy - xy * xy)[:, None]
        return middles + unit(moves) * np.minimum(norms(moves), _FURTHEST * span)[:, None]

    def advances(self, places: Floats) -> Floats:
        """Return how far along each arm its node would move in going to the given place."""
        return dots(places - self.tips, self.outward)

    def trims_for(self, places: Floats, span: float) -> Floats:
        return np.maximum(self.trims, self.advances(places) + 0.75 * span)

    def on_ink(self, nodes: Ints, places: Floats, ruler: Ruler, ink: Bitmap, span: float) -> Bools:
        """Say, for each arm, whether a pen could have drawn its whole node at the given place."""
        ways = ruler.at(self.ends, self.trims_for(places, span)) - places
        radii = np.full(nodes.max(initial=0) + 1, np.inf)
        np.minimum.at(radii, nodes, self.radii)
        covers = [cover(ink, places + share * ways, radii[nodes]) for share in (0, 1 / 3, 2 / 3)]
        sound: Bools = np.bincount(nodes, np.min(covers, axis=0) < _ENOUGH_COVER)[nodes] == 0
        return sound

    def settled(
        self, nodes: Ints, aims: Floats, ruler: Ruler, ink: Bitmap, span: float
    ) -> tuple[Floats, Floats]:
        """Return each arm's new tip, as near its aim as the ink allows, and how much must go."""
        places, trims = self.tips.copy(), np.zeros(len(nodes))
        waiting = np.ones(len(nodes), dtype=bool)
        for shortfall in (0, 0.15, 0.3, 0.6):
            trying = self.only(waiting)
            tries = aims[waiting] + shortfall * (trying.tips - aims[waiting])
            sound = trying.on_ink(nodes[waiting], tries, ruler, ink, span)
            done = np.flatnonzero(waiting)[sound]
            places[done], trims[done] = tries[sound], trying.trims_for(tries, span)[sound]
            waiting[done] = False
        return places, trims


def _chords(ruler: Ruler, ends: Ints, starts: Floats, runs: Floats) -> tuple[Floats, Floats]:
    """Return the direction of a stretch of each line, and how far it bows from straight."""
    first, *inner, last = (ruler.at(ends, starts + runs * step / 4) for step in range(5))
    directions = unit(last - first)
    bows = [np.abs(dots(point - first, normal(directions))) for point in inner]
    return directions, np.max(bows, axis=0)
