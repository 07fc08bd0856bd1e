"""Graded shades for classes, from light to dark."""

import numpy as np

from plotroom.display.drawing import Sheet
from plotroom.display.style import Shade

_TINTS = np.array(
    [(252, 250, 226), (226, 238, 190), (184, 218, 160), (132, 192, 146), (92, 164, 148)]
)


def graded_shades(count: int, sheet: Sheet) -> list[Shade]:
    """Return shades that each device can tell apart.

    A printer needs its whole range. Hatching stays light, so that lines over it can be read.
    """
    shares = np.linspace(0, 1, count) if count > 1 else np.array([0.5])
    if sheet.cell:
        return [Shade(float(0.06 + 0.94 * share)) for share in shares]
    stops = np.linspace(0, 1, len(_TINTS))
    shades = []
    for share in shares:
        red, green, blue = (round(np.interp(share, stops, channel)) for channel in _TINTS.T)
        shades.append(Shade(float(0.03 * 8**share), colour=(red, green, blue)))
    return shades
