"""The small languages of SVG's attributes: numbers, lengths, colours and transforms.

Each parser raises `ValueError` for what it cannot read.
"""

import math
import re
from colorsys import hls_to_rgb
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PIL import ImageColor

from plotroom.display.polylines import Box, Floats, Point
from plotroom.display.style import Colour

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
MILLIMETRES_PER_PIXEL = 25.4 / 96

_PIXELS = {"": 1.0, "px": 1.0, "pt": 96 / 72, "pc": 16.0, "in": 96.0, "rem": 16.0}
_PIXELS |= {"mm": 96 / 25.4, "cm": 96 / 2.54, "q": 24 / 25.4}
_LENGTH = re.compile(rf"\s*+((?>{NUMBER}))\s*+(%|[a-z]*+)\s*+")
_NUMBERS = re.compile(rf"(?:[\s,]*+(?>{NUMBER}))*+[\s,]*+")
_STEP = re.compile(r"[\s,]*+([a-z]+)\s*\(([^()]*)\)[\s,]*+")
_ARGUMENTS = {"matrix": (6,), "translate": (1, 2), "scale": (1, 2), "rotate": (1, 3)}
_ARGUMENTS |= dict.fromkeys(
    ["skewx", "skewy", "translatex", "translatey", "scalex", "scaley"], (1,)
)
_DEGREES = {"deg": 1.0, "rad": 180 / math.pi, "turn": 360.0, "grad": 0.9}
_ALIGNMENTS = {"min": 0.0, "mid": 0.5, "max": 1.0}
_SIDES = {"left": "0", "top": "0", "center": "50%", "right": "100%", "bottom": "100%"}


class Matrix(NamedTuple):
    """The map from (x, y) to (a x + c y + e, b x + d y + f)."""

    a: float = 1.0
    b: float = 0.0
    c: float = 0.0
    d: float = 1.0
    e: float = 0.0
    f: float = 0.0

    def __matmul__(self, inner: "Matrix") -> "Matrix":
        a, b, c, d, e, f = self
        p, q, r, s, x, y = inner
        return Matrix(
            a * p + c * q, b * p + d * q, a * r + c * s, b * r + d * s,
            a * x + c * y + e, b * x + d * y + f,
        )  # fmt: skip

    @property
    def scale(self) -> float:
        """The factor on lengths, or its mean where that depends on their direction."""
        return math.sqrt(abs(self.a * self.d - self.b * self.c))

    @property
    def linear(self) -> Floats:
        return np.array([[self.a, self.b], [self.c, self.d]])

    def points(self, points: Floats) -> Floats:
        return np.add(points @ self.linear, (self.e, self.f))


def numbers(text: str) -> tuple[list[float], bool]:
    """Return the numbers of a list as far as they make sense, and whether that is all of it."""
    try:
        found = list(map(float, text.replace(",", " ").split()))
        if math.isfinite(sum(found)):
            return found, True
    except ValueError:
        pass  # Minified files run numbers together, as in "1.5.5-2".
    sound = match.end() if (match := _NUMBERS.match(text)) else 0
    return list(map(float, re.findall(NUMBER, text[:sound]))), sound == len(text)


def length(text: str, whole: float, font_size: float = 16.0) -> float:
    """Return a length in user units. A percentage is of `whole`."""
    try:
        value = float(text)
    except ValueError:
        match = _LENGTH.fullmatch(text.lower())
        units = _PIXELS | {"%": whole / 100, "em": font_size, "ex": font_size / 2}
        if not match or match[2] not in units:
            raise
        value = float(match[1]) * units[match[2]]
    if not math.isfinite(value):
        raise ValueError(text)
    return value


def lengths(text: str, whole: float, font_size: float) -> list[float]:
    return [length(part, whole, font_size) for part in text.replace(",", " ").split()]


def fraction(text: str) -> float:
    """Return an opacity, from 0 to 1."""
    return min(max(length(text, 1.0), 0.0), 1.0)


@lru_cache(maxsize=1024)
def colour(text: str) -> tuple[Colour, float]:
    """Return a CSS colour and its opacity."""
    text = text.strip().lower()
    if call := re.fullmatch(r"(rgb|hsl)a?\(([^()]*)\)", text):
        return _mixed(
            call[1], call[2].replace("deg", "").replace("/", " ").replace(",", " ").split()
        )
    red, green, blue, alpha = (*ImageColor.getrgb(text), 255)[:4]
    return (red, green, blue), alpha / 255


def _mixed(model: str, parts: list[str]) -> tuple[Colour, float]:
    first, second, third, opacity = parts if len(parts) == 4 else [*parts, "1"]
    if model == "rgb":
        levels = [length(part, 255) for part in (first, second, third)]
    else:
        mixed = hls_to_rgb(length(first, 360) / 360 % 1, fraction(third), fraction(second))
        levels = [255 * level for level in mixed]
    red, green, blue = (int(min(max(level, 0), 255) + 0.5) for level in levels)
    return (red, green, blue), fraction(opacity)


@lru_cache(maxsize=1024)
def transform(text: str) -> Matrix:
    """Return the matrix of a `transform` attribute or property."""
    text, matrix, place = text.strip().lower(), Matrix(), 0
    while place < len(text) and text != "none":
        if not (step := _STEP.match(text, place)):
            raise ValueError(text)
        values, sound = numbers(step[2])
        if not sound:
            values = [_measure(part) for part in step[2].replace(",", " ").split()]
        if len(values) not in _ARGUMENTS.get(step[1], ()):
            raise ValueError(text)
        matrix, place = matrix @ _step(step[1], values), step.end()
    if not math.isfinite(sum(matrix)):
        raise ValueError(text)
    return matrix


def _measure(text: str) -> float:
    match = _LENGTH.fullmatch(text)
    if match and match[2] in _DEGREES:
        return float(match[1]) * _DEGREES[match[2]]
    return length(text, math.nan)


def _step(name: str, values: list[float]) -> Matrix:
    first, last = values[0], values[-1]
    match name:
        case "matrix":
            return Matrix(*values)
        case "translate" | "translatex":
            return Matrix(e=first, f=last if len(values) == 2 else 0.0)
        case "translatey":
            return Matrix(f=first)
        case "scale" | "scalex" | "scaley":
            return Matrix(a=1.0 if name == "scaley" else first, d=1.0 if name == "scalex" else last)
        case "skewx":
            return Matrix(c=math.tan(math.radians(first)))
        case "skewy":
            return Matrix(b=math.tan(math.radians(first)))
    cosine, sine = math.cos(math.radians(first)), math.sin(math.radians(first))
    x, y = values[1:] or (0.0, 0.0)
    return Matrix(cosine, sine, -sine, cosine, x, y) @ Matrix(e=-x, f=-y)


def view_box(text: str | None) -> tuple[float, float, float, float] | None:
    """Return the x, y, width and height of a `viewBox`, if there is one."""
    if not text or not text.strip():
        return None
    x, y, width, height = lengths(text, math.nan, 16.0)
    if min(width, height) <= 0:
        raise ValueError(text)
    return x, y, width, height


def viewing(box: tuple[float, float, float, float], size: Point, aspect: str) -> Matrix:
    """Return the matrix that shows a `viewBox` in a viewport, as `preserveAspectRatio` says."""
    x, y, width, height = box
    across, up = size[0] / width, size[1] / height
    if "none" not in aspect:
        across = up = max(across, up) if "slice" in aspect else min(across, up)
    named = re.search(r"x(min|mid|max)y(min|mid|max)", aspect.lower())
    left, top = (_ALIGNMENTS[word] for word in (named.groups() if named else ("mid", "mid")))
    spare = size[0] - width * across, size[1] - height * up
    return Matrix(across, 0.0, 0.0, up, left * spare[0] - x * across, top * spare[1] - y * up)


def origin(text: str, box: Box) -> Point:
    """Return the point of a box that a `transform-origin` names."""
    words = [*text.lower().split(), "center"][:2]
    if words[0] in ("top", "bottom") or words[1] in ("left", "right"):
        words.reverse()
    x, y = (_SIDES.get(word, word) for word in words)
    return box.x0 + length(x, box.width), box.y0 + length(y, box.height)
