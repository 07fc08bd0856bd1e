"""From the sheet to map coordinates, by an affine fit to control points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, as_points

# Points that spread less than this across their line, against along it, fix nothing across it.
_THINNEST = 1e-3


@dataclass(frozen=True, eq=False)
class ControlFit:
    """Map coordinates are `matrix @ (x, y, 1)`, with x and y in millimetres on the sheet."""

    matrix: Floats
    residuals: Floats
    """For each control point, its given map coordinates less its fitted ones."""

    @property
    def rms(self) -> float:
        """The root mean square of the distances by which the fit misses, in map units."""
        return float(np.sqrt((self.residuals**2).sum(axis=1).mean()))

    def to_map(self, points: ArrayLike) -> Floats:
        return as_points(points) @ self.matrix[:, :2].T + self.matrix[:, 2]

    def to_sheet(self, points: ArrayLike) -> Floats:
        return (as_points(points) - self.matrix[:, 2]) @ np.linalg.inv(self.matrix[:, :2]).T


def fit_control(on_sheet: ArrayLike, on_map: ArrayLike) -> ControlFit:
    """Return the least-squares fit that takes points on the sheet to the same points on the map.

    >>> fit = fit_control([(0, 0), (10, 0), (0, 10)], [(500, 900), (750, 900), (500, 1150)])
    >>> fit.to_map([(4, 4)]).round(6).tolist()
    [[600.0, 1000.0]]
    """
    sheet, known = as_points(on_sheet), as_points(on_map)
    if len(sheet) != len(known):
        raise InputError(f"there are {len(sheet)} points on the sheet but {len(known)} on the map")
    if len(sheet) < 3:
        raise InputError(
            f"an affine fit needs at least 3 control points, and there are {len(sheet)}"
        )
    # Centring keeps the precision that coordinates in the millions would otherwise cost.
    here, there = sheet - sheet.mean(axis=0), known - known.mean(axis=0)
    for where, points in (("sheet", here), ("map", there)):
        along, across = np.linalg.svd(points, compute_uv=False)
        if across <= _THINNEST * along:
            raise InputError(
                f"the control points lie in a line on the {where}; add one well off it"
            )
    linear = np.linalg.lstsq(here, there)[0].T
    if np.linalg.cond(linear) > 1 / _THINNEST**2:
        raise InputError("the control points fold the sheet flat; see whether two were swapped")
    shift = known.mean(axis=0) - linear @ sheet.mean(axis=0)
    return ControlFit(np.column_stack([linear, shift]), there - here @ linear.T)
