"""Two sets of zones cut into their least common units."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from plotroom.analysis.inputs.table import Table
from plotroom.analysis.maps.shapes import strings_of
from plotroom.analysis.zones.chains import OUTSIDE
from plotroom.analysis.zones.faces import faces_of, holders, merged
from plotroom.analysis.zones.topology import Zones, mean_by, total_by
from plotroom.display.errors import InputError
from plotroom.display.style import check_range


def overlay(
    first: Zones,
    second: Zones,
    *,
    sums: Sequence[str] = (),
    means: Sequence[str] = (),
    sliver: float = 0,
    onto: bool = False,
) -> Zones:
    """Return a unit for each pair of zones that share ground, and for what lies in only one.

    The first's `sums` are shared out by area, and its `means` carried over. With `onto`, the units
    are gathered into the second's zones. Units smaller than `sliver` join a neighbour.
    """
    check_range("the area of a sliver", sliver, 0)
    faces = faces_of(np.r_[strings_of(first.chains.lines), strings_of(second.chains.lines)])[0]
    inside = shapely.point_on_surface(faces)
    pairs = np.column_stack([holders(each.polygons, inside)[0] for each in (first, second)])
    if not (pairs != OUTSIDE).all(axis=1).any():
        raise InputError(
            "the two sets of zones share no ground; are they in one coordinate system?"
        )
    pairs, unit = np.unique(pairs, axis=0, return_inverse=True)
    sizes = np.zeros(len(pairs))
    np.maximum.at(sizes, unit, shapely.area(faces))
    largest = sizes[(pairs != OUTSIDE).all(axis=1)].max()
    real = (pairs != OUTSIDE).any(axis=1) & (sizes >= min(sliver, largest))
    polygons, moved = merged(
        faces, np.where(real, np.cumsum(real) - 1, OUTSIDE)[unit], int(real.sum()), sliver
    )
    (ours, theirs), areas = pairs[real].T, shapely.area(polygons)
    # Shares are of what each zone has come to, so that no sum is lost with a sliver.
    shares = areas / np.bincount(ours + 1, areas)[ours + 1]
    shared = {name: np.append(first.numbers(name), np.nan)[ours] * shares for name in sums}
    carried = {
        f"mean {name}" if name in shared else name: np.append(first.numbers(name), np.nan)[ours]
        for name in means
    }
    facts = {
        "units": len(polygons),
        "slivers": moved,
        "common_area": float(areas[(pairs[real] != OUTSIDE).all(axis=1)].sum()),
    }
    if onto:
        count = len(second) + 1
        columns: dict[str, Any] = {
            name: total_by(theirs + 1, values, count)[1:] for name, values in shared.items()
        }
        columns |= {
            name: mean_by(theirs + 1, values, areas, count)[1:] for name, values in carried.items()
        }
        covered = np.bincount(theirs + 1, areas * (ours != OUTSIDE), count)[1:]
        columns["covered"] = covered / np.where(second.areas > 0, second.areas, np.nan)
        return replace(second, table=second.table.beside(Table.of(columns)), _facts=facts)
    keys = {
        "unit": range(1, len(polygons) + 1),
        "first": np.array([*first.keys, ""])[ours],
        "second": np.array([*second.keys, ""])[theirs],
    }
    table = Table.of(keys | {"area": areas}, "unit")
    return Zones(
        polygons,
        table.beside(Table.of(shared | carried)) if shared or carried else table,
        "unit",
        first.crs,
        facts,
    )
