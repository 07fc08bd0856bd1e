"""Handing over an analysis: its printed summary, pictures, report and saved data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from plotroom.analysis.inputs import Sites
from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.reports import rows_of, tabulated
from plotroom.analysis.results import Result, figures_of
from plotroom.analysis.saving import SUFFIXES, Saved
from plotroom.cli.flags import flag, flag_set
from plotroom.cli.handover import REPORT_FLAG, Handover
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs
from plotroom.cli.tables import Styled, TableSource
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats

_MOST_PRINTED = 20


@dataclass(frozen=True)
class Delivery(Handover):
    """What the user asked of a surface besides pictures."""

    cell: float | None = None
    at: Sequence[str] = ()

    def check(self, outputs: Outputs, *inputs: str | None) -> None:
        super().check(outputs, *inputs, *self.at)

    def places(self, sites: Sites, source: TableSource, w: str | None = None) -> Floats | None:
        """Return the places that --at names, on the same plane as the sites."""
        return read_places(self.at, "--at", sites.projection, source, w)

    def deliver(
        self,
        result: Result,
        sites: Sites,
        style: dict[str, Any],
        outputs: Outputs,
        at: Floats | None = None,
        *,
        predict: bool = True,
    ) -> None:
        """Write every file or none, and then print. With `predict`, results `at` are told too."""
        projection = sites.projection
        style = ({"units": projection.units} if projection else {}) | style
        chosen = MapStyle.of({key: value for key, value in style.items() if key != "maps"})
        with working("testing"):
            saved = Saved(
                result, sites, at, figures_of(result, style.get("maps", ()), chosen), chosen
            )
            parts, report = [result.summary()], result.report() if self.report else {}
        if projection:
            parts.append(f"x and y are {projection.units} in {projection.definition}.")
            report["projection"] = projection.definition
        if at is not None and predict:
            report["predictions"] = rows = rows_of(saved.columns)
            parts.append(_listed(rows))
        self.hand_over(
            outputs,
            Styled(result.draw, style),
            "\n\n".join(parts),
            report=lambda: report,
            files=lambda path: saved.files(path, self.cell),
        )


def read_places(
    texts: Sequence[str],
    name: str,
    projection: Projection | None,
    source: TableSource,
    w: str | None = None,
) -> Floats | None:
    """Return places that are each typed as X,Y or listed in a table, in the data's coordinates."""
    rows, size = [], 3 if w else 2
    for text in texts:
        if re.fullmatch(r"[-+.,;\deE\s]*", text) or ("," in text and not Path(text).exists()):
            rows.append(_typed(text, name, size, projection))
            continue
        crs = projection.definition if projection else None
        like = TableSource(source.x, source.y, bool(crs), crs, source.encoding, source.decimal)
        listed = like.sites(text, [w])
        rows.append(np.column_stack([listed.x, listed.y, *([listed.numbers(w)] if w else [])]))
    return np.vstack(rows) if rows else None


def _typed(text: str, name: str, size: int, projection: Projection | None) -> Floats:
    try:
        place = np.array([[float(part) for part in text.split(",")]])
    except ValueError:
        place = np.empty((1, 0))
    if place.shape[1] != size or not (np.abs(place) < 1e100).all():
        raise InputError(f"{name} takes {'X,Y,W'[: 2 * size - 1]} or a table, not {text!r}")
    if projection:
        place[:, :2] = projection.forward(*place.T[:2])
    return place


def _listed(rows: Sequence[dict[str, Any]]) -> str:
    cells = [
        [f"{value:.8g}" if isinstance(value, float) else str(value) for value in row.values()]
        for row in rows[:_MOST_PRINTED]
    ]
    more = f"\nand {len(rows) - _MOST_PRINTED:,} more" if len(rows) > _MOST_PRINTED else ""
    return tabulated(list(rows[0]), cells) + more


delivery_flags = flag_set(
    "delivery",
    partial(Delivery, SUFFIXES),
    flag("--at", multiple=True, metavar="X,Y|TABLE",
         help="A place to give results at, or a table of them. May be repeated."),
    REPORT_FLAG,
    flag("--save", type=Path, multiple=True, metavar="FILE",
         help="Write results as .csv, .geojson or an .asc grid. May be repeated."),
    flag("--cell", type=float, metavar="N", help="The size of a saved grid's cells."),
)  # fmt: skip
