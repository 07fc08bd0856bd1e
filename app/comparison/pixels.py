"""Comparing pictures, in a way that forgives anti-aliasing but not a lost line.

Each pixel must lie between the lightest and the darkest of the other picture's pixels nearby.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from plotroom.comparison.findings import COMMON, EXTRA, MISSING, Findings, Flaws
from plotroom.display.items import Item, Raster
from plotroom.display.polylines import Bools, Box
from plotroom.display.style import WHITE, Pen, Shade, blend

Pixels = NDArray[np.uint8]
"""Rows from the top, columns, and red, green and blue."""

Judge = Callable[[Pixels, Pixels, int], tuple[Bools, Bools]]
"""Says where one picture is darker, and where lighter, than anything nearby in the other."""

_TILE = 256
_FAINTEST = 0.06
_OVERSHOOT_ALIKE, _OVERSHOOT_UNLIKE = 0.3, 1.0
# Storing a tone as a colour, and that colour in a palette, can move it this far.
_LEVELS_LOST = np.int16(3)
_GREYS = 16
_SHADES = (
    *(Shade(0.3, colour=blend(WHITE, COMMON, level / (_GREYS - 1))) for level in range(_GREYS)),
    Shade(colour=MISSING),
    Shade(colour=EXTRA),
)


class _Window(NamedTuple):
    """A tile of the picture, the same with a margin round it, and the first within the second."""

    tile: tuple[slice, slice]
    wider: tuple[slice, slice]
    inner: tuple[slice, slice]


def anti_aliased(expected: Pixels, actual: Pixels) -> Judge:
    """Return the judge for two pictures: a strict one if most of their edges are shaded alike."""
    ours, theirs = (pixels[::2, :, 1].astype(np.int16) for pixels in (expected, actual))
    edges = np.abs(np.diff(ours, axis=1)) > 32
    alike = np.abs(ours - theirs) <= 6
    one_renderer = (alike[:, 1:] & alike[:, :-1])[edges].sum() > 0.75 * edges.sum()
    return partial(_soft_edged, overshoot=_OVERSHOOT_ALIKE if one_renderer else _OVERSHOOT_UNLIKE)


def _soft_edged(ours: Pixels, theirs: Pixels, radius: int, overshoot: float) -> tuple[Bools, Bools]:
    """Judge anti-aliased pictures.

    Blurring evens out how a line's ink is shared among pixels. A pixel may also overshoot by a
    share of the contrast nearby, since renderers disagree about edges but not about flats.
    """
    dark, other = _blurred(ours), _blurred(theirs)
    darkest, lightest = _spread(other, radius), -_spread(-other, radius)
    # A blurred hairline is flat for three pixels, so its contrast is sought one farther out.
    leeway = _FAINTEST + overshoot * (_spread(darkest, 1) + _spread(-lightest, 1))
    return _any_channel(dark > darkest + leeway), _any_channel(dark < lightest - leeway)


def hard_edged(ours: Pixels, theirs: Pixels, radius: int) -> tuple[Bools, Bools]:
    """Judge flat colours painted without anti-aliasing.

    Whether a sliver shows at all is luck, so only a block of two pixels by two counts.
    """
    darker = _any_channel(~ours > _spread(~theirs, radius) + _LEVELS_LOST)
    lighter = _any_channel(ours > _spread(theirs, radius) + _LEVELS_LOST)
    for marked in (darker, lighter):
        blocks = marked[1:, 1:] & marked[1:, :-1] & marked[:-1, 1:] & marked[:-1, :-1]
        marked[:] = False
        for corner in product((np.s_[1:], np.s_[:-1]), repeat=2):
            marked[corner] |= blocks
    return darker, lighter


def compare_pixels(
    expected: Pixels, actual: Pixels, box: Box, *, radius: int, ignore: Sequence[Box], judge: Judge
) -> Findings:
    """Compare two pictures of one shape that both fill `box`. Ink may stray `radius` pixels."""
    rows, columns = expected.shape[:2]
    pixel = box.width / columns
    radius = min(max(1, radius), max(rows, columns))
    if np.median(expected[::7, ::7].max(axis=2)) < 96 > np.median(actual[::7, ::7].max(axis=2)):
        expected, actual = ~expected, ~actual  # On a tube, ink is light.
    lost, gained = np.zeros((2, rows, columns), dtype=bool)
    for tile, wider, inner in _windows(rows, columns, radius + 2):
        if not np.array_equal(expected[wider], actual[wider]):
            a_darker, a_lighter = judge(expected[wider], actual[wider], radius)
            b_darker, b_lighter = judge(actual[wider], expected[wider], radius)
            lost[tile], gained[tile] = (a_darker | b_lighter)[inner], (b_darker | a_lighter)[inner]
    x = box.x0 + (np.arange(columns) + 0.5) * pixel
    y = box.y1 - (np.arange(rows) + 0.5) * box.height / rows
    # The blur carries a masked change one pixel outwards.
    for x0, y0, x1, y1 in (each.grown(1.5 * pixel) for each in ignore):
        masked = np.ix_((y0 <= y) & (y <= y1), (x0 <= x) & (x <= x1))
        lost[masked] = gained[masked] = False

    def flaws(marked: Bools) -> Flaws:
        """Return each run of marked pixels, with the length of line that holds as much ink."""
        if not marked.any():
            return Flaws()
        row, edge = np.nonzero(np.diff(marked, axis=1, prepend=False, append=False))
        row, first, after = row[0::2], edge[0::2], edge[1::2]
        ours, theirs = (
            p.reshape(-1, 3).compress(marked.ravel(), axis=0) for p in (expected, actual)
        )
        change = np.abs(ours.astype(np.int16) - theirs).T.copy().max(axis=0) / 255
        # A pixel marked for its neighbours' sake may itself be unchanged.
        change = np.maximum(change, 1 / 255)
        areas = np.add.reduceat(change, np.cumsum(after - first) - (after - first)) * pixel**2
        runs = np.column_stack([x[first], y[row], x[after - 1], y[row]])
        return Flaws.of(runs, areas / Pen().width)

    def picture() -> list[Item]:
        darkest = reduce(np.minimum, np.minimum(expected, actual).transpose(2, 0, 1))
        greys = (~darkest // (256 // _GREYS)).astype(np.float32)
        greys[greys == 0] = np.nan
        greys[lost], greys[gained] = _GREYS, _GREYS + 1
        return [Raster(greys[::-1], box, _SHADES)]

    return Findings(flaws(lost), flaws(gained), picture)


def _windows(rows: int, columns: int, margin: int) -> Iterator[_Window]:
    side = max(_TILE, 4 * margin)
    for top in range(0, rows, side):
        for left in range(0, columns, side):
            above, before = min(top, margin), min(left, margin)
            yield _Window(
                np.s_[top : top + side, left : left + side],
                np.s_[top - above : top + side + margin, left - before : left + side + margin],
                np.s_[above : above + side, before : before + side],
            )


def _blurred(pixels: Pixels) -> NDArray[np.float32]:
    """Return the darkness from 0 to 1, averaged over three pixels each way."""
    dark = np.pad(~pixels, ((1, 1), (1, 1), (0, 0)), mode="edge").astype(np.float32)
    dark = dark[:-2] + dark[1:-1] + dark[2:]
    return np.asarray((dark[:, :-2] + dark[:, 1:-1] + dark[:, 2:]) / (9 * 255), dtype=np.float32)


def _any_channel(flags: Bools) -> Bools:
    return flags[:, :, 0] | flags[:, :, 1] | flags[:, :, 2]


def _spread(values: NDArray[Any], radius: int) -> NDArray[Any]:
    """Return the greatest value within `radius` along each axis."""
    for _ in range(2):
        reach = 0
        while reach < radius:
            step = min(reach + 1, radius - reach)
            wider = values.copy(order="K")
            np.maximum(wider[step:], values[:-step], out=wider[step:])
            np.maximum(wider[:-step], values[step:], out=wider[:-step])
            values, reach = wider, reach + step
        values = values.swapaxes(0, 1)
    return values
