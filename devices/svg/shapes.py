"""Path data and the basic shapes, as the points and codes that `display.curves` flattens."""

import cmath
import math
import re
from dataclasses import dataclass, field

from plotroom.devices.svg import values
from plotroom.devices.svg.document import Element
from plotroom.display.curves import CUBIC, LINE, MOVE, QUADRATIC, arc_cubics
from plotroom.display.polylines import Point

SHAPES = frozenset(["path", "polyline", "polygon", "line", "rect", "circle", "ellipse"])

_MOVE, _LINE, _QUADRATIC, _CUBIC = (bytes([code]) for code in (MOVE, LINE, QUADRATIC, CUBIC))
_COMMANDS = re.compile(r"([MmLlHhVvCcSsQqTtAaZz])")
_ARGUMENTS = {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 7, "z": 0}
_NEXT = rf"[\s,]*+((?>{values.NUMBER}))"
# An arc's two flags need nothing between them, or after them.
_ARC = re.compile(_NEXT * 3 + r"[\s,]*+([01])(?:\.0+(?=[\s,]))?" * 2 + _NEXT * 2)
_UNIT_CIRCLE = [1.0, 0.0, *arc_cubics((0, 0), (1, 1), 0, math.tau)[:-2], 1.0, 0.0]


@dataclass(slots=True)
class Outline:
    """x, y, x, y, ... and a code for each point. If `damaged`, it stops at the damage."""

    coordinates: list[float] = field(default_factory=list)
    codes: bytes | bytearray = b""
    damaged: bool = False


def outline_of(element: Element, viewport: Point, font_size: float) -> Outline:
    """Return a shape in its own user units, or raise `ValueError`."""
    tag, attributes = element.tag, element.attributes
    if tag == "path":
        return _Path().follow(attributes.get("d", ""))
    if tag in ("polyline", "polygon"):
        numbers, sound = values.numbers(attributes.get("points", ""))
        if len(numbers) % 2:
            numbers, sound = numbers[:-1], False
        return _polyline(numbers + numbers[:2] if tag == "polygon" else numbers, damaged=not sound)

    def measure(name: str, axis: int) -> float:
        text = attributes.get(name, "auto")
        whole = viewport[axis] if axis < 2 else math.hypot(*viewport) / math.sqrt(2)
        return 0.0 if text in ("auto", "") else values.length(text, whole, font_size)

    if tag == "line":
        return _polyline([measure("x1", 0), measure("y1", 1), measure("x2", 0), measure("y2", 1)])
    if tag == "circle":
        rx = ry = measure("r", 2)
    else:
        rx, ry = measure("rx", 0), measure("ry", 1)
        rx = ry if attributes.get("rx", "auto") == "auto" else rx
        ry = rx if attributes.get("ry", "auto") == "auto" else ry
    sides = (measure("width", 0), measure("height", 1)) if tag == "rect" else (rx, ry)
    if min(*sides, rx, ry) < 0:
        raise ValueError(sides)
    if not min(sides):
        return Outline()
    if tag == "rect":
        return _rectangle(measure("x", 0), measure("y", 1), sides, (rx, ry))
    cx, cy, ring = measure("cx", 0), measure("cy", 1), _UNIT_CIRCLE.copy()
    ring[0::2], ring[1::2] = [cx + rx * x for x in ring[0::2]], [cy + ry * y for y in ring[1::2]]
    return Outline(ring, _MOVE + _CUBIC * (len(ring) // 2 - 1))


def _polyline(numbers: list[float], *, damaged: bool = False) -> Outline:
    if len(numbers) < 4:
        return Outline(damaged=damaged)
    return Outline(numbers, _MOVE + _LINE * (len(numbers) // 2 - 1), damaged)


def _rectangle(x: float, y: float, size: Point, radii: Point) -> Outline:
    right, bottom = x + size[0], y + size[1]
    rx, ry = min(radii[0], size[0] / 2), min(radii[1], size[1] / 2)
    if not (rx and ry):
        return _polyline([x, y, right, y, right, bottom, x, bottom, x, y])
    path = _Path()
    path.step("m", [x + rx, y])
    sides = [(right - rx, y), (right, bottom - ry), (x + rx, bottom), (x, y + ry)]
    corners = [(right, y + ry), (right - rx, bottom), (x, bottom - ry), (x + rx, y)]
    for side, corner in zip(sides, corners, strict=True):
        path.step("l", [*side])
        path.step("a", [rx, ry, 0, 0, 1, *corner])
    return Outline(path.coordinates, path.codes)


def _arc_numbers(text: str) -> tuple[list[float], bool]:
    found: list[float] = []
    place = 0
    while arc := _ARC.match(text, place):
        found += map(float, arc.groups())
        place = arc.end()
    return found, not text[place:].replace(",", "").strip()


class _Path:
    """Follows path data, keeping the points that its commands refer back to."""

    def __init__(self) -> None:
        self.coordinates: list[float] = []
        self.codes = bytearray()
        self._here = self._start = [0.0, 0.0]
        self._lifted = True
        self._last = ""

    def follow(self, data: str) -> Outline:
        before, *parts = _COMMANDS.split(data)
        if before.strip() not in ("", "none") or (parts and parts[0] not in "Mm"):
            return Outline(damaged=True)
        for letter, text in zip(parts[0::2], parts[1::2], strict=True):
            command = letter.lower()
            numbers, sound = _arc_numbers(text) if command == "a" else values.numbers(text)
            if not (size := _ARGUMENTS[command]):
                self.step("z", [])
            for first in range(0, len(numbers) - size + 1, size) if size else ():
                own = numbers[first : first + size]
                if letter == command:
                    self._make_absolute(command, own)
                self.step("l" if first and command == "m" else command, own)
            complete = numbers and not len(numbers) % size if size else not numbers
            if not (sound and complete):
                return Outline(self.coordinates, self.codes, damaged=True)
        return Outline(self.coordinates, self.codes)

    def _make_absolute(self, command: str, numbers: list[float]) -> None:
        x, y = self._here
        if len(numbers) == 1:
            numbers[0] += x if command == "h" else y
        for index in range(5 if command == "a" else 0, len(numbers) - 1, 2):
            numbers[index] += x
            numbers[index + 1] += y

    def step(self, command: str, numbers: list[float]) -> None:
        """Take one command, whose numbers are absolute."""
        x, y = self._here
        match command:
            case "l":
                self._draw(_LINE, numbers)
            case "m":
                self._here = self._start = numbers
                self._lifted = True
            case "c":
                self._draw(_CUBIC, numbers)
            case "q":
                self._draw(_QUADRATIC, numbers)
            case "h":
                self._draw(_LINE, [numbers[0], y])
            case "v":
                self._draw(_LINE, [x, numbers[0]])
            case "s" | "t":
                smooth = self._last in (("c", "s") if command == "s" else ("q", "t"))
                behind = self.coordinates[-4:-2] if smooth else self._here
                ahead = [2 * x - behind[0], 2 * y - behind[1]]
                self._draw(_CUBIC if command == "s" else _QUADRATIC, ahead + numbers)
            case "a":
                self._arc(*numbers)
            case "z" if self._last != "z":
                self._draw(_LINE, self._start)
                self._lifted = True
        self._last = command

    def _draw(self, code: bytes, numbers: list[float]) -> None:
        # A move is written only once something is drawn from it, for alone it leaves no mark.
        if self._lifted:
            self.coordinates += self._here
            self.codes += _MOVE
            self._lifted = False
        self.coordinates += numbers
        self.codes += code * (len(numbers) // 2)
        self._here = numbers[-2:]

    def _arc(
        self, rx: float, ry: float, tilt: float, large: float, onwards: float, x: float, y: float
    ) -> None:
        """Find the centre in the space where the ellipse is a unit circle."""
        rx, ry, tilt = abs(rx), abs(ry), math.radians(tilt)
        start, end, turn = complex(*self._here), complex(x, y), cmath.rect(1, tilt)
        half = (start - end) / 2 / turn
        half = complex(half.real / rx, half.imag / ry) if rx and ry else 0j
        reach = math.hypot(half.real, half.imag)
        if not 1e-9 < reach < math.inf:
            if start != end:
                self._draw(_LINE, [x, y])
            return
        if reach > 1:
            rx, ry, half, reach = rx * reach, ry * reach, half / reach, 1.0
        centre = half / reach * math.sqrt(1 - reach**2) * (1j if large == onwards else -1j)
        sweep = math.tau - 2 * math.asin(reach) if large else 2 * math.asin(reach)
        middle = (start + end) / 2 + turn * complex(centre.real * rx, centre.imag * ry)
        first, sweep = cmath.phase(half - centre), sweep if onwards else -sweep
        cubics = arc_cubics((middle.real, middle.imag), (rx, ry), first, sweep, tilt)
        self._draw(_CUBIC, [*cubics[:-2], x, y])
