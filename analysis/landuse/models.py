"""The layers of a study, and its models of attractiveness and of impact."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from plotroom.display.errors import InputError, warn
from plotroom.display.polylines import Ints
from plotroom.display.style import check_range

GRADES = ("compatible", "moderate", "severe", "terminal")
NONE = 4
"""The sensitivity of ground that a use cannot harm. On cards it may also be 0."""


def whole_numbers(
    values: ArrayLike, what: str, low: int, high: int, shape: tuple[int, ...] | None = None
) -> Ints:
    try:
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        array = np.array(np.nan)
    if (array.shape != shape if shape else not array.size) or not (
        (array >= low) & (array <= high) & (array == array.round())
    ).all():
        size = " x ".join(map(str, shape)) + " " if shape else ""
        raise InputError(f"{what} must be {size}whole numbers from {low} to {high}")
    return array.astype(np.int64)


@dataclass(frozen=True, eq=False)
class Layer:
    """A code for each cell, northern row first, and -1 outside the outline. Codes may be named."""

    codes: Ints = field(repr=False)
    categories: Mapping[int, str] = field(default_factory=dict)

    def looked_up(self, table: Sequence[int], what: str) -> Ints:
        if self.codes.max() >= len(table):
            raise InputError(
                f"{what} stop at category {len(table) - 1}, and the layer has {self.codes.max()}"
            )
        return np.asarray(table, dtype=np.int64).take(self.codes.clip(0))


@dataclass(frozen=True)
class Use:
    """For each layer that counts, a weight and a preference from 0 to 9 for each category."""

    number: int
    likes: Mapping[str, tuple[float, Sequence[int]]] = field(default_factory=dict)
    needs: int = 0
    """How many cells a plan must give it."""

    def __post_init__(self) -> None:
        check_range("a use's number", self.number, 1, 999)
        for name, (weight, preferences) in self.likes.items():
            check_range(f"the weight of {name}", weight, 1e-6, 1e6)
            whole_numbers(preferences, f"the preferences for {name}", 0, 9)

    def attractiveness(self, layers: Mapping[str, Layer]) -> Ints:
        """Return the weighted mean of the preferences, rounded half up."""
        scores = [
            layers[name].looked_up(liked, f"the preferences for {name}")
            for name, (_, liked) in self.likes.items()
        ]
        mean = np.average(scores, axis=0, weights=[weight for weight, _ in self.likes.values()])
        return np.asarray(np.floor(mean + 0.5 + 1e-9), dtype=np.int64)


@dataclass(frozen=True)
class System:
    """Something that uses may harm, by three layers of which the first counts most.

    A sensitivity is 1 high, 2 medium, 3 low or 4 none. `joint` has a row for each of the third
    layer's and a column for each of the second's. `grades` has a table for each of the `groups` of
    uses, with a row for each joint sensitivity and a column for each of the first layer's.
    """

    sensitivities: Mapping[str, Sequence[int]]
    joint: Sequence[Sequence[int]]
    grades: Sequence[Sequence[Sequence[int]]]
    groups: Mapping[str, int]

    def __post_init__(self) -> None:
        if len(self.sensitivities) != 3:
            raise InputError(
                f"a system needs three different layers, not {len(self.sensitivities)}"
            )
        for name, values in self.sensitivities.items():
            whole_numbers(values, f"the sensitivities of {name}", 0, NONE)
        whole_numbers(self.joint, "joint", 0, NONE, (3, 3))
        whole_numbers(list(self.groups.values()) or 1, "the groups", 1, 3)
        if (np.diff(whole_numbers(self.grades, "grades", 1, 4, (3, 3, 3)), axis=0) < 0).any():
            warn(
                "a grade falls from one group to the next, though later groups should do more harm"
            )

    def impact(self, layers: Mapping[str, Layer]) -> Ints:
        """Return each group's grade in each cell. Where any sensitivity is none, it is 1."""
        first, second, third = (
            layers[name].looked_up(values, f"the sensitivities of {name}") % NONE
            for name, values in self.sensitivities.items()
        )
        joint = np.pad(np.array(self.joint) % NONE, (1, 0))[third, second]
        grades = np.pad(np.array(self.grades), ((0, 0), (1, 0), (1, 0)), constant_values=1)
        return np.asarray(grades[:, joint, first], dtype=np.int64)


def impact_code(grades: Ints) -> Ints:
    """Return one figure from 0 to 9 for three groups' grades: the worst, and how many reach it.

    >>> impact_code(np.array([[1, 1, 2, 4], [1, 1, 3, 4], [1, 2, 3, 4]])).tolist()
    [0, 1, 5, 9]
    """
    worst = grades.max(axis=0)
    return np.where(worst == 1, 0, 3 * (worst - 2) + (grades == worst).sum(axis=0))
