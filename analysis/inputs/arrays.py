"""Checking the arrays that a program hands to an engine."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from plotroom.display.errors import InputError
from plotroom.display.polylines import Floats, frozen


def checked(columns: Mapping[str, ArrayLike]) -> list[Floats]:
    """Return columns of finite numbers, all of one length."""
    arrays = [frozen(values, np.float64) for values in columns.values()]
    for name, array in zip(columns, arrays, strict=True):
        if array.ndim != 1 or array.shape != arrays[0].shape or not len(array):
            raise InputError(
                f"{', '.join(columns)} must be lists of one length; {name} has shape {array.shape}"
            )
        if not -1e100 < array.min() <= array.max() < 1e100:
            bad = int((~(np.abs(array) < 1e100)).argmax())
            raise InputError(f"{name}[{bad}] is {array[bad]}; values must be within ±1e100")
    return arrays


def checked_places(places: ArrayLike, what: str, axes: int = 2) -> Floats:
    """Return rows of coordinates."""
    rows: Floats = frozen(places, np.float64)
    if rows.ndim != 2 or rows.shape[1] != axes or not len(rows) or not (abs(rows) < 1e100).all():
        raise InputError(f"{what} must be rows of {axes} finite coordinates")
    return rows
