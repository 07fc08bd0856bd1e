"""Telling inks apart by hue: by the shares of red, green and blue that each takes from the light.

Those shares hold at a line's pale edge as they do in its middle.
"""

from collections.abc import Sequence

import numpy as np
from PIL import ImageColor

from plotroom.devices.scanner.threshold import Levels, blurred, darkest_near
from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Bools, Floats
from plotroom.display.style import CAROUSEL, Colour

MAX_INKS = 8

_BINS, _SPREAD, _NEAREST_PEAKS = 96, 1.3, 7
_TRIANGLE = np.array([(0, 0), (1, 0), (0.5, 0.866)])
_LEAST_SHARE = 0.004
# A hue is an ink of its own only if the way to every commoner one dips to this share of its peak.
_VALLEY = 0.5


def named_colours(names: Sequence[str]) -> list[Colour]:
    """Return the colours of the usual pens, of CSS's names, or written as #rrggbb."""
    if len(names) > MAX_INKS:
        raise InputError(f"at most {MAX_INKS} inks can be told apart, not {len(names)}")
    found = []
    for name in names:
        try:
            red, green, blue = CAROUSEL.get(name.casefold()) or ImageColor.getrgb(name)[:3]
        except ValueError:
            raise unknown("ink", name, [*CAROUSEL, "#rrggbb"]) from None
        found.append((red, green, blue))
    return found


def cores(darkness: Levels, inked: Bools) -> Floats:
    """Return the darkness of the cells along the middle of the ink, with their hue steadied."""
    dark = darkness.max(axis=0)
    level = (blurred(dark) >> 4).astype(np.uint8)
    cells = np.flatnonzero(inked & (level >= 0.9 * darkest_near(level)))
    samples = np.column_stack([blurred(plane).take(cells) for plane in darkness]).astype(float)
    samples *= (dark.take(cells) / np.maximum(samples.max(axis=1), 1))[:, None]
    return samples


def find_inks(samples: Floats) -> Floats:
    """Return the darkness of each ink among the samples, the commonest first."""
    from scipy.ndimage import gaussian_filter, label, maximum_filter

    bins = (_hues(samples) @ _TRIANGLE * (_BINS - 1)).round().astype(int)
    counts = np.zeros((_BINS, _BINS))
    np.add.at(counts, tuple(bins.T), 1)
    density = gaussian_filter(counts, _SPREAD, mode="constant")
    summits = np.argwhere((density == maximum_filter(density, _NEAREST_PEAKS)) & (density > 0))
    inks: list[Floats] = []
    for summit in sorted(map(tuple, summits), key=lambda at: -density[at]):
        hills = label(density >= _VALLEY * density[summit])[0]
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


def shared_out(darkness: Levels, inked: Bools, inks: Floats) -> list[Bools]:
    """Return the cells of each ink. A cell goes to the hue that has most weight round it.

    Its own hue would not do: where brown meets blue, the cells between are grey.
    """
    cells = np.flatnonzero(inked)
    samples, hues = darkness.reshape(3, -1)[:, cells].T.astype(float), _hues(inks)
    nearest = (2 * _hues(samples) @ hues.T - (hues**2).sum(axis=1)).argmax(axis=1)
    weights, votes = samples.max(axis=1) ** 2 / 255, []
    for ink in range(len(inks)):
        own = np.zeros(inked.shape, dtype=np.uint8)
        own.ravel()[cells[nearest == ink]] = weights[nearest == ink]
        for _ in range(2):
            own = (blurred(own) >> 4).astype(np.uint8)
        votes.append(blurred(own).take(cells))
    winners = np.full(inked.shape, -1, dtype=np.int8)
    winners.ravel()[cells] = np.argmax(np.add(votes, 0.5 * np.eye(len(inks))[:, nearest]), axis=0)
    return [winners == ink for ink in range(len(inks))]


def colour_of(darkness: Floats, *, negative: bool) -> Colour:
    """Return how an ink looks on white paper. A negative's keeps its hue, but white turns black."""
    if negative:
        darkness = darkness.max() + darkness.min() - darkness
    red, green, blue = (round(255 - part) for part in darkness.tolist())
    return red, green, blue


def _hues(darkness: Floats) -> Floats:
    hues: Floats = darkness / np.maximum(darkness.sum(axis=1, keepdims=True), 1)
    return hues
