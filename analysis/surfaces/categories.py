"""Numbering the categories of a response."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from plotroom.analysis.inputs.numbers import parse_number
from plotroom.display.errors import InputError, unknown, warn
from plotroom.display.polylines import Ints

MAX_CATEGORIES = 100


def label_of(value: object) -> str:
    return f"{value + 0:.15g}" if isinstance(value, float) else str(value)


def position_of(value: object, labels: Sequence[str]) -> int:
    """Return which of the labels is meant, forgiving case and the spelling of a number."""
    wanted = label_of(value).strip()
    for spell in (str, str.casefold, lambda text: parse_number(text, ".")):
        spelt = list(map(spell, labels))
        if spell(wanted) is not None and spell(wanted) in spelt:
            return spelt.index(spell(wanted))
    raise unknown("category", wanted, labels)


def coded(
    z: ArrayLike, n: int, name: str, listed: Sequence[object] | None, *, ordered: bool = False
) -> tuple[tuple[str, ...], Ints]:
    """Return the categories, as `listed` or else sorted, and each value's place among them."""
    values = np.asarray(z)
    if values.shape != (n,):
        raise InputError(f"x, y, z must be lists of one length; z has shape {values.shape}")
    if values.dtype.kind not in "biuU" and any(v is None or v != v for v in values.tolist()):
        raise InputError(f"{name} has missing values; leave those points out")
    distinct, codes = np.unique(
        values.astype(str) if values.dtype == object else values, return_inverse=True
    )
    if not 2 <= len(distinct) <= MAX_CATEGORIES:
        hint = "; for measurements, fit a trend" if len(distinct) > 1 else ""
        raise InputError(
            f"{name} must have from 2 to {MAX_CATEGORIES} categories, not {len(distinct):,}{hint}"
        )
    labels = list(map(label_of, distinct.tolist()))
    numbers = [parse_number(label, ".") for label in labels]
    if listed is not None:
        sequence = [position_of(each, labels) for each in listed]
        if sorted(sequence) != list(range(len(labels))):
            raise InputError(f"list each category once: {', '.join(labels)}")
    elif all(number is not None and number == number for number in numbers):
        sequence = np.argsort(np.array(numbers)).tolist()
    else:
        sequence = sorted(range(len(labels)), key=lambda k: labels[k].casefold())
        if ordered and len(labels) > 2:
            taken = " < ".join(labels[k] for k in sequence)
            warn(f"took the order {taken} from the alphabet; --categories gives another")
    return tuple(labels[k] for k in sequence), np.argsort(sequence)[codes]
