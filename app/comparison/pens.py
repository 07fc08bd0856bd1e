"""When a pen of one plot is the same as a pen of another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plotroom.display.errors import InputError
from plotroom.display.polylines import Bools, Floats
from plotroom.display.style import Pen

MOST_PENS = 10_000


@dataclass(frozen=True, kw_only=True)
class PenRule:
    """What the formats of two plots both know of a pen. By default, nothing."""

    numbers: bool = False
    inks: bool = False
    either: bool = False
    """Whether the same number or the same ink will do, as between unlike formats."""
    widths: bool = False

    def table(self, ours: Sequence[Pen], theirs: Sequence[Pen], tolerance: float) -> Bools:
        """Return whether each of our pens, by row, is the same as each of theirs."""
        if (most := max(len(ours), len(theirs))) > MOST_PENS:
            raise InputError(f"a page has {most:,} pens or colours; the limit is {MOST_PENS:,}")
        number, ink, chosen, width = _facts(ours).T[:, :, None]
        other_number, other_ink, other_chosen, other_width = _facts(theirs).T[:, None, :]
        alike = np.ones((len(ours), len(theirs)), dtype=bool)
        if self.either:
            by_number = (number == other_number) & (chosen + other_chosen < 2)
            alike &= by_number | ((ink == other_ink) & (chosen + other_chosen > 0))
        if self.numbers:
            alike &= number == other_number
        if self.inks:
            alike &= ink == other_ink
        if self.widths:
            # Each edge of a line moves by half the change in its width.
            leeway = 2 * tolerance + 1e-9
            alike &= (width <= other_width + leeway) & (width >= other_width - leeway)
        return alike


def _facts(pens: Sequence[Pen]) -> Floats:
    rows = [(p.number, int.from_bytes(bytes(p.ink)), p.colour is not None, p.width) for p in pens]
    return np.array(rows, dtype=float).reshape(-1, 4)
