"""From a scene's shapes to display items: which pen draws what, and what becomes of fills."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from plotroom.devices.svg.document import Skipped
from plotroom.devices.svg.pens import Pens
from plotroom.devices.svg.style import Paint, on_paper
from plotroom.devices.svg.values import MILLIMETRES_PER_PIXEL
from plotroom.devices.svg.walk import Context, Scene
from plotroom.display.clip import clip_lines
from plotroom.display.cover import Cover, uncovered
from plotroom.display.dash import FINEST_PATTERN, check_pieces, dash_lines
from plotroom.display.drawing import bounds_of
from plotroom.display.errors import InputError
from plotroom.display.items import Area, Item, Strokes, Text
from plotroom.display.lower import strokes_of
from plotroom.display.polylines import Box, Floats, Polylines
from plotroom.display.region import Region
from plotroom.display.style import Shade, tone_of

# A fill paler than this is bare paper.
_PAPER = 0.02
# A fill that lets less than a quarter through hides what is under it, as a legend's box does.
_OPAQUE = 0.75
# Rounded sizes can leave a border this far, in millimetres, off the page that it was meant to edge.
_ROUNDING = 0.05
_MOST_GROUNDS = 200


class Inker:
    """Inks a scene on a page, if the file gives one, and may `crop` it to that page."""

    def __init__(
        self, scene: Scene, fills: str, page: Box | None, skipped: Skipped, *, crop: bool
    ) -> None:
        self._frame = page if crop else None
        self._scene, self._fills, self._page, self._skipped = scene, fills, page, skipped
        self._lines, self._firsts = scene.flattened()
        self._pens = Pens(context.layers for context in scene.contexts)
        self._grounds: Floats = np.empty((0, 4))
        self._new_grounds: list[Polylines] = []
        self._dashes = 0.0
        self._items: list[Item] = []
        self._covers: list[Cover] = []

    def items(self) -> list[Item]:
        """Return the scene's items in order. Neighbours in one style make one item."""
        scene = self._scene
        for _, run in groupby(range(len(scene.contexts)), key=self._likeness):
            first, *others = run
            context, line = scene.contexts[first], scene.elements[first].line
            last = first + len(others) + 1
            try:
                for item in self._run(context, first, last):
                    self._keep(item, context, first, last)
            except InputError as error:
                raise InputError(f"line {line}: {error}") from error
        shaded = self._fills == "hatch"
        return self._pens.settled(uncovered(self._items, self._covers) if shaded else self._items)

    def _likeness(self, index: int) -> object:
        """Return what must be equal for neighbouring shapes to be inked together."""
        context = self._scene.contexts[index]
        style = context.style
        if index in self._scene.phrases or (style.fill and self._fills == "hatch"):
            return index
        # Only dashes care which way a shape is turned or stretched.
        shape = context.matrix[:4] if style.dashes else round(context.matrix.scale, 9)
        return style, shape, context.clip, context.layers, context.scaled_stroke

    def _shapes(self, first: int, last: int) -> Polylines:
        offsets = self._lines.offsets[self._firsts[first] : self._firsts[last] + 1]
        return Polylines(self._lines.points[offsets[0] : offsets[-1]], offsets - offsets[0])

    def _run(self, context: Context, first: int, last: int) -> Iterator[Item]:
        fill, stroke = context.style.filling, context.style.stroking
        if phrase := self._scene.phrases.get(first):
            if paint := fill or stroke:
                yield phrase.item(context.matrix, self._pens.pen(context.layers, paint[0]))
            return
        lines = self._shapes(first, last)
        if fill and self._fills == "hatch":
            yield from self._shaded(context, lines, fill)
        elif fill and self._fills == "outline":
            if not _is_paper(fill):
                self._new_grounds.append(lines)
                # A white edge only parts a shape from its neighbours, and no pen would show it.
                stroke = None if stroke and _is_paper(stroke) and len(_with_area(lines)) else stroke
            if not stroke:
                yield from self._outlined(context, lines, fill)
        elif fill and not stroke:
            self._skipped.quietly("shapes with only a fill are ignored, as asked")
        if stroke:
            yield self._stroked(context, lines, stroke)
        elif not fill:
            self._skipped.quietly("shapes have neither stroke nor fill")

    def _shaded(self, context: Context, lines: Polylines, fill: Paint) -> Iterator[Item]:
        if not len(rings := _with_area(lines)):
            return
        colour = on_paper(fill)
        area = Area(rings, Shade(tone_of(colour), colour=colour), rule=context.style.fill_rule)
        if fill[1] >= _OPAQUE and self._items:
            region = Region.of(rings, area.rule)
            self._covers.append(
                Cover(len(self._items), region & context.clip if context.clip else region)
            )
        if area.shade.tone >= _PAPER:
            yield replace(area, pen=self._pens.pen(context.layers, fill[0]))
        else:
            self._skipped.quietly("white fills leave no ink")

    def _outlined(self, context: Context, lines: Polylines, fill: Paint) -> Iterator[Item]:
        rings = _with_area(lines)
        boxes, white = _boxes(rings), _is_paper(fill)
        low, high = boxes[:, :2], boxes[:, 2:]
        shown = np.ones(len(rings), dtype=bool)
        if page := self._page:
            inner = page.grown(-0.005 * min(page.width, page.height))
            shown &= ~((low <= inner[:2]).all(axis=1) & (high >= inner[2:]).all(axis=1))
            if not shown.all():
                shown |= np.abs(_areas(rings)) < 0.98 * (high - low).prod(axis=1)
        if white:
            # White shows only against something darker, as lettering on a badge does.
            grounds = self._largest_grounds()[:, None]
            shown &= ((low > grounds[..., :2]) & (high < grounds[..., 2:])).all(axis=2).any(axis=0)
        if shown.any():
            rings = rings if shown.all() else rings.take(np.flatnonzero(shown))
            pen = self._pens.pen(context.layers, (0, 0, 0) if white else fill[0])
            yield Strokes(rings.without_repeats(), pen=pen)
        else:
            self._skipped.quietly("white, page-sized and flat shapes are not outlined")

    def _largest_grounds(self) -> Floats:
        """Return the boxes of the largest shapes so far that are filled darker than paper."""
        boxes = np.concatenate([self._grounds, *map(_boxes, self._new_grounds)])
        sizes = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
        self._grounds, self._new_grounds = boxes[np.argsort(-sizes)[:_MOST_GROUNDS]], []
        return self._grounds

    def _stroked(self, context: Context, lines: Polylines, stroke: Paint) -> Strokes:
        style, matrix = context.style, context.matrix
        scale = matrix.scale if context.scaled_stroke else MILLIMETRES_PER_PIXEL
        pen = self._pens.pen(context.layers, stroke[0], style.stroke_width * scale)
        lines = lines.without_repeats()
        if not any(style.dashes[1::2]):
            return Strokes(lines, pen=pen)
        dash = tuple(part * scale for part in style.dashes)
        if sum(dash) < FINEST_PATTERN:
            return Strokes(lines, pen=pen)
        self._dashes += lines.steps.sum() / sum(dash) * len(dash) / 2
        check_pieces(self._dashes, "dashes in all")
        shape = matrix.linear / scale if context.scaled_stroke else np.eye(2)
        if not style.dash_offset and np.allclose(shape @ shape.T, np.eye(2), atol=1e-3):
            return Strokes(lines, pen=pen, dash=dash)
        # Dashes are measured before a stretch, and the display list's patterns have no phase.
        own = lines.with_points(lines.points @ np.linalg.inv(shape))
        dashes = dash_lines(own, dash, phase=style.dash_offset * scale)
        return Strokes(dashes.with_points(dashes.points @ shape), pen=pen)

    def _keep(self, whole: Item, context: Context, first: int, last: int) -> None:
        item = context.clip.clip(whole) if context.clip else whole
        if item and self._frame and (box := bounds_of(item)) and not self._frame.holds(box):
            # The stroke font may run wider than the file's own, which is no reason to lose letters.
            if isinstance(item, Text) and self._frame.holds(Box(*item.anchor, *item.anchor)):
                self._items.append(item)
                return
            if not self._frame.grown(_ROUNDING).holds(box):
                self._report_cropping(self._frame.grown(_ROUNDING), first, last)
            item = _cropped(item, self._frame)
        if item is None:
            self._skipped.quietly("shapes are clipped away")
            return
        self._items.append(item)

    def _report_cropping(self, page: Box, first: int, last: int) -> None:
        boxes = _boxes(self._shapes(first, last))
        beyond = np.flatnonzero(((boxes[:, :2] < page[:2]) | (boxes[:, 2:] > page[2:])).any(axis=1))
        shapes = np.unique(np.searchsorted(self._firsts, self._firsts[first] + beyond, "right") - 1)
        line = self._scene.elements[shapes[0] if len(shapes) else first].line
        self._skipped.add("what lies beyond the page is cut off", line, max(len(shapes), 1))


def _cropped(item: Item, page: Box) -> Item | None:
    if isinstance(item, Area):
        return Region.of_box(page).clip(item)
    lines = clip_lines(strokes_of(item).lines, page.grown(_ROUNDING))
    lines = lines.with_points(lines.points.clip(page[:2], page[2:]))
    return Strokes(lines, pen=item.pen) if len(lines) else None


def _areas(rings: Polylines) -> Floats:
    return np.add.reduceat(_swept(rings), rings.offsets[:-1])


def _swept(rings: Polylines) -> Floats:
    """Return, for each point, the signed area that the step to it sweeps about its ring's start."""
    x, y = (rings.points - np.repeat(rings.firsts, rings.counts, axis=0)).T
    swept: Floats = (np.roll(x, 1) * y - np.roll(y, 1) * x) / 2
    return swept


def _with_area(lines: Polylines) -> Polylines:
    """Return, closed, the lines that a fill would show. A straight one has no inside."""
    inside = np.add.reduceat(np.abs(_swept(lines)), lines.offsets[:-1]) > 1e-9
    return (lines if inside.all() else lines.take(np.flatnonzero(inside))).closed()


def _boxes(lines: Polylines) -> Floats:
    """Return x0, y0, x1 and y1 of each line."""
    firsts = lines.offsets[:-1]
    return np.hstack([each.reduceat(lines.points, firsts) for each in (np.minimum, np.maximum)])


def _is_paper(paint: Paint) -> bool:
    return tone_of(on_paper(paint)) < _PAPER
