"""Characters as the dots of a 7 x 9 matrix. The shapes, in `matrix.txt`, are our own design."""

from functools import cache
from pathlib import Path

import numpy as np

from plotroom.display.items import Text
from plotroom.display.polylines import Floats

_COLUMNS, _ROWS = 7, 9
_BODY = 2 / 3


@cache
def _glyphs() -> dict[str, Floats]:
    """Return each character's dots, in a square from 0 to 1. Descenders hang below it."""
    glyphs = {" ": np.empty((0, 2))}
    for band in Path(__file__).with_suffix(".txt").read_text("ascii").split("\n\n"):
        names, *rows = band.splitlines()
        for index, name in enumerate(names.split()):
            down, across = np.nonzero([[c == "#" for c in row.split()[index]] for row in rows])
            glyphs[name] = np.column_stack([across / (_COLUMNS - 1), 1 - down / (_ROWS - 1)])
    return glyphs


def matrix_dots(text: Text) -> Floats | None:
    """Return the dots of one upright row of typed characters, or None for any other text."""
    upright = (text.angle, text.slant, text.align, text.valign) == (0, 0, "left", "baseline")
    if not (upright and text.pitch and text.string and set(text.string) <= _glyphs().keys()):
        return None
    glyphs = [_glyphs()[character] for character in text.string]
    dots = np.concatenate(glyphs) * (text.pitch * _BODY, text.height) + text.anchor
    dots[:, 0] += np.repeat(np.arange(len(glyphs)) * text.pitch, list(map(len, glyphs)))
    return dots
