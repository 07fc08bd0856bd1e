"""A street map: the segments, their names along them, and the numbers of the blocks."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from plotroom.analysis.inputs.shapes import Shapes
from plotroom.analysis.maps.lettering import BLUE, GREEN
from plotroom.analysis.maps.plan import Plan, PlanStyle
from plotroom.analysis.maps.shapes import lines_of, strings_of
from plotroom.analysis.products import Product
from plotroom.analysis.zones.streets.segments import Segments
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.items import Item, Strokes, Text
from plotroom.display.polylines import Floats, Polylines
from plotroom.display.simplify import simplify

_MOST_NAMES = 2000


@dataclass(frozen=True, eq=False)
class StreetMap(Product):
    """Lines with a name each, and places with the number of a block."""

    lines: Polylines
    names: list[str]
    blocks: dict[str, Floats]
    crs: str | None = None

    @classmethod
    def of_segments(cls, segments: Segments) -> "StreetMap":
        lines, middles = segments.lines, defaultdict(list)
        for line, sides in zip(lines, segments.blocks, strict=True):
            for block in set(sides) - {""} if sides[0] != sides[1] else ():
                middles[block].append(line.mean(axis=0))
        return cls(
            lines,
            list(segments.streets),
            {k: np.mean(v, axis=0) for k, v in middles.items() if len(v) > 2},
        )

    @classmethod
    def of_shapes(cls, shapes: Shapes, column: str | None = None) -> "StreetMap":
        (lines, rows), column = shapes.lines(), column or shapes.table.find("street", "name")
        names = shapes.table.texts(column) if column else [""] * len(shapes)
        return cls(
            Polylines.of(line[:, :2] for line in lines),
            [names[row] for row in rows],
            {},
            shapes.crs,
        )

    def report(self) -> dict[str, Any]:
        return {
            "segments": len(self.lines),
            "streets": len({*self.names} - {""}),
            "blocks": len(self.blocks),
            "length": float(self.lines.lengths.sum()),
        }

    def drafted(
        self, sheet: Sheet, style: Mapping[str, Any], title: str, taken: BaseGeometry | None = None
    ) -> tuple[Plan, list[Item]]:
        """Return a plan and its streets, to be drawn over. `taken` ground is not lettered."""
        box = self.lines.bounds
        assert box
        plan = Plan(
            sheet,
            box.grown(0.05 * max(box.width, box.height)),
            PlanStyle.of(style),
            title=title,
            crs=self.crs,
        )
        lines = self.lines.with_points(plan.frame.to_page(self.lines.points))
        drawn = clip_lines(lines, plan.frame.box)
        if not len(drawn):
            raise InputError("no street lies within the window")
        plan.legend.heading(title)
        plan.legend.line("Street", Strokes)
        obstacles = (
            []
            if taken is None
            else list(shapely.get_parts(plan.on_page(taken).buffer(0.5 * plan.letters.space, 2)))
        )
        return plan, [
            Strokes(drawn),
            *_Lettering(plan, drawn, obstacles).texts(lines, self.names, self.blocks),
        ]

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        plan, items = self.drafted(sheet, style, "Streets")
        return Drawing([plan.page(items)])


class _Lettering:
    """Sets each name beside its street, where it touches no line and no other name."""

    def __init__(self, plan: Plan, drawn: Polylines, obstacles: list[BaseGeometry]) -> None:
        self._plan, self._height = plan, plan.letters.height(0.85)
        self._lines = shapely.STRtree([*strings_of(drawn), *obstacles])
        self._taken: list[BaseGeometry] = []

    def texts(self, lines: Polylines, names: list[str], blocks: dict[str, Floats]) -> list[Text]:
        streets = defaultdict(list)
        for line, name in zip(lines, names, strict=True):
            streets[name].append(line)
        streets.pop("", None)
        texts = [self._along(name, parts) for name, parts in list(streets.items())[:_MOST_NAMES]]
        for block, place in list(blocks.items())[:_MOST_NAMES]:
            texts.append(
                self._placed(
                    block, self._plan.frame.to_page(place)[None], np.array([(1.0, 0.0)]), GREEN
                )
            )
        if any(text and text.pen == GREEN for text in texts):
            example = next(text.string for text in texts if text and text.pen == GREEN)
            self._plan.legend.sample(
                "Block",
                lambda at: [
                    self._plan.letters.text(example, *at, size=0.85, align="centre", pen=GREEN)
                ],
            )
        return [text for text in texts if text]

    def _along(self, name: str, parts: list[Floats]) -> Text | None:
        whole = lines_of(shapely.line_merge(shapely.MultiLineString(parts)))
        starts, ends = simplify(
            clip_lines(whole, self._plan.frame.box), self._height / 4
        ).segments()
        runs, cell = ends - starts, self._plan.letters.sheet.cell
        lengths = np.hypot(*runs.T)
        best = np.argsort(-lengths, kind="stable")[: min(8, int((lengths > 0).sum()))]
        ways = runs[best] / lengths[best, None]
        ways *= np.where(ways[:, :1] + 1e-3 * ways[:, 1:] < 0, -1, 1)
        shares = (
            0.5 + np.array([0, *np.outer(np.arange(1, 15) / 31, (1, -1)).ravel()])[:, None, None]
        )
        gap = np.array(cell) if cell else self._height
        places = [
            starts[best] + shares * runs[best] + side * gap * ways[:, ::-1] * (-1, 1)
            for side in (1, -1)
        ]
        return self._placed(
            name, np.stack(places, axis=1).reshape(-1, 2), np.tile(ways, (2 * len(shares), 1)), BLUE
        )

    def _placed(self, string: str, places: Floats, ways: Floats, pen: Any) -> Text | None:
        """Return a text at the first of some places that is free, running the way given for it."""
        letters, cell = self._plan.letters, self._plan.letters.sheet.cell
        half = ways * (letters.width(string, 0.85) + 0.5 * letters.space) / 2
        if cell:
            half = (
                np.where(np.abs(ways[:, 1:]) > 0.87, (0, cell[1]), (cell[0], 0)) * len(string) / 2
            )
        boxes = shapely.buffer(
            np.asarray(shapely.linestrings(np.stack([places - half, places + half], 1))),
            0.7 * self._height,
            cap_style="flat",
        )
        free = shapely.contains(shapely.box(*self._plan.frame.box), boxes)
        free[self._lines.query(boxes, "intersects")[0]] = False
        free[shapely.STRtree(self._taken).query(boxes, "intersects")[0]] = False
        if not free.any():
            return None
        (x, y), (run, rise) = places[free.argmax()], ways[free.argmax()]
        self._taken.append(boxes[free.argmax()])
        return Text(
            string,
            (x, y),
            self._height,
            angle=float(np.degrees(np.arctan2(rise, run))),
            align="centre",
            valign="middle",
            pen=pen,
        )
