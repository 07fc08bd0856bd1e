"""Telling inks apart by hue: by the shares of red, green and blue that each takes from the light.

Those shares hold at a line's pale edge as they do in its middle.
"""

import numpy as np

from plotroom.devices.scanner.threshold import Levels, blurred
from plotroom.display.polylines import Bools, Floats, Ints
from plotroom.display.style import Colour

MAX_INKS = 8

_BINS, _SPREAD, _NEAREST_PEAKS = 64, 1.2, 7
_LEAST_SHARE = 0.004
# A hue is an ink of its own only if the way to every commoner one dips to this share of its peak.
_VALLEY = 0.35


def absorbed(darkness: Levels, inked: Bools) -> Floats:
    """Return a row of red, green and blue darkness for each inked cell, averaged with its own."""
    cells = np.flatnonzero(inked)
    return np.column_stack([blurred(plane * inked).take(cells) for plane in darkness]) / 16


def cores(darkness: Levels, inked: Bools) -> Floats:
    """Return the darkness of the inked cells that are no paler than their neighbourhood."""
    dark = darkness.max(axis=0)
    core = inked & (dark.astype(np.uint16) * 16 >= blurred(dark))
    return darkness[:, core].T.astype(float)


def find_inks(samples: Floats) -> Floats:
    """Return the darkness of each ink among the samples, the commonest first."""
    from scipy.ndimage import gaussian_filter, label, maximum_filter

    bins = (_hues(samples)[:, ::2] * (_BINS - 1)).round().astype(int)
    counts = np.zeros((_BINS, _BINS))
    np.add.at(counts, tuple(bins.T), 1)
    density = gaussian_filter(counts, _SPREAD, mode="constant")
    summits = np.argwhere((density == maximum_filter(density, _NEAREST_PEAKS)) & (density > 0))
    inks = []
    for summit in sorted(map(tuple, summits), key=lambda at: -density[at]):
        hills = label(density >= _VALLEY * density[summit])[0]  # type: ignore[index]
        hill = hills == hills[summit]
        if not inks or (
            density[hill].max() <= density[summit]
            and counts[hill].sum() >= _LEAST_SHARE * len(samples)
        ):
            own = samples[hill[tuple(bins.T)]]
            own = own if len(own) else samples
            strength = own.max(axis=1)
            inks.append(np.median(own[strength >= np.median(strength)], axis=0))
    return np.array(inks[:MAX_INKS])


def nearest_ink(samples: Floats, inks: Floats) -> Ints:
    """Return the index of the ink whose hue is nearest to each sample's."""
    hues = _hues(inks)
    nearest: Ints = (2 * _hues(samples) @ hues.T - (hues**2).sum(axis=1)).argmax(axis=1)
    return nearest


def colour_of(darkness: Floats) -> Colour:
    """Return how an ink looks on white paper."""
    red, green, blue = (round(255 - part) for part in darkness.tolist())
    return red, green, blue


def _hues(darkness: Floats) -> Floats:
    hues: Floats = darkness / np.maximum(darkness.sum(axis=1, keepdims=True), 1)
    return hues
