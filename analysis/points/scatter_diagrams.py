"""NSCAT: a scatter diagram and a regression line for each pair of variables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.maps.base import add_figures
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.lettering import RED
from plotroom.analysis.maps.marking import marked
from plotroom.analysis.maps.plan import SheetStyle
from plotroom.analysis.products import Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Page, Sheet
from plotroom.display.errors import InputError, unknown
from plotroom.display.items import Strokes
from plotroom.display.polylines import Box, Floats, Polylines, frozen
from plotroom.display.style import check_range

MAX_VARIABLES, MAX_PAGES = 200, 120


def scatter(
    variables: Mapping[str, ArrayLike], *, against: str | None = None, squares: bool = False
) -> "Scatter":
    """Regress each variable on every earlier one, or all `against` one. NaN is missing.

    With `squares`, the square of each variable is one too.
    """
    columns = {name: frozen(values, np.float64) for name, values in variables.items()}
    check_range("the number of variables", len(columns), 2 - squares, MAX_VARIABLES)
    if len({each.shape for each in columns.values()}) > 1 or any(
        c.ndim != 1 or (np.abs(c) > 1e70).any() for c in columns.values()
    ):
        raise InputError("the variables must be lists of one length, of numbers within ±1e70")
    columns |= {f"{name} squared": values**2 for name, values in columns.items() if squares}
    if against is not None and against not in columns:
        raise unknown("variable", against, columns)
    pairs = (
        [(against, name) for name in columns if name != against]
        if against
        else combinations(columns, 2)
    )
    return Scatter([_regression(x, y, columns) for x, y in pairs], columns)


def _known(x: Floats, y: Floats) -> Floats:
    return np.column_stack([x, y])[np.isfinite(x + y)]


def _regression(x: str, y: str, columns: Mapping[str, Floats]) -> dict[str, Any]:
    rows = _known(columns[x], columns[y])
    if len(rows) < 2:
        raise InputError(f"{x} and {y} have fewer than two rows in common")
    means, (sxx, sxy, _, syy) = rows.mean(axis=0), np.cov(rows.T, ddof=0).ravel().tolist()
    flat = np.ptp(rows, axis=0) == 0
    slope, r = np.nan if flat[0] else sxy / sxx, np.nan if flat.any() else sxy / sxx**0.5 / syy**0.5
    return {
        "x": x,
        "y": y,
        "n": len(rows),
        "intercept": float(means[1] - slope * means[0]),
        "slope": slope,
        "r": r,
        "r2": r * r,
    }


@dataclass(frozen=True, eq=False)
class Scatter(Product):
    """Each of the `pairs` has its `x`, `y`, `n`, `intercept`, `slope`, `r` and `r2`."""

    pairs: Sequence[Mapping[str, Any]]
    _variables: Mapping[str, Floats] = field(repr=False)

    def report(self) -> dict[str, Any]:
        columns = self._variables.values()
        figures = {
            "name": list(self._variables),
            "mean": list(map(np.nanmean, columns)),
            "deviation": list(map(np.nanstd, columns)),
        }
        return {"variables": rows_of(figures), "pairs": list(map(dict, self.pairs))}

    def _columns(self) -> Columns:
        return {key: [pair[key] for pair in self.pairs] for key in self.pairs[0]}

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        if len(self.pairs) > MAX_PAGES:
            raise InputError(
                f"{len(self.pairs)} pairs pass the limit of {MAX_PAGES} pages; take fewer variables"
            )
        return Drawing([self._page(pair, sheet, SheetStyle.of(style)) for pair in self.pairs])

    def _page(self, pair: Mapping[str, Any], sheet: Sheet, style: SheetStyle) -> Page:
        x, y = pair["x"], pair["y"]
        rows = _known(self._variables[x], self._variables[y])
        low, high = rows.min(axis=0), rows.max(axis=0)
        pad = np.where(high > low, 0.06 * (high - low), 1) + 1e-6 * np.abs(high)
        extent = Box(*(low - pad), *(high + pad))
        layout = MapLayout(
            style.turned(sheet),
            extent,
            title=style.title or f"{y} against {x}",
            captions=[y],
            graph=True,
        )
        (frame,), legend, letters = layout.frames, layout.legend, layout.lettering
        ends = np.array([extent.x0, extent.x1])
        fitted = np.column_stack([ends, pair["intercept"] + pair["slope"] * ends])
        line = clip_lines(
            Polylines.of([frame.to_page(fitted)] if np.isfinite(fitted).all() else []), frame.box
        )
        legend.heading("Least squares")
        legend.line("Regression", lambda each: Strokes(each, pen=RED))
        figures = [
            ("Rows", f"{pair['n']:,}"),
            *(
                (key.capitalize() if key[1:] else key, f"{pair[key]:.6g}")
                for key in ("intercept", "slope", "r")
            ),
        ]
        add_figures(legend, [*figures, ("Explained", f"{pair['r2']:.1%}")])
        name = letters.text(
            letters.shortened(x, frame.box.width),
            frame.box.centre[0],
            frame.box.y0 - letters.line() * (2.5 if sheet.cell else 2),
            align="centre",
        )
        return layout.page([Strokes(line, pen=RED), marked(rows, frame), name])
