"""The test that two trend surfaces are the same."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from plotroom.analysis.maps.style import MapStyle
from plotroom.analysis.maps.surface import SurfaceMap
from plotroom.analysis.reports import tabulated
from plotroom.analysis.results import Atlas, Result
from plotroom.analysis.surfaces.trend.least_squares import FTest, LeastSquares
from plotroom.analysis.surfaces.trend.maps import surface_map
from plotroom.analysis.surfaces.trend.result import TrendFit
from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats


@dataclass(frozen=True, eq=False)
class TrendComparison(Result):
    """`equal` tests that all the coefficients agree, and `parallel` all but the constant."""

    first: TrendFit = field(repr=False)
    second: TrendFit = field(repr=False)
    paired: bool
    equal: FTest
    parallel: FTest

    def _records(self, at: Floats | None) -> dict[str, Any]:
        places = self.first._design.places if at is None else at.T
        first, second = self.first.predict(*places), self.second.predict(*places)
        return {"first": first, "second": second, "difference": first - second}

    def report(self) -> dict[str, Any]:
        tests = {"equal": self.equal._asdict(), "parallel": self.parallel._asdict()}
        return self.first.report() | {
            "versus": self.second.report(),
            "comparison": {"paired": self.paired, **tests},
        }

    def summary(self) -> str:
        rows = [
            [name, f"{test.f:.4g}", "{}, {}".format(*test.df), f"{test.p:.2g}"]
            for name, test in (("are equal", self.equal), ("are parallel", self.parallel))
        ]
        kind = "paired at the same sites" if self.paired else "as independent samples"
        table = tabulated(["that the surfaces", "F", "df", "p"], rows)
        return "\n\n".join([self.first.summary(), self.second.summary(), f"Tests, {kind}", table])

    def _atlas(self) -> Atlas:
        return {
            "difference": lambda style: [self._difference(style)],
            "first": self.first._atlas()["surface"],
            "second": self.second._atlas()["surface"],
        }

    def _difference(self, style: MapStyle) -> SurfaceMap:
        first, second = self.first, self.second
        design = first._design
        if not self.paired:
            design = replace(design, places=np.hstack([design.places, second._design.places]))
        figure = surface_map(
            first,
            design,
            style,
            lambda x, y, w: first.predict(x, y, w) - second.predict(x, y, w),
            f"Trend of {first.name} less that of {second.name}",
            "Difference",
        )
        tests = [("Equal: p", f"{self.equal.p:.2g}"), ("Parallel: p", f"{self.parallel.p:.2g}")]
        return replace(figure, figures=tests)


def compare_trends(first: TrendFit, second: TrendFit) -> TrendComparison:
    """Test whether two surfaces of one order differ.

    Values at the very same sites are taken in pairs, and their differences are tested for a trend.
    Other samples are taken to be independent, with errors of one variance.
    """
    one, other = first._design, second._design
    forms = [(f.order, len(f._design.places), f._design.report()) for f in (first, second)]
    if forms[0] != forms[1] or first.stepwise or second.stepwise:
        raise InputError("the two surfaces must have the same order, form and terms to be compared")
    order, count = first.order, one.basis.count(first.order)
    weights = [np.ones(f.n) if f.weights is None else f.weights for f in (first, second)]
    if paired := np.array_equal(one.places, other.places):
        gaps = first.z - second.z
        joint = 2 / (1 / weights[0] + 1 / weights[1])
        triangle = one.triangle(order, gaps[None], joint)
        apart = LeastSquares.of(triangle, order, count, one.n, 0)
        rss, free = apart.rss, apart.free
        squares = triangle[:count, -1] ** 2
        squares[squares < 1e-26 * np.sum(joint * first.z**2)] = 0
        unequal, unparallel = squares.sum(), squares[1:].sum()
    else:
        pooled = replace(one, places=np.hstack([one.places, other.places]))
        z = np.r_[first.z, second.z]
        values = np.stack([np.arange(pooled.n) < one.n, z - z.mean()])
        squares = pooled.triangle(order, values, np.concatenate(weights))[count:, -1] ** 2
        rss, free = first.surface.rss + second.surface.rss, pooled.n - 2 * count
        squares[squares < 1e-26 * z.var() * pooled.n] = 0
        unequal, unparallel = squares.sum() - rss, squares[1] - rss
    equal = FTest.of(float(unequal), count, rss, free)
    parallel = FTest.of(float(unparallel), count - 1, rss, free)
    return TrendComparison(first, second, paired, equal, parallel)
