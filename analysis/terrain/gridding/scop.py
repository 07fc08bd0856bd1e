"""SCOP's least-squares interpolation, in overlapping computing units (Kraus; Stanger, 1973)."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
import shapely
from scipy.spatial import KDTree

from plotroom.analysis.terrain.gridding.method import Estimates, nearest
from plotroom.analysis.terrain.gridding.prediction import TERMS, fit_units
from plotroom.analysis.terrain.survey import Survey, spacing_of
from plotroom.display.compiled import compiled
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, Ints, Polylines, offsets_of
from plotroom.display.style import check_range

_QUARTERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 4
_UNITS_AT_ONCE, _MOST_SPLITS = 1000, 24
_FULLNESS = 0.62
"""How much of its allowance of points the circle of a unit holds, where they lie evenly."""


@dataclass(frozen=True, kw_only=True)
class Scop:
    """In each unit, a trend and a bell-shaped covariance are fitted to the nearest points."""

    order: int = 1
    """That of the trend."""
    noise: float | None = None
    """The standard error of a height: 0 to pass through every point. By default it is fitted."""
    generalise: float = 0.0
    """The share of each unit's variance that is filtered out as well, from 0 to 0.9."""
    neighbours: int = 70

    def __post_init__(self) -> None:
        if self.order not in (0, 1, 2):
            raise InputError(f"the order of the trend must be 0, 1 or 2, not {self.order}")
        check_range("the noise", self.noise or 0, 0, 1e100)
        check_range("the generalisation", self.generalise, 0, 0.9)
        check_range("the number of neighbours", self.neighbours, 20, 300)

    def estimate(self, survey: Survey, places: Floats) -> Estimates:
        survey = survey.merged()
        tree, wanted = KDTree(survey.points), KDTree(places)
        data = np.column_stack([survey.points, survey.heights, survey.scan, survey.firm])
        order = self.order if len(survey) > 2 * TERMS[self.order] else 0
        # A smaller noise would vanish when it is squared.
        noise = -1 if self.noise is None else self.noise * (self.noise > 1e-100)
        choices = np.array([TERMS[order], noise, self.generalise], dtype=np.float64)
        circles, breaks = self._units(tree, wanted), _Breaks(survey.breaks)
        sums, facts = np.zeros((len(places), 2)), np.zeros((len(circles), 3))
        for start in range(0, len(circles), _UNITS_AT_ONCE):
            some = slice(start, start + _UNITS_AT_ONCE)
            centres, radii = circles[some, :2], circles[some, 2]
            distances, near = nearest(tree, centres, self.neighbours)
            units = np.column_stack([centres, radii, np.maximum(distances[:, -1], radii)])
            lists = wanted.query_ball_point(centres, radii, return_sorted=False)
            served = (
                np.fromiter(chain.from_iterable(lists), np.int64),
                offsets_of([*map(len, lists)]),
            )
            compiled(fit_units)(
                data,
                units,
                near,
                wanted.data,
                *served,
                *breaks.about(units),
                choices,
                sums,
                facts[some],
            )
        width, noise, offset = np.median(facts, axis=0).tolist() if len(facts) else (np.nan,) * 3
        found = {"units": len(circles), "bell_width": width, "noise": noise}
        scanning = {"scanning_error": offset} if survey.scan.any() else {}
        return Estimates(sums[:, 0] / sums[:, 1], facts=found | scanning)

    def _units(self, tree: KDTree, wanted: KDTree) -> Floats:
        """Return overlapping circles that cover the places, with no more points than are fitted.

        They stand on a square lattice, which is made finer where the points crowd.
        """
        side = spacing_of(tree.data) * np.sqrt(_FULLNESS * self.neighbours / np.pi)
        squares = np.floor((wanted.data - tree.mins) / side).view(np.complex128)
        centres = (np.unique(squares).view(np.float64).reshape(-1, 2) + 0.5) * side + tree.mins
        circles = []
        for split in range(_MOST_SPLITS + 1):
            held = tree.query_ball_point(centres, side, return_length=True)
            full = (held > self.neighbours) & (split < _MOST_SPLITS)
            circles.append(np.column_stack([centres[~full], np.full((~full).sum(), side)]))
            centres = (centres[full, None] + _QUARTERS * side).reshape(-1, 2)
            side /= 2
            centres = centres[np.asarray(wanted.query(centres)[0]) < side]
        return np.vstack(circles)


class _Breaks:
    """Finds the segments of break lines that bear on each unit."""

    def __init__(self, lines: Polylines) -> None:
        self._ends = np.stack(lines.segments(), axis=1)
        self._tree = shapely.STRtree(np.asarray(shapely.linestrings(self._ends)))

    def about(self, units: Floats) -> tuple[Floats, Ints]:
        """Return the segments in each unit's own coordinates, and where each unit's start."""
        unit, segment = self._tree.query(shapely.points(units[:, :2]), "dwithin", 1.5 * units[:, 3])
        ends = (self._ends[segment] - units[unit, None, :2]) / units[unit, None, 3:]
        return ends.reshape(-1, 4), offsets_of(np.bincount(unit, minlength=len(units)))
