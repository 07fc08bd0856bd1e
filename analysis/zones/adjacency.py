"""Which zones touch which."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from scipy import sparse

from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.analysis.zones.chains import OUTSIDE
from plotroom.analysis.zones.maps.choropleth import map_zones
from plotroom.analysis.zones.maps.layers import Layer
from plotroom.analysis.zones.topology import Zones
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.polylines import Floats, Ints


def neighbours(zones: Zones, *, corners: bool = False) -> "Neighbours":
    """Find the zones that share a boundary or, with `corners`, as little as a point."""
    chains, size = zones.chains, (len(zones),) * 2
    inner = chains.right != OUTSIDE
    lengths = sparse.csr_array(
        (chains.lines.lengths[inner], (chains.right[inner], chains.left[inner])), size
    )
    touching = lengths
    if corners:
        places, ends = chains.nodes
        zone, node = np.repeat(np.r_[chains.left, chains.right], 2), np.tile(ends.ravel(), 2)
        at = sparse.csr_array(
            (np.ones((zone >= 0).sum()), (zone[zone >= 0], node[zone >= 0])),
            (len(zones), len(places)),
        )
        touching = sparse.csr_array(sparse.triu(at @ at.T, 1))
    pairs = np.unique(np.column_stack(touching.nonzero()), axis=0).astype(np.int64)
    return Neighbours(pairs, np.asarray(lengths[*pairs.T]) if len(pairs) else np.empty(0), zones)


@dataclass(frozen=True, eq=False)
class Neighbours(Product):
    """Each pair of zones once, with the length of the boundary that they share."""

    pairs: Ints = field(repr=False)
    lengths: Floats = field(repr=False)
    zones: Zones = field(repr=False)

    def report(self) -> dict[str, Any]:
        keys = self.zones.keys
        lists: list[list[str]] = [[] for _ in keys]
        for one, other in self.pairs.tolist():
            lists[one].append(keys[other])
            lists[other].append(keys[one])
        return {
            "pairs": len(self.pairs),
            "mean_neighbours": 2 * len(self.pairs) / len(keys),
            "isolated": [key for key, found in zip(keys, lists, strict=True) if not found],
            "zones": [
                {"zone": key, "neighbours": found} for key, found in zip(keys, lists, strict=True)
            ],
        }

    def _columns(self) -> Columns:
        one, other = np.array(self.zones.keys)[self.pairs.T]
        return {"zone": one, "neighbour": other, "length": self.lengths}

    @property
    def _links(self) -> np.ndarray:
        centres = shapely.point_on_surface(self.zones.polygons[self.pairs.ravel()])
        return np.asarray(shapely.linestrings(shapely.get_coordinates(centres).reshape(-1, 2, 2)))

    def _features(self) -> Features:
        return zip(self._links, rows_of(self._columns()), strict=True)

    def _crs(self) -> str | None:
        return self.zones.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        links = Layer(self._links, "Joins neighbours")
        return map_zones(self.zones, layers=[links]).draw(sheet, **{"title": "Neighbours", **style})
