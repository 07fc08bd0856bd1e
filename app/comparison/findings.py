"""What each way of comparing finds on a page, and its gathering into places."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from plotroom.display.items import Item
from plotroom.display.polylines import Bools, Box, Floats, Ints
from plotroom.display.style import Colour
from plotroom.display.trace import centre_pixels

COMMON: Colour = (178, 178, 178)
MISSING: Colour = (215, 25, 32)
EXTRA: Colour = (0, 90, 230)

Kind = Literal["missing", "extra", "changed", "pen"]

_NEAR = 2.5
_MOST_CELLS_A_SIDE = 1000


@dataclass(frozen=True)
class Place:
    """Somewhere that two plots differ: a `box` in millimetres on a `page`, counted from 1.

    `kind` is "missing", "extra", "changed" for both, or "pen" for the same lines in another pen.
    """

    page: int
    box: Box
    kind: Kind
    missing_mm: float
    extra_mm: float


class Flaws(NamedTuple):
    """Ink that only one plot has: (x0, y0, x1, y1) rows, and the millimetres of line in each."""

    rows: Floats = np.empty((0, 4))
    amounts: Floats = np.empty(0)
    only_pen: Bools = np.empty(0, dtype=bool)

    @classmethod
    def of(cls, rows: Floats, amounts: Floats) -> "Flaws":
        return cls(rows, amounts, np.zeros(len(rows), dtype=bool))

    @classmethod
    def join(cls, parts: "Iterable[Flaws]") -> "Flaws":
        return cls(*map(np.concatenate, zip(cls(), *parts, strict=True)))


@dataclass(frozen=True)
class Findings:
    """How two pages differ. `picture` draws it, and is called only if someone wants to see."""

    missing: Flaws
    extra: Flaws
    picture: Callable[[], list[Item]]
    notes: Sequence[str] = field(default=())

    @property
    def clean(self) -> bool:
        return not len(self.missing.rows) and not len(self.extra.rows)

    @property
    def amount(self) -> float:
        return float(self.missing.amounts.sum() + self.extra.amounts.sum())

    def over(self, under: "Findings") -> "Findings":
        """Return the findings of two layers of a page as one."""
        return Findings(
            Flaws.join([under.missing, self.missing]),
            Flaws.join([under.extra, self.extra]),
            lambda: [*under.picture(), *self.picture()],
            [*under.notes, *self.notes],
        )

    def places(self, page: int) -> list[Place]:
        """Return the flaws gathered with those a few millimetres from them."""
        if self.clean:
            return []
        rows, amounts, only_pen = Flaws.join([self.missing, self.extra])
        groups = _groups(rows)
        order = np.argsort(groups, kind="stable")
        firsts = np.flatnonzero(np.diff(groups[order], prepend=-1))
        rows, amounts, lost = rows[order], amounts[order], order < len(self.missing.rows)
        lows = np.minimum.reduceat(np.minimum(rows[:, :2], rows[:, 2:]), firsts)
        highs = np.maximum.reduceat(np.maximum(rows[:, :2], rows[:, 2:]), firsts)
        any_missing, any_extra, any_moved = (
            np.logical_or.reduceat(flags, firsts) for flags in (lost, ~lost, ~only_pen[order])
        )
        kinds = np.select(
            [~any_moved & any_missing & any_extra, ~any_extra, ~any_missing],
            ["pen", "missing", "extra"],
            "changed",
        )
        boxes = (Box(*box) for box in np.hstack([lows, highs]).round(4).tolist())
        sums = (np.add.reduceat(amounts * side, firsts).round(4).tolist() for side in (lost, ~lost))
        return [Place(page, *each) for each in zip(boxes, kinds.tolist(), *sums, strict=True)]


def _groups(rows: Floats) -> Ints:
    """Number the segments so that those in touching cells of a coarse grid share a number."""
    from scipy import ndimage

    corner = rows.reshape(-1, 2).min(axis=0)
    rows = rows - np.tile(corner, 2)
    rows = rows / max(_NEAR, float(rows.max()) / _MOST_CELLS_A_SIDE) + 1
    columns, height = rows.reshape(-1, 2).max(axis=0).astype(int) + 2
    touched = np.zeros((height, columns), dtype=bool)
    for cells in centre_pixels(rows[:, :2], rows[:, 2:], int(columns)):
        touched.ravel()[cells] = True
    labels, _ = ndimage.label(touched, np.ones((3, 3)))
    return np.asarray(labels[rows[:, 1].astype(int), rows[:, 0].astype(int)], dtype=np.int64)
