"""A run of SYMAP: one map or several."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.arrays import checked_places
from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.grid_writing import numbered_grid_files
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.maps.style import Choices
from plotroom.analysis.products import Product
from plotroom.analysis.reports import readable
from plotroom.analysis.symap.characters import values_on
from plotroom.analysis.symap.drawn import drawn
from plotroom.analysis.symap.electives import Electives
from plotroom.analysis.symap.listing import printed
from plotroom.analysis.symap.parts import Legend, Parts
from plotroom.analysis.symap.surface import HIGH, INVALID, LOW, Surface
from plotroom.analysis.terrain.gridding.barriers import Barrier
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, about
from plotroom.display.polylines import frozen


def symap_of(
    sites: ArrayLike | Sequence[BaseGeometry],
    values: ArrayLike | None = None,
    *,
    outline: BaseGeometry | None = None,
    barriers: Sequence[Barrier] = (),
    legends: Sequence[tuple[BaseGeometry, str]] = (),
    electives: Mapping[int, Sequence[float | None]] | None = None,
    crs: str | None = None,
) -> "SymapRun":
    """Map values at rows of x and y, or in polygons. A value of NaN is invalid.

    Each of the `legends` is a point and its text, or a line or an area and the symbol to strike.

    >>> run = symap_of([(0, 0), (4, 0), (2, 3)], [10, 20, 60], electives={3: [2]})
    >>> [level["frequency"] for level in run.report()["maps"][0]["levels"]]
    [2, 1]
    """
    given = Electives({18: ()}).adding(electives or {})
    parts = Parts(electives=given, outline=outline, barriers=barriers, y_down=False, crs=crs)
    shapes = list(sites)  # type: ignore[arg-type]
    if shapes and isinstance(shapes[0], BaseGeometry):
        zones = list(shapely.make_valid(np.array(shapes, dtype=object)))
        parts = replace(parts, zones=zones, zone_names=[str(n + 1) for n in range(len(zones))])
    else:
        parts = replace(parts, points=checked_places(sites, "the sites"))  # type: ignore[arg-type]
    # A minus zero, which on cards marks a missing value, is only a zero here.
    data = None if values is None else frozen(values, np.float64) + 0
    if data is not None and (data.shape != (len(shapes),) or (np.abs(data) > 1e30).any()):
        raise InputError(f"there must be {len(shapes)} values, each within ±1e30 or else NaN")
    marks = [each for shape, text in legends for each in _legends_of(shape, text)]
    return SymapRun.of([replace(parts, values=data, legends=marks)])


def _legends_of(shape: BaseGeometry, text: str) -> list[Legend]:
    legends = []
    for part in shapely.get_parts(shapely.get_parts(shape)):
        kind = shapely.get_dimensions(part)
        if len(points := shapely.get_coordinates(part.exterior if kind == 2 else part)):
            legends.append(
                Legend("P", points, text=text)
                if kind == 0
                else Legend("L" if kind == 1 else "A", points, text[:4])
            )
    return legends


@dataclass(frozen=True, eq=False)
class SymapRun(Product):
    """A printer gets the whole listing, and any other device a page for each map."""

    _maps: Sequence[Surface] = field(repr=False)

    @classmethod
    def of(cls, maps: Sequence[Parts]) -> "SymapRun":
        surfaces = []
        for number, parts in enumerate(maps, 1):
            with about(f"map {number}"):
                surfaces.append(Surface.of(parts))
        return cls(surfaces)

    def __len__(self) -> int:
        return len(self._maps)

    def with_electives(
        self, electives: Mapping[int, Sequence[float | None]], titles: Sequence[str] = ()
    ) -> "SymapRun":
        """Return the run with more electives, and perhaps other titles, on every map."""
        maps = [surface.parts for surface in self._maps]
        return SymapRun.of(
            [
                replace(
                    each, electives=each.electives.adding(electives), titles=titles or each.titles
                )
                for each in maps
            ]
        )

    def grids(self) -> list[Grid]:
        """Return the value at each character of the maps with elective 21, or else of all.

        For a deck, y is minus the distance down.
        """
        valued = [surface for surface in self._maps if surface.kind != "base"]
        grids = []
        for surface in [each for each in valued if 21 in each.parts.electives] or valued:
            lattice, parts = surface.lattice(), surface.parts
            (x, y), (across, up) = lattice.centres[-1, 0], lattice.cell
            origin = x, -y if parts.y_down else y
            grids.append(
                Grid(values_on(surface, lattice), origin=origin, cell=(across, up), crs=parts.crs)
            )
        return grids

    def report(self) -> dict[str, Any]:
        return {"maps": list(map(_reported, self._maps))}

    def summary(self) -> str:
        return "\n\n".join(
            readable({"map": n, **each}) for n, each in enumerate(self.report()["maps"], 1)
        )

    def files(self, path: Path, projection: Projection | None = None) -> dict[Path, bytes]:
        if not (grids := self.grids()):
            raise InputError("a base map has no values to save")
        return numbered_grid_files(grids, path)

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        Choices.of(style)
        return Drawing(
            [
                page
                for each in self._maps
                for page in (printed(each, sheet) if sheet.cell else [drawn(each, sheet)])
            ]
        )


def _reported(surface: Surface) -> dict[str, Any]:
    rows, columns = surface.lattice().shape
    title = next((each.strip() for each in surface.parts.titles if each.strip()), None)
    report = {
        "title": title,
        "kind": surface.kind,
        "n": len(surface.sites),
        "rows": rows,
        "columns": columns,
        "scale": surface.window.scale,
    }
    if surface.kind == "base":
        return report
    counts, limits = surface.frequencies.tolist(), surface.limits.tolist()
    levels = [
        {"minimum": limits[k], "maximum": limits[k + 1], "frequency": counts[k]}
        for k in range(len(limits) - 1)
    ]
    report |= {"search_radius": surface.radius} if surface.kind in ("contour", "residual") else {}
    report |= {"r2": surface.trend.r2} if surface.kind in ("trend", "residual") else {}
    return report | {
        "below": counts[LOW],
        "above": counts[HIGH],
        "invalid": counts[INVALID],
        "levels": levels,
    }
