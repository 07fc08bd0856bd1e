"""A block diagram for a printer, whose characters are too coarse for lines: lit from the left."""

import numpy as np

from plotroom.analysis.maps.frame import Frame
from plotroom.analysis.terrain.views.block import Block
from plotroom.analysis.terrain.views.camera import Camera
from plotroom.analysis.terrain.views.wires import Wires
from plotroom.display.items import Raster
from plotroom.display.style import Shade

_GREYS = (".", "-", "=", "+", "X", "O-", "OX", "OXAV")
_WALLS = ("I", "H")
_SAMPLES = 500


def shaded(block: Block, camera: Camera, frame: Frame) -> Raster:
    x, y = frame.nodes()
    plan = np.stack(
        np.meshgrid(*(np.linspace(-h, h, _SAMPLES)[1:-1] for h in block.size / 2)), -1
    ).reshape(-1, 2)
    top = np.column_stack([plan, block.heights(plan)])
    column, row = ((plan + block.size / 2) // block.cell).astype(int).T
    light = np.array([-0.7, 0.6, 0.3]) @ camera.axes
    known = np.isfinite(top[:, 2])
    dimness = -(block.normals()[1] @ light)[row[known], column[known]]
    low, high = np.quantile(dimness, (0.02, 0.995))
    greys = ((dimness - low) / (high - low if high > low + 1e-9 else 1)).clip(0, 1) * (
        len(_GREYS) - 1
    )
    tops, bottoms = block.walls()
    shares = np.linspace(0, 1, 2 + _SAMPLES // max(block.corners.shape[:2]))[:, None, None]
    feet, heads = (
        (each[:, 0] + (each[:, 1] - each[:, 0]) * shares).reshape(-1, 3) for each in (bottoms, tops)
    )
    northward = np.tile(tops[:, 0, 0] == tops[:, 1, 0], len(shares))
    faces = [
        Wires.of_segments(np.stack([feet[way], heads[way]], axis=1))
        .sampled(block.size.max() / _SAMPLES)
        .points
        for way in (~northward, northward)
    ]
    counts = np.zeros((4, len(y), len(x)))
    for layer, points, weights in (
        (0, top[known], 1),
        (1, faces[0], 1),
        (2, faces[1], 1),
        (3, top[known], greys),
    ):
        seen = block.seen(points, camera)
        across, up = frame.to_page(camera.project(points[seen])).T
        bins = (
            np.linspace(a, b, n + 1)
            for a, b, n in ((*frame.box[1::2], len(y)), (*frame.box[0::2], len(x)))
        )
        counts[layer] = np.histogram2d(
            up, across, list(bins), weights=np.broadcast_to(weights, len(points))[seen]
        )[0]
    kind = counts[:3].argmax(axis=0)
    cells = np.where(kind == 0, np.rint(counts[3] / counts[0].clip(1)), len(_GREYS) + kind - 1)
    cells[~counts[:3].any(axis=0)] = np.nan
    return Raster(
        cells.astype(np.float32), frame.box, tuple(Shade(strikes=each) for each in _GREYS + _WALLS)
    )
