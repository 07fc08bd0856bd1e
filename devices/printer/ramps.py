"""Grey scales made of overprinted characters."""

from functools import cache
from typing import NamedTuple

import numpy as np

from plotroom.devices.printer.face import PITCH, ink_masks
from plotroom.display.polylines import Bools, Floats

SYMAP = (".", "'", "-", "=", "+", "X", "O", "O-", "OX", "OXAV")
"""SYMAP's ten standard levels, from light to dark."""

LONG_LEVELS = 24

# Signs and capitals that make an even texture, with no strong lean to one side.
_SHADING = ".'-:=+*I1TZXVAOHNMWB8#$@%"
# The type is measured in the tightest cell that it is printed in, 8 lines to the inch.
_CELL, _GRID, _BLOCK = (PITCH, 3.175), (65, 52), 13
_BEAM = 60
# Levels closer than this share of an even step might swap places on real paper.
_LEAST_STEP = 0.7
# Another pass is worth its time only if it darkens the darkest level by this share.
_WORTH_A_PASS = 0.04


class Ramp(NamedTuple):
    """The strikes of each level, from a blank upwards, and the tone from 0 to 1 it stands for."""

    strikes: tuple[str, ...]
    tones: tuple[float, ...]


def even_ramp(levels: tuple[str, ...]) -> Ramp:
    """Return a ramp whose levels stand for equal steps of tone, as a map's classes do."""
    return Ramp(("", *levels), tuple(np.linspace(0, 1, len(levels) + 1).tolist()))


def cover(strikes: str) -> float:
    """Return the share of a cell that characters ink when printed on top of one another."""
    return float(ink_masks(strikes, _GRID, _CELL).any(axis=0).mean())


@cache
def long_ramp(chain: frozenset[str], most_strikes: int, levels: int = LONG_LEVELS) -> Ramp:
    """Return up to `levels` levels whose ink cover rises strictly, in steps as equal as can be."""
    characters = [c for c in _SHADING if c in chain]
    if len(characters) < 8:
        characters += sorted(chain - set(characters))[:24]
    names, masks = _combinations(characters, most_strikes)
    tones = masks.mean(axis=(1, 2))
    tones /= max(tones.max(), 1e-9)
    # Of the candidates near a level's tone, take one that spreads its ink and needs few passes.
    flaws = _patchiness(masks) + 0.04 * np.array([len(name) for name in names])
    chosen = [int(np.where(tones > 0, tones, np.inf).argmin())]
    for level in range(2, levels):
        floor = tones[chosen[-1]] + _LEAST_STEP / levels
        miss = np.abs(tones - level / levels) * levels
        usable = (tones >= floor) & (tones <= 1 - _LEAST_STEP / levels) & (miss < 1)
        if usable.any():
            chosen.append(int(np.where(usable, 0.3 * miss + flaws, np.inf).argmin()))
    if tones[chosen[-1]] < 1:
        chosen.append(int(tones.argmax()))
    return Ramp(("", *(names[index] for index in chosen)), (0.0, *tones[chosen].tolist()))


def _combinations(characters: list[str], most_strikes: int) -> tuple[list[str], Bools]:
    """Return characters alone and overprinted, extending the darkest of each depth by one more."""
    singles = dict(zip(characters, ink_masks(characters, _GRID, _CELL), strict=True))
    found, layer = dict(singles), singles
    for _ in range(most_strikes - 1):
        darkest = sorted(layer, key=lambda name: -np.count_nonzero(layer[name]))[:_BEAM]
        deeper = {
            "".join(sorted(name + extra, key=characters.index, reverse=True)): layer[name] | mask
            for name in darkest
            for extra, mask in singles.items()
            if extra not in name
        }
        best = max(map(np.count_nonzero, deeper.values()), default=0)
        if best < np.count_nonzero(layer[darkest[0]]) * (1 + _WORTH_A_PASS):
            break
        found |= deeper
        layer = deeper
    return list(found), np.array(list(found.values()))


def _patchiness(masks: Bools) -> Floats:
    """Return how unevenly each mask's ink is spread over the cell."""
    rows, columns = _GRID
    blocks = masks.reshape(-1, rows // _BLOCK, _BLOCK, columns // _BLOCK, _BLOCK).mean(axis=(2, 4))
    spread: Floats = blocks.std(axis=(1, 2)) / np.maximum(blocks.mean(axis=(1, 2)), 1e-9)
    return spread
