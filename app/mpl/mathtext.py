"""Formulae, laid out by matplotlib and handed over sign by sign. Lengths are ems."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.mathtext import MathTextParser
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from plotroom.display.errors import warn
from plotroom.display.polylines import Box, Polylines
from plotroom.mpl.paths import lines_of

# matplotlib rounds a formula's box to whole pixels, so it is set large.
_EM = 200.0


class Sign(NamedTuple):
    """A character, where its baseline starts, and its outline in matplotlib's own font."""

    character: str
    x: float
    y: float
    size: float
    advance: float
    slanted: bool
    ordinary: bool
    """Whether it comes from the text font, unlike a tall bracket or a root."""
    outline: Polylines


class Formula(NamedTuple):
    width: float
    height: float
    descent: float
    signs: list[Sign]
    rules: list[Box]


@lru_cache(maxsize=1024)
def formula(source: str) -> Formula:
    """Lay out text that holds mathematics between dollar signs."""
    # Only this font set numbers its glyphs as Unicode does, and it is as wide as the stroke font.
    font = FontProperties(
        family=["DejaVu Sans"],
        style="normal",
        weight="normal",
        size=_EM,
        math_fontfamily="dejavusans",
    )
    width, height, descent, glyphs, rules = MathTextParser("path").parse(source, 72, font)
    # Releases differ in what stands between a glyph's code and its place.
    signs = [_sign(face, size, code, x, y) for face, size, code, *_, x, y in glyphs]
    boxes = [Box(*np.array([x, y, x + across, y + up]) / _EM) for x, y, across, up in rules]
    return Formula(width / _EM, height / _EM, descent / _EM, signs, boxes)


def tex_as_mathtext(source: str) -> str:
    """Return TeX that matplotlib's own parser can read, as text if need be."""
    try:
        formula(source)
    except ValueError:
        warn(f"TeX is not run, so {source[:40]!r} is lettered as it stands")
        return source.replace("$", r"\$")
    return source


def _sign(face: FT2Font, size: float, code: int, x: float, y: float) -> Sign:
    face.set_size(size, 72)
    advance = face.load_char(code).linearHoriAdvance / 65536
    vertices, codes = face.get_path()
    outline = Polylines.of()
    if len(codes):
        outline = lines_of(Path(vertices, codes), Affine2D().translate(x, y), 0.1)
        outline = outline.with_points(outline.points * 10 / _EM)
    slanted = "Oblique" in face.style_name or "Italic" in face.style_name
    ordinary = face.family_name == "DejaVu Sans"
    return Sign(chr(code), x / _EM, y / _EM, size / _EM, advance / _EM, slanted, ordinary, outline)
