"""Dividing values into classes, and shading those from light to dark."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, get_args

import numpy as np

from plotroom.analysis.maps.lettering import BLUE, Lettering
from plotroom.analysis.maps.scales import roundest
from plotroom.analysis.maps.shading import Fill
from plotroom.analysis.reports import written
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Floats, Ints
from plotroom.display.style import Colour, Shade, check_range

Classing = Literal["equal", "quantile", "natural"]
MAX_CLASSES = 10

_MOST_GROUPS = 1500
_COVERS = (0.035, 0.06, 0.09, 0.125, 0.17, 0.22, 0.29, 0.38, 0.5, 0.66)
"""The ink of the ten hatchings. The last two are crossed."""
_TINTS = np.array(
    [(255, 252, 214), (205, 234, 180), (126, 203, 186), (84, 170, 204), (78, 128, 196)]
)


@dataclass(frozen=True)
class Classes:
    """`limits` rise from the lowest value to the highest. A limit is in the class above it."""

    limits: Floats

    @classmethod
    def of(
        cls,
        values: Floats,
        count: int = 5,
        classing: Classing = "natural",
        levels: Sequence[float] | None = None,
    ) -> "Classes":
        """Divide finite values, at the `levels` if any are given. Ties may leave fewer classes.

        >>> Classes.of(np.array([1, 2, 3, 11, 12, 31]), 3).limits.tolist()
        [1.0, 10.0, 20.0, 31.0]
        """
        if classing not in get_args(Classing):
            raise unknown("way of classing", classing, get_args(Classing))
        check_range("the number of classes", count, 1, MAX_CLASSES)
        distinct, counts = np.unique(values, return_counts=True)
        low, high = float(distinct[0]), float(distinct[-1])
        if levels is not None:
            for level in levels:
                check_range("a level", level)
            limits = np.unique([*levels, min(low, *levels), max(high, *levels)])
            if len(limits) > MAX_CLASSES + 1:
                raise InputError(
                    f"the levels make {len(limits) - 1} classes; the most is {MAX_CLASSES}"
                )
            return cls(limits if len(limits) > 1 else np.array([low, high]))
        if classing == "equal":
            inner = (
                [float(f"{each:.14g}") for each in np.linspace(low, high, count + 1)[1:-1]]
                if low < high
                else []
            )
        else:
            firsts = (_natural if classing == "natural" else _quantiles)(distinct, counts, count)
            # Any number between two neighbouring values parts them, so take one that is short.
            inner = [
                roundest(distinct[k - 1] + (distinct[k] - distinct[k - 1]) / 1e3, distinct[k])
                for k in firsts
            ]
        return cls(np.array([low, *inner, high]))

    def __len__(self) -> int:
        return len(self.limits) - 1

    def index(self, values: Floats) -> Ints:
        """Return each value's class, or -1 for NaN."""
        return np.where(
            np.isnan(values), -1, np.searchsorted(self.limits[1:-1], values, side="right")
        )

    def names(self) -> list[str]:
        for digits in range(3, 16):
            ends = [
                written(float(f"{each:.{digits}g}") if abs(each) < 10**digits else round(each, 0))
                for each in self.limits.tolist()
            ]
            if len(set(ends)) == len(set(self.limits)):
                break
        return [a if a == b else f"{a} to {b}" for a, b in pairwise(ends)]


def _quantiles(distinct: Floats, counts: Ints, count: int) -> Ints:
    """Return the first of the distinct values in each class but the lowest."""
    below, due = np.cumsum(counts)[:-1], counts.sum() * np.arange(1, count) / count
    return np.unique([np.abs(below - each).argmin() + 1 for each in due if len(below)]).astype(
        np.int64
    )


def _natural(distinct: Floats, counts: Ints, count: int) -> Ints:
    """The same for Fisher's and Jenks's classes, whose values differ least from their means.

    It is exact for 1,500 distinct values. Among more, breaks are tried at the widest gaps and at
    even ranks.
    """
    cuts = np.arange(len(distinct) + 1)
    if len(distinct) > _MOST_GROUPS:
        even = np.linspace(0, len(distinct), _MOST_GROUPS * 2 // 3).astype(np.int64)
        cuts = np.union1d(even, np.argsort(np.diff(distinct))[-_MOST_GROUPS // 3 :] + 1)
    centred = (distinct - distinct.mean()) / (np.ptp(distinct) or 1)
    weights, sums = (np.r_[0, np.cumsum(each)][cuts] for each in (counts, counts * centred))
    sizes = weights - weights[:, None]
    gains = np.where(sizes > 0, (sums - sums[:, None]) ** 2 / sizes.clip(1), -np.inf)
    best, choices = gains[0], list[Ints]()
    for _ in range(min(count, len(distinct)) - 1):
        totals = best[:, None] + gains
        best, choices = totals.max(axis=0), [totals.argmax(axis=0), *choices]
    firsts = [len(cuts) - 1]
    for choice in choices:
        firsts.append(choice[firsts[-1]])
    return cuts[firsts[:0:-1]]


def tint(share: float) -> Colour:
    red, green, blue = (
        round(np.interp(share, np.linspace(0, 1, len(_TINTS)), channel)) for channel in _TINTS.T
    )
    return red, green, blue


def hatchings(count: int, letters: Lettering) -> list[Fill]:
    """Return up to ten fills, light to dark: greys on a printer, and colours in a picture."""
    shares = np.linspace(0, 1, count) if count > 1 else np.array([0.4])
    if letters.sheet.cell:
        return [Fill(Shade(float(0.06 + 0.94 * share))) for share in shares]
    # A few classes do not need the darkest, which would bury the boundaries.
    steps = np.rint(shares * min(len(_COVERS) - 1, 2.5 + count)).astype(int)
    return [
        Fill(Shade(_COVERS[k], colour=tint(share)), BLUE)
        for k, share in zip(steps, shares, strict=True)
    ]
