"""A line printer's type, as strokes: square, even in width, and filling the cell."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from plotroom.display.errors import warn
from plotroom.display.font import CAP_HEIGHT, STAND_IN, glyph
from plotroom.display.listing import Lines
from plotroom.display.polylines import Bools, Floats, Point, Polylines, offsets_of, ranks

WEIGHT = 0.32
"""The width of a stroke as the ribbon leaves it, in millimetres."""

PITCH = 2.54
"""The cell width that the type is cut for."""

# A capital is 8 units wide and 12 high. Its centre is a little above that of the cell.
_UNIT, _CENTRE = np.array([0.215, 0.195]), np.array([4, 5.4])
_RADIUS = 3.4

# Strokes are parted by "|". A "~" after a point rounds the corner there.
_TYPE = {
    "A": "0,0 4,12 8,0 | 1.2,3.5 6.8,3.5",
    "B": "0,0 0,12 7.5,12~ 7.5,6.4~ 0,6.4 | 3,6.4 8,6.4~ 8,0~ 0,0",
    "C": "8,9 8,12~ 0,12~ 0,0~ 8,0~ 8,3",
    "D": "0,0 0,12 8,12~ 8,0~ 0,0",
    "E": "8,12 0,12 0,0 8,0 | 0,6.3 5.5,6.3",
    "F": "8,12 0,12 0,0 | 0,6.3 5.5,6.3",
    "G": "7.8,9.5 7.8,12~ 0,12~ 0,0~ 8,0~ 8,5.3 4.5,5.3",
    "H": "0,0 0,12 | 8,0 8,12 | 0,6.3 8,6.3",
    "I": "1.2,12 6.8,12 | 4,12 4,0 | 1.2,0 6.8,0",
    "J": "7,12 7,0~ 0.5,0~ 0.5,3.5",
    "K": "0,0 0,12 | 7.5,12 0,4.5 | 2.7,7.2 8,0",
    "L": "0.5,12 0.5,0 8,0",
    "M": "0,0 0,12 4,4 8,12 8,0",
    "N": "0,0 0,12 8,0 8,12",
    "O": "4,0 0,0~ 0,12~ 8,12~ 8,0~ 4,0",
    "P": "0,0 0,12 8,12~ 8,5.3~ 0,5.3",
    "Q": "4,0 0,0~ 0,12~ 8,12~ 8,0~ 4,0 | 4.3,3.6 8,-1.2",
    "R": "0,0 0,12 8,12~ 8,5.8~ 0,5.8 | 4,5.8 8,0",
    "S": "7.7,9.7 7.7,12~ 0.3,12~ 0.3,6.8~ 8,5.6~ 8,0~ 0,0~ 0,2.5",
    "T": "0,12 8,12 | 4,12 4,0",
    "U": "0,12 0,0~ 8,0~ 8,12",
    "V": "0,12 4,0 8,12",
    "W": "0,12 1.4,0 4,8 6.6,0 8,12",
    "X": "0,0 8,12 | 0,12 8,0",
    "Y": "0,12 4,5.5 8,12 | 4,5.5 4,0",
    "Z": "0.3,12 8,12 0,0 8,0",
    "0": "4,0 1,0~ 1,12~ 7,12~ 7,0~ 4,0",
    "1": "1.5,9.8 4.2,12 4.2,0 | 1.2,0 7,0",
    "2": "0.7,9.3 0.7,12~ 7.3,12~ 7.3,6.8~ 0.7,3.5~ 0.7,0 7.5,0",
    "3": "0.7,10 1.2,12~ 7,12~ 7,6.6~ 3,6.6 | 4,6.6 7.5,6.6~ 7.5,0~ 1,0~ 0.5,2.2",
    "4": "6,0 6,12 0,3.5 8,3.5",
    "5": "7,12 1.3,12 0.9,7.3 7.5,7.6~ 7.5,0~ 1,0~ 0.5,2",
    "6": "5.5,12 0.6,8~ 0.6,0~ 7.4,0~ 7.4,7.2~ 1.2,7",
    "7": "0.5,12 7.5,12 2.8,0",
    "8": "4,6.6 1,6.6~ 1,12~ 7,12~ 7,6.6~ 4,6.6 0.5,6.6~ 0.5,0~ 7.5,0~ 7.5,6.6~ 4,6.6",
    "9": "2.5,0 7.4,4~ 7.4,12~ 0.6,12~ 0.6,4.8~ 6.8,5",
    "a": "1.2,8.5 7,8.5~ 7,0 | 7,5 0.5,5~ 0.5,0~ 4,0 7,1.5",
    "b": "0.7,12 0.7,0 7.5,0~ 7.5,8.5~ 0.7,8.5",
    "c": "7.2,8.5 0.7,8.5~ 0.7,0~ 7.2,0",
    "d": "7.3,12 7.3,0 0.5,0~ 0.5,8.5~ 7.3,8.5",
    "e": "0.5,4.5 7.5,4.5 7.5,8.5~ 0.5,8.5~ 0.5,0~ 6.8,0",
    "f": "7.5,12 3.2,12~ 3.2,0 | 0.5,8 7,8",
    "g": "7.3,0.8 0.5,0.8~ 0.5,8.5~ 7.3,8.5 7.3,-2.6~ 1.3,-2.6",
    "h": "0.7,12 0.7,0 | 0.7,8.5 7.3,8.5~ 7.3,0",
    "i": "1.5,8.5 4.2,8.5 4.2,0 | 1,0 7.2,0 | 4,11.6 4,12.2",
    "j": "2,8.5 5.6,8.5 5.6,-2.6~ 1,-2.6 | 5.4,11.6 5.4,12.2",
    "k": "1,12 1,0 | 7,8.5 1,3.2 | 3.3,5.2 7.6,0",
    "l": "1.5,12 4.2,12 4.2,0 | 1,0 7.2,0",
    "m": "0,0 0,8.5 8,8.5~ 8,0 | 4,8.5 4,0",
    "n": "0.7,0 0.7,8.5 7.3,8.5~ 7.3,0",
    "o": "4,0 0.5,0~ 0.5,8.5~ 7.5,8.5~ 7.5,0~ 4,0",
    "p": "0.7,-2.6 0.7,8.5 7.5,8.5~ 7.5,0.4~ 0.7,0.4",
    "q": "7.3,-2.6 7.3,8.5 0.5,8.5~ 0.5,0.4~ 7.3,0.4",
    "r": "1.5,8.5 1.5,0 | 1.5,5.5 4,8.5~ 7.5,8.3",
    "s": "6.8,8.5 0.8,8.5~ 0.8,4.6~ 7.3,4.2~ 7.3,0~ 0.8,0",
    "t": "3,11.5 3,0~ 7.3,0 | 0.5,8.5 7,8.5",
    "u": "0.7,8.5 0.7,0~ 7.3,0 7.3,8.5",
    "v": "0.5,8.5 4,0 7.5,8.5",
    "w": "0,8.5 1.8,0 4,6 6.2,0 8,8.5",
    "x": "0.7,0 7.3,8.5 | 0.7,8.5 7.3,0",
    "y": "0.5,8.5 4.1,0.3 | 7.5,8.5 3,-2.6 1,-2.6",
    "z": "1,8.5 7.2,8.5 0.8,0 7.3,0",
    ".": "3.6,0.2 4.4,0.2 4.4,1 3.6,1 3.6,0.2",
    ",": "4.5,0.3 3.6,0.3 3.6,1.2 4.5,1.2 4.5,-0.4 3,-2.4",
    ":": "3.6,0.2 4.4,0.2 4.4,1 3.6,1 3.6,0.2 | 3.6,7 4.4,7 4.4,7.8 3.6,7.8 3.6,7",
    ";": "4.5,0.3 3.6,0.3 3.6,1.2 4.5,1.2 4.5,-0.4 3,-2.4 | 3.6,7 4.4,7 4.4,7.8 3.6,7.8 3.6,7",
    "!": "4,12 4,4.2 | 4,0.7 4,0",
    "?": "1,9.7 1,12~ 7,12~ 7,7.5~ 4,6.3 4,4 | 4,0.7 4,0",
    "'": "4,12 4,7.6",
    '"': "2.3,12 2.3,8.2 | 5.7,12 5.7,8.2",
    "`": "2.8,12.2 5.2,9.5",
    "(": "5.8,12.6 2.6,9.5~ 2.6,2.5~ 5.8,-0.6",
    ")": "2.2,12.6 5.4,9.5~ 5.4,2.5~ 2.2,-0.6",
    "[": "6.2,12.6 2.6,12.6 2.6,-0.6 6.2,-0.6",
    "]": "1.8,12.6 5.4,12.6 5.4,-0.6 1.8,-0.6",
    "{": "6.6,12.6 3.8,12.6~ 3.8,7 1.4,6 3.8,5 3.8,-0.6~ 6.6,-0.6",
    "}": "1.4,12.6 4.2,12.6~ 4.2,7 6.6,6 4.2,5 4.2,-0.6~ 1.4,-0.6",
    "<": "7.5,10.2 0.5,6 7.5,1.8",
    ">": "0.5,10.2 7.5,6 0.5,1.8",
    "+": "0,6 8,6 | 4,11 4,1",
    "-": "0.3,6 7.7,6",
    "*": "4,10.5 4,1.5 | 0.5,8.3 7.5,3.7 | 0.5,3.7 7.5,8.3",
    "/": "0.5,-0.4 7.5,12.4",
    "\\": "0.5,12.4 7.5,-0.4",
    "=": "0.6,8 7.4,8 | 0.6,4 7.4,4",
    "#": "3,12 1.8,0 | 6.2,12 5,0 | 0.2,8.2 8,8.2 | 0,3.8 7.8,3.8",
    "$": "7.3,10.5 0.6,10.5~ 0.6,6.4~ 7.5,5.8~ 7.5,1.5~ 0.6,1.5 | 4,12.8 4,-0.8",
    "%": "0.3,0 7.7,12 | 0.2,9 0.2,12 2.8,12 2.8,9 0.2,9 | 5.2,0 5.2,3 7.8,3 7.8,0 5.2,0",
    "&": "8,0 1.2,9~ 1.6,12~ 5.6,12~ 5.6,8.5~ 0,4.8~ 0,0~ 5,0~ 7.8,5",
    "@": "6.8,0 0,0~ 0,12~ 8,12~ 8,3.5 3,3.5~ 3,8.5~ 5.8,8.5 5.8,3.5",
    "^": "1,8 4,12.2 7,8",
    "_": "-1,-2.2 9,-2.2",
    "|": "4,13 4,-2.2",
    "~": "0.3,5.3 2.3,8~ 5.7,4~ 7.7,6.7",
    "¬": "0.5,7.5 7.5,7.5 7.5,4",
}


def _stroke(text: str) -> Floats:
    words = text.split()
    corners = np.array([word.rstrip("~").split(",") for word in words], dtype=float)
    points = []
    for index, (word, corner) in enumerate(zip(words, corners, strict=True)):
        if not word.endswith("~"):
            points.append(corner)
            continue
        arms = []
        for neighbour in (index - 1, index + 1):
            arm = corners[neighbour] - corner
            # Two rounded corners share the side between them.
            most = 0.5 if words[neighbour].endswith("~") else 1.0
            arms.append(arm * min(_RADIUS / math.hypot(*arm), most))
        points += [corner + arms[0] * (1 - t) ** 2 + arms[1] * t**2 for t in (0, 1 / 3, 2 / 3, 1)]
    return np.array(points).round(6)


@cache
def type_of(character: str) -> Polylines:
    """Return a character's strokes, in millimetres from the centre of its cell."""
    if character in _TYPE:
        lines = Polylines.of(map(_stroke, _TYPE[character].split("|"))).without_repeats()
        return lines.with_points((lines.points - _CENTRE) * _UNIT)
    lines = (glyph(character) or STAND_IN).lines
    if not (box := lines.bounds):
        return lines
    scale = np.array([8 / max(box.width, 14), 12 / CAP_HEIGHT])
    return lines.with_points(
        ((lines.points - (box.centre[0], 0)) * scale - (0, _CENTRE[1])) * _UNIT
    )


def set_type(lines: Lines, cell: Point, corner: Point) -> Polylines:
    """Return the strokes of a page whose top left cell has its top left at `corner`."""
    passes = [(number, text) for number, line in enumerate(lines) for text in line]
    codes = np.frombuffer("".join(text for _, text in passes).encode("utf-32-le"), dtype="<u4")
    lengths = np.array([len(text) for _, text in passes], dtype=np.int64)
    inked = codes != ord(" ")
    across = (ranks(lengths)[inked] + 0.5) * cell[0]
    down = (np.repeat([number for number, _ in passes], lengths)[inked] + 0.5) * cell[1]
    centres = np.column_stack([corner[0] + across, corner[1] - down])
    used, which = np.unique(codes[inked], return_inverse=True)
    characters = [chr(code) for code in used.tolist()]
    if missing := [c for c in characters if c not in _TYPE and glyph(c) is None]:
        warn(f"no type for {''.join(missing[:20])!r}; drawn as crossed boxes")
    sorts = [type_of(character) for character in characters]
    first = offsets_of([len(sort) for sort in sorts])
    counts = np.diff(first)[which]
    strokes = Polylines.join(sorts).take(np.repeat(first[which], counts) + ranks(counts))
    points = np.array([len(sort.points) for sort in sorts], dtype=np.int64)[which]
    shifts = np.repeat(centres, points, axis=0)
    return strokes.with_points(strokes.points * (cell[0] / PITCH) + shifts)


def ink_masks(characters: Sequence[str], shape: tuple[int, int], size: Point) -> Bools:
    """Return, for each character, which points of a grid of `size` about its centre are inked."""
    y, x = ((np.indices(shape).reshape(2, -1).T + 0.5) / shape - 0.5).T * np.array(size)[::-1, None]
    masks = []
    for character in characters:
        starts, ends = type_of(character).segments()
        (left, low), (run, rise) = starts.T[:, :, None], (ends - starts).T[:, :, None]
        along = ((x - left) * run + (y - low) * rise) / np.maximum(run**2 + rise**2, 1e-12)
        along = along.clip(0, 1)
        squared = (x - left - along * run) ** 2 + (y - low - along * rise) ** 2
        masks.append((squared <= (WEIGHT / 2) ** 2).any(axis=0))
    return np.array(masks).reshape(-1, *shape)
