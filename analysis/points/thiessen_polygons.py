"""GENEB: Thiessen polygons, and neighbours of any order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.spatial import KDTree, Voronoi

from plotroom.analysis.inputs.arrays import checked, checked_places
from plotroom.analysis.inputs.shapes import Geometries
from plotroom.analysis.maps.lettering import GREEN
from plotroom.analysis.maps.marking import marked, named, plan_round
from plotroom.analysis.maps.overlays import footprints
from plotroom.analysis.maps.plan import window_of
from plotroom.analysis.maps.shapes import lines_off
from plotroom.analysis.points.sphere import distinct_names
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns
from plotroom.display.clip import clip_lines, clip_segments
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Box, Floats, Ints, Polylines
from plotroom.display.style import DOTTED, check_range

MAX_PAIRS = 20_000_000
_POINT, _MOST_LINKS = 1e-9, 1500


def thiessen(
    x: ArrayLike,
    y: ArrayLike,
    *,
    order: int = 1,
    window: Sequence[float] | None = None,
    names: Sequence[str] | None = None,
    at: ArrayLike | None = None,
    crs: str | None = None,
) -> "Thiessen":
    """Find the ground nearest to each point, within a `window`, and neighbours up to an `order`.

    First neighbours share an edge within the window, and those of order k are k steps apart. The
    report gives the neighbours that places `at` would have, if each were one of the points.
    """
    places = np.column_stack(checked({"x": x, "y": y}))
    check_range("the order", order, 1, 1e6)
    box = Box(*places.min(axis=0).tolist(), *places.max(axis=0).tolist())
    size = max(box.width, box.height) or 1.0
    box = (
        box.grown(size * min(0.5 / np.sqrt(len(places)), 0.1))
        if window is None
        else window_of(window)
    )
    labels = distinct_names(names, len(places))
    if twins := _twins(places, 1e-8 * size):
        raise InputError(
            "points {} and {} are in one place; merge them".format(*(labels[k] for k in twins))
        )
    asked = np.empty((0, 2)) if at is None else checked_places(at, "the places asked about")
    return Thiessen(places, box, order, labels, asked, crs)


def _twins(places: Floats, near: float) -> tuple[int, int] | None:
    """Return two points that are as good as one. Sorting finds those that would choke a tree."""
    order = np.lexsort(places.T)
    if (same := (places[order[1:]] == places[order[:-1]]).all(axis=1)).any():
        return int(order[same.argmax()]), int(order[same.argmax() + 1])
    return min(KDTree(places).query_pairs(near), default=None)


@dataclass(frozen=True, eq=False)
class Thiessen(Product):
    places: Floats = field(repr=False)
    window: Box
    order: int
    names: Sequence[str] = field(repr=False)
    _asked: Floats = field(repr=False)
    crs: str | None

    @cached_property
    def _diagram(self) -> tuple[Any, Floats]:
        """Return Voronoi's diagram and its vertices. Four far points close every polygon."""
        whole = Box.union([self.window, Box.around(self.places)]) or self.window
        far = whole.grown(3 * max(whole.width, whole.height)).ring[:4]
        diagram = Voronoi(np.vstack([self.places, far]) - whole.centre)
        return diagram, diagram.vertices + whole.centre

    @cached_property
    def _edges(self) -> tuple[Ints, Polylines]:
        diagram, vertices = self._diagram
        inner = diagram.ridge_points.max(axis=1) < len(self.places)
        first, last = vertices[np.array(diagram.ridge_vertices)[inner].T]
        starts, ends, shown = clip_segments(first, last, self.window)
        long = np.hypot(*(ends - starts).T) > _POINT * max(self.window.width, self.window.height)
        return np.sort(diagram.ridge_points[inner][shown][long]).astype(
            np.int64
        ), Polylines.of_segments(starts[long], ends[long])

    @property
    def pairs(self) -> Ints:
        """Each pair of first neighbours, once."""
        return self._edges[0]

    @cached_property
    def polygons(self) -> Geometries:
        diagram, vertices = self._diagram
        regions = [diagram.regions[k] for k in diagram.point_region[: len(self.places)]]
        corners = shapely.multipoints(
            vertices[np.concatenate(regions)],
            indices=np.repeat(np.arange(len(regions)), list(map(len, regions))),
        )
        return np.asarray(shapely.clip_by_rect(shapely.convex_hull(corners), *self.window))

    @cached_property
    def orders(self) -> sparse.csr_array:
        """The order of each pair of points, and 0 beyond the highest."""
        one = sparse.eye_array(len(self.places), format="csr", dtype=np.int64)
        return sparse.csr_array(self._spread(one, 0))

    def _spread(self, reached: Any, order: int) -> Any:
        """Return the order of all that lies within reach of some points, which are of `order`."""
        half = sparse.csr_array(
            (np.ones(len(self.pairs), np.int64), tuple(self.pairs.T)), (len(self.places),) * 2
        )
        front, orders, steps = reached, reached * order, half + half.T
        while order < self.order and front.nnz:
            if reached.nnz + 2 * front.nnz > MAX_PAIRS:
                raise InputError(f"order {order + 1} would pass the limit of {MAX_PAIRS:,} pairs")
            front = ((front @ steps > 0) > reached).astype(np.int64)
            order, reached = order + 1, reached + front
            orders = orders + order * front
        orders.eliminate_zeros()
        return orders

    def neighbours_of(self, x: float, y: float) -> dict[int, int]:
        """Return the points that would be the neighbours of a new one, each with its order."""
        corners, owners = self._corners
        apart = np.hypot(*(self.places - (x, y)).T)
        # The new polygon takes ground from each one that has a corner nearer to the new point.
        nearer = np.hypot(*(corners - (x, y)).T) < np.hypot(*(corners - self.places[owners]).T) * (
            1 - _POINT
        )
        first = np.unique(owners[nearer]) if apart.min() else apart.argmin(keepdims=True)
        start = sparse.csr_array(
            (np.ones(len(first), np.int64), (first * 0, first)), (1, len(apart))
        )
        found = self._spread(start, 1).tocoo()
        ranked = sorted(zip(found.data.tolist(), found.col.tolist(), strict=True))
        return {point: order for order, point in ranked}

    @cached_property
    def _corners(self) -> tuple[Floats, Ints]:
        return shapely.get_coordinates(self.polygons, return_index=True)

    def report(self) -> dict[str, Any]:
        counts = np.bincount(self.orders.data)[1:]
        orders = [
            {"pairs": count // 2, "mean_neighbours": count / len(self.places)}
            for count in counts.tolist()
        ]
        asked = []
        for x, y in self._asked.tolist():
            found = self.neighbours_of(x, y)
            for order in sorted({*found.values()}):
                names = [self.names[k] for k in found if found[k] == order]
                asked.append({"x": x, "y": y, "order": order, "neighbours": names})
        return {
            "n": len(self.places),
            "window": list(self.window),
            "orders": orders,
            "places": asked,
        }

    def _columns(self) -> Columns:
        found, names = self.orders.tocoo(), np.array(self.names)
        order = np.lexsort((found.col, found.data, found.row))
        return {
            "point": names[found.row[order]],
            "neighbour": names[found.col[order]],
            "order": found.data[order],
        }

    def _features(self) -> Features:
        return (
            (shape, {"point": name, "area": shape.area})
            for shape, name in zip(self.polygons, self.names, strict=True)
        )

    def _crs(self) -> str | None:
        return self.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        plan = plan_round(self.window.ring, sheet, style, "Thiessen polygons", crs=self.crs)
        frame, legend = plan.frame, plan.legend
        edges = Polylines.join([self._edges[1], Polylines.of([self.window.ring])])
        marks = marked(self.places, frame)
        texts = named(self.places, self.names if len(self.names) <= 60 else None, frame)
        words = shapely.union_all(footprints(texts, 0.2 * plan.letters.height()))
        items: list[Item] = [
            Strokes(
                lines_off(
                    clip_lines(edges.with_points(frame.to_page(edges.points)), frame.box), words
                )
            ),
            marks,
            *texts,
        ]
        legend.heading(f"{len(self.places):,} points")
        legend.mark("Point", marks.symbol, marks.size, marks.pen)
        legend.line("Edge of a polygon", Strokes)
        if len(self.pairs) <= _MOST_LINKS and not sheet.cell:
            links = clip_lines(
                Polylines.of_segments(*frame.to_page(self.places)[self.pairs.T]), frame.box
            )
            items.append(Strokes(lines_off(links, words), pen=GREEN, dash=DOTTED))
            legend.line("Joins neighbours", lambda line: Strokes(line, pen=GREEN, dash=DOTTED))
        return Drawing([plan.page(items)])
