"""A study: its bank of layers, its models and its plans, and what can be asked of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from plotroom.analysis.inputs.grid import Grid
from plotroom.analysis.inputs.grid_writing import numbered_grid_files
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.landuse.models import GRADES, Layer, System, Use, impact_code
from plotroom.analysis.matrices.cell_maps import coded, pages_of
from plotroom.analysis.matrices.cells import Cells
from plotroom.analysis.products import Product
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError, about, unknown
from plotroom.display.polylines import Bools, Ints

T = TypeVar("T")

_INDEX = {float(k): str(k) for k in range(10)}
_GRADES = {float(k): f"{k} {name}" for k, name in enumerate(GRADES, 1)}
_CODES = {0.0: "0 compatible"} | {
    float(3 * k + n + 1): f"{3 * k + n + 1} {grade}, {groups}"
    for k, grade in enumerate(GRADES[1:])
    for n, groups in enumerate(("III", "II, III", "all"))
}


@dataclass(frozen=True, eq=False)
class Findings(Product):
    """Some figures, and a map and a grid for each thing that was asked about."""

    _figures: dict[str, Any] = field(repr=False)
    _maps: Mapping[str, Cells] = field(repr=False)

    @property
    def grids(self) -> dict[str, Grid]:
        """By the name of the layer, use, system or plan. A score has "attractiveness" too."""
        return {name: cells.grid for name, cells in self._maps.items()}

    def report(self) -> dict[str, Any]:
        return self._figures

    def files(self, path: Path, projection: Projection | None = None) -> dict[Path, bytes]:
        return numbered_grid_files(list(self.grids.values()), path)

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        return pages_of(list(self._maps.values()), sheet, style)


def _chosen(what: str, known: Mapping[str, T], names: Sequence[str]) -> dict[str, T]:
    spelt = {name.casefold(): name for name in known}
    if not known:
        raise InputError(f"the study has no {what}")
    for name in (each for each in names if each.casefold() not in spelt):
        raise unknown(what, name, known)
    return {own: known[own] for own in [spelt[name.casefold()] for name in names] or known}


@dataclass(frozen=True, eq=False)
class Study:
    """A plan has a use's number in each cell, or 0. `cell` is the side of a cell."""

    layers: Mapping[str, Layer]
    uses: Mapping[str, Use] = field(default_factory=dict)
    systems: Mapping[str, System] = field(default_factory=dict)
    plans: Mapping[str, Ints] = field(default_factory=dict, repr=False)
    title: str = ""
    cell: float = 1.0

    def __post_init__(self) -> None:
        first = next(iter(_chosen("layer", self.layers, ()).values())).codes.shape
        for name, codes in [
            *((n, layer.codes) for n, layer in self.layers.items()),
            *self.plans.items(),
        ]:
            if codes.shape != first:
                raise InputError(
                    "{} is {} x {} cells, and the first layer {} x {}".format(
                        name, *codes.shape, *first
                    )
                )
        if len({use.number for use in self.uses.values()}) < len(self.uses):
            raise InputError("two uses have the same number")
        needed = {name: (use.likes, ()) for name, use in self.uses.items()}
        for name, (layers, uses) in [
            *needed.items(),
            *((n, (s.sensitivities, s.groups)) for n, s in self.systems.items()),
        ]:
            for what, known, names in (("layer", self.layers, layers), ("use", self.uses, uses)):
                for missing in (each for each in names if each not in known):
                    raise InputError(f"{name}: {unknown(what, missing, known)}")
        if not self.inside.any():
            raise InputError("no cell lies within the outline")

    @cached_property
    def inside(self) -> Bools:
        """The cells that every layer has a code for."""
        return np.asarray(np.all([layer.codes >= 0 for layer in self.layers.values()], axis=0))

    def bank(self, *names: str) -> Findings:
        """Count and map the categories of some layers, or of all."""
        maps = {}
        for name, layer in _chosen("layer", self.layers, names).items():
            codes = np.unique(layer.codes[self.inside]).tolist()
            labels = {float(k): f"{k} {layer.categories.get(k, '')}".strip() for k in codes}
            maps[name] = self._map(layer.codes, labels, name, "Category", ordered=False)
        rows = [
            {"layer": name, "category": category, "cells": count}
            for name, cells in maps.items()
            for category, count in zip(cells.names, cells.counts.tolist(), strict=True)
        ]
        return Findings({"cells": int(self.inside.sum()), "categories": rows}, maps)

    def attractiveness(self, *names: str) -> Findings:
        """Score every cell from 0 to 9 for some uses, or for all that have a model."""
        modelled = {name: use for name, use in self.uses.items() if use.likes}
        maps = {
            name: self._map(self._index(name), _INDEX, f"Attractiveness for {name}", "Index")
            for name in _chosen("use with a model", modelled, names)
        }
        rows = [
            {"use": name, "mean": float(np.nanmean(own.grid.values)), "cells": own.counts.tolist()}
            for name, own in maps.items()
        ]
        return Findings({"uses": rows}, maps)

    def impact(self, *names: str) -> Findings:
        """Grade every cell for some systems, or all, in one code for the three groups of uses."""
        maps = {}
        for name in _chosen("system", self.systems, names):
            codes = impact_code(self._grades(name))
            maps[name] = self._map(codes, _CODES, f"Impact: {name}", "Worst grade, groups")
        rows = [{"system": name, "cells": own.counts.tolist()} for name, own in maps.items()]
        return Findings({"systems": rows}, maps)

    def check(self, plan: str | None = None) -> Findings:
        """Map a plan, count the cells that each use gets, and list its `faults`."""
        name, codes = self._plan(plan)
        numbers, faults = {use.number: own for own, use in self.uses.items()}, list[str]()
        for wrong, fault in (
            (~self.inside & (codes > 0), "outside the outline"),
            (~np.isin(codes, [0, *numbers]), "given to a use that the study lacks"),
        ):
            if wrong.any():
                row, column = np.argwhere(wrong)[0] + 1
                first = f"first in row {row} from the top, column {column}"
                faults.append(f"{wrong.sum()} cells are {fault}, {first}")
        rows = []
        for own, use in self.uses.items():
            cells = int((codes[self.inside] == use.number).sum())
            rows.append({"use": own, "cells": cells, "needs": use.needs})
            if cells < use.needs:
                faults.append(f"{own} has {cells} cells and needs {use.needs}")
        used = {
            float(k): numbers.get(k, f"{k}, unknown") for k in np.unique(codes[codes > 0]).tolist()
        }
        return Findings(
            {"plan": name, "uses": rows, "faults": [{"fault": each} for each in faults]},
            {name: self._map(codes, used or {1.0: "none"}, f"Plan: {name}", "Use", ordered=False)},
        )

    def score(self, plan: str | None = None) -> Findings:
        """Score a plan: ten times the mean index of each use, and the mean grade in each system."""
        name, codes = self._plan(plan)
        allowed = self.inside & np.isin(codes, [use.number for use in self.uses.values()])
        if ((codes > 0) & ~allowed).any():
            raise InputError(f"the plan {name!r} has faults; `landuse check` lists them")
        if not codes.any():
            raise InputError(f"the plan {name!r} is empty")
        cells = {own: at for own, use in self.uses.items() if (at := codes == use.number).any()}
        achieved, uses = np.full(codes.shape, -1), []
        for own, at in cells.items():
            achieved[at] = self._index(own)[at] if self.uses[own].likes else -1
            uses.append({"use": own, "cells": int(at.sum()), "score": _mean(achieved[at], 10)})
        maps = {
            "attractiveness": self._map(achieved, _INDEX, f"Plan {name}: attractiveness", "Index")
        }
        systems = []
        for system, model in self.systems.items():
            grades, graded = self._grades(system), np.full(codes.shape, -1)
            for own, at in cells.items():
                if own not in model.groups:
                    raise InputError(f"{system}: the use {own!r} is in none of its groups")
                graded[at] = grades[model.groups[own] - 1][at]
            maps[system] = self._map(graded, _GRADES, f"Plan {name}: {system}", "Grade")
            counts = dict(zip(GRADES, maps[system].counts.tolist(), strict=True))
            systems.append({"system": system, **counts, "score": _mean(graded)})
        return Findings(
            {"plan": name, "attractiveness": _mean(achieved, 10), "uses": uses, "systems": systems},
            maps,
        )

    def _plan(self, name: str | None) -> tuple[str, Ints]:
        first, *others = _chosen("plan", self.plans, [name] if name else []).items()
        if others:
            raise InputError(f"name one of the plans: {', '.join(self.plans)}")
        return first

    def _index(self, use: str) -> Ints:
        with about(use):
            return self.uses[use].attractiveness(self.layers)

    def _grades(self, system: str) -> Ints:
        with about(system):
            return self.systems[system].impact(self.layers)

    def _map(
        self,
        codes: Ints,
        names: Mapping[float, str],
        title: str,
        name: str,
        *,
        ordered: bool = True,
    ) -> Cells:
        grid = Grid(
            np.where(self.inside & (codes >= 0), codes, np.nan),
            origin=(self.cell / 2,) * 2,
            cell=(self.cell,) * 2,
            name=name,
        )
        return coded(grid, names, title[:1].upper() + title[1:], self.title, ordered=ordered)


def _mean(values: Ints, times: int = 1) -> float | None:
    return float(times * values[values >= 0].mean()) if (values >= 0).any() else None
