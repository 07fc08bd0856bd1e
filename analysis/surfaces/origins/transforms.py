"""The functions of distance that a trend may follow."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from plotroom.display.errors import InputError, unknown
from plotroom.display.polylines import Floats
from plotroom.display.style import check_range

# GEOFIT's guard against dividing by zero begins at this distance.
_NEAREST = math.sqrt(0.1)
_MOST_EXPONENT = 200


class _Kind(NamedTuple):
    formula: str
    function: Callable[[Floats], Floats]
    falls: bool
    share: float | None = None
    """The usual scale as a share of the map's side, or None for one unit of x and y."""


_KINDS = {
    "reciprocal": _Kind("1 / (1 + d)", lambda d: 1 / (1 + d), True),
    "logarithmic": _Kind("d", lambda d: d, False),
    "inverse": _Kind("1 / d", lambda d: 1 / np.maximum(d, _NEAREST), True),
    "log-distance": _Kind("ln d", lambda d: np.log(np.maximum(d, _NEAREST)), False),
    "exponential": _Kind("exp d", np.exp, False, 1.0),
    "decay": _Kind("exp(-d)", lambda d: np.exp(-d), True, 0.1),
    "distance": _Kind("d", lambda d: d, False),
    "square": _Kind("d squared", np.square, False),
}
TRANSFORMS = tuple(_KINDS)


@dataclass(frozen=True)
class Transform:
    """A function of distance in units of `scale`. Each only rises or only falls."""

    name: str
    scale: float

    @classmethod
    def of(cls, name: str, scale: float | None, side: float) -> "Transform":
        if name not in _KINDS:
            raise unknown("transformation", name, TRANSFORMS)
        share = _KINDS[name].share
        if scale is None:
            scale = float(f"{share * side:.2g}") if share else 1.0
        check_range("the scale of distance", scale, side * 1e-50, side * 1e50)
        if name == "exponential" and 3 * side > _MOST_EXPONENT * scale:
            least = 3 * side / _MOST_EXPONENT
            raise InputError(f"exp d overflows on this map; give a scale of over {least:.3g}")
        return cls(name, scale)

    @property
    def falls(self) -> bool:
        return _KINDS[self.name].falls

    @property
    def formula(self) -> str:
        unit = f", d in units of {self.scale:g}" if self.scale != 1 else ""
        return _KINDS[self.name].formula + unit

    def __call__(self, distances: Floats) -> Floats:
        return _KINDS[self.name].function(distances / self.scale)
