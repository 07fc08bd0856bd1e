"""Many polylines packed into two arrays, and the measurements that every pass needs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from plotroom.display.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Point = tuple[float, float]

MAX_COORDINATE = 1e12


class Box(NamedTuple):
    """A rectangle by its lower left and upper right corners."""

    x0: float
    y0: float
    x1: float
    y1: float

    @classmethod
    def around(cls, points: Floats) -> "Box | None":
        """Return the smallest box that holds the points, or None if there are none."""
        if not len(points):
            return None
        x, y = points.T
        return cls(float(x.min()), float(y.min()), float(x.max()), float(y.max()))

    @classmethod
    def union(cls, boxes: "Iterable[Box | None]") -> "Box | None":
        """Return the smallest box that holds all the boxes."""
        return cls.around(np.array([box for box in boxes if box], dtype=float).reshape(-1, 2))

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.y1 - self.y0

    @property
    def centre(self) -> Point:
        return (self.x0 + self.x1) / 2, (self.y0 + self.y1) / 2

    @property
    def ring(self) -> Floats:
        """The outline as a closed, anticlockwise polyline."""
        x0, y0, x1, y1 = self
        return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], dtype=float)

    def grown(self, margin: float) -> "Box":
        return Box(self.x0 - margin, self.y0 - margin, self.x1 + margin, self.y1 + margin)

    def holds(self, other: "Box") -> bool:
        x0, y0, x1, y1 = other
        return self.x0 <= x0 and self.y0 <= y0 and x1 <= self.x1 and y1 <= self.y1

    def meets(self, other: "Box") -> bool:
        x0, y0, x1, y1 = other
        return self.x0 <= x1 and self.y0 <= y1 and x0 <= self.x1 and y0 <= self.y1


def frozen(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """Return a read-only copy, so that a caller's later changes cannot reach a display list."""
    try:
        array = np.array(values, dtype=dtype, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"expected an array of numbers: {error}") from error
    array.flags.writeable = False
    return array


def as_points(values: ArrayLike) -> Floats:
    """Return checked, read-only (x, y) rows."""
    points: Floats = frozen(values, np.float64)
    if not points.size:
        return points.reshape(0, 2)
    if points.ndim != 2 or points.shape[1] != 2:
        raise InputError(f"points must be (x, y) pairs, not an array of shape {points.shape}")
    if not (points.min() >= -MAX_COORDINATE and points.max() <= MAX_COORDINATE):
        bad = points[~(np.abs(points) <= MAX_COORDINATE)][0]
        raise InputError(f"a coordinate must be within ±{MAX_COORDINATE:g}, not {bad}")
    return points


def offsets_of(counts: ArrayLike) -> Ints:
    """Return where each group starts, and where the last ends, given the groups' sizes."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def ranks(counts: Ints) -> Ints:
    """Return each element's place within its group, given the groups' sizes.

    >>> ranks(np.array([2, 0, 3])).tolist()
    [0, 1, 0, 1, 2]
    """
    offsets = offsets_of(counts)
    return np.arange(offsets[-1]) - np.repeat(offsets[:-1], counts)


@dataclass(frozen=True, eq=False)
class Polylines:
    """Line `i` is `points[offsets[i]:offsets[i + 1]]`. A line of one point is a dot.

    >>> lines = Polylines.of([[(0, 0), (3, 4)], [(9, 9)]])
    >>> len(lines), lines.lengths.tolist()
    (2, [5.0, 0.0])
    """

    points: Floats
    offsets: Ints

    def __post_init__(self) -> None:
        points, offsets = as_points(self.points), frozen(self.offsets, np.int64)
        spans_points = offsets.ndim == 1 and len(offsets) and offsets[-1] == len(points)
        if not spans_points or offsets[0] != 0 or (offsets[1:] <= offsets[:-1]).any():
            raise InputError(f"offsets must rise from 0 to the number of points, {len(points)}")
        object.__setattr__(self, "points", points)
        object.__setattr__(self, "offsets", offsets)

    @classmethod
    def of(cls, lines: Iterable[ArrayLike] = ()) -> "Polylines":
        """Pack separate lines. Empty ones are dropped."""
        arrays = [array for line in lines if (array := frozen(line, np.float64)).size]
        for array in arrays:
            if array.shape[1:] != (2,):
                raise InputError(f"a line must be (x, y) pairs, not of shape {array.shape}")
        points = np.concatenate(arrays) if arrays else np.empty((0, 2))
        return cls(points, offsets_of([len(array) for array in arrays]))

    @classmethod
    def of_segments(cls, starts: Floats, ends: Floats) -> "Polylines":
        """Return a two-point line for each start and end."""
        return cls(np.stack([starts, ends], axis=1).reshape(-1, 2), np.arange(len(starts) + 1) * 2)

    @classmethod
    def of_dots(cls, points: Floats) -> "Polylines":
        return cls(points, np.arange(len(points) + 1))

    @classmethod
    def of_moves(cls, points: Floats, lifted: Bools) -> "Polylines":
        """Split a run of points into lines, starting one wherever `lifted` is true."""
        return cls(points, np.append(np.flatnonzero(lifted), len(points)))

    @classmethod
    def join(cls, parts: "Iterable[Polylines]") -> "Polylines":
        """Return the lines of all the parts, in order."""
        parts = list(parts)
        if len(parts) <= 1:
            return parts[0] if parts else cls.of()
        counts = np.concatenate([part.counts for part in parts])
        return cls(np.concatenate([part.points for part in parts]), offsets_of(counts))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[Floats]:
        return (self.points[start:end] for start, end in pairwise(self.offsets.tolist()))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Polylines)
            and np.array_equal(self.offsets, other.offsets)
            and np.array_equal(self.points, other.points)
        )

    @property
    def counts(self) -> Ints:
        """The number of points in each line."""
        return self.offsets[1:] - self.offsets[:-1]

    @property
    def firsts(self) -> Floats:
        return self.points[self.offsets[:-1]]

    @property
    def lasts(self) -> Floats:
        return self.points[self.offsets[1:] - 1]

    @property
    def lifted(self) -> Bools:
        """For each point, whether it starts a line, and so is reached with the pen up."""
        flags = np.zeros(len(self.points), dtype=bool)
        flags[self.offsets[:-1]] = True
        return flags

    @cached_property
    def bounds(self) -> Box | None:
        return Box.around(self.points)

    @property
    def steps(self) -> Floats:
        """For each point, the length drawn in reaching it."""
        steps = np.zeros(len(self.points))
        steps[1:] = np.hypot(*np.diff(self.points, axis=0).T)
        steps[self.offsets[:-1]] = 0
        return steps

    @property
    def lengths(self) -> Floats:
        """The length of each line."""
        return np.add.reduceat(self.steps, self.offsets[:-1]) if len(self) else np.empty(0)

    def segments(self) -> tuple[Floats, Floats]:
        """Return the start and end of every segment. A dot is a segment of no length."""
        lifted = self.lifted
        ends = ~lifted
        ends[self.offsets[:-1][self.counts == 1]] = True
        index = np.flatnonzero(ends)
        return self.points.take(index - ~lifted[index], axis=0), self.points.take(index, axis=0)

    def with_points(self, points: Floats) -> "Polylines":
        """Return the same lines through moved points."""
        return Polylines(points, self.offsets)

    def take(self, lines: Ints, *, backwards: Bools | None = None) -> "Polylines":
        """Return the chosen lines in the order given, reversing those marked `backwards`."""
        counts = self.counts[lines]
        rank = ranks(counts)
        if backwards is not None:
            rank = np.where(
                np.repeat(backwards, counts), np.repeat(counts - 1, counts) - rank, rank
            )
        index = np.repeat(self.offsets[lines], counts) + rank
        return Polylines(self.points.take(index, axis=0), offsets_of(counts))

    def keep(self, points: Bools) -> "Polylines":
        """Return the lines through the marked points only. Lines left with none are dropped."""
        offsets = offsets_of(points)[self.offsets]
        distinct = np.append(True, offsets[1:] > offsets[:-1])
        return Polylines(self.points.compress(points, axis=0), offsets[distinct])

    def without_repeats(self) -> "Polylines":
        """Drop each point that repeats the one before it on its line."""
        moved = self.lifted
        same = self.points[1:] == self.points[:-1]
        moved[1:] |= ~(same[:, 0] & same[:, 1])
        return self if moved.all() else self.keep(moved)

    def closed(self) -> "Polylines":
        """Return the lines with each open one carried back to its start."""
        gaping = (self.firsts != self.lasts).any(axis=1)
        if not gaping.any():
            return self
        points = np.insert(self.points, self.offsets[1:][gaping], self.firsts[gaping], axis=0)
        return Polylines(points, offsets_of(self.counts + gaping))

    def cut(self, lines: Ints, starts: Floats, ends: Floats) -> "Polylines":
        """Return stretches of the given lines, each from one distance along it to another."""
        if not len(lines):
            return Polylines.of()
        # A step of 1 between lines keeps a stretch's ends off its neighbours' points.
        along = np.cumsum(self.steps + self.lifted)
        low, high = along[self.offsets[lines]], along[self.offsets[lines + 1] - 1]
        starts, ends = np.clip(low + starts, low, high), np.clip(low + ends, low, high)
        first = np.searchsorted(along, starts, side="right")
        inner = np.maximum(np.searchsorted(along, ends, side="left") - first, 0)
        counts = inner + 1 + (ends > starts)
        offsets = offsets_of(counts)
        at = along.take(np.repeat(first - 1, counts) + ranks(counts), mode="clip")
        at[offsets[1:] - 1], at[offsets[:-1]] = ends, starts
        points = np.column_stack([np.interp(at, along, axis) for axis in self.points.T])
        return Polylines(points, offsets)
