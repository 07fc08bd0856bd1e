"""The properties that an element inherits, and how its own declarations change them."""

import math
import re
from typing import Any, NamedTuple

from plotroom.devices.svg import values
from plotroom.devices.svg.css import Cascade, Declarations
from plotroom.devices.svg.document import MAX_DEPTH, Document, Element
from plotroom.display.items import Align, FillRule
from plotroom.display.polylines import Point
from plotroom.display.style import WHITE, Colour, blend

Paint = tuple[Colour, float]
"""A colour and its opacity."""

LINK = re.compile(r"""url\(\s*+["']?([^"')\s]*+)["']?\s*+\)\s*(.*)""", re.DOTALL)

_BLACK: Paint = (0, 0, 0), 1.0
_GREY: Paint = (160, 160, 160), 1.0
_CURRENT: Paint = (0, 0, 0), -1.0
"""Stands for `currentColor`, which is inherited as a word and looked up where it is used."""

_FONT_SIZES = {"xx-small": "9", "x-small": "10", "small": "13", "medium": "16", "large": "18"}
_FONT_SIZES |= {"x-large": "24", "xx-large": "32", "smaller": "83%", "larger": "120%"}
_RULES = {"evenodd": "evenodd", "nonzero": "nonzero"}
_KEYWORDS: dict[str, tuple[str, dict[str, Any]]] = {
    "fill-rule": ("fill_rule", _RULES),
    "clip-rule": ("clip_rule", _RULES),
    "visibility": ("visible", {"visible": True, "hidden": False, "collapse": False}),
    "text-anchor": ("align", {"start": "left", "middle": "centre", "end": "right"}),
    "xml:space": ("keeps_spaces", {"preserve": True, "default": False}),
}


class Style(NamedTuple):
    """Lengths are in user units."""

    fill: Paint | None = _BLACK
    stroke: Paint | None = None
    color: Paint = _BLACK
    opacity: float = 1.0
    fill_opacity: float = 1.0
    stroke_opacity: float = 1.0
    stroke_width: float = 1.0
    dashes: tuple[float, ...] = ()
    dash_offset: float = 0.0
    fill_rule: FillRule = "nonzero"
    clip_rule: FillRule = "nonzero"
    visible: bool = True
    markers: frozenset[str] = frozenset()
    font_size: float = 16.0
    italic: bool = False
    align: Align = "left"
    baseline: str = "auto"
    keeps_spaces: bool = False

    @property
    def filling(self) -> Paint | None:
        """The fill as it shows, or None if it does not."""
        return self._showing(self.fill, self.fill_opacity)

    @property
    def stroking(self) -> Paint | None:
        return self._showing(self.stroke, self.stroke_opacity) if self.stroke_width else None

    def _showing(self, paint: Paint | None, opacity: float) -> Paint | None:
        if paint is None or not self.visible:
            return None
        colour, own = self.color if paint == _CURRENT else paint
        opacity *= own * self.opacity
        return (colour, opacity) if opacity else None


def on_paper(paint: Paint) -> Colour:
    """Return the colour that a paint makes on white."""
    return blend(WHITE, *paint)


class Styles:
    """Works out each element's style. Drawings repeat a few, so each is worked out once."""

    def __init__(self, document: Document) -> None:
        self._document, self.skipped = document, document.skipped
        self.cascade = Cascade(document)
        self._known: dict[object, tuple[Style, list[str]]] = {}
        self._gradients: dict[Element, Paint | None] = {}

    def child(self, parent: Style, declared: Declarations, viewport: Point, line: int) -> Style:
        """Return the style of an element that makes these declarations."""
        own = tuple(pair for pair in declared.items() if pair[0] not in ("transform", "clip-path"))
        key = parent, own, viewport
        if (known := self._known.get(key)) is None:
            known = self._known[key] = self._derive(parent, own, viewport)
        for note in known[1]:
            self.skipped.add(note, line)
        return known[0]

    def _derive(
        self, style: Style, own: tuple[tuple[str, str], ...], viewport: Point
    ) -> tuple[Style, list[str]]:
        notes: list[str] = []
        diagonal = math.hypot(*viewport) / math.sqrt(2)
        # The size of the font comes first, since other lengths may be in ems.
        for name, value in sorted(own, key=lambda pair: pair[0] != "font-size"):
            if value.lower() in ("inherit", "unset", ""):
                continue
            try:
                if name in ("fill", "stroke"):
                    changes: dict[str, Any] = {name: self._paint(value, notes)}
                else:
                    changes = _changes(style, name, value.lower(), diagonal)
                style = style._replace(**changes)
            except (ValueError, KeyError):
                notes.append(f"unreadable values of {name} are ignored")
        return style, notes

    def _paint(self, value: str, notes: list[str]) -> Paint | None:
        if link := LINK.fullmatch(value):
            server = self._document.named.get(link[1][1:]) if link[1].startswith("#") else None
            if server and server.tag.endswith("Gradient"):
                notes.append("gradients are drawn in their mean colour")
                if server not in self._gradients:
                    self._gradients[server] = self._mean_colour(server)
                return self._gradients[server]
            if server and server.tag == "pattern":
                notes.append("patterns are drawn as plain grey")
                return _GREY
            if not link[2]:
                notes.append("paints that are not in the file are left out")
            value = link[2] or "none"
        value = value.lower().partition("icc-color")[0].strip()
        if value in ("none", "transparent", "context-fill", "context-stroke"):
            return None
        return _CURRENT if value == "currentcolor" else values.colour(value)

    def _mean_colour(self, gradient: Element) -> Paint | None:
        for _ in range(MAX_DEPTH):
            if gradient.children or not (template := self._document.linked(gradient)):
                break
            gradient = template
        colours = []
        for stop in map(self.cascade.declared, gradient.children):
            colour, opacity = values.colour(stop.get("stop-color", "black"))
            opacity *= values.fraction(stop.get("stop-opacity", "1"))
            colours.append((*colour, opacity))
        if not (weight := sum(each[3] for each in colours)):
            return None
        red, green, blue = (round(sum(c[k] * c[3] for c in colours) / weight) for k in range(3))
        return (red, green, blue), weight / len(colours)


def _changes(style: Style, name: str, value: str, diagonal: float) -> dict[str, Any]:
    if name in _KEYWORDS:
        field, meanings = _KEYWORDS[name]
        return {field: meanings[value]}
    match name:
        case "color" if value != "currentcolor":
            return {"color": values.colour(value)}
        case "opacity":
            return {"opacity": style.opacity * values.fraction(value)}
        case "fill-opacity" | "stroke-opacity":
            return {name.replace("-", "_"): values.fraction(value)}
        case "stroke-width":
            return {"stroke_width": _positive(values.length(value, diagonal, style.font_size))}
        case "stroke-dashoffset":
            return {"dash_offset": values.length(value, diagonal, style.font_size)}
        case "stroke-dasharray":
            parts = [] if value == "none" else values.lengths(value, diagonal, style.font_size)
            return {"dashes": tuple(map(_positive, parts * (1 + len(parts) % 2)))}
        case "font-size":
            size = values.length(_FONT_SIZES.get(value, value), style.font_size, style.font_size)
            return {"font_size": _positive(size)}
        case "font-style":
            return {"italic": value != "normal"}
        case "dominant-baseline" | "alignment-baseline":
            return {"baseline": value}
        case "white-space":
            return {"keeps_spaces": value in ("pre", "pre-wrap", "break-spaces")}
        case "marker" | "marker-start" | "marker-mid" | "marker-end":
            places = {"start", "mid", "end"} if name == "marker" else {name[7:]}
            return {
                "markers": style.markers - places if value == "none" else style.markers | places
            }
    return {}


def _positive(value: float) -> float:
    if value < 0:
        raise ValueError(value)
    return value
