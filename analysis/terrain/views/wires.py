"""The lines that are laid on a block, and the parts of them that can be seen."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import shapely

from plotroom.analysis.maps.contours import Relief
from plotroom.analysis.terrain.views.block import Block
from plotroom.analysis.terrain.views.camera import Camera
from plotroom.display.clip import clip_lines
from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Box, Floats, Ints, Polylines, ranks

MAX_SAMPLES = 6_000_000
_HALVINGS = 5


class Wires(NamedTuple):
    """Lines in space: rows of x, y and z, and for each whether it starts a line."""

    points: Floats
    lifted: Bools

    @classmethod
    def of(cls, lines: Iterable[Floats]) -> "Wires":
        parts = [np.empty((0, 3)), *lines]
        return cls(np.vstack(parts), np.concatenate([np.arange(len(part)) == 0 for part in parts]))

    @classmethod
    def of_segments(cls, ends: Floats) -> "Wires":
        """Return segments, joining each to the last where it starts at its end."""
        fresh = np.r_[True, (ends[1:, 0] != ends[:-1, 1]).any(axis=1)][: len(ends)]
        wanted = np.column_stack([fresh, fresh | True]).ravel()
        return cls(
            ends.reshape(-1, 3)[wanted], np.column_stack([fresh, fresh & False]).ravel()[wanted]
        )

    def sampled(self, step: float) -> "Wires":
        """Return the same lines with points no more than `step` apart."""
        back = np.diff(self.points, axis=0, prepend=self.points[:1]) * ~self.lifted[:, None]
        counts = np.ceil(np.linalg.norm(back, axis=1) / step).clip(1)
        if counts.sum() > MAX_SAMPLES:
            raise InputError("there are too many lines to draw; use a larger step or interval")
        point = np.repeat(np.arange(len(counts)), whole := counts.astype(np.int64))
        shares = ranks(whole) + 1
        return Wires(
            self.points[point] - back[point] * (1 - shares / counts[point])[:, None],
            self.lifted[point],
        )

    def visible(self, seen: Callable[[Floats], Bools]) -> "Wires":
        """Return what is `seen`. Where a line goes out of sight, the place is found by halving."""
        shown = seen(self.points)
        turns = np.flatnonzero((shown != np.roll(shown, 1)) & ~self.lifted)
        light, dark = self.points[turns - ~shown[turns]], self.points[turns - shown[turns]]
        for _ in range(_HALVINGS):
            lit = seen(middle := (light + dark) / 2)[:, None]
            light, dark = np.where(lit, middle, light), np.where(lit, dark, middle)
        kept = np.insert(shown, turns, True)
        lifted = np.insert(self.lifted, turns, shown[turns])
        return Wires(np.insert(self.points, turns, light, axis=0)[kept], lifted[kept])

    def projected(self, camera: Camera) -> Polylines:
        return Polylines.of_moves(camera.project(self.points), self.lifted)


def draped(
    block: Block, camera: Camera, plans: Polylines, step: float, level: float | None = None
) -> Wires:
    """Return the visible parts of lines laid on the block. A contour keeps to its `level`."""
    flat = Wires(
        np.column_stack([plans.points, np.zeros(len(plans.points))]), plans.lifted
    ).sampled(step)

    def on_top(points: Floats) -> Floats:
        return np.column_stack([points[:, :2], block.heights(points)])

    def seen(points: Floats) -> Bools:
        points = on_top(points)
        shown = np.isfinite(points[:, 2])
        shown[shown] = block.seen(points[shown], camera)
        return shown

    shown = flat.visible(seen)
    points = on_top(shown.points)
    # A line is lifted over a step, since the wall there is drawn by itself.
    leaps = np.abs(np.diff(points[:, 2], prepend=0)) > 1e-9 * step
    stepped = (block.corners[..., 0] == block.corners[..., 3])[
        np.isfinite(block.corners[..., 0])
    ].all()
    points[:, 2] = points[:, 2] if level is None else level
    return Wires(points, shown.lifted | (leaps & stepped))


def ruled(block: Block, direction: Floats, spacing: float) -> Polylines:
    """Return parallel lines across the block's plan, one of them through its south-west corner."""
    half = block.size / 2
    across, reach = np.array([-direction[1], direction[0]]), 2 * np.hypot(*half)
    if reach / spacing > 5000:
        raise InputError("there are too many lines to draw; use a larger step")
    offsets = (
        np.arange(-int(reach / spacing), int(reach / spacing) + 1)[:, None] * spacing * across
        - half
    )
    lines = Polylines.of_segments(offsets - reach * direction, offsets + reach * direction)
    return clip_lines(lines, Box(*-half, *half).grown(-1e-6 * min(block.cell)))


def contours(block: Block, level: float) -> Polylines:
    corners = block.corners
    nodes = np.full((corners.shape[0] + 1, corners.shape[1] + 1), np.nan)
    for k, place in enumerate((np.s_[:-1, :-1], np.s_[:-1, 1:], np.s_[1:, :-1], np.s_[1:, 1:])):
        nodes[place] = np.fmax(nodes[place], corners[..., k])
    x, y = (
        np.linspace(-half, half, count)
        for half, count in zip(block.size / 2, nodes.shape[::-1], strict=True)
    )
    return Relief(x, y, nodes, shapely.box(*-block.size, *block.size)).lines(level)


def skylines(block: Block, camera: Camera, step: float) -> Wires:
    """Return the lines along which the surface turns away from the eye, where they can be seen."""
    middles, facing = block.normals()
    if min(facing.shape[:2]) < 2:
        return Wires.of([])
    towards = (facing * camera.towards(middles)).sum(axis=2)
    plans = Relief(
        middles[0, :, 0], middles[:, 0, 1], towards, shapely.box(*-block.size, *block.size)
    ).lines(0)
    points = np.column_stack([plans.points, block.heights(plans.points)])
    lines = Wires(np.nan_to_num(points, nan=block.base), plans.lifted).sampled(step)
    return lines.visible(lambda at: block.seen(at, camera, step / 6))


def edges(block: Block, camera: Camera, step: float, spacing: float) -> Wires:
    """Return the visible edges of the walls, and uprights at their corners and `spacing` apart."""
    tops, bottoms = block.walls()
    # The walls that face the right of the page are in shadow, and so are ruled more closely.
    east, north = camera.axes[0, :2]
    pitches = (
        spacing
        * np.where([east * north < 0, east * north >= 0], 0.55, 1)
        / np.abs([east, north]).clip(0.05)
    )
    lines = [
        Wires.of_segments(_in_runs(each))
        for each in (tops, bottoms[(bottoms != tops).any(axis=(1, 2))])
    ]
    uprights = np.stack([bottoms.reshape(-1, 3), tops.reshape(-1, 3)], axis=1)
    northward = np.repeat(tops[:, 0, 0] == tops[:, 1, 0], 2)
    _, first, counts = np.unique(
        np.column_stack([uprights.reshape(-1, 6), northward]),
        axis=0,
        return_index=True,
        return_counts=True,
    )
    lines.append(Wires.of_segments(np.unique(uprights[first[counts == 1]], axis=0)))
    lines.append(Wires.of_segments(_rulings(tops, bottoms, block.size / 2, pitches)))
    whole = Wires(*map(np.concatenate, zip(*lines, strict=True)))
    return whole.sampled(step).visible(lambda at: block.seen(at, camera))


def _in_runs(segments: Floats) -> Floats:
    """Return the edges of walls in an order that joins those of one straight wall."""
    (x, y), northward = segments[:, 0, :2].T, segments[:, 0, 0] == segments[:, 1, 0]
    return segments[np.lexsort((np.where(northward, y, x), np.where(northward, x, y), northward))]


def _rulings(tops: Floats, bottoms: Floats, half: Floats, pitches: Floats) -> Floats:
    """Return uprights that shade the walls. `pitches` are for those that run east, and north."""
    axis: Ints = (tops[:, 0, 0] == tops[:, 1, 0]).astype(np.int64)
    pitch = pitches[axis]
    start, end = ((tops[np.arange(len(tops)), k, axis] + half[axis]) / pitch for k in (0, 1))
    first = np.floor(start + 1e-6) + 1
    counts = (np.ceil(end - 1e-6) - first).clip(0).astype(np.int64)
    wall = np.repeat(np.arange(len(tops)), counts)
    shares = ((first[wall] + ranks(counts) - start[wall]) / (end - start)[wall])[:, None]
    feet, heads = (
        each[wall, 0] + (each[wall, 1] - each[wall, 0]) * shares for each in (bottoms, tops)
    )
    return np.stack([feet, heads], axis=1)
