"""What the tube has stored since it was last erased, and the page that stands for it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from plotroom.devices.tektronix import protocol as tek
from plotroom.devices.tektronix.address import Bytes, Units
from plotroom.devices.tektronix.cursor import Cursor
from plotroom.devices.tektronix.profile import TerminalProfile
from plotroom.devices.tektronix.protocol import Beam
from plotroom.display.drawing import Page, bounds_of
from plotroom.display.items import Strokes, Text
from plotroom.display.polylines import Bools, Box, Polylines

_LIFTED = np.ones(1, dtype=bool)


@dataclass
class _Row:
    """Characters that follow one another along a line."""

    x: int
    y: int
    cell: tek.Cell
    beam: Beam
    string: str

    @property
    def end(self) -> int:
        return self.x + len(self.string) * self.cell.width


def _near_the_edge(text: Text, screen: Box) -> bool:
    """Say whether a text is worth the cost of lettering, to see if it passes the top or right."""
    x, y = text.anchor
    return x + len(text.string) * (text.pitch or 0) > screen.x1 or y + 2 * text.height > screen.y1


class Screen:
    """Stored ink has no order, so it is gathered by beam and style into a few large items."""

    def __init__(self, profile: TerminalProfile) -> None:
        self._profile = profile
        self._vectors: dict[tuple[Beam, int], list[tuple[Units, Bools]]] = defaultdict(list)
        self._dots: list[tuple[Units, Bytes]] = []
        self._rows: list[_Row] = []
        self._trail: object = None

    def draw(
        self, start: tuple[int, int], points: Units, dark: Bools, beam: Beam, style: int
    ) -> None:
        """Store the vectors from `start` through the points, but not those to `dark` ones."""
        if len(dark) == 1 and dark[0]:
            self._trail = None
            return
        runs = self._vectors[beam, style]
        if not dark[0] and self._trail != (beam, style, *start):
            runs.append((np.array([start], dtype=np.int16), _LIFTED))
        runs.append((points, dark))
        self._trail = (beam, style, *points[-1].tolist())

    def dot(self, points: Units, intensities: Bytes) -> None:
        self._dots.append((points, intensities))

    def write(self, string: str, cursor: Cursor, beam: Beam) -> None:
        last = self._rows[-1] if self._rows else None
        here = cursor.x, cursor.y, cursor.cell, beam
        if last and (last.end, last.y, last.cell, last.beam) == here:
            last.string += string
        else:
            self._rows.append(_Row(*here, string))

    def page(self) -> Page:
        """Return the picture. The beam can pass the top and right edges, and the page grows too."""
        unit = self._profile.unit
        screen = Box(0, 0, tek.WIDTH * unit, tek.HEIGHT * unit)
        strokes, texts = [*self._points(), *self._lines()], list(self._texts())
        outermost = [text for text in texts if _near_the_edge(text, screen)]
        whole = Box.union([screen, *map(bounds_of, strokes), *map(bounds_of, outermost)]) or screen
        return Page((whole.x1, whole.y1), [*strokes, *texts])

    def _lines(self) -> Iterator[Strokes]:
        unit = self._profile.unit
        for beam, style in sorted(self._vectors, key=lambda key: key[0].value + key[1]):
            points, dark = map(np.concatenate, zip(*self._vectors[beam, style], strict=True))
            idle = dark & np.append(dark[1:], True)
            if idle.any():
                points, dark = points.compress(~idle, axis=0), dark[~idle]
            if len(points):
                dash = tuple(length * unit for length in tek.LINE_STYLES[style])
                lines = Polylines.of_moves(points * unit, dark)
                yield Strokes(lines, pen=self._profile.pen(beam), dash=dash)

    def _points(self) -> Iterator[Strokes]:
        """Yield the dots, the dimmest first so that a picture shows the bright ones on top."""
        if not self._dots:
            return
        points, codes = map(np.concatenate, zip(*self._dots, strict=True))
        for code in sorted(np.flatnonzero(np.bincount(codes)), key=tek.PER_CENT.__getitem__):
            if tek.PER_CENT[code]:
                beam = Beam.FOCUSED if code >= tek.INTENSITIES[Beam.FOCUSED][0] else Beam.DEFOCUSED
                dots = Polylines.of_dots(points[codes == code] * self._profile.unit)
                yield Strokes(dots, pen=self._profile.pen(beam, tek.PER_CENT[code] / 100))

    def _texts(self) -> Iterator[Text]:
        unit = self._profile.unit
        for row in self._rows:
            if string := row.string.strip():
                x = row.end - len(row.string.lstrip()) * row.cell.width
                height, pitch = row.cell.capital * unit, row.cell.width * unit
                pen = self._profile.pen(row.beam)
                yield Text(string, (x * unit, row.y * unit), height, pitch=pitch, pen=pen)
