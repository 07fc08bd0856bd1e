"""Tones as the points of special point plot."""

import numpy as np

from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.address import Bytes
from plotroom.display.items import Raster
from plotroom.display.polylines import Floats, Ints

PITCH = tek.DEFOCUSED_WIDTH
"""The distance between a raster's points, at which those of the wide beam just touch."""


def _thresholds(doublings: int) -> Floats:
    """Return Bayer's matrix, scaled to lie between 0 and 1."""
    order = np.zeros((1, 1))
    for _ in range(doublings):
        order = np.block([[4 * order, 4 * order + 2], [4 * order + 3, 4 * order + 1]])
    return (order + 0.5) / order.size


_THRESHOLDS = _thresholds(3)
_DENSITY_SHARE = 0.75


def intensities(brightness: Floats, beam: tek.Beam) -> Bytes:
    """Return the intensity byte nearest to each brightness from 0 to 1."""
    codes = tek.INTENSITIES[beam]
    levels = np.array(tek.PER_CENT[codes.start : codes.stop]) / 100
    return (codes.start + np.searchsorted((levels[:-1] + levels[1:]) / 2, brightness)).astype("u1")


def grey_points(raster: Raster, unit: float) -> tuple[Ints, Bytes]:
    """Return the addresses and intensity bytes that shade a raster, row by row.

    Most of a tone comes from how many points are lit and the rest from how brightly, so the
    picture survives on the many emulators that ignore intensity, and takes less time to send.
    """
    x0, y0, x1, y1 = (side / unit for side in raster.box)
    x, y = _grid(x0, x1), _grid(y0, y1)
    across, up = np.multiply(x, unit), np.multiply(y[:, None], unit)
    tones = Raster(raster.tones, raster.box).sample(across, up)
    size = len(_THRESHOLDS)
    lit = tones**_DENSITY_SHARE > _THRESHOLDS[y[:, None] // PITCH % size, x // PITCH % size]
    rows, columns = np.nonzero(lit)
    codes = intensities(np.power(tones[lit], 1 - _DENSITY_SHARE), tek.Beam.DEFOCUSED)
    return np.column_stack([x[columns], y[rows]]), codes


def _grid(low: float, high: float) -> Ints:
    """Return the screen's rows or columns of points within a span, or else the span's middle."""
    places = np.arange(PITCH // 2, tek.WIDTH, PITCH)
    within = places[(places >= low) & (places < high)]
    return within if len(within) else np.array([round((low + high) / 2)])
