"""SVG text, laid out with the widths of the stroke font."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from plotroom.devices.svg import values
from plotroom.devices.svg.document import Element
from plotroom.devices.svg.style import Style, Styles
from plotroom.devices.svg.values import Matrix
from plotroom.display.items import Align, Strokes, Text
from plotroom.display.letter import letter, rotation, text_width
from plotroom.display.polylines import Point
from plotroom.display.style import Pen

# Hershey's capitals are 21 units of a 32-unit body.
_CAPITAL = 21 / 32
_ITALIC = 12.0
_ACROSS = {"left": 0.0, "centre": 0.5, "right": 1.0}
# How far each baseline lies above the alphabetic one, in ems.
_BASELINES = {"middle": 0.25, "central": 0.33, "mathematical": 0.33, "hanging": _CAPITAL}
_BASELINES |= {"text-before-edge": 0.85, "text-top": 0.85, "text-after-edge": -0.2}
_SHIFTS = {"baseline": "0", "sub": "-20%", "super": "40%"}


@dataclass
class Phrase:
    """Characters in one style along one baseline. Its place is in user units, with y down."""

    string: str
    x: float
    y: float
    style: Style
    turn: float = 0.0
    align: Align = "left"

    @property
    def width(self) -> float:
        return text_width(self.string, self.style.font_size * _CAPITAL)

    def item(self, matrix: Matrix, pen: Pen) -> Text | Strokes:
        """Return the phrase on the page: as text, unless it is mirrored or stretched."""
        height, slant = self.style.font_size * _CAPITAL, _ITALIC * self.style.italic
        upright = Text(self.string, (0, 0), height, slant=slant, align=self.align, pen=pen)
        along, up = frame = rotation(-self.turn) * (1, -1) @ matrix.linear
        anchor = matrix.points(np.array([self.x, self.y]))
        stretch = math.hypot(*along)
        lean, rise = up @ along / stretch, (along[0] * up[1] - along[1] * up[0]) / stretch
        if abs(rise / stretch - 1) > 0.02 or abs(lean) > 5 * rise:
            lines = letter(upright)
            return Strokes(lines.with_points(lines.points @ frame + anchor), pen=pen)
        slant = math.degrees(math.atan(lean / rise + math.tan(math.radians(slant))))
        angle = math.degrees(math.atan2(along[1], along[0]))
        turned = replace(upright, angle=round(angle, 9) + 0.0, slant=round(slant, 9) + 0.0)
        return replace(turned, anchor=tuple(anchor), height=float(height * rise))


@dataclass
class _Character:
    letter: str
    style: Style
    rise: float
    places: dict[str, float]


def phrases_of(text: Element, style: Style, viewport: Point, styles: Styles) -> Iterator[Phrase]:
    """Yield the phrases of a `text` element, each in its place."""
    characters: list[_Character] = []
    _gather(text, style, 0.0, viewport, styles, characters)
    if characters and characters[-1].letter == " " and not characters[-1].style.keeps_spaces:
        characters.pop()
    x = y = 0.0
    for chunk in _chunks(characters):
        phrases = []
        x, y = chunk[0][0].places.get("x", x), chunk[0][0].places.get("y", y)
        start = x + chunk[0][0].places.get("dx", 0.0)
        for run in chunk:
            first = run[0]
            x, y = x + first.places.get("dx", 0.0), y + first.places.get("dy", 0.0)
            drop = _BASELINES.get(first.style.baseline, 0.0) * first.style.font_size - first.rise
            string = "".join(each.letter for each in run)
            phrases.append(
                Phrase(string, x, y + drop, first.style, first.places.get("rotate", 0.0))
            )
            x += phrases[-1].width
        align = phrases[0].style.align
        back = _ACROSS[align] * (x - start)
        x -= back
        for phrase in phrases:
            if len(phrases) == 1:
                phrase.align = align
            else:
                phrase.x -= back
            if phrase.string.strip():
                yield phrase


def _chunks(characters: list[_Character]) -> list[list[list[_Character]]]:
    """Split characters wherever one is given a place, and again wherever their look changes."""
    chunks: list[list[list[_Character]]] = []
    for index, character in enumerate(characters):
        before = characters[index - 1]
        if not chunks or "x" in character.places or "y" in character.places:
            chunks.append([[]])
        elif character.places or (character.style, character.rise) != (before.style, before.rise):
            chunks[-1].append([])
        chunks[-1][-1].append(character)
    return chunks


def _gather(
    element: Element,
    style: Style,
    rise: float,
    viewport: Point,
    styles: Styles,
    found: list[_Character],
) -> None:
    first = len(found)
    for part in element.content:
        if isinstance(part, str):
            for character in re.sub(r"[\t\r\n]", " ", part):
                if character != " " or style.keeps_spaces or (found and found[-1].letter != " "):
                    found.append(_Character(character, style, rise, {}))
        elif part.tag in ("textPath", "tref"):
            styles.skipped.add("text along a path is left out; convert it to paths", part.line)
        elif part.tag in ("tspan", "a"):
            declared = styles.cascade.declared(part)
            if declared.get("display") != "none":
                shift = declared.get("baseline-shift", "0")
                up = values.length(_SHIFTS.get(shift, shift), style.font_size, style.font_size)
                inner = styles.child(style, declared, viewport, part.line)
                _gather(part, inner, rise + up, viewport, styles, found)
    for name in ("x", "y", "dx", "dy", "rotate"):
        whole = viewport[name.endswith("y")]
        listed = values.lengths(element.attributes.get(name, ""), whole, style.font_size)
        if name == "rotate" and any(listed):
            listed += listed[-1:] * (len(found) - first)
        for each, value in zip(found[first:], listed, strict=False):
            each.places.setdefault(name, value)
