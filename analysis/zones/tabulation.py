"""Counts, sums and means of records by named area, as GRDSR retrieved them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from plotroom.analysis.inputs.expressions import numbers_of
from plotroom.analysis.inputs.joins import plain_key
from plotroom.analysis.inputs.sites import Sites
from plotroom.analysis.products import Product
from plotroom.analysis.reports import Columns, rows_of, tabulated, written
from plotroom.analysis.zones.maps.choropleth import map_zones
from plotroom.analysis.zones.topology import Zones, mean_by, total_by
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Bools, Floats, Ints
from plotroom.display.style import check_range

MAX_ROWS = 1_000_000
_MOST_PRINTED = 60
_TERM = re.compile(
    r"\s*([-+]?)\s*(?:circle\(([^()]*)\)|\[([^\]]*)\]|([^-+\[\]()]+))\s*", re.IGNORECASE
)


def tabulate(
    sites: Sites,
    zones: Zones,
    *,
    areas: Mapping[str, str] | None = None,
    by: Sequence[str] = (),
    sums: Sequence[str] = (),
    means: Sequence[str] = (),
    rounding: int | None = None,
    seed: int | None = None,
) -> "Tabulation":
    """Count the records in each zone, or in each of some `areas`, for each combination of `by`.

    An area is zones, earlier areas and `circle(x, y, radius)`, added and taken away in turn. With
    `rounding`, counts go up or down at random to its multiples, and sums are scaled to match.
    """
    check_range("the base of rounding", 1 if rounding is None else rounding, 1, 1e6)
    check_range("the seed", seed or 0, 0)
    table, zone = sites.table.take(sites.rows), zones.locate(sites.x, sites.y)
    if areas:
        members = _members(areas, zone, zones, np.column_stack([sites.x, sites.y]))
        names, (area, row) = list(areas), np.nonzero(members)
    else:
        names, row = list(zones.keys), np.flatnonzero(zone >= 0)
        area = zone[row]
    kinds = [np.unique(table.labels(name), return_inverse=True) for name in by]
    shape = len(names), *(len(labels) for labels, _ in kinds)
    if np.prod(shape, dtype=np.float64) > MAX_ROWS:
        raise InputError(
            f"the table would pass the limit of {MAX_ROWS:,} rows; cross fewer columns"
        )
    cell = np.ravel_multi_index((area, *(codes[row] for _, codes in kinds)), shape)
    size = int(np.prod(shape))
    places = np.unravel_index(np.arange(size), shape)
    columns: dict[str, Any] = {"area": np.array(names)[places[0]]}
    columns |= {
        table.name_of(name): labels[at]
        for name, (labels, _), at in zip(by, kinds, places[1:], strict=True)
    }
    true = np.bincount(cell, minlength=size)
    counts = (
        true
        if rounding is None
        else (true + np.random.default_rng(seed).integers(rounding, size=size))
        // rounding
        * rounding
    )
    columns["count"] = counts
    for name in sums:
        columns[f"sum {name}"] = (
            np.nan_to_num(total_by(cell, numbers_of(table, name)[row], size))
            * counts
            / true.clip(1)
        )
    for name in means:
        columns[f"mean {name}"] = np.where(
            counts > 0, mean_by(cell, numbers_of(table, name)[row], np.ones(len(row)), size), np.nan
        )
    outside = None if rounding else len(zone) - len(np.unique(row))
    return Tabulation(
        columns, outside, zones, None if areas else counts.reshape(len(names), -1).sum(axis=1)
    )


def _members(areas: Mapping[str, str], zone: Ints, zones: Zones, places: Floats) -> Bools:
    numbers = {plain_key(key): number for number, key in enumerate(zones.keys)}
    found: dict[str, Bools] = {}
    for name, text in areas.items():
        inside, terms = np.zeros(len(zone), dtype=bool), list(_TERM.finditer(text))
        if not terms or "".join(term[0] for term in terms) != text:
            raise InputError(f"cannot read the area {text[:60]!r}; write it like A + B - [C-2]")
        for term in terms:
            key = plain_key(term[3] or term[4] or "")
            if term[2] is not None:
                own = _circle(term[2], places)
            elif key in found or key in numbers:
                own = found[key] if key in found else zone == numbers[key]
            else:
                raise unknown("area", key, [*found, *zones.keys])
            inside = inside & ~own if term[1] == "-" else inside | own
        found[plain_key(name)] = inside
    return np.array([found[plain_key(name)] for name in areas])


def _circle(text: str, places: Floats) -> Bools:
    try:
        x, y, radius = map(float, text.split(","))
    except ValueError:
        raise InputError(f"a circle is x, y and a radius, not {text!r}") from None
    return np.asarray(np.hypot(*(places - (x, y)).T) <= radius)


@dataclass(frozen=True, eq=False)
class Tabulation(Product):
    columns: Columns = field(repr=False)
    outside: int | None
    """How many records are in no area. It is withheld if counts are rounded."""
    _zones: Zones = field(repr=False)
    _counts: Ints | None = field(repr=False)

    def report(self) -> dict[str, Any]:
        return {"outside": self.outside, "rows": rows_of(self.columns)}

    def summary(self) -> str:
        rows = rows_of(self.columns)
        lines = [
            tabulated(
                list(self.columns),
                [list(map(written, row.values())) for row in rows[:_MOST_PRINTED]],
            )
        ]
        lines += [f"and {len(rows) - _MOST_PRINTED:,} more"] * (len(rows) > _MOST_PRINTED)
        lines += [f"\n{self.outside:,} records are in no area."] if self.outside else []
        return "\n".join(lines)

    def _columns(self) -> Columns:
        return self.columns

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        if self._counts is None:
            raise InputError(
                "named areas may overlap, so they are not mapped; leave out -o or --area"
            )
        return map_zones(
            self._zones, self._counts, name="Records", show="circles", labels=self._zones.key
        ).draw(sheet, **style)
