"""What every engine's result can do: report itself, and draw its maps by name."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.maps.style import MapStyle
from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Floats, frozen


class Figure(Protocol):
    """A map or a graph."""

    def page(self, sheet: Sheet, style: MapStyle) -> Page: ...


Atlas = Mapping[str, Callable[[MapStyle], Sequence[Figure]]]
"""The figures of each name. They are worked out only if they are asked for."""


class Result:
    """The base of the engines' results."""

    def report(self) -> dict[str, Any]:
        """Return every statistic, in a form fit for JSON."""
        raise NotImplementedError

    def summary(self) -> str:
        """Return the main statistics, as tables to be read."""
        raise NotImplementedError

    def records(self, at: ArrayLike | None = None) -> dict[str, Any]:
        """Return columns of results: a row for each place fitted, or for each of those `at`."""
        places = None if at is None else frozen(at, np.float64)
        if places is not None and (places.ndim != 2 or places.shape[1] not in (2, 3)):
            raise InputError(f"places must be rows of coordinates, not of shape {places.shape}")
        return self._records(places)

    @property
    def map_names(self) -> list[str]:
        """The maps that `draw` offers."""
        return list(self._atlas())

    def draw(
        self, sheet: Sheet | None = None, *, maps: str | Sequence[str] = (), **style: Any
    ) -> Drawing:
        """Return finished maps, a page each: the usual ones, those named in `maps`, or "all".

        `docs/tables.md` lists the choices of style.
        """
        chosen = MapStyle.of(style)
        figures = figures_of(self, maps, chosen)
        return Drawing([figure.page(sheet or Sheet(), chosen) for figure in figures])

    def _records(self, at: Floats | None) -> dict[str, Any]:
        raise NotImplementedError

    def _atlas(self) -> Atlas:
        raise NotImplementedError

    def _usual_maps(self) -> list[str]:
        return self.map_names[:1]


def figures_of(result: Result, maps: str | Sequence[str], style: MapStyle) -> list[Figure]:
    """Return a result's maps of some names, not yet laid out for any sheet."""
    atlas = result._atlas()
    names = [maps] if isinstance(maps, str) else list(maps) or result._usual_maps()
    for name in set(names) - {*atlas, "all"}:
        raise unknown("map", name, [*atlas, "all"])
    return [
        figure for name in (atlas if "all" in names else names) for figure in atlas[name](style)
    ]
