"""PELTO: which components dominate a mixture, and how well it is mixed (Pelto, 1954)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlogy

from plotroom.analysis.inputs.arrays import checked, checked_places
from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.marking import keyed_marks, plan_round
from plotroom.analysis.maps.plan import SheetStyle
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, rows_of
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.polylines import Box, Floats, Ints
from plotroom.display.style import check_range

_TRACE = 0.001


def classify_mixtures(
    components: Mapping[str, ArrayLike], places: ArrayLike | None = None, *, crs: str | None = None
) -> "Mixtures":
    """Classify rows of amounts by the gaps between their shares, sorted from the largest.

    >>> found = classify_mixtures({"sand": [70], "silt": [20], "clay": [10]})
    >>> found.members, found.dominance.round().tolist()
    (['sand'], [60.0])
    """
    check_range("the number of components", len(components), 2, 62)
    amounts = np.column_stack(checked(components))
    if (bad := (amounts.min(axis=1) < 0) | (amounts.sum(axis=1) == 0)).any():
        raise InputError(f"mixture {bad.argmax() + 1} has an amount below 0, or nothing in it")
    shares = amounts / amounts.sum(axis=1, keepdims=True)
    order = np.argsort(-shares, axis=1, kind="stable")
    gaps = -np.diff(np.take_along_axis(shares, order, 1), append=0)
    classes, (second, largest) = gaps.round(12).argmax(axis=1) + 1, np.sort(gaps)[:, -2:].T
    groups = (2**order * (np.arange(len(components)) < classes[:, None])).sum(axis=1)
    entropy = (
        -100 * xlogy(shares * (shares > _TRACE), shares).sum(axis=1) / np.log(len(components)) + 0
    )
    sites = None if places is None else checked_places(places, "the places")
    return Mixtures(
        list(components), shares, classes, groups, 100 * (1 - largest + second), entropy, sites, crs
    )


@dataclass(frozen=True, eq=False)
class Mixtures(Product):
    """`classes` count the leading components, and `groups` name them by a bit each.

    `dominance` is Pelto's D, which is low where they dominate strongly. It and the relative
    `entropy` are per cent.
    """

    components: Sequence[str]
    shares: Floats = field(repr=False)
    classes: Ints = field(repr=False)
    groups: Ints = field(repr=False)
    dominance: Floats = field(repr=False)
    entropy: Floats = field(repr=False)
    places: Floats | None = field(repr=False)
    crs: str | None

    @property
    def members(self) -> list[str]:
        """The leading components of each row, by name."""
        names = {
            code: " + ".join(n for k, n in enumerate(self.components) if code >> k & 1)
            for code in set(self.groups.tolist())
        }
        return [names[code] for code in self.groups.tolist()]

    def report(self) -> dict[str, Any]:
        (codes, first, kinds, counts) = np.unique(self.groups, True, True, True)
        members = self.members
        means = {
            "mean_d": np.bincount(kinds, self.dominance) / counts,
            "mean_entropy": np.bincount(kinds, self.entropy) / counts,
        }
        return {
            "n": len(members),
            "groups": rows_of(
                {"group": codes, "members": [members[k] for k in first], "rows": counts, **means}
            ),
        }

    def _columns(self) -> Columns:
        own = {} if self.places is None else dict(zip("xy", self.places.T, strict=True))
        found = {
            "class": self.classes,
            "group": self.groups,
            "members": self.members,
            "d": self.dominance,
            "entropy": self.entropy,
        }
        return (
            own
            | found
            | {
                f"share {name}": share
                for name, share in zip(self.components, self.shares.T, strict=True)
            }
        )

    def _features(self) -> Features | None:
        return (
            None if self.places is None else zip(self.places, rows_of(self._columns()), strict=True)
        )

    def _crs(self) -> str | None:
        return self.crs

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        title = "Leading components"
        if self.places is not None:
            plan = plan_round(self.places, sheet, style, title, crs=self.crs)
            plan.legend.heading("Group")
            return Drawing(
                [plan.page(keyed_marks(self.places, self.members, plan.frame, plan.legend))]
            )
        chosen = SheetStyle.of(style)
        layout = MapLayout(
            chosen.turned(sheet),
            Box(-3, -3, 103, 103),
            title=chosen.title or title,
            captions=["Relative entropy against Pelto's D"],
            graph=True,
        )
        layout.legend.heading("Group")
        places = np.column_stack([self.dominance, self.entropy])
        return Drawing(
            [layout.page(keyed_marks(places, self.members, layout.frames[0], layout.legend))]
        )
