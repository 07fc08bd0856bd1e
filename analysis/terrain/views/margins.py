"""What stands beside a block diagram: its scale of heights and its north point."""

import numpy as np

from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.maps.scales import multiples, numerals, round_step
from plotroom.analysis.terrain.views.block import Block
from plotroom.analysis.terrain.views.camera import Camera
from plotroom.display.items import Area, Item, Strokes


def height_scale(block: Block, camera: Camera, frame: Frame) -> list[Item]:
    """Return a staff, as it would look beside the corner of the block that is furthest right."""
    letters, corners = frame.lettering, np.vstack(block.walls()).reshape(-1, 3)
    seen = frame.to_page(camera.project(corners))
    foot, x = corners[seen[:, 0].argmax()], letters.snap(seen[:, 0].max() + 2 * letters.space, 0)[0]

    def up(heights: np.ndarray) -> np.ndarray:
        points = np.column_stack(
            [np.tile(foot[:2], (len(heights), 1)), (heights - block.centre[2]) * block.exaggeration]
        )
        return frame.to_page(camera.project(points))[:, 1]

    ends = np.array([block.base, np.nanmax(block.corners)]) / block.exaggeration + block.centre[2]
    bottom, top = up(ends)
    if top - bottom < 2 * letters.line():
        return []
    heights = multiples(round_step(np.ptp(ends) * 1.3 * letters.line() / (top - bottom)), *ends)
    heights = heights[up(heights) < frame.box.y1 + letters.line()]
    if len(heights) < 2:
        return []
    ys, tick = up(heights), 0 if letters.sheet.cell else 0.5 * letters.height()
    lines = [[(x, ys[0]), (x, ys[-1])], *([(x, y), (x + tick, y)] for y in ys if tick)]
    labels = (
        letters.text(n, x + tick + letters.space / 2, y)
        for n, y in zip(numerals(heights), ys, strict=True)
    )
    return [Strokes.of(lines), *labels]


def north_point(camera: Camera, frame: Frame) -> list[Item]:
    """Return an arrow in the lower left corner that lies on the ground and points north."""
    letters = frame.lettering
    if letters.sheet.cell or camera.axes[2, 2] < 0.15:
        return []
    unit = letters.height()
    centre, flat = np.add(frame.box[:2], (3 * unit, 0)), camera.axes[:2, :2].T
    left, right = (
        centre + unit * np.array([(0, 3), (side, -3), (0, -2)]) @ flat for side in (-1, 1)
    )
    ahead = flat[1] / np.hypot(*flat[1])
    return [
        Area.of([left]),
        Strokes.of([[*left, *right[1::-1]], [left[2], left[0]]]),
        letters.text("N", *(left[0] + 1.2 * unit * ahead), align="centre"),
    ]
