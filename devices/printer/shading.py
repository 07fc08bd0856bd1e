"""Choosing the characters that stand for a page's tones."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from plotroom.devices.options import WriteOptions
from plotroom.devices.printer.chain import Chain
from plotroom.devices.printer.ramps import SYMAP, Ramp, even_ramp, long_ramp
from plotroom.display.errors import warn
from plotroom.display.items import Area, Item, Raster
from plotroom.display.polylines import Floats, Ints
from plotroom.display.style import Shade


class Shading:
    """One grey scale for a whole page, so that a key matches its map."""

    def __init__(
        self, items: Sequence[Item], chain: Chain, options: WriteOptions, *, photograph: bool
    ) -> None:
        self._chain, self._photograph = chain, photograph
        self.dither = photograph if options.dither is None else options.dither
        rasters = [item for item in items if isinstance(item, Raster)]
        shades = [item.shade for item in items if isinstance(item, Area)]
        shades += [
            shade for raster in rasters if self.has_classes(raster) for shade in raster.shades
        ]
        tones = sorted({_key(shade) for shade in shades if shade.strikes is None} - {0})
        continuous = not all(map(self.has_classes, rasters))
        self.ramp = even_ramp(SYMAP)
        if tones or continuous:
            self.ramp = _ramp(chain, options.ramp, long=continuous or len(tones) > len(SYMAP))
        levels = self.nearest(np.array(tones)).clip(1).tolist()
        if len(tones) < len(self.ramp.tones):
            levels = _spread(levels, len(self.ramp.tones) - 1)
        elif any(self.has_classes(raster) for raster in rasters):
            warn(
                f"{len(tones)} shades share the {len(self.ramp.tones) - 1} levels of the grey scale"
            )
        self._levels: dict[float, int] = {0.0: 0, **dict(zip(tones, levels, strict=True))}

    def has_classes(self, raster: Raster) -> bool:
        """Say whether a raster's cells are kinds to tell apart, rather than tones to average."""
        return bool(raster.shades) and not self._photograph

    def strikes(self, shade: Shade) -> str:
        if shade.strikes is not None:
            return self._chain.strikes(shade.strikes)
        return self.ramp.strikes[self._levels[_key(shade)]]

    def nearest(self, tones: Floats) -> Ints:
        steps = np.array(self.ramp.tones)
        # The slack makes a tone midway between levels go one way, however it was rounded.
        return np.searchsorted((steps[1:] + steps[:-1]) / 2, tones + 1e-6).astype(np.int64)

    def levels(self, tones: Floats) -> Ints:
        """Return the ramp's level for each of a grid of tones. Any level may stand for NaN."""
        return self._diffused(tones) if self.dither else self.nearest(np.nan_to_num(tones))

    def _diffused(self, tones: Floats) -> Ints:
        """Floyd and Steinberg's error diffusion, taking independent cells a diagonal at a time."""
        rows, columns = tones.shape
        steps = np.array(self.ramp.tones)
        errors = np.zeros((rows + 1, columns + 2))
        levels = np.zeros(tones.shape, dtype=np.int64)
        for front in range(columns + 2 * rows - 2):
            row = np.arange(max(0, (front - columns + 2) // 2), min(rows - 1, front // 2) + 1)
            column = front - 2 * row
            own = tones[row, column]
            # Bare paper stays bare, and neither it nor an empty cell passes any error on.
            wanted = np.where(own > 0, own + errors[row, column + 1], 0).clip(0, 1)
            levels[row, column] = level = self.nearest(wanted)
            error = (wanted - steps[level]) / 16
            for down, across, share in ((0, 2, 7), (1, 0, 3), (1, 1, 5), (1, 2, 1)):
                errors[row + down, column + across] += share * error
        return levels


def averaged(tones: NDArray[np.float32], shape: tuple[int, int]) -> Floats:
    """Return a grid of tones at another size, each cell the mean of those it covers.

    A cell that is mostly empty is NaN.
    """
    from PIL import Image

    def resized(values: NDArray[np.float32]) -> Floats:
        image = Image.fromarray(np.ascontiguousarray(values, dtype=np.float32))
        return np.asarray(image.resize(shape[::-1], Image.Resampling.BOX), dtype=float)

    empty = np.isnan(tones)
    if not empty.any():
        return resized(tones)
    filled = resized((~empty).astype(np.float32))
    return np.where(filled >= 0.5, resized(np.nan_to_num(tones)) / filled.clip(0.5), np.nan)


def _key(shade: Shade) -> float:
    """Return a shade's tone, the same whether it was kept in single or double precision."""
    return round(float(shade.tone), 5)


def _ramp(chain: Chain, choice: str, *, long: bool) -> Ramp:
    if choice == "long" or (choice == "auto" and long):
        return long_ramp(chain.characters, chain.most_strikes)
    if all(map(chain.can_print, SYMAP)):
        return even_ramp(SYMAP)
    ramp = even_ramp(long_ramp(chain.characters, chain.most_strikes, len(SYMAP)).strikes[1:])
    if choice == "symap":
        warn(f"the printer cannot strike SYMAP's symbols; used {' '.join(ramp.strikes[1:])}")
    return ramp


def _spread(levels: list[int], top: int) -> list[int]:
    """Move rising levels apart until no two are the same.

    >>> _spread([2, 2, 9, 10, 10], 10)
    [2, 3, 8, 9, 10]
    """
    spread: list[int] = []
    for index, level in enumerate(levels):
        highest = top - (len(levels) - 1 - index)
        spread.append(min(max(level, spread[-1] + 1 if spread else 1), highest))
    return spread
