"""Telling ink from paper in a grey or colour image, however unevenly it was lit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from plotroom.devices.scanner.bitmap import bands
from plotroom.devices.scanner.image import on_paper, plain
from plotroom.devices.scanner.scan import Progress
from plotroom.display.polylines import Bools, Ints

Levels = NDArray[np.uint8]
"""Planes of rows of cells: one plane for grey, and three for colour."""

_BLOCK = 16
_MOST_BLOCKS = 1000
# A dark region is a shadow if it is over this share of the sheet across, and not darker than this.
_SHADOW_SPAN, _DEEPEST_SHADOW = 0.12, 0.3
_STEEP = 0.15
_FAINTEST_INK = 22
_NOISE_MARGIN = 4.5
# As shares of the usual ink's darkness: nothing paler is ink, and anything darker is.
_PALEST, _SURE = 0.3, 0.48
_RIDGE = 0.15
_NEAR = 2
MARGIN = _NEAR + 1


@dataclass(frozen=True)
class Sheet:
    """A decoded image, read a band at a time as dark ink on light paper."""

    image: Image.Image
    backing: str = "white"
    negative: bool = False

    def levels(self, top: int, bottom: int, margin: int = 0) -> Levels:
        """Return some rows, with `margin` more on each side. Beyond the edge, the edge repeats."""
        first, last = max(top - margin, 0), min(bottom + margin, self.image.height)
        band = on_paper(plain(self.image.crop((0, first, self.image.width, last))), self.backing)
        levels = np.stack([np.asarray(plane) for plane in band.split()])
        if margin:
            beyond = first - top + margin, bottom + margin - last
            levels = np.pad(levels, ((0, 0), beyond, (0, 0)), mode="edge")
        return ~levels if self.negative else levels


@dataclass(frozen=True)
class Survey:
    """The darkest, mean and lightest level in each square block of a sheet, for each plane."""

    block: int
    darkest: Levels
    mean: Levels
    lightest: Levels
    noise: float
    """The standard deviation of a cell's level."""

    @classmethod
    def of(cls, sheet: Sheet, progress: Progress) -> "Survey":
        columns, rows = sheet.image.size
        block = max(_BLOCK, -(-max(rows, columns) // _MOST_BLOCKS))
        parts, steps = [], np.zeros(256, dtype=np.int64)
        for top, bottom in bands(rows, columns, multiple=block):
            progress("measuring the light", top / rows)
            levels = sheet.levels(top, bottom)
            # Three cells apart, as neighbours share their noise in a JPEG.
            sample = levels[:, ::block].astype(np.int16)
            steps += np.bincount(np.abs(sample[..., 3:] - sample[..., :-3]).ravel(), minlength=256)
            parts.append(_blocks(levels, block))
        darkest, mean, lightest = np.concatenate(parts, axis=2)
        # Half the steps between normal readings are under 0.95 deviations, and three quarters
        # under 1.63. The second sees noise that a JPEG has made patchy, but dense ink swells it.
        half, most = np.searchsorted(np.cumsum(steps), np.multiply(steps.sum(), (0.5, 0.75)))
        noise = float(max(half / 0.95, min(most / 1.63, 2 * half)))
        return cls(block, darkest, mean, lightest, noise)

    @property
    def is_negative(self) -> bool:
        """Whether the sheet is dark, and what stands out from it is mostly lighter."""
        darkest, mean, lightest = (a.mean(axis=0) for a in (self.darkest, self.mean, self.lightest))
        up, down = np.sum((lightest - mean) ** 3), np.sum((mean - darkest) ** 3)
        middle = np.median(mean)
        return bool(up > 1.5 * down if middle > 60 else up >= 0.5 * down) and bool(middle < 170)

    def inverted(self) -> "Survey":
        return Survey(self.block, ~self.lightest, ~self.mean, ~self.darkest, self.noise)


class Lighting:
    """The level of the bare paper all over a sheet, and how dark the ink is against it."""

    def __init__(self, survey: Survey) -> None:
        from scipy.ndimage import grey_closing, grey_erosion

        self._block = survey.block
        paper = np.maximum(survey.lightest - np.float32(2.8 * survey.noise), survey.mean)
        reach = max(round(_SHADOW_SPAN * max(paper.shape[1:]) / 2), 3)
        padded = np.pad(paper, ((0, 0), (reach, reach), (reach, reach)), mode="edge")
        paper = grey_closing(padded, (1, 2 * reach + 1, 2 * reach + 1), mode="nearest")
        paper = paper[:, reach:-reach, reach:-reach]
        # Near a shadow's edge the darker side counts, or the edge itself would pass for a line.
        shaded = grey_erosion(paper, (1, 5, 5))
        paper = np.where(shaded < (1 - _STEEP) * paper, shaded, paper)
        brightest = np.quantile(paper, 0.98, axis=(1, 2), keepdims=True)
        self._paper = np.maximum(paper, np.maximum(_DEEPEST_SHADOW * brightest, 16))
        peaks = 255 * (1 - survey.darkest / self._paper).max(axis=0)
        noise = 255 * survey.noise / self._paper.min(axis=0)
        faintest = 255 * _FAINTEST_INK / self._paper.min(axis=0)
        inked = peaks[peaks > np.maximum((_NOISE_MARGIN + 2) * noise, faintest)]
        # The darkest of many noisy cells is darker than the ink itself.
        usual = np.quantile(inked, 0.8) - 1.5 * np.median(noise) if len(inked) else np.inf
        self._least = 0.7 * float(np.quantile(faintest, 0.9))
        self._contrast, self._noise = float(usual), float(np.quantile(noise, 0.9))
        lit = (paper / np.maximum(brightest, 1))[0]
        self.is_uneven = bool(np.mean((lit > _DEEPEST_SHADOW) & (lit < 1 - _STEEP)) > 0.05)

    def darkness(self, levels: Levels, top: int) -> Levels:
        """Return the share of the paper's light that each cell takes, from 0 to 255."""
        if self._paper.min() == 255:
            return ~levels
        planes, rows, columns = levels.shape
        height, size = self._paper.shape[1], self._block
        # The paper's level varies slowly, so it is stretched from the blocks' centres to the cells.
        at = ((np.arange(top, top + rows) + 0.5) / size - 0.5).clip(0, height - 1)
        above, share = at.astype(int), (at % 1).astype(np.float32)[:, None]
        below = np.minimum(above + 1, height - 1)
        darkness = np.empty_like(levels)
        for plane in range(planes):
            coarse = self._paper[plane, above] * (1 - share) + self._paper[plane, below] * share
            gains = Image.fromarray((255 / coarse).astype(np.float32)).resize(
                (columns, rows), Image.Resampling.BILINEAR, (0, 0, columns / size, rows)
            )
            darkness[plane] = ~np.minimum(levels[plane] * np.asarray(gains), 255).astype(np.uint8)
        return darkness

    def inked(self, darkness: Levels) -> Bools:
        """Say which cells are ink: those over half as dark as the darkest near them, within limits.

        That puts the edge of a faint line and of a bold one in the right place.
        """
        dark, noise = darkness.max(axis=0), self._noise
        if np.isinf(self._contrast):
            return np.zeros(dark.shape, dtype=bool)
        if _NOISE_MARGIN * noise > _PALEST * self._contrast:
            dark, noise = (blurred(dark) >> 4).astype(np.uint8), noise / 2.6
        sure = min(max(_SURE * self._contrast, self._least), 254)
        palest = min(max(_PALEST * self._contrast, _NOISE_MARGIN * noise, self._least), sure)
        near = darkest_near(dark)
        inked: Bools = dark > np.clip(near >> 1, int(palest), int(sure))
        # A hairline that leaves a bolder line is too pale for that, but shows as a ridge.
        rise = max(_RIDGE * self._contrast, (_NOISE_MARGIN + 1) * noise, self._least)
        doubtful = np.flatnonzero((dark > rise) & ~inked & (near > int(sure)))
        inked.ravel()[doubtful[_on_ridge(dark, doubtful, rise)]] = True
        return inked


def _on_ridge(dark: Levels, cells: Ints, rise: float) -> Bools:
    """Say which of the cells, numbered along the rows, are darker than both sides by `rise`."""
    own, ridge = dark.take(cells), np.zeros(len(cells), dtype=bool)
    for step in (1, dark.shape[1]):
        close, far = (
            np.maximum(dark.take(cells - away, mode="clip"), dark.take(cells + away, mode="clip"))
            for away in (step, 2 * step)
        )
        ridge |= (own >= close) & (own > np.minimum(close, far) + rise)
    return ridge


def blurred(levels: Levels) -> NDArray[np.uint16]:
    """Return sixteen times each cell's weighted mean with its eight neighbours."""
    wide = np.pad(levels, 1, mode="edge").astype(np.uint16)
    wide = wide[:-2] + 2 * wide[1:-1] + wide[2:]
    sums: NDArray[np.uint16] = wide[:, :-2] + 2 * wide[:, 1:-1] + wide[:, 2:]
    return sums


def darkest_near(dark: Levels) -> Levels:
    """Return the greatest darkness within two cells of each."""
    for _ in range(_NEAR):
        wide = np.pad(dark, 1)
        wide = np.maximum(np.maximum(wide[:-2], wide[2:]), wide[1:-1])
        dark = np.maximum(np.maximum(wide[:, :-2], wide[:, 2:]), wide[:, 1:-1])
    return dark


def _blocks(levels: Levels, block: int) -> Levels:
    """Return the darkest, mean and lightest level of each block."""
    planes, rows, columns = levels.shape
    whole = np.pad(levels, ((0, 0), (0, -rows % block), (0, -columns % block)), mode="symmetric")
    strips = whole.reshape(planes, -1, block, whole.shape[2])
    shape = planes, strips.shape[1], -1, block
    sums = strips.sum(axis=2, dtype=np.uint16).reshape(shape).sum(axis=3)
    low, high = strips.min(axis=2).reshape(shape), strips.max(axis=2).reshape(shape)
    return np.stack([low.min(axis=3), (sums // block**2).astype(np.uint8), high.max(axis=3)])
