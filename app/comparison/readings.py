"""Reading two files for comparison. An SVG file's fills may stand for shading or for outlines."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from plotroom.comparison.result import Comparison
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, collect_warnings
from plotroom.display.items import Area

Fills = Literal["hatch", "outline"]
Reader = Callable[[Fills], Drawing]
Judge = Callable[[Drawing, Drawing], Comparison]


class Judged(NamedTuple):
    expected: Drawing
    actual: Drawing
    comparison: Comparison


def read_and_judge(first: Reader, second: Reader, judge: Judge) -> Judged:
    """Compare fills as shading and, if that fails, as the outlines that a conversion draws."""
    a, b = first("hatch"), second("hatch")
    shaded = Judged(a, b, judge(a, b))
    svgs = [drawing for drawing in (a, b) if drawing.source == "svg"]
    if shaded.comparison or len(svgs) != 1:
        return shaded
    if not any(isinstance(item, Area) for page in svgs[0].pages for item in page.items):
        return shaded
    try:
        with collect_warnings():
            a, b = (first("outline"), b) if a is svgs[0] else (a, second("outline"))
    except InputError:
        return shaded  # Standard input cannot be read twice.
    if svgs[0] in (a, b):
        return shaded
    outlined = Judged(a, b, judge(a, b))
    return min(shaded, outlined, key=lambda each: _badness(each.comparison))


def _badness(found: Comparison) -> tuple[bool, float]:
    return not found.equal, found.missing_mm + found.extra_mm
