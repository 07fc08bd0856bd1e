"""matplotlib's paths, in millimetres, as polylines."""

import math

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from plotroom.display.clip import clip_lines
from plotroom.display.curves import LINE, MOVE, flatten
from plotroom.display.dash import check_pieces
from plotroom.display.polylines import Box, Floats, Polylines, offsets_of

Sketch = tuple[float, float, float] | None

# matplotlib puts the zero of a logarithmic axis absurdly far off the page.
_FAR = 1e7


def lines_of(
    path: Path,
    transform: Transform,
    pixel: float,
    *,
    within: tuple[float, float, float, float] | None = None,
    sketch: Sketch = None,
) -> Polylines:
    """Return a path that `transform` takes to pixels, each `pixel` millimetres wide.

    A path that is only stroked may be cut, roughly, to lie `within` a box of pixels.
    """
    thin = within is not None and path.should_simplify
    clean = path.cleaned(
        transform, remove_nans=True, clip=within, simplify=thin, curves=not sketch, sketch=sketch
    )
    codes = np.array(clean.codes, dtype=np.uint8)
    points = (np.asarray(clean.vertices, dtype=float) * pixel).clip(-_FAR, _FAR)
    moves = np.maximum.accumulate(np.where(codes == Path.MOVETO, np.arange(len(codes)), 0))
    closing = codes == Path.CLOSEPOLY
    points[closing], codes[closing] = points[moves[closing]], LINE
    drawn = codes != Path.STOP
    codes[:1] = MOVE
    lines = flatten(points[drawn], codes[drawn])
    # A lone move leaves no mark.
    return lines if (lines.counts > 1).all() else lines.take(np.flatnonzero(lines.counts > 1))


def repeated(shape: Polylines, places: Floats) -> Polylines:
    """Return a copy of a shape at each place."""
    points = (places[:, None] + shape.points).reshape(-1, 2)
    return Polylines(points, offsets_of(np.tile(shape.counts, len(places))))


def tiled(pattern: Path, side: float, box: Box) -> Polylines:
    """Return a hatch pattern, given in the unit square, in tiles `side` wide that cover a box."""
    tile = lines_of(pattern, Affine2D(), side)
    # A line along a tile's edge belongs to only one of the two tiles that meet there.
    tile = clip_lines(tile, Box(*np.array([-1e-7, -1e-7, 1 - 1e-7, 1 - 1e-7]) * side))
    tile = tile.take(np.flatnonzero(tile.lengths > 1e-4 * side))
    across, up = (
        np.arange(math.floor(low / side), math.ceil(high / side)) * side
        for low, high in ((box.x0, box.x1), (box.y0, box.y1))
    )
    check_pieces(len(across) * len(up) * len(tile), "hatch lines")
    return repeated(tile, np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2))
