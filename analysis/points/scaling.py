"""Coordinates from distances, by classical scaling (Torgerson, 1958)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh
from scipy.sparse.linalg import eigsh
from scipy.spatial.distance import pdist, squareform

from plotroom.analysis.maps.base import add_figures
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.marking import marked, named
from plotroom.analysis.maps.plan import SheetStyle
from plotroom.analysis.points.sphere import check_pairs, distinct_names
from plotroom.analysis.products import Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Box, Floats, frozen
from plotroom.display.style import check_range

MAX_AXES = 10
_SMALL = 400


def coordinates_from(
    distances: ArrayLike, *, axes: int = 2, names: Sequence[str] | None = None
) -> "Scaling":
    """Find places that lie about so far apart. Either half of the square matrix may be NaN.

    >>> coordinates_from([[0, 3, 4], [3, 0, 5], [4, 5, 0]]).stress < 1e-12
    True
    """
    given = _pairs(frozen(distances, np.float64))
    check_range("the number of axes", axes, 1, MAX_AXES)
    products = squareform(given**2)
    for axis in (0, 1):
        products -= products.mean(axis=axis, keepdims=True)
    products *= -0.5
    count = len(products)
    if count > _SMALL:
        values, vectors = eigsh(
            products, max(axes, 2), which="LA", v0=np.random.default_rng(0).random(count)
        )
    else:
        values, vectors = eigh(products)
    order = np.argsort(-values)[: min(axes, int((values > 1e-10 * values.max()).sum()))]
    values, vectors = values[order], vectors[:, order]
    places = (
        vectors
        * np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(len(order))])
        * np.sqrt(values)
    )
    apart = given > 0
    multiplier = float(1 / np.mean(pdist(places[:, :2])[apart] / given[apart]))
    places[:, :2] *= multiplier
    stress = float(np.linalg.norm(pdist(places[:, :2]) - given) / np.linalg.norm(given))
    return Scaling(
        places, values, float(np.trace(products)), multiplier, stress, distinct_names(names, count)
    )


def _pairs(matrix: Floats) -> Floats:
    if matrix.ndim != 2 or not 1 < len(matrix) == matrix.shape[1]:
        raise InputError(f"the distances must be a square matrix, not of shape {matrix.shape}")
    check_pairs(len(matrix))
    lower, upper = (
        squareform(np.ascontiguousarray(each), checks=False) for each in (matrix.T, matrix)
    )
    lower = upper if not np.nan_to_num(lower).any() else lower
    given = np.where(np.isnan(lower), upper, lower)
    if not ((given >= 0) & (given < 1e100)).all() or not given.any():
        row, column = (
            np.argwhere(squareform(~((given >= 0) & (given < 1e100)) | ~given.any()))[0] + 1
        )
        raise InputError(
            f"places {row} and {column} need a distance, of 0 or more; not all may be 0"
        )
    if (np.abs(upper - given) > 1e-6 * given)[upper > 0].any():
        warn("the two halves of the matrix differ; used the lower")
    return given


@dataclass(frozen=True, eq=False)
class Scaling(Product):
    """The first two `coordinates` are times the `multiplier`, which restores the mean scale.

    `stress` is how far their distances are from those given, as a share of those.
    """

    coordinates: Floats = field(repr=False)
    eigenvalues: Floats
    trace: float
    multiplier: float
    stress: float
    names: Sequence[str] = field(repr=False)

    def report(self) -> dict[str, Any]:
        axes = rows_of(
            {"eigenvalue": self.eigenvalues, "cumulative": np.cumsum(self.eigenvalues) / self.trace}
        )
        return {
            "trace": self.trace,
            "multiplier": self.multiplier,
            "stress": self.stress,
            "axes": axes,
            "places": rows_of(self._columns()),
        }

    def _columns(self) -> Columns:
        return {"name": self.names} | dict(
            zip(
                ("x", "y", *(f"axis_{k}" for k in range(3, MAX_AXES + 1))),
                self.coordinates.T,
                strict=False,
            )
        )

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        pairs = combinations(range(max(self.coordinates.shape[1], 2)), 2)
        return Drawing([self._page(pair, sheet, SheetStyle.of(style)) for pair in pairs])

    def _page(self, pair: tuple[int, int], sheet: Sheet, style: SheetStyle) -> Page:
        places = np.pad(self.coordinates, ((0, 0), (0, 1)))[:, pair]
        box = Box(*places.min(axis=0), *places.max(axis=0))
        subtitle = f"Axis {pair[1] + 1} against axis {pair[0] + 1}; it may be turned or mirrored"
        layout = MapLayout(
            style.turned(sheet),
            box.grown(0.1 * max(box.width, box.height)),
            title=style.title or "Places from their distances",
            subtitle=subtitle,
        )
        (frame,), legend = layout.frames, layout.legend
        legend.heading("Fit")
        shares = [
            (f"Axis {k}", f"{value / self.trace:.1%}")
            for k, value in enumerate(self.eigenvalues, 1)
        ]
        add_figures(
            legend,
            [*shares, ("Multiplier", f"{self.multiplier:.4f}"), ("Stress", f"{self.stress:.4f}")],
        )
        legend.gap()
        legend.scale_bar(frame.scales[0], style.units or "the distances' units")
        return layout.page([marked(places, frame), *named(places, self.names, frame)])
