"""Ordinary and universal kriging."""

from dataclasses import asdict, dataclass

import numpy as np
from scipy.spatial import KDTree

from plotroom.analysis.reports import rows_of
from plotroom.analysis.terrain.gridding.method import Estimates, batches, nearest
from plotroom.analysis.terrain.gridding.prediction import MODELS, TERMS, krige
from plotroom.analysis.terrain.gridding.variogram import Lags, Variogram
from plotroom.analysis.terrain.survey import Survey
from plotroom.display.compiled import compiled
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

MAX_NEIGHBOURS = 500
_FEW_POINTS, _USUAL_NEIGHBOURS = 200, 32


@dataclass(frozen=True, kw_only=True)
class Kriging:
    variogram: Variogram | str = "spherical"
    """A variogram, or the name of a model to fit."""
    order: int = 0
    """That of the drift: 0 for ordinary kriging, 1 or 2 for universal."""
    neighbours: int | None = None
    """By default, all of up to 200 points, and otherwise the nearest 32."""
    cutoff: float | None = None
    """The longest distance to which the variogram is fitted."""

    def __post_init__(self) -> None:
        if self.order not in (0, 1, 2):
            raise InputError(f"the order of the drift must be 0, 1 or 2, not {self.order}")
        if isinstance(self.variogram, str) and self.variogram not in MODELS:
            raise unknown("variogram model", self.variogram, MODELS)
        if self.neighbours is not None:
            check_range(
                "the number of neighbours", self.neighbours, TERMS[self.order], MAX_NEIGHBOURS
            )
        if self.cutoff is not None:
            check_range("the cutoff", self.cutoff, 1e-100)

    def estimate(self, survey: Survey, places: Floats) -> Estimates:
        survey = survey.merged()
        model, facts = self.variogram, {}
        if isinstance(model, str):
            lags = Lags.of(survey.points, self._residuals(survey), self.cutoff)
            model, facts = Variogram.fitted(model, lags), {"lags": rows_of(lags._asdict())}
        usual = len(survey) if len(survey) <= _FEW_POINTS else _USUAL_NEIGHBOURS
        count = min(self.neighbours or usual, len(survey))
        tree, sill = KDTree(survey.points), model.nugget + model.partial_sill
        shape = MODELS.index(model.model), model.partial_sill / sill, TERMS[self.order]
        points, found = survey.points / model.range, np.empty((len(places), 2))
        for some in batches(len(places), count):
            if count < len(survey):
                # In sorted order, places that share their neighbours can share the work too.
                near = np.sort(nearest(tree, places[some], count)[1], axis=1)
            else:
                near = np.tile(np.arange(count), (len(places[some]), 1))
            heights = np.array(survey.heights)
            compiled(krige)(points, heights, places[some] / model.range, near, *shape, found[some])
        return Estimates(
            found[:, 0],
            found[:, 1].clip(0) * sill,
            {"variogram": asdict(model), "neighbours": count, **facts},
        )

    def _residuals(self, survey: Survey) -> Floats:
        x, y = ((survey.points - survey.points.mean(axis=0)) / (np.ptp(survey.points) or 1)).T
        terms = np.column_stack([x * 0 + 1, x, y, x * x, x * y, y * y][: TERMS[self.order]])
        return np.asarray(survey.heights - terms @ np.linalg.lstsq(terms, survey.heights)[0])
