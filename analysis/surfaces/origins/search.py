"""Finding the point whose transformed distances correlate best with some values."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from plotroom.analysis.surfaces.origins.transforms import Transform
from plotroom.display.polylines import Floats, Ints

_PAIRS_AT_ONCE = 50_000
_PAIRS_A_ROUND, _FEWEST_CELLS = 400_000, 400
_MOST_SITES = 1500
_FINE_ENOUGH = 0.004
"""The slack, in radians, at which a cell is split no further."""
_STARTS = 6
_QUARTERS = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])


@dataclass(frozen=True, eq=False)
class Search:
    """`values` have a mean of 0 and a length of 1, so a correlation is the cosine of an angle."""

    sites: Floats
    values: Floats
    transform: Transform

    @property
    def side(self) -> float:
        return float(np.ptp(self.sites, axis=0).max())

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """The corners of the ground that is searched: the paper's square, from either side."""
        return self.sites.max(axis=0) - self.side, self.sites.min(axis=0) + self.side

    def angles(self, places: Floats, radius: float = 0) -> tuple[Floats, Floats]:
        """Return the angle at each place, and the most that it can differ within `radius` of it."""
        angles, slacks = np.empty(len(places)), np.zeros(len(places))
        size = 1 + _PAIRS_AT_ONCE // len(self.sites)
        for run in (slice(start, start + size) for start in range(0, len(places), size)):
            distances = cdist(places[run], self.sites)
            curve = self.transform(distances)
            centred = curve - curve.mean(axis=1, keepdims=True)
            # Where all the distances are alike, what is left of them is only rounding error.
            lengths = np.maximum(_lengths(centred), 1e-9 * np.abs(curve[:, 0]) + 1e-150)
            angles[run] = np.arccos((np.abs(centred @ self.values) / lengths).clip(0, 1))
            if radius:
                nearer = np.abs(self.transform(np.maximum(distances - radius, 0)) - curve)
                farther = np.abs(self.transform(distances + radius) - curve)
                slacks[run] = np.arcsin(
                    (_lengths(np.maximum(nearer, farther)) / lengths).clip(0, 1)
                )
        return angles, slacks

    def by_grids(self, counts: tuple[int, ...], *, closed: bool) -> Floats:
        """Search finer and finer square grids, each over the two cells round the last one's best.

        A `closed` grid has nodes on its far sides, as GEOFIT's has and the paper's has not.
        """
        corner, side = self.sites.min(axis=0), self.side
        for count in counts:
            spacing = side / (count - closed)
            # Ties go to the first node from the top.
            steps = np.indices((count, count)).reshape(2, -1).T[:, ::-1] * (1, -1) + (0, count - 1)
            best = steps[self.angles(corner + steps * spacing)[0].round(12).argmin()]
            found: Floats = corner + best * spacing
            corner, side = corner + (best.clip(1, count - 2) - 1) * spacing, 2 * spacing
        return found

    def optimum(self) -> Floats:
        """Search by branch and bound, and then polish the best few places that were met.

        The peaks may be far narrower than any affordable grid. But a cell can be thrown out whole
        once even its slack would not bring it level with the best place so far.
        """
        low, high = self.bounds
        striking = self.sites[np.argsort(-np.abs(self.values))[:_MOST_SITES]]
        # A peak may be a cusp at a site, which no cell's centre would hit.
        seeds = np.vstack([striking, self.by_grids((15, 10, 8), closed=False)])
        places, angles = [seeds], [self.angles(seeds)[0]]
        best = angles[0].min()
        cells, half = (low + high)[None] / 2, (high - low) / 2
        most = max(_FEWEST_CELLS, _PAIRS_A_ROUND // len(self.sites)) // 4
        while len(cells) and half.max() > 1e-9 * self.side:
            half = half / 2
            cells = (cells[:, None] + _QUARTERS * half).reshape(-1, 2)
            angle, slack = self.angles(cells, float(np.hypot(*half)))
            best = min(best, angle.min())
            places.append(cells)
            angles.append(angle)
            open_ = np.flatnonzero((angle - slack < best) & (slack > _FINE_ENOUGH))
            cells = cells[open_[_most_promising(angle[open_], slack[open_], most)]]
        return self._polished(np.vstack(places), np.concatenate(angles))

    def _polished(self, places: Floats, angles: Floats) -> Floats:
        from scipy.optimize import minimize

        low, high = self.bounds
        step = min(self.transform.scale, self.side / 50) / 2
        found: list[tuple[float, ...]] = []
        while len(found) < _STARTS and len(places):
            start = places[angles.argmin()]
            inwards = np.where(start < (low + high) / 2, step, -step)
            result = minimize(  # type: ignore[call-overload]
                lambda place: self.angles(place.clip(low, high)[None])[0][0],
                start,
                method="Nelder-Mead",
                options={
                    "initial_simplex": np.vstack([start, start + np.diag(inwards)]),
                    "xatol": 1e-5 * step,
                    "fatol": 1e-12,
                },
            )
            found.append((result.fun, *result.x.clip(low, high)))
            apart = np.hypot(*(places - start).T) > 2 * step
            places, angles = places[apart], angles[apart]
        return np.array(min(found)[1:])


def _lengths(rows: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", rows, rows)))


def _most_promising(angles: Floats, slacks: Floats, most: int) -> Ints:
    """Return every cell or, if there are too many, those that are best and those that may be."""
    if len(angles) <= most:
        return np.arange(len(angles))
    return np.union1d(np.argsort(angles)[: most // 2], np.argsort(angles - slacks)[: most // 2])
